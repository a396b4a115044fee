#ifndef STIR_BASE_SETTINGS_H
#define STIR_BASE_SETTINGS_H

#include "stirflow/base.h"

#include <stdbool.h>

#define STIR_DEFAULT_TOLERANCE 1e-10

/* All zeros are the defaults. */
struct stir_settings {
    double tolerance;
    int64_t nodes;
    stir_slit_method slit_method;
    double ratio;
    bool plain_iteration;
    stir_progress progress;
    void *progress_context;
};

/* A copy of the caller's settings, which may be NULL, with the job's own default tolerance if none was set.
 */
stir_settings stir_settings_resolve(const stir_settings *settings, double default_tolerance);

/* Refuses a tolerance outside the limits. */
stir_status stir_check_tolerance(double tolerance, stir_error *error);

/* Tells the caller's callback; returns STIR_OK or STIR_CANCELLED. Not for use inside a parallel region. */
stir_status stir_report(const stir_settings *settings, const char *stage, double fraction);

#endif
