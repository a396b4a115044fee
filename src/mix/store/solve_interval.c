#include "mix/store/solve_interval.h"

#include "mix/store/smoothness.h"
#include "mix/store/vortices.h"
#include "stirflow/limits.h"

#include <inttypes.h>

/* The instants are solved this much more finely than they are stored, or their errors would look like detail.
 */
#define SOLVE_MARGIN 10
/* Where they cannot be, the store's tolerance is this many times their error. */
#define NOISE_GAIN 4
/* The frames are held this much tighter, since a misplaced boundary shows in a narrow gap. */
#define FRAME_MARGIN 10
/* Against the length of the run. */
#define SHORTEST_INTERVAL 1e-12
/* A free vortex may travel this many radii of the smallest body, or it could pass that between two instants.
 */
#define LONGEST_TRACK 8
/* Attempts beyond those that the time gained has paid for, and how many the whole run pays for. */
enum { MOST_WASTED_ATTEMPTS = 400, ATTEMPTS_IN_A_RUN = 100000 };

typedef struct {
    stir_store *store;
    stir_interval *interval;
    bool has_free_vortices;
    int count; /* of the instants */
    stir_instant instants[STIR_INSTANTS];
    double speed, tolerance;
    stir_track_error worst; /* of the last attempt */
} attempt;

/* Lets a long solve be cancelled, without its own stages showing. */
static int relay_progress(void *context, const char *stage, double fraction) {
    (void)stage;
    (void)fraction;
    return stir_store_report(context, 0) != STIR_OK;
}

static stir_status open_solvers(stir_store *store) {
    stir_settings settings = store->settings;
    settings.tolerance = larger(store->tolerance / SOLVE_MARGIN, STIR_MIN_TOLERANCE);
    stir_settings_set_progress(&settings, relay_progress, store);
    const stir_status status = stir_solvers_init(&store->solvers, store->scene, store->motion, settings);
    if (status != STIR_OK)
        stir_solvers_clear(&store->solvers);
    return status;
}

static stir_course course_of_track(const attempt *a, int64_t track) {
    return stir_motion_course(a->store->motion, a->store->scene->body_count + track, a->interval->from);
}

static stir_status begin(attempt *a, stir_store *store, double from, const cplx *vortices) {
    *a = (attempt){.store = store,
                   .interval = stir_interval_create(store->scene, store->motion, from, vortices)};
    if (!a->interval)
        return STIR_NO_MEMORY;
    bool steady = a->interval->obstacles.part_count == 1;
    for (int64_t k = 0; k < a->interval->track_count; k++) {
        a->has_free_vortices = a->has_free_vortices || a->interval->tracks[k].is_free;
        const stir_course course = course_of_track(a, k);
        steady = steady && stir_course_limits_at(&course, 0).speed == 0;
    }
    a->count = steady && !a->has_free_vortices ? 1 : STIR_INSTANTS;
    return store->solvers.count == 0 ? open_solvers(store) : STIR_OK;
}

static void set_end(attempt *a, double to) {
    const double from = a->interval->from;
    a->interval->to = to;
    for (int m = 0; m < STIR_INSTANTS; m++)
        a->instants[m].time =
            m + 1 < STIR_INSTANTS ? from + (to - from) * (1 + stir_instant_taus[m]) / 2 : to;
    for (int64_t k = 0; k < a->interval->track_count; k++) {
        stir_track *track = &a->interval->tracks[k];
        const stir_course course = course_of_track(a, k);
        for (int m = 0; m < STIR_INSTANTS && !track->is_free; m++) {
            const stir_pose pose = stir_course_pose(&course, a->instants[m].time);
            track->positions[m] = pose.to;
            track->velocities[m] = pose.velocity;
        }
    }
}

/* The ends are left out of the speed, since an eased leg is at rest there. */
static stir_status solve(attempt *a, stir_error *error) {
    stir_store *store = a->store;
    STIR_TRY(stir_store_report(store, 0));
    a->worst = (stir_track_error){0, 0};
    STIR_TRY(a->has_free_vortices
                 ? stir_track_vortices(&store->solvers, store->tolerance, a->instants, a->interval->tracks,
                                       &a->worst, error)
                 : stir_solve_instants(&store->solvers, a->instants[STIR_INSTANTS / 2].time, 0, a->count,
                                       a->instants, a->interval->tracks, error));
    a->speed = 0;
    a->tolerance = store->tolerance;
    for (int m = 0; m < a->count; m++) {
        if (a->count == 1 || m % (STIR_INSTANTS - 1) != 0)
            a->speed = larger(a->instants[m].speed, a->speed);
        a->tolerance =
            smaller(larger(NOISE_GAIN * a->instants[m].error_estimate, a->tolerance), STIR_MAX_TOLERANCE);
        if (!a->instants[m].field && isfinite(a->worst.excess))
            a->worst = (stir_track_error){INFINITY, a->instants[m].stray};
    }
    return STIR_OK;
}

static void note_excess(attempt *a, double excess, int64_t vortex) {
    if (!(excess <= a->worst.excess))
        a->worst = (stir_track_error){isnan(excess) ? INFINITY : excess, vortex};
}

