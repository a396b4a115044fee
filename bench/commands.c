/* The command, timed as a whole process. */
#include "clouds.h"

#include <stdlib.h>

/* Table 1 of Nasser and Green, Nonlinearity 31 (2018) 815-837. */
static const struct {
    const char *scene, *nodes;
    double seconds;
} published[] = {{"two-disks.json", "1024", 0.2},   {"four-disks.json", "1024", 0.3},
                 {"ellipses-15.json", "1024", 1.2}, {"mixed-15.json", "1024", 1.8},
                 {"square-44.json", "2048", 6.2},   {"disks-1000.json", "1024", 36}};
enum { PUBLISHED = sizeof published / sizeof published[0] };

void bench_commands(const bench *b) {
    table("Whole commands:", "command | nodes | GMRES steps | error estimate | time | in F");
    for (int k = 0; k < PUBLISHED; k++) {
        const path scene = path_in("examples", published[k].scene);
        const process_cost cost = TIME_STIRFLOW(b, 2, "solve", scene.text, "--json");
        row("`solve %s` | %s | %s | %.0e | %s | %s", published[k].scene, count_cell(cost.nodes).text,
            count_cell(cost.iterations).text, cost.error_estimate, time_cell(cost.seconds).text,
            unit_cell(b, cost.seconds).text);
    }
    const path picture = path_in(b->scratch, "disks.png");
    const double seconds =
        TIME_STIRFLOW(b, 4, "plot", "examples/disks-1000.json", "-o", picture.text).seconds;
    row("`plot disks-1000.json -o disks.png` | - | - | - | %s | %s", time_cell(seconds).text,
        unit_cell(b, seconds).text);
}

void bench_paper(const bench *b) {
    table("The paper's table:", "scene | n | nodes | the paper | GMRES steps | error estimate | time | in F");
    for (int k = 0; k < PUBLISHED; k++) {
        const path scene = path_in("examples", published[k].scene);
        const process_cost cost = TIME_STIRFLOW(b, 4, "solve", scene.text, "--nodes", published[k].nodes,
                                                "--tol", "1e-12", "--json");
        row("`%s` | %s | %s | %.1f s | %s | %.0e | %s | %s", published[k].scene, published[k].nodes,
            count_cell(cost.nodes).text, published[k].seconds, count_cell(cost.iterations).text,
            cost.error_estimate, time_cell(cost.seconds).text, unit_cell(b, cost.seconds).text);
    }
}

static void write_disks(const char *name, int64_t count, int periods) {
    FILE *file = fopen(name, "w");
    if (!file)
        give_up("cannot write %s", name);
    disk *disks = disk_array(count);
    for (int64_t k = 0; k < count; k++)
        (void)fprintf(file,
                      "%s{\"shape\": \"circle\", \"center\": [%.9g, %.9g], \"radius\": %.9g, \"velocity\": "
                      "[%.9g, %.9g]}",
                      k == 0 ? "{\"bodies\": [\n" : ",\n", creal(disks[k].centre), cimag(disks[k].centre),
                      disks[k].radius, creal(disks[k].velocity), cimag(disks[k].velocity));
    free(disks);
    const double side = 0.5 * ceil(sqrt((double)count));
    (void)fputs("\n]", file);
    if (periods == 1)
        (void)fprintf(file, ", \"periods\": [[%g, 0]]", side);
    if (periods == 2)
        (void)fprintf(file, ", \"periods\": [[%g, 0], [0, %g]]", side, side);
    if (fputs("}\n", file) == EOF || fclose(file) != 0)
        give_up("cannot write %s", name);
}

void bench_scaling(const bench *b) {
    enum { SIZES = 9 };
    const double disks[SIZES] = {10, 30, 100, 300, 1000, 3000, 10000, 30000, 100000};
    double seconds[SIZES];
    const path scene = path_in(b->scratch, "disks.json");
    table("`solve` on square arrays of disks:",
          "disks | nodes | GMRES steps | time | in F | over a tenth as many | bytes a node");
    for (int k = 0; k < SIZES; k++) {
        write_disks(scene.text, (int64_t)disks[k], 0);
        const process_cost cost =
            TIME_STIRFLOW(b, disks[k] < 3000 ? 0.5 : 3, "solve", scene.text, "--json", "--quiet");
        seconds[k] = cost.seconds;
        row("%s | %s | %s | %s | %s | %s | %s", count_cell((int64_t)disks[k]).text,
            count_cell(cost.nodes).text, count_cell(cost.iterations).text, time_cell(cost.seconds).text,
            unit_cell(b, cost.seconds).text,
            number_cell("%.1f", k >= 2 ? seconds[k] / seconds[k - 2] : NAN).text,
            count_cell(llround(cost.peak_bytes / cost.nodes)).text);
    }
    const stir_chart_series series = {NULL, SIZES, disks, seconds, true, false};
    draw_chart(b, "speed-solve.png",
               &(stir_chart){"A whole solve", "disks", "seconds", true, true, 1, &series});
}

void bench_periods(const bench *b) {
    const path scene = path_in(b->scratch, "disks.json");
    double plane = NAN;
    table("`solve` on a square cell of disks; with two periods that includes the conductivity:",
          "periods | 1,000 disks | over the open plane | 10,000 disks | over 1,000");
    for (int periods = 0; periods <= 2; periods++) {
        double seconds[2];
        for (int k = 0; k < 2; k++) {
            write_disks(scene.text, k == 0 ? 1000 : 10000, periods);
            seconds[k] = TIME_STIRFLOW(b, 3, "solve", scene.text, "--json", "--quiet").seconds;
        }
        plane = periods == 0 ? seconds[0] : plane;
        row("%d | %s | %.2f | %s | %.1f", periods, time_cell(seconds[0]).text, seconds[0] / plane,
            time_cell(seconds[1]).text, seconds[1] / seconds[0]);
    }
}
