/* A panel is halved until every singularity that it can see lies outside the ellipse within which its
 * polynomial would miss the tolerance. That leaves panels as long as a gap is, not as short as it is wide, so
 * their number grows with the logarithm of the gap. */
#include "boundary/meshing/first_mesh.h"

#include "boundary/meshing/mesher.h"
#include "boundary/meshing/series_resolution.h"
#include "geometry/shape/chain.h"
#include "stirflow/limits.h"

/* Past these, panels are cheaper than a series, or are needed for their preconditioner. */
#define LEAST_SERIES_LEVEL 1.08
#define LEAST_SLIT_SERIES_LEVEL 1.05
#define MOST_SERIES_NARROWNESS 40

/* Interpolation on a panel errs by about this times level^-order. A corner leaves its next panel at level
 * 3 + sqrt 8, which must pass, so no more than HIGHEST_LEVEL is asked. */
#define PANEL_ERROR_FACTOR 20
#define HIGHEST_LEVEL 5.5

/* Near a jump in curvature the density has only a term s log s, whose expansion is this much smaller. */
#define WEAK_SHARE 3e-3

/* In lengths of a panel: a gap this wide all along it is no gap. */
#define WIDE_GAP 0.6

enum { ELLIPSE_PANELS = 10, SLIT_PANELS = 4, MOST_SERIES_NODES = 32768 };

typedef struct {
    const stir_mesher *m;
    stir_span span;
    stir_arc arc;
} trial_panel;

static bool resolves_point(const trial_panel *panel, cplx z, double level) {
    const stir_mesher *m = panel->m;
    if (m->shape->kind != STIR_SEGMENT)
        return !stir_within_level((z - panel->arc.c[0]) * reciprocal(panel->arc.c[1]), level);
    const stir_joukowski slit = stir_joukowski_of(m->shape, 0);
    const cplx angle = stir_slit_angle(&slit, stir_joukowski_local(&slit, (stir_fine_point){z, 0}));
    const double from = panel->span.from, to = panel->span.to;
    return !stir_within_level((2 * angle - from - to) / (to - from), level);
}

static bool resolves_feature(void *context, int64_t index) {
    const trial_panel *panel = context;
    const stir_feature feature = panel->m->surroundings->features[index];
    const stir_mesher *m = panel->m;
    return (feature.owner == m->owner && !feature.is_corner) ||
           resolves_point(panel, feature.point, feature.is_weak ? m->weak_level : m->level);
}

/* The flow in a gap is singular where the gap's width, continued off the real line, vanishes. */
static bool resolves_gap(const trial_panel *panel, double length) {
    const stir_mesher *m = panel->m;
    double widths[3];
    for (int k = 0; k < 3; k++)
        widths[k] = stir_neighbour_distance(m->surroundings, m->owner, stir_arc_point(&panel->arc, k - 1),
                                            2 * length);
    if (smaller(smaller(widths[0], widths[2]), widths[1]) > WIDE_GAP * length)
        return true;
    const double slope = (widths[2] - widths[0]) / 2, bend = (widths[2] + widths[0]) / 2 - widths[1];
    const cplx denominator = fabs(slope) + csqrt(slope * slope - 4 * bend * widths[1]);
    /* The nearer root of the parabola through the three widths, unless it is far out. */
    return magnitude(denominator) < 1e-3 * widths[1] ||
           !stir_within_level(2 * widths[1] / denominator, m->level);
}

static bool is_resolved(const stir_mesher *m, stir_span span) {
    const double middle = (span.from + span.to) / 2;
    trial_panel panel = {m, span, stir_shape_arc_between(m->shape, span.piece, span.from, span.to)};
    const double length = magnitude(stir_arc_point(&panel.arc, 1) - stir_arc_point(&panel.arc, -1));
    if (length < STIR_SHORTEST_PANEL * m->shape->rounding && span.to - span.from < 1e-3)
        return true;
    panel.arc.c[0] = stir_shape_fine_point(m->shape, span.piece, middle, 0).at;
    if (m->shape->kind != STIR_SEGMENT && !stir_arc_is_gentle(&panel.arc))
        return false;
    for (int k = 0; k < m->own_count; k++)
        if (!resolves_point(&panel, m->own[k], m->level))
            return false;
    return stir_box_tree_visit(m->surroundings->feature_tree, stir_arc_zone(&panel.arc, 0, m->level),
                               resolves_feature, &panel) &&
           resolves_gap(&panel, length);
}

bool stir_add_resolved(const stir_mesher *m, int64_t piece, double from, double to, stir_role role) {
    enum { DEEPEST = 60 };
    double ends[DEEPEST] = {to};
    for (int depth = 0; depth >= 0;) {
        const stir_span span = {from, ends[depth], piece, role, m->part};
        if (depth + 1 < DEEPEST && m->mesh->nodes <= m->most_nodes && !is_resolved(m, span)) {
            ends[++depth] = (span.from + span.to) / 2;
            continue;
        }
        if (!stir_mesh_add_span(m->mesh, span, m->order))
            return false;
        from = ends[depth--];
    }
    return true;
}

