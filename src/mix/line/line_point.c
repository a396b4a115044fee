/* Points are spaced so that each chord strays from the line by about the same distance, as in the contour
 * dynamics of Dritschel, Journal of Computational Physics 77 (1988) 240-266. Along a boundary the line is a
 * graph of the logarithm of its gap. Beside a corner of angle pi / p that holds in zeta = (z - apex)^p, where
 * the boundary is straight and the flow is regular. */
#include "mix/line/line_point.h"

/* In resolutions: below this height a chord's straying would change the gap noticeably. */
#define LOW 10
/* The share of the flow's scale that a segment may span. */
#define LONGEST 0.35
/* A fold that is shallower than this share of its depth is an error of the stand-ins. */
#define DEPTH_NOISE 0.01
/* In resolutions: the longest way round an edge. The tip of a fold is made there, errors and all. */
#define WRAP 0.25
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

/* A jutting sector, or NULL, and its part's frame as that now stands. */
typedef struct {
    const stir_sector *sector;
    stir_pose pose;
} corner;

static corner corner_near(const stir_line_setting *setting, cplx z, double reach) {
    const stir_nearest_part near = stir_find_nearest(setting->obstacles, setting->time, STIR_AT_REST, z);
    const stir_rigid_part *part = &setting->obstacles->parts[near.part];
    const stir_sector *sector = stir_part_sector(part, near.y, reach);
    if (sector && sector->twin != 0 &&
        fabs(carg((near.y - sector->apex) * conj(sector->bisector))) > sector->angle / 2)
        sector += sector->twin;
    stir_pose pose = stir_part_pose(part, setting->time);
    pose.to += near.shift;
    return (corner){sector && sector->angle > STIR_PI ? sector : NULL, pose};
}

static cplx apex_of(corner near) {
    return stir_from_frame(&near.pose, near.sector->apex);
}

/* Whether the point's foot is the apex, or on a side that runs about straight from it. */
static bool is_by_a_side(corner near, const stir_line_point *point) {
    const cplx along = foot_of(point) - apex_of(near);
    return fabs(dot(point->normal, along)) <= 0.3 * magnitude(along) + 1e-3 * point->height;
}

static corner corner_of_both(corner near, const stir_line_point *a, const stir_line_point *b) {
    return near.sector && is_by_a_side(near, a) && is_by_a_side(near, b) ? near : (corner){0};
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
    const corner edge = corner_of_both(corner_near(setting, a->particle.z, INFINITY), a, b);
    return edge.sector ? magnitude(a->at - apex_of(edge)) + magnitude(b->at - apex_of(edge)) : INFINITY;
}

double stir_coarseness(const stir_line_setting *setting, stir_stencil points) {
    const stir_line_fineness *fineness = setting->fineness;
    const stir_line_point *a = points[1], *b = points[2];
    const double length = magnitude(b->at - a->at), resolution = fineness->resolution;
    if (isnan(length))
        return 0;
    if (are_back_to_back(a, b))
        return stir_way_between(setting, a, b) / (WRAP * resolution);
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

/* Along the boundary the mean is of the logarithms; across it, of the gaps themselves. */
static double mean_log_gap(double a, double b, bool across) {
    const double high = larger(a, b), low = smaller(a, b);
    return isinf(high) ? high : across || isinf(low) ? high + log((1 + exp(low - high)) / 2) : (a + b) / 2;
}

/* From the gaps of two particles and how far apart they are along the boundary, sets the depth of one
 * between, and returns its gap. */
static double middle_gap(const stir_line_point *a, const stir_line_point *b, double a_gap, double b_gap,
                         double along, stir_particle *middle) {
    const double first = log(a_gap) - a->particle.depth, second = log(b_gap) - b->particle.depth;
    const double gap = mean_log_gap(first, second, 2 * along < fabs(exp(first) - exp(second)));
    const double stand_in = larger(log(smaller(a_gap, b_gap)), gap);
    middle->depth = a->particle.depth + b->particle.depth > 0 ? stand_in - gap : 0;
    return exp(gap + middle->depth);
}

static cplx to_chart(corner near, const stir_line_point *point) {
    const double power = STIR_PI / near.sector->angle;
    const stir_sector_place place =
        stir_place_in_sector(near.sector, stir_to_frame(&near.pose, point->particle.z), point->height,
                             point->normal * conj(near.pose.rotation));
    const cplx zeta = pow(place.distance / near.sector->radius, power) * unit_at(power * place.angle);
    return place.side ? -conj(zeta) : zeta;
}

static void put_by_corner(corner near, const stir_line_point *a, const stir_line_point *b,
                          stir_particle *middle) {
    const double power = STIR_PI / near.sector->angle;
    const cplx first = to_chart(near, a), second = to_chart(near, b);
    const double along = smaller(larger(creal(first + second) / 2, -1), 1);
    const cplx zeta = complex_of(
        fabs(along), middle_gap(a, b, cimag(first), cimag(second), fabs(creal(second - first)), middle));
    const stir_sector_place place = {near.sector->radius * pow(magnitude(zeta), 1 / power),
                                     carg(zeta) / power, along < 0};
    middle->z = stir_from_frame(&near.pose, stir_sector_point(near.sector, place));
}

/* The probe is a point in the fluid whose foot is about halfway from one's to the other's. */
static void put_by_side(const stir_line_setting *setting, const stir_line_point *a, const stir_line_point *b,
                        stir_particle *middle) {
    const cplx outward = a->normal + b->normal;
    const double bulge = fabs(dot(b->normal - a->normal, b->particle.z - a->particle.z)) / 2;
    const cplx z = middle->z + outward * (bulge / larger(magnitude(outward), 1e-9));
    const stir_line_point probe =
        stir_line_point_of(setting->obstacles, setting->time, stir_particle_at(z), 0);
    const double gap = middle_gap(a, b, a->height, b->height, magnitude(foot_of(b) - foot_of(a)), middle);
    middle->z = foot_of(&probe) + gap * probe.normal;
}

/* The particle starts midway between the two. */
static void put_by_gaps(const stir_line_setting *setting, const stir_line_point *a, const stir_line_point *b,
                        stir_particle *middle) {
    const bool wraps = are_back_to_back(a, b);
    const double length = magnitude(b->particle.z - a->particle.z) + a->height + b->height;
    const corner near =
        corner_of_both(corner_near(setting, a->particle.z, wraps ? INFINITY : CORNER_REACH * length), a, b);
    if (near.sector && (wraps || magnitude(middle->z - apex_of(near)) + length / 2 < near.sector->radius))
        put_by_corner(near, a, b, middle);
    else
        put_by_side(setting, a, b, middle);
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
    if (!face_each_other(a, b))
        put_by_gaps(setting, a, b, &particle);
    const stir_line_point point = stir_line_point_of(setting->obstacles, setting->time, particle, reach);
    return point.height > 0 ? point : *a;
}
