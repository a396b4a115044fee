/* Each leg moves the pivot by a rigid map, q -> exp(i orbit) q + offset, where q is measured from the pivot's
 * first place. The maps are composed once for each path; n whole periods are then a geometric series, so that
 * rounding does not build up over a long run. */
#include "mix/motion.h"

#include "base/memory.h"

/* The legs of a period so far, composed. */
typedef struct {
    double time, orbit, turn;
    cplx offset;
} milestone;

struct stir_motion {
    const stir_scene *scene;
    int64_t *first; /* each body has leg_count + 1 milestones from here */
    milestone *milestones;
};

stir_pose stir_course_pose(const stir_course *course, double time) {
    const double elapsed = time - course->start;
    const double angle = course->angle + course->spin * elapsed;
    const cplx arm =
        course->orbit_rate == 0 ? course->arm : course->arm * unit_at(course->orbit_rate * elapsed);
    return (stir_pose){.from = course->origin,
                       .to = course->pivot + (course->drift * elapsed + (arm - course->arm)),
                       .rotation = angle == 0 ? 1 : unit_at(angle),
                       .velocity = course->drift + course->orbit_rate * times_i(arm),
                       .spin = course->spin};
}

stir_hull stir_hull_of(const stir_shape *shape) {
    if (shape->kind != STIR_CHAIN)
        return (stir_hull){shape->center, shape->a, shape->a == shape->b ? 0 : shape->a};
    const double radius = stir_box_diagonal(shape->bounds) / 2;
    return (stir_hull){stir_box_center(shape->bounds), radius, radius};
}

double stir_center_speed(const stir_course *course, const stir_hull *hull) {
    return magnitude(course->drift) + fabs(course->orbit_rate) * magnitude(course->arm) +
           fabs(course->spin) * magnitude(hull->center - course->origin);
}

double stir_center_acceleration(const stir_course *course, const stir_hull *hull) {
    return course->orbit_rate * course->orbit_rate * magnitude(course->arm) +
           course->spin * course->spin * magnitude(hull->center - course->origin);
}

double stir_boundary_speed(const stir_course *course, const stir_hull *hull) {
    return stir_center_speed(course, hull) + fabs(course->spin) * hull->sweep;
}

static void compose_legs(const stir_body *body, milestone *marks) {
    marks[0] = (milestone){0};
    for (int64_t k = 0; k < body->leg_count; k++) {
        const stir_leg *leg = &body->legs[k];
        cplx offset = marks[k].offset + leg->shift;
        if (leg->orbit_angle != 0) {
            const cplx center = leg->orbit_center - body->pivot;
            offset = center + unit_at(leg->orbit_angle) * (marks[k].offset - center);
        }
        marks[k + 1] = (milestone){marks[k].time + leg->duration, marks[k].orbit + leg->orbit_angle,
                                   marks[k].turn + leg->turn, offset};
    }
}

stir_motion *stir_motion_create(const stir_scene *scene) {
    stir_motion *motion = STIR_NEW(stir_motion, 1);
    if (!motion)
        return NULL;
    int64_t total = 0;
    for (int64_t b = 0; b < scene->body_count; b++)
        total += scene->bodies[b].leg_count + 1;
    *motion = (stir_motion){scene, STIR_NEW(int64_t, scene->body_count), STIR_NEW(milestone, total)};
    if (!motion->first || !motion->milestones) {
        stir_motion_free(motion);
        return NULL;
    }
    for (int64_t b = 0, first = 0; b < scene->body_count; first += scene->bodies[b++].leg_count + 1) {
        motion->first[b] = first;
        compose_legs(&scene->bodies[b], motion->milestones + first);
    }
    return motion;
}

void stir_motion_free(stir_motion *motion) {
    if (!motion)
        return;
    free(motion->first);
    free(motion->milestones);
    free(motion);
}

static cplx offset_after(const milestone *period, double periods) {
    const double half = remainder(period->orbit, 2 * STIR_PI) / 2;
    if (half == 0)
        return periods * period->offset;
    return period->offset * unit_at((periods - 1) * half) * (sin(periods * half) / sin(half));
}

