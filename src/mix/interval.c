#include "mix/interval.h"

#include "base/memory.h"
#include "geometry/bounds/input.h"
#include "mix/solves.h"

/* An excess that halves the next step. */
#define TOO_LONG 64.0

stir_interval *stir_interval_create(const stir_slab *slab, double from, double to) {
    stir_interval *interval = STIR_ZEROS(stir_interval, 1);
    if (!interval)
        return NULL;
    interval->tolerance = slab->settings.tolerance;
    if (stir_survey_init(&interval->survey, slab, from, to) == STIR_OK)
        return interval;
    stir_interval_free(interval);
    return NULL;
}

static void forget(stir_instant **instants, int count) {
    for (int k = 0; k < count; k++) {
        stir_instant_free(instants[k]);
        instants[k] = NULL;
    }
}

void stir_interval_forget_flows(stir_interval *interval) {
    forget(interval->stages, STIR_STAGES);
    forget(interval->samples, STIR_SAMPLES);
}

void stir_interval_free(stir_interval *interval) {
    if (!interval)
        return;
    stir_interval_free(interval->halves[0]);
    stir_interval_free(interval->halves[1]);
    stir_interval_forget_flows(interval);
    stir_survey_clear(&interval->survey);
    free(interval);
}

_Static_assert((int)STIR_SAMPLES <= (int)STIR_STAGES, "solve_at has room for the stages");

static stir_status solve_at(stir_interval *interval, stir_slab *slab, int count, const double *points,
                            stir_instant **instants, stir_error *error) {
    if (instants[count - 1])
        return STIR_OK;
    double times[STIR_STAGES];
    for (int k = 0; k < count; k++)
        times[k] = stir_interval_time(interval, points[k]);
    return stir_solve_instants(slab, count, times, instants, &interval->tolerance, error);
}

stir_status stir_interval_solve_stages(stir_interval *interval, stir_slab *slab, stir_error *error) {
    return solve_at(interval, slab, STIR_STAGES, stir_stage_points, interval->stages, error);
}

stir_status stir_interval_solve_samples(stir_interval *interval, stir_slab *slab, stir_error *error) {
    return solve_at(interval, slab, STIR_SAMPLES, stir_sample_points, interval->samples, error);
}

/* The tolerance is on the velocity, as in a solve, so it needs no unit of length and tightens by itself in
 * the short steps round a corner. The floor is for steps that run into the corner itself. */
double stir_allowed_error(const stir_interval *interval, cplx z, double time, double distance) {
    const stir_slab *slab = interval->survey.slab;
    const double size = smaller(slab->grain, slab->width), tolerance = interval->tolerance;
    const double rounding = 16 * larger(slab->rounding, stir_rounding_within(stir_box_around(z, 0)));
    return tolerance * larger(slab->speed * time, distance) + larger(tolerance * tolerance * size, rounding);
}

double stir_judge_move(const stir_interval *interval, stir_move *move, double error, double allowed) {
    if (!(error <= allowed))
        return error / allowed;
    if (!stir_survey_is_short(&interval->survey, move, STIR_VESSEL))
        return TOO_LONG;
    const cplx end = stir_survey_keep_out(&interval->survey, move, allowed / 4);
    const double shift = magnitude(end - move->end);
    move->end = end;
    /* A shift within the allowance must not shorten later steps, for it shrinks with them. */
    return shift <= allowed ? error / allowed : TOO_LONG;
}
