#include "geometry/bounds/input.h"

#include "stirflow/limits.h"

#include <float.h>
#include <stdio.h>

bool stir_in_range(cplx value) {
    return fabs(creal(value)) <= STIR_MAX_MAGNITUDE && fabs(cimag(value)) <= STIR_MAX_MAGNITUDE;
}

stir_status stir_check_range(cplx value, const char *what, stir_error *error) {
    if (!is_finite_point(value))
        return STIR_REFUSE(error, "%s must be finite, not nan or infinite", what);
    if (!stir_in_range(value))
        return STIR_REFUSE(error, "%s is larger than the limit of %g", what, STIR_MAX_MAGNITUDE);
    return STIR_OK;
}

stir_status stir_check_positive(double value, const char *what, stir_error *error) {
    STIR_TRY(stir_check_range(value, what, error));
    if (value <= 0)
        return STIR_REFUSE(error, "%s must be positive, not %g", what, value);
    if (value < 1 / STIR_MAX_MAGNITUDE)
        return STIR_REFUSE(error, "%s is smaller than the limit of %g", what, 1 / STIR_MAX_MAGNITUDE);
    return STIR_OK;
}

/* The first term is the rounding of what the user gave; the second, that of our arithmetic on it. */
double stir_rounding_within(stir_box bounds) {
    return DBL_EPSILON * (4 * stir_box_scale(bounds) + 8 * stir_box_diagonal(bounds));
}

static int digits_for(double coordinate, double size) {
    return (int)smaller(larger(7 + log10(fabs(coordinate) / size), 1), 17);
}

stir_point_text stir_show_point(cplx z, double size) {
    const double x = creal(z), y = cimag(z), unseen = 1e-6 * size;
    stir_point_text shown;
    (void)snprintf(shown.text, sizeof shown.text, "(%.*g, %.*g)", digits_for(x, size),
                   fabs(x) > unseen ? x : 0, digits_for(y, size), fabs(y) > unseen ? y : 0);
    return shown;
}
