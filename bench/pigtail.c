/* Three periods of the pigtail braid, timed as a whole process. */
#include "bench.h"

#include "scene/locator.h"
#include "stirflow/io.h"

enum { TRACERS = 100000 };

static const char *const SCENE = "examples/pigtail.json";

/* Counts, and writes if there is a file, up to TRACERS points of a lattice over the unit tank. */
static int64_t lattice_in_fluid(const stir_locator *locator, int side, FILE *file) {
    int64_t count = 0;
    for (int column = 0; column < side; column++)
        for (int line = 0; line < side; line++) {
            const cplx z = complex_of(2 * column + 1 - side, 2 * line + 1 - side) / side;
            if (count < TRACERS && stir_in_fluid(locator, z)) {
                count++;
                if (file)
                    (void)fprintf(file, "%.9g,%.9g\n", creal(z), cimag(z));
            }
        }
    return count;
}

static void write_tracers(const char *name) {
    stir_scene *scene = NULL;
    stir_error error;
    require_ok(stir_scene_read(SCENE, &scene, &error), &error);
    stir_locator *locator = stir_locator_create(scene);
    FILE *file = fopen(name, "w");
    if (!locator || !file)
        give_up("cannot write %s", name);
    int side = (int)sqrt(TRACERS);
    while (lattice_in_fluid(locator, side, NULL) < TRACERS)
        side++;
    lattice_in_fluid(locator, side, file);
    if (fclose(file) != 0)
        give_up("cannot write %s", name);
    stir_locator_free(locator);
    stir_scene_free(scene);
}

static void mix_row(const bench *b, const char *work, process_cost cost) {
    row("%s | %s | %s", work, time_cell(cost.seconds).text, unit_cell(b, cost.seconds).text);
}

void bench_pigtail(const bench *b) {
    const path tracers = path_in(b->scratch, "tracers.csv");
    write_tracers(tracers.text);
    table("`mix pigtail.json --time 6`, three periods at the default tolerance:", "carrying | time | in F");
    mix_row(b, "100,000 tracers",
            TIME_STIRFLOW(b, 5, "mix", SCENE, "--time", "6", "--tracers", tracers.text, "--quiet"));
    mix_row(b, "a material line",
            TIME_STIRFLOW(b, 2, "mix", SCENE, "--time", "6", "--line", "0.32,-1,0.32,1", "--quiet"));
}