static int64_t leg_at(const milestone *marks, int64_t count, double time) {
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

static stir_course course_of_leg(const stir_body *body, const milestone *marks, double periods, int64_t k) {
    const milestone *period = &marks[body->leg_count];
    const stir_leg *leg = &body->legs[k];
    const cplx offset = unit_at(marks[k].orbit) * offset_after(period, periods) + marks[k].offset;
    return (stir_course){.start = periods * period->time + marks[k].time,
                         .end = periods * period->time + marks[k + 1].time,
                         .origin = body->pivot,
                         .pivot = body->pivot + offset,
                         .drift = leg->shift / leg->duration,
                         .arm = leg->orbit_angle == 0 ? 0 : (body->pivot - leg->orbit_center) + offset,
                         .orbit_rate = leg->orbit_angle / leg->duration,
                         .angle = periods * remainder(period->turn, 2 * STIR_PI) + marks[k].turn,
                         .spin = leg->turn / leg->duration};
}

stir_course stir_motion_course(const stir_motion *motion, int64_t body, double time) {
    if (body == STIR_VESSEL)
        return (stir_course){.end = INFINITY};
    const stir_body *moved = &motion->scene->bodies[body];
    if (moved->leg_count == 0)
        return (stir_course){.end = INFINITY,
                             .origin = moved->pivot,
                             .pivot = moved->pivot,
                             .drift = moved->velocity,
                             .spin = moved->angular_velocity};
    const milestone *marks = motion->milestones + motion->first[body];
    const double period = marks[moved->leg_count].time, later = time * (1 + STIR_TIME_SLACK);
    const double periods = floor(later / period);
    return course_of_leg(moved, marks, periods, leg_at(marks, moved->leg_count, later - periods * period));
}

double stir_motion_legs(const stir_motion *motion, int64_t body, double time) {
    const int64_t count = motion->scene->bodies[body].leg_count;
    return count == 0 ? 0 : (double)count * time / motion->milestones[motion->first[body] + count].time;
}

static double top_speed_of(const stir_motion *motion, int64_t body, double time) {
    const stir_body *moved = &motion->scene->bodies[body];
    const stir_hull hull = stir_hull_of(&moved->shape);
    const milestone *marks = motion->milestones + motion->first[body];
    const stir_course opening = stir_motion_course(motion, body, 0);
    double speed = stir_boundary_speed(&opening, &hull);
    for (int64_t k = 0; k < moved->leg_count && marks[k].time < time; k++) {
        const double periods = floor((time - marks[k].time) / marks[moved->leg_count].time);
        const stir_course first = course_of_leg(moved, marks, 0, k);
        const stir_course last = course_of_leg(moved, marks, periods, k);
        speed = larger(speed, larger(stir_boundary_speed(&first, &hull), stir_boundary_speed(&last, &hull)));
    }
    return speed;
}

double stir_motion_top_speed(const stir_motion *motion, double time) {
    double speed = 0;
    for (int64_t b = 0; b < motion->scene->body_count; b++)
        speed = larger(speed, top_speed_of(motion, b, time));
    return speed;
}

stir_box stir_motion_bounds(const stir_motion *motion, double time) {
    enum { GLANCES = 257 }; /* a prime, so as not to fall in with the period */
    stir_box box = stir_scene_bounds(motion->scene);
    for (int64_t b = 0; b < motion->scene->body_count && !motion->scene->has_vessel; b++) {
        const stir_hull hull = stir_hull_of(&motion->scene->bodies[b].shape);
        for (int k = 1; k <= GLANCES; k++) {
            const stir_course course = stir_motion_course(motion, b, time * k / GLANCES);
            const stir_pose pose = stir_course_pose(&course, time * k / GLANCES);
            box = stir_box_union(box, stir_box_around(stir_from_frame(&pose, hull.center), hull.radius));
        }
    }
    return box;
}
