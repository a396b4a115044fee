#include "clouds.h"

#include "base/parallel.h"
#include "fmm/sum.h"

#include <stdlib.h>

disk *disk_array(int64_t count) {
    unsigned short seed[3] = {1, 2, 3};
    disk *disks = zeroed(count, sizeof(disk));
    const int64_t side = (int64_t)ceil(sqrt((double)count));
    for (int64_t k = 0; k < count; k++) {
        const int64_t line = k / side;
        disks[k].centre = 0.5 * complex_of(k % side, line) - 0.25 * (side - 1) * complex_of(1, 1);
        disks[k].radius = 0.04 + 0.2 * erand48(seed);
        disks[k].velocity = unit_at(2 * STIR_PI * erand48(seed));
    }
    return disks;
}

static cplx random_point(unsigned short seed[3]) {
    const double x = erand48(seed);
    return complex_of(x - 0.5, erand48(seed) - 0.5);
}

cloud uniform_points(int64_t count) {
    unsigned short seed[3] = {4, 5, 6};
    const cloud c = {count, zeroed(count, sizeof(cplx)), zeroed(count, sizeof(cplx)),
                     zeroed(count, sizeof(cplx))};
    for (int64_t i = 0; i < count; i++) {
        c.points[i] = random_point(seed);
        c.charges[i] = random_point(seed);
    }
    return c;
}

/* Frees the disks. */
static cloud on_disks(disk *disks, int64_t count, int64_t nodes) {
    const cloud c = uniform_points(count * nodes);
    for (int64_t i = 0; i < c.count; i++)
        c.points[i] =
            disks[i / nodes].centre + disks[i / nodes].radius * unit_at(2 * STIR_PI * (i % nodes) / nodes);
    free(disks);
    return c;
}

cloud generated_disks(int64_t count, int64_t nodes) {
    return on_disks(disk_array(count), count, nodes);
}

cloud thousand_disks(int64_t nodes) {
    stir_json *scene = read_json("examples/disks-1000.json");
    if (!scene)
        give_up("run this from the root of the sources");
    const stir_json *bodies = stir_json_get(scene, "bodies");
    const int64_t count = stir_json_length(bodies);
    disk *disks = zeroed(count, sizeof(disk));
    for (int64_t k = 0; k < count; k++) {
        const stir_json *body = stir_json_item(bodies, k), *center = stir_json_get(body, "center");
        disks[k].radius = number_in(stir_json_get(body, "radius"));
        if (disks[k].radius <= 0)
            give_up("body %lld of the thousand disks is no disk", (long long)k);
        disks[k].centre =
            complex_of(number_in(stir_json_item(center, 0)), number_in(stir_json_item(center, 1)));
    }
    free(scene);
    return on_disks(disks, count, nodes);
}

void release_cloud(cloud *c) {
    free(c->points);
    free(c->charges);
    free(c->values);
}

typedef struct {
    const cloud *cloud;
    double tolerance;
    stir_sum *sum;
    int64_t target_count;
} trial;

static void plan(trial *t) {
    stir_error error;
    require_ok(stir_sum_create(t->cloud->count, (const stir_complex *)t->cloud->points, 0, NULL, t->tolerance,
                               &t->sum, &error),
               &error);
}

static void apply(void *context) {
    const trial *t = context;
    stir_error error;
    require_ok(stir_sum_cauchy(t->sum, (const stir_complex *)t->cloud->charges,
                               (stir_complex *)t->cloud->values, NULL, &error),
               &error);
}

static void plan_and_apply(void *context) {
    trial *t = context;
    plan(t);
    apply(t);
    stir_sum_free(t->sum);
}

double time_planned(const cloud *c, double tolerance, double budget) {
    trial t = {.cloud = c, .tolerance = tolerance};
    plan(&t);
    const double seconds = best_time(apply, &t, budget);
    stir_sum_free(t.sum);
    return seconds;
}

double time_with_plan(const cloud *c, double tolerance, double budget) {
    return best_time(plan_and_apply, &(trial){.cloud = c, .tolerance = tolerance}, budget);
}

static void sum_directly_at(void *context, int64_t begin, int64_t end, int thread) {
    (void)thread;
    const cloud *c = ((const trial *)context)->cloud;
    stir_direct_cauchy(stir_coarse(c->count, c->points), c->charges,
                       stir_coarse(end - begin, c->points + begin), c->values + begin);
}

static void sum_directly(void *context) {
    stir_parallel_for(stir_thread_limit(), ((const trial *)context)->target_count, 128, sum_directly_at,
                      context);
}

double time_direct(const cloud *c, int64_t target_count, double budget) {
    return best_time(sum_directly, &(trial){.cloud = c, .target_count = target_count}, budget);
}
