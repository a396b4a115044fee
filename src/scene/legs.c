/* Adding legs to paths, and keeping the motion at time 0 that of the first leg. */
#include "geometry/bounds/input.h"
#include "scene/scene.h"
#include "stirflow/limits.h"

#include <inttypes.h>

static stir_pose opening_pose(const stir_legs *path, cplx pivot) {
    const stir_course course = stir_leg_course(path->legs, (stir_leg_start){.origin = pivot}, 0);
    return stir_course_pose(&course, 0);
}

void stir_body_move_as(stir_body *body, const stir_pose *pose) {
    body->velocity = pose->velocity;
    body->angular_velocity = pose->spin;
    body->acceleration = pose->acceleration;
    body->angular_acceleration = pose->angular_acceleration;
}

void stir_body_follow_path(stir_body *body) {
    if (body->path.count == 0)
        return;
    const stir_pose pose = opening_pose(&body->path, body->pivot);
    stir_body_move_as(body, &pose);
}

/* A body, or else a point with a strength. */
typedef struct {
    stir_body *body;
    stir_drive *drive;
    cplx position;
    double *strength;
} follower;

static stir_legs *path_of(follower f) {
    return f.drive ? &f.drive->path : &f.body->path;
}

static void follow_path(follower f) {
    if (!f.drive) {
        stir_body_follow_path(f.body);
        return;
    }
    if (!f.drive->held)
        f.drive->path.own_strength = *f.strength;
    f.drive->held = true;
    f.drive->velocity = opening_pose(&f.drive->path, f.position).velocity;
    *f.strength = stir_legs_strength(&f.drive->path, 0);
}

static stir_status check_number(const char *noun, int64_t number, int64_t count, stir_error *error) {
    if (number < count)
        return STIR_OK;
    return STIR_REFUSE(error, "there is no %s %" PRId64 ": the scene has %" PRId64 ", numbered from 0", noun,
                       number, count);
}

static stir_status find_follower(stir_scene *scene, int64_t mover, follower *f, stir_error *error) {
    if (!scene)
        return STIR_REFUSE(error, "the scene is NULL");
    if (mover < STIR_VORTEX(0)) {
        STIR_TRY(stir_scene_check_body(scene, mover, error));
        *f = (follower){.body = &scene->bodies[mover]};
        return STIR_OK;
    }
    if (mover >= STIR_SOURCE(0)) {
        STIR_TRY(check_number("source", mover - STIR_SOURCE(0), scene->source_count, error));
        stir_source *source = &scene->sources[mover - STIR_SOURCE(0)];
        *f = (follower){NULL, &source->drive, source->position, &source->flux};
        return STIR_OK;
    }
    STIR_TRY(check_number("vortex", mover - STIR_VORTEX(0), scene->vortex_count, error));
    stir_vortex *vortex = &scene->vortices[mover - STIR_VORTEX(0)];
    *f = (follower){NULL, &vortex->drive, vortex->position, &vortex->circulation};
    return STIR_OK;
}

static stir_status check_leg(const stir_leg *leg, stir_error *error) {
    STIR_TRY(stir_check_positive(leg->duration, "the leg's duration", error));
    STIR_TRY(stir_check_range(leg->shift, "the leg's shift", error));
    STIR_TRY(stir_check_range(leg->orbit_center, "the orbit's center", error));
    STIR_TRY(stir_check_range(leg->orbit_angle, "the orbit's angle", error));
    STIR_TRY(stir_check_range(leg->turn, "the leg's turn", error));
    STIR_TRY(stir_check_range(leg->shift / leg->duration, "the leg's velocity", error));
    for (int64_t k = 0; k < leg->point_count; k++) {
        STIR_TRY(stir_check_range(leg->points[k], "each of the leg's points", error));
        const cplx step = k > 0 ? leg->points[k] - leg->points[k - 1] : 0;
        STIR_TRY(stir_check_range(step / leg->duration, "the leg's velocity", error));
    }
    return stir_check_range(complex_of(leg->orbit_angle, leg->turn) / leg->duration,
                            "the leg's angular velocity", error);
}

static stir_status add_leg(stir_scene *scene, int64_t mover, stir_leg leg, stir_error *error) {
    follower f;
    STIR_TRY(find_follower(scene, mover, &f, error));
    STIR_TRY(check_leg(&leg, error));
    if (f.drive && leg.turn != 0)
        return STIR_REFUSE(error, "only a body can turn: a vortex or a source is a point");
    leg.strength = NAN;
    if (!stir_legs_append(path_of(f), leg))
        return stir_explained(STIR_NO_MEMORY, error);
    follow_path(f);
    return STIR_OK;
}

stir_status stir_scene_add_shift(stir_scene *scene, int64_t body, double duration, stir_complex shift,
                                 double turn, stir_error *error) {
    return add_leg(scene, body, (stir_leg){.duration = duration, .shift = from_public(shift), .turn = turn},
                   error);
}

stir_status stir_scene_add_orbit(stir_scene *scene, int64_t body, double duration, stir_complex center,
                                 double angle, double turn, stir_error *error) {
    const stir_leg leg = {
        .duration = duration, .orbit_center = from_public(center), .orbit_angle = angle, .turn = turn};
    return add_leg(scene, body, leg, error);
}

stir_status stir_scene_add_through(stir_scene *scene, int64_t body, double duration, int64_t count,
                                   const stir_complex *points, double turn, stir_error *error) {
    if (count < 1 || count > STIR_MAX_LEG_POINTS)
        return STIR_REFUSE(error, "a leg passes through from 1 to %d points, not %" PRId64,
                           STIR_MAX_LEG_POINTS, count);
    if (!points)
        return STIR_REFUSE(error, "the leg's points are NULL");
    const stir_leg leg = {.duration = duration, .points = (cplx *)points, .point_count = count, .turn = turn};
    return add_leg(scene, body, leg, error);
}

static stir_status find_last_leg(stir_scene *scene, int64_t mover, follower *f, stir_leg **leg,
                                 stir_error *error) {
    STIR_TRY(find_follower(scene, mover, f, error));
    const stir_legs *path = path_of(*f);
    if (path->count == 0)
        return STIR_REFUSE(error, "there is no leg to change: add one first");
    *leg = &path->legs[path->count - 1];
    return STIR_OK;
}

stir_status stir_scene_ease_leg(stir_scene *scene, int64_t body, stir_error *error) {
    follower f;
    stir_leg *leg = NULL;
    STIR_TRY(find_last_leg(scene, body, &f, &leg, error));
    leg->eased = true;
    follow_path(f);
    return STIR_OK;
}

stir_status stir_scene_set_leg_strength(stir_scene *scene, int64_t point, double strength,
                                        stir_error *error) {
    follower f;
    stir_leg *leg = NULL;
    STIR_TRY(find_last_leg(scene, point, &f, &leg, error));
    if (!f.drive)
        return STIR_REFUSE(error,
                           "a body keeps its circulation: only a vortex's or a source's leg has a strength");
    STIR_TRY(stir_check_range(strength, "the leg's strength", error));
    leg->strength = strength;
    follow_path(f);
    return STIR_OK;
}
