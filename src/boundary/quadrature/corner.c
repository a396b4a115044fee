/* A corner's compression, and the density within it.
 *
 * Level l sees the wedge magnified 2^l times, which scales each arm's coefficient k by t^(k - 1) with t =
 * 2^-l. Its descent is analytic in t, and at t = 0 is that of straight arms. So only the first few levels
 * keep theirs, and the rest interpolate between those and 0. */
#include "base/dense.h"
#include "base/memory.h"
#include "boundary/quadrature/compression.h"

#include <string.h>

/* Of the tolerance, what an interpolated descent may lose. */
#define INTERPOLATED_SHARE 1e-2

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

/* Curvature's share of the shape halves at each level, and so at least does that level's share of the flow.
 * Where arms meet smoothly the tolerance must hold at the apex too, where only the first is true, and the
 * check counts a misfit eightfold. */
static int64_t count_curved_levels(const stir_wedge *wedge, double tolerance) {
    double bend = 0;
    for (int a = 0; a < wedge->count; a++)
        for (int k = 2; k <= wedge->arms[a].arc.degree; k++)
            bend += magnitude(wedge->arms[a].arc.c[k]);
    const bool is_smooth = wedge->is_shallow || (wedge->count == 2 && stir_wedge_width(wedge) > 1.999);
    const double needed = is_smooth ? log2(30 * bend / tolerance)
                                    : log2(1e5 * bend / (stir_wedge_width(wedge) * tolerance)) / 2;
    return needed > 0 ? (int64_t)smaller(ceil(needed), STIR_CORNER_LEVELS) : 0;
}

/* Terms in t^n are about bend^n, judging by the arms' slopes at their far ends. */
static double bend_of(const stir_wedge *wedge) {
    const double width = stir_wedge_width(wedge) / 2, reach = stir_panels_an_arm(wedge);
    double bend = 0;
    for (int a = 0; a < wedge->count; a++)
        for (int k = 2; k <= wedge->arms[a].arc.degree; k++)
            bend = larger(reach * pow(k * magnitude(wedge->arms[a].arc.c[k]) / width, 1.0 / (k - 1)), bend);
    return bend;
}

/* How many of the levels before the end it takes to interpolate the descent of a later one, or -1 if all are
 * too few. The error is the product of bend * t over them and over that level. */
static int64_t count_terms(const stir_corner *corner, int64_t end, int64_t level) {
    const double share = corner->wedge.is_shallow ? 1 : exp2(-0.5 * (double)level);
    double error = ldexp(corner->bend, (int)-level) * share;
    int64_t terms = 0;
    for (; error > INTERPOLATED_SHARE * corner->tolerance && terms < end; terms++)
        error *= ldexp(corner->bend, (int)(terms + 1 - end));
    return error > INTERPOLATED_SHARE * corner->tolerance ? -1 : terms;
}

bool stir_allocate_compression(stir_corner *corner, stir_pool *pool) {
    const stir_corner_sizes sizes = corner->sizes;
    corner->curved_levels = count_curved_levels(&corner->wedge, corner->tolerance);
    corner->bend = corner->curved_levels > 0 ? bend_of(&corner->wedge) : 0;
    corner->kept_levels = 0;
    while (corner->kept_levels < corner->curved_levels &&
           count_terms(corner, corner->kept_levels, corner->kept_levels) < 0)
        corner->kept_levels++;
    const int64_t straight = corner->table ? 0 : stir_straight_length(sizes, corner->is_folded);
    corner->straight = stir_pool_take(pool, straight + corner->kept_levels * stir_descent_length(sizes));
    corner->descents = corner->straight ? corner->straight + straight : NULL;
    return corner->straight;
}

/* room has STIR_MAX_FOLDED_LENGTH numbers. */
static stir_straight_corner straight_arms(const stir_corner *corner, double *room) {
    if (corner->table)
        stir_interpolate_corner(corner->table, &corner->wedge, room);
    return (stir_straight_corner){corner->sizes, corner->is_folded, corner->table ? room : corner->straight};
}

