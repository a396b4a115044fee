#include "base/settings.h"

#include "base/memory.h"
#include "base/status.h"
#include "stirflow/limits.h"

#include <inttypes.h>

#define NO_SETTINGS "the settings are NULL"

stir_status stir_settings_create(stir_settings **settings, stir_error *error) {
    if (!settings)
        return STIR_REFUSE(error, NO_SETTINGS);
    *settings = STIR_ZEROS(stir_settings, 1);
    return stir_explained(*settings ? STIR_OK : STIR_NO_MEMORY, error);
}

void stir_settings_free(stir_settings *settings) {
    free(settings);
}

stir_status stir_check_tolerance(double tolerance, stir_error *error) {
    if (tolerance >= STIR_MIN_TOLERANCE && tolerance <= STIR_MAX_TOLERANCE)
        return STIR_OK;
    return STIR_REFUSE(error, "the tolerance must lie between %g and %g, not %g", STIR_MIN_TOLERANCE,
                       STIR_MAX_TOLERANCE, tolerance);
}

stir_status stir_settings_set_tolerance(stir_settings *settings, double tolerance, stir_error *error) {
    if (!settings)
        return STIR_REFUSE(error, NO_SETTINGS);
    STIR_TRY(stir_check_tolerance(tolerance, error));
    settings->tolerance = tolerance;
    return STIR_OK;
}

stir_status stir_settings_set_nodes(stir_settings *settings, int64_t nodes, stir_error *error) {
    if (!settings)
        return STIR_REFUSE(error, NO_SETTINGS);
    if (nodes != 0 && (nodes < STIR_MIN_CURVE_NODES || nodes > STIR_MAX_NODES || nodes % 2 != 0))
        return STIR_REFUSE(error, "the nodes on a curve must be an even number from %d to %d, not %" PRId64,
                           STIR_MIN_CURVE_NODES, STIR_MAX_NODES, nodes);
    settings->nodes = nodes;
    return STIR_OK;
}

stir_status stir_settings_set_slit_method(stir_settings *settings, stir_slit_method method,
                                          stir_error *error) {
    if (!settings)
        return STIR_REFUSE(error, NO_SETTINGS);
    if (method != STIR_SLITS_DIRECT && method != STIR_SLITS_PREIMAGE)
        return STIR_REFUSE(error, "%d is no slit method", (int)method);
    settings->slit_method = method;
    return STIR_OK;
}

stir_status stir_settings_set_ratio(stir_settings *settings, double ratio, stir_error *error) {
    if (!settings)
        return STIR_REFUSE(error, NO_SETTINGS);
    if (!(ratio >= 0 && ratio <= 1))
        return STIR_REFUSE(error, "the ratio of the ellipses' axes must lie between 0 and 1, not %g", ratio);
    settings->ratio = ratio;
    return STIR_OK;
}

void stir_settings_set_acceleration(stir_settings *settings, int accelerate) {
    if (settings)
        settings->plain_iteration = !accelerate;
}

void stir_settings_set_progress(stir_settings *settings, stir_progress progress, void *context) {
    if (!settings)
        return;
    settings->progress = progress;
    settings->progress_context = context;
}

stir_settings stir_settings_resolve(const stir_settings *settings, double default_tolerance) {
    stir_settings resolved = settings ? *settings : (stir_settings){0};
    if (resolved.tolerance == 0)
        resolved.tolerance = default_tolerance;
    return resolved;
}

stir_status stir_report(const stir_settings *settings, const char *stage, double fraction) {
    const bool stop = settings && settings->progress &&
                      settings->progress(settings->progress_context, stage, fraction) != 0;
    return stop ? STIR_CANCELLED : STIR_OK;
}
