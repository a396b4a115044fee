/* The legs of each path are composed once; n whole passes are then a geometric series, so that rounding does
 * not build up over a long run. */
#include "mix/motion/motion.h"

#include "base/memory.h"

#include <inttypes.h>
#include <stdio.h>

struct stir_motion {
    const stir_scene *scene;
    stir_pass **marks; /* for each mover with a path, the pass up to each leg, and then the whole */
    stir_pass *all_marks;
};

stir_hull stir_hull_of(const stir_shape *shape) {
    if (shape->kind != STIR_CHAIN)
        return (stir_hull){shape->center, shape->a, shape->a == shape->b ? 0 : shape->a};
    const double radius = stir_box_diagonal(shape->bounds) / 2;
    return (stir_hull){stir_box_center(shape->bounds), radius, radius};
}

stir_course_limits stir_center_limits(const stir_course *course, const stir_hull *hull) {
    return stir_course_limits_at(course, magnitude(hull->center - course->origin));
}

double stir_boundary_speed(const stir_course *course, const stir_hull *hull) {
    const stir_course_limits limits = stir_center_limits(course, hull);
    return limits.speed + limits.spin * hull->sweep;
}

int64_t stir_mover_count(const stir_scene *scene) {
    return scene->body_count + stir_singularity_count(scene);
}

static stir_mover point_mover(cplx position, double strength, const stir_drive *drive, bool free) {
    return (stir_mover){.hull = {.center = position},
                        .path = &drive->path,
                        .pivot = position,
                        .velocity = drive->velocity,
                        .strength = strength,
                        .free = free};
}

stir_mover stir_mover_of(const stir_scene *scene, int64_t mover) {
    if (mover < scene->body_count) {
        const stir_body *body = &scene->bodies[mover];
        return (stir_mover){.shape = &body->shape,
                            .hull = stir_hull_of(&body->shape),
                            .path = &body->path,
                            .pivot = body->pivot,
                            .velocity = body->velocity,
                            .spin = body->angular_velocity,
                            .strength = body->circulation};
    }
    if (mover < scene->body_count + scene->vortex_count) {
        const stir_vortex *vortex = &scene->vortices[mover - scene->body_count];
        return point_mover(vortex->position, vortex->circulation, &vortex->drive, !vortex->drive.held);
    }
    const stir_source *source = &scene->sources[mover - scene->body_count - scene->vortex_count];
    return point_mover(source->position, source->flux, &source->drive, false);
}

stir_label stir_mover_label(const stir_scene *scene, int64_t mover) {
    if (mover < scene->body_count)
        return stir_scene_label(scene, mover);
    stir_label label;
    const int64_t vortex = mover - scene->body_count, source = vortex - scene->vortex_count;
    (void)snprintf(label.text, sizeof label.text, "%s %" PRId64, source < 0 ? "vortex" : "source",
                   source < 0 ? vortex : source);
    return label;
}

static stir_pass after_leg(stir_pass pass, const stir_leg *leg, cplx origin) {
    pass.time += leg->duration;
    pass.orbit += leg->orbit_angle;
    pass.turn += leg->turn;
    pass.courses += max_count(leg->point_count, 1);
    pass.offset += leg->shift;
    if (leg->orbit_angle != 0) {
        const cplx center = leg->orbit_center - origin;
        pass.offset = center + unit_at(leg->orbit_angle) * (pass.offset - center);
    } else if (leg->point_count > 0) {
        pass.offset = leg->points[leg->point_count - 1] - origin;
        pass.anchored = true;
    }
    return pass;
}

static void compose_legs(stir_motion *motion) {
    stir_pass *marks = motion->all_marks;
    for (int64_t m = 0; m < stir_mover_count(motion->scene); m++) {
        const stir_mover mover = stir_mover_of(motion->scene, m);
        if (mover.path->count == 0)
            continue;
        motion->marks[m] = marks;
        for (int64_t k = 0; k < mover.path->count; k++)
            marks[k + 1] = after_leg(marks[k], &mover.path->legs[k], mover.pivot);
        marks += mover.path->count + 1;
    }
}

stir_motion *stir_motion_create(const stir_scene *scene) {
    stir_motion *motion = STIR_NEW(stir_motion, 1);
    if (!motion)
        return NULL;
    int64_t total = 0;
    for (int64_t m = 0; m < stir_mover_count(scene); m++) {
        const int64_t legs = stir_mover_of(scene, m).path->count;
        total += legs > 0 ? legs + 1 : 0;
    }
    *motion =
        (stir_motion){scene, STIR_ZEROS(stir_pass *, stir_mover_count(scene)), STIR_ZEROS(stir_pass, total)};
    if (!motion->marks || !motion->all_marks) {
        stir_motion_free(motion);
        return NULL;
    }
    compose_legs(motion);
    return motion;
}

void stir_motion_free(stir_motion *motion) {
    if (!motion)
        return;
    free((void *)motion->marks);
    free(motion->all_marks);
    free(motion);
}

const stir_scene *stir_motion_scene(const stir_motion *motion) {
    return motion->scene;
}

stir_pass stir_motion_pass(const stir_motion *motion, int64_t mover) {
    const stir_pass *marks = motion->marks[mover];
    return marks ? marks[stir_mover_of(motion->scene, mover).path->count] : (stir_pass){0};
}

static cplx offset_after(const stir_pass *pass, double passes) {
    if (pass->anchored)
        return passes > 0 ? pass->offset : 0;
    const double half = remainder(pass->orbit, 2 * STIR_PI) / 2;
    if (half == 0)
        return passes * pass->offset;
    return pass->offset * unit_at((passes - 1) * half) * (sin(passes * half) / sin(half));
}

