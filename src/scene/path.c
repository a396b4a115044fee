/* An eased leg of duration D has made the progress D e(t / D) at time t, with e(u) = u^3 (10 - 15 u + 6 u^2):
 * the quintic whose speed and acceleration are 0 at both ends.
 *
 * A leg through points follows the cubic spline with a knot at each: periodic if it closes, and otherwise
 * with no acceleration at its ends. With knots one apart, the second derivatives solve
 *
 *     M[k-1] + 4 M[k] + M[k+1] = 6 d[k],    d[k] = p[k-1] - 2 p[k] + p[k+1],
 *
 * so M[k] = sqrt(3) sum over j of r^|j| d[k+j], with r = sqrt(3) - 2 and d continued periodically, or oddly
 * about the ends. That needs no storage, whichever place the leg starts from. */
#include "scene/path.h"

#include "base/memory.h"

/* The greatest e' and e''. */
#define TOP_PACE 1.875
#define TOP_PACE_CHANGE 5.7735026918962577

/* Points this close, as a share of the step beside them, were meant to be one: they were typed to six digits.
 */
#define SAME_PLACE 1e-5

enum { SPLINE_REACH = 28 }; /* |r| to this power is lost in rounding */

bool stir_legs_append(stir_legs *path, stir_leg leg) {
    if (!STIR_RESERVE(path->legs, path->capacity, path->count + 1))
        return false;
    leg.points = leg.point_count > 0 ? stir_duplicate(leg.points, leg.point_count, sizeof(cplx)) : NULL;
    if (leg.point_count > 0 && !leg.points)
        return false;
    path->legs[path->count++] = leg;
    return true;
}

bool stir_legs_copy(const stir_legs *path, stir_legs *copy) {
    *copy = (stir_legs){.own_strength = path->own_strength};
    for (int64_t k = 0; k < path->count; k++)
        if (!stir_legs_append(copy, path->legs[k])) {
            stir_legs_clear(copy);
            return false;
        }
    return true;
}

void stir_legs_clear(stir_legs *path) {
    for (int64_t k = 0; k < path->count; k++)
        free(path->legs[k].points);
    free(path->legs);
    *path = (stir_legs){0};
}

static double eased(double u) {
    return u * u * u * (10 + u * (6 * u - 15));
}

/* The u at which e(u) is the share, by bisection. */
static double uneased(double share) {
    if (share > 0.5)
        return 1 - uneased(1 - share);
    double u = 0;
    for (int digit = 1; digit <= 56 && share > 0; digit++)
        if (eased(u + ldexp(1, -digit)) <= share)
            u += ldexp(1, -digit);
    return u;
}

/* The knots are `from` and then the points. */
typedef struct {
    cplx from;
    const cplx *points;
    int64_t spans;
    bool closed;
} spline;

static cplx knot(const spline *s, int64_t k) {
    return k == 0 ? s->from : s->points[k - 1];
}

static bool stands_at(cplx from, cplx point, cplx neighbour) {
    return magnitude(point - from) <= SAME_PLACE * magnitude(neighbour - from);
}

static spline spline_of(const stir_leg *leg, cplx from) {
    spline s = {from, leg->points, leg->point_count, false};
    if (s.spans > 1 && stands_at(from, s.points[0], s.points[1])) {
        s.points++;
        s.spans--;
    }
    s.closed = s.spans > 1 && stands_at(from, knot(&s, s.spans), knot(&s, s.spans - 1));
    return s;
}

static cplx second_difference(const spline *s, int64_t k) {
    const int64_t n = s->spans, period = s->closed ? n : 2 * n;
    k = (k % period + period) % period;
    if (k % n == 0)
        return s->closed ? (knot(s, 1) - s->from) - (knot(s, n) - knot(s, n - 1)) : 0;
    const int64_t j = k < n ? k : period - k;
    const cplx difference = (knot(s, j + 1) - knot(s, j)) - (knot(s, j) - knot(s, j - 1));
    return k < n ? difference : -difference;
}

static cplx second_derivative(const spline *s, int64_t k) {
    cplx sum = 0;
    for (int j = SPLINE_REACH; j > 0; j--)
        sum = (sqrt(3) - 2) * (sum + second_difference(s, k - j) + second_difference(s, k + j));
    return sqrt(3) * (sum + second_difference(s, k));
}

static double knot_time(const stir_leg *leg, double start, double share) {
    return start + leg->duration * (leg->eased ? uneased(share) : share);
}

