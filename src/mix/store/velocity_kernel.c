/* The lanes hold the powers of tau, so each particle may have a time of its own, and all parts are added up
 * before tau is put in. Point singularities lie across the lanes instead. */
#include "mix/store/lookup.h"

#include "base/simd.h"

#define INLINE static inline __attribute__((always_inline))

enum { CHUNKS = STIR_INSTANTS / STIR_WIDTH };
_Static_assert((int)STIR_INSTANTS == STIR_POSE_NUMBERS && (int)STIR_INSTANTS == STIR_GROUP,
               "one row serves all three");

typedef int64_t lane_mask __attribute__((vector_size(sizeof(vec))));

typedef struct {
    vec re[CHUNKS], im[CHUNKS];
} time_series;

/* The sum of rows[k] tau^k. */
INLINE vec row_sum(const double (*rows)[STIR_INSTANTS], int64_t chunk, double tau) {
    vec sum = vec_load(rows[STIR_INSTANTS - 1] + chunk * STIR_WIDTH);
    for (int k = STIR_INSTANTS - 2; k >= 0; k--)
        sum = sum * tau + vec_load(rows[k] + chunk * STIR_WIDTH);
    return sum;
}

typedef struct {
    cplx turn, shift, velocity;
    double spin;
} frame_state;

INLINE frame_state frame_at(const stir_pose_series *series, double tau) {
    double n[STIR_POSE_NUMBERS];
    for (int64_t chunk = 0; chunk < CHUNKS; chunk++)
        vec_store(n + chunk * STIR_WIDTH, row_sum(series->powers, chunk, tau));
    return (frame_state){complex_of(n[STIR_TURN], n[STIR_TURN + 1]),
                         complex_of(n[STIR_SHIFT], n[STIR_SHIFT + 1]),
                         complex_of(n[STIR_VELOCITY], n[STIR_VELOCITY + 1]), n[STIR_SPIN]};
}

/* Estrin's scheme, whose chain of dependent steps is short. */
INLINE double at_time(const vec *chunks, double tau) {
    double c[STIR_INSTANTS];
    memcpy(c, chunks, sizeof c);
    const double square = tau * tau;
    return (c[0] + c[1] * tau + (c[2] + c[3] * tau) * square) +
           (c[4] + c[5] * tau + (c[6] + c[7] * tau) * square) * (square * square);
}

/* Adds factor times the polynomial, or its derivative, by Goertzel's recurrence
 * b_k = c_k + 2 Re(s) b_(k+1) - |s|^2 b_(k+2), which has half the latency of Horner's rule. */
INLINE void add_leaf(const stir_leaf_point *leaf, bool derivative, cplx factor, bool mirrored,
                     time_series *sum) {
    const double p = 2 * creal(leaf->s), q = abs_squared(leaf->s);
    time_series b = {{{0}}, {{0}}}, older = b;
    for (int k = leaf->terms - 1; k >= derivative; k--)
        for (int64_t j = 0; j < CHUNKS; j++) {
            const vec re = vec_load(leaf->c[k].re + j * STIR_WIDTH),
                      im = vec_load(leaf->c[k].im + j * STIR_WIDTH);
            const vec next_re = ((derivative ? (double)k * re : re) - q * older.re[j]) + p * b.re[j];
            const vec next_im = ((derivative ? (double)k * im : im) - q * older.im[j]) + p * b.im[j];
            older.re[j] = b.re[j];
            older.im[j] = b.im[j];
            b.re[j] = next_re;
            b.im[j] = next_im;
        }
    for (int j = 0; j < CHUNKS; j++) {
        const vec re = b.re[j] - creal(leaf->s) * older.re[j] - cimag(leaf->s) * older.im[j];
        const vec im = b.im[j] - creal(leaf->s) * older.im[j] + cimag(leaf->s) * older.re[j];
        sum->re[j] += derivative ? creal(factor) * re - cimag(factor) * im : re;
        sum->im[j] += (mirrored ? -1.0 : 1.0) * (derivative ? creal(factor) * im + cimag(factor) * re : im);
    }
}

