/* Recursively compressed inverse preconditioning (Helsing and Ojala, J. Comput. Phys. 227, 2008).
 *
 * A corner is a ring of panels O and, within it, a corner I of half the size. Let R compress that smaller
 * corner, and D, U and V be the blocks OO, IO and OI of the operator. If G and P turn the larger corner's
 * data x into data on O and on I, then
 *
 *     the density on O     S x = (D - V R U)^-1 (G - V R P) x
 *     the data for I       T x = (P - U S) x
 *
 * and the larger corner's compression is S on its outer panels and Q R T on its inner ones, where Q is the
 * adjoint of interpolation. A shallow corner has inner panels only, and Q acts on S too. Straight arms look
 * the same at every scale, so their R is the fixed point of this step. Curved arms start from it and take
 * their last steps with their own shape. */
#include "base/dense.h"
#include "base/memory.h"
#include "boundary/quadrature/compression.h"

#include <string.h>

enum {
    MAX_FIXED_POINT_STEPS = 200,
    MAX_RING = STIR_MAX_ARMS * STIR_MAX_GAUSS_ORDER,
    MAX_DATA = 2 * MAX_RING + 1
};

static stir_matrix matrix(double *at, int64_t stride) {
    return (stir_matrix){at, stride};
}

/* c = scale a b, or with keep set, c += scale a b; all three are whole matrices. */
static void multiply(int64_t rows, int64_t columns, int64_t inner, double scale, double *a, double *b,
                     double *c, bool keep) {
    if (!keep)
        memset(c, 0, (size_t)(rows * columns) * sizeof *c);
    stir_dense()->add_product(rows, columns, inner, scale, matrix(a, inner), matrix(b, columns),
                              matrix(c, columns));
}

/* Fills descent with S over T; false if there is none. P acts on the inner panels' data alone. */
static bool descend(const stir_corner_step *step, double *descent) {
    const int64_t ring = step->sizes.ring, nodes = step->sizes.nodes, data = step->sizes.data;
    const int64_t unknowns = step->sizes.unknowns, inner = nodes - ring;
    double *s = descent, *t = descent + unknowns * data;
    int64_t pivots[MAX_RING + 1];
    multiply(unknowns, data, nodes, 1, step->v, step->r, step->vr, false);
    memcpy(step->schur, step->d, (size_t)(unknowns * unknowns) * sizeof *s);
    multiply(unknowns, unknowns, data, -1, step->vr, step->u, step->schur, true);
    memcpy(s, step->g, (size_t)(unknowns * data) * sizeof *s);
    stir_dense()->add_product(unknowns, ring, nodes, -1, matrix(step->vr, data), matrix(step->p, ring),
                              matrix(s + inner, data));
    if (!stir_lu_factor(unknowns, matrix(step->schur, unknowns), pivots))
        return false;
    stir_lu_solve_many(unknowns, matrix(step->schur, unknowns), pivots, data, matrix(s, data));
    multiply(data, data, unknowns, -1, step->u, s, t, false);
    for (int64_t i = 0; i < nodes; i++)
        stir_dense()->add_scaled(ring, 1, step->p + i * ring, t + i * data + inner);
    return true;
}

/* Also replaces r by the larger corner's R. Returns the relative change in R. */
static double step_up(const stir_corner_step *step, double *descent) {
    const int64_t ring = step->sizes.ring, nodes = step->sizes.nodes, data = step->sizes.data;
    const stir_dense_kernels *dense = stir_dense();
    double *s = descent, *t = descent + step->sizes.unknowns * data;
    if (!descend(step, descent))
        return 0;
    memset(step->qr, 0, (size_t)(ring * data) * sizeof *s);
    dense->add_product(ring, data, nodes, 1, matrix(step->q + 2 * ring - nodes, 2 * ring),
                       matrix(step->r, data), matrix(step->qr, data));
    multiply(ring, data, data, 1, step->qr, t, step->next + (nodes - ring) * data, false);
    if (nodes > ring)
        memcpy(step->next, s, (size_t)(ring * data) * sizeof *s);
    else
        dense->add_product(ring, data, ring, 1, matrix(step->q, 2 * ring), matrix(s, data),
                           matrix(step->next, data));

    const int64_t size = nodes * data;
    dense->add_scaled(size, -1, step->next, step->r);
    const double change = dense->dot(size, step->r, step->r) / dense->dot(size, step->next, step->next);
    memcpy(step->r, step->next, (size_t)size * sizeof *s);
    return sqrt(change);
}

/* Any start leads to the fixed point if it has the right circulation, which is none at a root. */
static void guess_compression(const stir_wedge *wedge, const stir_corner_step *step) {
    const stir_corner_sizes sizes = step->sizes;
    for (int64_t i = 0; i < sizes.nodes; i++)
        if (!wedge->arms[i % sizes.ring / sizes.order].is_sheet)
            step->r[i * sizes.data + i] = 1;
        else if (stir_wedge_is_free(wedge))
            step->r[i * sizes.data + sizes.nodes] = 0.5 / wedge->count;
}

