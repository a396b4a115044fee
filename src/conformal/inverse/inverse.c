/* The paper inverts the map by a Cauchy integral over the slits. That fails within a few nodes of a slit,
 * whose two faces it cannot tell apart, so here it only starts Newton's method, and nearer points start from
 * the correspondence of the boundaries.
 *
 * No slit meets the disk about a point w that reaches to the nearest one. From any z whose image lies in that
 * disk, Newton's steps, if short enough, lead straight to w. The map is one to one, so an end in the domain
 * is the right one. */
#include "conformal/inverse/inverse.h"

#include "base/memory.h"
#include "base/parallel.h"
#include "base/status.h"
#include "conformal/inverse/correspondence.h"
#include "rh/cauchy.h"
#include "scene/locator.h"

#include <float.h>

enum { MAX_ROUNDS = 200, PATIENCE = 6, BATCH = 1 << 18, PARALLEL_POINTS = 512 };

/* The Cauchy integral has about this accuracy at a distance of reach, which is in spacings of the nodes. */
static const double guess_tolerance = 1e-10, guess_reach = 1;

struct stir_inverse {
    const stir_discrete_map *map;
    const stir_scene *slits;
    cplx origin;
    double uncertainty;
    stir_box_tree *slit_tree;
    stir_locator *in_domain;
    stir_correspondence table;
    stir_curves outline; /* of the image, which for a vessel is carried onto the unit disk */
    cplx *values;        /* on the outline: z in a vessel, and otherwise z less its image */
    double *spacings;    /* the widest between the images of each boundary's nodes */
};

static cplx onto_disk(cplx w) {
    return (w - I) * reciprocal(w + I);
}

static void trace_outline(const stir_inverse *inverse, int64_t j) {
    const stir_discrete_map *map = inverse->map;
    const stir_curves *curves = &map->curves, *outline = &inverse->outline;
    double fastest = 0;
    for (int64_t i = curves->first[j]; i < curves->first[j + 1]; i++) {
        const cplx z = curves->points[i], w = outline->points[i];
        const cplx rate = stir_discrete_map_rate(map, z, curves->tangents[i], map->rates[i]);
        outline->points[i] = curves->bounded ? onto_disk(w) : w;
        outline->tangents[i] = curves->bounded ? 2 * times_i(rate) * reciprocal((w + I) * (w + I)) : rate;
        inverse->values[i] = curves->bounded ? z : -map->remainder[i];
        fastest = larger(fastest, abs_squared(rate));
    }
    inverse->spacings[j] = 2 * STIR_PI * sqrt(fastest) / stir_curve_nodes(curves, j);
}

static stir_status prepare(stir_inverse *inverse) {
    const stir_discrete_map *map = inverse->map;
    const stir_curves *curves = &map->curves;
    inverse->slit_tree = stir_scene_body_tree(inverse->slits);
    inverse->in_domain = stir_locator_create(map->domain->scene);
    inverse->outline =
        (stir_curves){.count = curves->count,
                      .nodes = curves->nodes,
                      .first = stir_duplicate(curves->first, curves->count + 1, sizeof(int64_t)),
                      .points = STIR_NEW(cplx, curves->nodes),
                      .tangents = STIR_NEW(cplx, curves->nodes),
                      .bounded = curves->bounded};
    inverse->values = STIR_NEW(cplx, curves->nodes);
    inverse->spacings = STIR_NEW(double, curves->count);
    if (!inverse->slit_tree || !inverse->in_domain || !inverse->outline.first || !inverse->outline.points ||
        !inverse->outline.tangents || !inverse->values || !inverse->spacings)
        return STIR_NO_MEMORY;
    for (int64_t i = 0; i < curves->nodes; i++)
        inverse->outline.points[i] = stir_discrete_map_value(map, curves->points[i], map->remainder[i]);
    STIR_TRY(stir_correspondence_create(map, inverse->outline.points, &inverse->table));
    for (int64_t j = 0; j < curves->count; j++)
        trace_outline(inverse, j);
    return STIR_OK;
}

