/* Each mover comes back to its own start, or a copy of it, after a time that follows from its path, and all
 * together after the least common multiple of those. The period divides that, and is found by trying each
 * factor: a time is a period if every mover has a successor, which that much later has its shape and does
 * what it did. */
#include "mix/motion/period.h"

/* Two rates repeat together if they are as whole numbers up to this. Nor is a period cut into more parts. */
enum { MOST_REPEATS = 1024 };
/* Factors are not sought where it would take more comparisons than this: the multiple is a period too. */
#define MOST_COMPARISONS 2e6

/* A mismatch in rates or in the closing of a path adds up, so it gets this share of the tolerance. */
#define DRIFT_SHARE 1e-3
#define LEAST_SLACK 1e-12

static double drift_slack(double tolerance) {
    return larger(DRIFT_SHARE * tolerance, LEAST_SLACK);
}

/* The least n that makes n x whole, or NaN. */
static double denominator(double x, double slack) {
    for (int n = 1; n <= MOST_REPEATS && isfinite(x); n++)
        if (fabs(n * x - round(n * x)) <= slack)
            return n;
    return NAN;
}

/* In what follows, 0 is the period of what never changes, and NaN of what never repeats. */
static double common_period(double a, double b, double slack) {
    if (a == 0 || b == 0 || isnan(a + b))
        return a + b;
    return larger(a, b) * denominator(larger(a, b) / smaller(a, b), slack);
}

static double turn_time(double rate) {
    return rate == 0 ? 0 : 2 * STIR_PI / fabs(rate);
}

static bool is_point_or_circle(const stir_mover *mover) {
    return mover->hull.sweep == 0;
}

static bool shows_turning(const stir_mover *mover) {
    return !is_point_or_circle(mover) ||
           magnitude(mover->hull.center - mover->pivot) > LEAST_SLACK * mover->hull.radius;
}

static bool goes_on_as(const stir_leg *leg, const stir_leg *first) {
    const cplx rates = complex_of(leg->orbit_angle, leg->turn) / leg->duration;
    const cplx first_rates = complex_of(first->orbit_angle, first->turn) / first->duration;
    return leg->shift == 0 && leg->point_count == 0 && leg->orbit_center == first->orbit_center &&
           magnitude(rates - first_rates) <= LEAST_SLACK * magnitude(rates) && (!leg->eased || rates == 0);
}

/* Whether its legs make one endless orbit, spin or rest, so that their durations mean nothing. */
static bool is_uniform(const stir_mover *mover) {
    const stir_legs *path = mover->path;
    for (int64_t k = 0; k < path->count; k++)
        if (!goes_on_as(&path->legs[k], path->legs) ||
            (!mover->shape && stir_legs_strength(path, k) != mover->strength))
            return false;
    return true;
}

/* How long a steady drift takes to bring a mover onto a copy of its start. */
static double time_to_copy(const stir_periods *periods, cplx drift, double slack) {
    if (drift == 0 || periods->count == 0)
        return drift == 0 ? 0 : NAN;
    const cplx first = periods->vectors[0],
               second = periods->count > 1 ? periods->vectors[1] : times_i(first);
    const double along = fabs(cross(drift, second) / cross(first, second)),
                 across = fabs(cross(first, drift) / cross(first, second));
    if (across <= slack * along)
        return 1 / along;
    return periods->count < 2 ? NAN
                              : common_period(along <= slack * across ? 0 : 1 / along, 1 / across, slack);
}

static double uniform_period(const stir_periods *periods, const stir_course *course, const stir_mover *mover,
                             double slack) {
    const double turning = common_period(course->arm == 0 ? 0 : turn_time(course->orbit_rate),
                                         shows_turning(mover) ? turn_time(course->spin) : 0, slack);
    return common_period(time_to_copy(periods, course->drift, slack), turning, slack);
}

/* A length against which to judge where a mover is. */
static double size_of(const stir_scene *scene, const stir_mover *mover) {
    if (mover->shape)
        return mover->hull.radius;
    double size = stir_box_diagonal(stir_scene_bounds(scene));
    for (int64_t k = 0; k < mover->path->count; k++) {
        const stir_leg *leg = &mover->path->legs[k];
        const cplx visited = leg->point_count > 0    ? leg->points[leg->point_count / 2]
                             : leg->orbit_angle != 0 ? leg->orbit_center
                                                     : mover->pivot + leg->shift;
        size = larger(size, magnitude(visited - mover->pivot));
    }
    return size;
}

