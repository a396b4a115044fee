/* Jobs like those that people bring, as whole processes. The sections in bench/scenes are four-digit NACA
 * shapes, and the coast is a sum of random waves. */
#include "bench.h"

#include <string.h>

typedef struct {
    const char *scene, *what, *options[4];
} job;

static const job SOLVES[] = {
    {"bench/scenes/section.json", "an aerofoil of 112 points", {NULL}},
    {"bench/scenes/three-sections.json", "slat, wing and flap", {NULL}},
    {"bench/scenes/coast.json", "27 islands", {NULL}},
    {"bench/scenes/gravel-200.json", "1,200 different corners", {NULL}},
    {"bench/scenes/pack-1000.json", "disks that nearly touch", {NULL}},
    {"bench/scenes/bundle-200.json", "the added mass of 200 tubes", {"--added-mass"}},
};

/* After -o stands the name of a file in the scratch folder. */
static const job MIXES[] = {
    {"bench/scenes/impeller.json", "a picture at time 1", {"--time", "1", "-o", "dye.png"}},
    {"bench/scenes/baffled.json", "a picture at time 1", {"--time", "1", "-o", "dye.png"}},
    {"bench/scenes/twin-rotor.json", "a picture at time 0.25", {"--time", "0.25", "-o", "dye.png"}},
    {"examples/paddle.json", "an animation to time 3", {"--time", "3", "-o", "dye.gif"}},
    {"bench/scenes/leapfrog.json", "an animation to time 10", {"--time", "10", "-o", "dye.gif"}},
    {"examples/pigtail.json", "an animation to time 6", {"--time", "6", "-o", "dye.gif"}},
    {"bench/scenes/thin-rod.json",
     "one tracer to time 0.25",
     {"--time", "0.25", "--tracers", "bench/scenes/one-tracer.csv"}},
};

static const char *name_of(const job *j) {
    return strrchr(j->scene, '/') + 1;
}

void bench_solves(const bench *b) {
    table("`solve` on real geometry:", "scene | job | nodes | GMRES steps | time | in F | peak memory");
    for (const job *j = SOLVES; j < SOLVES + sizeof SOLVES / sizeof *SOLVES; j++) {
        const process_cost cost = TIME_STIRFLOW(b, 3, "solve", j->scene, "--json", "--quiet", j->options[0]);
        row("`%s` | %s | %s | %s | %s | %s | %.0f MB", name_of(j), j->what, count_cell(cost.nodes).text,
            count_cell(cost.iterations).text, time_cell(cost.seconds).text, unit_cell(b, cost.seconds).text,
            cost.peak_bytes / 1e6);
    }
}

void bench_mixes(const bench *b) {
    table("`mix` at the default settings:", "scene | job | time | in F | peak memory");
    for (const job *j = MIXES; j < MIXES + sizeof MIXES / sizeof *MIXES; j++) {
        const path output = path_in(b->scratch, j->options[3]);
        const process_cost cost =
            TIME_STIRFLOW(b, 4, "mix", j->scene, "--quiet", j->options[0], j->options[1], j->options[2],
                          strcmp(j->options[2], "-o") == 0 ? output.text : j->options[3]);
        row("`%s` | %s | %s | %s | %.0f MB", name_of(j), j->what, time_cell(cost.seconds).text,
            unit_cell(b, cost.seconds).text, cost.peak_bytes / 1e6);
    }
}
