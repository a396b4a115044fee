/* The caller's curve, as polynomial pieces that agree with it to near rounding.
 *
 * Each interval of t is interpolated at Chebyshev points, and halved until the last coefficients are lost in
 * rounding. Where only the parametrisation
 * is at fault, as when it comes to rest at a trailing edge, the interval is interpolated as a graph over its
 * chord instead. */
#include "geometry/bounds/input.h"
#include "geometry/query/contact.h"
#include "geometry/shape/chain.h"
#include "geometry/shape/interpolant.h"
#include "stirflow/limits.h"

#include <float.h>
#include <inttypes.h>

enum { DEGREE = STIR_MAX_DEGREE, FIRST_INTERVALS = 8, SURVEY_POINTS = 97, BISECTIONS = 56, BENT_DEGREE = 5 };
enum { MAX_PIECES = STIR_MAX_SHAPE_POINTS / (DEGREE + 1) };

static const double full_turn = 2 * STIR_PI;
static const double shortest_interval = 1e-13;
static const double sharpest_corner = 1e-3; /* a true cusp, fitted to rounding, opens by less */

static const double unseen_kink = 1e-13;

/* In multiples of the rounding: the most noise that a curve may have, and the shortest piece that is halved.
 */
static const double most_noise = 200, shortest_piece = 1e4;

typedef struct {
    stir_curve curve;
    void *context;
    stir_error *error;
    stir_status status; /* the first failure; nothing more is sampled after it */
    cplx drift;         /* how far the curve misses closing, which is spread over all t */
    double rounding, size;
    bool at_corner; /* whether the next piece starts at one */
    stir_chain_builder builder;
} fitting;

static cplx sample(fitting *fit, double t) {
    if (fit->status != STIR_OK)
        return 0;
    const cplx z = from_public(fit->curve(fit->context, t));
    fit->status = stir_check_range(z, "", fit->error);
    if (fit->status == STIR_OK)
        return z - fit->drift * (t / full_turn);
    stir_prefix(fit->error, "the curve's point at t = %.15g", t);
    return 0;
}

static stir_status survey(fitting *fit) {
    const cplx start = sample(fit, 0), end = sample(fit, full_turn);
    stir_box bounds = stir_box_around(start, 0);
    for (int i = 1; i < SURVEY_POINTS; i++)
        bounds = stir_box_union(bounds, stir_box_around(sample(fit, full_turn * i / SURVEY_POINTS), 0));
    STIR_TRY(fit->status);
    fit->size = stir_box_diagonal(bounds);
    fit->rounding = stir_rounding_within(bounds);
    if (magnitude(end - start) > most_noise * fit->rounding)
        return STIR_REFUSE(fit->error,
                           "the curve is not closed: its points at t = 0 and t = 2 pi are %.3g apart",
                           magnitude(end - start));
    if (fit->size <= shortest_piece * fit->rounding)
        return STIR_REFUSE(fit->error, "the curve is a point, or too small for its distance from the origin");
    fit->drift = end - start;
    return stir_check_positive(fit->size, "the curve's size", fit->error);
}

typedef struct {
    double t0, t1;
    cplx start, end;
    cplx values[DEGREE + 1]; /* less start, at u = cos(pi j / DEGREE) */
} interval;

static void sample_in_t(fitting *fit, interval *part) {
    part->values[0] = part->end - part->start;
    for (int j = 1; j < DEGREE; j++)
        part->values[j] =
            sample(fit, part->t0 + (part->t1 - part->t0) * (1 + stir_chebyshev_point(j)) / 2) - part->start;
    part->values[DEGREE] = 0;
}

static bool looks_like_graph(const interval *part, double rounding) {
    const cplx chord = part->values[0];
    for (int j = 0; j < DEGREE; j++) {
        const cplx step = (part->values[j] - part->values[j + 1]) * conj(chord);
        if (fabs(cimag(step)) >= creal(step) / 2 + rounding * magnitude(chord))
            return false;
    }
    return true;
}

static void sample_over_chord(fitting *fit, interval *part) {
    const cplx chord = part->values[0];
    for (int j = 1; j < DEGREE; j++) {
        const double wanted = abs_squared(chord) * (1 + stir_chebyshev_point(j)) / 2;
        double low = part->t0, high = part->t1;
        for (int step = 0; step < BISECTIONS; step++) {
            const double t = (low + high) / 2;
            part->values[j] = sample(fit, t) - part->start;
            *(dot(part->values[j], chord) < wanted ? &low : &high) = t;
        }
    }
}