stir_status stir_inverse_create(const stir_discrete_map *map, const stir_scene *slits, cplx origin,
                                double uncertainty, stir_inverse **inverse) {
    *inverse = STIR_NEW(stir_inverse, 1);
    if (!*inverse)
        return STIR_NO_MEMORY;
    **inverse = (stir_inverse){.map = map, .slits = slits, .origin = origin, .uncertainty = uncertainty};
    const stir_status status = prepare(*inverse);
    if (status != STIR_OK) {
        stir_inverse_free(*inverse);
        *inverse = NULL;
    }
    return status;
}

void stir_inverse_free(stir_inverse *inverse) {
    if (!inverse)
        return;
    stir_box_tree_free(inverse->slit_tree);
    stir_locator_free(inverse->in_domain);
    stir_correspondence_clear(&inverse->table);
    stir_curves_clear(&inverse->outline);
    free(inverse->values);
    free(inverse->spacings);
    free(inverse);
}

/* The search for one point. */
typedef struct {
    int64_t index;
    cplx w;           /* in the slit scene's coordinates */
    int64_t boundary; /* whose image is nearest to w */
    double distance, length;
    cplx z, step;
    double miss;  /* of z's image */
    double floor; /* a miss below this may be rounding, or w may lie across the map's own slit */
    double trust; /* the longest step allowed; INFINITY while the Cauchy integral's guess is on trial */
    int stalls;   /* rounds since the miss was last halved */
    bool done;
} search;

static void start_at_boundary(const stir_inverse *inverse, search *s) {
    const cplx angle = s->boundary < inverse->slits->body_count
                           ? stir_angle_on_slit(&inverse->slits->bodies[s->boundary].shape, s->w)
                           : stir_angle_on_line(s->w);
    s->z = stir_corresponding_point(inverse->map, &inverse->table, s->boundary, angle, &s->trust);
    s->step = 0;
    s->miss = INFINITY;
}

static void start(const stir_inverse *inverse, cplx w, cplx integral, search *s) {
    const stir_neighbour slit = stir_nearest_body(inverse->slits, inverse->slit_tree, w, -1);
    const bool bounded = inverse->outline.bounded, by_line = bounded && cimag(w) < slit.distance;
    s->w = w;
    s->boundary = by_line ? inverse->slits->body_count : slit.body;
    s->distance = by_line ? cimag(w) : slit.distance;
    s->length = by_line ? 1 + abs_squared(w) : 2 * inverse->slits->bodies[slit.body].shape.a;
    s->z = bounded ? integral : w - inverse->origin + integral;
    s->step = 0;
    s->miss = s->distance;
    s->floor = 0;
    s->trust = INFINITY;
    s->stalls = 0;
    s->done = false;
    if (!is_finite_point(s->z) || (!by_line && s->distance < guess_reach * inverse->spacings[slit.body]))
        start_at_boundary(inverse, s);
}

/* The next point to try, moved onto the boundary if the step crosses it, be it only by rounding. */
static cplx trial_of(const stir_inverse *inverse, const search *s) {
    const stir_curve_domain *domain = inverse->map->domain;
    cplx z = s->z + s->step;
    if (stir_domain_height(&domain->scene->domain, z) < 0)
        z = creal(z);
    const stir_shape *shape = stir_curve_domain_shape(domain, s->boundary);
    if (stir_in_fluid(inverse->in_domain, z) && stir_shape_side(shape, z) != STIR_ON_BOUNDARY)
        return z;
    z = stir_shape_nearest(shape, z).point;
    return s->miss == INFINITY || stir_in_fluid(inverse->in_domain, z) ? z : s->z;
}

static void retreat(const stir_inverse *inverse, search *s) {
    if (s->trust == INFINITY) {
        start_at_boundary(inverse, s);
        return;
    }
    s->step /= 4;
    s->trust = magnitude(s->step);
    s->done =
        (++s->stalls >= PATIENCE && s->miss <= s->floor) || s->z + s->step == s->z || s->miss == INFINITY;
}

