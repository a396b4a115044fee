/* Links the exposed runs of an overlay into one outline; and unions, which are no more than that. */
#include "base/memory.h"
#include "geometry/bounds/input.h"
#include "geometry/overlay/overlay.h"
#include "geometry/query/contact.h"
#include "stirflow/limits.h"

#include <inttypes.h>

enum { NO_RUN = -1 };

typedef struct {
    const stir_overlay *overlay;
    int64_t *leaving; /* the run that leaves each node */
    bool *is_linked;
    const char *noun;
    stir_error *error;
} linking;

/* Within a vessel the outline has the fluid on its left, and so goes backward round the other shapes. */
static bool is_backward(const stir_overlay *overlay, const stir_run *run) {
    return overlay->has_vessel && run->from.shape > 0;
}

static int64_t node_at(const stir_overlay *overlay, int64_t index, bool last) {
    const stir_run *run = overlay->runs + index;
    return last != is_backward(overlay, run) ? run->to.node : run->from.node;
}

static stir_point_text show(const stir_overlay *overlay, cplx z) {
    return stir_show_point(z, stir_box_diagonal(overlay->chains[0].bounds));
}

static stir_status refuse_pinch(const linking *link, int64_t node) {
    return STIR_REFUSE(link->error, "%s touch at a single point, %s: overlap them further, or leave a gap",
                       link->overlay->has_vessel ? "an attached body and what it joins"
                                                 : "parts of the union",
                       show(link->overlay, link->overlay->nodes[node]).text);
}

static stir_status find_leaving_runs(const linking *link) {
    const stir_overlay *overlay = link->overlay;
    for (int64_t node = 0; node < overlay->node_count; node++)
        link->leaving[node] = NO_RUN;
    for (int64_t k = 0; k < overlay->run_count; k++) {
        const int64_t node = node_at(overlay, k, false);
        link->is_linked[k] = overlay->chains[overlay->runs[k].from.shape].is_open;
        if (link->is_linked[k] || node == STIR_NO_NODE)
            continue;
        if (link->leaving[node] != NO_RUN)
            return refuse_pinch(link, node);
        link->leaving[node] = k;
    }
    return STIR_OK;
}

static int64_t next_run(const linking *link, int64_t index) {
    const int64_t node = node_at(link->overlay, index, true);
    return node == STIR_NO_NODE ? index : link->leaving[node];
}

typedef struct {
    int64_t first;
    double area; /* roughly; negative if it goes clockwise */
} loop;

static stir_status follow_loop(const linking *link, loop *found) {
    enum { STEPS = 16 };
    const stir_overlay *overlay = link->overlay;
    const cplx origin = stir_run_point(overlay, overlay->runs + found->first, 0, NULL);
    int64_t k = found->first;
    do {
        const stir_run *run = overlay->runs + k;
        link->is_linked[k] = true;
        for (int step = 0; step < STEPS; step++)
            found->area += (is_backward(overlay, run) ? -0.5 : 0.5) *
                           cross(stir_run_point(overlay, run, (double)step / STEPS, NULL) - origin,
                                 stir_run_point(overlay, run, (step + 1.0) / STEPS, NULL) - origin);
        const int64_t next = next_run(link, k);
        if (next == NO_RUN || (link->is_linked[next] && next != found->first))
            return refuse_pinch(link, node_at(overlay, k, true));
        k = next;
    } while (k != found->first);
    return STIR_OK;
}

static stir_status refuse_second_loop(const linking *link, loop second) {
    const stir_overlay *overlay = link->overlay;
    const stir_point_text place =
        show(overlay, stir_run_point(overlay, overlay->runs + second.first, 0.5, NULL));
    if (overlay->has_vessel)
        return STIR_REFUSE(link->error,
                           "attached bodies shut off part of the fluid, near %s: fill that part, or open it",
                           place.text);
    if (second.area < 0)
        return STIR_REFUSE(link->error, "the union has a hole, near %s: fill it with another part",
                           place.text);
    return STIR_REFUSE(link->error,
                       "the union is not in one piece: the part through %s must overlap or abut the rest",
                       place.text);
}

