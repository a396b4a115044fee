/* The tolerance is on the velocity, as in a solve, so it needs no unit of length, and tightens by itself in
 * the short steps round a corner. A deformation obeys a' = conj(W' b) and b' = conj(W' a), on the same steps.
 */
#include "mix/particles/advect.h"

#include "geometry/bounds/input.h"
#include "mix/particles/runge_kutta.h"
#include "mix/particles/walker.h"

/* A stored slope errs by about this many tolerances, on the scale of its leaf. */
#define SLOPE_NOISE 30
/* The share of its scale that a stand-in may travel in a step, so that its height changes by a few times at
 * most. */
#define SKIN_STRIDE 0.7

enum { STEPS_ONCE_LOST = 100, MOST_GROWTH = 4 };

typedef struct {
    const stir_tableau *tableau;
    double length;  /* negative when time runs backward */
    double turning; /* the rate at which the frame of a vortex turns */
    cplx rates[STIR_MAX_STAGES + 1];
    cplx a_rates[STIR_MAX_STAGES + 1], b_rates[STIR_MAX_STAGES + 1];
    stir_deformation deformation; /* at the last stage taken */
} step;

static double longest_step(const stir_walker *w) {
    const stir_vicinity *near = &w->vicinity;
    const stir_interval *interval = w->advection->interval;
    const double own = magnitude(w->rate);
    const cplx travelling = stir_walker_track(w) ? near->velocity - w->rate : near->velocity;
    const double closing = magnitude(travelling) + interval->top_speed;
    const double longest =
        smaller(near->reach / (stir_walker_is_beside(w) ? own : closing), near->other_reach / closing);
    if (!w->in_skin)
        return longest;
    return smaller(SKIN_STRIDE * stir_skin_scale(w->advection->skin, near) / (own + interval->solved.speed),
                   longest);
}

static void note_slope(step *s, int stage, const stir_deformation *start, cplx slope) {
    s->deformation.a = start->a + s->length * stir_stage_rate(s->tableau, stage, s->a_rates);
    s->deformation.b = start->b + s->length * stir_stage_rate(s->tableau, stage, s->b_rates);
    s->a_rates[stage] = conj(slope * s->deformation.b);
    s->b_rates[stage] = conj(slope * s->deformation.a);
}

/* Leaves the walker at the step's end, surveyed. */
static void take_stages(stir_walker *w, step *s, double end, const stir_deformation *deformation) {
    const stir_tableau *tableau = s->tableau;
    const stir_interval *interval = w->advection->interval;
    const cplx start = w->at.y;
    const double tau = w->at.tau, tau_length = 2 * s->length / (interval->to - interval->from);
    s->rates[0] = w->rate - s->turning * times_i(start);
    if (deformation)
        note_slope(s, 0, deformation, w->slope);
    w->time = end;
    for (int stage = 1; stage <= tableau->stages; stage++) {
        const cplx y = start + s->length * stir_stage_rate(tableau, stage, s->rates);
        const cplx turn = s->turning == 0 ? 1 : unit_at(s->turning * s->length * tableau->points[stage]);
        w->at.y = s->turning == 0 ? y : y * turn;
        w->at.tau = tau + tau_length * tableau->points[stage];
        if (stage == tableau->stages)
            stir_walker_survey(w);
        else
            w->rate = deformation ? w->kernels->with_slope(interval, &w->at, NULL, &w->slope)
                                  : w->kernels->velocity(interval, &w->at);
        s->rates[stage] = s->turning == 0 ? w->rate : w->rate * conj(turn) - s->turning * times_i(y);
        if (deformation)
            note_slope(s, stage, deformation, w->slope);
    }
}

/* The step's error over that allowed. Rounding sets a floor, for steps that run into a corner. */
static double excess_of(const stir_walker *start, const step *s, bool deforms) {
    const stir_advection *advection = start->advection;
    const double driving = advection->interval->solved.speed, own = magnitude(start->rate);
    /* A vortex's swirl is taken exactly, and so excuses less. */
    const double speed = larger(driving, s->turning == 0 ? own : sqrt(own * driving));
    const double rounding = 64 * DBL_EPSILON * larger(fabs(creal(start->at.y)), fabs(cimag(start->at.y)));
    const double excess =
        stir_step_error(s->tableau, s->rates) / (advection->tolerance * speed + rounding / fabs(s->length));
    if (!deforms)
        return excess;
    const double reach = smaller(start->vicinity.reach, start->vicinity.other_reach);
    const double strain = larger(magnitude(start->slope), advection->interval->solved.speed / reach);
    const double error = stir_step_error(s->tableau, s->a_rates) + stir_step_error(s->tableau, s->b_rates);
    return larger(error / (SLOPE_NOISE * advection->tolerance * strain * magnitude(s->deformation.a)),
                  excess);
}

