/* Lays a line by marching along it in steps no longer than the distance to the nearest boundary, and bisects
 * wherever it enters or leaves the fluid. */
#include "mix/line.h"

#include "stirflow/limits.h"

enum { LEAST_STEPS = 64, BISECTIONS = 20 };

typedef struct {
    stir_survey survey;
    stir_line *line;
    double shortest, longest, step;
    int64_t steps_left;
    bool in_fluid;
} march;

static bool is_clear(const march *m, cplx from, cplx to) {
    return stir_survey_is_clear(&m->survey, &(stir_move){from, to, m->survey.from, m->survey.from});
}

static bool changes_side(const march *m, cplx from, cplx to) {
    return m->in_fluid ? !is_clear(m, from, to) : is_clear(m, to, to);
}

static stir_status add_point(march *m, cplx z, bool attached) {
    stir_line_point point = {.particle = stir_particle_at(z)};
    if (attached) {
        point.obstacle = stir_survey_nearest(&m->survey, z, m->survey.from, m->shortest).obstacle;
        point.depth = stir_is_vortex(m->survey.slab, point.obstacle) ? 0 : INFINITY;
    }
    return stir_line_append(m->line, point);
}

/* Moves *z on to the goal, or to just past the first boundary on the way. */
static stir_status step_to(march *m, cplx *z, cplx goal) {
    cplx near = *z;
    *z = goal;
    if (!changes_side(m, near, goal))
        return m->in_fluid ? add_point(m, goal, false) : STIR_OK;
    for (int k = 0; k < BISECTIONS; k++) {
        const cplx middle = (near + *z) / 2;
        *(changes_side(m, near, middle) ? z : &near) = middle;
    }
    if (m->in_fluid) {
        STIR_TRY(add_point(m, near, true));
        STIR_TRY(add_point(m, complex_of(NAN, NAN), false));
    }
    m->in_fluid = is_clear(m, *z, *z);
    return m->in_fluid ? add_point(m, *z, true) : STIR_OK;
}

/* Every edge gets a point within it, which shows the refinement that it is straight. */
static stir_status march_along(march *m, cplx z, cplx end, stir_error *error) {
    const double longest = smaller(m->longest, 0.51 * magnitude(end - z));
    while (z != end) {
        if (--m->steps_left < 0)
            return STIR_REFUSE(error,
                               "the line needs more than %d points from the start; shorten it, or move it "
                               "off the boundary",
                               STIR_MAX_LINE_POINTS);
        const double reach = 4 * m->step, left = magnitude(end - z);
        const double room = fabs(stir_survey_nearest(&m->survey, z, m->survey.from, reach).height);
        m->step = smaller(larger(smaller(room, reach), m->shortest), longest);
        STIR_TRY(step_to(m, &z, left <= m->step ? end : z + (end - z) * (m->step / left)));
    }
    return STIR_OK;
}

static stir_status march_all(march *m, int64_t count, const cplx *vertices, stir_error *error) {
    m->in_fluid = is_clear(m, vertices[0], vertices[0]);
    if (m->in_fluid)
        STIR_TRY(add_point(m, vertices[0], false));
    for (int64_t k = 1; k < count; k++)
        STIR_TRY(march_along(m, vertices[k - 1], vertices[k], error));
    if (m->line->length == 0)
        return STIR_REFUSE(error, "no part of the line lies in the fluid");
    if (!m->in_fluid)
        m->line->count--; /* nothing follows the last parting */
    return STIR_OK;
}

stir_status stir_line_lay(const stir_slab *slab, int64_t count, const cplx *vertices, stir_line *line,
                          stir_error *error) {
    double length = 0;
    stir_box bounds = stir_box_around(vertices[0], 0);
    for (int64_t k = 1; k < count; k++) {
        length += magnitude(vertices[k] - vertices[k - 1]);
        bounds = stir_box_union(bounds, stir_box_around(vertices[k], 0));
    }
    if (length == 0)
        return STIR_REFUSE(error, "the line has no length");
    const double resolution = stir_line_resolution(slab, bounds);
    march m = {.line = line,
               .shortest = resolution,
               .longest = length / LEAST_STEPS,
               .step = resolution,
               .steps_left = STIR_MAX_LINE_POINTS};
    stir_status status = stir_survey_init(&m.survey, slab, slab->from, slab->from);
    if (status == STIR_OK)
        status = march_all(&m, count, vertices, error);
    const stir_skin skin = {&m.survey, slab->from, resolution};
    for (int64_t i = 0; i < line->count && status == STIR_OK; i++)
        if (is_finite_point(line->points[i].particle.z))
            stir_skin_settle(&skin, &line->points[i]);
    stir_survey_clear(&m.survey);
    return status;
}
