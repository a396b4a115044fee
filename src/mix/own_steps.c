/* Steps of a particle's own choosing, with no solve for each.
 *
 * At a point fixed in the frame of the nearest obstacle the flow is smooth in time, however singular it is in
 * space, at a slit's end or a vortex. So the velocity relative to that frame is interpolated between a few
 * solved instants, and the particle is integrated in the frame. The interpolation has an error estimate of
 * its own; a particle for which it fails is left to the halves of the interval. */
#include "mix/steps.h"

/* A particle's steps: for the whole run, shared out by time, and besides for each interval. */
enum { STEPS_IN_A_RUN = 1000000, STEPS_IN_AN_INTERVAL = 4000, STEPS_WHEN_LOST = 100 };

typedef struct {
    stir_traveller *traveller;
    int64_t frame;
    stir_pose poses[STIR_SAMPLES];
    cplx z;         /* in the frame */
    double x, step; /* as shares of the interval */
    double steps_left;
    double interpolation_error; /* of the velocity */
    bool lost;
} walker;

typedef struct {
    const stir_interval *interval;
    bool last_resort;
    int count;
    walker *walkers[STIR_OWN_BATCH];
} party;

static double next_step(const walker *w) {
    return smaller(w->step, 1 - w->x);
}

static stir_status relative_velocity(void *context, int stage, int count, const cplx *points,
                                     cplx *velocity) {
    const party *p = context;
    cplx samples[STIR_OWN_BATCH][STIR_SAMPLES], placed[STIR_OWN_BATCH];
    const int distinct = p->interval->survey.slab->steady ? 1 : STIR_SAMPLES;
    for (int m = 0; m < distinct; m++) {
        for (int i = 0; i < count; i++)
            placed[i] = stir_from_frame(&p->walkers[i]->poses[m], points[i]);
        STIR_TRY(stir_instant_velocity(p->interval->samples[m], count, placed, velocity));
        for (int i = 0; i < count; i++) {
            const stir_pose *pose = &p->walkers[i]->poses[m];
            samples[i][m] = conj(pose->rotation) * (velocity[i] - stir_pose_velocity(pose, placed[i]));
        }
    }
    for (int i = 0; i < count && distinct == 1; i++)
        velocity[i] = samples[i][0];
    for (int i = 0; i < count && distinct > 1; i++) {
        walker *w = p->walkers[i];
        velocity[i] = stir_chebyshev_value(samples[i], w->x + stir_stage_points[stage] * next_step(w));
        if (stage == 0)
            w->interpolation_error = stir_chebyshev_error(samples[i]);
        else if (stage == STIR_STAGES - 1)
            w->interpolation_error = larger(w->interpolation_error, stir_chebyshev_error(samples[i]));
    }
    return STIR_OK;
}

static walker start_walker(const stir_interval *interval, stir_traveller *traveller) {
    const stir_particle *particle = traveller->particle;
    const stir_survey *survey = &interval->survey;
    const double length = stir_interval_length(interval);
    const double steps = STEPS_IN_AN_INTERVAL + STEPS_IN_A_RUN * length / survey->slab->duration;
    walker w = {.traveller = traveller,
                .frame = stir_survey_nearest(survey, particle->z, survey->from, 0).obstacle,
                .step = smaller(particle->step / length, 1),
                .steps_left = particle->lost ? STEPS_WHEN_LOST : steps,
                .lost = particle->lost};
    for (int m = 0; m < STIR_SAMPLES; m++)
        w.poses[m] = stir_survey_pose(survey, w.frame, stir_interval_time(interval, stir_sample_points[m]));
    w.z = stir_to_frame(&w.poses[0], particle->z);
    return w;
}

static void arrive(const party *p, const walker *w) {
    stir_particle *particle = w->traveller->particle;
    particle->z = stir_from_frame(&w->poses[STIR_SAMPLES - 1], w->z);
    particle->step = w->step * stir_interval_length(p->interval);
    particle->lost = w->lost;
    w->traveller->arrived = true;
}