int64_t stir_corner_place(const stir_corner *corner, int64_t rings, int64_t i) {
    const int64_t order = corner->sizes.order, ring = corner->sizes.ring;
    if (i == rings * ring)
        return i;
    const int64_t arm = i % ring / order, outward = (rings - 1 - i / ring) * order + i % order;
    return arm * rings * order +
           (corner->wedge.arms[arm].direction > 0 ? outward : rings * order - 1 - outward);
}

static void find_places(const stir_corner *corner, int64_t rings, int64_t count, int64_t *places) {
    for (int64_t i = 0; i < count; i++)
        places[i] = stir_corner_place(corner, rings, i);
}

static void compress_straight(stir_corner *corner, const stir_close_rule *rule, double tolerance,
                              const stir_corner_step *step) {
    stir_wedge straight = corner->wedge;
    for (int a = 0; a < straight.count; a++)
        straight.arms[a].arc.degree = 1;
    stir_fill_interactions(rule, &straight, 0, step);
    guess_compression(&straight, step);
    double *descent = corner->descents + corner->curved_levels * stir_descent_length(corner->sizes);
    double before = INFINITY;
    for (int count = 0; count < MAX_FIXED_POINT_STEPS; count++) {
        const double change = step_up(step, descent);
        const bool at_rounding = change < 1e-12 && change > 0.9 * before;
        if (!(change > 1e-3 * tolerance) || at_rounding)
            break;
        before = change;
    }
    memcpy(corner->straight, step->r, (size_t)(step->sizes.nodes * step->sizes.data) * sizeof(double));
}

bool stir_compress_corner(stir_corner *corner, const stir_close_rule *rule, double tolerance) {
    const stir_corner_sizes sizes = corner->sizes;
    stir_corner_step step = {.sizes = sizes, .q = corner->adjoint};
    double **parts[] = {&step.d, &step.u,  &step.v,     &step.g,  &step.p,
                        &step.r, &step.vr, &step.schur, &step.qr, &step.next};
    const int64_t part_count = sizeof parts / sizeof *parts, square = (sizes.data * sizes.data + 7) / 8 * 8;
    double *work = STIR_ZEROS(double, part_count *square);
    if (!work)
        return false;
    for (int64_t k = 0; k < part_count; k++)
        *parts[k] = work + k * square;
    stir_fill_transfers(rule->gauss, &corner->wedge, &step);
    compress_straight(corner, rule, tolerance, &step);
    for (int64_t level = corner->curved_levels - 1; level >= 0; level--) {
        stir_fill_interactions(rule, &corner->wedge, level, &step);
        step_up(&step, corner->descents + level * stir_descent_length(sizes));
    }
    int64_t places[MAX_DATA];
    find_places(corner, sizes.nodes / sizes.ring, sizes.data, places);
    for (int64_t i = 0; i < sizes.nodes; i++)
        for (int64_t j = 0; j < sizes.data; j++)
            corner->map[places[i] * sizes.data + places[j]] = step.r[i * sizes.data + j];
    free(work);
    return true;
}

const double *stir_corner_map(const stir_corner *corner) {
    return corner->map;
}

/* Leaves the true density on each level's outer ring, and the last level's inner ring complete. */
static void expand_downward(const stir_corner *corner, double *x, double *levels) {
    const stir_corner_sizes sizes = corner->sizes;
    const int64_t ring = sizes.ring, first = corner->wedge.is_shallow ? 0 : 1;
    double split[MAX_RING + 1 + MAX_DATA];
    for (int64_t level = 0; level < STIR_CORNER_LEVELS; level++) {
        const double *descent =
            corner->descents + min_count(level, corner->curved_levels) * stir_descent_length(sizes);
        stir_matrix_apply(sizes.unknowns + sizes.data, sizes.data, descent, x, split);
        memcpy(x, split + sizes.unknowns, (size_t)sizes.data * sizeof *x);
        if (level >= first)
            memcpy(levels + (level - first) * 2 * ring, split, (size_t)ring * sizeof *x);
    }
    stir_matrix_apply(sizes.nodes, sizes.data, corner->straight, x,
                      levels + STIR_CORNER_LEVELS * 2 * ring - sizes.nodes);
}

void stir_corner_expand(const stir_corner *corner, const double *data, double *levels) {
    const int64_t ring = corner->sizes.ring;
    double x[MAX_DATA];
    int64_t places[MAX_DATA];
    find_places(corner, corner->sizes.nodes / ring, corner->sizes.data, places);
    for (int64_t i = 0; i < corner->sizes.data; i++)
        x[i] = data[places[i]];
    expand_downward(corner, x, levels);
    find_places(corner, 2, 2 * ring, places);
    for (int64_t level = STIR_CORNER_LEVELS - 1; level >= 0; level--) {
        double *density = levels + level * 2 * ring;
        memcpy(x, density, (size_t)(2 * ring) * sizeof *x);
        if (level > 0)
            stir_matrix_apply(ring, 2 * ring, corner->adjoint, x, density - ring);
        for (int64_t i = 0; i < 2 * ring; i++)
            density[places[i]] = x[i];
    }
}
