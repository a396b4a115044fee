/* The interval is halved until, on each part, the constant term outweighs the rest (no root) or the linear
 * term outweighs the rest of the derivative (at most one). Newton's method then works within the bracket. */
#include "geometry/shape/roots.h"

#include "base/number.h"

#include <float.h>
#include <string.h>

enum { MAX_NEWTON_STEPS = 60 };

/* Roots closer together than this count as one. */
static const double narrowest = 0x1p-40;

static double value_at(const double *p, int degree, double u, double *slope) {
    double value = p[degree];
    *slope = 0;
    for (int k = degree - 1; k >= 0; k--) {
        *slope = *slope * u + value;
        value = value * u + p[k];
    }
    return value;
}

/* The root of a rising polynomial, or the end that is nearest to one. */
static double bracketed_root(const double *p, int degree) {
    double low = -1, high = 1, u = larger(smaller(-p[0] / p[1], 1), -1);
    for (int step = 0; step < MAX_NEWTON_STEPS && low < high; step++) {
        double slope;
        const double value = value_at(p, degree, u, &slope), next = u - value / slope;
        if (fabs(next - u) < 1e-9)
            return larger(smaller(next, 1), -1);
        *(value < 0 ? &low : &high) = u;
        u = next > low && next < high ? next : (low + high) / 2;
    }
    return u;
}

typedef struct {
    int degree, count;
    double *roots;
} finding;

/* Allows for rounding, so that a root on the border of two parts is not lost by both. */
static bool changes_sign(const double *p, int degree, double size) {
    double slope;
    const double slack = 64 * DBL_EPSILON * size;
    return value_at(p, degree, -1, &slope) <= slack && value_at(p, degree, 1, &slope) >= -slack;
}

static void isolate(finding *found, const double *p, double middle, double half_width, double size) {
    const int degree = found->degree;
    double change = fabs(p[1]), bending = 0;
    for (int k = 2; k <= degree; k++) {
        change += fabs(p[k]);
        bending += k * fabs(p[k]);
    }
    size = larger(size, change);
    if (!(fabs(p[0]) < change + 64 * DBL_EPSILON * size) || found->count == STIR_MAX_ROOT_DEGREE)
        return;
    if (fabs(p[1]) >= bending || half_width < narrowest) {
        if (p[1] > 0 && changes_sign(p, degree, size))
            found->roots[found->count++] = middle + half_width * bracketed_root(p, degree);
        return;
    }
    for (int side = -1; side <= 1; side += 2) {
        double half[STIR_MAX_ROOT_DEGREE + 1];
        memcpy(half, p, (size_t)(degree + 1) * sizeof *p);
        stir_halve_polynomial(half, degree, 1, side);
        isolate(found, half, middle + side * half_width / 2, half_width / 2, size);
    }
}

int stir_rising_roots(const double *p, int degree, double *roots) {
    finding found = {.degree = degree};
    found.roots = roots;
    if (degree > 0)
        isolate(&found, p, 0, 1, 0);
    return found.count;
}
