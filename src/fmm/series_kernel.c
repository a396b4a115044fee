/* Series for the Cauchy sum f(z) of charges q at points s, about a disk of centre c and radius r:
 *
 *     multipole, for s inside and z outside:  f = 1 / (z - c) sum of m_k (r / (z - c))^k,
 *                                             m_k = sum of q ((s - c) / r)^k
 *     local, for s outside and z inside:      f = sum of a_k ((z - c) / r)^k,
 *                                             a_k = sum of q / (c - s) (r / (s - c))^k
 *
 * Each translation of Greengard and Rokhlin (J. Comput. Phys. 73, 1987) factors into powers of one complex
 * number, a real Pascal matrix, and powers of another. The matrix is the same for every pair of disks. */
#include "fmm/complex_vector.h"

enum { LEAF_VECTORS = STIR_MAX_LEAF / STIR_WIDTH, FORM_STEP = 4, GROUP = 4, TILE = 6 };

/* terms[k] += sum of power w^k */
static void add_moments(int64_t vectors, const cvec *w, cvec *power, const stir_expansion *series) {
    for (int64_t k = 0; k < series->order; k += FORM_STEP) {
        cvec sums[FORM_STEP];
        for (int step = 0; step < FORM_STEP; step++)
            sums[step] = cvec_splat(0);
        for (int64_t v = 0; v < vectors; v++) {
            cvec term = power[v];
            for (int step = 0; step < FORM_STEP; step++) {
                sums[step] = cvec_plus(sums[step], term);
                term = cvec_times(term, w[v]);
            }
            power[v] = term;
        }
        for (int step = 0; step < FORM_STEP; step++)
            add_lanes(series->terms, k + step, sums[step]);
    }
}

SPECIALISED cvec offset_from(cplx centre, const stir_split_points *points, int64_t i) {
    const cvec offset = cvec_minus(cvec_load(points->at, i), cvec_splat(centre));
    return points->rest.re ? cvec_plus(offset, cvec_load(points->rest, i)) : offset;
}

SPECIALISED void form(bool local, const stir_split_points *sources, const stir_expansion *series) {
    cvec w[LEAF_VECTORS], power[LEAF_VECTORS];
    const vec scale = vec_splat(local ? series->radius : 1 / series->radius);
    int64_t vectors = 0;
    for (int64_t i = 0; i < sources->count; i += STIR_WIDTH, vectors++) {
        const lane_mask live = first_lanes(sources->count - i);
        const cvec offset = cvec_where(live, offset_from(series->centre, sources, i));
        const cvec charge = cvec_where(live, cvec_load(sources->charge, i));
        const cvec u = local ? cvec_reciprocal(offset) : offset;
        w[vectors] = cvec_scaled(u, scale);
        power[vectors] = local ? cvec_times(charge, (cvec){-u.re, -u.im}) : charge;
    }
    add_moments(vectors, w, power, series);
}

static void form_multipole(const stir_split_points *sources, const stir_expansion *multipole) {
    form(false, sources, multipole);
}

static void form_local(const stir_split_points *sources, const stir_expansion *local) {
    form(true, sources, local);
}

/* Horner's rule on several vectors at once, which hides its latency. */
SPECIALISED void horner_group(int group, const stir_expansion *series, const cvec *w, cvec *values) {
    cvec sums[GROUP];
    for (int v = 0; v < group; v++)
        sums[v] = cvec_splat(split_get(series->terms, series->order - 1));
    for (int64_t k = series->order - 2; k >= 0; k--) {
        const cvec term = cvec_splat(split_get(series->terms, k));
        for (int v = 0; v < group; v++)
            sums[v] = cvec_plus_product(term, sums[v], w[v]);
    }
    for (int v = 0; v < group; v++)
        values[v] = sums[v];
}

SPECIALISED void horner(int64_t vectors, const stir_expansion *series, const cvec *w, cvec *values) {
    int64_t v = 0;
    for (; v + GROUP <= vectors; v += GROUP)
        horner_group(GROUP, series, w + v, values + v);
    if (vectors - v == 3)
        horner_group(3, series, w + v, values + v);
    else if (vectors - v == 2)
        horner_group(2, series, w + v, values + v);
    else if (vectors - v == 1)
        horner_group(1, series, w + v, values + v);
}

