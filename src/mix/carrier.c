/* A solve costs as much as many thousands of velocities, so particles share their instants. They cross an
 * interval in one Runge-Kutta step if their own error allows it. If a crowd is left over, it crosses the two
 * halves in the same way. If only a few are, those that skim a boundary, they take steps of their own, which
 * cost more velocities but no more solves however short they get. */
#include "mix/carrier.h"

#include "base/memory.h"
#include "base/parallel.h"
#include "mix/steps.h"

#include <stdatomic.h>

enum {
    /* The particles for which halving an interval pays. Velocities cost more beside polygons and outlines. */
    CROWD = 2048,
    CROWD_BESIDE_CHAINS = 256,
    MAX_DEPTH = 24,
    MAX_INTERVALS = 4096,
    MAX_INTERVALS_ONCE_MISSED = 64,
    KEPT_BOUNDARIES = 1024, /* intervals that keep their flows, times the boundaries in each */
    BATCHES_A_REPORT = 512
};

stir_status stir_carrier_init(stir_carrier *carrier, stir_slab *slab, bool again) {
    *carrier = (stir_carrier){.slab = slab,
                              .again = again,
                              .whole = stir_interval_create(slab, slab->from, slab->to),
                              .room = again ? 1 + KEPT_BOUNDARIES / (slab->scene->body_count + 1) : 0};
    return carrier->whole ? STIR_OK : STIR_NO_MEMORY;
}

void stir_carrier_clear(stir_carrier *carrier) {
    stir_interval_free(carrier->whole);
}

typedef enum { SHARED_STEP, OWN_STEPS, LAST_RESORT } way;

typedef struct {
    const stir_interval *interval;
    way how;
    stir_traveller *list;
    atomic_int worst;
} crossing;

static void cross_batch(void *context, int64_t begin, int64_t end, int thread) {
    (void)thread;
    crossing *job = context;
    const int count = (int)(end - begin);
    const stir_status status =
        job->how == SHARED_STEP
            ? stir_shared_step(job->interval, count, job->list + begin)
            : stir_own_steps(job->interval, count, job->list + begin, job->how == LAST_RESORT);
    int worst = job->worst;
    while ((int)status > worst && !atomic_compare_exchange_weak(&job->worst, &worst, (int)status))
        continue;
}

static stir_status cross_batches(const stir_interval *interval, way how, int64_t count, stir_traveller *list,
                                 int size) {
    crossing job = {interval, how, list, STIR_OK};
    stir_parallel_for(stir_thread_limit(), count, size, cross_batch, &job);
    return (stir_status)job.worst;
}

static stir_status cross_by(stir_carrier *carrier, stir_interval *interval, way how, int64_t count,
                            stir_traveller *list, stir_error *error) {
    STIR_TRY(how == SHARED_STEP ? stir_interval_solve_stages(interval, carrier->slab, error)
                                : stir_interval_solve_samples(interval, carrier->slab, error));
    const int size = how == SHARED_STEP ? STIR_SHARED_BATCH : STIR_OWN_BATCH;
    const int64_t round = (int64_t)size * BATCHES_A_REPORT;
    for (int64_t first = 0; first < count; first += round) {
        STIR_TRY(stir_slab_report(carrier->slab, interval->survey.from));
        STIR_TRY(cross_batches(interval, how, min_count(round, count - first), list + first, size));
    }
    return STIR_OK;
}

static int64_t drop_arrivals(int64_t count, stir_traveller *list) {
    int64_t left = 0;
    for (int64_t i = 0; i < count; i++)
        if (!list[i].arrived)
            list[left++] = list[i];
    return left;
}

/* Puts first those whose step spans the interval, and returns how many they are. */
static int64_t gather_long_steps(const stir_interval *interval, int64_t count, stir_traveller *list) {
    const double length = 0.9 * stir_interval_length(interval);
    int64_t gathered = 0;
    for (int64_t i = 0; i < count; i++)
        if (list[i].particle->step >= length) {
            const stir_traveller other = list[gathered];
            list[gathered++] = list[i];
            list[i] = other;
        }
    return gathered;
}

