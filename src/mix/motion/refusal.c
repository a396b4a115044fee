/* Whether a motion can be run: within the limits, with its fluxes balanced, and without collisions. */
#include "mix/motion/collision.h"

#include "mix/motion/period.h"
#include "scene/check_domain.h"
#include "stirflow/limits.h"

/* One period stands for all if they agree as closely as a collision is decided. */
#define PERIOD_TOLERANCE 1e-10

static stir_status check_legs(const stir_motion *motion, double duration, stir_error *error) {
    const stir_scene *scene = stir_motion_scene(motion);
    for (int64_t m = 0; m < stir_mover_count(scene); m++) {
        const int64_t count = stir_mover_of(scene, m).path->count;
        const double legs = count > 0 ? (double)count * duration / stir_motion_pass(motion, m).time : 0;
        if (legs > STIR_MAX_MIX_LEGS)
            return STIR_REFUSE(error, "the time %g is too long: %s would run %.6g legs, and the limit is %d",
                               duration, stir_mover_label(scene, m).text, legs, STIR_MAX_MIX_LEGS);
    }
    return STIR_OK;
}

/* Of the stream, and of the swirl at a body or, from a vortex, across the scene. */
static double fluid_speed(const stir_scene *scene, double width) {
    double speed = magnitude(scene->stream);
    for (int64_t m = 0; m < stir_mover_count(scene); m++) {
        const stir_mover mover = stir_mover_of(scene, m);
        double strength = fabs(mover.strength);
        for (int64_t k = 0; !mover.shape && k < mover.path->count; k++)
            strength = larger(strength, fabs(stir_legs_strength(mover.path, k)));
        speed = larger(speed, strength / (2 * STIR_PI * (mover.shape ? mover.hull.radius : width)));
    }
    return speed;
}

static stir_status check_travel(double duration, double widths, stir_error *error) {
    if (widths <= STIR_MAX_MIX_TRAVEL)
        return STIR_OK;
    return STIR_REFUSE(error,
                       "the time %g is too long: the fastest motion would cover %.6g widths of the scene, "
                       "and the limit is %d",
                       duration, widths, STIR_MAX_MIX_TRAVEL);
}

/* Gives the copy's vortices and sources their strengths just after the time, and returns when one next
 * changes. */
static double set_strengths(const stir_motion *motion, double time, stir_scene *copy) {
    double next = INFINITY;
    for (int64_t k = 0; k < stir_singularity_count(copy); k++) {
        const stir_course course = stir_motion_course(motion, copy->body_count + k, time);
        if (k < copy->vortex_count)
            copy->vortices[k].circulation = course.strength;
        else
            copy->sources[k - copy->vortex_count].flux = course.strength;
        next = smaller(next, course.end);
    }
    return next;
}

static stir_status check_balance(const stir_motion *motion, double duration, stir_error *error) {
    if (stir_singularity_count(stir_motion_scene(motion)) == 0)
        return STIR_OK;
    stir_scene *copy = NULL;
    stir_status status = stir_scene_copy(stir_motion_scene(motion), &copy);
    for (double time = 0; status == STIR_OK && time * (1 + STIR_TIME_SLACK) < duration;) {
        const double next = set_strengths(motion, time, copy);
        status = stir_check_domain(copy, error);
        if (status != STIR_OK)
            stir_prefix(error, "at time %.6g: ", time);
        time = next;
    }
    stir_scene_free(copy);
    return status;
}

/* 0 for a lone point in the open plane. */
static double width_of(const stir_motion *motion) {
    const stir_scene *scene = stir_motion_scene(motion);
    stir_box box = stir_scene_bounds(scene);
    for (int k = 0; k < scene->domain.wall_count; k++)
        box = stir_box_union(box, stir_box_around(complex_of(box.x0, scene->domain.walls[k].y), 0));
    double width = larger(box.x1 - box.x0, box.y1 - box.y0);
    for (int k = 0; k < scene->domain.periods.count; k++)
        width = larger(width, magnitude(scene->domain.periods.vectors[k]));
    return width;
}

stir_status stir_refuse_motion(const stir_motion *motion, double duration, const stir_settings *settings,
                               stir_error *error) {
    STIR_TRY(check_legs(motion, duration, error));
    const double width = width_of(motion), speed = stir_motion_top_speed(motion, duration);
    if (width == 0)
        return STIR_OK;
    STIR_TRY(check_travel(
        duration, duration * larger(speed, fluid_speed(stir_motion_scene(motion), width)) / width, error));
    const double period = stir_motion_period(motion, PERIOD_TOLERANCE);
    if (period > 0)
        duration = smaller(duration, period);
    STIR_TRY(check_balance(motion, duration, error));
    return speed > 0 ? stir_refuse_collisions(motion, duration, width / speed, settings, error) : STIR_OK;
}
