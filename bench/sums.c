/* One Cauchy sum at its sources, beside FMMLIB2D or the direct sum. */
#include "clouds.h"

#include "base/memory.h"
#include "base/parallel.h"
#include "stirflow/limits.h"

#include <string.h>

enum { CLOUDS = 3, DIRECT_TARGETS = 1024, FMMLIB2D_NINE_DIGITS = 2 };

static const char *const names[CLOUDS] = {"1000 disks x 1024 nodes", "1000 disks x 64 nodes",
                                          "a million uniform points"};

static cloud cloud_number(int k) {
    return k == 2 ? uniform_points(1000000) : thousand_disks(k == 0 ? 1024 : 64);
}

static cplx *copy_of_values(const cloud *c) {
    return memcpy(zeroed(c->count, sizeof(cplx)), c->values, (size_t)c->count * sizeof(cplx));
}

/* Relative, in the 2-norm. */
static double difference(int64_t count, const cplx *values, const cplx *reference) {
    double error = 0, size = 0;
    for (int64_t i = 0; i < count; i++) {
        error += abs_squared(values[i] - reference[i]);
        size += abs_squared(reference[i]);
    }
    return sqrt(error / size);
}

/* Returns our result. */
static cplx *compare_at_full_precision(const bench *b, const cloud *c, const char *name) {
    const int64_t compared = b->fmmlib2d ? c->count : DIRECT_TARGETS;
    const double other = b->fmmlib2d ? time_fmmlib2d(b, c, FMMLIB2D_FULL_PRECISION, 3)
                                     : time_direct(c, compared, 1) * c->count / compared;
    cplx *theirs = copy_of_values(c);
    const double planned = time_planned(c, STIR_MIN_TOLERANCE, 3),
                 whole = time_with_plan(c, STIR_MIN_TOLERANCE, 3);
    row("%s | %s | %s | %s | %.1f | %s | %.1f | %.1e", name, time_cell(other).text, time_cell(planned).text,
        unit_cell(b, planned).text, other / planned, time_cell(whole).text, other / whole,
        difference(compared, c->values, theirs));
    free(theirs);
    return copy_of_values(c);
}

/* Takes the loosest tolerance, in half decades, whose error is no larger than FMMLIB2D's. */
static void compare_at_equal_error(const bench *b, const cloud *c, const char *name, const cplx *exact) {
    const double other = time_fmmlib2d(b, c, FMMLIB2D_NINE_DIGITS, 2);
    const double their_error = difference(c->count, c->values, exact);
    double tolerance = 1e-3, error = INFINITY;
    while (error > their_error && tolerance > 1e-14) {
        tolerance /= sqrt(10);
        time_planned(c, tolerance, 0);
        error = difference(c->count, c->values, exact);
    }
    const double planned = time_planned(c, tolerance, 2);
    row("%s | %s | %.1e | %s | %.0e | %.1e | %.1f", name, time_cell(other).text, their_error,
        time_cell(planned).text, tolerance, error, other / planned);
}

/* The two take turns, so that a drift in the machine's speed falls on both. */
static void compare_threads(const cloud *c, const char *name) {
    const int threads = stir_thread_limit();
    double alone = INFINITY, together = INFINITY;
    for (int turn = 0; turn < 5; turn++) {
        stir_set_thread_limit(1);
        alone = smaller(alone, time_planned(c, STIR_MIN_TOLERANCE, 0.6));
        stir_set_thread_limit(threads);
        together = smaller(together, time_planned(c, STIR_MIN_TOLERANCE, 0.6));
    }
    table("The planned sum at full precision, by threads:",
          "points | one thread | threads | together | gain");
    row("%s | %s | %d | %s | %.2f", name, time_cell(alone).text, threads, time_cell(together).text,
        alone / together);
}

void bench_sums(const bench *b) {
    cloud clouds[CLOUDS];
    cplx *exact[CLOUDS];
    table("One Cauchy sum at full precision:",
          b->fmmlib2d
              ? "points | FMMLIB2D | planned | in F | gain | with the plan | gain | difference"
              : "points | direct, extrapolated | planned | in F | gain | with the plan | gain | difference");
    for (int k = 0; k < CLOUDS; k++) {
        clouds[k] = cloud_number(k);
        exact[k] = compare_at_full_precision(b, &clouds[k], names[k]);
    }
    if (b->fmmlib2d) {
        table("The same at an equal error:",
              "points | FMMLIB2D | error | planned | tolerance | error | gain");
        for (int k = 0; k < CLOUDS; k++)
            compare_at_equal_error(b, &clouds[k], names[k], exact[k]);
    }
    compare_threads(&clouds[0], names[0]);
    for (int k = 0; k < CLOUDS; k++) {
        release_cloud(&clouds[k]);
        free(exact[k]);
    }
}

void bench_peer(const bench *b) {
    if (!b->engblom)
        return;
    stir_set_thread_limit(1);
    table("One Cauchy sum of 256,000 points at full precision, on one thread:",
          "points | Engblom and Goude | stirflow, with the plan | gain | planned | gain | difference");
    for (int k = 0; k < 2; k++) {
        cloud c = k == 0 ? uniform_points(256000) : thousand_disks(256);
        const double other = time_engblom(b, &c, 1.5);
        cplx *theirs = copy_of_values(&c);
        const double whole = time_with_plan(&c, STIR_MIN_TOLERANCE, 1),
                     planned = time_planned(&c, STIR_MIN_TOLERANCE, 1);
        row("%s | %s | %s | %.1f | %s | %.1f | %.1e", k == 0 ? "uniform" : "on 1000 disks",
            time_cell(other).text, time_cell(whole).text, other / whole, time_cell(planned).text,
            other / planned, difference(c.count, c.values, theirs));
        free(theirs);
        release_cloud(&c);
    }
}

void bench_sizes(const bench *b) {
    enum { SIZES = 8, NODES = 256, MOST_DIRECT = 1 << 16, MOST_FMMLIB2D = 1 << 20 };
    double points[SIZES], planned[SIZES], whole[SIZES], direct[SIZES], peer[SIZES];
    table("One Cauchy sum at full precision, on disks of 256 nodes:",
          "points | planned | with the plan | FMMLIB2D | direct");
    for (int k = 0; k < SIZES; k++) {
        cloud c = generated_disks((int64_t)1 << (2 * k), NODES);
        points[k] = (double)c.count;
        planned[k] = time_planned(&c, STIR_MIN_TOLERANCE, 0.5);
        whole[k] = time_with_plan(&c, STIR_MIN_TOLERANCE, 0.5);
        peer[k] = b->fmmlib2d && c.count <= MOST_FMMLIB2D ? time_fmmlib2d(b, &c, FMMLIB2D_FULL_PRECISION, 0.5)
                                                          : NAN;
        direct[k] = c.count <= MOST_DIRECT ? time_direct(&c, c.count, 0.3) : NAN;
        row("%s | %s | %s | %s | %s", count_cell(c.count).text, time_cell(planned[k]).text,
            time_cell(whole[k]).text, time_cell(peer[k]).text, time_cell(direct[k]).text);
        release_cloud(&c);
    }
    const stir_chart_series series[] = {{"stirflow, planned", SIZES, points, planned, true, false},
                                        {"stirflow, with the plan", SIZES, points, whole, true, false},
                                        {"direct", SIZES, points, direct, true, true},
                                        {"FMMLIB2D", SIZES, points, peer, true, false}};
    draw_chart(b, "speed-sum.png",
               &(stir_chart){"One Cauchy sum at full precision", "points", "seconds", true, true,
                             b->fmmlib2d ? 4 : 3, series});
}
