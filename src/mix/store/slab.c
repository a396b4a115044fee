/* The polynomial that holds a tile's unlisted images. On a circle round the tile it is the fast periodic sum
 * of all charges, less the plain sums of those that are listed. The same terms stand on both sides, so it
 * does not matter that the circle passes through solids. A Fourier transform then gives the Taylor series. */
#include "mix/store/interval.h"

#include "base/memory.h"
#include "flow/field/own_field.h"
#include "mix/store/samples.h"

#include <string.h>

/* In radii of a tile: nothing unlisted is nearer, so each term gains a bit. */
#define LEAST_REACH 2
/* Shares of the tolerance: of the terms that are dropped, and of the error in time. */
#define AIMED 0.1
#define ALLOWED 0.5
/* A tile that errs by more tolerances than this is reported. */
#define FAR_OFF 30

enum { MOST_WIDENINGS = 4 };

typedef struct {
    const stir_interval *interval;
    stir_tile *tiles;
    int count; /* of the samples on a circle */
    cplx units[STIR_BATCH];
    cplx totals[STIR_SLAB_TILES][STIR_INSTANTS][STIR_BATCH];
    /* Of all the circles, and then of their mirror images. */
    cplx at[2 * STIR_SLAB_TILES * STIR_BATCH], rests[2 * STIR_SLAB_TILES * STIR_BATCH],
        sums[2 * STIR_SLAB_TILES * STIR_BATCH];
} slab_work;

static stir_fine_point sample_at(const slab_work *work, const stir_tile *tile, const stir_field *field,
                                 int i) {
    return stir_fine_point_at(tile->center + work->units[i] / tile->scale, -field->origin);
}

static stir_status sum_everything(slab_work *work, int instant) {
    const stir_field *field = work->interval->solved.fields[instant];
    const int count = STIR_SLAB_TILES * work->count, sides = stir_field_sides(field);
    for (int k = 0; k < sides * count; k++) {
        const stir_fine_point own =
            sample_at(work, &work->tiles[k % count / work->count], field, k % work->count);
        work->at[k] = k < count ? own.at : conj(own.at);
        work->rests[k] = k < count ? own.rest : conj(own.rest);
    }
    stir_sum *sum;
    const double tolerance = larger(field->sum_tolerance, 1e-3 * work->interval->solved.tolerance);
    STIR_TRY(stir_sum_create_periodic(&field->periods, stir_evaluated_sources(field, 0, field->source_count),
                                      (stir_fine_points){(int64_t)sides * count, work->at, work->rests},
                                      tolerance, &sum));
    const stir_status status = stir_sum_cauchy(sum, (const stir_complex *)field->nodes.charges,
                                               (stir_complex *)work->sums, NULL, NULL);
    stir_sum_free(sum);
    for (int k = 0; k < count; k++)
        work->totals[k / work->count][instant][k % work->count] =
            work->sums[k] + field->uniform + (sides > 1 ? conj(work->sums[count + k] + field->uniform) : 0);
    return status;
}

static void add_frame(const stir_interval *interval, const stir_field *field, int64_t frame,
                      stir_fine_points targets, cplx *w) {
    const stir_obstacles *obstacles = &interval->obstacles;
    if (frame < obstacles->part_count) {
        for (int64_t k = 0; k < obstacles->parts[frame].body_count; k++)
            stir_add_own_charges(field, obstacles->parts[frame].bodies[k], targets, w);
        return;
    }
    const int64_t point = field->node_count + interval->tracks[frame - obstacles->part_count].place;
    for (int64_t i = 0; i < targets.count; i++)
        w[i] += field->nodes.charges[point] * reciprocal((targets.at[i] - field->nodes.points[point]) +
                                                         (targets.rests[i] - field->nodes.rests[point]));
}

static void take_image(const slab_work *work, const stir_tile *tile, int instant, stir_frame_image listed,
                       cplx *w) {
    const stir_field *field = work->interval->solved.fields[instant];
    cplx at[STIR_BATCH], rests[STIR_BATCH], own[STIR_BATCH] = {0};
    for (int i = 0; i < work->count; i++) {
        stir_fine_point z = sample_at(work, tile, field, i);
        stir_unshift(&field->periods, listed.cell, &z.at, &z.rest);
        at[i] = listed.image.mirrored ? conj(z.at) : z.at;
        rests[i] = listed.image.mirrored ? conj(z.rest) : z.rest;
    }
    add_frame(work->interval, field, listed.frame, (stir_fine_points){work->count, at, rests}, own);
    for (int i = 0; i < work->count; i++)
        w[i] -= listed.image.mirrored ? conj(own[i]) : own[i];
}

static void sample_rest(const slab_work *work, const stir_tile *tile, int instant, cplx *w) {
    const stir_field *field = work->interval->solved.fields[instant];
    memcpy(w, work->totals[tile - work->tiles][instant], (size_t)work->count * sizeof *w);
    for (int64_t k = 0; k < tile->part_count + tile->point_count; k++) {
        stir_frame_image listed = tile->images[k];
        take_image(work, tile, instant, listed, w);
        listed.image.mirrored = true;
        for (int wall = 0; listed.frame == STIR_AT_REST && wall < field->domain.wall_count; wall++) {
            const cplx step = stir_wall_mirror(field->domain.walls[wall], 0);
            listed.cell = stir_cell_sum(tile->images[k].cell, stir_nearest_cell(&field->periods, step));
            take_image(work, tile, instant, listed, w);
        }
    }
}

