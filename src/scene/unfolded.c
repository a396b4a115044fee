#include "scene/unfolded.h"

#include "base/memory.h"
#include "base/status.h"

/* One kind of a scene's parts. */
typedef struct {
    int64_t count;
    stir_strip (*strip)(const stir_scene *scene, int64_t item);
    stir_copy_list *copies;
} parts;

enum { KINDS = 3 };

static stir_strip body_strip(const stir_scene *scene, int64_t body) {
    return scene->bodies[body].shape.strip;
}

static stir_strip vortex_strip(const stir_scene *scene, int64_t vortex) {
    return (stir_strip){scene->vortices[vortex].position, 1, 0, 0};
}

static stir_strip source_strip(const stir_scene *scene, int64_t source) {
    return (stir_strip){scene->sources[source].position, 1, 0, 0};
}

static void list_kinds(const stir_scene *scene, stir_scene *unfolded, parts kinds[KINDS]) {
    kinds[0] = (parts){scene->body_count, body_strip, &unfolded->copies.bodies};
    kinds[1] = (parts){scene->vortex_count, vortex_strip, &unfolded->copies.vortices};
    kinds[2] = (parts){scene->source_count, source_strip, &unfolded->copies.sources};
}

/* Adds each part's copy in the cell about the middle, and grows the turned box to hold it. Attached bodies
 * stay where they were joined. */
static bool gather(const stir_scene *scene, parts kind, cplx middle, stir_box *region) {
    const stir_periods *periods = &scene->domain.periods;
    for (int64_t item = 0; item < kind.count; item++) {
        stir_strip strip = kind.strip(scene, item);
        const bool stays = kind.strip == body_strip && scene->bodies[item].attached;
        const stir_cell cell = stays ? (stir_cell){0, 0} : stir_nearest_cell(periods, middle - strip.center);
        strip.center += stir_cell_shift(periods, cell);
        *region = stir_box_union(*region, stir_turned_box(periods, strip));
        if (!stir_add_copy(kind.copies, (stir_copy){item, cell}))
            return false;
    }
    return true;
}

/* Adds the copies in a turned box, but for any that were gathered. */
static bool spread(const stir_scene *scene, parts kind, stir_box region) {
    const stir_periods *periods = &scene->domain.periods;
    const int64_t gathered = kind.copies->count;
    for (int64_t item = 0; item < kind.count; item++) {
        const stir_cell own = item < gathered ? kind.copies->items[item].cell : (stir_cell){NAN, NAN};
        stir_shifts cells =
            stir_cells_between(periods, stir_turned_box(periods, kind.strip(scene, item)), region);
        while (stir_next_shift(&cells))
            if (!stir_same_cell(cells.cell, own) &&
                !stir_add_copy(kind.copies, (stir_copy){item, cells.cell}))
                return false;
    }
    return true;
}

static stir_status place_bodies(const stir_scene *scene, stir_scene *unfolded) {
    for (; unfolded->body_count < unfolded->copies.bodies.count; unfolded->body_count++) {
        const stir_copy copy = unfolded->copies.bodies.items[unfolded->body_count];
        const cplx shift = stir_cell_shift(&scene->domain.periods, copy.cell);
        stir_body *body = &unfolded->bodies[unfolded->body_count];
        *body = scene->bodies[copy.item];
        body->pivot += shift;
        if (!stir_is_home(copy.cell))
            STIR_TRY(stir_shape_place(&scene->bodies[copy.item].shape, (stir_placement){0, shift, 1},
                                      &body->shape));
    }
    return STIR_OK;
}

static stir_status place(const stir_scene *scene, stir_scene *unfolded) {
    unfolded->bodies = STIR_NEW(stir_body, unfolded->copies.bodies.count);
    unfolded->vortices = STIR_NEW(stir_vortex, unfolded->copies.vortices.count);
    unfolded->sources = STIR_NEW(stir_source, unfolded->copies.sources.count);
    if (!unfolded->bodies || !unfolded->vortices || !unfolded->sources)
        return STIR_NO_MEMORY;
    for (; unfolded->vortex_count < unfolded->copies.vortices.count; unfolded->vortex_count++) {
        const stir_copy copy = unfolded->copies.vortices.items[unfolded->vortex_count];
        unfolded->vortices[unfolded->vortex_count] = scene->vortices[copy.item];
        unfolded->vortices[unfolded->vortex_count].position +=
            stir_cell_shift(&scene->domain.periods, copy.cell);
    }
    for (; unfolded->source_count < unfolded->copies.sources.count; unfolded->source_count++) {
        const stir_copy copy = unfolded->copies.sources.items[unfolded->source_count];
        unfolded->sources[unfolded->source_count] = scene->sources[copy.item];
        unfolded->sources[unfolded->source_count].position +=
            stir_cell_shift(&scene->domain.periods, copy.cell);
    }
    return place_bodies(scene, unfolded);
}

/* Returns whether there is anything to unfold. */
static bool begin(const stir_scene *scene, stir_scene *unfolded) {
    *unfolded = *scene;
    unfolded->copies = (stir_scene_copies){.periods = scene->domain.periods};
    if (scene->domain.periods.count == 0)
        return false;
    unfolded->domain.periods = (stir_periods){0};
    unfolded->bodies = NULL;
    unfolded->vortices = NULL;
    unfolded->sources = NULL;
    unfolded->body_count = unfolded->vortex_count = unfolded->source_count = 0;
    return true;
}

static stir_status finish(const stir_scene *scene, const parts *kinds, stir_box region,
                          stir_scene *unfolded) {
    for (int k = 0; k < KINDS; k++)
        if (!spread(scene, kinds[k], region))
            return STIR_NO_MEMORY;
    return place(scene, unfolded);
}

stir_status stir_unfold_around(const stir_scene *scene, double margin, stir_scene *unfolded) {
    if (!begin(scene, unfolded))
        return STIR_OK;
    parts kinds[KINDS];
    list_kinds(scene, unfolded, kinds);
    const cplx middle = stir_box_center(stir_scene_bounds(scene));
    stir_box region = {INFINITY, INFINITY, -INFINITY, -INFINITY};
    for (int k = 0; k < KINDS; k++)
        if (!gather(scene, kinds[k], middle, &region))
            return STIR_NO_MEMORY;
    return finish(scene, kinds, stir_box_grown(region, margin), unfolded);
}

stir_status stir_unfold_within(const stir_scene *scene, stir_box window, stir_scene *unfolded) {
    if (!begin(scene, unfolded))
        return STIR_OK;
    parts kinds[KINDS];
    list_kinds(scene, unfolded, kinds);
    return finish(scene, kinds, stir_turned_box(&scene->domain.periods, stir_strip_of(window)), unfolded);
}

void stir_unfolded_clear(stir_scene *unfolded) {
    for (int64_t body = 0; unfolded->copies.periods.count > 0 && body < unfolded->body_count; body++)
        if (!stir_is_home(unfolded->copies.bodies.items[body].cell))
            stir_shape_clear(&unfolded->bodies[body].shape);
    if (unfolded->copies.periods.count > 0) {
        free(unfolded->bodies);
        free(unfolded->vortices);
        free(unfolded->sources);
    }
    free(unfolded->copies.bodies.items);
    free(unfolded->copies.vortices.items);
    free(unfolded->copies.sources.items);
    *unfolded = (stir_scene){0};
}
