/* The lines are sampled evenly. Then, a batch at a time, a step is halved if it crosses a boundary or its
 * image is long and in sight. */
#include "plot/map/mapped_grid.h"

#include "base/memory.h"
#include "base/status.h"

enum { ROUNDS = 10 };

/* In units. */
static const double first_step = 3, longest_image = 2.5, gap_length = 12;

typedef struct {
    cplx point, image; /* the image is NaN outside the domain */
    bool starts_line, mapped;
} sample;

typedef struct {
    sample *samples;
    int64_t count, capacity;
} sample_list;

static bool append(sample_list *list, sample item) {
    if (!STIR_RESERVE(list->samples, list->capacity, list->count + 1))
        return false;
    list->samples[list->count++] = item;
    return true;
}

/* A map, or its inverse. */
typedef struct {
    const stir_map *map;
    bool backward;
} direction;

/* A point that cannot be found is only a gap in a line. */
static stir_status carry(direction way, int64_t count, stir_complex *points, stir_error *error) {
    const stir_status status =
        (way.backward ? stir_map_inverse : stir_map_forward)(way.map, count, points, points, error);
    return stir_has_result(status) ? STIR_OK : status;
}

static stir_status map_new_samples(direction way, sample_list *list, stir_error *error) {
    stir_complex *batch = STIR_NEW(stir_complex, list->count);
    if (!batch)
        return STIR_NO_MEMORY;
    int64_t count = 0;
    for (int64_t k = 0; k < list->count; k++)
        if (!list->samples[k].mapped)
            batch[count++] = to_public(list->samples[k].point);
    const stir_status status = count > 0 ? carry(way, count, batch, error) : STIR_OK;
    for (int64_t k = list->count - 1; k >= 0; k--)
        if (!list->samples[k].mapped) {
            list->samples[k].image = from_public(batch[--count]);
            list->samples[k].mapped = true;
        }
    free(batch);
    return status;
}

static bool needs_halving(const stir_view *view, sample from, sample to) {
    if (to.starts_line || !is_finite_point(from.image) || !is_finite_point(to.image))
        return !to.starts_line && is_finite_point(from.image) != is_finite_point(to.image);
    const cplx a = stir_to_view(view, from.image), b = stir_to_view(view, to.image);
    const double length = magnitude(b - a);
    return length > longest_image &&
           larger(stir_view_depth(view, a), stir_view_depth(view, b)) > -smaller(2 * length, view->width);
}

static stir_status halve_steps(const stir_view *view, sample_list *list) {
    sample_list finer = {0};
    bool listed = true;
    for (int64_t k = 0; listed && k < list->count; k++) {
        const sample *to = &list->samples[k];
        if (k > 0 && needs_halving(view, to[-1], *to))
            listed = append(&finer, (sample){.point = (to[-1].point + to->point) / 2});
        listed = listed && append(&finer, *to);
    }
    free(list->samples);
    *list = finer;
    return listed ? STIR_OK : STIR_NO_MEMORY;
}

static bool sample_line(stir_path line, double scale, sample_list *list) {
    bool listed = append(list, (sample){.point = line.points[0], .starts_line = true});
    for (const cplx *to = line.points + 1; listed && to < line.points + line.count; to++) {
        const int steps = 1 + (int)(magnitude(*to - to[-1]) * scale / first_step);
        for (int k = 1; listed && k <= steps; k++)
            listed = append(list, (sample){.point = to[-1] + (*to - to[-1]) * k / steps});
    }
    return listed;
}

static stir_status sample_lines(direction way, const stir_paths *lines, const stir_view views[2],
                                sample_list *list, stir_error *error) {
    for (int64_t index = 0; index < lines->count; index++)
        if (!sample_line(stir_paths_at(lines, index), views[way.backward].scale, list))
            return STIR_NO_MEMORY;
    for (int round = 0; round < ROUNDS; round++) {
        STIR_TRY(map_new_samples(way, list, error));
        STIR_TRY(halve_steps(&views[!way.backward], list));
    }
    return map_new_samples(way, list, error);
}

static void end_piece(stir_paths *piece, stir_paths *drawn) {
    stir_paths_end(piece);
    if (piece->count > 0)
        stir_paths_add_simplified(drawn, stir_paths_at(piece, 0), 0.03);
    stir_paths_reset(piece);
}

/* An image that is still long is a jump across a thin body, or is out of sight. */
static stir_status collect(const sample_list *list, const stir_view *view, bool images, stir_paths *drawn) {
    stir_paths piece = {0};
    cplx previous = 0;
    for (const sample *at = list->samples; at != list->samples + list->count; at++) {
        const cplx point = stir_to_view(view, images ? at->image : at->point);
        const bool shown = is_finite_point(at->image) && stir_view_depth(view, point) > -gap_length;
        if (at->starts_line || !shown || magnitude(point - previous) > gap_length)
            end_piece(&piece, drawn);
        if (shown)
            stir_paths_add(&piece, point);
        previous = point;
    }
    end_piece(&piece, drawn);
    const stir_status status = piece.failed ? STIR_NO_MEMORY : stir_paths_status(drawn);
    stir_paths_clear(&piece);
    return status;
}

stir_status stir_map_lines(const stir_map *map, bool backward, const stir_paths *lines,
                           const stir_view views[2], stir_paths drawn[2], stir_error *error) {
    sample_list list = {0};
    stir_status status = sample_lines((direction){map, backward}, lines, views, &list, error);
    for (int side = 0; status == STIR_OK && side < 2; side++)
        status = collect(&list, &views[side], side != backward, &drawn[side]);
    free(list.samples);
    return status;
}