/* Narrows the course of a whole leg to one span. */
static void follow_spline(const stir_leg *leg, double time, stir_course *course) {
    const spline s = spline_of(leg, course->pivot);
    const double n = (double)s.spans, u = (time - course->leg_start) / leg->duration;
    int64_t k = (int64_t)smaller(larger(n * (leg->eased ? eased(u) : u), 0), n - 1);
    if (k + 1 < s.spans && knot_time(leg, course->leg_start, (double)(k + 1) / n) <= time)
        k++;
    const double h = leg->duration / n;
    const cplx first = second_derivative(&s, k), last = second_derivative(&s, k + 1);
    course->start = knot_time(leg, course->leg_start, (double)k / n);
    course->end = knot_time(leg, course->leg_start, (double)(k + 1) / n);
    course->progress = (double)k * h;
    course->span = h;
    course->angle += course->spin * course->progress;
    course->pivot = knot(&s, k);
    course->drift = (knot(&s, k + 1) - knot(&s, k) - (2 * first + last) / 6) / h;
    course->bend = first / (2 * h * h);
    course->twist = (last - first) / (6 * h * h * h);
}

stir_course stir_leg_course(const stir_leg *leg, stir_leg_start start, double time) {
    stir_course course = {.start = start.time,
                          .end = start.time + leg->duration,
                          .origin = start.origin,
                          .pivot = start.origin + start.offset,
                          .drift = leg->shift / leg->duration,
                          .arm =
                              leg->orbit_angle == 0 ? 0 : (start.origin - leg->orbit_center) + start.offset,
                          .orbit_rate = leg->orbit_angle / leg->duration,
                          .angle = start.angle,
                          .spin = leg->turn / leg->duration,
                          .span = leg->duration,
                          .leg_start = start.time,
                          .easing = leg->eased ? leg->duration : 0};
    if (leg->point_count > 0)
        follow_spline(leg, time, &course);
    return course;
}

/* Progress, and its two derivatives in time. */
typedef struct {
    double s, pace, change;
} clock_reading;

static clock_reading read_clock(const stir_course *course, double time) {
    if (course->easing == 0)
        return (clock_reading){time - course->start, 1, 0};
    const double u = (time - course->leg_start) / course->easing, w = u * (1 - u);
    return (clock_reading){course->easing * eased(u) - course->progress, 30 * w * w,
                           60 * w * (1 - 2 * u) / course->easing};
}

stir_pose stir_course_pose(const stir_course *course, double time) {
    const clock_reading now = read_clock(course, time);
    const double s = now.s, angle = course->angle + course->spin * s, rate = course->orbit_rate;
    const cplx arm = rate == 0 ? course->arm : course->arm * unit_at(rate * s);
    const cplx moved = s * (course->drift + s * (course->bend + s * course->twist)) + (arm - course->arm);
    const cplx first = course->drift + s * (2 * course->bend + 3 * s * course->twist) + rate * times_i(arm);
    const cplx second = 2 * course->bend + 6 * s * course->twist - rate * rate * arm;
    return (stir_pose){.from = course->origin,
                       .to = course->pivot + moved,
                       .rotation = angle == 0 ? 1 : unit_at(angle),
                       .velocity = now.pace * first,
                       .spin = now.pace * course->spin,
                       .acceleration = now.pace * now.pace * second + now.change * first,
                       .angular_acceleration = now.change * course->spin};
}

/* A spline's velocity lies among its three Bezier points, and its acceleration between those at its ends. */
stir_course_limits stir_course_limits_at(const stir_course *course, double distance) {
    const double h = course->span, rate = fabs(course->orbit_rate), spin = fabs(course->spin);
    const cplx middle = course->drift + h * course->bend;
    const cplx last = middle + h * (course->bend + 3 * h * course->twist);
    const double speed =
        sqrt(larger(abs_squared(course->drift), larger(abs_squared(middle), abs_squared(last)))) +
        rate * magnitude(course->arm) + spin * distance;
    const double acceleration =
        2 * sqrt(larger(abs_squared(course->bend), abs_squared(course->bend + 3 * h * course->twist))) +
        rate * rate * magnitude(course->arm) + spin * spin * distance;
    if (course->easing == 0)
        return (stir_course_limits){speed, acceleration, spin, 0};
    const double change = TOP_PACE_CHANGE / course->easing;
    return (stir_course_limits){TOP_PACE * speed, TOP_PACE * TOP_PACE * acceleration + change * speed,
                                TOP_PACE * spin, change * spin};
}