INLINE void note_part(stir_vicinity *vicinity, int64_t part, const stir_leaf_point *leaf) {
    if (part == vicinity->part && leaf->clearance >= vicinity->clearance) {
        vicinity->reach = smaller(leaf->reach, vicinity->reach);
        vicinity->sector = vicinity->sector ? vicinity->sector : leaf->sector;
    } else if (leaf->clearance < vicinity->clearance) {
        if (part != vicinity->part) {
            vicinity->next_clearance = vicinity->clearance;
            vicinity->other_reach = smaller(vicinity->reach, vicinity->other_reach);
        }
        vicinity->part = part;
        vicinity->clearance = leaf->clearance;
        vicinity->reach = leaf->reach;
        vicinity->sector = leaf->sector;
    } else {
        vicinity->next_clearance = smaller(leaf->clearance, vicinity->next_clearance);
        vicinity->other_reach = smaller(leaf->reach, vicinity->other_reach);
    }
}

INLINE cplx sum_parts(const stir_interval *interval, const stir_query *query, cplx z, cplx own_turn,
                      stir_vicinity *vicinity, cplx *slope) {
    time_series sum = {{{0}}, {{0}}}, slopes = sum;
    for (int64_t k = 0; k < interval->image_count; k++) {
        const stir_part_image image = interval->images[k];
        const stir_pose_series *series = &interval->frames[image.part];
        cplx y = z, turn = 1;
        if (image.part == query->frame && stir_is_original(image.image)) {
            y = query->y;
            turn = own_turn;
        } else if (image.part != STIR_AT_REST) {
            const frame_state frame = frame_at(series, query->tau);
            turn = frame.turn;
            y = series->center + turn * (stir_image_source(image.image, z) - (series->start + frame.shift));
        }
        const stir_leaf_point leaf = stir_look_up(&interval->trees[image.part], query, y);
        if (vicinity && !image.image.mirrored)
            note_part(vicinity, image.part, &leaf);
        if (!leaf.c)
            sum.re[0] += NAN;
        add_leaf(&leaf, false, 1, image.image.mirrored, &sum);
        if (slope)
            add_leaf(&leaf, true, leaf.rate * turn, image.image.mirrored, &slopes);
    }
    if (slope)
        *slope += complex_of(at_time(slopes.re, query->tau), at_time(slopes.im, query->tau));
    return complex_of(at_time(sum.re, query->tau), at_time(sum.im, query->tau));
}

INLINE vec blend(lane_mask mask, vec yes, vec no) {
    return (vec)((mask & (lane_mask)yes) | (~mask & (lane_mask)no));
}

/* In each lane: the largest squared speed from a point, that point, and the least squared distance to any but
 * the frame's own. */
typedef struct {
    vec strength, strongest, nearness;
} point_survey;

INLINE void note_points(const point_survey *seen, stir_vicinity *vicinity) {
    double strength = 0, nearness = INFINITY;
    for (int lane = 0; lane < STIR_WIDTH; lane++) {
        vicinity->strongest =
            seen->strength[lane] > strength ? (int64_t)seen->strongest[lane] : vicinity->strongest;
        strength = larger(seen->strength[lane], strength);
        nearness = smaller(seen->nearness[lane], nearness);
    }
    vicinity->other_reach = smaller(0.75 * sqrt(nearness), vicinity->other_reach);
}