SPECIALISED void evaluate(bool local, const stir_expansion *series, int pole,
                          const stir_split_points *targets, stir_split values) {
    cvec u[LEAF_VECTORS], w[LEAF_VECTORS], sums[LEAF_VECTORS];
    const vec scale = vec_splat(local ? 1 / series->radius : series->radius);
    int64_t vectors = 0;
    for (int64_t i = 0; i < targets->count; i += STIR_WIDTH, vectors++) {
        const cvec offset =
            cvec_where(first_lanes(targets->count - i), offset_from(series->centre, targets, i));
        u[vectors] = local ? offset : cvec_reciprocal(offset);
        w[vectors] = cvec_scaled(u[vectors], scale);
    }
    horner(vectors, series, w, sums);
    for (int64_t v = 0; v < vectors; v++) {
        for (int power = 0; power < pole; power++)
            sums[v] = cvec_times(sums[v], u[v]);
        add_below(values, v * STIR_WIDTH, targets->count, sums[v]);
    }
}

static void evaluate_local(const stir_expansion *local, const stir_split_points *targets, stir_split values) {
    evaluate(true, local, 0, targets, values);
}

static void evaluate_multipole(const stir_expansion *multipole, int pole, const stir_split_points *targets,
                               stir_split values) {
    evaluate(false, multipole, pole, targets, values);
}

/* A geometric sequence, a vector at a time. */
typedef struct {
    cvec next, step;
} powers;

SPECIALISED powers powers_of(cplx ratio) {
    static const int64_t has_bit[3][STIR_SLACK] = {
        {0, -1, 0, -1, 0, -1, 0, -1}, {0, 0, -1, -1, 0, 0, -1, -1}, {0, 0, 0, 0, -1, -1, -1, -1}};
    powers sequence = {.step = cvec_splat(ratio)};
    for (int bit = 0; 1 << bit < STIR_WIDTH; bit++) {
        lane_mask mask;
        memcpy(&mask, has_bit[bit], sizeof mask);
        cvec factor = cvec_where(mask, sequence.step);
        factor.re = (vec)((lane_mask)factor.re | (~mask & (lane_mask)vec_splat(1)));
        sequence.next = bit == 0 ? factor : cvec_times(sequence.next, factor);
        sequence.step = cvec_times(sequence.step, sequence.step);
    }
    return sequence;
}

SPECIALISED cvec take_powers(powers *sequence) {
    const cvec taken = sequence->next;
    sequence->next = cvec_times(taken, sequence->step);
    return taken;
}

typedef const double pascal_row[STIR_MAX_TERMS];

/* A few vectors of columns of the product of scaled, from row first to last, with the matrix. */
SPECIALISED void add_tile(int tile, pascal_row *matrix, stir_split scaled, int64_t first, int64_t last,
                          int64_t column, const cvec *factors, stir_split to) {
    cvec sums[TILE];
    for (int v = 0; v < tile; v++)
        sums[v] = cvec_splat(0);
    for (int64_t k = first; k < last; k++) {
        const cvec term = cvec_splat(split_get(scaled, k));
        for (int64_t v = 0; v < tile; v++) {
            /* Volatile, or the compiler loads it for each product, and loads set the pace. */
            const vec binomials = *(const volatile vec *)(matrix[k] + column + v * STIR_WIDTH);
            sums[v] = (cvec){sums[v].re + term.re * binomials, sums[v].im + term.im * binomials};
        }
    }
    for (int64_t v = 0; v < tile; v++) {
        const int64_t l = column + v * STIR_WIDTH;
        cvec_store(to, l, cvec_plus_product(cvec_load(to, l), sums[v], factors[v]));
    }
}

SPECIALISED void add_any_tile(int64_t tile, pascal_row *matrix, stir_split scaled, int64_t first,
                              int64_t last, int64_t column, const cvec *factors, stir_split to) {
    switch (tile) {
    case 1:
        add_tile(1, matrix, scaled, first, last, column, factors, to);
        break;
    case 2:
        add_tile(2, matrix, scaled, first, last, column, factors, to);
        break;
    case 3:
        add_tile(3, matrix, scaled, first, last, column, factors, to);
        break;
    case 4:
        add_tile(4, matrix, scaled, first, last, column, factors, to);
        break;
    case 5:
        add_tile(5, matrix, scaled, first, last, column, factors, to);
        break;
    default:
        add_tile(TILE, matrix, scaled, first, last, column, factors, to);
    }
}

