#include "mix/steps.h"

static stir_status stage_velocity(void *context, int stage, int count, const cplx *points, cplx *velocity) {
    const stir_interval *interval = context;
    return stir_instant_velocity(interval->stages[stage], count, points, velocity);
}

stir_status stir_shared_step(const stir_interval *interval, int count, stir_traveller *travellers) {
    const double length = stir_interval_length(interval);
    stir_steps steps;
    steps.count = count;
    for (int i = 0; i < count; i++) {
        steps.start[i] = travellers[i].particle->z;
        steps.length[i] = length;
    }
    STIR_TRY(stir_take_steps(&steps, stage_velocity, (void *)interval));
    for (int i = 0; i < count; i++) {
        stir_move move = {steps.start[i], steps.end[i], interval->survey.from, interval->survey.to};
        const double allowed =
            stir_allowed_error(interval, move.start, length, magnitude(move.end - move.start));
        const double excess = stir_judge_move(interval, &move, steps.error[i], allowed);
        travellers[i].particle->step = length * stir_step_factor(excess);
        travellers[i].arrived = excess <= 1;
        if (travellers[i].arrived)
            travellers[i].particle->z = move.end;
    }
    return STIR_OK;
}