static stir_move move_between(const party *p, const walker *w, cplx end, double x) {
    const double from = stir_interval_time(p->interval, w->x), to = stir_interval_time(p->interval, x);
    const stir_pose before = stir_survey_pose(&p->interval->survey, w->frame, from);
    const stir_pose after = stir_survey_pose(&p->interval->survey, w->frame, to);
    return (stir_move){stir_from_frame(&before, w->z), stir_from_frame(&after, end), from, to};
}

/* Out of steps, it rides the frame to the end. */
static void abandon(const party *p, walker *w) {
    const stir_move move = move_between(p, w, w->z, 1);
    const double standoff = stir_allowed_error(p->interval, move.end, move.to - move.from, 0);
    const cplx end = stir_survey_keep_out(&p->interval->survey, &move, standoff);
    if (is_finite_point(end))
        w->z = stir_to_frame(&w->poses[STIR_SAMPLES - 1], end);
    w->lost = true;
    w->step = 1;
    arrive(p, w);
}

static bool can_interpolate(const party *p, const walker *w, double time, double allowed) {
    const stir_survey *survey = &p->interval->survey;
    const stir_move ride = {stir_from_frame(&w->poses[0], w->z),
                            stir_from_frame(&w->poses[STIR_SAMPLES - 1], w->z), survey->from, survey->to};
    return w->interpolation_error * time <= allowed && stir_survey_is_short(survey, &ride, w->frame);
}

static void accept_step(const party *p, walker *w, const stir_move *move, double x) {
    const stir_pose pose = stir_survey_pose(&p->interval->survey, w->frame, move->to);
    w->z = stir_to_frame(&pose, move->end);
    w->x = x;
}

/* Returns whether the walker has further to go. */
static bool finish_step(const party *p, walker *w, cplx end, double error) {
    const double step = next_step(w), time = step * stir_interval_length(p->interval);
    const double x = step < w->step ? 1 : smaller(w->x + step, 1);
    stir_move move = move_between(p, w, end, x);
    const double allowed = stir_allowed_error(p->interval, move.start, time, magnitude(end - w->z));
    const double excess = stir_judge_move(p->interval, &move, error, allowed);
    if (excess <= 1 && !w->lost && !can_interpolate(p, w, time, allowed)) {
        if (!p->last_resort)
            return false;
        w->lost = true;
    }
    const double next = step * stir_step_factor(excess);
    /* A step cut short by the interval's end says nothing against a longer one. */
    w->step = excess <= 1 && step < w->step ? larger(next, w->step) : next;
    if (excess <= 1)
        accept_step(p, w, &move, x);
    if (w->x == 1)
        arrive(p, w);
    else if (--w->steps_left <= 0)
        abandon(p, w);
    return !w->traveller->arrived;
}

static stir_status step_party(party *p) {
    stir_steps steps;
    steps.count = p->count;
    for (int i = 0; i < p->count; i++) {
        steps.start[i] = p->walkers[i]->z;
        steps.length[i] = next_step(p->walkers[i]) * stir_interval_length(p->interval);
    }
    STIR_TRY(stir_take_steps(&steps, relative_velocity, p));
    p->count = 0;
    for (int i = 0; i < steps.count; i++)
        if (finish_step(p, p->walkers[i], steps.end[i], steps.error[i]))
            p->walkers[p->count++] = p->walkers[i];
    return STIR_OK;
}

stir_status stir_own_steps(const stir_interval *interval, int count, stir_traveller *travellers,
                           bool last_resort) {
    walker walkers[STIR_OWN_BATCH];
    party p = {.interval = interval, .last_resort = last_resort};
    for (int i = 0; i < count; i++) {
        walkers[i] = start_walker(interval, &travellers[i]);
        const bool on_vortex = stir_is_vortex(interval->survey.slab, walkers[i].frame) && walkers[i].z == 0;
        if (on_vortex)
            arrive(&p, &walkers[i]);
        else
            p.walkers[p.count++] = &walkers[i];
    }
    while (p.count > 0)
        STIR_TRY(step_party(&p));
    return STIR_OK;
}
