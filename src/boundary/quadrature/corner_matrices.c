/* The matrices of one step of a corner's compression. */
#include "boundary/quadrature/corner_step.h"
#include "boundary/quadrature/influence.h"

#include <string.h>

enum { RINGS = 3 };

static const double MIDDLE[RINGS] = {1.5, 0.75, 0.25}, HALF[RINGS] = {0.5, 0.25, 0.25};

static double side_of(const stir_wedge *wedge, int64_t arm) {
    return wedge->fluid_side * wedge->arms[arm].direction;
}

/* A sheet's data on ring 1 are at its stations. */
static void stagger_sheet(const stir_gauss *gauss, int64_t first, const stir_corner_step *step) {
    const int64_t ring = step->sizes.ring;
    double *rows = step->p + first * ring + first, before[STIR_MAX_GAUSS_ORDER];
    for (int k = 0; k < gauss->order; k++)
        stir_gauss_interpolation(gauss, (stir_staggered_place(gauss, k + 1, true) + 1) / 2, rows + k * ring);
    stir_gauss_interpolation(gauss, (stir_staggered_place(gauss, 0, true) - 1) / 2, before);
    for (int j = 0; j < gauss->order; j++)
        rows[j] = (rows[j] + before[j]) / 2;
}

void stir_fill_adjoint(const stir_gauss *gauss, double *adjoint) {
    const int64_t order = gauss->order;
    for (int64_t i = 0; i < 2 * order; i++) {
        double weights[STIR_MAX_GAUSS_ORDER];
        stir_gauss_interpolation(gauss, (gauss->nodes[i % order] + (i < order ? 1 : -1)) / 2, weights);
        for (int64_t j = 0; j < order; j++)
            adjoint[j * 2 * order + i] = weights[j] * gauss->weights[i % order] / (2 * gauss->weights[j]);
    }
}

void stir_fill_transfers(const stir_gauss *gauss, const stir_wedge *wedge, const stir_corner_step *step) {
    const int64_t order = gauss->order, ring = step->sizes.ring, data = step->sizes.data;
    double adjoint[2 * STIR_MAX_GAUSS_ORDER * STIR_MAX_GAUSS_ORDER] = {0};
    stir_fill_adjoint(gauss, adjoint);
    for (int64_t i = 0; i < 2 * ring; i++) {
        const int64_t first = i % ring / order * order, k = i % order;
        double *weights = wedge->is_shallow && i < ring
                              ? step->g + i * data + first
                              : step->p + (i + step->sizes.nodes - 2 * ring) * ring + first;
        stir_gauss_interpolation(gauss, (gauss->nodes[k] + (i < ring ? 1 : -1)) / 2, weights);
        for (int64_t j = 0; j < order; j++)
            step->q[(first + j) * 2 * ring + i] = adjoint[(2 * j + i / ring) * order + k];
    }
    for (int64_t i = 0; i < ring && !wedge->is_shallow; i++)
        step->g[i * data + i] = 1;
    for (int64_t a = 0; a < wedge->count; a++)
        if (wedge->arms[a].is_sheet)
            stagger_sheet(gauss, a * order, step);
    if (stir_wedge_is_free(wedge))
        step->g[ring * data + data - 1] = 1;
}

/* The panels of O, then those of I, with their stations. */
typedef struct {
    const stir_wedge *wedge;
    const stir_close_rule *rule;
    int64_t count;
    stir_arc arcs[RINGS * STIR_MAX_ARMS];
    stir_source_panel panels[RINGS * STIR_MAX_ARMS];
    stir_stations stations[RINGS * STIR_MAX_ARMS];
} layout;

static void lay_panel(layout *laid, int64_t index, double shrink) {
    const stir_wedge *wedge = laid->wedge;
    const int64_t ring = index / wedge->count + wedge->is_shallow, a = index % wedge->count;
    const double outward = shrink * wedge->arms[a].direction;
    stir_arc *arc = laid->arcs + index;
    stir_arc_part(&wedge->arms[a].arc, outward * MIDDLE[ring], outward * HALF[ring], arc);
    for (int k = 0; k <= arc->degree; k++)
        arc->c[k] /= shrink;
    laid->panels[index] = (stir_source_panel){.arc = arc,
                                              .start = {stir_arc_point(arc, -1), 0},
                                              .end = {stir_arc_point(arc, 1), 0},
                                              .scale = HALF[ring],
                                              .side = side_of(wedge, a),
                                              .is_sheet = wedge->arms[a].is_sheet};
}

