#include "flow/solve/right_side.h"

#include "base/memory.h"
#include "base/parallel.h"

typedef struct {
    const stir_field *field;
    const stir_problem *problem;
    double *psi; /* at the nodes, if that is what the problem prescribes */
    double *rhs;
} right_side;

static bool complete_boundary(void *context, int64_t b, int thread) {
    const right_side *job = context;
    const stir_field *field = job->field;
    const stir_boundary *boundary = field->boundaries[b];
    if (job->psi)
        boundary->kind->differentiate(boundary, job->psi + field->first_nodes[b],
                                      stir_field_scratch(field, thread));
    for (int64_t i = field->first_nodes[b]; i < field->first_nodes[b + 1]; i++) {
        const cplx relative =
            stir_prescribed_velocity(job->problem, field, b, field->nodes.points[i]) - job->problem->stream;
        job->rhs[i] = dot(field->nodes.normals[i], relative) + (job->psi ? job->psi[i] : 0) - job->rhs[i];
    }
    return true;
}

static stir_status find_psi(right_side *job) {
    stir_boundary_points nodes;
    stir_status status = STIR_NO_MEMORY;
    job->psi = STIR_NEW(double, job->field->node_count);
    if (stir_boundary_points_init(&nodes, job->field->node_count) && job->psi) {
        stir_place_nodes(job->field, nodes);
        status = job->problem->psi(job->problem, nodes, job->psi);
    }
    stir_boundary_points_clear(&nodes);
    return status;
}

stir_status stir_complete_right_side(const stir_field *field, const stir_problem *problem, double *rhs) {
    right_side job = {.field = field, .problem = problem};
    job.rhs = rhs;
    const stir_status status = problem->psi ? find_psi(&job) : STIR_OK;
    if (status == STIR_OK)
        stir_parallel_each(stir_field_threads(field), field->boundary_count, complete_boundary, &job);
    free(job.psi);
    return status;
}
