/* A step is halved, a batch at a time, until arg Phi can change little along it. A body's slit ends at the
 * extremes of arg Phi, of which there are just two. They are found by values alone, since one may lie at a
 * corner. */
#include "maps/circular/trace.h"

#include "base/memory.h"
#include "base/status.h"

enum { FIRST_SAMPLES = 32, SAMPLES_PER_PIECE = 2, MOST_HALVINGS = 45 };

/* In radians. The tails of a gap of relative width g turn a step by about sqrt(g). */
#define LONGEST_STEP 0.25
#define UNSEEN_TURN 1e-5

/* No step is halved below this many roundings of its shape. Past the root of a fence the angle jumps. */
#define SHORTEST_STEP 1e5

/* Each round tries SIDE points to either side of the best so far, and narrows the bracket SIDE + 1 times. */
enum { SIDE = 3, TRIALS = 2 * SIDE, MOST_NARROWINGS = 26 };

/* Angles this near each other differ by rounding. */
#define SAME_ANGLE 1e-14

cplx stir_traced_point(const stir_traced_curve *curve, double t, cplx *normal) {
    cplx tangent;
    const cplx z = stir_shape_point(curve->shape, t - 2 * STIR_PI * floor(t / (2 * STIR_PI)), &tangent);
    const cplx outward = tangent == 0 ? 0 : -curve->side * times_i(tangent) / magnitude(tangent);
    if (normal)
        *normal = outward;
    return curve->shape->is_open ? z + curve->shape->rounding * outward : z;
}

void stir_trace_clear(stir_trace *trace) {
    free(trace->curves);
    free(trace->samples);
    *trace = (stir_trace){0};
}

static bool append(stir_trace *trace, stir_trace_sample sample) {
    if (!STIR_RESERVE(trace->samples, trace->capacity, trace->count + 1))
        return false;
    if (!sample.is_evaluated)
        sample.z = stir_traced_point(&trace->curves[sample.curve], sample.t, NULL);
    trace->samples[trace->count++] = sample;
    return true;
}

static stir_status evaluate_new(const stir_exponential *map, const stir_trace *trace) {
    cplx *z = STIR_NEW(cplx, 3 * trace->count);
    if (!z)
        return STIR_NO_MEMORY;
    int64_t count = 0;
    for (int64_t k = 0; k < trace->count; k++)
        if (!trace->samples[k].is_evaluated)
            z[count++] = trace->samples[k].z;
    const stir_status status = stir_exponential_evaluate(map, count, z, z + count, z + 2 * count);
    for (int64_t k = 0, next = count; k < trace->count && status == STIR_OK; k++) {
        stir_trace_sample *sample = &trace->samples[k];
        if (sample->is_evaluated)
            continue;
        sample->image = z[next];
        sample->slope = z[count + next++];
        sample->is_evaluated = true;
    }
    free(z);
    return status;
}

/* A narrow gap between two samples can hide a whole turn. It shows as a change of log Phi that disagrees with
 * the trapezoidal rule on its derivative, as does a corner. */
static bool is_too_long(const stir_trace *trace, const stir_trace_sample *a, const stir_trace_sample *b) {
    const cplx chord = b->z - a->z, at_a = chord * a->slope / a->image, at_b = chord * b->slope / b->image;
    if (a->curve != b->curve || magnitude(chord) < SHORTEST_STEP * trace->curves[a->curve].shape->rounding)
        return false;
    const double turn = carg(b->image / a->image), size = larger(magnitude(at_a), magnitude(at_b));
    return larger(size, fabs(turn)) > LONGEST_STEP ||
           fabs(turn - cimag(at_a + at_b) / 2) > size / 4 + UNSEEN_TURN;
}

static stir_status halve_long_steps(stir_trace *trace, int round) {
    const stir_trace coarse = *trace;
    trace->samples = NULL;
    trace->count = trace->capacity = 0;
    bool ok = true;
    for (const stir_trace_sample *at = coarse.samples; ok && at < coarse.samples + coarse.count; at++) {
        if (at > coarse.samples && is_too_long(trace, at - 1, at))
            ok = append(trace,
                        (stir_trace_sample){.curve = at->curve, .t = (at[-1].t + at->t) / 2, .round = round});
        ok = ok && append(trace, *at);
    }
    free(coarse.samples);
    return ok ? STIR_OK : STIR_NO_MEMORY;
}

/* The irrational start keeps samples off corners and ends. They close, or on a fence run from root to root.
 */
static double first_place(const stir_traced_curve *curve, int64_t k, int64_t count) {
    return curve->is_fence ? STIR_PI + (2 * STIR_PI * k + 3) / (count + 1) : (2 * STIR_PI * k + 3) / count;
}

