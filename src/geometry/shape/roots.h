/* Real roots of a polynomial, the sum of p[k] u^k, for u from -1 to 1. */
#ifndef STIR_GEOMETRY_SHAPE_ROOTS_H
#define STIR_GEOMETRY_SHAPE_ROOTS_H

enum { STIR_MAX_ROOT_DEGREE = 29 };

/* Finds where the polynomial passes from negative to positive, and returns how many places: at most
 * STIR_MAX_ROOT_DEGREE. */
int stir_rising_roots(const double *p, int degree, double *roots);

/* Replaces p(u) by p((u + side) / 2), where side is -1 or 1. Each coefficient has width components. */
static inline void stir_halve_polynomial(double *p, int degree, int width, int side) {
    double scale = 1;
    for (int k = 0; k <= degree; k++) {
        for (int part = 0; part < width; part++)
            p[k * width + part] *= scale;
        scale /= 2;
    }
    for (int done = 0; done < degree; done++)
        for (int i = degree * width - 1; i >= done * width; i--)
            p[i] += side * p[i + width];
}

#endif