static void fill_straight_map(const stir_corner *corner, const int64_t *places, double *map) {
    _Alignas(64) double room[STIR_MAX_FOLDED_LENGTH];
    stir_straight_map(straight_arms(corner, room), places, map);
}

/* A shallow corner's deepest curved levels matter only at its apex, where they are interpolated. Their share
 * of the levels above falls fourfold with each. */
static int64_t count_steps(const stir_corner *corner) {
    const int64_t levels = corner->curved_levels;
    return corner->wedge.is_shallow ? min_count(max_count(levels / 2 + 2, corner->kept_levels + 2), levels)
                                    : levels;
}

static bool compress_curved(const stir_corner *corner, const stir_close_rule *rule, const int64_t *places) {
    const int64_t length = stir_descent_length(corner->sizes);
    stir_corner_step step;
    double *passing = STIR_NEW(double, length);
    const bool ok = stir_allocate_step(corner->sizes, &step) && passing;
    if (ok) {
        int64_t in_order[STIR_MAX_CORNER_DATA];
        for (int64_t i = 0; i < STIR_MAX_CORNER_DATA; i++)
            in_order[i] = i;
        stir_fill_transfers(rule->gauss, &corner->wedge, &step);
        fill_straight_map(corner, in_order, step.r);
        for (int64_t level = count_steps(corner) - 1; level >= 0; level--) {
            stir_fill_interactions(rule, &corner->wedge, level, &step);
            stir_step_up(&step, level < corner->kept_levels ? corner->descents + level * length : passing);
        }
        stir_place_map(corner->sizes, step.r, places, corner->map);
    }
    stir_free_step(&step);
    free(passing);
    return ok;
}

bool stir_compress_corner(const stir_corner *corner, const stir_close_rule *rule) {
    if (!corner->table &&
        !stir_compress_straight(&corner->wedge, corner->is_folded, rule, corner->tolerance, corner->straight))
        return false;
    int64_t places[STIR_MAX_CORNER_DATA];
    find_places(corner, corner->sizes.nodes / corner->sizes.ring, corner->sizes.data, places);
    if (corner->curved_levels > 0)
        return compress_curved(corner, rule, places);
    fill_straight_map(corner, places, corner->map);
    return true;
}

const double *stir_corner_map(const stir_corner *corner) {
    return corner->map;
}

static void apply_kept(const stir_corner *corner, int64_t level, const double *x, double *split) {
    const stir_corner_sizes sizes = corner->sizes;
    stir_matrix_apply(sizes.unknowns + sizes.data, sizes.data,
                      corner->descents + level * stir_descent_length(sizes), x, split);
}

/* Lagrange's weight, at one level, of a node among the levels from first to end, and t = 0. */
static double weight_of(int64_t node, int64_t first, int64_t end, int64_t level) {
    const double t = ldexp(1, (int)(node - level));
    double weight = t;
    for (int64_t other = first; other < end; other++)
        weight *=
            other == node ? 1 : (t - ldexp(1, (int)(node - other))) / (1 - ldexp(1, (int)(node - other)));
    return weight;
}

void stir_corner_descent(const stir_corner *corner, int64_t level, double *descent) {
    const int64_t end = corner->kept_levels, length = stir_descent_length(corner->sizes);
    if (level < end) {
        memcpy(descent, corner->descents + level * length, (size_t)length * sizeof *descent);
        return;
    }
    _Alignas(64) double room[STIR_MAX_FOLDED_LENGTH];
    stir_straight_descent(straight_arms(corner, room), descent);
    if (level >= corner->curved_levels)
        return;
    double straight_weight = 1;
    for (int64_t node = 0; node < end; node++)
        straight_weight -= weight_of(node, 0, end, level);
    for (int64_t i = 0; i < length; i++)
        descent[i] *= straight_weight;
    for (int64_t node = 0; node < end; node++)
        stir_dense()->add_scaled(length, weight_of(node, 0, end, level), corner->descents + node * length,
                                 descent);
}

