#include "mix/store/store.h"

#include "base/memory.h"
#include "mix/motion/period.h"
#include "mix/store/solve_interval.h"

/* Intervals are kept up to so many bytes. Without a period they serve again only for a picture or an
 * exponent. */
#define ROOM_WITH_A_PERIOD 2e9
#define ROOM_WITHOUT 1e8

/* Shapes that differ by this share of the tolerance are alike, up to the tolerance that a line needs. */
#define LIKENESS 0.01
#define LOOSEST_LIKENESS 1e-5

static void forget(stir_store *store) {
    for (int64_t k = 0; k < store->count; k++) {
        stir_interval_free(store->intervals[k].interval);
        free(store->intervals[k].vortices);
    }
    stir_solvers_clear(&store->solvers);
    store->count = store->bytes = 0;
    store->in_use = -1;
    store->next_length = INFINITY;
    store->wasted_attempts = 0;
    for (int64_t v = 0; store->scene && store->vortices && v < store->scene->vortex_count; v++)
        store->vortices[v] = store->scene->vortices[v].position;
}

stir_status stir_store_init(stir_store *store, const stir_scene *scene, double duration,
                            stir_settings settings) {
    *store = (stir_store){.settings = settings,
                          .duration = duration,
                          .tolerance = settings.tolerance,
                          .vortices = STIR_NEW(cplx, scene->vortex_count)};
    STIR_TRY(stir_scene_copy(scene, &store->scene));
    store->motion = stir_motion_create(store->scene);
    if (!store->motion || !store->vortices)
        return STIR_NO_MEMORY;
    forget(store);
    store->likeness = LIKENESS * smaller(settings.tolerance, LOOSEST_LIKENESS);
    const double period = stir_motion_period(store->motion, store->likeness);
    store->period = period < duration ? period : 0;
    return STIR_OK;
}

void stir_store_tighten(stir_store *store, double tolerance) {
    if (tolerance < store->tolerance)
        forget(store);
    store->tolerance = smaller(tolerance, store->tolerance);
}

void stir_store_clear(stir_store *store) {
    forget(store);
    free(store->intervals);
    free(store->vortices);
    stir_motion_free(store->motion);
    stir_scene_free(store->scene);
}

stir_status stir_store_report(stir_store *store, double fraction) {
    store->fraction = smaller(larger(fraction, store->fraction), 1);
    return stir_report(&store->settings, "stirring", store->fraction);
}

/* The first intervals are the ones kept, since a period comes back to them first. */
static void put_away(stir_store *store) {
    if (store->in_use < 0)
        return;
    stir_interval **interval = &store->intervals[store->in_use].interval;
    if ((double)(store->bytes + (*interval)->solved.bytes) >
        (store->period > 0 ? ROOM_WITH_A_PERIOD : ROOM_WITHOUT)) {
        stir_interval_free(*interval);
        *interval = NULL;
    } else {
        store->bytes += (*interval)->solved.bytes;
    }
    store->in_use = -1;
}

static stir_status append(stir_store *store, stir_error *error) {
    put_away(store);
    const int64_t vortex_count = store->scene->vortex_count;
    stir_stored_interval stored = {.from = store->count > 0 ? store->intervals[store->count - 1].to : 0};
    if (!STIR_RESERVE(store->intervals, store->capacity, store->count + 1))
        return STIR_NO_MEMORY;
    STIR_TRY(stir_solve_next_interval(store, stored.from, &stored.interval, error));
    stored.to = stored.interval->to;
    stored.vortices = stir_duplicate(store->vortices, vortex_count, sizeof(cplx));
    if (!stored.vortices) {
        stir_interval_free(stored.interval);
        return STIR_NO_MEMORY;
    }
    for (int64_t v = 0; v < vortex_count; v++)
        store->vortices[v] = stored.interval->tracks[v].positions[STIR_INSTANTS - 1];
    store->in_use = store->count;
    store->intervals[store->count++] = stored;
    return STIR_OK;
}

static int64_t index_at(const stir_store *store, double time) {
    int64_t low = 0, high = store->count;
    while (high - low > 1) {
        const int64_t middle = low + (high - low) / 2;
        *(store->intervals[middle].from <= time ? &low : &high) = middle;
    }
    return low;
}

static stir_status take_out(stir_store *store, int64_t index, stir_error *error) {
    if (index == store->in_use)
        return STIR_OK;
    put_away(store);
    stir_stored_interval *stored = &store->intervals[index];
    if (stored->interval)
        store->bytes -= stored->interval->solved.bytes;
    else
        STIR_TRY(stir_solve_interval_again(store, stored, error));
    store->in_use = index;
    return STIR_OK;
}

stir_status stir_store_flow(stir_store *store, double time, bool before, stir_stored_flow *flow,
                            stir_error *error) {
    const double nudged = time * (before ? 1 - STIR_TIME_SLACK : 1 + STIR_TIME_SLACK);
    flow->offset = store->period > 0 ? store->period * floor(nudged / store->period) : 0;
    const double own = nudged - flow->offset, horizon = stir_store_horizon(store);
    while (store->count == 0 ||
           (store->intervals[store->count - 1].to <= own && store->intervals[store->count - 1].to < horizon))
        STIR_TRY(append(store, error));
    STIR_TRY(take_out(store, index_at(store, own), error));
    flow->interval = store->intervals[store->in_use].interval;
    return STIR_OK;
}

stir_status stir_store_place(stir_store *store, double time, stir_scene *posed, stir_error *error) {
    STIR_TRY(stir_motion_place(store->motion, time, time * (1 - 4 * STIR_TIME_SLACK), posed));
    for (int64_t v = 0; v < posed->vortex_count && time > 0; v++) {
        stir_stored_flow flow;
        if (!stir_mover_of(store->scene, posed->body_count + v).free)
            continue;
        STIR_TRY(stir_store_flow(store, time, true, &flow, error));
        posed->vortices[v].position =
            stir_frame_pose(flow.interval, flow.interval->obstacles.part_count + v, time).to;
    }
    return STIR_OK;
}