/* Returns the error, as the series and three points that it did not use show it. */
static double interpolate(fitting *fit, const interval *part, stir_arc *arc) {
    static const double probes[] = {0.1372, 0.4831, 0.8759};
    double error = stir_interpolate(part->values, fit->rounding / 16, arc);
    if (!(stir_arc_swing(arc) < 1))
        return INFINITY;
    for (int i = 0; i < 3; i++) {
        const cplx z = sample(fit, part->t0 + (part->t1 - part->t0) * probes[i]) - part->start;
        const double u = stir_least_along(arc->c, arc->degree, 1, arc->c[0] - z);
        error = larger(error, magnitude(stir_arc_point(arc, u) - z));
    }
    return error;
}

static stir_status refuse_as_rough(const fitting *fit, double t, cplx z) {
    return STIR_REFUSE(fit->error,
                       "the curve is not smooth near t = %.10g, at %s: list any corner there, and compute "
                       "the points in double precision",
                       t, stir_show_point(z, fit->size).text);
}

/* Bends one end of a piece, -1 or 1, until its direction and curvature are those given. With v = end u it
 * adds
 * ((1 + v) / 2)^m (first (1 - v) + second (1 - v)^2) along the normal, which leaves the other end alone. */
static void bend_end(stir_shape *chain, int64_t index, int end, stir_jet wanted) {
    const int degree = chain->pieces[index].degree, m = degree - 2;
    const stir_jet jet = stir_piece_jet(chain, index, end);
    const double turn = carg(wanted.first * conj(jet.first)), first = -end * turn;
    const double change = (stir_jet_curvature(wanted) - stir_jet_curvature(jet)) * magnitude(jet.first);
    const double second =
        (change + turn * dot(jet.first, jet.second) / abs_squared(jet.first) + m * first) / 2;
    double terms[DEGREE + 1] = {first + second, -first - 2 * second, second};
    for (int done = 0; done < m; done++)
        for (int k = degree; k >= 0; k--)
            terms[k] = (terms[k] + (k > 0 ? terms[k - 1] : 0)) / 2;
    for (int k = 0, sign = 1; k <= degree; k++, sign *= end)
        chain->coefficients[chain->pieces[index].first + k] += times_i(jet.first) * (sign * terms[k]);
}

/* Rounding leaves tiny pieces, as next to a trailing edge, with kinks that the solver would try to resolve.
 * The shorter piece gives way, by about the rounding. */
static void smooth_joint(stir_shape *chain, int64_t index) {
    const int64_t previous = stir_piece_before(chain, index);
    const stir_jet before = stir_piece_jet(chain, previous, 1), after = stir_piece_jet(chain, index, -1);
    const bool bends_before = magnitude(before.first) < magnitude(after.first);
    if (fabs(stir_joint_turn(chain, index)) > unseen_kink &&
        chain->pieces[bends_before ? previous : index].degree >= BENT_DEGREE)
        bend_end(chain, bends_before ? previous : index, bends_before ? 1 : -1,
                 bends_before ? after : before);
}

/* Refuses a cusp, or an unlisted jump in direction, at the start of a piece. A jump in curvature alone is
 * marked as a weak joint. The noise allowed for is that of differentiating
 * the interpolants. */
static stir_status check_joint(fitting *fit, int64_t index, double t) {
    stir_shape *chain = &fit->builder.shape;
    const stir_jet after = stir_piece_jet(chain, index, -1);
    const stir_jet before = stir_piece_jet(chain, stir_piece_before(chain, index), 1);
    const double speed = smaller(magnitude(before.first), magnitude(after.first));
    const double noise = most_noise * DEGREE * fit->rounding / speed;
    const double turn = fabs(carg(after.first * conj(before.first)));
    if (turn > STIR_PI - sharpest_corner)
        return STIR_REFUSE(fit->error, "the curve has a cusp at t = %.10g: its sides must meet at an angle",
                           t);
    if (!chain->pieces[index].corner && turn > noise + 1e-9)
        return refuse_as_rough(fit, t, chain->pieces[index].start);
    if (fabs(stir_jet_curvature(after) - stir_jet_curvature(before)) * speed > DEGREE * DEGREE * noise + 1e-7)
        chain->pieces[index].weak = !chain->pieces[index].corner;
    if (!stir_piece_is_singular(chain, index))
        smooth_joint(chain, index);
    return STIR_OK;
}

