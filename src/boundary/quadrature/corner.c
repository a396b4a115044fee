/* Recursively compressed inverse preconditioning (Helsing and Ojala, J. Comput. Phys. 227, 2008).
 *
 * Halving a corner's inner panels gives its two outer panels O and, within them, the four panels I of a
 * corner half the size. If R compresses that smaller corner, D, U and V are the blocks OO, IO and OI of the
 * operator, and P interpolates from the inner panels to I, then unknowns (o, i) give
 *
 *     the density on O         S (o, i) = (D - V R U)^-1 (o - V R P i)
 *     the unknowns on I        T (o, i) = P i - U S (o, i)
 *
 * and the larger corner's compression is S on O and Q R T on its inner panels, where Q is the adjoint of P.
 * Straight sides look the same at every scale, so their R is the fixed point of this step. Curved sides start
 * from it and take their last steps with their own shape. In this file the four panels are ordered outer in,
 * outer out, inner in, inner out. */
#include "boundary/quadrature/corner.h"

#include "base/dense.h"
#include "base/memory.h"
#include "base/parallel.h"

#include <string.h>

enum { MAX_FIXED_POINT_STEPS = 200, MAX_SIZE = 4 * STIR_MAX_GAUSS_ORDER };

/* Where each of this file's panels stands along the boundary. */
static const int64_t PLACE[4] = {0, 3, 1, 2};

struct stir_corner {
    stir_wedge wedge; /* turned and scaled so that it leaves with slope 1 */
    int64_t order;
    int64_t curved_levels;
    double *descents;       /* S over T for each curved level, then for straight sides */
    double *straight, *map; /* R for straight sides; R for the whole, in the boundary's order */
    double *adjoint;        /* Q */
};

/* Matrices of one step. Their sides are half = 2 * order and size = 4 * order. */
typedef struct {
    int64_t order, half, size;
    double *d, *u, *v, *p, *q, *r, *vr, *schur, *qr, *next;
} step_space;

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

static void fill_interpolation(const stir_gauss *gauss, const step_space *space) {
    /* Each small panel lies in the left or right half of the incoming or outgoing inner panel. */
    static const int64_t parent[4] = {0, 1, 0, 1};
    static const double middle[4] = {-0.5, 0.5, 0.5, -0.5};
    const int64_t order = space->order;
    for (int64_t panel = 0; panel < 4; panel++)
        for (int64_t k = 0; k < order; k++) {
            const int64_t row = panel * order + k, first = parent[panel] * order;
            double *weights = space->p + row * space->half + first;
            stir_gauss_interpolation(gauss, middle[panel] + gauss->nodes[k] / 2, weights);
            for (int64_t j = 0; j < order; j++)
                space->q[(first + j) * space->size + row] =
                    weights[j] * gauss->weights[k] / (2 * gauss->weights[j]);
        }
}

/* D, U and V for the wedge magnified 2^level times. */
static void fill_operator(const stir_close_rule *given, const stir_wedge *wedge, int64_t level,
                          const step_space *space) {
    static const double middle[6] = {-1.5, 1.5, -0.75, 0.75, -0.25, 0.25};
    static const double half[6] = {0.5, 0.5, 0.25, 0.25, 0.25, 0.25};
    const stir_close_rule rule = {given->gauss, given->level, wedge->fluid_side, 1e-14};
    const int64_t order = space->order;
    const double shrink = ldexp(1, (int)-level);
    stir_arc arcs[6];
    for (int a = 0; a < 6; a++) {
        stir_arc_part(&wedge->sides[a % 2], shrink * middle[a], shrink * half[a], &arcs[a]);
        for (int k = 0; k <= arcs[a].degree; k++)
            arcs[a].c[k] /= shrink;
    }
    for (int64_t i = 0; i < 6 * order; i++) {
        const stir_arc *own = &arcs[i / order];
        const double u = rule.gauss->nodes[i % order];
        const cplx z = stir_arc_point(own, u),
                   normal = rule.side * times_i(stir_arc_slope(own, u)) / half[i / order];
        for (int64_t a = 0; a < (i < space->half ? 6 : 2); a++) {
            const stir_arc_target target = {z, z - stir_arc_point(&arcs[a], -1),
                                            z - stir_arc_point(&arcs[a], 1)};
            cplx weights[STIR_MAX_GAUSS_ORDER];
            stir_arc_weights(&rule, &arcs[a], target, weights);
            double *row = i >= space->half ? space->u + (i - space->half) * space->half + a * order
                          : a < 2          ? space->d + i * space->half + a * order
                                           : space->v + i * space->size + (a - 2) * order;
            for (int64_t k = 0; k < order; k++)
                row[k] = creal(normal * weights[k]) * half[a] / STIR_PI;
        }
    }
}

