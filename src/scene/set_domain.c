/* Giving a scene its walls and periods. */
#include "geometry/bounds/input.h"
#include "scene/scene.h"
#include "stirflow/limits.h"

#include <float.h>
#include <inttypes.h>

static stir_status check_scene(const stir_scene *scene, stir_error *error) {
    return scene ? STIR_OK : STIR_REFUSE(error, "the scene is NULL");
}

stir_status stir_scene_set_wall(stir_scene *scene, double y, stir_error *error) {
    STIR_TRY(check_scene(scene, error));
    STIR_TRY(stir_check_range(y, "the wall's height", error));
    scene->domain = (stir_domain){1, {{y, 1}}, scene->domain.periods};
    return STIR_OK;
}

stir_status stir_scene_set_channel(stir_scene *scene, double low, double high, stir_error *error) {
    STIR_TRY(check_scene(scene, error));
    STIR_TRY(stir_check_range(low, "the lower wall's height", error));
    STIR_TRY(stir_check_range(high, "the upper wall's height", error));
    if (!(low < high))
        return STIR_REFUSE(error, "the lower wall comes first, but %.15g is not below %.15g", low, high);
    if (high - low < larger(fabs(low) / STIR_MAX_CELL_NUMBER, 1 / STIR_MAX_MAGNITUDE))
        return STIR_REFUSE(error, "walls %g apart at a height of %g are too close to tell apart", high - low,
                           low);
    scene->domain = (stir_domain){2, {{low, 1}, {high, -1}}, scene->domain.periods};
    return STIR_OK;
}

static stir_status check_cell(const cplx *vectors, stir_error *error) {
    if (fabs(cross(vectors[0], vectors[1])) <=
        8 * DBL_EPSILON * magnitude(vectors[0]) * magnitude(vectors[1]))
        return STIR_REFUSE(error, "the two periods are parallel: give one, or two that span a cell");
    const stir_periods periods = stir_periods_of(2, vectors);
    if (magnitude(periods.vectors[1]) > STIR_MAX_CELL_ASPECT * magnitude(periods.vectors[0]))
        return STIR_REFUSE(error,
                           "the two periods are so nearly parallel, or so unequal, that their cell is longer "
                           "than the limit of %g times its width",
                           STIR_MAX_CELL_ASPECT);
    return STIR_OK;
}

stir_status stir_scene_set_periods(stir_scene *scene, int64_t count, const stir_complex *periods,
                                   stir_error *error) {
    STIR_TRY(check_scene(scene, error));
    if (count < 0 || count > 2)
        return STIR_REFUSE(error, "a scene has at most two periods, not %" PRId64, count);
    if (count > 0 && !periods)
        return STIR_REFUSE(error, "the periods are NULL");
    cplx vectors[2] = {0, 0};
    for (int64_t k = 0; k < count; k++) {
        vectors[k] = from_public(periods[k]);
        STIR_TRY(stir_check_range(vectors[k], "a period", error));
        if (cabs(vectors[k]) < 1 / STIR_MAX_MAGNITUDE)
            return STIR_REFUSE(error, "a period must have a length, of at least %g", 1 / STIR_MAX_MAGNITUDE);
    }
    if (count > 1)
        STIR_TRY(check_cell(vectors, error));
    scene->domain.periods = stir_periods_of((int)count, vectors);
    return STIR_OK;
}