static double passes_to_return(const stir_periods *periods, stir_pass pass, double size, double tolerance) {
    const double slack = drift_slack(tolerance), gap = magnitude(pass.offset);
    if (gap <= (pass.anchored ? tolerance : slack) * size)
        return 1;
    const double passes = pass.anchored ? NAN : denominator(pass.orbit / (2 * STIR_PI), slack);
    if (passes != 1)
        return passes;
    const double time = time_to_copy(periods, pass.offset, slack);
    return isnan(time) ? NAN : round(common_period(time, 1, slack));
}

static double own_period(const stir_motion *motion, int64_t m, double tolerance) {
    const stir_scene *scene = stir_motion_scene(motion);
    const stir_mover mover = stir_mover_of(scene, m);
    const double slack = drift_slack(tolerance);
    if (mover.free)
        return NAN;
    if (is_uniform(&mover)) {
        const stir_course course = stir_motion_course(motion, m, 0);
        return uniform_period(&scene->domain.periods, &course, &mover, slack);
    }
    const stir_pass pass = stir_motion_pass(motion, m);
    const double turning = shows_turning(&mover) ? denominator(pass.turn / (2 * STIR_PI), slack) : 1;
    return pass.time *
           common_period(passes_to_return(&scene->domain.periods, pass, size_of(scene, &mover), tolerance),
                         turning, slack);
}

static double full_period(const stir_motion *motion, double tolerance) {
    double period = 0;
    for (int64_t m = 0; m < stir_mover_count(stir_motion_scene(motion)) && !isnan(period); m++)
        period = common_period(period, own_period(motion, m, tolerance), drift_slack(tolerance));
    return period;
}

stir_status stir_refuse_unrepeated(const stir_motion *motion, double tolerance, stir_error *error) {
    const stir_scene *scene = stir_motion_scene(motion);
    for (int64_t m = 0; m < stir_mover_count(scene); m++)
        if (isnan(own_period(motion, m, tolerance)))
            return STIR_REFUSE(error, "%s %s", stir_mover_label(scene, m).text,
                               stir_mover_of(scene, m).free ? "drifts with the fluid"
                                                            : "does not come back to its start");
    return STIR_REFUSE(error, "%s",
                       full_period(motion, tolerance) == 0
                           ? "the flow is steady"
                           : "the periods of the stirrers have no common multiple");
}

/* A time that may be a period. */
typedef struct {
    const stir_motion *motion;
    double full, time, tolerance, speed;
} trial;

/* A mover seen from some time on. */
typedef struct {
    int64_t number;
    stir_mover mover;
    double delay;
    stir_pose first;
} view;

static view view_of(const trial *t, int64_t m, double delay) {
    return (view){m, stir_mover_of(stir_motion_scene(t->motion), m), delay,
                  stir_motion_pose(t->motion, m, delay)};
}

static cplx centroid(const view *v) {
    return v->mover.shape ? v->mover.shape->center : v->mover.pivot;
}

static bool lies_on(const view *a, const view *b, double reach) {
    const int64_t samples = 4 * max_count(a->mover.shape->piece_count, 2);
    for (int64_t k = 0; k <= samples; k++) {
        const cplx z = stir_shape_point(a->mover.shape, 2 * STIR_PI * (double)k / (double)samples, NULL);
        const cplx seen = stir_to_frame(&b->first, stir_from_frame(&a->first, z));
        if (stir_shape_nearest(b->mover.shape, seen).distance > reach)
            return false;
    }
    return true;
}

static bool starts_as(const view *a, const view *b, double reach) {
    if (!a->mover.shape != !b->mover.shape ||
        magnitude(stir_from_frame(&a->first, centroid(a)) - stir_from_frame(&b->first, centroid(b))) > reach)
        return false;
    return !a->mover.shape || (a->mover.shape->is_open == b->mover.shape->is_open && lies_on(a, b, reach) &&
                               lies_on(b, a, reach));
}

static bool moves_as(const trial *t, const view *a, const view *b, double time, double reach) {
    const stir_course one = stir_motion_course(t->motion, a->number, time);
    const stir_course other = stir_motion_course(t->motion, b->number, time + b->delay);
    const stir_pose p = stir_course_pose(&one, time), q = stir_course_pose(&other, time + b->delay);
    const cplx y = stir_from_frame(&p, centroid(a)), z = stir_from_frame(&q, centroid(b));
    const double sweep = a->mover.hull.sweep;
    const double apart = magnitude(y - z) + sweep * magnitude(p.rotation * b->first.rotation - q.rotation);
    const double faster =
        magnitude(stir_pose_velocity(&p, y) - stir_pose_velocity(&q, z)) + sweep * fabs(p.spin - q.spin);
    return apart <= 2 * reach && faster <= t->tolerance * t->speed &&
           fabs(one.strength - other.strength) <= t->tolerance * fabs(one.strength);
}

