#include "scene/check_domain.h"

#include "base/status.h"
#include "stirflow/limits.h"

#include <float.h>
#include <inttypes.h>

/* A net of this share of the gross is what is left of decimals that add up to 0. */
#define BALANCE (64 * DBL_EPSILON)

static bool is_level(cplx direction) {
    return fabs(cimag(direction)) <= 4 * DBL_EPSILON * fabs(creal(direction));
}

static stir_status check_vessel(const stir_scene *scene, stir_error *error) {
    if (scene->domain.wall_count > 0)
        return STIR_REFUSE(error, "a scene may have a vessel or a %s, but not both",
                           stir_walls_noun(&scene->domain));
    if (scene->domain.periods.count > 0)
        return STIR_REFUSE(error,
                           "a scene may have a vessel or periods, but not both: a vessel does not repeat");
    if (scene->stream != 0)
        return STIR_REFUSE(error, "a stream cannot flow in a vessel: remove one of the two");
    return STIR_OK;
}

static stir_status check_walls(const stir_scene *scene, stir_error *error) {
    const stir_periods *periods = &scene->domain.periods;
    const char *noun = stir_walls_noun(&scene->domain);
    if (!is_level(scene->stream))
        return STIR_REFUSE(error, "the stream must be parallel to the %s: its y component is %g, not 0", noun,
                           cimag(scene->stream));
    if (periods->count > 1)
        return STIR_REFUSE(error, "a %s goes with one period, along x, and not with two", noun);
    if (periods->count > 0 && !is_level(periods->vectors[0]))
        return STIR_REFUSE(error, "the period must be parallel to the %s: its y component is %g, not 0", noun,
                           cimag(periods->vectors[0]));
    const stir_periods images = stir_image_periods(&scene->domain);
    if (images.count > 1 &&
        magnitude(images.vectors[1]) > STIR_MAX_CELL_ASPECT * magnitude(images.vectors[0]))
        return STIR_REFUSE(error,
                           "the period and the channel's width differ by more than the limit of %g times",
                           STIR_MAX_CELL_ASPECT);
    return STIR_OK;
}

/* Round the edge of a cell with two periods, the opposite sides cancel. */
static stir_status check_circulation(const stir_scene *scene, stir_error *error) {
    double net = 0, gross = 0;
    for (int64_t k = 0; k < scene->body_count + scene->vortex_count; k++) {
        const double circulation = k < scene->body_count ? scene->bodies[k].circulation
                                                         : scene->vortices[k - scene->body_count].circulation;
        net += circulation;
        gross += fabs(circulation);
    }
    if (fabs(net) <= BALANCE * gross)
        return STIR_OK;
    return STIR_REFUSE(
        error,
        "the circulations add up to %g, but a cell with two periods can hold none: make them add up to 0",
        net);
}

static stir_status check_flux(const stir_scene *scene, stir_error *error) {
    double net = 0, gross = 0;
    for (int64_t k = 0; k < scene->source_count; k++) {
        net += scene->sources[k].flux;
        gross += fabs(scene->sources[k].flux);
    }
    const bool is_closed = scene->has_vessel || stir_image_periods(&scene->domain).count > 1;
    if (!is_closed || fabs(net) <= BALANCE * gross)
        return STIR_OK;
    return STIR_REFUSE(error,
                       "the sources' fluxes add up to %g, but no fluid can leave %s: make them add up to 0",
                       net, scene->has_vessel ? "the vessel" : "the cell");
}

/* The work grows with the copies that can lie near a point. */
static stir_status check_extents(const stir_scene *scene, const stir_periods *images, stir_error *error) {
    for (int64_t body = 0; body < scene->body_count; body++) {
        const double size = stir_box_diagonal(scene->bodies[body].shape.bounds);
        const double cells =
            size / magnitude(images->vectors[0]) * larger(size / stir_cell_height(images), 1);
        if (cells > STIR_MAX_BODY_CELLS)
            return STIR_REFUSE(
                error, "%s is too long for the %s: a square round it covers %.0f cells, past the limit of %d",
                stir_scene_label(scene, body).text, scene->domain.wall_count > 1 ? "channel" : "periods",
                cells, STIR_MAX_BODY_CELLS);
    }
    const stir_box bounds = stir_scene_bounds(scene);
    if (scene->body_count + stir_singularity_count(scene) > 0 &&
        stir_box_scale(bounds) > STIR_MAX_CELL_NUMBER * magnitude(images->vectors[0]))
        return STIR_REFUSE(error, "the scene reaches more than the limit of %g %s from the origin",
                           STIR_MAX_CELL_NUMBER,
                           scene->domain.wall_count > 1 ? "widths of the channel" : "periods");
    return STIR_OK;
}

stir_status stir_check_domain(const stir_scene *scene, stir_error *error) {
    STIR_TRY(check_flux(scene, error));
    if (scene->has_vessel)
        return check_vessel(scene, error);
    if (scene->domain.wall_count > 0)
        STIR_TRY(check_walls(scene, error));
    if (scene->domain.periods.count > 1 && stir_kutta_count(scene) == 0)
        STIR_TRY(check_circulation(scene, error));
    const stir_periods images = stir_image_periods(&scene->domain);
    return images.count > 0 ? check_extents(scene, &images, error) : STIR_OK;
}
