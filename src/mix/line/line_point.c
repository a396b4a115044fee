/* Points are spaced so that each chord strays from the line by about the same distance, as in the contour
 * dynamics of Dritschel, Journal of Computational Physics 77 (1988) 240-266. Along a boundary the line is a
 * graph of the logarithm of its gap. Beside a corner of angle pi / p, at the distance r, the gap that counts
 * is height r^(p - 1), which is in proportion to the stream function. */
#include "mix/line/line_point.h"

/* In resolutions: below this height a chord's straying would change the gap noticeably. */
#define LOW 10
/* The share of the flow's scale that a segment may span. */
#define LONGEST 0.35
/* A fold that is shallower than this share of its depth is an error of the stand-ins. */
#define DEPTH_NOISE 0.01
/* In lengths of a segment: how far off a corner bends it. */
#define CORNER_REACH 4

stir_line_point stir_line_point_of(const stir_obstacles *obstacles, double time, stir_particle particle,
                                   double reach) {
    if (!is_finite_point(particle.z))
        return stir_line_parting();
    const stir_nearest_part near = stir_find_nearest(obstacles, time, STIR_AT_REST, particle.z);
    const cplx normal = near.clearance.normal * stir_part_pose(&obstacles->parts[near.part], time).rotation;
    const cplx at = particle.depth > 0 ? particle.z + near.clearance.height * expm1(-particle.depth) * normal
                                       : particle.z;
    return (stir_line_point){particle, at, normal, near.clearance.height, reach};
}

static cplx foot_of(const stir_line_point *point) {
    return point->particle.z - point->height * point->normal;
}

static double log_gap(const stir_line_point *point) {
    return log(point->height) - point->particle.depth;
}

bool stir_is_low(const stir_line_setting *setting, const stir_line_point *point) {
    return point->particle.depth > 0 || point->height < LOW * setting->fineness->resolution;
}

/* Whether a solid lies between the two. */
static bool are_back_to_back(const stir_line_point *a, const stir_line_point *b) {
    const cplx chord = b->particle.z - a->particle.z;
    return dot(a->normal, b->normal) < 0 && dot(a->normal, chord) < -a->height &&
           dot(b->normal, chord) > b->height;
}

static bool face_each_other(const stir_line_point *a, const stir_line_point *b) {
    const cplx chord = foot_of(b) - foot_of(a);
    return dot(a->normal, b->normal) < 0.3 && dot(a->normal, chord) > 0 && dot(b->normal, chord) < 0;
}

/* A sector as it now stands; without one the power is 1. */
typedef struct {
    cplx apex, bisector;
    double power;
} corner;

static corner corner_near(const stir_line_setting *setting, cplx z, double reach) {
    const stir_nearest_part near = stir_find_nearest(setting->obstacles, setting->time, STIR_AT_REST, z);
    const stir_rigid_part *part = &setting->obstacles->parts[near.part];
    const stir_sector *sector = stir_part_sector(part, near.y, reach);
    if (!sector || sector->angle < STIR_PI)
        return (corner){.power = 1};
    const stir_pose pose = stir_part_pose(part, setting->time);
    return (corner){stir_from_frame(&pose, sector->apex) + near.shift, pose.rotation * sector->bisector,
                    STIR_PI / sector->angle};
}

/* The edge round which the line goes from one side of a thin body to the other. */
static corner edge_between(const stir_line_setting *setting, const stir_line_point *a,
                           const stir_line_point *b) {
    const corner edge = corner_near(setting, a->particle.z, INFINITY);
    const bool both_behind = dot(a->normal, foot_of(a) - edge.apex) * dot(a->normal, foot_of(a) - edge.apex) <
                                 0.1 * abs_squared(foot_of(a) - edge.apex) &&
                             dot(b->normal, foot_of(b) - edge.apex) * dot(b->normal, foot_of(b) - edge.apex) <
                                 0.1 * abs_squared(foot_of(b) - edge.apex);
    return both_behind ? edge : (corner){.power = 1};
}