/* Courses have few parameters, so that a few instants at irrational shares of each tell them apart. */
static bool keeps_up_with(const trial *t, const view *a, const view *b, double reach) {
    static const double shares[] = {0.0902, 0.3820, 0.6931, 0.9425};
    for (double time = 0; time < t->full;) {
        const double other_end = stir_motion_course(t->motion, b->number, time + b->delay).end - b->delay;
        const double end =
            smaller(smaller(stir_motion_course(t->motion, a->number, time).end, other_end), t->full);
        for (int k = 0; k < 4 && end - time > LEAST_SLACK * t->full; k++)
            if (!moves_as(t, a, b, time + shares[k] * (end - time), reach))
                return false;
        time = larger(end, time + LEAST_SLACK * t->full);
    }
    return true;
}

static int64_t successor(const trial *t, int64_t m) {
    const stir_scene *scene = stir_motion_scene(t->motion);
    const view a = view_of(t, m, 0);
    const double reach = t->tolerance * size_of(scene, &a.mover);
    for (int64_t k = 0, count = stir_mover_count(scene); k < count; k++) {
        const view b = view_of(t, (m + k) % count, t->time);
        if (starts_as(&a, &b, reach) && keeps_up_with(t, &a, &b, reach))
            return b.number;
    }
    return -1;
}

/* Mismatches add up over the parts, as far as half way round. */
static bool repeats_in_parts(trial *t, int parts, double tolerance, int64_t *suspect) {
    const int64_t count = stir_mover_count(stir_motion_scene(t->motion));
    t->time = t->full / parts;
    t->tolerance = larger(2 * tolerance / parts, LEAST_SLACK);
    for (int64_t k = 0; k < count; k++)
        if (successor(t, (*suspect + k) % count) < 0) {
            *suspect = (*suspect + k) % count; /* it is the likeliest to fail the next trial too */
            return false;
        }
    return true;
}

static bool is_worth_dividing(const stir_motion *motion, double full) {
    const int64_t count = stir_mover_count(stir_motion_scene(motion));
    double comparisons = (double)count * (double)count;
    for (int64_t m = 0; m < count; m++) {
        const stir_pass pass = stir_motion_pass(motion, m);
        comparisons += pass.courses > 0 ? (double)pass.courses * full / pass.time : 0;
    }
    return comparisons <= MOST_COMPARISONS;
}

static bool is_prime(int n) {
    for (int d = 2; d * d <= n; d++)
        if (n % d == 0)
            return false;
    return true;
}

double stir_motion_period(const stir_motion *motion, double tolerance) {
    const double full = full_period(motion, tolerance);
    if (!(full > 0))
        return 0;
    if (!is_worth_dividing(motion, full))
        return full;
    trial t = {.motion = motion, .full = full, .speed = stir_motion_top_speed(motion, full)};
    int parts = 1;
    int64_t suspect = 0;
    for (int factor = 2; parts * factor <= MOST_REPEATS; factor++)
        while (parts * factor <= MOST_REPEATS && is_prime(factor) &&
               repeats_in_parts(&t, parts * factor, tolerance, &suspect))
            parts *= factor;
    return full / parts;
}

int64_t stir_motion_successor(const stir_motion *motion, int64_t mover, double period, double tolerance) {
    return successor(&(trial){motion, period, period, 2 * tolerance, stir_motion_top_speed(motion, period)},
                     mover);
}

static bool is_whole(double x, double slack) {
    return fabs(x - round(x)) <= slack;
}

static bool completes_a_move(const stir_motion *motion, int64_t m, double time, double slack) {
    const stir_mover mover = stir_mover_of(stir_motion_scene(motion), m);
    const stir_course course = stir_motion_course(motion, m, time * (1 + slack));
    if (mover.path->count == 0)
        return !shows_turning(&mover) || is_whole(mover.spin * time / (2 * STIR_PI), slack);
    return stir_boundary_speed(&course, &mover.hull) == 0 || fabs(course.leg_start - time) <= slack * time;
}

double stir_motion_cycle(const stir_motion *motion, double tolerance) {
    const double period = stir_motion_period(motion, tolerance), full = full_period(motion, tolerance);
    const int64_t count = stir_mover_count(stir_motion_scene(motion));
    for (int n = 1; period > 0 && n < round(full / period); n++) {
        int64_t m = 0;
        while (m < count && completes_a_move(motion, m, n * period, drift_slack(tolerance)))
            m++;
        if (m == count)
            return n * period;
    }
    return period > 0 ? full : 0;
}
