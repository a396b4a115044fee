/* From the bridge's arguments to those of src/plot. */
#ifndef STIR_PYTHON_SUBJECTS_H
#define STIR_PYTHON_SUBJECTS_H

#include "flow/flow.h"
#include "plot/flow/flow_picture.h"

struct stir_python_picture {
    stir_picture target;
    char *bytes;
    size_t size;
};

static inline stir_box box_of(const double *window) {
    return (stir_box){window[0], window[1], window[2], window[3]};
}

static inline void put_box(stir_box box, double *window) {
    window[0] = box.x0;
    window[1] = box.y0;
    window[2] = box.x1;
    window[3] = box.y1;
}

static inline stir_box window_on(const stir_scene *scene, const double *window) {
    return window ? box_of(window) : stir_window_around(scene, stir_scene_bounds(scene));
}

static inline stir_status sample_flow(const void *flow, int64_t count, const stir_complex *points,
                                      stir_complex *velocity, double *psi) {
    return stir_flow_evaluate(flow, count, points, velocity, psi, NULL);
}

/* A flow's own scene has the circulations that the Kutta condition found. */
static inline const stir_scene *scene_of(const stir_scene *scene, const stir_flow *flow) {
    return flow ? flow->scene : scene;
}

static inline stir_flow_sampler sampler_of(const stir_flow *flow) {
    return (stir_flow_sampler){.evaluate = flow ? sample_flow : NULL, .context = flow};
}

#endif