static stir_status add_piece(fitting *fit, const interval *part, stir_arc arc) {
    const int64_t index = fit->builder.shape.piece_count;
    if (index >= MAX_PIECES)
        return STIR_REFUSE(fit->error, "the curve has too much detail: it needs more than %d pieces",
                           MAX_PIECES);
    arc.c[0] += part->start;
    STIR_TRY(stir_chain_append(&fit->builder, part->start, fit->at_corner, &arc));
    fit->at_corner = false;
    return index > 0 ? check_joint(fit, index, part->t0) : STIR_OK;
}

static stir_status fit_interval(fitting *fit, interval part, double last_error) {
    sample_in_t(fit, &part);
    double reach = 0;
    for (int j = 0; j < DEGREE; j++)
        reach = larger(reach, magnitude(part.values[j]));
    if (reach <= 4 * fit->rounding)
        return fit->status; /* the curve rests here */
    stir_arc arc;
    const double error = interpolate(fit, &part, &arc);
    bool good = error <= fit->rounding || (error <= most_noise * fit->rounding && error > 0.75 * last_error);
    if (!good && error > last_error / 64 - fit->rounding && looks_like_graph(&part, fit->rounding)) {
        sample_over_chord(fit, &part);
        good = interpolate(fit, &part, &arc) <= fit->rounding;
    }
    STIR_TRY(fit->status);
    if (good)
        return add_piece(fit, &part, arc);
    const double t = (part.t0 + part.t1) / 2;
    const cplx middle = sample(fit, t);
    STIR_TRY(fit->status);
    if (reach < shortest_piece * fit->rounding || part.t1 - part.t0 < shortest_interval)
        return refuse_as_rough(fit, t, middle);
    const double passed_on = smaller(error, DBL_MAX);
    STIR_TRY(fit_interval(fit, (interval){part.t0, t, part.start, middle, {0}}, passed_on));
    return fit_interval(fit, (interval){t, part.t1, middle, part.end, {0}}, passed_on);
}

static stir_status fit_between(fitting *fit, double from, double to) {
    const int count = (int)ceil(FIRST_INTERVALS * (to - from) / full_turn - 1e-6);
    for (int i = 0; i < count || i == 0; i++) {
        const double t0 = i ? from + (to - from) * i / count : from;
        const double t1 = i + 1 < count ? from + (to - from) * (i + 1) / count : to;
        STIR_TRY(fit_interval(fit, (interval){t0, t1, sample(fit, t0), sample(fit, t1), {0}}, DBL_MAX));
    }
    return STIR_OK;
}

static stir_status fit_curve(fitting *fit, int64_t corner_count, const double *corners) {
    STIR_TRY(survey(fit));
    for (int64_t i = 0; i <= corner_count; i++) {
        fit->at_corner |= i > 0;
        STIR_TRY(fit_between(fit, i > 0 ? corners[i - 1] : 0, i < corner_count ? corners[i] : full_turn));
    }
    stir_shape *chain = &fit->builder.shape;
    if (chain->piece_count < 3)
        return STIR_REFUSE(fit->error, "the curve encloses no area");
    chain->pieces[0].corner |= fit->at_corner;
    STIR_TRY(check_joint(fit, 0, 0));
    STIR_TRY(stir_chain_finish(chain));
    return stir_chain_check(chain, "curve", fit->error);
}

static stir_status check_corners(int64_t count, const double *corners, stir_error *error) {
    if (count < 0 || count > MAX_PIECES)
        return STIR_REFUSE(error, "the number of corners must be from 0 to %d, not %" PRId64, MAX_PIECES,
                           count);
    if (count > 0 && !corners)
        return STIR_REFUSE(error, "the curve's corners are NULL");
    for (int64_t i = 0; i < count; i++)
        if (!(corners[i] >= 0 && corners[i] <= full_turn && (i == 0 || corners[i] > corners[i - 1])))
            return STIR_REFUSE(error,
                               "corner %" PRId64 " is at t = %g: corners must increase, from 0 to 2 pi", i,
                               corners[i]);
    return STIR_OK;
}

stir_status stir_shape_curve(stir_curve curve, void *context, int64_t corner_count, const double *corners,
                             stir_shape **shape, stir_error *error) {
    STIR_TRY(stir_shape_begin(shape, error));
    if (!curve)
        return STIR_REFUSE(error, "the curve's function is NULL");
    STIR_TRY(check_corners(corner_count, corners, error));
    fitting fit = {.curve = curve, .context = context, .error = error};
    const stir_status status = fit_curve(&fit, corner_count, corners);
    return stir_shape_end(status, &fit.builder.shape, shape, error);
}