stir_status stir_trace_map(const stir_exponential *map, stir_trace *trace) {
    trace->count = 0;
    for (int64_t curve = 0; curve < trace->curve_count; curve++) {
        const stir_shape *shape = trace->curves[curve].shape;
        const int64_t count =
            FIRST_SAMPLES + SAMPLES_PER_PIECE * shape->piece_count * (shape->is_open ? 2 : 1);
        for (int64_t k = 0; k <= count; k++)
            if (!append(trace, (stir_trace_sample){.curve = curve,
                                                   .t = first_place(&trace->curves[curve], k, count)}))
                return STIR_NO_MEMORY;
    }
    int64_t known = 0;
    for (int round = 0; trace->count > known; round++) {
        STIR_TRY(evaluate_new(map, trace));
        known = trace->count;
        if (round < MOST_HALVINGS)
            STIR_TRY(halve_long_steps(trace, round + 1));
    }
    return STIR_OK;
}

/* The search for the greatest value of sign times the angle on one curve. */
typedef struct {
    int64_t curve;
    double sign;
    double t, before, after; /* the best so far, and how far the bracket reaches on each side */
    double angle;
    cplx image;
} bracket;

static void bracket_extremes(const stir_trace *trace, int64_t first, int64_t last, bracket *both) {
    const stir_trace_sample *samples = trace->samples;
    double angle = carg(samples[first].image);
    for (int64_t k = first; k < last; angle += carg(samples[k + 1].image / samples[k].image), k++) {
        const double before =
            k > first ? samples[k].t - samples[k - 1].t : samples[last].t - samples[last - 1].t;
        for (int end = 0, sign = -1; end < 2; end++, sign = 1)
            if (k == first || sign * angle > sign * both[end].angle)
                both[end] = (bracket){
                    samples[k].curve, sign, samples[k].t, before, samples[k + 1].t - samples[k].t, angle,
                    samples[k].image};
    }
}

static double trial_offset(const bracket *b, int trial) {
    return (trial < SIDE ? (trial - SIDE) * b->before : (trial - SIDE + 1) * b->after) / (SIDE + 1);
}

/* Returns whether the trials' angles still differ. */
static bool narrow(bracket *b, const cplx *images) {
    int best = -1;
    double gain = 0, range = 0;
    for (int trial = 0; trial < TRIALS; trial++) {
        const double change = b->sign * carg(images[trial] / b->image);
        range = larger(fabs(change), range);
        best = change > gain ? trial : best;
        gain = larger(change, gain);
    }
    if (best >= 0) {
        b->t += trial_offset(b, best);
        b->angle += b->sign * gain;
        b->image = images[best];
        b->before = b->after = best < SIDE ? b->before : b->after;
    }
    b->before /= SIDE + 1;
    b->after /= SIDE + 1;
    return range > SAME_ANGLE;
}

static stir_status narrow_all(const stir_exponential *map, const stir_trace *trace, int64_t count,
                              bracket *brackets, cplx *z) {
    for (int round = 1; count > 0; round++) {
        cplx *images = z + TRIALS * count;
        for (int64_t k = 0; k < TRIALS * count; k++) {
            const bracket *b = &brackets[k / TRIALS];
            z[k] =
                stir_traced_point(&trace->curves[b->curve], b->t + trial_offset(b, (int)(k % TRIALS)), NULL);
        }
        STIR_TRY(stir_exponential_evaluate(map, TRIALS * count, z, images, NULL));
        int64_t left = 0;
        for (int64_t k = 0; k < count; k++) {
            bracket b = brackets[k];
            if (narrow(&b, images + TRIALS * k) && round < MOST_NARROWINGS)
                brackets[left++] = b;
            trace->curves[b.curve].ends[b.sign > 0] = (stir_slit_end){b.t, b.angle};
        }
        count = left;
    }
    return STIR_OK;
}

stir_status stir_find_slit_ends(const stir_exponential *map, const stir_trace *trace) {
    bracket *brackets = STIR_NEW(bracket, 2 * trace->curve_count);
    cplx *points = STIR_NEW(cplx, trace->curve_count * 4 * TRIALS);
    int64_t count = 0;
    for (int64_t first = 0, last = 0; brackets && first < trace->count; first = ++last) {
        const int64_t curve = trace->samples[first].curve, body = trace->curves[curve].body;
        while (last + 1 < trace->count && trace->samples[last + 1].curve == curve)
            last++;
        if (!stir_goes_to_slit(map, body))
            continue;
        bracket_extremes(trace, first, last, brackets + count);
        count += 2;
    }
    const stir_status status =
        brackets && points ? narrow_all(map, trace, count, brackets, points) : STIR_NO_MEMORY;
    free(brackets);
    free(points);
    return status;
}
