/* A run's loads and work, and the circulations that it starts with. */
#include "mix/run.h"

#include "base/memory.h"

#include <string.h>

/* Readies the ledger for a question about a time. */
static stir_status open_ledger(stir_mix *mix, double time, const void *output, stir_error *error) {
    if (!mix || !output)
        return STIR_REFUSE(error, "the mix or the place for the result is NULL");
    if (!(time >= 0 && time <= mix->time))
        return STIR_REFUSE(error, "the mix knows its loads at times from 0 to %.15g, not at %.15g", mix->time,
                           time);
    if (!mix->ledger)
        mix->ledger = stir_ledger_create(&mix->store);
    return stir_explained(mix->ledger ? STIR_OK : STIR_NO_MEMORY, error);
}

stir_status stir_mix_loads(stir_mix *mix, double time, stir_load *bodies, stir_load *vessel,
                           stir_error *error) {
    STIR_TRY(open_ledger(mix, time, mix && mix->scene->body_count == 0 ? (void *)mix : bodies, error));
    const int64_t count = mix->scene->body_count;
    stir_load *all = STIR_ZEROS(stir_load, count + 1);
    const stir_status status =
        all ? stir_meter_loads(&mix->ledger->meter, time, time * (1 - 4 * STIR_TIME_SLACK), all, error)
            : STIR_NO_MEMORY;
    if (status == STIR_OK && bodies)
        memcpy(bodies, all, (size_t)count * sizeof *all);
    if (status == STIR_OK && vessel)
        *vessel = all[count];
    free(all);
    return status == STIR_OK ? stir_mix_verdict(mix, error) : stir_explained(status, error);
}

stir_status stir_mix_work(stir_mix *mix, double time, stir_work *work, stir_error *error) {
    STIR_TRY(open_ledger(mix, time, work, error));
    *work = (stir_work){NAN, NAN, NAN};
    STIR_TRY(stir_explained(stir_ledger_extend(mix->ledger, mix->time, error), error));
    *work = stir_ledger_work(mix->ledger, time);
    return stir_mix_verdict(mix, error);
}

stir_status stir_mix_impulses(stir_mix *mix, int64_t capacity, stir_impulse *impulses, int64_t *count,
                              stir_error *error) {
    STIR_TRY(open_ledger(mix, 0, count, error));
    *count = 0;
    STIR_TRY(stir_explained(stir_ledger_extend(mix->ledger, mix->time, error), error));
    *count = stir_ledger_impulses(mix->ledger, mix->time, impulses ? capacity : 0, impulses);
    return stir_mix_verdict(mix, error);
}

stir_status stir_settle_circulations(stir_scene *scene, const stir_settings *settings, stir_error *error) {
    if (stir_kutta_count(scene) == 0)
        return STIR_OK;
    stir_flow *flow;
    const stir_status status = stir_solve(scene, settings, &flow, error);
    for (int64_t b = 0; b < scene->body_count && stir_has_result(status); b++) {
        scene->bodies[b].circulation = stir_flow_circulation(flow, b);
        scene->bodies[b].has_kutta = false;
    }
    stir_flow_free(flow);
    return status;
}
