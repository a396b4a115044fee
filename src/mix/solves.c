/* One solve of a small scene is too short to share among threads, so several run side by side. Each instant
 * has its fixed lane, and starts from that lane's last solution, whatever the number of threads. */
#include "mix/solves.h"

#include "base/parallel.h"
#include "stirflow/limits.h"

/* The flow is solved this much more finely than particles are moved, or its error would pass for theirs. */
#define SOLVE_MARGIN 10
/* A step's error estimate magnifies the flow's error about this much. */
#define NOISE_GAIN 4

enum { MOST_PIECES_IN_LANES = 64 };

/* Lets a long solve be cancelled, without its own stages showing. */
static int relay_progress(void *context, const char *stage, double fraction) {
    (void)stage;
    (void)fraction;
    return stir_slab_report(context, 0) != STIR_OK;
}

stir_status stir_open_lanes(stir_slab *slab, stir_error *error) {
    if (slab->settings.slit_method == STIR_SLITS_PREIMAGE)
        return STIR_REFUSE(error, "a mix solves slits directly, not through their preimage");
    const bool small = slab->scene->body_count + slab->chain_pieces <= MOST_PIECES_IN_LANES;
    stir_settings settings = slab->settings;
    settings.tolerance = larger(settings.tolerance / SOLVE_MARGIN, STIR_MIN_TOLERANCE);
    stir_settings_set_progress(&settings, small ? NULL : relay_progress, slab);
    slab->lane_count = small ? STIR_MAX_LANES : 1;
    for (int k = 0; k < slab->lane_count; k++) {
        STIR_TRY(stir_scene_copy(slab->scene, &slab->lanes[k].scene));
        slab->lanes[k].sequence = stir_sequence_create(&settings);
        if (!slab->lanes[k].sequence)
            return STIR_NO_MEMORY;
    }
    return STIR_OK;
}

void stir_tighten_lanes(stir_slab *slab, double tolerance) {
    slab->settings.tolerance = tolerance;
    for (int k = 0; k < slab->lane_count; k++)
        stir_sequence_set_tolerance(slab->lanes[k].sequence, tolerance / SOLVE_MARGIN);
}

void stir_close_lanes(stir_slab *slab) {
    stir_instant_free(slab->steady_flow);
    for (int k = 0; k < slab->lane_count; k++) {
        stir_sequence_free(slab->lanes[k].sequence);
        stir_scene_free(slab->lanes[k].scene);
    }
}

typedef struct {
    stir_status status;
    stir_error cause;
} outcome;

static void solve_in_lane(const stir_slab *slab, int lane, double time, stir_instant **instant,
                          outcome *result) {
    const stir_lane *own = &slab->lanes[lane];
    result->cause.message[0] = 0;
    result->status = stir_slab_place(slab, time, own->scene);
    if (result->status == STIR_OK)
        result->status = stir_sequence_solve(own->sequence, own->scene, instant, &result->cause);
}

static void allow_for_noise(const stir_instant *instant, double *tolerance) {
    *tolerance =
        smaller(larger(*tolerance, NOISE_GAIN * stir_instant_error_estimate(instant)), STIR_MAX_TOLERANCE);
}

static stir_status review(stir_slab *slab, double time, const stir_instant *instant, const outcome *result,
                          double *tolerance, stir_error *error) {
    if (!stir_has_result(result->status))
        return STIR_FAIL(error, result->status, "at time %.6g: %s", time, result->cause.message);
    const double estimate = stir_instant_error_estimate(instant);
    if (result->status == STIR_INACCURATE && !(estimate <= slab->settings.tolerance))
        STIR_NOTE_MISS(slab, "solving the flow at time %.6g: %s", time, result->cause.message);
    allow_for_noise(instant, tolerance);
    return STIR_OK;
}

typedef struct {
    stir_slab *slab;
    const double *times;
    stir_instant **instants;
    outcome *results;
} solving;

static bool solve_lane(void *context, int64_t k, int thread) {
    (void)thread;
    const solving *job = context;
    solve_in_lane(job->slab, (int)k, job->times[k], &job->instants[k], &job->results[k]);
    return true;
}

static stir_status solve_each(stir_slab *slab, int count, const double *times, stir_instant **instants,
                              double *tolerance, stir_error *error) {
    for (int first = 0; first < count; first += slab->lane_count) {
        STIR_TRY(stir_slab_report(slab, 0));
        const int lanes = (int)min_count(slab->lane_count, count - first);
        outcome results[STIR_MAX_LANES];
        stir_parallel_each(stir_thread_limit(), lanes, solve_lane,
                           &(solving){slab, times + first, instants + first, results});
        for (int k = 0; k < lanes; k++)
            STIR_TRY(review(slab, times[first + k], instants[first + k], &results[k], tolerance, error));
    }
    return STIR_OK;
}

stir_status stir_solve_instants(stir_slab *slab, int count, const double *times, stir_instant **instants,
                                double *tolerance, stir_error *error) {
    if (!slab->steady)
        return solve_each(slab, count, times, instants, tolerance, error);
    if (!slab->steady_flow)
        STIR_TRY(solve_each(slab, 1, times, &slab->steady_flow, tolerance, error));
    allow_for_noise(slab->steady_flow, tolerance);
    for (int k = 0; k < count; k++)
        instants[k] = stir_instant_share(slab->steady_flow);
    return STIR_OK;
}
