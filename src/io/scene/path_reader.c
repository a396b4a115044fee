#include "io/scene/path_reader.h"

#include "stirflow/limits.h"

#include <inttypes.h>
#include <stdlib.h>

static const char *const LEG_KEYS[] = {"duration", "shift", "orbit", "through", "ease", NULL};
static const char *const ORBIT_KEYS[] = {"center", "angle_deg", NULL};

typedef struct {
    stir_fields *fields;
    const char *strength;
    stir_scene *scene;
    int64_t mover;
    double duration, turn; /* of the leg being read */
} path_reader;

static stir_status read_orbit(stir_fields *fields, const stir_json *orbit, stir_complex *center,
                              double *angle) {
    STIR_TRY(stir_field_keys(fields, orbit, ORBIT_KEYS, NULL));
    STIR_TRY(stir_field_require(fields, orbit, ORBIT_KEYS, 2));
    STIR_TRY(stir_field_pair(fields, orbit, "center", center));
    return stir_field_angle(fields, orbit, "angle_deg", angle);
}

static stir_status add_orbit(const path_reader *r, const stir_json *orbit) {
    stir_complex center = {0};
    double angle = 0;
    const stir_status status = read_orbit(r->fields, orbit, &center, &angle);
    if (status == STIR_OK)
        return stir_scene_add_orbit(r->scene, r->mover, r->duration, center, angle, r->turn,
                                    r->fields->error);
    stir_prefix(r->fields->error, "orbit: ");
    return stir_blame(r->fields, orbit, status);
}

static stir_status add_through(const path_reader *r, const stir_json *leg) {
    int64_t count = 0;
    stir_complex *points = NULL;
    stir_status status = stir_field_pairs(r->fields, leg, "through", &count, &points);
    if (status == STIR_OK)
        status =
            stir_scene_add_through(r->scene, r->mover, r->duration, count, points, r->turn, r->fields->error);
    free(points);
    return status;
}

static stir_status add_move(const path_reader *r, const stir_json *leg) {
    const stir_json *orbit = stir_json_get(leg, "orbit"), *through = stir_json_get(leg, "through");
    const bool shifts = stir_json_get(leg, "shift") != NULL;
    if (shifts + (orbit != NULL) + (through != NULL) > 1)
        return STIR_REFUSE(r->fields->error, "a leg has \"%s\" or \"%s\", not both",
                           shifts ? "shift" : "through", orbit ? "orbit" : "through");
    if (orbit)
        return add_orbit(r, orbit);
    if (through)
        return add_through(r, leg);
    stir_complex shift = {0};
    STIR_TRY(stir_field_pair(r->fields, leg, "shift", &shift));
    return stir_scene_add_shift(r->scene, r->mover, r->duration, shift, r->turn, r->fields->error);
}

static stir_status read_leg(path_reader *r, const stir_json *leg) {
    const char *const own_keys[] = {r->strength ? r->strength : "turn_deg", NULL};
    bool eased = false;
    double strength = 0;
    r->turn = 0;
    STIR_TRY(stir_field_keys(r->fields, leg, LEG_KEYS, own_keys));
    STIR_TRY(stir_field_require(r->fields, leg, LEG_KEYS, 1));
    STIR_TRY(stir_field_number(r->fields, leg, "duration", &r->duration));
    STIR_TRY(stir_field_angle(r->fields, leg, "turn_deg", &r->turn));
    STIR_TRY(stir_field_flag(r->fields, leg, "ease", &eased));
    STIR_TRY(add_move(r, leg));
    if (eased)
        STIR_TRY(stir_scene_ease_leg(r->scene, r->mover, r->fields->error));
    if (!r->strength || !stir_json_get(leg, r->strength))
        return STIR_OK;
    STIR_TRY(stir_field_number(r->fields, leg, r->strength, &strength));
    return stir_scene_set_leg_strength(r->scene, r->mover, strength, r->fields->error);
}

stir_status stir_legs_read(stir_fields *fields, const stir_json *object, const char *strength,
                           stir_scene *scene, int64_t mover) {
    const stir_json *legs = NULL;
    STIR_TRY(stir_field_list(fields, object, "path", STIR_MAX_MIX_LEGS, &legs));
    if (legs && stir_json_length(legs) == 0)
        return STIR_REFUSE_VALUE(fields, legs, "\"path\" needs at least one leg");
    path_reader reader = {fields, strength, scene, mover, 0, 0};
    bool needs_own = !legs;
    for (int64_t i = 0; i < stir_json_length(legs); i++) {
        const stir_json *leg = stir_json_item(legs, i);
        const stir_status status = read_leg(&reader, leg);
        if (status != STIR_OK) {
            stir_prefix(fields->error, "leg %" PRId64 ": ", i);
            return stir_blame(fields, leg, status);
        }
        needs_own = needs_own || (strength && !stir_json_get(leg, strength));
    }
    return strength && needs_own ? stir_field_require(fields, object, &strength, 1) : STIR_OK;
}
