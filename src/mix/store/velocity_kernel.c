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

INLINE void note_part(stir_vicinity *vicinity, int64_t part, cplx shift, const stir_leaf_point *leaf) {
    const bool same = part == vicinity->part && shift == vicinity->shift;
    if (same && leaf->clearance >= vicinity->clearance) {
        vicinity->reach = smaller(leaf->reach, vicinity->reach);
        vicinity->sector = vicinity->sector ? vicinity->sector : leaf->sector;
    } else if (leaf->clearance < vicinity->clearance) {
        if (!same) {
            vicinity->next_clearance = vicinity->clearance;
            vicinity->other_reach = smaller(vicinity->reach, vicinity->other_reach);
        }
        vicinity->part = part;
        vicinity->shift = shift;
        vicinity->clearance = leaf->clearance;
        vicinity->reach = leaf->reach;
        vicinity->sector = leaf->sector;
    } else {
        vicinity->next_clearance = smaller(leaf->clearance, vicinity->next_clearance);
        vicinity->other_reach = smaller(leaf->reach, vicinity->other_reach);
    }
}

/* The point, brought to the cell of the tiles. */
typedef struct {
    bool repeats; /* a constant, wherever the code is inlined */
    const stir_tile *tile;
    cplx z;
    stir_cell cell;
} tile_point;

INLINE bool is_original(const tile_point *at, const stir_frame_image *listed) {
    return !listed->image.mirrored && (!at->repeats || stir_is_home(stir_cell_sum(listed->cell, at->cell)));
}

INLINE cplx shift_of(const stir_interval *interval, const tile_point *at, const stir_frame_image *listed) {
    return at->repeats ? stir_cell_shift(&interval->tiling.periods, stir_cell_sum(listed->cell, at->cell))
                       : 0;
}

/* Beyond the last row of tiles only the constant term is left. */
INLINE void add_rest(const tile_point *at, stir_vicinity *vicinity, time_series *sum, time_series *slopes) {
    const stir_tile *tile = at->tile;
    const double distance = magnitude(at->z - tile->center);
    const bool beyond = distance * tile->scale > 1;
    const stir_leaf_point leaf = {.c = tile->rest,
                                  .terms = beyond ? 1 : tile->terms,
                                  .s = beyond ? 0 : (at->z - tile->center) * tile->scale};
    add_leaf(&leaf, false, 1, false, sum);
    if (slopes)
        add_leaf(&leaf, true, tile->scale, false, slopes);
    if (!vicinity)
        return;
    const double gap = beyond ? distance : tile->reach - distance;
    vicinity->clearance = smaller(gap, vicinity->clearance);
    vicinity->next_clearance = smaller(gap, vicinity->next_clearance);
    vicinity->other_reach = smaller(gap, vicinity->other_reach);
}