/* Fills descent with S over T and replaces r by the larger corner's R. Returns the relative change in R. */
static double step_up(const step_space *space, double *descent) {
    const int64_t half = space->half, size = space->size;
    const stir_dense_kernels *dense = stir_dense();
    double *s = descent, *t = descent + half * size;
    int64_t pivots[MAX_SIZE];
    multiply(half, size, size, 1, space->v, space->r, space->vr, false);
    memcpy(space->schur, space->d, (size_t)(half * half) * sizeof *s);
    multiply(half, half, size, -1, space->vr, space->u, space->schur, true);
    memset(descent, 0, (size_t)((half + size) * size) * sizeof *s);
    for (int64_t i = 0; i < half; i++)
        s[i * size + i] = 1;
    dense->add_product(half, half, size, -1, matrix(space->vr, size), matrix(space->p, half),
                       matrix(s + half, size));
    if (!stir_lu_factor(half, matrix(space->schur, half), pivots))
        return 0;
    stir_lu_solve_many(half, matrix(space->schur, half), pivots, size, matrix(s, size));
    for (int64_t i = 0; i < size; i++)
        memcpy(t + i * size + half, space->p + i * half, (size_t)half * sizeof *t);
    multiply(size, size, half, -1, space->u, s, t, true);
    multiply(half, size, size, 1, space->q, space->r, space->qr, false);
    memcpy(space->next, s, (size_t)(half * size) * sizeof *s);
    multiply(half, size, size, 1, space->qr, t, space->next + half * size, false);

    dense->add_scaled(size * size, -1, space->next, space->r);
    const double change =
        dense->dot(size * size, space->r, space->r) / dense->dot(size * size, space->next, space->next);
    memcpy(space->r, space->next, (size_t)(size * size) * sizeof *s);
    return sqrt(change);
}

static int64_t descent_length(const stir_corner *corner) {
    return 24 * corner->order * corner->order;
}

static void compress_in(stir_corner *corner, const stir_close_rule *rule, double tolerance,
                        const step_space *space) {
    const int64_t order = space->order, size = space->size;
    stir_wedge straight = corner->wedge;
    straight.sides[0].degree = straight.sides[1].degree = 1;
    fill_interpolation(rule->gauss, space);
    fill_operator(rule, &straight, 0, space);
    for (int64_t i = 0; i < size; i++)
        space->r[i * size + i] = 1;
    double *descent = corner->descents + corner->curved_levels * descent_length(corner);
    double before = INFINITY;
    for (int step = 0; step < MAX_FIXED_POINT_STEPS; step++) {
        const double change = step_up(space, descent);
        const bool at_rounding = change < 1e-12 && change > 0.9 * before;
        if (!(change > 1e-3 * tolerance) || at_rounding)
            break;
        before = change;
    }
    memcpy(corner->straight, space->r, (size_t)(size * size) * sizeof(double));
    for (int64_t level = corner->curved_levels - 1; level >= 0; level--) {
        fill_operator(rule, &corner->wedge, level, space);
        step_up(space, corner->descents + level * descent_length(corner));
    }
    for (int64_t i = 0; i < size; i++)
        for (int64_t panel = 0; panel < 4; panel++)
            memcpy(corner->map + (PLACE[i / order] * order + i % order) * size + PLACE[panel] * order,
                   space->r + i * size + panel * order, (size_t)order * sizeof(double));
}

static bool compress(stir_corner *corner, const stir_close_rule *rule, double tolerance) {
    const int64_t order = corner->order, square = 16 * order * order;
    double *work = STIR_ZEROS(double, 9 * square);
    if (!work)
        return false;
    step_space space = {.order = order, .half = 2 * order, .size = 4 * order, .q = corner->adjoint};
    double **parts[] = {&space.d,  &space.u,     &space.v,  &space.p,   &space.r,
                        &space.vr, &space.schur, &space.qr, &space.next};
    for (int64_t k = 0; k < 9; k++)
        *parts[k] = work + k * square;
    compress_in(corner, rule, tolerance, &space);
    free(work);
    return true;
}

typedef struct {
    stir_corner **corners;
    const stir_close_rule *rule;
    double tolerance;
} compressing;

static bool compress_one(void *context, int64_t i, int thread) {
    (void)thread;
    const compressing *job = context;
    return compress(job->corners[i], job->rule, job->tolerance);
}

stir_status stir_corners_complete(stir_corner_cache *cache, const stir_close_rule *rule, double tolerance) {
    const int64_t count = cache->count - cache->completed;
    if (count > 0 && !stir_parallel_each(stir_thread_limit(), count, compress_one,
                                         &(compressing){cache->corners + cache->completed, rule, tolerance}))
        return STIR_NO_MEMORY;
    cache->completed = cache->count;
    return STIR_OK;
}