static void judge_tracks(attempt *a) {
    const stir_interval *interval = a->interval;
    double radius = stir_longest_travel(&a->store->scene->domain) / LONGEST_TRACK;
    for (int64_t b = 0; b < a->store->scene->body_count; b++)
        radius = smaller(stir_hull_of(&a->store->scene->bodies[b].shape).radius, radius);
    for (int64_t k = 0; k < interval->track_count; k++) {
        const stir_track *track = &interval->tracks[k];
        const double speed = magnitude(track->velocities[STIR_INSTANTS / 2]);
        const double travel = (speed + interval->obstacles.speed) * (interval->to - interval->from);
        note_excess(a, pow(travel / (LONGEST_TRACK * radius), STIR_INSTANTS - 1), k);
        note_excess(a, stir_chebyshev_error(track->velocities) / (a->tolerance * larger(speed, a->speed)), k);
    }
}

/* Leaves the excess of the interval up to the given end. */
static stir_status try_end(attempt *a, double to, stir_error *error) {
    set_end(a, to);
    const stir_obstacles *obstacles = &a->interval->obstacles;
    const double frames =
        stir_frames_error(obstacles, a->instants) / larger(a->store->tolerance / FRAME_MARGIN, 1e-14);
    a->worst.excess = frames;
    if (frames > 1)
        return STIR_OK;
    STIR_TRY(solve(a, error));
    if (a->count == 1 || isinf(a->worst.excess))
        return STIR_OK;
    note_excess(a, frames, a->worst.vortex);
    note_excess(a, stir_fields_error(obstacles, a->instants, a->speed) / a->tolerance, a->worst.vortex);
    judge_tracks(a);
    return STIR_OK;
}

static stir_status give_up(const attempt *a, stir_error *error) {
    const double from = a->interval->from;
    if (a->interval->track_count == 0)
        return STIR_FAIL(error, STIR_INACCURATE,
                         "the run ends at time %.6g, where the flow changes too fast to be followed", from);
    const cplx place = a->interval->tracks[a->worst.vortex].positions[0];
    return STIR_FAIL(error, STIR_INACCURATE,
                     "the run ends at time %.6g: vortex %" PRId64 ", at (%.6g, %.6g), has come too near a "
                     "boundary or another vortex to be followed",
                     from, a->worst.vortex, creal(place), cimag(place));
}

/* What is left of the leg is cut into equal parts. The error goes with the seventh power of their length. */
static stir_status shorten_until_smooth(attempt *a, stir_error *error) {
    stir_store *store = a->store;
    const double from = a->interval->from, horizon = stir_store_horizon(store);
    const double next_break = stir_motion_next_break(store->motion, from);
    const double end = next_break * (1 + STIR_TIME_SLACK) < horizon ? next_break : horizon;
    const double longest = stir_longest_interval(&a->interval->obstacles);
    do {
        const double parts = a->count == 1 ? 1 : ceil((end - from) / smaller(store->next_length, longest));
        STIR_TRY(try_end(a, parts > 1 ? from + (end - from) / parts : end, error));
        const double length = a->interval->to - from;
        const double factor =
            smaller(larger(0.9 * pow(a->worst.excess, -1.0 / (STIR_INSTANTS - 1)), 0.25), 2);
        /* An interval cut short by a leg's end says nothing against a longer one. */
        store->next_length = factor == 2 ? larger(store->next_length, 2 * length) : factor * length;
        store->wasted_attempts += parts > 1;
        if (store->wasted_attempts > MOST_WASTED_ATTEMPTS ||
            (factor < 1 && length < SHORTEST_INTERVAL * store->duration))
            return give_up(a, error);
    } while (a->worst.excess > 1);
    store->wasted_attempts =
        larger(store->wasted_attempts - ATTEMPTS_IN_A_RUN * (a->interval->to - from) / horizon, 0);
    return STIR_OK;
}

static stir_status finish(attempt *a, stir_status status, stir_interval **interval) {
    for (int m = 0; m < a->count && status == STIR_OK; m++)
        if (a->instants[m].status == STIR_INACCURATE &&
            !(a->instants[m].error_estimate <= a->store->settings.tolerance))
            STIR_NOTE_MISS(a->store, "solving the flow at time %.6g: %s", a->instants[m].time,
                           a->instants[m].cause.message);
    if (status == STIR_OK)
        status = stir_interval_finish(a->interval, a->count, a->instants, a->speed, a->tolerance);
    for (int m = 0; m < STIR_INSTANTS; m++)
        stir_field_free(a->instants[m].field);
    if (status == STIR_OK)
        *interval = a->interval;
    else
        stir_interval_free(a->interval);
    return status;
}

stir_status stir_solve_next_interval(stir_store *store, double from, stir_interval **interval,
                                     stir_error *error) {
    attempt a;
    const stir_status status = begin(&a, store, from, store->vortices);
    return finish(&a, status == STIR_OK ? shorten_until_smooth(&a, error) : status, interval);
}

stir_status stir_solve_interval_again(stir_store *store, stir_stored_interval *stored, stir_error *error) {
    attempt a;
    stir_status status = begin(&a, store, stored->from, stored->vortices);
    if (status == STIR_OK) {
        set_end(&a, stored->to);
        status = solve(&a, error);
    }
    return finish(&a, status == STIR_OK && isinf(a.worst.excess) ? give_up(&a, error) : status,
                  &stored->interval);
}