/* The curvature at the middle point, which does not vanish at a hairpin; 0 at an end. */
static double bend_at(const stir_line_point *const *three) {
    const cplx in = three[1]->at - three[0]->at, out = three[2]->at - three[1]->at;
    const double first = magnitude(in), second = magnitude(out);
    return larger(2 * magnitude(out / second - in / first) / (first + second), 0);
}

/* How far the logarithm of the gap changes along a boundary, over what interpolation can follow. */
static double gap_coarseness(const stir_line_setting *setting, const stir_line_point *a,
                             const stir_line_point *b) {
    const stir_line_fineness *fineness = setting->fineness;
    const double change = fabs(log_gap(a) - log_gap(b)), along = magnitude(foot_of(b) - foot_of(a));
    const double depth = smaller(a->particle.depth, b->particle.depth);
    const double allowed = 8 * sqrt(fineness->resolution / fineness->grain) * (1 + depth / 4);
    return isfinite(change) && !face_each_other(a, b)
               ? smaller(change / allowed, along / fineness->resolution)
               : 0;
}

double stir_way_between(const stir_line_setting *setting, const stir_line_point *a,
                        const stir_line_point *b) {
    if (!are_back_to_back(a, b))
        return magnitude(b->at - a->at) +
               (fabs(log_gap(a) - log_gap(b)) > 1 ? setting->fineness->resolution : 0);
    const corner edge = edge_between(setting, a, b);
    return edge.power < 1 ? magnitude(a->at - edge.apex) + magnitude(b->at - edge.apex) : INFINITY;
}

double stir_coarseness(const stir_line_setting *setting, stir_stencil points) {
    const stir_line_fineness *fineness = setting->fineness;
    const stir_line_point *a = points[1], *b = points[2];
    const double length = magnitude(b->at - a->at), resolution = fineness->resolution;
    if (isnan(length))
        return 0;
    if (are_back_to_back(a, b))
        return stir_way_between(setting, a, b) / resolution;
    const double straying = larger(bend_at(points), bend_at(points + 1)) * length * length / 8;
    const double scale =
        smaller(smaller(a->reach, b->reach), larger(fineness->grain, smaller(a->height, b->height)));
    const double coarseness =
        larger(sqrt(straying / resolution), length / larger(LONGEST * scale, resolution));
    return stir_is_low(setting, a) && stir_is_low(setting, b)
               ? larger(gap_coarseness(setting, a, b), coarseness)
               : coarseness;
}

/* The tip of a fold that lies in the skin may be all in one place, and shows only in the gaps. */
bool stir_is_spare(const stir_line_setting *setting, stir_stencil points, const stir_line_point *middle) {
    const stir_line_point *a = points[1], *b = points[2];
    const double way = magnitude(middle->at - a->at) + magnitude(b->at - middle->at);
    if (!(way < setting->fineness->grain) || are_back_to_back(a, middle) || are_back_to_back(middle, b))
        return false;
    const double own = log_gap(middle), beyond = smaller(fabs(own - log_gap(a)), fabs(own - log_gap(b)));
    if (stir_is_low(setting, middle) && (own - log_gap(a)) * (own - log_gap(b)) > 0 &&
        beyond > DEPTH_NOISE * (1 + middle->particle.depth))
        return false;
    const double bend = bend_at((const stir_line_point *[]){a, middle, b}),
                 resolution = setting->fineness->resolution;
    const bool is_flat = way < resolution / 8 || bend * way * way / 8 < resolution / 16;
    return is_flat && stir_coarseness(setting, points) < 0.3;
}

/* Of the circle through three points, signed; NaN at an end. */
static double curvature_at(const stir_line_point *const *three) {
    const cplx in = three[1]->at - three[0]->at, out = three[2]->at - three[1]->at;
    return dot(in, out) < 0
               ? 0
               : 2 * cross(in, out) / sqrt(abs_squared(in) * abs_squared(out) * abs_squared(in + out));
}

/* The harmonic mean of the curvatures keeps the sides of a corner straight. */
double stir_segment_curvature(stir_stencil points) {
    const double first = curvature_at(points), second = curvature_at(points + 1);
    if (isfinite(first) != isfinite(second))
        return isfinite(first) ? first : second;
    return first * second > 0 ? 2 * first * second / (first + second) : 0;
}

