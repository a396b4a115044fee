#include "support/flows.h"

#include "base/settings.h"
#include "boundary/meshing/surroundings.h"
#include "geometry/shape/chain.h"
#include "support/specimens.h"

stir_scene *empty_scene(void) {
    stir_scene *scene;
    assert_ok(stir_scene_create(&scene, NULL));
    return scene;
}

void add_moving_body(stir_scene *scene, stir_shape *shape, cplx velocity, double spin, double circulation) {
    assert_ok(stir_scene_add_body(scene, shape, NULL, NULL));
    assert_ok(stir_scene_set_motion(scene, scene->body_count - 1, to_public(velocity), spin, NULL));
    assert_ok(stir_scene_set_circulation(scene, scene->body_count - 1, circulation, NULL));
    stir_shape_free(shape);
}

void enclose(stir_scene *scene, stir_shape *vessel) {
    assert_ok(stir_scene_set_vessel(scene, vessel, NULL));
    stir_shape_free(vessel);
}

stir_shape *regular_polygon(int corners, double radius) {
    cplx vertices[200];
    assert_true(corners <= COUNT_OF(vertices));
    for (int k = 0; k < corners; k++)
        vertices[k] = radius * unit_at(2 * STIR_PI * k / corners);
    return outline_specimen(corners, vertices, 0);
}

stir_status solve_to(const stir_scene *scene, double tolerance, int64_t nodes, stir_flow **flow,
                     stir_error *error) {
    const stir_settings settings = {.tolerance = tolerance, .nodes = nodes};
    return stir_solve(scene, &settings, flow, error);
}

stir_flow *flow_of(const stir_scene *scene, double tolerance) {
    stir_flow *flow;
    stir_error error;
    if (solve_to(scene, tolerance, 0, &flow, &error) != STIR_OK)
        fail_msg("%s", error.message);
    return flow;
}

cplx velocity_at(const stir_flow *flow, cplx z) {
    stir_complex point = to_public(z), velocity;
    assert_ok(stir_flow_evaluate(flow, 1, &point, &velocity, NULL, NULL));
    return from_public(velocity);
}

double psi_at(const stir_flow *flow, cplx z) {
    stir_complex point = to_public(z);
    double psi;
    assert_ok(stir_flow_evaluate(flow, 1, &point, NULL, &psi, NULL));
    return psi;
}

double energy_of(const stir_flow *flow) {
    double energy;
    assert_ok(stir_flow_kinetic_energy(flow, &energy, NULL));
    return energy;
}

static bool is_exempt(const stir_shape *shape, cplx z) {
    if (shape->is_open)
        return smaller(magnitude(z - shape->from), magnitude(z - shape->to)) < 2e-3 * shape->a;
    for (int64_t k = 0; k < shape->piece_count; k++) {
        const cplx corner = shape->pieces[k].start;
        const double edge = larger(magnitude(shape->pieces[stir_piece_after(shape, k)].start - corner),
                                   magnitude(shape->pieces[stir_piece_before(shape, k)].start - corner));
        if (shape->pieces[k].corner && magnitude(z - corner) < 1e-3 * edge)
            return true;
    }
    return false;
}

/* At the boundary's nearest point to z, which is well off it. */
static void add_probe(const stir_scene *scene, int64_t owner, cplx z, probes *at) {
    const stir_shape *shape = stir_boundary_shape(scene, owner);
    const stir_foot foot = stir_shape_nearest(shape, z);
    const bool inside = stir_shape_side(shape, z) == STIR_INSIDE;
    if (at->count == MOST_PROBES || foot.distance < 1e-2 || inside != (owner == STIR_VESSEL) ||
        is_exempt(shape, foot.point))
        return;
    const cplx normal = (z - foot.point) / foot.distance;
    at->points[at->count] = foot.point + (shape->is_open ? 2 * shape->rounding * normal : 0);
    at->normals[at->count] = normal;
    at->velocities[at->count] = 0;
    if (owner != STIR_VESSEL) {
        const stir_body *body = &scene->bodies[owner];
        at->velocities[at->count] =
            body->velocity + body->angular_velocity * times_i(foot.point - body->pivot);
    }
    at->count++;
}

static void add_probes_near(const stir_scene *scene, int64_t owner, cplx spot, cplx outward, uint64_t *seed,
                            probes *at) {
    for (int k = 0; k < 16; k++) {
        const double reach = pow(10, random_between(seed, -5, -1));
        add_probe(scene, owner, spot + 0.02 * outward + random_point(seed, reach), at);
    }
}

void place_probes(const stir_scene *scene, uint64_t seed, probes *at) {
    const int64_t first = scene->has_vessel ? STIR_VESSEL : 0;
    at->count = 0;
    for (int64_t owner = first; owner < scene->body_count; owner++) {
        const stir_shape *shape = stir_boundary_shape(scene, owner);
        for (int k = 0; k < 120; k++) {
            cplx slope;
            const cplx z = stir_shape_point(shape, random_between(&seed, 0, 2 * STIR_PI), &slope);
            add_probe(scene, owner,
                      z + (owner == STIR_VESSEL ? 0.02 : -0.02) * times_i(slope) / magnitude(slope), at);
        }
        for (int64_t other = first; other < scene->body_count; other++) {
            const stir_gap gap = stir_shape_gap(shape, stir_boundary_shape(scene, other));
            const double width = magnitude(gap.on_b - gap.on_a);
            if (other != owner && width < 0.1)
                add_probes_near(scene, owner, gap.on_a, (gap.on_b - gap.on_a) / width, &seed, at);
        }
    }
    for (int k = 0; k < 100 && scene->domain.wall_count > 0 && at->count < MOST_PROBES; k++, at->count++) {
        at->points[at->count] = complex_of(random_between(&seed, -2, 2), scene->domain.walls[0].y);
        at->normals[at->count] = I;
        at->velocities[at->count] = 0;
    }
}

double worst_leak(const stir_flow *flow, const probes *at) {
    static cplx velocities[MOST_PROBES];
    double worst = 0;
    assert_true(at->count > 0);
    assert_ok(stir_flow_evaluate(flow, at->count, (const stir_complex *)at->points,
                                 (stir_complex *)velocities, NULL, NULL));
    for (int64_t i = 0; i < at->count; i++) {
        assert_true(is_finite_point(velocities[i]));
        worst = larger(fabs(dot(at->normals[i], velocities[i] - at->velocities[i])) /
                           larger(magnitude(velocities[i]), 1),
                       worst);
    }
    return worst;
}

double worst_difference(const stir_flow *flow, const stir_flow *reference, const probes *at) {
    static cplx points[MOST_PROBES], got[MOST_PROBES], wanted[MOST_PROBES];
    double worst = 0;
    for (int64_t i = 0; i < at->count; i++)
        points[i] = at->points[i] + (i % 2 == 0 ? 0 : pow(10, -1 - i % 9)) * at->normals[i];
    assert_ok(
        stir_flow_evaluate(flow, at->count, (const stir_complex *)points, (stir_complex *)got, NULL, NULL));
    assert_ok(stir_flow_evaluate(reference, at->count, (const stir_complex *)points, (stir_complex *)wanted,
                                 NULL, NULL));
    for (int64_t i = 0; i < at->count; i++) {
        /* A point off one boundary may lie in another. */
        assert_true(is_finite_point(got[i]) == is_finite_point(wanted[i]));
        if (is_finite_point(wanted[i]))
            worst = larger(magnitude(got[i] - wanted[i]) / larger(magnitude(wanted[i]), 1), worst);
    }
    return worst;
}
