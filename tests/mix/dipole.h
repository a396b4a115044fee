/* Exact paths beside a unit disk at unit speed, in its own frame. A point is held as log(r - 1) + i theta,
 * which keeps its digits however near the disk it comes. */
#ifndef STIR_TESTS_DIPOLE_H
#define STIR_TESTS_DIPOLE_H

#include "base/number.h"

static inline cplx to_log_polar(cplx z) {
    return complex_of(log(cabs(z) - 1), carg(z));
}

static inline cplx from_log_polar(cplx p) {
    return (1 + exp(creal(p))) * unit_at(cimag(p));
}

static inline cplx dipole_rate(cplx p, double heading) {
    const double r = 1 + exp(creal(p)), angle = cimag(p) - heading;
    return complex_of(-cos(angle) * (r + 1) / (r * r), sin(angle) * (1 + 1 / (r * r)) / r);
}

/* By the classical Runge-Kutta method. */
static inline cplx dipole_path(cplx p, double heading, double time, int steps) {
    const double h = time / steps;
    for (int k = 0; k < steps; k++) {
        const cplx a = dipole_rate(p, heading), b = dipole_rate(p + h / 2 * a, heading);
        const cplx c = dipole_rate(p + h / 2 * b, heading), d = dipole_rate(p + h * c, heading);
        p += h / 6 * (a + 2 * b + 2 * c + d);
    }
    return p;
}

#endif
