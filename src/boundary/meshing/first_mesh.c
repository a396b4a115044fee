/* A panel is halved until every singularity that it can see lies outside the ellipse within which its
 * polynomial would miss the tolerance. That leaves panels as long as a gap is, not as short as it is wide, so
 * their number grows with the logarithm of the gap. */
#include "boundary/meshing/first_mesh.h"

#include "boundary/meshing/series_resolution.h"
#include "geometry/shape/chain.h"
#include "stirflow/limits.h"

/* Past these, panels are cheaper than a series, or are needed for their preconditioner. */
#define LEAST_SERIES_LEVEL 1.08
#define LEAST_SLIT_SERIES_LEVEL 1.05
#define MOST_SERIES_NARROWNESS 40

/* In lengths of a corner's inner panel: how far other things stay away, and the least length of its sides. */
#define CORNER_CLEARANCE 2.5
#define CORNER_SIDE 5

/* No panel is shorter than this many roundings of the coordinates. */
#define SHORTEST_PANEL 1e3

/* Interpolation on a panel errs by about this times level^-order. A corner leaves its next panel at level
 * 3 + sqrt 8, which must pass, so no more than HIGHEST_LEVEL is asked. */
#define PANEL_ERROR_FACTOR 20
#define HIGHEST_LEVEL 5.5

/* In lengths of a panel: a gap this wide all along it is no gap. */
#define WIDE_GAP 0.6

enum { ELLIPSE_PANELS = 10, SLIT_PANELS = 4, MOST_SERIES_NODES = 32768 };

typedef struct {
    const stir_surroundings *surroundings;
    int64_t owner;
    const stir_shape *shape;
    int order;
    double level;
    /* Singularities that only this boundary sees: its core, or the images of a slit's ends in its neighbours.
     */
    int own_count;
    cplx own[2];
    int64_t most_nodes;
    stir_mesh *mesh;
} mesher;

typedef struct {
    const mesher *m;
    stir_span span;
    stir_arc arc;
} trial_panel;

static bool resolves_point(const trial_panel *panel, cplx z) {
    const mesher *m = panel->m;
    if (m->shape->kind != STIR_SEGMENT)
        return !stir_within_level((z - panel->arc.c[0]) * reciprocal(panel->arc.c[1]), m->level);
    const stir_joukowski slit = stir_joukowski_of(m->shape, 0);
    const cplx angle = stir_slit_angle(&slit, stir_joukowski_local(&slit, (stir_fine_point){z, 0}));
    const double from = panel->span.from, to = panel->span.to;
    return !stir_within_level((2 * angle - from - to) / (to - from), m->level);
}

static bool resolves_feature(void *context, int64_t index) {
    const trial_panel *panel = context;
    const stir_feature feature = panel->m->surroundings->features[index];
    return (feature.owner == panel->m->owner && !feature.is_corner) || resolves_point(panel, feature.point);
}

