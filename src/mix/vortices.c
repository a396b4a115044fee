/* Collocation at Chebyshev points, solved by Picard's iteration (Clenshaw and Norton, Computer Journal 6
 * (1963) 88-92): solve the flow with the vortices on their present tracks, and integrate the velocities found
 * there into new tracks. Unlike a Runge-Kutta step this gives positions at every time in the slab, which the
 * particles need. */
#include "mix/vortices.h"

#include "base/memory.h"
#include "mix/solves.h"
#include "scene/locator.h"

#include <inttypes.h>

enum { MAX_SWEEPS = 20, MAX_GRAINS = 8, MAX_WASTED_ATTEMPTS = 400, ATTEMPTS_IN_A_RUN = 100000 };

/* Against the length of the run. */
#define SHORTEST_SLAB 1e-12

typedef struct {
    stir_slab *slab;
    cplx *points, *velocity;
    double tolerance;
    int64_t worst; /* the vortex with the largest error, or that left the fluid */
    double excess; /* its error over that allowed */
} tracker;

static void note_excess(tracker *t, int64_t vortex, double excess) {
    if (!(excess <= t->excess)) {
        t->excess = isnan(excess) ? INFINITY : excess;
        t->worst = vortex;
    }
}

static double speed_of(const tracker *t, int64_t vortex) {
    return stir_obstacle_speed(t->slab, t->slab->scene->body_count + vortex);
}

static void note_error(tracker *t, int64_t vortex, double error) {
    if (error != 0)
        note_excess(t, vortex, error / (t->tolerance * larger(speed_of(t, vortex), t->slab->speed)));
}

static void judge_track(tracker *t, int64_t vortex) {
    const stir_slab *slab = t->slab;
    note_error(t, vortex, stir_chebyshev_error(slab->tracks[vortex].velocity));
    /* A longer track could pass a small body between two samples. */
    const double grains = speed_of(t, vortex) * (slab->to - slab->from) / slab->grain;
    note_excess(t, vortex, pow(grains / MAX_GRAINS, STIR_SAMPLES - 1));
}

/* The solver must never see a vortex outside the fluid. */
static stir_status place_vortices(tracker *t, double time) {
    STIR_TRY(stir_slab_place(t->slab, time, t->slab->posed));
    const stir_scene *posed = t->slab->posed;
    stir_locator *locator = stir_locator_create(posed);
    if (!locator)
        return STIR_NO_MEMORY;
    for (int64_t v = 0; v < posed->vortex_count; v++) {
        t->points[v] = posed->vortices[v].position;
        if (!is_finite_point(t->points[v]) || !stir_in_fluid(locator, t->points[v]))
            note_excess(t, v, INFINITY);
    }
    stir_locator_free(locator);
    return STIR_OK;
}

/* Notes how much the velocities at one sample change. Those at the start serve as the first guess for all. */
static stir_status update_sample(tracker *t, int sample, stir_error *error) {
    stir_slab *slab = t->slab;
    const double time = slab->from + (slab->to - slab->from) * stir_sample_points[sample];
    STIR_TRY(place_vortices(t, time));
    if (isinf(t->excess))
        return STIR_OK;
    stir_instant *instant = NULL;
    stir_status status = stir_solve_instants(slab, 1, &time, &instant, &t->tolerance, error);
    if (status == STIR_OK)
        status = stir_instant_velocity(instant, slab->scene->vortex_count, t->points, t->velocity);
    stir_instant_free(instant);
    for (int64_t v = 0; v < slab->scene->vortex_count && status == STIR_OK; v++) {
        cplx *samples = slab->tracks[v].velocity;
        const double change = magnitude(t->velocity[v] - samples[sample]);
        for (int m = sample; m < (sample == 0 ? STIR_SAMPLES : sample + 1); m++)
            samples[m] = t->velocity[v];
        if (sample > 0)
            note_error(t, v, change);
    }
    return status;
}

/* Leaves excess at most 1 if the tracks are good. */
static stir_status attempt(tracker *t, stir_error *error) {
    t->excess = 0;
    STIR_TRY(update_sample(t, 0, error));
    double before = INFINITY;
    for (int sweep = 0; sweep < MAX_SWEEPS && !isinf(t->excess); sweep++) {
        t->excess = 0;
        for (int m = 1; m < STIR_SAMPLES; m++)
            STIR_TRY(update_sample(t, m, error));
        if (t->excess <= 1 || t->excess >= before)
            break;
        before = t->excess;
    }
    if (t->excess > 1) {
        t->excess = INFINITY;
        return STIR_OK;
    }
    t->excess = 0;
    for (int64_t v = 0; v < t->slab->scene->vortex_count; v++)
        judge_track(t, v);
    return STIR_OK;
}

static stir_status give_up(const tracker *t, stir_error *error) {
    const cplx place = t->slab->tracks[t->worst].start;
    return STIR_FAIL(error, STIR_INACCURATE,
                     "the run ends at time %.6g: vortex %" PRId64 ", at (%.6g, %.6g), has come too near a "
                     "boundary or another vortex to be followed",
                     t->slab->from, t->worst, creal(place), cimag(place));
}

static stir_status shorten_until_tracked(tracker *t, stir_vortex_pace *pace, stir_error *error) {
    stir_slab *slab = t->slab;
    do {
        if (pace->next_length > 0 && stir_slab_shorten(slab, pace->next_length))
            pace->wasted++;
        STIR_TRY(attempt(t, error));
        const double length = slab->to - slab->from;
        const double factor = smaller(larger(0.8 * pow(t->excess, -1.0 / (STIR_SAMPLES - 1)), 0.25), 2);
        /* A slab cut short by a leg's end says nothing against a longer one. */
        pace->next_length = factor == 2 ? larger(pace->next_length, 2 * length) : factor * length;
        if (pace->wasted > MAX_WASTED_ATTEMPTS || (factor < 1 && length < SHORTEST_SLAB * slab->duration))
            return give_up(t, error);
    } while (t->excess > 1);
    pace->wasted = larger(0, pace->wasted - ATTEMPTS_IN_A_RUN * (slab->to - slab->from) / slab->duration);
    return STIR_OK;
}

stir_status stir_track_vortices(stir_slab *slab, stir_vortex_pace *pace, stir_error *error) {
    const int64_t count = slab->scene->vortex_count;
    if (count == 0)
        return STIR_OK;
    tracker t = {.slab = slab,
                 .tolerance = slab->settings.tolerance,
                 .points = STIR_NEW(cplx, count),
                 .velocity = STIR_NEW(cplx, count)};
    const stir_status status =
        t.points && t.velocity ? shorten_until_tracked(&t, pace, error) : STIR_NO_MEMORY;
    free(t.points);
    free(t.velocity);
    for (int64_t v = 0; v < count && status == STIR_OK; v++)
        slab->speed = larger(slab->speed, stir_obstacle_speed(slab, slab->scene->body_count + v));
    return status;
}
