/* Conservative advancement (Mirtich, Impulse-based Dynamic Simulation of Rigid Body Systems, 1996): two
 * shapes a gap apart, closing no faster than some bound, cannot touch until the gap is used up, so time may
 * leap that far. Time is cut into windows, and in each a tree of swept boxes finds the pairs worth following.
 */
#include "mix/collision.h"

#include "base/memory.h"
#include "geometry/bounds/input.h"

/* A gap below this share of the smaller body counts as contact; a graze would take for ever to reach 0. */
#define CONTACT 1e-10

enum { MAX_LEAPS = 2000000, LEAPS_A_REPORT = 4096 };

/* A body or STIR_VESSEL, which here may be the wall, at one time. */
typedef struct {
    stir_course course;
    stir_hull hull;
    stir_pose pose;
    const stir_shape *shape; /* at time 0; NULL for the wall */
    cplx center;
} mover;

typedef struct {
    const stir_slab *slab;
    double from, to; /* the window, which ends at the first collision found */
    int64_t body;    /* whose partners are being followed */
    stir_status status;
    bool found, undecided;
    int64_t pair[2];
    double gap;
} search;

static mover mover_at(const stir_slab *slab, int64_t body, double time) {
    mover m = {.course = stir_motion_course(slab->motion, body, time)};
    if (body != STIR_VESSEL) {
        m.shape = &slab->scene->bodies[body].shape;
        m.hull = slab->hulls[body];
    } else if (slab->scene->has_vessel) {
        m.shape = &slab->scene->vessel;
        m.hull = stir_hull_of(m.shape);
    }
    m.pose = stir_course_pose(&m.course, time);
    m.center = stir_from_frame(&m.pose, m.hull.center);
    return m;
}

static bool is_circle(const mover *m) {
    return m->shape && m->hull.sweep == 0;
}

/* The gap closes no faster than speed + growth * (time from now). */
typedef struct {
    double speed, growth;
} closing;

static double time_to_close(closing rate, double gap) {
    return 2 * gap / (rate.speed + sqrt(rate.speed * rate.speed + 2 * rate.growth * gap));
}

/* From the velocity of a in the frame of b, so that bodies which move together do not close at all. */
static closing closing_in_frame(const mover *a, const mover *b) {
    const stir_hull pivot = {.center = b->course.origin};
    const cplx relative = stir_pose_velocity(&a->pose, a->center) - stir_pose_velocity(&b->pose, a->center);
    const double speed = b->shape ? magnitude(relative) : fabs(cimag(relative));
    const double speeds = stir_center_speed(&a->course, &a->hull) + stir_center_speed(&b->course, &pivot);
    return (closing){speed + fabs(a->pose.spin - b->pose.spin) * a->hull.sweep,
                     stir_center_acceleration(&a->course, &a->hull) +
                         stir_center_acceleration(&b->course, &pivot) + fabs(b->pose.spin) * speeds};
}

/* From the distance between the centres, so that a rod may sweep round a tank at a hair's breadth. Of two
 * circles apart, the bound holds as the distance is convex in their relative position. */
static closing closing_of_circles(const mover *a, const mover *b, bool nested) {
    const cplx offset = a->center - b->center;
    const cplx relative = stir_pose_velocity(&a->pose, a->center) - stir_pose_velocity(&b->pose, b->center);
    const double speed = stir_center_speed(&a->course, &a->hull);
    const double turning = nested ? speed * speed / magnitude(offset) : 0;
    return (closing){fabs(dot(relative, offset)) / magnitude(offset),
                     stir_center_acceleration(&a->course, &a->hull) +
                         stir_center_acceleration(&b->course, &b->hull) + turning};
}

static double safe_leap(const mover *a, const mover *b, bool outer, double gap) {
    double leap = time_to_close(closing_in_frame(a, b), gap);
    if (b->shape)
        leap = larger(time_to_close(closing_in_frame(b, a), gap), leap);
    if (is_circle(a) && is_circle(b) && a->center != b->center)
        leap = larger(time_to_close(closing_of_circles(a, b, outer), gap), leap);
    return leap;
}

/* A lower bound, found in the frame of b. */
static stir_status gap_between(const stir_scene *scene, const mover *a, const mover *b, bool outer,
                               double *gap) {
    if (is_circle(a) && is_circle(b)) {
        const double distance = magnitude(a->center - b->center);
        *gap = (outer ? b->hull.radius - distance : distance - b->hull.radius) - a->hull.radius;
        return STIR_OK;
    }
    const stir_placement placement = {a->pose.from, stir_to_frame(&b->pose, a->pose.to),
                                      a->pose.rotation * conj(b->pose.rotation)};
    stir_shape placed;
    STIR_TRY(stir_shape_place(a->shape, placement, &placed));
    *gap = b->shape ? stir_shape_distance(&placed, b->shape) : stir_domain_gap(&scene->domain, placed.bounds);
    stir_shape_clear(&placed);
    return STIR_OK;
}