static int64_t leg_at(const stir_pass *marks, int64_t count, double time) {
    int64_t low = 0, high = count;
    while (high - low > 1) {
        const int64_t middle = (low + high) / 2;
        if (marks[middle].time <= time)
            low = middle;
        else
            high = middle;
    }
    return low;
}

static stir_course course_on_path(const stir_mover *mover, const stir_pass *marks, double time) {
    const stir_pass *whole = &marks[mover->path->count];
    const double passes = floor(time / whole->time);
    const int64_t k = leg_at(marks, mover->path->count, time - passes * whole->time);
    const cplx carried = marks[k].anchored ? 0 : unit_at(marks[k].orbit) * offset_after(whole, passes);
    const stir_leg_start start = {passes * whole->time + marks[k].time, mover->pivot,
                                  carried + marks[k].offset,
                                  passes * remainder(whole->turn, 2 * STIR_PI) + marks[k].turn};
    stir_course course = stir_leg_course(&mover->path->legs[k], start, time);
    course.strength = mover->shape ? mover->strength : stir_legs_strength(mover->path, k);
    return course;
}

stir_course stir_motion_course(const stir_motion *motion, int64_t mover, double time) {
    if (mover == STIR_VESSEL)
        return (stir_course){.end = INFINITY};
    const stir_mover moved = stir_mover_of(motion->scene, mover);
    if (moved.path->count > 0)
        return course_on_path(&moved, motion->marks[mover], time * (1 + STIR_TIME_SLACK));
    return (stir_course){.end = INFINITY,
                         .origin = moved.pivot,
                         .pivot = moved.pivot,
                         .drift = moved.velocity,
                         .spin = moved.spin,
                         .strength = moved.strength};
}

stir_pose stir_motion_pose(const stir_motion *motion, int64_t mover, double time) {
    const stir_course course = stir_motion_course(motion, mover, time);
    return stir_course_pose(&course, time);
}

double stir_motion_next_break(const stir_motion *motion, double time) {
    double next = INFINITY;
    for (int64_t m = 0; m < stir_mover_count(motion->scene); m++)
        if (motion->marks[m])
            next = smaller(next, stir_motion_course(motion, m, time).end);
    return next;
}

static stir_status place_body(const stir_body *first, stir_pose pose, stir_body *body) {
    stir_shape shape;
    STIR_TRY(stir_shape_place(&first->shape, (stir_placement){pose.from, pose.to, pose.rotation}, &shape));
    stir_shape_clear(&body->shape);
    stir_legs_clear(&body->path);
    body->shape = shape;
    body->pivot = pose.to;
    stir_body_move_as(body, &pose);
    return STIR_OK;
}

static void place_point(stir_course course, double time, cplx *position, double *strength,
                        stir_drive *drive) {
    const stir_pose pose = stir_course_pose(&course, time);
    stir_legs_clear(&drive->path);
    drive->velocity = pose.velocity;
    *position = pose.to;
    *strength = course.strength;
}

stir_status stir_motion_place(const stir_motion *motion, double time, double within, stir_scene *posed) {
    const stir_scene *scene = motion->scene;
    for (int64_t b = 0; b < scene->body_count; b++) {
        const stir_course course = stir_motion_course(motion, b, within);
        STIR_TRY(place_body(&scene->bodies[b], stir_course_pose(&course, time), &posed->bodies[b]));
    }
    int64_t m = scene->body_count;
    for (stir_vortex *v = posed->vortices; m < scene->body_count + scene->vortex_count; v++, m++)
        if (v->drive.held)
            place_point(stir_motion_course(motion, m, within), time, &v->position, &v->circulation,
                        &v->drive);
    for (stir_source *s = posed->sources; m < stir_mover_count(scene); s++, m++)
        place_point(stir_motion_course(motion, m, within), time, &s->position, &s->flux, &s->drive);
    return STIR_OK;
}

static double top_speed_between(const stir_motion *motion, int64_t mover, double from, double to) {
    const stir_hull hull = stir_mover_of(motion->scene, mover).hull;
    double speed = 0;
    for (int64_t left = stir_motion_pass(motion, mover).courses; left >= 0; left--) {
        const stir_course course = stir_motion_course(motion, mover, from);
        speed = larger(speed, stir_boundary_speed(&course, &hull));
        from = course.end;
        if (from >= to)
            break;
    }
    return speed;
}

double stir_motion_top_speed(const stir_motion *motion, double time) {
    double speed = 0;
    for (int64_t m = 0; m < stir_mover_count(motion->scene); m++) {
        const double last = larger(time - stir_motion_pass(motion, m).time, 0);
        speed = larger(speed, top_speed_between(motion, m, 0, time));
        speed = larger(speed, top_speed_between(motion, m, last, time));
    }
    return speed;
}

stir_box stir_motion_bounds(const stir_motion *motion, double time) {
    enum { GLANCES = 257 }; /* a prime, so as not to fall in with the period */
    stir_box box = stir_scene_bounds(motion->scene);
    for (int64_t m = 0; m < stir_mover_count(motion->scene) && !motion->scene->has_vessel; m++) {
        const stir_mover mover = stir_mover_of(motion->scene, m);
        for (int k = 1; k <= GLANCES && !mover.free; k++) {
            const stir_pose pose = stir_motion_pose(motion, m, time * k / GLANCES);
            box = stir_box_union(
                box, stir_box_around(stir_from_frame(&pose, mover.hull.center), mover.hull.radius));
        }
    }
    return box;
}
