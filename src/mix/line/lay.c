/* Lays a line by marching along it in steps no longer than the distance to the nearest boundary, and bisects
 * wherever it enters or leaves the fluid. The ends so made belong to the boundary. */
#include "mix/line/line.h"

#include "geometry/bounds/input.h"
#include "stirflow/limits.h"

enum { LEAST_STEPS = 64, BISECTIONS = 50 };

typedef struct {
    stir_obstacles obstacles;
    stir_line *line;
    double shortest, longest;
    double standoff; /* a point no higher than this is on the boundary, and so not in the fluid */
    int64_t steps_left;
    stir_line_point last;
} march;

static stir_line_point point_at(const march *m, cplx z) {
    return stir_line_point_of(&m->obstacles, 0, stir_particle_at(z), INFINITY);
}

static bool is_in_fluid(const march *m, const stir_line_point *point) {
    return point->height > m->standoff;
}

static bool is_on_same_side(const march *m, const stir_line_point *from, const stir_line_point *to) {
    if (!is_in_fluid(m, from) || !is_in_fluid(m, to))
        return is_in_fluid(m, from) == is_in_fluid(m, to);
    return dot(from->normal, to->normal) >= 0 || dot(from->normal, to->at - from->at) > -from->height;
}

static stir_status add_end(march *m, stir_line_point point) {
    point.particle.depth = INFINITY;
    return stir_line_append(m->line, stir_line_point_of(&m->obstacles, 0, point.particle, INFINITY));
}

/* Moves on to the goal, or to just past the first boundary on the way. */
static stir_status step_to(march *m, cplx goal) {
    stir_line_point near = m->last, far = point_at(m, goal);
    const bool crosses = !is_on_same_side(m, &near, &far);
    for (int k = 0; crosses && k < BISECTIONS; k++) {
        const stir_line_point middle = point_at(m, (near.at + far.at) / 2);
        *(is_on_same_side(m, &near, &middle) ? &near : &far) = middle;
    }
    m->last = far;
    if (!crosses || is_on_same_side(m, &near, &far))
        return is_in_fluid(m, &far) ? stir_line_append(m->line, far) : STIR_OK;
    if (is_in_fluid(m, &near)) {
        STIR_TRY(add_end(m, near));
        STIR_TRY(stir_line_append(m->line, stir_line_parting()));
    }
    return is_in_fluid(m, &far) ? add_end(m, far) : STIR_OK;
}

/* Every edge gets a point within it, which shows the refinement that it is straight. */
static stir_status march_along(march *m, cplx end, stir_error *error) {
    const double longest = smaller(m->longest, 0.34 * magnitude(end - m->last.at));
    while (m->last.at != end) {
        if (--m->steps_left < 0)
            return STIR_REFUSE(error,
                               "the line needs more than %d points from the start; shorten it, or move it "
                               "off the boundary",
                               STIR_MAX_LINE_POINTS);
        const cplx z = m->last.at;
        const double left = magnitude(end - z),
                     step = smaller(larger(fabs(m->last.height), m->shortest), longest);
        STIR_TRY(step_to(m, left <= step ? end : z + (end - z) * (step / left)));
    }
    return STIR_OK;
}

static stir_status march_all(march *m, int64_t count, const cplx *vertices, stir_error *error) {
    m->last = point_at(m, vertices[0]);
    if (is_in_fluid(m, &m->last))
        STIR_TRY(stir_line_append(m->line, m->last));
    for (int64_t k = 1; k < count; k++)
        STIR_TRY(march_along(m, vertices[k], error));
    if (m->line->count > 0 && !is_in_fluid(m, &m->last))
        m->line->count--; /* nothing follows the last parting */
    return STIR_OK;
}

stir_status stir_line_lay(const stir_store *store, double resolution, int64_t count, const cplx *vertices,
                          stir_line *line, stir_error *error) {
    double length = 0;
    for (int64_t k = 1; k < count; k++)
        length += magnitude(vertices[k] - vertices[k - 1]);
    march m = {.line = line,
               .shortest = resolution,
               .longest = length / LEAST_STEPS,
               .standoff = 64 * stir_rounding_within(stir_scene_bounds(store->scene)),
               .steps_left = STIR_MAX_LINE_POINTS};
    stir_status status = stir_obstacles_init(&m.obstacles, store->scene, store->motion, 0);
    if (status == STIR_OK)
        status = march_all(&m, count, vertices, error);
    stir_obstacles_clear(&m.obstacles);
    return status;
}
