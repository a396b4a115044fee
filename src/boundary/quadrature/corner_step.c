/* The matrices of one step of a corner's compression.
 *
 * An arm of sources has an equation for the normal velocity at each node. On a sheet that would be of the
 * first kind with an odd kernel, which collocation makes unstable. So there each equation is for the flux
 * between a node and the one before, as in the discrete vortex method. Along an arm, dpsi = -side * normal
 * velocity * ds.
 */
#include "boundary/quadrature/compression.h"
#include "boundary/quadrature/influence.h"

#include <string.h>

enum { RINGS = 3 };

static const double MIDDLE[RINGS] = {1.5, 0.75, 0.25}, HALF[RINGS] = {0.5, 0.25, 0.25};

static double side_of(const stir_wedge *wedge, int64_t arm) {
    return wedge->fluid_side * wedge->arms[arm].direction;
}

/* Turns a sheet's data on ring 1 from normal velocities into psi, in the smaller corner's unit. */
static void integrate_sheet(const stir_gauss *gauss, double side, int64_t first,
                            const stir_corner_step *step) {
    const int64_t order = gauss->order, ring = step->sizes.ring, data = step->sizes.data;
    for (int64_t column = first; column < first + order; column++) {
        double values[STIR_MAX_GAUSS_ORDER], psi[STIR_MAX_GAUSS_ORDER], inner = 0;
        for (int64_t k = 0; k < order; k++) {
            values[k] = step->p[(first + k) * ring + column];
            inner += gauss->weights[k] * step->p[(ring + first + k) * ring + column];
        }
        stir_gauss_accumulate(gauss, -side * HALF[2] * inner, -side * HALF[1], values, psi);
        for (int64_t k = 0; k < order; k++)
            step->p[(first + k) * ring + column] = 2 * psi[k];
        step->g[first * data + ring + column] = -psi[order - 1];
    }
    for (int64_t i = first + 1; i < first + order; i++)
        step->g[i * data + i - 1] = -1;
}

void stir_fill_transfers(const stir_gauss *gauss, const stir_wedge *wedge, const stir_corner_step *step) {
    const int64_t order = gauss->order, ring = step->sizes.ring, data = step->sizes.data;
    for (int64_t i = 0; i < 2 * ring; i++) {
        const int64_t first = i % ring / order * order, k = i % order;
        double *weights = wedge->is_shallow && i < ring
                              ? step->g + i * data + first
                              : step->p + (i + step->sizes.nodes - 2 * ring) * ring + first;
        stir_gauss_interpolation(gauss, (gauss->nodes[k] + (i < ring ? 1 : -1)) / 2, weights);
        for (int64_t j = 0; j < order; j++)
            step->q[(first + j) * 2 * ring + i] = weights[j] * gauss->weights[k] / (2 * gauss->weights[j]);
    }
    for (int64_t i = 0; i < ring && !wedge->is_shallow; i++)
        step->g[i * data + i] = 1;
    for (int64_t a = 0; a < wedge->count; a++)
        if (wedge->arms[a].is_sheet)
            integrate_sheet(gauss, side_of(wedge, a), a * order, step);
    if (stir_wedge_is_free(wedge))
        step->g[ring * data + data - 1] = 1;
}

/* The panels of O, then those of I, with their nodes. */
typedef struct {
    const stir_wedge *wedge;
    const stir_close_rule *rule;
    int64_t count;
    stir_arc arcs[RINGS * STIR_MAX_ARMS];
    stir_source_panel panels[RINGS * STIR_MAX_ARMS];
    stir_fine_point points[RINGS * STIR_MAX_ARMS * STIR_MAX_GAUSS_ORDER];
    cplx normals[RINGS * STIR_MAX_ARMS * STIR_MAX_GAUSS_ORDER];
} layout;

static void lay_panel(layout *laid, int64_t index, double shrink) {
    const stir_wedge *wedge = laid->wedge;
    const stir_gauss *gauss = laid->rule->gauss;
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
    for (int64_t k = 0, i = index * gauss->order; k < gauss->order; k++, i++) {
        const stir_jet jet = stir_jet_at(arc->c, arc->degree, gauss->nodes[k]);
        laid->points[i] = (stir_fine_point){arc->c[0] + jet.offset, 0};
        laid->normals[i] = times_i(jet.first) * (side_of(wedge, a) / HALF[ring]);
    }
}

/* Between arms that are nearly in line the kernel is smooth, and the plain rule serves up to the node itself.
 */
static void fill_shallow_block(const layout *laid, int64_t target, int64_t panel, stir_matrix rows) {
    const stir_gauss *gauss = laid->rule->gauss;
    const stir_source_panel *source = laid->panels + panel;
    const stir_fine_point *points = laid->points + panel * gauss->order;
    for (int64_t i = 0, node = target * gauss->order; i < gauss->order; i++, node++) {
        const cplx z = laid->points[node].at, normal = laid->normals[node] * (source->scale / STIR_PI);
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
    const int64_t order = laid->rule->gauss->order, arms = laid->wedge->count, first = target * order;
    const stir_influence influence = {laid->rule, true, laid->wedge->wall, {0, 0}};
    const stir_source_panel *source = laid->panels + panel;
    const stir_fine_point *points = laid->points + first, apex = {0, 0};
    for (int64_t i = 0; i < order; i++)
        memset(rows.at + i * rows.stride, 0, (size_t)order * sizeof *rows.at);
    if (!laid->panels[target].is_sheet || target >= 2 * arms) {
        stir_add_normal_velocities(&influence, source, points, laid->normals + first, rows);
        return;
    }
    for (int64_t i = 0; i < order; i++) {
        const stir_fine_point from = target >= arms ? apex : points[i > 0 ? i - 1 : (arms + 1) * order - 1];
        stir_add_flux(&influence, source, from, points[i], target >= arms ? 2 : 1, rows.at + i * rows.stride);
    }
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