/* S x over T x. */
static void descend(const stir_corner *corner, stir_straight_corner straight, int64_t level, const double *x,
                    double *split) {
    const int64_t end = corner->kept_levels, rows = corner->sizes.unknowns + corner->sizes.data;
    if (level < end) {
        apply_kept(corner, level, x, split);
        return;
    }
    stir_straight_descend(straight, x, split);
    const int64_t first = level < corner->curved_levels ? end - count_terms(corner, end, level) : end;
    double curved[STIR_MAX_RING + 1 + STIR_MAX_CORNER_DATA], change[STIR_MAX_RING + 1 + STIR_MAX_CORNER_DATA];
    memset(change, 0, (size_t)rows * sizeof *change);
    for (int64_t node = first; node < end; node++) {
        apply_kept(corner, node, x, curved);
        stir_dense()->add_scaled(rows, -1, split, curved);
        stir_dense()->add_scaled(rows, weight_of(node, first, end, level), curved, change);
    }
    stir_dense()->add_scaled(rows, 1, change, split);
}

/* Leaves the true density on each level's outer ring, and the last level's inner ring complete. */
static void expand_downward(const stir_corner *corner, double *x, double *levels) {
    const stir_corner_sizes sizes = corner->sizes;
    const int64_t ring = sizes.ring, first = corner->wedge.is_shallow ? 0 : 1;
    _Alignas(64) double room[STIR_MAX_FOLDED_LENGTH];
    const stir_straight_corner straight = straight_arms(corner, room);
    for (int64_t level = 0; level < STIR_CORNER_LEVELS; level++) {
        double split[STIR_MAX_RING + 1 + STIR_MAX_CORNER_DATA];
        descend(corner, straight, level, x, split);
        memcpy(x, split + sizes.unknowns, (size_t)sizes.data * sizeof *x);
        if (level >= first)
            memcpy(levels + (level - first) * 2 * ring, split, (size_t)ring * sizeof *x);
    }
    stir_straight_densities(straight, x, levels + 2 * ring * STIR_CORNER_LEVELS - sizes.nodes);
}

/* From a level's two rings to the inner ring of the one above. */
static void gather_upward(const stir_corner *corner, const double *rings, double *above) {
    const int64_t order = corner->sizes.order, ring = corner->sizes.ring;
    for (int64_t first = 0; first < ring; first += order) {
        double arm[2 * STIR_MAX_GAUSS_ORDER];
        memcpy(arm, rings + first, (size_t)order * sizeof *arm);
        memcpy(arm + order, rings + ring + first, (size_t)order * sizeof *arm);
        stir_matrix_apply(order, 2 * order, corner->adjoint, arm, above + first);
    }
}

void stir_corner_expand(const stir_corner *corner, const double *data, double *levels) {
    const int64_t ring = corner->sizes.ring;
    double x[STIR_MAX_CORNER_DATA];
    int64_t places[STIR_MAX_CORNER_DATA];
    find_places(corner, corner->sizes.nodes / ring, corner->sizes.data, places);
    for (int64_t i = 0; i < corner->sizes.data; i++)
        x[i] = data[places[i]];
    expand_downward(corner, x, levels);
    find_places(corner, 2, 2 * ring, places);
    for (int64_t level = STIR_CORNER_LEVELS - 1; level >= 0; level--) {
        double *density = levels + level * 2 * ring;
        memcpy(x, density, (size_t)(2 * ring) * sizeof *x);
        if (level > 0)
            gather_upward(corner, x, density - ring);
        for (int64_t i = 0; i < 2 * ring; i++)
            density[places[i]] = x[i];
    }
}