static void keep_deformation(stir_deformation *deformation, const step *s) {
    const double largest = 1e50;
    const double scale = abs_squared(s->deformation.a) > largest * largest ? largest : 1;
    *deformation = (stir_deformation){s->deformation.a / scale, s->deformation.b / scale,
                                      deformation->log_scale + log(scale)};
}

/* next is the step that the error allows, in strides of the pair that takes it. */
static void try_step(stir_walker *w, double *next, stir_deformation *deformation) {
    const double left = w->advection->to - w->time, longest = longest_step(w);
    const bool is_plain = !w->advection->skin && !deformation;
    const stir_tableau *tableau =
        stir_tableau_for(w->advection->tolerance, smaller(longest, fabs(left)) / *next, is_plain);
    const double accurate = *next * tableau->stride, wanted = smaller(longest, accurate);
    const stir_track *track = stir_walker_track(w);
    /* Two equal steps cost no more than a long and a short one. */
    const double length = wanted >= fabs(left) ? fabs(left) : smaller(wanted, fabs(left) / 2);
    step s;
    s.tableau = tableau;
    s.length = copysign(length, left);
    s.turning = track ? -cimag(track->charge) / abs_squared(w->at.y) : 0;
    const stir_walker start = *w;
    take_stages(w, &s, length == fabs(left) ? w->advection->to : w->time + s.length, deformation);
    double excess = excess_of(&start, &s, deformation);
    if (excess <= 1 && !stir_walker_settle(w))
        excess = INFINITY;
    const double proposed = length * smaller(stir_step_factor(tableau, excess),
                                             is_plain && length < accurate ? INFINITY : MOST_GROWTH);
    /* A step that was cut short says nothing against a longer one. */
    const bool was_cut = excess <= 1 && length < accurate && proposed > length;
    *next = (was_cut ? larger(proposed, smaller(accurate, 8 * proposed)) : proposed) / tableau->stride;
    if (!(excess <= 1))
        *w = start;
    else if (deformation)
        keep_deformation(deformation, &s);
}

static bool rides_a_point(const stir_walker *w) {
    return stir_walker_track(w) && w->at.y == 0;
}

/* A particle that runs out of steps rides its frame to the end, and is put back in the fluid there. */
static void abandon(stir_walker *w) {
    w->particle->lost = true;
    w->time = w->advection->to;
    w->at.side.shape = NULL;
    stir_walker_survey(w);
    stir_walker_settle(w);
}

/* On a point singularity the stored sum is no guide, since rounding moves that a little. */
static void start_on_any_point(stir_walker *w) {
    const stir_interval *interval = w->advection->interval;
    const int64_t frame = interval->obstacles.part_count + w->vicinity.strongest;
    if (w->vicinity.strongest < 0)
        return;
    const cplx position = stir_frame_pose(interval, frame, w->time).to + w->vicinity.strongest_shift;
    if (magnitude(w->at.y - position) <= stir_rounding_within(stir_box_around(position, 0))) {
        w->at.frame = frame;
        w->at.y = 0;
        w->shift = w->vicinity.strongest_shift;
    }
}

double stir_advect(const stir_advection *advection, stir_particle *particle, stir_deformation *deformation) {
    if (!is_finite_point(particle->z))
        return INFINITY;
    stir_walker w = {.advection = advection,
                     .kernels = stir_velocity_for(stir_best_isa()),
                     .particle = particle,
                     .needs_slope = deformation,
                     .time = advection->from,
                     .at = {.frame = STIR_AT_REST, .y = particle->z}};
    stir_walker_survey(&w);
    start_on_any_point(&w);
    if (!rides_a_point(&w))
        stir_walker_settle(&w);
    double next = particle->step, steps_left = particle->lost ? STEPS_ONCE_LOST : advection->most_steps;
    while (w.time != advection->to && !rides_a_point(&w)) {
        if (--steps_left < 0 || advection->interval->solved.out_of_memory)
            abandon(&w);
        else
            try_step(&w, &next, deformation);
    }
    if (deformation && rides_a_point(&w))
        deformation->b = NAN;
    const stir_pose pose = stir_frame_pose(advection->interval, w.at.frame, advection->to);
    particle->z = stir_from_frame(&pose, w.at.y) + w.shift;
    particle->step = (float)smaller(larger(next, 1e-37), 1e37);
    return smaller(w.vicinity.reach, w.vicinity.other_reach);
}
