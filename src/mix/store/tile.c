/* Laying out the tiles, and listing their images. */
#include "mix/store/interval.h"

#include "base/memory.h"
#include "fmm/green.h"

/* Far enough to go unfelt, and near enough for its square. */
#define FAR_AWAY 1e140

static void put_point(const stir_interval *interval, stir_frame_image point, stir_point_group *group,
                      int64_t lane) {
    const stir_pose_series *series = &interval->frames[point.frame];
    const cplx charge = interval->tracks[point.frame - interval->obstacles.part_count].charge;
    for (int k = 0; k < STIR_INSTANTS; k++) {
        const cplx power = complex_of(series->powers[k][STIR_SHIFT], series->powers[k][STIR_SHIFT + 1]);
        const cplx term = k == 0                 ? stir_image_of(point.image, series->start + power)
                          : point.image.mirrored ? conj(power)
                                                 : power;
        group->x[k][lane] = creal(term);
        group->y[k][lane] = cimag(term);
    }
    group->charge_re[lane] = creal(charge);
    group->charge_im[lane] = point.image.mirrored ? -cimag(charge) : cimag(charge);
}

static bool fill_groups(const stir_interval *interval, stir_tile *tile) {
    const int64_t count = (tile->point_count + STIR_GROUP - 1) / STIR_GROUP;
    free(tile->groups);
    tile->groups = STIR_ZEROS(stir_point_group, count);
    for (int64_t place = 0; tile->groups && place < count * STIR_GROUP; place++)
        if (place < tile->point_count)
            put_point(interval, tile->images[tile->part_count + place], &tile->groups[place / STIR_GROUP],
                      place % STIR_GROUP);
        else
            tile->groups[place / STIR_GROUP].x[0][place % STIR_GROUP] = FAR_AWAY;
    return tile->groups;
}

/* The part at rest holds its own images in the walls. */
static int sides_of(const stir_interval *interval, int64_t frame) {
    const stir_obstacles *obstacles = &interval->obstacles;
    const bool acts = frame < obstacles->part_count
                          ? obstacles->parts[frame].hull.radius > 0
                          : interval->tracks[frame - obstacles->part_count].charge != 0;
    return !acts ? 0 : frame != STIR_AT_REST && stir_domain_mirrors(&obstacles->scene->domain) ? 2 : 1;
}

static double distance_to(stir_box box, cplx z) {
    return magnitude(complex_of(larger(larger(box.x0 - creal(z), creal(z) - box.x1), 0),
                                larger(larger(box.y0 - cimag(z), cimag(z) - box.y1), 0)));
}

static bool list_side(const stir_interval *interval, int64_t frame, bool mirrored, stir_tile *tile) {
    const stir_tiling *tiling = &interval->tiling;
    const stir_domain *domain = &interval->obstacles.scene->domain;
    const stir_box sweep = tiling->sweeps[frame][mirrored];
    const cplx center = tile->center * conj(tiling->axis);
    for (stir_shifts cells =
             stir_cells_between(&tiling->periods, sweep, stir_box_around(center, tile->reach));
         stir_next_shift(&cells);) {
        const cplx shift = stir_cell_shift(&tiling->periods, cells.cell);
        const bool is_beyond_wall =
            domain->wall_count > 1 && fabs(cimag(shift)) > domain->walls[1].y - domain->walls[0].y;
        if (distance_to(sweep, center - cells.shift) > tile->reach ||
            (frame == STIR_AT_REST && is_beyond_wall))
            continue;
        const int64_t count = tile->part_count + tile->point_count;
        if (!STIR_RESERVE(tile->images, tile->capacity, count + 1))
            return false;
        const stir_image image = {mirrored, shift + (mirrored ? stir_wall_mirror(domain->walls[0], 0) : 0)};
        tile->images[count] = (stir_frame_image){frame, image, cells.cell};
        ++*(frame < interval->obstacles.part_count ? &tile->part_count : &tile->point_count);
    }
    return true;
}

bool stir_list_images(const stir_interval *interval, stir_tile *tile) {
    tile->part_count = tile->point_count = 0;
    for (int64_t frame = 0; frame < interval->obstacles.part_count + interval->track_count; frame++)
        for (int side = 0; side < sides_of(interval, frame); side++)
            if (!list_side(interval, frame, side, tile))
                return false;
    return fill_groups(interval, tile);
}

static void sweep_over(const stir_interval *interval, stir_strip strip, stir_box *sweep) {
    const stir_periods *periods = &interval->tiling.periods;
    sweep[0] = stir_box_union(sweep[0], stir_turned_box(periods, strip));
    strip.center = stir_wall_mirror(interval->obstacles.scene->domain.walls[0], strip.center);
    strip.axis = conj(strip.axis);
    sweep[1] = stir_box_union(sweep[1], stir_turned_box(periods, strip));
}