static stir_status find_only_loop(const linking *link, loop *only) {
    *only = (loop){NO_RUN, 0};
    for (int64_t k = 0; k < link->overlay->run_count; k++) {
        loop found = {k, 0};
        if (link->is_linked[k])
            continue;
        STIR_TRY(follow_loop(link, &found));
        if (only->first != NO_RUN)
            return refuse_second_loop(link, fabs(found.area) < fabs(only->area) ? found : *only);
        *only = found;
    }
    return only->first != NO_RUN ? STIR_OK : STIR_REFUSE(link->error, "attached bodies leave no fluid");
}

static stir_status build_outline(const linking *link, stir_chain_builder *builder) {
    const stir_overlay *overlay = link->overlay;
    stir_shape *outline = &builder->shape;
    loop only;
    STIR_TRY(find_leaving_runs(link));
    STIR_TRY(find_only_loop(link, &only));
    int64_t k = only.first;
    do {
        const stir_run *run = overlay->runs + k;
        const int64_t first = outline->piece_count;
        STIR_TRY(stir_append_run(builder, overlay, run, is_backward(overlay, run)));
        if (first > 0)
            stir_classify_joint(outline, first, overlay->chains[run->from.shape].rounding);
        k = next_run(link, k);
    } while (k != only.first);
    if (overlay->runs[k].from.node != STIR_NO_NODE)
        stir_classify_joint(outline, 0, overlay->chains[overlay->runs[k].from.shape].rounding);
    STIR_TRY(stir_chain_finish(outline));
    STIR_TRY(stir_chain_check_cusps(outline, link->noun, link->error));
    return stir_chain_check(outline, link->noun, link->error);
}

stir_status stir_overlay_outline(const stir_overlay *overlay, stir_shape *outline, stir_error *error) {
    const linking link = {overlay, STIR_NEW(int64_t, overlay->node_count), STIR_NEW(bool, overlay->run_count),
                          overlay->has_vessel ? "boundary, with its attached bodies," : "union", error};
    stir_chain_builder builder = {0};
    const stir_status status =
        link.leaving && link.is_linked ? build_outline(&link, &builder) : STIR_NO_MEMORY;
    *outline = builder.shape;
    free(link.leaving);
    free(link.is_linked);
    return status;
}

static stir_status check_parts(int64_t count, const stir_shape *const *parts, stir_error *error) {
    if (count < 1 || count > STIR_MAX_JOINED_SHAPES)
        return STIR_REFUSE(error, "a union must have from 1 to %d parts, not %" PRId64,
                           STIR_MAX_JOINED_SHAPES, count);
    for (int64_t i = 0; i < count; i++) {
        if (!parts || !parts[i])
            return STIR_REFUSE(error, "part %" PRId64 " of the union is NULL", i);
        if (parts[i]->is_open)
            return STIR_REFUSE(error,
                               "part %" PRId64 " of the union is a slit: its parts must be closed shapes", i);
    }
    return STIR_OK;
}

stir_status stir_shape_union(int64_t count, const stir_shape *const *parts, stir_shape **shape,
                             stir_error *error) {
    STIR_TRY(stir_shape_begin(shape, error));
    STIR_TRY(check_parts(count, parts, error));
    stir_overlay overlay;
    stir_shape made = {0};
    stir_status status = stir_overlay_init(&overlay, count, parts, false, error);
    /* A part that holds all the others keeps its own kind. */
    if (status == STIR_OK && overlay.run_count == 1 && overlay.runs[0].is_whole)
        status = stir_shape_copy(parts[overlay.runs[0].from.shape], &made);
    else if (status == STIR_OK)
        status = stir_overlay_outline(&overlay, &made, error);
    stir_overlay_clear(&overlay);
    return stir_shape_end(status, &made, shape, error);
}
