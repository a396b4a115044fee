#include "mix/motion/gap.h"

stir_party stir_party_at(const stir_motion *motion, int64_t mover, cplx shift, double time) {
    const stir_scene *scene = stir_motion_scene(motion);
    stir_party p = {
        .course = stir_motion_course(motion, mover, time), .is_outer = mover == STIR_VESSEL, .time = time};
    if (!p.is_outer) {
        const stir_mover moved = stir_mover_of(scene, mover);
        p.shape = moved.shape;
        p.hull = moved.hull;
    } else if (scene->has_vessel) {
        p.shape = &scene->vessel;
        p.hull = stir_hull_of(p.shape);
    }
    p.course.pivot += shift;
    p.pose = stir_course_pose(&p.course, time);
    p.center = stir_from_frame(&p.pose, p.hull.center);
    return p;
}

static bool is_walls(const stir_party *p) {
    return p->is_outer && !p->shape;
}

/* A point is a circle too. */
static bool is_circle(const stir_party *p) {
    return !is_walls(p) && p->hull.sweep == 0;
}

/* The gap closes no faster than speed + growth * (time from now). */
typedef struct {
    double speed, growth;
} closing;

static double time_to_close(closing rate, double gap) {
    return 2 * gap / (rate.speed + sqrt(rate.speed * rate.speed + 2 * rate.growth * gap));
}

/* From the velocity of a in the frame of b, so that bodies which move together do not close at all. */
static closing closing_in_frame(const stir_party *a, const stir_party *b) {
    const stir_course_limits own = stir_center_limits(&a->course, &a->hull);
    const stir_course_limits frame = stir_course_limits_at(&b->course, 0);
    const cplx relative = stir_pose_velocity(&a->pose, a->center) - stir_pose_velocity(&b->pose, a->center);
    const double speed = is_walls(b) ? fabs(cimag(relative)) : magnitude(relative);
    const double speeds = own.speed + frame.speed;
    double growth = own.acceleration + frame.acceleration + frame.spin * speeds +
                    (own.angular_acceleration + frame.angular_acceleration) * a->hull.sweep;
    if (frame.angular_acceleration > 0)
        growth += frame.angular_acceleration *
                  (magnitude(a->center - b->pose.to) + speeds * (b->course.end - b->time));
    return (closing){speed + fabs(a->pose.spin - b->pose.spin) * a->hull.sweep, growth};
}

/* From the distance between the centres, so that a rod may sweep round a tank at a hair's breadth. Of two
 * circles apart, the bound holds as the distance is convex in their relative position. */
static closing closing_of_circles(const stir_party *a, const stir_party *b) {
    const cplx offset = a->center - b->center;
    const cplx relative = stir_pose_velocity(&a->pose, a->center) - stir_pose_velocity(&b->pose, b->center);
    const stir_course_limits own = stir_center_limits(&a->course, &a->hull);
    const double turning = b->is_outer ? own.speed * own.speed / magnitude(offset) : 0;
    return (closing){fabs(dot(relative, offset)) / magnitude(offset),
                     own.acceleration + stir_center_limits(&b->course, &b->hull).acceleration + turning};
}

double stir_safe_leap(const stir_party *a, const stir_party *b, double gap) {
    double leap = time_to_close(closing_in_frame(a, b), gap);
    if (!is_walls(b))
        leap = larger(time_to_close(closing_in_frame(b, a), gap), leap);
    if (is_circle(a) && is_circle(b) && a->center != b->center)
        leap = larger(time_to_close(closing_of_circles(a, b), gap), leap);
    return leap;
}

static double circle_gap(const stir_domain *domain, const stir_party *a, const stir_party *b) {
    if (is_walls(b))
        return stir_domain_height(domain, a->center) - a->hull.radius;
    if (!is_circle(b))
        return stir_shape_nearest(b->shape, stir_to_frame(&b->pose, a->center)).distance - a->hull.radius;
    const double distance = magnitude(a->center - b->center);
    return (b->is_outer ? b->hull.radius - distance : distance - b->hull.radius) - a->hull.radius;
}

stir_status stir_party_gap(const stir_domain *domain, const stir_party *a, const stir_party *b, double *gap) {
    if (is_circle(a)) {
        *gap = circle_gap(domain, a, b);
        return STIR_OK;
    }
    const stir_placement in_frame = {a->pose.from, stir_to_frame(&b->pose, a->pose.to),
                                     a->pose.rotation * conj(b->pose.rotation)};
    stir_shape placed;
    STIR_TRY(stir_shape_place(a->shape, in_frame, &placed));
    *gap = b->shape ? stir_shape_distance(&placed, b->shape) : stir_domain_gap(domain, placed.bounds);
    stir_shape_clear(&placed);
    return STIR_OK;
}
