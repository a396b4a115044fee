#include "mix/dye/interface.h"

#include "base/memory.h"
#include "mix/line/measure.h"

#include <string.h>

/* A picture needs only a rough skin, since the points that stand in it are drawn where they truly are. */
#define SKIN_THICKNESS 0.01
#define SKIN_ZONE 0.01

/* The box is cut by the dividing line (Sutherland and Hodgman, 1974). Returns the count, with the first
 * corner again at the end. */
static int region_corners(stir_dyed_region region, cplx *corners) {
    const stir_box box = region.box;
    const cplx ring[] = {complex_of(box.x0, box.y0), complex_of(box.x1, box.y0), complex_of(box.x1, box.y1),
                         complex_of(box.x0, box.y1)};
    int count = 0;
    for (int k = 0; k < 4; k++) {
        const cplx here = ring[k], next = ring[(k + 1) % 4];
        const double left = cross(region.to - region.from, here - region.from);
        const double next_left = cross(region.to - region.from, next - region.from);
        if (left >= 0)
            corners[count++] = here;
        if (left * next_left < 0)
            corners[count++] = here + (next - here) * (left / (left - next_left));
    }
    if (count > 0)
        corners[count++] = corners[0];
    return count;
}

/* Where a side of the box lies on the vessel's bounds or on a wall, it is moved well into the solid. */
static stir_box clear_of_solids(const stir_scene *scene, stir_box box) {
    const double slack = 1e-9 * stir_box_diagonal(box), margin = 0.05 * stir_box_diagonal(box);
    stir_box fluid = scene->has_vessel ? scene->vessel.bounds : stir_box_around(0, INFINITY);
    for (int k = 0; k < scene->domain.wall_count; k++)
        *(scene->domain.walls[k].up > 0 ? &fluid.y0 : &fluid.y1) = scene->domain.walls[k].y;
    return (stir_box){
        box.x0 - margin * (box.x0 <= fluid.x0 + slack), box.y0 - margin * (box.y0 <= fluid.y0 + slack),
        box.x1 + margin * (box.x1 >= fluid.x1 - slack), box.y1 + margin * (box.y1 >= fluid.y1 - slack)};
}

stir_status stir_interface_init(stir_dye_interface *interface, const stir_store *store,
                                const stir_dyeing *dyeing, double resolution, int64_t most_points,
                                stir_error *error) {
    stir_dyed_region region = dyeing->region;
    const double size = stir_box_diagonal(region.box), grain = stir_grain_of(store->scene);
    const double scale = isfinite(grain) ? grain : size / 4;
    *interface = (stir_dye_interface){.fineness = {.resolution = larger(resolution, store->tolerance * scale),
                                                   .grain = scale,
                                                   .skin = {SKIN_THICKNESS, SKIN_ZONE, 4 * scale},
                                                   .tolerance = store->tolerance,
                                                   .most_points = most_points},
                                      .witness_count = (int)min_count(STIR_WITNESSES, dyeing->count)};
    for (int k = 0; k < interface->witness_count; k++) {
        const int64_t i = (2 * k + 1) * dyeing->count / (2 * (int64_t)interface->witness_count);
        interface->witnesses[k] = stir_particle_at(dyeing->starts[i]);
        interface->dyed[k] = dyeing->dyed[i];
    }
    region.box = clear_of_solids(store->scene, region.box);
    cplx corners[8];
    const int count = region_corners(region, corners);
    return count == 0 ? STIR_OK
                      : stir_line_lay(store, interface->fineness.resolution, count, corners, &interface->line,
                                      error);
}

static stir_status advance_once(stir_dye_interface *interface, stir_store *store, double time,
                                stir_line *after, stir_error *error) {
    stir_particle witnesses[STIR_WITNESSES];
    memcpy(witnesses, interface->witnesses, sizeof witnesses);
    double end;
    STIR_TRY(stir_line_step(store, &interface->fineness, interface->time, time, &interface->line, after, &end,
                            error));
    interface->has_outgrown = after->count == 0 && interface->line.count > 0;
    if (interface->has_outgrown)
        return STIR_OK;
    STIR_TRY(stir_carry(store, interface->time, end,
                        &(stir_cloud){interface->witness_count, witnesses, NULL, 0}, error));
    memcpy(interface->witnesses, witnesses, sizeof witnesses);
    const stir_line before = interface->line;
    interface->line = *after;
    *after = before;
    interface->time = end;
    return STIR_OK;
}

stir_status stir_interface_advance(stir_dye_interface *interface, stir_store *store, double time,
                                   stir_error *error) {
    stir_status status = STIR_OK;
    while (status == STIR_OK && interface->time < time && !interface->has_outgrown) {
        stir_line after = {0};
        status = advance_once(interface, store, time, &after, error);
        free(after.points);
    }
    return status;
}
