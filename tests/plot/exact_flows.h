/* Scenes of one body whose flows are known in closed form, as fields to draw. */
#ifndef STIR_TESTS_EXACT_FLOWS_H
#define STIR_TESTS_EXACT_FLOWS_H

#include "plot/flow/lattice.h"
#include "support/check.h"

/* An ellipse along the x axis, or a slit if b is 0, in the open plane. */
typedef struct {
    cplx center;
    double a, b;
    cplx velocity, stream;
    double circulation;
} lone_body;

static inline stir_scene *scene_of(const lone_body *body, const char *name) {
    stir_scene *scene;
    stir_shape *shape;
    if (body->b > 0)
        assert_ok(stir_shape_ellipse(to_public(body->center), body->a, body->b, 0, &shape, NULL));
    else
        assert_ok(stir_shape_slit(to_public(body->center - body->a), to_public(body->center + body->a),
                                  &shape, NULL));
    assert_ok(stir_scene_create(&scene, NULL));
    assert_ok(stir_scene_add_body(scene, shape, name, NULL));
    assert_ok(stir_scene_set_motion(scene, 0, to_public(body->velocity), 0, NULL));
    assert_ok(stir_scene_set_circulation(scene, 0, body->circulation, NULL));
    assert_ok(stir_scene_set_stream(scene, to_public(body->stream), NULL));
    stir_shape_free(shape);
    return scene;
}

/* By Joukowski's map z = s + c^2 / (4 s) from outside the circle of radius r. Returns psi, NaN inside. */
static inline double exact_flow(const lone_body *body, cplx z, cplx *velocity) {
    z -= body->center;
    const double c = sqrt(body->a * body->a - body->b * body->b), r = (body->a + body->b) / 2;
    const cplx root = csqrt(z - c) * csqrt(z + c), s = (z + root) / 2;
    const cplx relative = body->velocity - body->stream;
    const cplx dipole = conj(relative) * c * c / 4 - relative * r * r,
               swirl = body->circulation / (2 * STIR_PI * I);
    const bool inside = cabs(s) <= r;
    *velocity = inside ? NAN : conj(conj(body->stream) + (swirl - dipole / s) / root);
    return inside ? NAN : cimag(conj(body->stream) * z + dipole / s + swirl * log(cabs(s) / r));
}

static inline stir_status evaluate_exactly(const void *body, int64_t count, const stir_complex *points,
                                           stir_complex *velocity, double *psi) {
    for (int64_t k = 0; k < count; k++) {
        cplx value;
        psi[k] = exact_flow(body, from_public(points[k]), &value);
        velocity[k] = to_public(value);
    }
    return STIR_OK;
}

#endif