/* The flow in a gap is singular where the gap's width, continued off the real line, vanishes. */
static bool resolves_gap(const trial_panel *panel, double length) {
    const mesher *m = panel->m;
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

static bool is_resolved(const mesher *m, stir_span span) {
    const double middle = (span.from + span.to) / 2;
    trial_panel panel = {m, span, stir_shape_arc_between(m->shape, span.piece, span.from, span.to)};
    const double length = magnitude(stir_arc_point(&panel.arc, 1) - stir_arc_point(&panel.arc, -1));
    if (length < SHORTEST_PANEL * m->shape->rounding && span.to - span.from < 1e-3)
        return true;
    panel.arc.c[0] = stir_shape_fine_point(m->shape, span.piece, middle, 0).at;
    if (m->shape->kind != STIR_SEGMENT && !stir_arc_is_gentle(&panel.arc))
        return false;
    for (int k = 0; k < m->own_count; k++)
        if (!resolves_point(&panel, m->own[k]))
            return false;
    return stir_box_tree_visit(m->surroundings->feature_tree, stir_arc_zone(&panel.arc, 0, m->level),
                               resolves_feature, &panel) &&
           resolves_gap(&panel, length);
}

static bool add_resolved(const mesher *m, int64_t piece, double from, double to) {
    enum { DEEPEST = 60 };
    double ends[DEEPEST] = {to};
    for (int depth = 0; depth >= 0;) {
        const stir_span span = {from, ends[depth], piece, STIR_PLAIN};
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

/* The share of the parameter that a corner's inner panel takes on each of its sides. */
typedef struct {
    double in, out;
} corner_shares;

typedef struct {
    const stir_feature *features;
    cplx apex;
    double distance;
} corner_clearance;

static bool approach_feature(void *context, int64_t index) {
    corner_clearance *nearest = context;
    const double distance = magnitude(nearest->features[index].point - nearest->apex);
    if (distance > 0)
        nearest->distance = smaller(distance, nearest->distance);
    return true;
}

static double clearance_at_corner(const mesher *m, int64_t piece, double limit) {
    corner_clearance nearest = {m->surroundings->features, m->shape->pieces[piece].start, limit};
    nearest.distance = stir_self_distance(
        m->shape, piece, stir_neighbour_distance(m->surroundings, m->owner, nearest.apex, limit));
    for (int k = 0; k < m->own_count; k++)
        nearest.distance = smaller(magnitude(m->own[k] - nearest.apex), nearest.distance);
    stir_box_tree_visit(m->surroundings->feature_tree, stir_box_around(nearest.apex, nearest.distance),
                        approach_feature, &nearest);
    return nearest.distance;
}

/* The whole of a corner's side must be as gentle as one panel, so that its speed hardly changes. */
static bool sides_are_gentle(const mesher *m, int64_t piece, corner_shares shares) {
    const stir_arc in = stir_shape_arc(m->shape, stir_piece_before(m->shape, piece), 1, 2 * shares.in);
    const stir_arc out = stir_shape_arc(m->shape, piece, -1, 2 * shares.out);
    return stir_arc_is_gentle(&in) && stir_arc_is_gentle(&out);
}

/* Halving from the largest size gives few distinct corners, which share their compression. */
static corner_shares size_corner(const mesher *m, int64_t piece) {
    if (!m->shape->pieces[piece].corner)
        return (corner_shares){0, 0};
    const double speed_in =
        magnitude(stir_shape_arc(m->shape, stir_piece_before(m->shape, piece), 1, 1).c[1]);
    const double speed_out = magnitude(stir_shape_arc(m->shape, piece, -1, 1).c[1]);
    double length = 2 * smaller(speed_in, speed_out) / CORNER_SIDE;
    const double clearance = clearance_at_corner(m, piece, CORNER_CLEARANCE * length * 1.01);
    for (;;) {
        const corner_shares shares = {stir_exact_share(length / speed_in),
                                      stir_exact_share(length / speed_out)};
        if (length < SHORTEST_PANEL * m->shape->rounding ||
            (CORNER_CLEARANCE * length <= clearance && sides_are_gentle(m, piece, shares)))
            return shares;
        length /= 2;
    }
}

static bool mesh_chain(const mesher *m) {
    const stir_shape *chain = m->shape;
    const corner_shares first = size_corner(m, 0);
    corner_shares start = first;
    for (int64_t k = 0; k < chain->piece_count; k++) {
        const corner_shares end = k + 1 < chain->piece_count ? size_corner(m, k + 1) : first;
        if (chain->pieces[k].corner &&
            !stir_mesh_add_corner(m->mesh, stir_piece_before(chain, k), start.in, k, start.out, m->order))
            return false;
        if (!add_resolved(m, k, -1 + 2 * start.out, 1 - 2 * end.in))
            return false;
        start = end;
    }
    return true;
}

static bool mesh_angles(const mesher *m) {
    const bool is_slit = m->shape->kind == STIR_SEGMENT;
    const int count = is_slit ? SLIT_PANELS : ELLIPSE_PANELS;
    const double whole = is_slit ? STIR_PI : 2 * STIR_PI;
    for (int k = 0; k < count; k++)
        if (!add_resolved(m, 0, whole * ((double)k / count), whole * ((k + 1.0) / count)))
            return false;
    return true;
}

static bool choose_panels(const stir_surroundings *surroundings, const stir_solve_cache *cache, int64_t owner,
                          stir_mesh *mesh) {
    const stir_scene *scene = surroundings->scene;
    const stir_shape *shape = stir_boundary_shape(scene, owner);
    const bool is_slit = shape->is_open;
    mesher m = {.surroundings = surroundings,
                .owner = owner,
                .shape = shape,
                .order = cache->gauss.order,
                .mesh = mesh};
    m.level = smaller(pow(cache->tolerance / PANEL_ERROR_FACTOR, -1.0 / m.order), HIGHEST_LEVEL);
    m.most_nodes = is_slit ? STIR_MAX_SLIT_PANEL_NODES : STIR_MAX_NODES;
    for (; is_slit && m.own_count < 2; m.own_count++) {
        const cplx end = m.own_count == 0 ? shape->from : shape->to;
        m.own[m.own_count] =
            end + stir_neighbour_distance(surroundings, owner, end, shape->a) * times_i(shape->axis);
    }
    if (owner != STIR_VESSEL && !is_slit && scene->bodies[owner].circulation != 0)
        m.own[m.own_count++] = stir_shape_deep_point(shape);
    return shape->kind == STIR_CHAIN ? mesh_chain(&m) : mesh_angles(&m);
}

/* Term k is about 10 level^-k, and a term takes two nodes. */
static int64_t series_nodes(stir_series_resolution resolution, double tolerance) {
    const double terms = log(10 / tolerance) / log(larger(resolution.level, 1 + 1e-9)) + 2;
    return stir_fft_good_length((int64_t)smaller(2 * terms, MOST_SERIES_NODES));
}

bool stir_choose_mesh(const stir_surroundings *surroundings, const stir_solve_cache *cache, int64_t owner,
                      int64_t fixed_nodes, stir_mesh *mesh, double *narrowness) {
    const stir_shape_kind kind = stir_boundary_shape(surroundings->scene, owner)->kind;
    *narrowness = 1;
    if (kind == STIR_CHAIN && fixed_nodes == 0)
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