/* Between two instants a frame strays from its places at them by far less than a tile's margin. */
static void find_sweep(const stir_interval *interval, int64_t frame, stir_box *sweep) {
    const stir_obstacles *obstacles = &interval->obstacles;
    const stir_rigid_part *part = frame < obstacles->part_count ? &obstacles->parts[frame] : NULL;
    sweep[0] = sweep[1] = (stir_box){INFINITY, INFINITY, -INFINITY, -INFINITY};
    for (int m = 0; m < (frame == STIR_AT_REST ? 1 : interval->solved.instant_count); m++) {
        const stir_pose pose = stir_frame_pose(interval, frame, interval->solved.times[m]);
        if (!part)
            sweep_over(interval, (stir_strip){pose.to, 1, 0, 0}, sweep);
        for (int64_t k = 0; part && k < part->body_count; k++) {
            const stir_strip own = obstacles->scene->bodies[part->bodies[k]].shape.strip;
            sweep_over(interval,
                       (stir_strip){stir_from_frame(&pose, own.center), pose.rotation * own.axis, own.length,
                                    own.width},
                       sweep);
        }
    }
}

/* With one period, the rows reach as far as anything is felt. */
static double span_across(const stir_interval *interval, double *middle) {
    const stir_tiling *tiling = &interval->tiling;
    double low = INFINITY, high = -INFINITY;
    for (int64_t frame = 0; frame < interval->obstacles.part_count + interval->track_count; frame++)
        for (int side = 0; side < sides_of(interval, frame); side++) {
            low = smaller(tiling->sweeps[frame][side].y0, low);
            high = larger(tiling->sweeps[frame][side].y1, high);
        }
    *middle = low <= high ? (low + high) / 2 : 0;
    return larger(high - low, 0) + 2 * (STIR_ROW_REACH + 1) * magnitude(tiling->periods.vectors[0]);
}

static stir_status lay_out(stir_interval *interval) {
    stir_tiling *tiling = &interval->tiling;
    const stir_domain *domain = &interval->obstacles.scene->domain;
    const double period = magnitude(tiling->periods.vectors[0]);
    double across = 0;
    const double span =
        tiling->periods.count > 1 ? stir_cell_height(&tiling->periods) : span_across(interval, &across);
    tiling->axis = tiling->periods.vectors[0] / period;
    tiling->middle = across * times_i(tiling->axis);
    if (domain->wall_count > 1)
        tiling->middle += I * (domain->walls[0].y + domain->walls[1].y) / 2;
    tiling->slab_count = (int64_t)smaller(ceil(span / period - 0.1), 0x1p53);
    tiling->width = period / STIR_TILES_ACROSS;
    tiling->height = span / (double)(STIR_TILES_ACROSS * tiling->slab_count);
    tiling->slabs = stir_allocate_zeroed(tiling->slab_count, sizeof *tiling->slabs);
    return tiling->slabs ? STIR_OK : STIR_NO_MEMORY;
}

stir_status stir_tiling_init(stir_interval *interval) {
    stir_tiling *tiling = &interval->tiling;
    const int64_t frames = interval->obstacles.part_count + interval->track_count;
    *tiling = (stir_tiling){.periods = stir_image_periods(&interval->obstacles.scene->domain),
                            .whole.reach = INFINITY,
                            .axis = 1,
                            .sweeps = stir_allocate_zeroed(frames, sizeof *tiling->sweeps)};
    if (!tiling->sweeps)
        return STIR_NO_MEMORY;
    if (tiling->periods.count == 0)
        return stir_list_images(interval, &tiling->whole) ? STIR_OK : STIR_NO_MEMORY;
    for (int64_t frame = 0; frame < frames; frame++)
        find_sweep(interval, frame, tiling->sweeps[frame]);
    return lay_out(interval);
}

void stir_tiles_clear(int64_t count, stir_tile *tiles) {
    for (int64_t k = 0; tiles && k < count; k++) {
        free(tiles[k].images);
        free(tiles[k].groups);
        free(tiles[k].rest);
    }
}

void stir_tiling_clear(stir_tiling *tiling) {
    stir_tiles_clear(1, &tiling->whole);
    for (int64_t slab = 0; tiling->slabs && slab < tiling->slab_count; slab++) {
        stir_tiles_clear(STIR_SLAB_TILES, tiling->slabs[slab]);
        free(tiling->slabs[slab]);
    }
    free((void *)tiling->slabs);
    free(tiling->sweeps);
}
