/* psi is the same at a point and its image, and u - iv gains the factor of the map's derivative. Both sides
 * are contoured at the levels that suit the slits. */
#include "plot/map/mapped_flow.h"

#include "base/memory.h"
#include "base/settings.h"
#include "base/status.h"
#include "maps/from_disk.h"
#include "plot/flow/net.h"
#include "plot/flow/streamlines.h"
#include "plot/map/mapped_grid.h"
#include "stirflow/flow.h"

enum { DISK, SLITS };

/* Far finer than a picture shows. */
#define TOLERANCE 1e-6

/* In units. */
static const double lattice_step = 1, line_spacing = 13, head_length = 8, head_distance = 60;

typedef struct {
    const stir_map *map;
    stir_flow *flow;
} mapped_flow;

static stir_status sample_slits(const void *context, int64_t count, const stir_complex *points,
                                stir_complex *velocity, double *psi) {
    return stir_flow_evaluate(((const mapped_flow *)context)->flow, count, points, velocity, psi, NULL);
}

/* A point with no image stands in under the wall, where the flow is NaN. */
static stir_status sample_disk(const void *context, int64_t count, const stir_complex *points,
                               stir_complex *velocity, double *psi) {
    const stir_map *map = ((const mapped_flow *)context)->map;
    const double wall = map->image->domain.walls[0].y;
    cplx *images = stir_duplicate(points, count, sizeof *points), *slopes = STIR_NEW(cplx, count);
    stir_status status = images && slopes ? stir_from_disk_jets(map, count, images, slopes) : STIR_NO_MEMORY;
    for (int64_t k = 0; k < count && status == STIR_OK; k++)
        if (!is_finite_point(images[k]))
            images[k] = complex_of(0, wall - 1 - fabs(wall));
    if (status == STIR_OK)
        status = sample_slits(context, count, (stir_complex *)images, velocity, psi);
    for (int64_t k = 0; k < count && status == STIR_OK; k++)
        velocity[k] = to_public(from_public(velocity[k]) * conj(slopes[k]));
    free(images);
    free(slopes);
    return status;
}

/* A source gives psi a cut, so the lines are traced round the slits, and carried into the disk. */
static stir_status carry_lines(const stir_map *map, const stir_outlines outlines[2],
                               const stir_lattice *lattice, stir_paths lines[2]) {
    const stir_view views[] = {outlines[DISK].view, outlines[SLITS].view};
    stir_paths traced = {0};
    stir_status status = stir_net_trace(lattice, &outlines[SLITS], STIR_STREAMLINES, line_spacing, &traced);
    for (int64_t k = 0; k < traced.point_count; k++)
        traced.points[k] = stir_from_view(&views[SLITS], traced.points[k]);
    if (status == STIR_OK)
        status = stir_map_lines(map, true, &traced, views, lines, NULL);
    stir_paths_clear(&traced);
    return status;
}

static stir_status contour_both(const stir_outlines outlines[2], const stir_lattice lattices[2],
                                stir_paths lines[2]) {
    const stir_line_style style = {.spacing = line_spacing, .equal_flux = true};
    stir_levels levels;
    stir_status status = stir_levels_choose(&lattices[SLITS], &outlines[SLITS], style, &levels);
    for (int side = SLITS; side >= DISK && status == STIR_OK && levels.count > 0; side--) {
        status = stir_streamlines_at(&lattices[side], &outlines[side], levels, &lines[side]);
        /* A lattice's psi is scaled to its view. */
        for (int k = 0; k < levels.count; k++)
            levels.values[k] *= outlines[DISK].view.scale / outlines[SLITS].view.scale;
    }
    free(levels.values);
    return status;
}

static stir_status trace_both(const mapped_flow *flow, const stir_outlines outlines[2],
                              stir_lattice lattices[2], stir_paths lines[2], stir_paths heads[2]) {
    for (int side = DISK; side <= SLITS; side++) {
        const stir_flow_sampler sampler = {.evaluate = side == DISK ? sample_disk : sample_slits,
                                           .context = flow};
        STIR_TRY(stir_lattice_sample(sampler, &outlines[side], lattice_step, &lattices[side]));
    }
    STIR_TRY(stir_has_flux(outlines[SLITS].scene) ? carry_lines(flow->map, outlines, &lattices[SLITS], lines)
                                                  : contour_both(outlines, lattices, lines));
    for (int side = DISK; side <= SLITS; side++)
        STIR_TRY(
            stir_arrowheads_place(&lattices[side], &lines[side], head_length, head_distance, &heads[side]));
    return STIR_OK;
}

stir_status stir_map_streamlines(const stir_map *map, const stir_outlines outlines[2], stir_paths lines[2],
                                 stir_paths heads[2], stir_error *error) {
    mapped_flow flow = {map, NULL};
    stir_lattice lattices[2] = {{0}, {0}};
    stir_status status =
        stir_solve(stir_from_disk_scene(map), &(stir_settings){.tolerance = TOLERANCE}, &flow.flow, error);
    if (stir_has_result(status))
        status = trace_both(&flow, outlines, lattices, lines, heads);
    stir_lattice_clear(&lattices[DISK]);
    stir_lattice_clear(&lattices[SLITS]);
    stir_flow_free(flow.flow);
    return status;
}