/* The distance between the sides, a unit length from the corner: their shape matters in proportion to it. */
static double opening(const stir_wedge *wedge) {
    return magnitude(wedge->sides[0].c[1] + wedge->sides[1].c[1]);
}

/* Curvature's share of the shape halves at each level, and so at least does that level's share of the flow.
 */
static int64_t count_curved_levels(const stir_wedge *wedge, double tolerance) {
    double bend = 0;
    for (int side = 0; side < 2; side++)
        for (int k = 2; k <= wedge->sides[side].degree; k++)
            bend += magnitude(wedge->sides[side].c[k]);
    const double needed = log2(1e5 * bend / (opening(wedge) * tolerance)) / 2;
    return needed > 0 ? (int64_t)smaller(ceil(needed), STIR_CORNER_LEVELS) : 0;
}

static bool are_alike(const stir_wedge *a, const stir_wedge *b, double allowed) {
    for (int k = 1; k <= STIR_MAX_DEGREE; k++)
        for (int side = 0; side < 2; side++)
            if (abs_squared(a->sides[side].c[k] - b->sides[side].c[k]) > allowed * allowed)
                return false;
    return a->fluid_side == b->fluid_side;
}

static stir_corner *create_corner(const stir_wedge *wedge, int64_t order, double tolerance) {
    stir_corner *corner = STIR_NEW(stir_corner, 1);
    if (!corner)
        return NULL;
    *corner = (stir_corner){
        .wedge = *wedge, .order = order, .curved_levels = count_curved_levels(wedge, tolerance)};
    const int64_t square = 16 * order * order,
                  descents = (corner->curved_levels + 1) * descent_length(corner);
    corner->descents = STIR_ZEROS(double, descents + 2 * square + square / 2);
    if (!corner->descents) {
        free(corner);
        return NULL;
    }
    corner->straight = corner->descents + descents;
    corner->map = corner->straight + square;
    corner->adjoint = corner->map + square;
    return corner;
}

const stir_corner *stir_corner_find(stir_corner_cache *cache, const stir_wedge *wedge, int order,
                                    double tolerance) {
    stir_wedge standard = *wedge;
    const cplx factor = reciprocal(wedge->sides[1].c[1]);
    for (int side = 0; side < 2; side++)
        for (int k = 1; k <= STIR_MAX_DEGREE; k++)
            standard.sides[side].c[k] *= factor;
    const double allowed = larger(2e-3 * tolerance * opening(&standard), 1e-15);
    for (int64_t i = cache->count - 1; i >= 0; i--)
        if (are_alike(&cache->corners[i]->wedge, &standard, allowed))
            return cache->corners[i];
    if (!stir_reserve(&cache->corners, &cache->capacity, cache->count + 1, sizeof(stir_corner *)))
        return NULL;
    stir_corner *corner = create_corner(&standard, order, tolerance);
    if (corner)
        cache->corners[cache->count++] = corner;
    return corner;
}

void stir_corner_cache_clear(stir_corner_cache *cache) {
    for (int64_t i = 0; i < cache->count; i++) {
        free(cache->corners[i]->descents);
        free(cache->corners[i]);
    }
    free(cache->corners);
    *cache = (stir_corner_cache){0};
}

const double *stir_corner_map(const stir_corner *corner) {
    return corner->map;
}

static const double *descent_at(const stir_corner *corner, int64_t level) {
    return corner->descents + min_count(level, corner->curved_levels) * descent_length(corner);
}

void stir_corner_expand(const stir_corner *corner, const double *unknowns, double *levels) {
    const int64_t order = corner->order, half = 2 * order, size = 4 * order;
    const size_t panel_bytes = (size_t)order * sizeof *levels;
    double x[MAX_SIZE], split[MAX_SIZE + MAX_SIZE / 2];
    for (int64_t panel = 0; panel < 4; panel++)
        memcpy(x + panel * order, unknowns + PLACE[panel] * order, panel_bytes);
    for (int64_t level = 0; level < STIR_CORNER_LEVELS; level++) {
        stir_matrix_apply(half + size, size, descent_at(corner, level), x, split);
        memcpy(x, split + half, 4 * panel_bytes);
        if (level > 0)
            memcpy(levels + (level - 1) * size, split, 2 * panel_bytes);
    }
    stir_matrix_apply(size, size, corner->straight, x, levels + (STIR_CORNER_LEVELS - 1) * size);
    for (int64_t level = STIR_CORNER_LEVELS - 1; level >= 0; level--) {
        double *density = levels + level * size;
        memcpy(x, density, 4 * panel_bytes);
        if (level > 0)
            stir_matrix_apply(half, size, corner->adjoint, x, density - half);
        for (int64_t panel = 0; panel < 4; panel++)
            memcpy(density + PLACE[panel] * order, x + panel * order, panel_bytes);
    }
}
