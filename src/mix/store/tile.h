/* Which images of the parts and the point singularities a region of the fluid feels one by one.
 *
 * Without periods there is one such tile, which lists them all. With periods, or in a channel, a cell is cut
 * into tiles a quarter of the shortest period across. Each lists the images that come near it, and holds all
 * the endless rest as one polynomial. Tiles are made a slab of four rows at a time, when a particle first
 * enters one, and threads may share them. */
#ifndef STIR_MIX_STORE_TILE_H
#define STIR_MIX_STORE_TILE_H

#include "mix/store/quadtree.h"

enum { STIR_GROUP = 8 };
/* Point singularities, side by side. Those without a charge stand far away. */
typedef struct {
    _Alignas(64) double x[STIR_INSTANTS][STIR_GROUP], y[STIR_INSTANTS][STIR_GROUP];
    double charge_re[STIR_GROUP], charge_im[STIR_GROUP];
} stir_point_group;

/* Of a part, or of a point singularity, by the number of its frame. */
typedef struct {
    int64_t frame;
    stir_image image;
    stir_cell cell; /* of the image's shift, apart from any mirroring */
} stir_frame_image;

typedef struct {
    stir_frame_image *images; /* of parts, and then of the groups' points */
    int64_t part_count, point_count, capacity;
    stir_point_group *groups;
    /* The field of all else, in s = (z - center) scale. NULL without periods, and deep in a wall. */
    stir_term *rest;
    int terms;
    cplx center;
    double scale;
    double reach; /* from the center to anything that is not listed */
} stir_tile;

/* In shortest periods, how far anything may move in an interval. Any farther, and each tile lists many
 * copies. */
#define STIR_TILE_TRAVEL 0.3

enum { STIR_TILES_ACROSS = 4, STIR_SLAB_TILES = STIR_TILES_ACROSS * STIR_TILES_ACROSS };

typedef struct {
    stir_periods periods;
    stir_tile whole; /* serves if there are none */
    cplx middle, axis;
    double width, height; /* of a tile, along the axis and across it */
    int64_t slab_count;
    _Atomic(stir_tile *) *slabs;
    stir_box (*sweeps)[2]; /* the turned boxes in which each frame and its mirror image stay */
} stir_tiling;

typedef struct stir_interval stir_interval;

static inline double stir_longest_travel(const stir_domain *domain) {
    const stir_periods periods = stir_image_periods(domain);
    return periods.count > 0 ? STIR_TILE_TRAVEL * magnitude(periods.vectors[0]) : INFINITY;
}

/* The interval has its frames. Clear its tiling whatever the status. */
stir_status stir_tiling_init(stir_interval *interval);
void stir_tiling_clear(stir_tiling *tiling);

/* Fills an empty slot. When memory runs out it notes that, and returns NULL. */
const stir_tile *stir_grow_slab(const stir_interval *interval, int64_t slab);

void stir_tiles_clear(int64_t count, stir_tile *tiles);

/* Lists the images that come within the tile's reach. */
bool stir_list_images(const stir_interval *interval, stir_tile *tile);

static inline int64_t stir_tile_number(double place, int64_t count) {
    return (int64_t)smaller(larger(place + 0.5 * (double)count, 0), (double)count - 0.5);
}

/* For a point of the cell about the middle. Beyond the last row the flow is uniform, and that row serves. */
static inline const stir_tile *stir_tile_at(const stir_interval *interval, const stir_tiling *tiling,
                                            cplx z) {
    const cplx local = (z - tiling->middle) * conj(tiling->axis);
    const int64_t row =
        stir_tile_number(cimag(local) / tiling->height, STIR_TILES_ACROSS * tiling->slab_count);
    const int64_t slab = row / STIR_TILES_ACROSS,
                  column = stir_tile_number(creal(local) / tiling->width, STIR_TILES_ACROSS);
    const stir_tile *tiles = atomic_load_explicit(&tiling->slabs[slab], memory_order_acquire);
    tiles = tiles ? tiles : stir_grow_slab(interval, slab);
    return tiles ? tiles + row % STIR_TILES_ACROSS * STIR_TILES_ACROSS + column : NULL;
}

#endif