/* to[l] += factor beta^l sum of matrix[k][l] alpha^k from[k], skipping the zeros of a triangular matrix. */
SPECIALISED void translate(stir_direction direction, const stir_pascal *pascal, const stir_expansion *from,
                           cplx alpha, cplx beta, cplx factor, const stir_expansion *to) {
    _Alignas(vec) double re[STIR_MAX_TERMS], im[STIR_MAX_TERMS];
    cvec factors[STIR_MAX_TERMS / STIR_WIDTH];
    const stir_split scaled = {re, im}, terms = from->terms, out = to->terms;
    const int64_t rows = from->order, vectors = (to->order + STIR_WIDTH - 1) / STIR_WIDTH;
    powers before = powers_of(alpha), after = powers_of(beta);
    if (direction == STIR_ACROSS)
        after.next = cvec_times(after.next, cvec_splat(factor));
    for (int64_t k = 0; k < rows; k += STIR_WIDTH)
        cvec_store(scaled, k, cvec_times(cvec_load(terms, k), take_powers(&before)));
    for (int64_t v = 0; v < vectors; v++)
        factors[v] = take_powers(&after);
    for (int64_t v = 0; v < vectors;) {
        const int64_t left = vectors - v, column = v * STIR_WIDTH;
        const int64_t tile = left <= TILE ? left : min_count(TILE, (left + 1) / 2);
        const int64_t first = direction == STIR_DOWN ? column : 0;
        const int64_t last = direction == STIR_UP ? min_count(rows, column + tile * STIR_WIDTH) : rows;
        add_any_tile(tile, pascal->at[direction], scaled, first, last, column, factors + v, out);
        v += tile;
    }
}

static void translate_across(const stir_pascal *pascal, const stir_expansion *from,
                             const stir_expansion *to) {
    const cplx u = reciprocal(to->centre - from->centre);
    translate(STIR_ACROSS, pascal, from, from->radius * u, -to->radius * u, u, to);
}

/* The factored form divides by the offset. A child lies this near its parent's centre only where points
 * coincide or differ in their last bits, so the plain form need not be fast. */
static bool is_central(const stir_expansion *child, const stir_expansion *parent) {
    return abs_squared(child->centre - parent->centre) < 0.01 * parent->radius * parent->radius;
}

/* Row n holds the coefficients in w of (offset + ratio w)^n. */
static void translate_plainly(bool up, const stir_expansion *child, const stir_expansion *parent) {
    const cplx offset = (child->centre - parent->centre) / parent->radius;
    const double ratio = child->radius / parent->radius;
    cplx row[STIR_MAX_TERMS] = {1};
    for (int64_t n = 0; n < parent->order; n++)
        for (int64_t k = min_count(n, child->order - 1); k >= 0; k--) {
            if (n > 0)
                row[k] = offset * row[k] + (k > 0 ? ratio * row[k - 1] : 0);
            const cplx inner = split_get(child->terms, k), outer = split_get(parent->terms, n);
            if (up)
                split_set(parent->terms, n, outer + row[k] * inner);
            else
                split_set(child->terms, k, inner + row[k] * outer);
        }
}

static void translate_up(const stir_pascal *pascal, const stir_expansion *from, const stir_expansion *to) {
    const cplx offset = from->centre - to->centre;
    if (is_central(from, to))
        translate_plainly(true, from, to);
    else
        translate(STIR_UP, pascal, from, from->radius * reciprocal(offset), offset / to->radius, 1, to);
}

static void translate_down(const stir_pascal *pascal, const stir_expansion *from, const stir_expansion *to) {
    const cplx offset = to->centre - from->centre;
    if (is_central(to, from))
        translate_plainly(false, to, from);
    else
        translate(STIR_DOWN, pascal, from, offset / from->radius, to->radius * reciprocal(offset), 1, to);
}

const stir_series_kernels STIR_KERNEL(stir_series_kernels) = {
    form_multipole,
    form_local,
    evaluate_local,
    evaluate_multipole,
    {translate_across, translate_up, translate_down}};