static double contact_gap(const stir_slab *slab, const mover *a, const mover *b) {
    const double size = b->shape ? smaller(a->hull.radius, b->hull.radius) : a->hull.radius;
    const double rounding = stir_rounding_within(stir_box_around(a->center, a->hull.radius));
    return CONTACT * size + 2 * larger(rounding, slab->rounding);
}

static void record(search *s, int64_t other, double time, double gap, bool undecided) {
    s->found = true;
    s->undecided = undecided;
    s->pair[0] = s->body;
    s->pair[1] = other;
    s->to = time;
    s->gap = gap;
}

static stir_status report(const search *s) {
    const double fraction = s->from > 0 ? s->from / s->slab->duration : 0;
    return stir_report(&s->slab->settings, "looking for collisions", fraction);
}

static stir_status follow_pair(search *s, int64_t other) {
    double time = s->from;
    for (int64_t leaps = 1;; leaps++) {
        const mover a = mover_at(s->slab, s->body, time), b = mover_at(s->slab, other, time);
        double gap;
        STIR_TRY(gap_between(s->slab->scene, &a, &b, other == STIR_VESSEL, &gap));
        const double next = time + safe_leap(&a, &b, other == STIR_VESSEL, gap);
        if (gap <= contact_gap(s->slab, &a, &b) || next == time || leaps == MAX_LEAPS) {
            if (!s->found || time < s->to)
                record(s, other, time, gap, leaps == MAX_LEAPS);
            return STIR_OK;
        }
        if (time == s->to)
            return STIR_OK;
        time = smaller(smaller(next, s->to), smaller(a.course.end, b.course.end));
        if (leaps % LEAPS_A_REPORT == 0)
            STIR_TRY(report(s));
    }
}

static bool follow_partner(void *context, int64_t other) {
    search *s = context;
    if (other > s->body)
        s->status = follow_pair(s, other);
    return s->status == STIR_OK;
}

static stir_box swept_box(const search *s, int64_t body) {
    const mover first = mover_at(s->slab, body, s->from);
    stir_box box = stir_box_around(first.center, 0);
    for (double time = s->from; time < s->to;) {
        const mover m = mover_at(s->slab, body, time);
        const double end = smaller(m.course.end, s->to);
        box = stir_box_union(box,
                             stir_box_around(m.center, stir_center_speed(&m.course, &m.hull) * (end - time)));
        time = end;
    }
    return stir_box_grown(box, first.hull.radius + contact_gap(s->slab, &first, &first));
}

static stir_status search_window(search *s, stir_box *boxes) {
    const stir_scene *scene = s->slab->scene;
    for (int64_t b = 0; b < scene->body_count; b++)
        boxes[b] = swept_box(s, b);
    stir_box_tree *tree = stir_box_tree_create(scene->body_count, boxes);
    s->status = tree ? report(s) : STIR_NO_MEMORY;
    for (s->body = 0; s->body < scene->body_count && s->status == STIR_OK; s->body++) {
        if (scene->has_vessel || scene->domain.wall_count > 0)
            s->status = follow_pair(s, STIR_VESSEL);
        if (s->status == STIR_OK)
            stir_box_tree_visit(tree, boxes[s->body], follow_partner, s);
    }
    stir_box_tree_free(tree);
    return s->status;
}

static stir_status refuse(const search *s, stir_error *error) {
    const stir_scene *scene = s->slab->scene;
    const stir_label first = stir_scene_label(scene, s->pair[0]);
    const stir_label second = s->pair[1] == STIR_VESSEL && !scene->has_vessel
                                  ? (stir_label){"the wall"}
                                  : stir_scene_label(scene, s->pair[1]);
    if (s->undecided)
        return STIR_REFUSE(error,
                           "%s slides along %s, %.3g away at time %.6g, for too long to rule out a "
                           "collision; widen the gap",
                           first.text, second.text, s->gap, s->to);
    return STIR_REFUSE(error, "%s collides with %s at time %.6g", first.text, second.text, s->to);
}

stir_status stir_refuse_collisions(const stir_slab *slab, stir_error *error) {
    const int64_t count = slab->scene->body_count;
    const double speed = stir_motion_top_speed(slab->motion, slab->duration);
    if (speed == 0)
        return STIR_OK;
    stir_box *boxes = STIR_NEW(stir_box, count);
    if (!boxes)
        return STIR_NO_MEMORY;
    const double window = slab->width / sqrt((double)count) / speed;
    search s = {.slab = slab};
    while (s.status == STIR_OK && !s.found && s.to < slab->duration) {
        s.from = s.to;
        s.to = smaller(s.from + window, slab->duration);
        s.status = search_window(&s, boxes);
    }
    free(boxes);
    return s.status == STIR_OK && s.found ? refuse(&s, error) : s.status;
}
