/* Collocation at Chebyshev points, solved by Picard's iteration (Clenshaw and Norton, Computer Journal 6
 * (1963) 88-92): solve the flow with the vortices on their present tracks, and integrate the velocities found
 * there into new tracks. The last sweep's flows are the interval's. */
#include "mix/store/vortices.h"

#include "base/memory.h"
#include "flow/field/evaluate.h"

enum { MOST_SWEEPS = 20 };

typedef struct {
    stir_solvers *solvers;
    double tolerance;
    stir_instant *instants;
    stir_track *tracks;
    int64_t count;
    cplx *points, *velocities;
    stir_track_error worst;
} tracker;

static void note_error(tracker *t, int64_t vortex, double error, double speed) {
    const double excess = error == 0 ? 0 : error / (t->tolerance * speed);
    if (!(excess <= t->worst.excess))
        t->worst = (stir_track_error){isnan(excess) ? INFINITY : excess, vortex};
}

/* At a vortex's own position its own field is left out. The first instant's velocity is a guess for all. */
static stir_status take_velocities(tracker *t, int m) {
    const stir_instant *instant = &t->instants[m];
    if (!instant->field) {
        t->worst = (stir_track_error){INFINITY, instant->stray};
        return STIR_OK;
    }
    for (int64_t v = 0; v < t->count; v++)
        t->points[v] = t->tracks[v].positions[m];
    STIR_TRY(stir_field_evaluate(instant->field, (stir_targets){.count = t->count, .points = t->points},
                                 t->velocities, NULL));
    for (int64_t v = 0; v < t->count; v++) {
        cplx *velocities = t->tracks[v].velocities;
        if (t->tracks[v].is_free && m > 0)
            note_error(t, v, magnitude(t->velocities[v] - velocities[m]),
                       larger(magnitude(t->velocities[v]), instant->speed));
        for (int k = m; t->tracks[v].is_free && k < (m == 0 ? STIR_INSTANTS : m + 1); k++)
            velocities[k] = t->velocities[v];
    }
    return STIR_OK;
}

static void integrate(const tracker *t) {
    const double half = (t->instants[STIR_INSTANTS - 1].time - t->instants[0].time) / 2;
    for (stir_track *track = t->tracks; track < t->tracks + t->count; track++) {
        cplx powers[STIR_INSTANTS];
        stir_chebyshev_powers(track->velocities, powers);
        for (int m = 1; m < STIR_INSTANTS && track->is_free; m++)
            track->positions[m] =
                track->positions[0] + half * stir_power_integral(powers, stir_instant_taus[m]);
    }
}

static stir_status sweep(tracker *t, int first, int end, stir_error *error) {
    t->worst.excess = 0;
    STIR_TRY(stir_solve_instants(t->solvers, t->instants[STIR_INSTANTS / 2].time, first, end, t->instants,
                                 t->tracks, error));
    for (int m = first; m < end; m++)
        STIR_TRY(take_velocities(t, m));
    return STIR_OK;
}

static stir_status iterate(tracker *t, stir_error *error) {
    /* The tracks' errors pass to every particle and add up over the run, so they are held well within. */
    const double settled = 0.1;
    STIR_TRY(sweep(t, 0, 1, error));
    double before = INFINITY;
    for (int k = 0; k < MOST_SWEEPS && isfinite(t->worst.excess); k++) {
        integrate(t);
        STIR_TRY(sweep(t, 1, STIR_INSTANTS, error));
        if (t->worst.excess <= settled || t->worst.excess >= before)
            break;
        before = t->worst.excess;
    }
    if (t->worst.excess > 1) {
        t->worst.excess = INFINITY;
        return STIR_OK;
    }
    integrate(t);
    t->worst.excess = 0;
    for (int64_t v = 0; v < t->count; v++)
        note_error(t, v, stir_chebyshev_error(t->tracks[v].velocities),
                   larger(magnitude(t->tracks[v].velocities[0]), t->instants[STIR_INSTANTS / 2].speed));
    return STIR_OK;
}

stir_status stir_track_vortices(stir_solvers *solvers, double tolerance, stir_instant *instants,
                                stir_track *tracks, stir_track_error *worst, stir_error *error) {
    const int64_t count = solvers->lanes[0].scene->vortex_count;
    tracker t = {solvers, tolerance, instants, tracks, count, STIR_NEW(cplx, count), STIR_NEW(cplx, count),
                 {0, 0}};
    const stir_status status = t.points && t.velocities ? iterate(&t, error) : STIR_NO_MEMORY;
    free(t.points);
    free(t.velocities);
    *worst = t.worst;
    return status;
}
