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
#include "boundary/quadrature/corner_step.h"

#include "base/dense.h"
#include "base/memory.h"

#include <string.h>

bool stir_allocate_step(stir_corner_sizes sizes, stir_corner_step *step) {
    *step = (stir_corner_step){.sizes = sizes};
    double **parts[] = {&step->d,  &step->u,     &step->v,  &step->g, &step->p,   &step->q,
                        &step->vr, &step->schur, &step->qr, &step->r, &step->next};
    /* All but the last two have at most a ring and one rows or columns. */
    const int64_t count = sizeof parts / sizeof *parts,
                  narrow = (sizes.unknowns * (2 * sizes.ring + 1) + 7) / 8 * 8;
    const int64_t square = (sizes.nodes * sizes.data + 7) / 8 * 8;
    double *work = STIR_ZEROS(double, (count - 2) * narrow + 2 * square);
    for (int64_t k = 0; work && k < count; k++)
        *parts[k] = work + min_count(k, count - 2) * narrow + (k + 1 == count ? square : 0);
    return work;
}

void stir_free_step(stir_corner_step *step) {
    free(step->d);
}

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
    int64_t pivots[STIR_MAX_RING + 1];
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

double stir_step_up(const stir_corner_step *step, double *descent) {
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

void stir_place_map(stir_corner_sizes sizes, const double *r, const int64_t *places, double *map) {
    for (int64_t i = 0; i < sizes.nodes; i++)
        for (int64_t j = 0; j < sizes.data; j++)
            map[places[i] * sizes.data + places[j]] = r[i * sizes.data + j];
}