/* Leaves in the list those that need shorter intervals. */
static stir_status cross_whole(stir_carrier *carrier, stir_interval *interval, int depth, int64_t *count,
                               stir_traveller *list, stir_error *error) {
    const int64_t crowd = carrier->slab->chain_pieces > 0 ? CROWD_BESIDE_CHAINS : CROWD;
    const int64_t ready = gather_long_steps(interval, *count, list);
    if (ready >= crowd / 4 || (ready > 0 && interval->stages[0])) {
        STIR_TRY(cross_by(carrier, interval, SHARED_STEP, ready, list, error));
        *count = drop_arrivals(*count, list);
    }
    const int64_t most = carrier->slab->missed ? MAX_INTERVALS_ONCE_MISSED : MAX_INTERVALS;
    const bool last_resort = depth == MAX_DEPTH || ++carrier->intervals > most;
    if (*count > 0 && (*count < crowd || last_resort)) {
        STIR_TRY(cross_by(carrier, interval, last_resort ? LAST_RESORT : OWN_STEPS, *count, list, error));
        *count = drop_arrivals(*count, list);
    }
    return STIR_OK;
}

static stir_status cross_halves(stir_carrier *carrier, stir_interval *interval, int depth, int64_t count,
                                const stir_traveller *list, stir_error *error);

static stir_status cross_interval(stir_carrier *carrier, stir_interval *interval, bool keep, int depth,
                                  int64_t count, const stir_traveller *travellers, stir_error *error) {
    stir_traveller *list = stir_duplicate(travellers, count, sizeof *list);
    if (!list)
        return STIR_NO_MEMORY;
    stir_status status = cross_whole(carrier, interval, depth, &count, list, error);
    if (!keep)
        stir_interval_forget_flows(interval);
    if (status == STIR_OK && count > 0)
        status = cross_halves(carrier, interval, depth + 1, count, list, error);
    free(list);
    return status;
}

static stir_status cross_halves(stir_carrier *carrier, stir_interval *interval, int depth, int64_t count,
                                const stir_traveller *list, stir_error *error) {
    for (int h = 0; h < 2; h++) {
        stir_interval **half = &interval->halves[h];
        const bool keep = *half || carrier->room-- > 0;
        if (!*half)
            *half = stir_interval_create(carrier->slab, stir_interval_time(interval, 0.5 * h),
                                         stir_interval_time(interval, 0.5 * (h + 1)));
        if (!*half)
            return STIR_NO_MEMORY;
        STIR_TRY(cross_interval(carrier, *half, keep, depth, count, list, error));
        if (!keep) {
            stir_interval_free(*half);
            *half = NULL;
        }
    }
    return STIR_OK;
}

static void note_losses(stir_slab *slab, int64_t count, const stir_particle *particles) {
    for (int64_t i = 0; i < count; i++)
        if (particles[i].lost)
            STIR_NOTE_MISS(slab,
                           "by time %.6g a particle near (%.6g, %.6g) needed more steps than are allowed to "
                           "keep the tolerance of %g; it may be too near a vortex, a corner or a narrow gap",
                           slab->to, creal(particles[i].z), cimag(particles[i].z), slab->settings.tolerance);
}

stir_status stir_carry(stir_carrier *carrier, int64_t count, stir_particle *particles, stir_error *error) {
    stir_traveller *list = STIR_NEW(stir_traveller, count);
    if (!list)
        return STIR_NO_MEMORY;
    int64_t moving = 0;
    for (int64_t i = 0; i < count; i++)
        if (is_finite_point(particles[i].z))
            list[moving++] = (stir_traveller){.particle = &particles[i]};
    carrier->intervals = 0;
    const stir_status status =
        cross_interval(carrier, carrier->whole, carrier->again, 0, moving, list, error);
    free(list);
    if (status == STIR_OK)
        note_losses(carrier->slab, count, particles);
    return status;
}
