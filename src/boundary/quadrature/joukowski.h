/* Circles, ellipses and slits are images of the unit circle under
 *
 *     z = center + axis * radius * (zeta + m / zeta),
 *
 * with m = 0 for a circle and m = 1 for a slit. */
#ifndef STIR_BOUNDARY_QUADRATURE_JOUKOWSKI_H
#define STIR_BOUNDARY_QUADRATURE_JOUKOWSKI_H

#include "boundary/quadrature/fine_point.h"
#include "geometry/shape/shape.h"

#include <float.h>

typedef struct {
    stir_fine_point center;
    cplx axis;
    double radius, m;
    double a, b; /* the semi-axes */
} stir_joukowski;

/* zeta, and zeta - m / zeta, which is zeta dz/dzeta over axis * radius. */
typedef struct {
    cplx zeta, stretch;
} stir_preimage_point;

/* The sine of the angle in the zeta-plane within which a point is less than a thousandth of a slit's length
 * from its end. The tolerance does not hold there. */
#define STIR_SLIT_END_SINE 0.063

static inline stir_joukowski stir_joukowski_of(const stir_shape *shape, cplx origin) {
    const double a = shape->a, b = shape->b;
    return (stir_joukowski){
        stir_fine_point_at(shape->center, -origin), shape->axis, (a + b) / 2, (a - b) / (a + b), a, b};
}

/* Over a slit's half length: how far to the side a point of one face lies, which tells the face. */
#define STIR_SLIT_FACE_OFFSET 0x1p-59

/* The image of a point on the unit circle. */
static inline stir_fine_point stir_joukowski_wide_point(const stir_joukowski *map, stir_wide_complex zeta) {
    const stir_wide across = map->b > 0 ? wide_scaled(zeta.im, map->b)
                                        : wide_of(copysign(STIR_SLIT_FACE_OFFSET * map->a, zeta.im.at));
    const stir_wide_complex local = {wide_scaled(zeta.re, map->a), across};
    return stir_fine_sum(map->center, wide_complex_product(local, map->axis));
}

static inline stir_fine_point stir_joukowski_point(const stir_joukowski *map, cplx zeta) {
    return stir_joukowski_wide_point(map, wide_complex_of(zeta));
}

/* A point in the shape's own axes. */
static inline stir_wide_complex stir_joukowski_wide_local(const stir_joukowski *map, stir_fine_point z) {
    const stir_fine_point back = {-map->center.at, -map->center.rest};
    const stir_wide_complex local =
        wide_complex_product(wide_complex_sum(stir_fine_parts(z), stir_fine_parts(back)), conj(map->axis));
    /* Rounding leaves the axis a little off unit length. */
    const double x = creal(map->axis), y = cimag(map->axis);
    const double excess = wide_sum(wide_sum(exact_product(x, x), exact_product(y, y)), wide_of(-1)).at;
    return (stir_wide_complex){wide_corrected(local.re, -excess * local.re.at), local.im};
}

/* The same in doubles, which suffice unless rounding could move the point to a slit's other face. */
static inline cplx stir_joukowski_local(const stir_joukowski *map, stir_fine_point z) {
    const cplx local = stir_fine_offset(z, map->center) * conj(map->axis);
    return map->b > 0 || fabs(cimag(local)) > 1e-9 * map->a
               ? local
               : wide_complex_rounded(stir_joukowski_wide_local(map, z));
}

/* The outer of the two preimages of a point in the shape's own axes. */
static inline stir_preimage_point stir_joukowski_invert(const stir_joukowski *map, cplx local) {
    const cplx z = local * (1 / map->radius);
    if (map->m == 0)
        return (stir_preimage_point){z, z};
    const double focus = 2 * sqrt(map->m), x = creal(z), y = cimag(z);
    const double re = (x - focus) * (x + focus) - y * y, im = 2 * x * y;
    const double size = fabs(re) + fabs(im) < 1e150 ? sqrt(re * re + im * im) : hypot(re, im);
    const double major = sqrt((size + fabs(re)) / 2), minor = major > 0 ? fabs(im) / (2 * major) : 0;
    /* The root of z^2 - 4m in the quadrant of z. */
    const cplx root = complex_of(copysign(re >= 0 ? major : minor, x), copysign(re >= 0 ? minor : major, y));
    return (stir_preimage_point){(z + root) / 2, root};
}

/* Around the image of the circle |zeta| = level. */
static inline stir_box stir_joukowski_box(const stir_joukowski *map, double level) {
    const double a = map->radius * (level + map->m / level), b = map->radius * (level - map->m / level);
    const double wide = magnitude(complex_of(a * creal(map->axis), b * cimag(map->axis)));
    const double high = magnitude(complex_of(a * cimag(map->axis), b * creal(map->axis)));
    const cplx center = map->center.at;
    return (stir_box){creal(center) - wide, cimag(center) - high, creal(center) + wide, cimag(center) + high};
}

#endif
