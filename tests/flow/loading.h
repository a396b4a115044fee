/* A scene solved as far as its loads. */
#ifndef STIR_TESTS_LOADING_H
#define STIR_TESTS_LOADING_H

#include "base/settings.h"
#include "stirflow/loads.h"
#include "support/flows.h"
#include "support/specimens.h"

enum { MOST_BODIES = 8 };

typedef struct {
    stir_flow *flow;
    stir_pressure *pressure;
    stir_load loads[MOST_BODIES], vessel;
} loaded;

static inline loaded load(const stir_scene *scene, double tolerance) {
    loaded all = {.flow = flow_of(scene, tolerance)};
    assert_true(scene->body_count <= MOST_BODIES);
    assert_ok(stir_pressure_solve(all.flow, &(stir_settings){.tolerance = tolerance}, &all.pressure, NULL));
    assert_ok(stir_pressure_loads(all.pressure, all.loads, &all.vessel, NULL));
    return all;
}

static inline void unload(loaded all) {
    stir_pressure_free(all.pressure);
    stir_flow_free(all.flow);
}

/* Only the loads stay usable. Frees the scene. */
static inline loaded loads_of(stir_scene *scene, double tolerance) {
    const loaded all = load(scene, tolerance);
    unload(all);
    stir_scene_free(scene);
    return all;
}

static inline double pressure_at(const loaded *all, cplx z) {
    double p;
    assert_ok(stir_pressure_evaluate(all->pressure, 1, (stir_complex[]){to_public(z)}, &p, NULL));
    return p;
}

static inline cplx force_of(stir_load load) {
    return from_public(load.force);
}

#endif