static bool keep_series(const slab_work *work, cplx (*w)[STIR_BATCH], stir_tile *tile) {
    const stir_solved_instants *solved = &work->interval->solved;
    stir_term terms[STIR_BATCH];
    tile->terms = 1;
    for (int k = 0; k < work->count; k++) {
        cplx values[STIR_INSTANTS] = {0};
        for (int m = 0; m < solved->instant_count; m++) {
            for (int i = 0; i < work->count; i++)
                values[m] += w[m][i] * conj(work->units[i * k & (work->count - 1)]);
            values[m] *= 1.0 / work->count;
            tile->terms =
                magnitude(values[m]) > AIMED * solved->tolerance * solved->speed ? k + 1 : tile->terms;
        }
        terms[k] = stir_term_through(solved->instant_count, values);
    }
    tile->rest = stir_duplicate(terms, tile->terms, sizeof *terms);
    return tile->rest;
}

/* What moves too near for the instants to follow is listed too. */
static bool fill_tile(const slab_work *work, stir_tile *tile) {
    stir_solved_instants *solved = (stir_solved_instants *)&work->interval->solved;
    cplx w[STIR_INSTANTS][STIR_BATCH];
    for (int widenings = 0;; widenings++) {
        if (!stir_list_images(work->interval, tile))
            return false;
        for (int m = 0; m < solved->instant_count; m++)
            sample_rest(work, tile, m, w[m]);
        const double excess = solved->instant_count > 1
                                  ? stir_time_error(work->count, w, solved->speed) / solved->tolerance
                                  : 0;
        if (widenings == MOST_WIDENINGS && !(excess <= FAR_OFF))
            solved->inaccurate = true;
        if (excess <= ALLOWED || widenings == MOST_WIDENINGS)
            return keep_series(work, w, tile);
        tile->reach *= sqrt(2); /* which doubles the list */
    }
}

static void place_tiles(slab_work *work, int64_t slab) {
    const stir_tiling *tiling = &work->interval->tiling;
    /* A little larger, and irrational, so that no sample falls on a node. */
    const double radius = 0.5137 * magnitude(complex_of(tiling->width, tiling->height));
    work->count = work->interval->solved.tolerance > 1e-7 ? STIR_BATCH / 2 : STIR_BATCH;
    for (int i = 0; i < work->count; i++)
        work->units[i] = unit_at(2 * STIR_PI * i / work->count);
    for (int k = 0; k < STIR_SLAB_TILES; k++) {
        const int row = k / STIR_TILES_ACROSS, column = k % STIR_TILES_ACROSS;
        const double x = column - (STIR_TILES_ACROSS - 1) / 2.0,
                     y = row + 0.5 + STIR_TILES_ACROSS * ((double)slab - 0.5 * (double)tiling->slab_count);
        work->tiles[k] = (stir_tile){
            .center = tiling->middle + tiling->axis * complex_of(x * tiling->width, y * tiling->height),
            .scale = 1 / radius,
            .reach = LEAST_REACH * radius};
    }
}

static bool fill_slab(slab_work *work, int64_t slab, int64_t *bytes) {
    const stir_interval *interval = work->interval;
    place_tiles(work, slab);
    for (int m = 0; m < interval->solved.instant_count; m++)
        if (sum_everything(work, m) != STIR_OK)
            return false;
    for (stir_tile *tile = work->tiles; tile < work->tiles + STIR_SLAB_TILES; tile++) {
        if (stir_domain_height(&interval->obstacles.scene->domain, tile->center) > -1 / tile->scale &&
            !fill_tile(work, tile))
            return false;
        *bytes += tile->terms * (int64_t)sizeof(stir_term) + tile->capacity * (int64_t)sizeof *tile->images +
                  (1 + tile->point_count / STIR_GROUP) * (int64_t)sizeof *tile->groups;
    }
    return true;
}

/* If another thread has filled the slot meanwhile, its tiles are the same. */
const stir_tile *stir_grow_slab(const stir_interval *interval, int64_t slab) {
    stir_solved_instants *solved = (stir_solved_instants *)&interval->solved;
    slab_work *work = STIR_NEW(slab_work, 1);
    stir_tile *tiles = STIR_ZEROS(stir_tile, STIR_SLAB_TILES), *first = NULL;
    int64_t bytes = 0;
    if (work) {
        work->interval = interval;
        work->tiles = tiles;
    }
    const bool filled = work && tiles && fill_slab(work, slab, &bytes);
    free(work);
    if (!filled) {
        solved->out_of_memory = true;
    } else if (atomic_compare_exchange_strong(&interval->tiling.slabs[slab], &first, tiles)) {
        solved->bytes += bytes;
        return tiles;
    }
    stir_tiles_clear(STIR_SLAB_TILES, tiles);
    free(tiles);
    return first;
}
