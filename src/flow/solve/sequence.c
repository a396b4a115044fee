#include "flow/solve/sequence.h"

#include "base/memory.h"
#include "base/status.h"
#include "flow/field/evaluate.h"
#include "flow/solve/solver.h"

struct stir_sequence {
    stir_solver solver;
};

struct stir_instant {
    stir_field *field;
    double error_estimate;
    int64_t holders;
};

stir_sequence *stir_sequence_create(const stir_settings *settings) {
    stir_sequence *sequence = STIR_NEW(stir_sequence, 1);
    if (sequence)
        sequence->solver = stir_solver_with(*settings);
    return sequence;
}

void stir_sequence_set_tolerance(stir_sequence *sequence, double tolerance) {
    sequence->solver.settings.tolerance = tolerance;
}

void stir_sequence_free(stir_sequence *sequence) {
    if (sequence)
        stir_solver_clear(&sequence->solver);
    free(sequence);
}

stir_status stir_sequence_solve(stir_sequence *sequence, const stir_scene *scene, stir_instant **instant,
                                stir_error *error) {
    stir_solver *solver = &sequence->solver;
    *instant = NULL;
    if (stir_has_flux(scene))
        return STIR_REFUSE(error, "a mix does not take sources");
    const stir_problem problem = stir_scene_problem(scene);
    STIR_TRY(stir_solver_start(solver, scene, &problem, error));
    const stir_status status = stir_solver_converge(solver, scene, &problem, error);
    if (!stir_has_result(status))
        return status;
    *instant = STIR_NEW(stir_instant, 1);
    if (!*instant)
        return STIR_NO_MEMORY;
    **instant = (stir_instant){stir_system_release(&solver->system), solver->error_estimate, 1};
    return status;
}

stir_instant *stir_instant_share(stir_instant *instant) {
    instant->holders++;
    return instant;
}

void stir_instant_free(stir_instant *instant) {
    if (!instant || --instant->holders > 0)
        return;
    stir_field_free(instant->field);
    free(instant);
}

stir_status stir_instant_velocity(const stir_instant *instant, int64_t count, const cplx *points,
                                  cplx *velocity) {
    return stir_field_evaluate(instant->field, (stir_targets){count, NULL, points}, velocity, NULL);
}

double stir_instant_error_estimate(const stir_instant *instant) {
    return instant->error_estimate;
}