/* The logarithm of the particle's gap as it counts beside the corner, and back. */
static double gauge_of(corner near, const stir_line_point *point) {
    const double distance = larger(magnitude(foot_of(point) - near.apex), point->height);
    return log(point->height) + (near.power == 1 ? 0 : (near.power - 1) * log(distance));
}

static double height_for(corner near, cplx foot, double gauge) {
    if (near.power == 1)
        return exp(gauge);
    return larger(exp(gauge + (1 - near.power) * log(magnitude(foot - near.apex))), exp(gauge / near.power));
}

/* Along the boundary the mean is of the logarithms; across it, of the gaps themselves. */
static double mean_gauge(double a, double b, bool across) {
    const double high = larger(a, b), low = smaller(a, b);
    return isinf(high) ? high : across || isinf(low) ? high + log((1 + exp(low - high)) / 2) : (a + b) / 2;
}

/* A point in the fluid whose foot is about halfway from one's to the other's. */
static cplx probe_between(const stir_line_point *a, const stir_line_point *b, corner edge) {
    if (edge.power < 1)
        return edge.apex + edge.bisector * smaller(magnitude(a->particle.z - edge.apex),
                                                   magnitude(b->particle.z - edge.apex));
    const cplx outward = a->normal + b->normal, middle = (a->particle.z + b->particle.z) / 2;
    const double bulge = dot(b->normal - a->normal, b->particle.z - a->particle.z) / 2;
    return middle + outward * (fabs(bulge) / larger(magnitude(outward), 1e-9));
}

static stir_line_point between_by_gaps(const stir_line_setting *setting, const stir_line_point *a,
                                       const stir_line_point *b, stir_particle particle) {
    const corner edge = are_back_to_back(a, b) ? edge_between(setting, a, b) : (corner){.power = 1};
    const stir_line_point probe =
        stir_line_point_of(setting->obstacles, setting->time, stir_particle_at(probe_between(a, b, edge)), 0);
    const double length = magnitude(b->particle.z - a->particle.z) + a->height + b->height;
    const corner near = edge.power < 1 ? edge : corner_near(setting, probe.particle.z, CORNER_REACH * length);
    const bool across = magnitude(foot_of(b) - foot_of(a)) < magnitude(b->at - a->at) / 2;
    const double first = gauge_of(near, a), second = gauge_of(near, b);
    const double gauge = mean_gauge(first - a->particle.depth, second - b->particle.depth, across);
    const double stand_in =
        a->particle.depth + b->particle.depth > 0 ? larger(smaller(first, second), gauge) : gauge;
    particle.z = foot_of(&probe) + probe.normal * height_for(near, foot_of(&probe), stand_in);
    particle.depth = stand_in - gauge;
    return stir_line_point_of(setting->obstacles, setting->time, particle, smaller(a->reach, b->reach));
}

stir_line_point stir_point_between(const stir_line_setting *setting, stir_stencil points) {
    const stir_line_point *a = points[1], *b = points[2];
    const cplx chord = b->at - a->at;
    stir_particle particle = stir_particle_at(
        a->at + chord / 2 - times_i(chord) * (stir_segment_curvature(points) * magnitude(chord) / 8));
    particle.step = (float)smaller(a->particle.step, b->particle.step);
    const double reach = smaller(a->reach, b->reach);
    const stir_line_point plain = stir_line_point_of(setting->obstacles, setting->time, particle, reach);
    const bool has_strayed = dot(plain.normal, a->normal) < 0 && are_back_to_back(a, &plain);
    if (!stir_is_low(setting, &plain) && !has_strayed && !are_back_to_back(a, b) &&
        !(stir_is_low(setting, a) && stir_is_low(setting, b) && !face_each_other(a, b)))
        return plain;
    particle.z = (a->particle.z + b->particle.z) / 2;
    const stir_line_point point = face_each_other(a, b)
                                      ? stir_line_point_of(setting->obstacles, setting->time, particle, reach)
                                      : between_by_gaps(setting, a, b, particle);
    return point.height > 0 ? point : *a;
}
