/* Points are spaced so that each chord strays from the line by about the same distance, as in the contour
 * dynamics of Dritschel, Journal of Computational Physics 77 (1988) 240-266. A segment that is too coarse at
 * a slab's end is split at the slab's start, where it was still fine, and the new point carried across in the
 * flows already solved. */
#include "mix/line.h"

#include "base/memory.h"

#include <inttypes.h>

/* Shares of an obstacle's distance or size that a segment may span, and of the grain that two may span and
 * still be joined. */
#define LONGEST_SEGMENT 0.25
#define LONGEST_JOIN (1.0 / 16)
/* A share of the resolution: a shorter segment that still stretches too far has been torn. */
#define SHORTEST_SPLIT 1e-7
/* A stand-in rounds a sharp edge at the square of its height, which must stay clear of rounding. */
#define TIGHTEST_BESIDE_EDGES 1e-8

enum { TORN_RESOLUTIONS = 100, MAX_PASSES = 60 };

stir_status stir_line_append(stir_line *line, stir_line_point point) {
    if (!STIR_RESERVE(line->points, line->capacity, line->count + 1))
        return STIR_NO_MEMORY;
    const cplx z = point.particle.z;
    if (line->count == 0) {
        line->bounds = stir_box_around(z, 0);
    } else if (is_finite_point(z)) {
        line->length += larger(magnitude(z - line->points[line->count - 1].particle.z), 0);
        line->bounds = stir_box_union(line->bounds, stir_box_around(z, 0));
    }
    line->points[line->count++] = point;
    return STIR_OK;
}

/* The scale on which the line is expected to bend. */
static double detail_of(const stir_slab *slab, stir_box bounds) {
    return smaller(slab->grain, stir_box_diagonal(bounds) / 4);
}

/* The square root balances the error of a stand-in, which grows with its height, against that of the flow,
 * which matters less the higher it is. */
double stir_line_resolution(const stir_slab *slab, stir_box bounds) {
    const bool has_edges = slab->has_slits || slab->chain_pieces > 0;
    const double tolerance = larger(slab->settings.tolerance, has_edges ? TIGHTEST_BESIDE_EDGES : 0);
    return larger(sqrt(tolerance) * detail_of(slab, bounds),
                  10 * tolerance * smaller(slab->grain, slab->width));
}

/* A point at both ends of the slab. */
typedef struct {
    stir_line_point before, after;
    bool fresh, split; /* whether it is yet to be judged, and whether a point is to follow it */
} passage;

typedef struct {
    stir_carrier *carrier;
    const stir_survey *survey;
    stir_skin skin_before, skin_after;
    double resolution, longest_join;
    double strain, most_strain;
    passage *passages;
    int64_t count;
} refinement;

static cplx before_at(const refinement *r, int64_t i) {
    return i >= 0 && i < r->count ? r->passages[i].before.particle.z : complex_of(NAN, NAN);
}

static cplx after_at(const refinement *r, int64_t i) {
    return i >= 0 && i < r->count ? r->passages[i].after.particle.z : complex_of(NAN, NAN);
}

/* The curvature at point i after the slab, which does not vanish at a hairpin; 0 at an end. */
static double bend_at(const refinement *r, int64_t i) {
    const cplx in = after_at(r, i) - after_at(r, i - 1), out = after_at(r, i + 1) - after_at(r, i);
    const double first = magnitude(in), second = magnitude(out);
    return larger(2 * magnitude(out / second - in / first) / (first + second), 0);
}

static bool is_coarse_at_skin(const refinement *r, int64_t i, int64_t j, double share) {
    return stir_skin_coarseness(&r->skin_after, &r->passages[i].after, &r->passages[j].after) > share;
}

/* An obstacle may have passed through a long segment, and left its ends all but unmoved. */
static bool is_too_long(const refinement *r, cplx middle, double length) {
    const stir_slab *slab = r->survey->slab;
    const double travel = slab->speed * (slab->to - slab->from);
    const stir_clearance near = stir_survey_nearest(r->survey, middle, slab->to, length / LONGEST_SEGMENT);
    const bool is_body = near.obstacle != STIR_VESSEL && !stir_is_vortex(slab, near.obstacle);
    const double size = is_body ? smaller(slab->hulls[near.obstacle].radius, slab->grain) : slab->grain;
    return length > LONGEST_SEGMENT * larger(size, near.height - travel);
}