static void place_stations(layout *laid, int64_t index) {
    const stir_gauss *gauss = laid->rule->gauss;
    const int64_t arms = laid->wedge->count;
    stir_stations *stations = laid->stations + index;
    stations->is_staggered = laid->panels[index].is_sheet && index < 2 * arms;
    stations->count = gauss->order + stations->is_staggered;
    for (int i = 0; i < stations->count; i++) {
        const stir_source_panel *panel = laid->panels + index + (stations->is_staggered && i == 0 ? arms : 0);
        const double u =
            stations->is_staggered ? stir_staggered_place(gauss, i, index >= arms) : gauss->nodes[i];
        const stir_jet jet = stir_jet_at(panel->arc->c, panel->arc->degree, u);
        stations->points[i] = (stir_fine_point){panel->arc->c[0] + jet.offset, 0};
        stations->normals[i] =
            times_i(jet.first) * (panel->side / panel->scale / (stations->is_staggered && i < 2 ? 2 : 1));
    }
}

/* Between arms that are nearly in line the kernel is smooth, and the plain rule serves up to the node itself.
 */
static void fill_shallow_block(const layout *laid, int64_t target, int64_t panel, stir_matrix rows) {
    const stir_gauss *gauss = laid->rule->gauss;
    const stir_source_panel *source = laid->panels + panel;
    const stir_fine_point *points = laid->stations[panel].points;
    for (int64_t i = 0; i < gauss->order; i++) {
        const cplx z = laid->stations[target].points[i].at,
                   normal = laid->stations[target].normals[i] * (source->scale / STIR_PI);
        double *row = rows.at + i * rows.stride;
        for (int k = 0; k < gauss->order; k++)
            row[k] = gauss->weights[k] * dot(normal, z - points[k].at) / abs_squared(z - points[k].at);
        if (target == panel) {
            const stir_jet jet = stir_jet_at(source->arc->c, source->arc->degree, gauss->nodes[i]);
            row[i] = 1 - gauss->weights[i] * source->side * cross(jet.first, jet.second) /
                             (2 * STIR_PI * abs_squared(jet.first));
        }
    }
}

static void fill_block(const layout *laid, int64_t target, int64_t panel, stir_matrix rows) {
    const int64_t order = laid->rule->gauss->order;
    const stir_influence influence = {laid->rule, true, laid->wedge->wall, {0, 0}};
    for (int64_t i = 0; i < order; i++)
        memset(rows.at + i * rows.stride, 0, (size_t)order * sizeof *rows.at);
    stir_add_normal_velocities(&influence, laid->panels + panel, laid->stations + target, rows);
}

/* The last unknown is the integral of the density on I, which with that on O makes the last datum. */
static void fill_circulation(const stir_gauss *gauss, const stir_corner_step *step) {
    const int64_t ring = step->sizes.ring, unknowns = step->sizes.unknowns;
    for (int64_t j = 0; j < ring; j++)
        step->d[ring * unknowns + j] = HALF[0] * gauss->weights[j % gauss->order];
    step->d[ring * unknowns + ring] = 0.5;
    step->u[step->sizes.nodes * unknowns + ring] = -1;
}

void stir_fill_interactions(const stir_close_rule *rule, const stir_wedge *wedge, int64_t level,
                            const stir_corner_step *step) {
    const int64_t order = step->sizes.order, ring = step->sizes.ring, nodes = step->sizes.nodes;
    const int64_t unknowns = step->sizes.unknowns, arms = wedge->count;
    layout laid = {.wedge = wedge, .rule = rule, .count = (ring + nodes) / order};
    for (int64_t index = 0; index < laid.count; index++)
        lay_panel(&laid, index, ldexp(1, (int)-level));
    for (int64_t index = 0; index < laid.count; index++)
        place_stations(&laid, index);
    const stir_matrix d = {step->d, unknowns}, u = {step->u, unknowns}, v = {step->v, nodes};
    for (int64_t target = 0; target < laid.count; target++)
        for (int64_t panel = 0; panel < (target < arms ? laid.count : arms); panel++) {
            const stir_matrix rows = target >= arms ? stir_block(u, target * order - ring, panel * order)
                                     : panel < arms ? stir_block(d, target * order, panel * order)
                                                    : stir_block(v, target * order, panel * order - ring);
            if (wedge->is_shallow)
                fill_shallow_block(&laid, target, panel, rows);
            else
                fill_block(&laid, target, panel, rows);
        }
    if (stir_wedge_is_free(wedge))
        fill_circulation(rule->gauss, step);
}