INLINE cplx sum_points(const stir_interval *interval, const stir_query *query, cplx z,
                       stir_vicinity *vicinity, cplx *slope) {
    static const double numbers[STIR_GROUP] = {0, 1, 2, 3, 4, 5, 6, 7};
    const double own = (double)(query->frame - interval->obstacles.part_count);
    vec re = {0}, im = {0}, slope_re = {0}, slope_im = {0};
    point_survey seen = {{0}, {0}, vec_splat(INFINITY)};
    for (int64_t chunk = 0; chunk < interval->group_count * CHUNKS; chunk++) {
        const stir_point_group *group = &interval->groups[chunk / CHUNKS];
        const vec index = vec_load(numbers) + (double)(chunk * STIR_WIDTH);
        const lane_mask is_own = index == own;
        const vec dx = blend(is_own, vec_splat(creal(query->y)),
                             creal(z) - row_sum(group->x, chunk % CHUNKS, query->tau));
        const vec dy = blend(is_own, vec_splat(cimag(query->y)),
                             cimag(z) - row_sum(group->y, chunk % CHUNKS, query->tau));
        const vec square = (1e-280 + dx * dx) + dy * dy, scale = 1 / square, x = dx * scale, y = dy * scale;
        const vec q_re = vec_load(group->charge_re + chunk % CHUNKS * STIR_WIDTH);
        const vec q_im = vec_load(group->charge_im + chunk % CHUNKS * STIR_WIDTH);
        const vec w_re = q_re * x + q_im * y, w_im = q_im * x - q_re * y;
        re += w_re;
        im += w_im;
        slope_re -= w_re * x + w_im * y;
        slope_im -= w_im * x - w_re * y;
        const vec strength = (q_re * q_re + q_im * q_im) * scale;
        seen.strongest = blend(strength > seen.strength, index, seen.strongest);
        seen.strength = blend(strength > seen.strength, strength, seen.strength);
        seen.nearness = blend((square < seen.nearness) & ~is_own, square, seen.nearness);
    }
    if (vicinity)
        note_points(&seen, vicinity);
    if (slope)
        *slope += complex_of(vec_sum(slope_re), vec_sum(slope_im));
    return complex_of(vec_sum(re), vec_sum(im));
}

INLINE cplx evaluate(const stir_interval *interval, const stir_query *query, stir_vicinity *vicinity,
                     cplx *slope) {
    const stir_scene *scene = interval->obstacles.scene;
    const stir_pose_series *series = &interval->frames[query->frame];
    frame_state frame = {1, 0, 0, 0};
    cplx z = query->y;
    if (query->frame != STIR_AT_REST) {
        frame = frame_at(series, query->tau);
        z = series->start + frame.shift + conj(frame.turn) * (query->y - series->center);
    }
    if (vicinity) {
        const double height = scene->domain.wall_count > 0 ? stir_domain_height(&scene->domain, z) : INFINITY;
        *vicinity = (stir_vicinity){z, 0, STIR_AT_REST, height, INFINITY, INFINITY, INFINITY, NULL, -1};
    }
    cplx w = interval->image_count > 0 ? sum_parts(interval, query, z, frame.turn, vicinity, slope) : 0;
    if (interval->group_count > 0)
        w += sum_points(interval, query, z, vicinity, slope);
    const cplx velocity = conj(w) + scene->stream;
    if (vicinity)
        vicinity->velocity = velocity;
    return query->frame == STIR_AT_REST
               ? velocity
               : frame.turn * velocity - (frame.velocity + frame.spin * times_i(query->y - series->center));
}

static cplx velocity(const stir_interval *interval, const stir_query *query) {
    return evaluate(interval, query, NULL, NULL);
}

static cplx survey(const stir_interval *interval, const stir_query *query, stir_vicinity *vicinity) {
    stir_vicinity found;
    const cplx rate = evaluate(interval, query, &found, NULL);
    *vicinity = found;
    return rate;
}

static cplx with_slope(const stir_interval *interval, const stir_query *query, stir_vicinity *vicinity,
                       cplx *slope) {
    *slope = 0;
    return evaluate(interval, query, vicinity, slope);
}

const stir_velocity_kernels STIR_KERNEL(stir_velocity_kernels) = {velocity, survey, with_slope};
