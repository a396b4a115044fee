/* Which runs of an overlay are exposed. */
#include "geometry/overlay/overlay.h"

#include "base/memory.h"
#include "base/status.h"
#include "geometry/construct/edges.h"

void stir_overlay_clear(stir_overlay *overlay) {
    for (int64_t i = 0; overlay->chains && i < overlay->count; i++)
        stir_shape_clear(overlay->chains + i);
    free(overlay->chains);
    free(overlay->counts);
    free(overlay->nodes);
    free(overlay->cuts);
    free(overlay->runs);
    *overlay = (stir_overlay){0};
}

static stir_status make_chain(const stir_shape *shape, stir_shape *chain, stir_error *error) {
    if (shape->kind == STIR_CHAIN)
        return stir_shape_copy(shape, chain);
    const stir_edge edge = shape->is_open
                               ? stir_line_edge(shape->from, shape->to)
                               : stir_elliptic_edge(shape->center, shape->a * shape->axis,
                                                    shape->b * times_i(shape->axis), 0, 2 * STIR_PI);
    const cplx end = shape->is_open ? shape->to : edge.points[0];
    stir_chain_builder builder = {0};
    const stir_status status = stir_append_edge(&builder, &edge, edge.points[0], end, 1, error);
    *chain = builder.shape;
    STIR_TRY(status);
    if (shape->is_open)
        stir_chain_leave_open(chain, end);
    return stir_chain_finish(chain);
}

static bool is_vessel(const stir_overlay *overlay, int64_t shape) {
    return overlay->has_vessel && shape == 0;
}

/* A run may touch the other shape at a point, so the farthest of a few decides. If none is far, the run lies
 * along the other's boundary; of two with their solids on one side, the first shape's is exposed. */
static bool is_hidden_by(const stir_overlay *overlay, const stir_run *run, int64_t other) {
    static const double shares[] = {0.47, 0.19, 0.83};
    const int64_t own = run->from.shape;
    const stir_shape *chain = overlay->chains + own, *solid = overlay->chains + other;
    const double reach = stir_touching_distance(chain, solid);
    cplx farthest = 0, direction;
    double most = -1;
    for (int k = 0; k < 3 && most <= reach; k++) {
        const cplx z = stir_run_point(overlay, run, shares[k], &direction);
        const double distance = stir_shape_nearest(solid, z).distance;
        farthest = distance > most ? z : farthest;
        most = larger(distance, most);
    }
    const cplx middle = stir_run_point(overlay, run, 0.5, &direction);
    const stir_chain_foot foot = stir_chain_nearest(solid, middle);
    const cplx along = stir_piece_jet(solid, foot.piece, foot.u).first;
    if (most > reach || fabs(cross(direction, along)) > fabs(dot(direction, along)))
        return (stir_shape_side(solid, farthest) == STIR_INSIDE) != is_vessel(overlay, other);
    const bool same_side =
        (dot(direction, along) > 0) == (is_vessel(overlay, own) == is_vessel(overlay, other));
    return chain->is_open || !same_side || other < own;
}

static bool add_if_exposed(stir_overlay *overlay, stir_run run) {
    const stir_shape *chain = overlay->chains + run.from.shape;
    const cplx z = stir_run_point(overlay, &run, 0.5, NULL);
    const stir_box around = stir_box_around(z, stir_most_touching_distance(chain));
    for (int64_t other = 0; other < overlay->count; other++) {
        const stir_shape *solid = overlay->chains + other;
        if (other != run.from.shape && overlay->counts[other] && !solid->is_open &&
            (is_vessel(overlay, other) || stir_boxes_meet(solid->bounds, around)) &&
            is_hidden_by(overlay, &run, other))
            return true;
    }
    if (!STIR_RESERVE(overlay->runs, overlay->run_capacity, overlay->run_count + 1))
        return false;
    overlay->runs[overlay->run_count++] = run;
    return true;
}

static bool add_runs(stir_overlay *overlay, int64_t shape, int64_t count, const stir_cut *cuts) {
    const stir_shape *chain = overlay->chains + shape;
    const stir_cut start = {shape, 0, -1, STIR_NO_NODE},
                   end = {shape, chain->piece_count - 1, 1, STIR_NO_NODE};
    if (count == 0)
        return add_if_exposed(overlay, (stir_run){start, chain->is_open ? end : start, !chain->is_open});
    for (int64_t k = 0; k + 1 < count; k++)
        if (!add_if_exposed(overlay, (stir_run){cuts[k], cuts[k + 1], false}))
            return false;
    const stir_cut first = cuts[0], last = cuts[count - 1];
    if (!chain->is_open)
        return add_if_exposed(overlay, (stir_run){last, first, count == 1});
    return ((first.piece == 0 && first.u == -1) ||
            add_if_exposed(overlay, (stir_run){start, first, false})) &&
           (last.u == 1 || add_if_exposed(overlay, (stir_run){last, end, false}));
}

stir_status stir_overlay_init(stir_overlay *overlay, int64_t count, const stir_shape *const *shapes,
                              bool has_vessel, stir_error *error) {
    *overlay = (stir_overlay){.count = count,
                              .chains = STIR_ZEROS(stir_shape, count),
                              .has_vessel = has_vessel,
                              .counts = STIR_ZEROS(bool, count)};
    if (!overlay->chains || !overlay->counts)
        return STIR_NO_MEMORY;
    for (int64_t i = 0; i < count; i++)
        STIR_TRY(make_chain(shapes[i], overlay->chains + i, error));
    STIR_TRY(stir_overlay_cut(overlay, error));
    for (int64_t i = 0, end = 0; i < count; i++) {
        const int64_t first = end;
        while (end < overlay->cut_count && overlay->cuts[end].shape == i)
            end++;
        if (overlay->counts[i] && !add_runs(overlay, i, end - first, overlay->cuts + first))
            return STIR_NO_MEMORY;
    }
    return STIR_OK;
}