INLINE cplx sum_parts(const stir_interval *interval, const stir_query *query, const tile_point *at,
                      cplx own_turn, stir_vicinity *vicinity, cplx *slope) {
    time_series sum = {{{0}}, {{0}}}, slopes = sum;
    /* The particle's side of a slit says nothing of its side of the slit's copies. */
    const stir_query sideless = {.tau = query->tau};
    for (int64_t k = 0; k < at->tile->part_count; k++) {
        const stir_frame_image *listed = &at->tile->images[k];
        const stir_pose_series *series = &interval->frames[listed->frame];
        const bool original = is_original(at, listed), mirrored = listed->image.mirrored;
        cplx y = at->repeats ? at->z - listed->image.shift : at->z, turn = 1;
        if (listed->frame == query->frame && original) {
            y = query->y;
            turn = own_turn;
        } else if (listed->frame != STIR_AT_REST) {
            const frame_state frame = frame_at(series, query->tau);
            turn = frame.turn;
            y = series->center +
                turn * (stir_image_source(listed->image, at->z) - (series->start + frame.shift));
        }
        const stir_leaf_point leaf =
            stir_look_up(&interval->trees[listed->frame], original || !at->repeats ? query : &sideless, y);
        if (vicinity && !mirrored)
            note_part(vicinity, listed->frame, shift_of(interval, at, listed), &leaf);
        if (!leaf.c) {
            sum.re[0] += NAN;
            continue;
        }
        add_leaf(&leaf, false, 1, mirrored, &sum);
        if (slope)
            add_leaf(&leaf, true, leaf.rate * turn, mirrored, &slopes);
    }
    if (at->repeats)
        add_rest(at, vicinity, &sum, slope ? &slopes : NULL);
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

/* The place in the groups of the point singularity whose frame the query is in, or -1. */
INLINE double own_place(const stir_interval *interval, const stir_query *query, const tile_point *at) {
    const stir_frame_image *points = at->tile->images + at->tile->part_count;
    for (int64_t k = 0; query->frame >= interval->obstacles.part_count && k < at->tile->point_count; k++)
        if (points[k].frame == query->frame && is_original(at, &points[k]))
            return (double)k;
    return -1;
}

/* From a place in the groups to the point singularity. */
INLINE void name_strongest(const stir_interval *interval, const tile_point *at, stir_vicinity *vicinity) {
    if (vicinity->strongest < 0)
        return;
    const stir_frame_image *listed = &at->tile->images[at->tile->part_count + vicinity->strongest];
    vicinity->strongest = listed->image.mirrored ? -1 : listed->frame - interval->obstacles.part_count;
    vicinity->strongest_shift = shift_of(interval, at, listed);
}

INLINE cplx sum_points(const stir_interval *interval, const stir_query *query, const tile_point *at,
                       stir_vicinity *vicinity, cplx *slope) {
    static const double numbers[STIR_GROUP] = {0, 1, 2, 3, 4, 5, 6, 7};
    const double own = own_place(interval, query, at);
    const int64_t group_count = (at->tile->point_count + STIR_GROUP - 1) / STIR_GROUP;
    vec re = {0}, im = {0}, slope_re = {0}, slope_im = {0};
    point_survey seen = {{0}, {0}, vec_splat(INFINITY)};
    for (int64_t chunk = 0; chunk < group_count * CHUNKS; chunk++) {
        const stir_point_group *group = &at->tile->groups[chunk / CHUNKS];
        const vec index = vec_load(numbers) + (double)(chunk * STIR_WIDTH);
        const lane_mask is_own = index == own;
        const vec dx = blend(is_own, vec_splat(creal(query->y)),
                             creal(at->z) - row_sum(group->x, chunk % CHUNKS, query->tau));
        const vec dy = blend(is_own, vec_splat(cimag(query->y)),
                             cimag(at->z) - row_sum(group->y, chunk % CHUNKS, query->tau));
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
    if (vicinity) {
        note_points(&seen, vicinity);
        name_strongest(interval, at, vicinity);
    }
    if (slope)
        *slope += complex_of(vec_sum(slope_re), vec_sum(slope_im));
    return complex_of(vec_sum(re), vec_sum(im));
}

INLINE cplx sum_tile(const stir_interval *interval, const stir_query *query, const tile_point *at,
                     cplx own_turn, stir_vicinity *vicinity, cplx *slope) {
    const cplx w = at->repeats || at->tile->part_count > 0
                       ? sum_parts(interval, query, at, own_turn, vicinity, slope)
                       : 0;
    return at->tile->point_count > 0 ? w + sum_points(interval, query, at, vicinity, slope) : w;
}

INLINE cplx sum_images(const stir_interval *interval, const stir_query *query, cplx z, cplx own_turn,
                       stir_vicinity *vicinity, cplx *slope) {
    const stir_tiling *tiling = &interval->tiling;
    if (tiling->periods.count == 0)
        return sum_tile(interval, query, &(tile_point){false, &tiling->whole, z, {0, 0}}, own_turn, vicinity,
                        slope);
    const stir_cell cell = stir_nearest_cell(&tiling->periods, z - tiling->middle);
    z -= stir_cell_shift(&tiling->periods, cell);
    const stir_tile *tile = is_finite_point(z) ? stir_tile_at(interval, tiling, z) : NULL;
    if (tile && tile->rest)
        return sum_tile(interval, query, &(tile_point){true, tile, z, cell}, own_turn, vicinity, slope);
    return complex_of(NAN, NAN);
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
        *vicinity = (stir_vicinity){z, 0, STIR_AT_REST, height, INFINITY, INFINITY, INFINITY, NULL, -1, 0, 0};
    }
    const cplx velocity = conj(sum_images(interval, query, z, frame.turn, vicinity, slope)) + scene->stream;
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