static void advance(const stir_inverse *inverse, search *s, cplx z, cplx image, cplx slope) {
    const cplx w = s->w - inverse->origin, newton = (w - image) * reciprocal(slope);
    const double miss = magnitude(w - image);
    if (!(miss < s->miss && is_finite_point(newton))) {
        retreat(inverse, s);
        return;
    }
    const double rounding = DBL_EPSILON * (magnitude(w) + s->length + magnitude(z) * magnitude(slope));
    const double length = magnitude(newton);
    const double uncertain_gap = 10 * inverse->uncertainty * s->length + 4 * DBL_EPSILON * magnitude(s->w);
    s->floor = 100 * rounding + (s->distance < uncertain_gap ? uncertain_gap : 0);
    s->stalls = miss < s->miss / 2 ? 0 : s->stalls + 1;
    /* So near, one more step needs no check, for it squares the miss over the distance. */
    const bool last_step = miss < 1e-8 * smaller(s->distance, s->length);
    s->done = last_step || miss <= rounding || (miss <= s->floor && s->stalls >= PATIENCE);
    s->trust = s->trust == INFINITY ? 4 * length : larger(s->trust, 4 * magnitude(s->step));
    s->step = length > s->trust ? newton * (s->trust / length) : newton;
    s->z = z;
    s->miss = miss;
    if (last_step) {
        s->z = trial_of(inverse, s);
        s->miss = 0;
    }
}

typedef struct {
    search *searches;
    cplx *trials, *images, *slopes;
} workspace;

typedef struct {
    const stir_inverse *inverse;
    workspace work;
    const cplx *goals;
} searching;

static bool start_search(void *context, int64_t k, int thread) {
    (void)thread;
    const searching *job = context;
    job->work.searches[k].index = k;
    start(job->inverse, job->goals[k], job->work.images[k], &job->work.searches[k]);
    return true;
}

static bool propose_step(void *context, int64_t k, int thread) {
    (void)thread;
    const searching *job = context;
    job->work.trials[k] = trial_of(job->inverse, &job->work.searches[k]);
    return true;
}

static bool judge_step(void *context, int64_t k, int thread) {
    (void)thread;
    const searching *job = context;
    advance(job->inverse, &job->work.searches[k], job->work.trials[k], job->work.images[k],
            job->work.slopes[k]);
    return true;
}

static stir_status start_all(const stir_inverse *inverse, int64_t count, const cplx *images, workspace work) {
    for (int64_t k = 0; k < count; k++)
        work.trials[k] = inverse->outline.bounded ? onto_disk(images[k]) : images[k] - inverse->origin;
    const stir_integrand guess = {.boundary = inverse->values, .values = work.images};
    STIR_TRY(stir_cauchy_evaluate(&inverse->outline, count, work.trials, guess_tolerance, 1, &guess));
    stir_parallel_each(stir_threads_if(count > PARALLEL_POINTS), count, start_search,
                       &(searching){inverse, work, images});
    return STIR_OK;
}

static stir_status try_steps(const stir_inverse *inverse, int64_t count, workspace work) {
    searching job = {inverse, work, NULL};
    const int threads = stir_threads_if(count > PARALLEL_POINTS);
    stir_parallel_each(threads, count, propose_step, &job);
    STIR_TRY(stir_discrete_map_evaluate(inverse->map, count, work.trials, work.images, work.slopes));
    stir_parallel_each(threads, count, judge_step, &job);
    return STIR_OK;
}

static stir_status invert_batch(const stir_inverse *inverse, int64_t count, const cplx *images,
                                workspace work, cplx *points, int64_t *lost) {
    STIR_TRY(start_all(inverse, count, images, work));
    for (int round = 1; count > 0; round++) {
        STIR_TRY(try_steps(inverse, count, work));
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

stir_status stir_inverse_evaluate(const stir_inverse *inverse, int64_t count, const cplx *images,
                                  cplx *points) {
    if (inverse->outline.count == 0) {
        for (int64_t k = 0; k < count; k++)
            points[k] = images[k] - inverse->origin;
        return STIR_OK;
    }
    const int64_t batch = min_count(count, max_count(BATCH, inverse->outline.nodes));
    search *searches = STIR_NEW(search, batch);
    cplx *block = STIR_NEW(cplx, 3 * batch);
    stir_status status = searches && block ? STIR_OK : STIR_NO_MEMORY;
    int64_t lost = 0;
    for (int64_t first = 0; first < count && status == STIR_OK; first += batch)
        status = invert_batch(inverse, min_count(batch, count - first), images + first,
                              (workspace){searches, block, block + batch, block + 2 * batch}, points + first,
                              &lost);
    free(searches);
    free(block);
    return status == STIR_OK && lost > 0 ? STIR_INACCURATE : status;
}
