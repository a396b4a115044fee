#include "conformal/inverse/newton.h"

#include "base/memory.h"
#include "base/parallel.h"
#include "base/status.h"

#include <float.h>

/* A search that is down to its floor ends after PATIENCE rounds that fail to halve its miss. */
enum { MAX_ROUNDS = 200, PATIENCE = 6, BATCH = 1 << 18, PARALLEL_POINTS = 512 };

/* The root of the rounding error. */
#define LAST_STEP 1e-8

/* The sums behind a map, and its limits on a boundary, blur it by up to this many roundings. */
#define FLOOR_ROUNDINGS 1000

typedef stir_newton_search search;

static void start_afresh(const stir_invertible *map, search *s) {
    map->start(map->context, s);
    s->step = 0;
    s->miss = INFINITY;
}

static void retreat(const stir_invertible *map, search *s) {
    if (s->trust == INFINITY) {
        start_afresh(map, s);
        return;
    }
    s->step /= 4;
    s->trust = magnitude(s->step);
    s->done =
        (++s->stalls >= PATIENCE && s->miss <= s->floor) || s->z + s->step == s->z || s->miss == INFINITY;
}

/* The change of the image that leads to w, if the map were linear in the coordinates that suit it. */
static cplx way_to(const stir_invertible *map, cplx w, cplx image) {
    const cplx share = (w - image) * reciprocal(image);
    if (!map->is_polar || !(abs_squared(share) < 0.25))
        return w - image;
    return image * complex_of(log1p(2 * creal(share) + abs_squared(share)) / 2, carg(1 + share));
}

static void advance(const stir_invertible *map, search *s, cplx z, cplx image, cplx slope) {
    const cplx w = s->w - map->origin, newton = way_to(map, w, image) * reciprocal(slope);
    const double miss = magnitude(w - image);
    if (!(miss < s->miss && is_finite_point(newton))) {
        retreat(map, s);
        return;
    }
    const double rounding = DBL_EPSILON * (magnitude(w) + s->length + magnitude(z) * magnitude(slope));
    const double length = magnitude(newton);
    const double uncertain_gap = 10 * map->uncertainty * s->length + 4 * DBL_EPSILON * magnitude(s->w);
    s->floor = FLOOR_ROUNDINGS * rounding + (s->distance < uncertain_gap ? uncertain_gap : 0);
    s->stalls = miss < s->miss / 2 ? 0 : s->stalls + 1;
    /* So near, one more step needs no check, for it squares the miss over the distance. */
    const bool last_step = miss < LAST_STEP * smaller(s->distance, s->length);
    s->done = last_step || miss <= rounding || (miss <= s->floor && s->stalls >= PATIENCE);
    s->trust = s->trust == INFINITY ? 4 * length : larger(s->trust, 4 * magnitude(s->step));
    /* Where the map is like a square root, as at a slit's tip, whole steps would swing to and fro for ever.
     */
    const bool swings = s->stalls > 0 && dot(newton, s->step) < 0;
    s->step = (length > s->trust ? newton * (s->trust / length) : newton) * (swings ? 0.5 : 1);
    s->z = z;
    s->miss = miss;
    if (last_step) {
        s->z = map->confine(map->context, s);
        s->miss = 0;
    }
}

typedef struct {
    search *searches;
    cplx *trials, *images, *slopes;
} workspace;

typedef struct {
    const stir_invertible *map;
    workspace work;
    const cplx *goals;
} searching;

static bool start_search(void *context, int64_t k, int thread) {
    (void)thread;
    const searching *job = context;
    const stir_invertible *map = job->map;
    search *s = &job->work.searches[k];
    *s = (search){
        .index = k, .w = job->goals[k], .z = map->guess ? job->work.images[k] : NAN, .trust = INFINITY};
    if (map->locate(map->context, s) && is_finite_point(s->z))
        s->miss = s->distance;
    else
        start_afresh(map, s);
    return true;
}

static bool propose_step(void *context, int64_t k, int thread) {
    (void)thread;
    const searching *job = context;
    job->work.trials[k] = job->map->confine(job->map->context, &job->work.searches[k]);
    return true;
}

static bool judge_step(void *context, int64_t k, int thread) {
    (void)thread;
    const searching *job = context;
    advance(job->map, &job->work.searches[k], job->work.trials[k], job->work.images[k], job->work.slopes[k]);
    return true;
}

static stir_status start_all(const stir_invertible *map, int64_t count, const cplx *images, workspace work) {
    if (map->guess)
        STIR_TRY(map->guess(map->context, count, images, work.images, work.trials));
    stir_parallel_each(stir_threads_if(count > PARALLEL_POINTS), count, start_search,
                       &(searching){map, work, images});
    return STIR_OK;
}

static stir_status try_steps(const stir_invertible *map, int64_t count, workspace work) {
    searching job = {map, work, NULL};
    const int threads = stir_threads_if(count > PARALLEL_POINTS);
    stir_parallel_each(threads, count, propose_step, &job);
    STIR_TRY(map->evaluate(map->context, count, work.trials, work.images, work.slopes));
    stir_parallel_each(threads, count, judge_step, &job);
    return STIR_OK;
}

static stir_status invert_batch(const stir_invertible *map, int64_t count, const cplx *images, workspace work,
                                cplx *points, int64_t *lost) {
    STIR_TRY(start_all(map, count, images, work));
    for (int round = 1; count > 0; round++) {
        STIR_TRY(try_steps(map, count, work));
        int64_t left = 0;
        for (int64_t k = 0; k < count; k++) {
            const search *s = &work.searches[k];
            if (!s->done && round < MAX_ROUNDS) {
                work.searches[left++] = *s;
                continue;
            }
            points[s->index] = s->miss <= s->floor ? s->z : complex_of(NAN, NAN);
            *lost += !(s->miss <= s->floor);
        }
        count = left;
    }
    return STIR_OK;
}

stir_status stir_newton_invert(const stir_invertible *map, int64_t count, const cplx *w, cplx *z) {
    const int64_t batch = min_count(count, max_count(BATCH, map->least_batch));
    search *searches = STIR_NEW(search, batch);
    cplx *block = STIR_NEW(cplx, 3 * batch);
    stir_status status = searches && block ? STIR_OK : STIR_NO_MEMORY;
    int64_t lost = 0;
    for (int64_t first = 0; first < count && status == STIR_OK; first += batch)
        status =
            invert_batch(map, min_count(batch, count - first), w + first,
                         (workspace){searches, block, block + batch, block + 2 * batch}, z + first, &lost);
    free(searches);
    free(block);
    return status == STIR_OK && lost > 0 ? STIR_INACCURATE : status;
}
