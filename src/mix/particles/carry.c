#include "mix/particles/carry.h"

#include "base/memory.h"
#include "base/parallel.h"
#include "scene/locator.h"

/* A particle's steps: for the whole run, shared out by time, and besides for each stretch of it. */
enum { STEPS_IN_A_RUN = 2000000, STEPS_IN_A_STRETCH = 300000 };
enum { PARTICLES_A_REPORT = 1 << 15, MOST_IN_A_TASK = 128 };

stir_status stir_next_advection(stir_store *store, double from, double to, stir_advection *advection,
                                double *end, stir_error *error) {
    stir_stored_flow flow;
    STIR_TRY(stir_store_flow(store, from, to < from, &flow, error));
    const double edge = flow.offset + (to < from ? flow.interval->from : flow.interval->to);
    const bool is_last = flow.interval->to == store->duration && to > from;
    *end = is_last || fabs(to - from) <= fabs(edge - from) + STIR_TIME_SLACK * to ? to : edge;
    *advection = (stir_advection){
        .interval = flow.interval,
        .from = from - flow.offset,
        .to = *end - flow.offset,
        .tolerance = larger(store->settings.tolerance, flow.interval->solved.tolerance),
        .most_steps = STEPS_IN_A_STRETCH + STEPS_IN_A_RUN * fabs(*end - from) / store->duration};
    return STIR_OK;
}

stir_status stir_review_advection(stir_store *store, const stir_advection *advection, double end,
                                  const stir_particle *lost) {
    if (advection->interval->solved.out_of_memory)
        return STIR_NO_MEMORY;
    if (advection->interval->solved.inaccurate)
        STIR_NOTE_MISS(store,
                       "by time %.6g the flow has detail that could not be stored to the tolerance of %g",
                       end, store->settings.tolerance);
    if (lost)
        STIR_NOTE_MISS(store,
                       "by time %.6g a particle near (%.6g, %.6g) needed more steps than are allowed to "
                       "keep the tolerance of %g; it may be too near a vortex, a corner or a narrow gap",
                       end, creal(lost->z), cimag(lost->z), store->settings.tolerance);
    return STIR_OK;
}

stir_status stir_cloud_init(stir_cloud *cloud, const stir_scene *scene, int64_t count, const cplx *points) {
    stir_locator *locator = stir_locator_create(scene);
    *cloud = (stir_cloud){count, locator ? STIR_NEW(stir_particle, count) : NULL, NULL, 0};
    for (int64_t i = 0; i < count && cloud->particles; i++)
        cloud->particles[i] =
            stir_particle_at(stir_in_fluid(locator, points[i]) ? points[i] : complex_of(NAN, NAN));
    stir_locator_free(locator);
    return cloud->particles ? STIR_OK : STIR_NO_MEMORY;
}

typedef struct {
    const stir_advection *advection;
    const stir_cloud *cloud;
    int64_t first;
} cloud_job;

static void advect_some(void *context, int64_t begin, int64_t end, int thread) {
    (void)thread;
    const cloud_job *job = context;
    for (int64_t i = job->first + begin; i < job->first + end; i++) {
        stir_particle *particle = &job->cloud->particles[i];
        stir_advect(job->advection, particle, job->cloud->deformations ? &job->cloud->deformations[i] : NULL);
        if (particle->drained)
            particle->z = complex_of(NAN, NAN);
    }
}

static stir_status carry_across(stir_store *store, const stir_advection *advection, double from, double end,
                                const stir_cloud *cloud) {
    const int threads = stir_thread_limit();
    const int64_t grain = min_count(cloud->count / (4 * (int64_t)threads) + 1, MOST_IN_A_TASK);
    for (cloud_job job = {advection, cloud, 0}; job.first < cloud->count; job.first += PARTICLES_A_REPORT) {
        const double time = from + (end - from) * (double)job.first / (double)cloud->count;
        STIR_TRY(stir_store_report(store, end > from ? time / store->duration : 1 - time / store->duration));
        stir_parallel_for(threads, min_count(cloud->count - job.first, PARTICLES_A_REPORT), grain,
                          advect_some, &job);
    }
    const stir_particle *lost = NULL;
    for (int64_t i = 0; i < cloud->count && !lost; i++)
        lost = cloud->particles[i].lost ? &cloud->particles[i] : NULL;
    return stir_review_advection(store, advection, end, lost);
}

stir_status stir_carry(stir_store *store, double from, double to, const stir_cloud *cloud,
                       stir_error *error) {
    while (from != to && cloud->count > 0) {
        stir_advection advection;
        double end;
        STIR_TRY(stir_next_advection(store, from, to, &advection, &end, error));
        advection.tolerance = larger(cloud->tolerance, advection.tolerance);
        STIR_TRY(carry_across(store, &advection, from, end, cloud));
        from = end;
    }
    return STIR_OK;
}
