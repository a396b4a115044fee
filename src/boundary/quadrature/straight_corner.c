#include "boundary/quadrature/straight_corner.h"

#include "base/dense.h"

#include <string.h>

enum { MAX_FIXED_POINT_STEPS = 200 };

bool stir_wedge_folds(const stir_wedge *wedge, double tolerance) {
    return wedge->count == 2 && wedge->wall == 0 && !wedge->arms[0].is_sheet && !wedge->arms[1].is_sheet &&
           fabs(magnitude(wedge->arms[1].arc.c[1]) - 1) <= stir_wedge_precision(wedge, tolerance);
}

static stir_corner_sizes halved(stir_corner_sizes sizes) {
    return (stir_corner_sizes){sizes.order, sizes.order, sizes.nodes / 2, sizes.data / 2, sizes.order};
}

static int64_t whole_length(stir_corner_sizes sizes) {
    return stir_descent_length(sizes) + sizes.nodes * sizes.data;
}

int64_t stir_straight_length(stir_corner_sizes sizes, bool is_folded) {
    return is_folded ? 2 * whole_length(halved(sizes)) : whole_length(sizes);
}

/* Where entry i of one arm stands among those of two. */
static int64_t on_first_arm(int64_t i, int64_t order) {
    return i + i / order * order;
}

static void fold(int64_t order, int64_t count, double parity, const double *whole, double *folded) {
    for (int64_t first = 0; first < count; first += order)
        for (int64_t k = 0; k < order; k++)
            folded[first + k] = whole[2 * first + k] + parity * whole[2 * first + order + k];
}

static void fold_matrix(int64_t order, int64_t rows, int64_t columns, double parity, const double *whole,
                        double *folded) {
    for (int64_t i = 0; i < rows; i++)
        fold(order, columns, parity, whole + on_first_arm(i, order) * 2 * columns, folded + i * columns);
}

