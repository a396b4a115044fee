/* What a planned sum holds, and one application of it. */
#ifndef STIR_FMM_PLAN_H
#define STIR_FMM_PLAN_H

#include "fmm/links.h"
#include "fmm/sum.h"

/* A local series, with the logarithmic sum at its centre. The Cauchy sum's series gives all the other terms
 * of that. */
typedef struct {
    _Alignas(64) double re[STIR_MAX_TERMS], im[STIR_MAX_TERMS];
    double level;
} stir_local;

/* The most near sources that meet a leaf in one direction at a time. */
enum { STIR_NEAR_BATCH = 512 };

/* One thread's. */
typedef struct {
    stir_split values, slopes; /* of a branch */
    stir_split_points near;
    stir_split near_values;
    stir_local *locals; /* two for each depth */
    double *block;
} stir_workspace;

struct stir_sum {
    stir_sum_kernels kernels;
    double planned_tolerance, tolerance;
    stir_tree sources, own_targets;
    const stir_tree *targets; /* one of those two */
    stir_split charges;       /* sorted, with slack */

    /* A direct sum has no nodes, and nothing of what follows. */
    stir_copies copies;
    stir_links links;
    uint8_t orders[UINT8_MAX + 1]; /* for each slowness, in the sum under way */
    stir_pascal *pascal;
    double *multipoles;
    int64_t *multipole_start; /* of each node and one more: real parts, then as many imaginary ones */
    stir_local *trunk_locals;
    stir_workspace *workspaces;
    int64_t workspace_count;
};

static inline stir_split_points charged_points(const stir_sum *sum, int64_t begin, int64_t count) {
    stir_split_points points = points_of(&sum->sources, begin, count);
    points.charge = split_from(sum->charges, begin);
    return points;
}

/* Charges and values are complex, or real for the logarithm. */
typedef struct {
    stir_sum *sum;
    bool logarithmic;
    const double *charges;
    double *values, *slopes;
    stir_quantity slope; /* which derivative the slopes are */
} stir_job;

/* These return whether all their numbers are finite. The first two copy from and to the caller's order. */
bool stir_job_take_charges(const stir_job *job, int64_t begin, int64_t count);
bool stir_job_give_values(const stir_job *job, int64_t begin, int64_t count, stir_split values,
                          stir_split slopes);
bool stir_job_run_direct(const stir_job *job);
bool stir_job_run_fast(const stir_job *job);

#endif