static bool mesh_angles(const stir_mesher *m) {
    const bool is_slit = m->shape->kind == STIR_SEGMENT;
    const int count = is_slit ? SLIT_PANELS : ELLIPSE_PANELS;
    const double whole = is_slit ? STIR_PI : 2 * STIR_PI;
    for (int k = 0; k < count; k++)
        if (!stir_add_resolved(m, 0, whole * ((double)k / count), whole * ((k + 1.0) / count), STIR_PLAIN))
            return false;
    return true;
}

static bool choose_panels(const stir_surroundings *surroundings, const stir_solve_cache *cache, int64_t owner,
                          stir_mesh *mesh) {
    const stir_scene *scene = surroundings->scene;
    const stir_shape *shape = stir_boundary_shape(scene, owner);
    const bool is_joined = stir_is_joined(&surroundings->fixed, owner);
    const bool is_slit = shape->kind == STIR_SEGMENT && !is_joined;
    stir_mesher m = {.surroundings = surroundings,
                     .owner = owner,
                     .fixed = is_joined ? &surroundings->fixed : NULL,
                     .shape = shape,
                     .order = cache->gauss.order,
                     .mesh = mesh};
    m.level = smaller(pow(cache->tolerance / PANEL_ERROR_FACTOR, -1.0 / m.order), HIGHEST_LEVEL);
    m.weak_level =
        smaller(pow(cache->tolerance / (WEAK_SHARE * PANEL_ERROR_FACTOR), -1.0 / m.order), m.level);
    m.most_nodes = shape->is_open && !is_joined ? STIR_MAX_SLIT_PANEL_NODES : STIR_MAX_NODES;
    mesh->method = STIR_PANELS;
    if (is_joined)
        return owner != surroundings->fixed.carrier || stir_mesh_fixed_boundary(m);
    for (; is_slit && m.own_count < 2; m.own_count++) {
        const cplx end = m.own_count == 0 ? shape->from : shape->to;
        m.own[m.own_count] =
            end + stir_neighbour_distance(surroundings, owner, end, shape->a) * times_i(shape->axis);
    }
    if (owner != STIR_VESSEL && !shape->is_open &&
        (scene->bodies[owner].circulation != 0 || scene->bodies[owner].has_kutta))
        m.own[m.own_count++] = stir_shape_deep_point(shape);
    return shape->kind == STIR_CHAIN ? stir_mesh_chain(&m) : mesh_angles(&m);
}

/* Term k is about 10 level^-k, and a term takes two nodes. */
static int64_t series_nodes(stir_series_resolution resolution, double tolerance) {
    const double terms = log(10 / tolerance) / log(larger(resolution.level, 1 + 1e-9)) + 2;
    return stir_fft_good_length((int64_t)smaller(2 * terms, MOST_SERIES_NODES));
}

bool stir_choose_mesh(const stir_surroundings *surroundings, const stir_solve_cache *cache, int64_t owner,
                      int64_t fixed_nodes, stir_mesh *mesh, double *narrowness) {
    const stir_shape *shape = stir_boundary_shape(surroundings->scene, owner);
    const stir_shape_kind kind = shape->kind;
    *narrowness = 1;
    if (stir_is_joined(&surroundings->fixed, owner) ||
        (kind == STIR_CHAIN && (fixed_nodes == 0 || shape->is_open)))
        return choose_panels(surroundings, cache, owner, mesh);
    *mesh = (stir_mesh){.method = kind == STIR_CHAIN ? STIR_GRADED : STIR_SERIES, .nodes = fixed_nodes};
    if (kind == STIR_CHAIN)
        return true;
    const stir_series_resolution resolution = stir_predict_resolution(surroundings, owner);
    const bool too_tight =
        resolution.narrowness > MOST_SERIES_NARROWNESS ||
        resolution.level < (kind == STIR_SEGMENT ? LEAST_SLIT_SERIES_LEVEL : LEAST_SERIES_LEVEL);
    if (too_tight && fixed_nodes == 0) {
        if (!choose_panels(surroundings, cache, owner, mesh))
            return false;
        if (kind != STIR_SEGMENT || mesh->nodes <= STIR_MAX_SLIT_PANEL_NODES)
            return true;
        stir_mesh_clear(mesh);
    }
    *narrowness = resolution.narrowness;
    if (fixed_nodes == 0)
        mesh->nodes = series_nodes(resolution, cache->tolerance);
    else
        mesh->enough_nodes = min_count(series_nodes(resolution, 1e-2 * cache->tolerance), fixed_nodes);
    return true;
}
