/* The paper inverts the map by a Cauchy integral over the slits. That fails within a few nodes of a slit,
 * whose two faces it cannot tell apart, so here it only starts Newton's method, and nearer points start from
 * the correspondence of the boundaries. */
#include "conformal/inverse/inverse.h"

#include "base/memory.h"
#include "base/status.h"
#include "conformal/inverse/correspondence.h"
#include "conformal/inverse/newton.h"
#include "rh/cauchy.h"
#include "scene/locator.h"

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

static stir_status guess_by_integral(const void *context, int64_t count, const cplx *w, cplx *guesses,
                                     cplx *work) {
    const stir_inverse *inverse = context;
    const bool bounded = inverse->outline.bounded;
    for (int64_t k = 0; k < count; k++)
        work[k] = bounded ? onto_disk(w[k]) : w[k] - inverse->origin;
    const stir_cauchy_integrand guess = {.boundary = inverse->values, .values = guesses};
    STIR_TRY(stir_cauchy_evaluate(&inverse->outline, count, work, guess_tolerance, 1, &guess));
    for (int64_t k = 0; k < count && !bounded; k++)
        guesses[k] += work[k];
    return STIR_OK;
}

static bool locate(const void *context, stir_newton_search *s) {
    const stir_inverse *inverse = context;
    const stir_neighbour slit = stir_nearest_body(inverse->slits, inverse->slit_tree, s->w, -1);
    const bool by_line = inverse->outline.bounded && cimag(s->w) < slit.distance;
    s->boundary = by_line ? inverse->slits->body_count : slit.body;
    s->distance = by_line ? cimag(s->w) : slit.distance;
    s->length = by_line ? 1 + abs_squared(s->w) : 2 * inverse->slits->bodies[slit.body].shape.a;
    return by_line || s->distance >= guess_reach * inverse->spacings[slit.body];
}

static void start_at_boundary(const void *context, stir_newton_search *s) {
    const stir_inverse *inverse = context;
    const cplx angle = s->boundary < inverse->slits->body_count
                           ? stir_angle_on_slit(&inverse->slits->bodies[s->boundary].shape, s->w)
                           : stir_angle_on_line(s->w);
    s->z = stir_corresponding_point(inverse->map, &inverse->table, s->boundary, angle, &s->trust);
}

/* A step that crosses the boundary, be it only by rounding, ends on it. */
static cplx confine(const void *context, const stir_newton_search *s) {
    const stir_inverse *inverse = context;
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

static stir_status evaluate(const void *context, int64_t count, const cplx *z, cplx *images, cplx *slopes) {
    return stir_discrete_map_evaluate(((const stir_inverse *)context)->map, count, z, images, slopes);
}

stir_status stir_inverse_evaluate(const stir_inverse *inverse, int64_t count, const cplx *images,
                                  cplx *points) {
    if (inverse->outline.count == 0) {
        for (int64_t k = 0; k < count; k++)
            points[k] = images[k] - inverse->origin;
        return STIR_OK;
    }
    const stir_invertible map = {.context = inverse,
                                 .origin = inverse->origin,
                                 .uncertainty = inverse->uncertainty,
                                 .least_batch = inverse->outline.nodes,
                                 .guess = guess_by_integral,
                                 .locate = locate,
                                 .start = start_at_boundary,
                                 .confine = confine,
                                 .evaluate = evaluate};
    return stir_newton_invert(&map, count, images, points);
}