static bool is_too_coarse(const refinement *r, int64_t i) {
    const cplx from = after_at(r, i), to = after_at(r, i + 1);
    const double length = magnitude(to - from);
    if (is_coarse_at_skin(r, i, i + 1, 1))
        return true;
    if (!(length > r->resolution))
        return false;
    const double straying = larger(bend_at(r, i), bend_at(r, i + 1)) * length * length / 8;
    return straying > r->resolution || is_too_long(r, (from + to) / 2, length);
}

static bool is_near_fresh(const refinement *r, int64_t i) {
    for (int64_t k = max_count(i - 1, 0); k <= min_count(i + 2, r->count - 1); k++)
        if (r->passages[k].fresh)
            return true;
    return false;
}

/* Returns how many. */
static int64_t mark_splits(refinement *r) {
    stir_slab *slab = r->carrier->slab;
    const double shortest = larger(SHORTEST_SPLIT * r->resolution, slab->rounding);
    int64_t splits = 0;
    for (int64_t i = 0; i + 1 < r->count; i++) {
        if (!is_near_fresh(r, i) || !is_too_coarse(r, i))
            continue;
        if (magnitude(before_at(r, i + 1) - before_at(r, i)) > shortest) {
            r->passages[i].split = true;
            splits++;
        } else if (magnitude(after_at(r, i + 1) - after_at(r, i)) > TORN_RESOLUTIONS * r->resolution) {
            STIR_NOTE_MISS(slab, "by time %.6g the line stretched too fast to be followed near (%.6g, %.6g)",
                           slab->to, creal(after_at(r, i)), cimag(after_at(r, i)));
        }
    }
    return splits;
}

/* Of the circle through three points, signed; NaN at an end. */
static double curvature_before(const refinement *r, int64_t i) {
    const cplx in = before_at(r, i) - before_at(r, i - 1), out = before_at(r, i + 1) - before_at(r, i);
    return 2 * cross(in, out) / (magnitude(in) * magnitude(out) * magnitude(in + out));
}

/* The harmonic mean of the curvatures keeps the sides of a corner straight. */
static cplx arc_middle(const refinement *r, int64_t i) {
    const double first = curvature_before(r, i), second = curvature_before(r, i + 1);
    double curvature = first * second > 0 ? 2 * first * second / (first + second) : 0;
    if (isfinite(first) != isfinite(second))
        curvature = isfinite(first) ? first : second;
    const cplx chord = before_at(r, i + 1) - before_at(r, i);
    return before_at(r, i) + chord / 2 - times_i(chord) * (curvature * magnitude(chord) / 8);
}

static stir_status split_marked(refinement *r, int64_t splits) {
    passage *passages = STIR_NEW(passage, r->count + splits);
    if (!passages)
        return STIR_NO_MEMORY;
    int64_t count = 0;
    for (int64_t i = 0; i < r->count; i++) {
        const passage *old = &r->passages[i];
        passages[count++] = (passage){.before = old->before, .after = old->after};
        if (old->split)
            passages[count++] = (passage){.before = stir_skin_between(&r->skin_before, &old[0].before,
                                                                      &old[1].before, arc_middle(r, i)),
                                          .fresh = true};
    }
    free(r->passages);
    r->passages = passages;
    r->count = count;
    return STIR_OK;
}

static void arrive(refinement *r, passage *p, stir_particle particle) {
    p->after = p->before;
    p->after.particle = particle;
    if (is_finite_point(particle.z) && !stir_skin_settle(&r->skin_after, &p->after))
        r->strain = INFINITY;
    if (p->before.depth > 0 || p->after.depth > 0)
        r->strain =
            larger(stir_skin_strain(&r->skin_before, &p->before, &r->skin_after, &p->after), r->strain);
}

