/* One solve of a small scene is too short to share among threads, so several run side by side. Each instant
 * has its fixed lane, and starts from that lane's last solution, whatever the number of threads. */
#include "mix/store/solves.h"

#include "base/parallel.h"
#include "flow/solve/problem.h"
#include "scene/locator.h"

/* Past this many bodies and pieces, one solve keeps the threads busy. */
enum { MOST_PIECES_IN_LANES = 256 };

stir_status stir_solvers_init(stir_solvers *solvers, const stir_scene *scene, const stir_motion *motion,
                              stir_settings settings) {
    int64_t pieces = scene->body_count + scene->vessel.piece_count;
    for (int64_t b = 0; b < scene->body_count; b++)
        pieces += scene->bodies[b].shape.piece_count;
    *solvers = (stir_solvers){.motion = motion, .count = pieces <= MOST_PIECES_IN_LANES ? STIR_MAX_LANES : 1};
    if (solvers->count > 1)
        settings.progress = NULL;
    for (int k = 0; k < solvers->count; k++) {
        STIR_TRY(stir_scene_copy(scene, &solvers->lanes[k].scene));
        solvers->lanes[k].solver = stir_solver_with(settings);
    }
    return STIR_OK;
}

void stir_solvers_clear(stir_solvers *solvers) {
    for (int k = 0; k < solvers->count; k++) {
        stir_solver_clear(&solvers->lanes[k].solver);
        stir_scene_free(solvers->lanes[k].scene);
    }
    *solvers = (stir_solvers){0};
}

typedef struct {
    stir_solvers *solvers;
    double within;
    int first, end;
    stir_instant *instants;
    const stir_track *tracks;
} solve_round;

/* The solver must never see a vortex outside the fluid. */
static stir_status find_stray(const stir_scene *scene, int64_t *stray) {
    *stray = -1;
    if (scene->vortex_count == 0)
        return STIR_OK;
    stir_locator *locator = stir_locator_create(scene);
    if (!locator)
        return STIR_NO_MEMORY;
    for (int64_t v = 0; v < scene->vortex_count; v++)
        if (!stir_in_fluid(locator, scene->vortices[v].position))
            *stray = v;
    stir_locator_free(locator);
    return STIR_OK;
}

static stir_status solve_one(const solve_round *round, stir_lane *lane, int m) {
    stir_instant *instant = &round->instants[m];
    stir_field_free(instant->field);
    instant->field = NULL;
    instant->cause.message[0] = 0;
    STIR_TRY(stir_motion_place(round->solvers->motion, instant->time, round->within, lane->scene));
    for (int64_t v = 0; v < lane->scene->vortex_count; v++)
        lane->scene->vortices[v].position = round->tracks[v].positions[m];
    STIR_TRY(find_stray(lane->scene, &instant->stray));
    instant->speed = stir_driving_speed(lane->scene);
    if (instant->stray >= 0)
        return STIR_OK;
    const stir_problem problem = stir_scene_problem(lane->scene);
    STIR_TRY(stir_solver_start(&lane->solver, lane->scene, &problem, &instant->cause));
    const stir_status status = stir_solver_converge(&lane->solver, lane->scene, &problem, &instant->cause);
    instant->field = stir_has_result(status) ? stir_system_release(&lane->solver.system) : NULL;
    instant->error_estimate = lane->solver.error_estimate;
    return status;
}

/* A lane takes neighbouring instants, whose solutions are alike. */
static bool run_lane(void *context, int64_t lane, int thread) {
    (void)thread;
    const solve_round *round = context;
    for (int m = round->first; m < round->end; m++)
        if (m * round->solvers->count / STIR_INSTANTS == lane)
            round->instants[m].status = solve_one(round, &round->solvers->lanes[lane], m);
    return true;
}

stir_status stir_solve_instants(stir_solvers *solvers, double within, int first, int end,
                                stir_instant *instants, const stir_track *tracks, stir_error *error) {
    solve_round round = {solvers, within, first, end, instants, tracks};
    /* A lone solve stays outside any parallel loop, where it can use the threads itself. */
    if (solvers->count == 1 || end == 1)
        run_lane(&round, 0, 0);
    else
        stir_parallel_each(stir_thread_limit(), solvers->count, run_lane, &round);
    for (int m = first; m < end; m++)
        if (!stir_has_result(instants[m].status))
            return STIR_FAIL(error, instants[m].status, "at time %.6g: %s", instants[m].time,
                             instants[m].cause.message);
    return STIR_OK;
}