static void fold_step(const stir_corner_step *whole, double parity, const stir_corner_step *half) {
    const int64_t order = half->sizes.order, nodes = half->sizes.nodes;
    fold_matrix(order, order, order, parity, whole->d, half->d);
    fold_matrix(order, nodes, order, parity, whole->u, half->u);
    fold_matrix(order, order, nodes, parity, whole->v, half->v);
    fold_matrix(order, order, nodes, parity, whole->g, half->g);
    fold_matrix(order, nodes, order, parity, whole->p, half->p);
    fold_matrix(order, order, 2 * order, parity, whole->q, half->q);
    fold_matrix(order, nodes, nodes, parity, whole->r, half->r);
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

static void find_fixed_point(const stir_corner_step *step, double tolerance, double *matrices) {
    double before = INFINITY;
    for (int count = 0; count < MAX_FIXED_POINT_STEPS; count++) {
        const double change = stir_step_up(step, matrices);
        const bool at_rounding = change < 1e-12 && change > 0.9 * before;
        if (!(change > 1e-3 * tolerance) || at_rounding)
            break;
        before = change;
    }
    memcpy(matrices + stir_descent_length(step->sizes), step->r,
           (size_t)(step->sizes.nodes * step->sizes.data) * sizeof(double));
}

static bool find_folded(const stir_corner_step *whole, double tolerance, double *matrices) {
    stir_corner_step half;
    const bool ok = stir_allocate_step(halved(whole->sizes), &half);
    for (int64_t odd = 0; ok && odd < 2; odd++) {
        fold_step(whole, odd ? -1 : 1, &half);
        find_fixed_point(&half, tolerance, matrices + odd * whole_length(half.sizes));
    }
    stir_free_step(&half);
    return ok;
}

bool stir_compress_straight(const stir_wedge *wedge, bool is_folded, const stir_close_rule *rule,
                            double tolerance, double *matrices) {
    stir_wedge straight = *wedge;
    for (int a = 0; a < straight.count; a++)
        straight.arms[a].arc.degree = 1;
    stir_corner_step step;
    bool ok = stir_allocate_step(stir_sizes_of(wedge, rule->gauss->order), &step);
    if (ok) {
        stir_fill_transfers(rule->gauss, &straight, &step);
        stir_fill_interactions(rule, &straight, 0, &step);
        guess_compression(&straight, &step);
        if (is_folded)
            ok = find_folded(&step, tolerance, matrices);
        else
            find_fixed_point(&step, tolerance, matrices);
    }
    stir_free_step(&step);
    return ok;
}

/* Applies the rows that start so far into each parity's matrices. */
static void apply_folded(stir_straight_corner corner, int64_t offset, int64_t rows, const double *x,
                         double *y) {
    const stir_corner_sizes half = halved(corner.sizes);
    const int64_t order = half.order;
    double part[2 * STIR_MAX_GAUSS_ORDER], results[2][3 * STIR_MAX_GAUSS_ORDER];
    for (int64_t odd = 0; odd < 2; odd++) {
        fold(order, half.data, odd ? -1 : 1, x, part);
        stir_matrix_apply(rows, half.data, corner.matrices + odd * whole_length(half) + offset, part,
                          results[odd]);
    }
    for (int64_t first = 0; first < rows; first += order)
        for (int64_t i = first; i < first + order; i++) {
            y[first + i] = (results[0][i] + results[1][i]) / 2;
            y[first + order + i] = (results[0][i] - results[1][i]) / 2;
        }
}

void stir_straight_descend(stir_straight_corner corner, const double *x, double *split) {
    const int64_t rows = corner.sizes.unknowns + corner.sizes.data;
    if (corner.is_folded)
        apply_folded(corner, 0, rows / 2, x, split);
    else
        stir_matrix_apply(rows, corner.sizes.data, corner.matrices, x, split);
}

void stir_straight_densities(stir_straight_corner corner, const double *x, double *densities) {
    const stir_corner_sizes sizes = corner.sizes;
    if (corner.is_folded)
        apply_folded(corner, stir_descent_length(halved(sizes)), sizes.nodes / 2, x, densities);
    else
        stir_matrix_apply(sizes.nodes, sizes.data, corner.matrices + stir_descent_length(sizes), x,
                          densities);
}

/* Likewise unfolds them. */
static void unfold(stir_straight_corner corner, int64_t offset, int64_t rows, const int64_t *places,
                   double *map) {
    const stir_corner_sizes half = halved(corner.sizes);
    const int64_t order = half.order;
    const double *even = corner.matrices + offset, *odd = even + whole_length(half);
    for (int64_t i = 0; i < rows; i++) {
        double *own = map + places[on_first_arm(i, order)] * corner.sizes.data;
        double *other = map + places[on_first_arm(i, order) + order] * corner.sizes.data;
        for (int64_t first = 0; first < corner.sizes.data; first += 2 * order)
            for (int64_t j = first; j < first + order; j++, even++, odd++) {
                own[places[j]] = other[places[j + order]] = (*even + *odd) / 2;
                other[places[j]] = own[places[j + order]] = (*even - *odd) / 2;
            }
    }
}

void stir_straight_map(stir_straight_corner corner, const int64_t *places, double *map) {
    if (corner.is_folded)
        unfold(corner, stir_descent_length(halved(corner.sizes)), corner.sizes.nodes / 2, places, map);
    else
        stir_place_map(corner.sizes, corner.matrices + stir_descent_length(corner.sizes), places, map);
}

void stir_straight_descent(stir_straight_corner corner, double *descent) {
    int64_t places[6 * STIR_MAX_GAUSS_ORDER];
    for (int64_t i = 0; i < 6 * (int64_t)STIR_MAX_GAUSS_ORDER; i++)
        places[i] = i;
    if (corner.is_folded)
        unfold(corner, 0, (corner.sizes.unknowns + corner.sizes.data) / 2, places, descent);
    else
        memcpy(descent, corner.matrices, (size_t)stir_descent_length(corner.sizes) * sizeof *descent);
}