static stir_status carry_fresh(refinement *r, int64_t fresh, stir_error *error) {
    stir_particle *particles = STIR_NEW(stir_particle, fresh);
    if (!particles)
        return STIR_NO_MEMORY;
    for (int64_t i = 0, k = 0; i < r->count; i++)
        if (r->passages[i].fresh)
            particles[k++] = r->passages[i].before.particle;
    const stir_status status = stir_carry(r->carrier, fresh, particles, error);
    for (int64_t i = 0, k = 0; i < r->count && status == STIR_OK; i++)
        if (r->passages[i].fresh)
            arrive(r, &r->passages[i], particles[k++]);
    free(particles);
    return status;
}

/* Leaves no passages if there would be too many, or the strain is too great. */
static stir_status refine(refinement *r, int64_t most, stir_error *error) {
    int64_t fresh = r->count;
    for (int pass = 0; fresh > 0; pass++) {
        STIR_TRY(carry_fresh(r, fresh, error));
        if (r->strain > r->most_strain) {
            r->count = 0;
            break;
        }
        fresh = mark_splits(r);
        if (fresh > 0 && pass == MAX_PASSES) {
            STIR_NOTE_MISS(r->carrier->slab, "by time %.6g the line stretched too fast to be followed",
                           r->survey->to);
            break;
        }
        if (r->count + fresh > most) {
            r->carrier->slab->missed = false; /* losing the line matters more than any earlier miss */
            STIR_NOTE_MISS(r->carrier->slab,
                           "after time %.6g the line needs more than %" PRId64 " points, and is followed no "
                           "further; a shorter line or a looser tolerance lasts longer",
                           r->survey->from, most);
            r->count = 0;
            break;
        }
        STIR_TRY(split_marked(r, fresh));
    }
    return STIR_OK;
}

/* Points crowd together where the line shrinks, and once it has rounded a corner. */
static bool is_spare(const refinement *r, int64_t i) {
    const double span =
        magnitude(after_at(r, i) - after_at(r, i - 1)) + magnitude(after_at(r, i + 1) - after_at(r, i));
    if (!(span < r->longest_join) || is_coarse_at_skin(r, i - 1, i + 1, 0.25))
        return false;
    const double bend = larger(bend_at(r, i), larger(bend_at(r, i - 1), bend_at(r, i + 1)));
    return span < r->resolution / 8 || bend * span * span / 8 < r->resolution / 16;
}

/* From an attached end's stand-in down to its boundary. */
static double length_under_skin(const refinement *r, int64_t i, const stir_line_point *point) {
    if (!isinf(point->depth) || is_finite_point(after_at(r, i - 1) + after_at(r, i + 1)))
        return 0;
    return stir_survey_clearance(r->survey, point->obstacle, point->particle.z, r->survey->to).height;
}

static stir_status gather(const refinement *r, stir_line *after) {
    bool dropped = false;
    for (int64_t i = 0; i < r->count; i++) {
        dropped = !dropped && is_spare(r, i);
        if (dropped)
            continue;
        STIR_TRY(stir_line_append(after, r->passages[i].after));
        after->length += length_under_skin(r, i, &r->passages[i].after);
    }
    return STIR_OK;
}

stir_status stir_line_carry(stir_carrier *carrier, const stir_line *before, int64_t most, double most_strain,
                            stir_line *after, stir_error *error) {
    const stir_survey *survey = &carrier->whole->survey;
    const double resolution = stir_line_resolution(carrier->slab, before->bounds);
    refinement r = {.carrier = carrier,
                    .survey = survey,
                    .skin_before = {survey, survey->from, resolution},
                    .skin_after = {survey, survey->to, resolution},
                    .resolution = resolution,
                    .most_strain = most_strain,
                    .longest_join = LONGEST_JOIN * detail_of(carrier->slab, before->bounds),
                    .passages = STIR_NEW(passage, before->count),
                    .count = before->count};
    if (!r.passages)
        return STIR_NO_MEMORY;
    for (int64_t i = 0; i < r.count; i++)
        r.passages[i] = (passage){.before = before->points[i], .fresh = true};
    stir_status status = refine(&r, most, error);
    if (status == STIR_OK)
        status = gather(&r, after);
    after->strain = r.strain;
    free(r.passages);
    return status;
}
