/* From the shared options to the library's settings, and from the library's statuses back. */
#include "frame.h"

#include "base/parallel.h"
#include "stirflow/limits.h"

#include <string.h>

static int show_progress(void *context, const char *stage, double fraction) {
    (void)context;
    cli_progress(stage, fraction);
    return 0;
}

static stir_status set_real(cli_call *call, const char *option,
                            stir_status (*set)(stir_settings *, double, stir_error *)) {
    double value = 0;
    if (!cli_has(call, option))
        return STIR_OK;
    STIR_TRY(cli_number(call, option, &value));
    const stir_status status = value > 0 ? set(call->settings, value, call->error)
                                         : STIR_REFUSE(call->error, "it must be positive, not %g", value);
    if (status != STIR_OK)
        stir_prefix(call->error, "%s: ", option);
    return status;
}

static stir_status set_nodes(cli_call *call) {
    int64_t nodes = 0;
    STIR_TRY(cli_count(call, "--nodes", STIR_MIN_CURVE_NODES, STIR_MAX_NODES, &nodes));
    const stir_status status = stir_settings_set_nodes(call->settings, nodes, call->error);
    if (status != STIR_OK)
        stir_prefix(call->error, "--nodes: ");
    return status;
}

static stir_status set_slits(cli_call *call) {
    const char *method = cli_text(call, "--slits");
    if (method && strcmp(method, "preimage") == 0)
        return stir_settings_set_slit_method(call->settings, STIR_SLITS_PREIMAGE, call->error);
    if (method && strcmp(method, "direct") != 0)
        return STIR_REFUSE(call->error, "--slits needs direct or preimage, not \"%s\"", method);
    return STIR_OK;
}

static stir_status set_threads(const cli_call *call) {
    int64_t threads = 0;
    STIR_TRY(cli_count(call, "--threads", 1, STIR_MAX_THREADS, &threads));
    stir_set_thread_limit((int)threads);
    return STIR_OK;
}

stir_status cli_configure(cli_call *call) {
    STIR_TRY(stir_settings_create(&call->settings, call->error));
    stir_settings_set_progress(call->settings, show_progress, NULL);
    STIR_TRY(set_real(call, "--tol", stir_settings_set_tolerance));
    STIR_TRY(set_real(call, "--ratio", stir_settings_set_ratio));
    STIR_TRY(set_nodes(call));
    STIR_TRY(set_slits(call));
    return set_threads(call);
}

stir_status cli_accept(cli_call *call, stir_status status) {
    cli_clear_progress();
    if (status == STIR_BAD_INPUT || status == STIR_INACCURATE)
        stir_prefix(call->error, "%s: ", call->operands[0]);
    if (status == STIR_INACCURATE && !call->shortfall.message[0])
        call->shortfall = *call->error;
    return status == STIR_INACCURATE ? STIR_OK : status;
}

stir_status cli_solve(cli_call *call, stir_flow **flow) {
    const char *method = cli_text(call, "--slits");
    if (cli_has(call, "--ratio") && !(method && strcmp(method, "preimage") == 0))
        cli_note("--ratio has no effect without --slits preimage");
    return cli_accept(call, stir_solve(call->scene, call->settings, flow, call->error));
}
