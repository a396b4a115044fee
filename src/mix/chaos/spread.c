/* Points spread evenly over the fluid. They are the multiples of (1 / g, 1 / g^2) modulo 1, where g^3 = g +
 * 1: every run of these is even, and they share no symmetry with a scene, which would make the orbits of
 * tracers alike. */
#include "geometry/bounds/input.h"
#include "scene/locator.h"
#include "stirflow/chaos.h"
#include "stirflow/limits.h"

#include <inttypes.h>

#define PLASTIC_NUMBER 1.32471795724474602596

/* The search is given up where less than about this share of the box is fluid. */
#define LEAST_FLUID 1e-3

static int64_t fill(const stir_locator *locator, cplx low, cplx sides, int64_t count, stir_complex *points) {
    int64_t found = 0;
    for (int64_t k = 1; found < count && LEAST_FLUID * (double)k < (double)found + 10; k++) {
        const double x = fmod(0.5 + (double)k / PLASTIC_NUMBER, 1);
        const double y = fmod(0.5 + (double)k / (PLASTIC_NUMBER * PLASTIC_NUMBER), 1);
        const cplx z = low + complex_of(x * creal(sides), y * cimag(sides));
        if (stir_in_fluid(locator, z))
            points[found++] = to_public(z);
    }
    return found;
}

stir_status stir_scene_spread(const stir_scene *scene, stir_complex low, stir_complex high, int64_t count,
                              stir_complex *points, stir_error *error) {
    STIR_TRY(stir_scene_check(scene, error));
    STIR_TRY(stir_check_range(from_public(low), "the box's corner", error));
    STIR_TRY(stir_check_positive(high.re - low.re, "the width of the box", error));
    STIR_TRY(stir_check_positive(high.im - low.im, "the height of the box", error));
    if (count < 0 || count > STIR_MAX_TRACERS)
        return STIR_REFUSE(error, "the points must number from 0 to %d, not %" PRId64, STIR_MAX_TRACERS,
                           count);
    if (count > 0 && !points)
        return STIR_REFUSE(error, "the place for the points is NULL");
    stir_locator *locator = stir_locator_create(scene);
    if (!locator)
        return stir_explained(STIR_NO_MEMORY, error);
    const int64_t found =
        fill(locator, from_public(low), from_public(high) - from_public(low), count, points);
    stir_locator_free(locator);
    return found == count ? STIR_OK
                          : STIR_REFUSE(error, "there is too little fluid in the box to put tracers in");
}
