/* The series and points of a source's copies, while a sum runs. */
#include "fmm/copies.h"

#include "base/wide.h"

/* With the terms t, a = r_source / P and b = -r_target / P: local_l += b^l / P sum of C(k + l, k) t_(k + l)
 * a^k m_k. */
void stir_translate_copies(const stir_copies *copies, const stir_far_copies *far, const stir_pascal *pascal,
                           const stir_expansion *multipole, const stir_expansion *local) {
    const cplx inverse = reciprocal(copies->periods.vectors[0]), *terms = copies->terms + far->first_term;
    const int64_t columns = min_count(local->order, far->term_count);
    cplx sums[STIR_MAX_LATTICE_TERMS] = {0}, power = 1;
    for (int64_t k = 0; k < min_count(multipole->order, far->term_count); k++) {
        const cplx moment = split_get(multipole->terms, k) * power;
        for (int64_t l = 0; l < min_count(columns, far->term_count - k); l++)
            sums[l] += pascal->at[STIR_ACROSS][k][l] * (terms[k + l] * moment);
        power *= multipole->radius * inverse;
    }
    power = inverse;
    for (int64_t l = 0; l < columns; l++) {
        split_set(local->terms, l, split_get(local->terms, l) + power * sums[l]);
        power *= -local->radius * inverse;
    }
}

/* m_0 G - Re sum of t_(k - 1) a^k m_k / k */
double stir_level_of_copies(const stir_copies *copies, const stir_far_copies *far,
                            const stir_expansion *multipole) {
    const cplx ratio = multipole->radius * reciprocal(copies->periods.vectors[0]);
    cplx sum = 0;
    for (int64_t k = min_count(multipole->order - 1, far->term_count); k > 0; k--)
        sum = (sum + copies->terms[far->first_term + k - 1] * split_get(multipole->terms, k) * (1.0 / k)) *
              ratio;
    return multipole->terms.re[0] * far->level - creal(sum);
}

void stir_shift_multipole(const stir_copies *copies, stir_cell_code cell, stir_expansion *multipole,
                          stir_expansion *local) {
    cplx rest = 0;
    stir_unshift(&copies->periods, stir_cell_of(cell), &local->centre, &rest);
    local->centre = (local->centre - multipole->centre) + rest;
    multipole->centre = 0;
}

static void shift_axis(int64_t count, const double *at, const double *rest, double shift, double shift_rest,
                       double *restrict moved, double *restrict moved_rest) {
    for (int64_t i = 0; i < count; i++)
        moved[i] = at[i] + shift;
    for (int64_t i = 0; rest && i < count; i++)
        moved_rest[i] = rest[i] + shift_rest + exact_sum(at[i], shift).rest;
}

void stir_shift_leaf(const stir_copies *copies, stir_cell_code cell, double sign, stir_split_points *points,
                     stir_leaf_store *store) {
    cplx back = 0, rest = 0;
    stir_unshift(&copies->periods, stir_cell_of(cell), &back, &rest);
    const int64_t count = (points->count + STIR_SLACK - 1) / STIR_SLACK * STIR_SLACK;
    shift_axis(count, points->at.re, points->rest.re, -sign * creal(back), -sign * creal(rest), store->at[0],
               store->rest[0]);
    shift_axis(count, points->at.im, points->rest.im, -sign * cimag(back), -sign * cimag(rest), store->at[1],
               store->rest[1]);
    points->at = (stir_split){store->at[0], store->at[1]};
    if (points->rest.re)
        points->rest = (stir_split){store->rest[0], store->rest[1]};
}
