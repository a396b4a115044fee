/* Arguments and results of the MEX functions. A bad argument raises an error, which does not return; Octave
 * and MATLAB free what mxMalloc gave. */
#ifndef STIR_OCTAVE_ARGUMENTS_H
#define STIR_OCTAVE_ARGUMENTS_H

#include "stirflow/rh.h"

#include <math.h>
#include <stdbool.h>

/* This exports mexFunction, which the header declares. */
#pragma GCC visibility push(default)
#include <mex.h>
#pragma GCC visibility pop

#define BAD_INPUT "stirflow:badInput"

static inline bool is_finite(stir_complex z) {
    return isfinite(z.re) && isfinite(z.im);
}

bool all_finite(const stir_complex *values, int64_t count);
/* The library checks this too, but its messages count from 0. */
void require_finite(const stir_complex *values, int64_t count, const char *name);

/* The array, or a full copy in doubles if it is logical, sparse or of another numeric class. */
const mxArray *as_doubles(const mxArray *array, const char *name);
/* The entries of a real or complex array. There must be count of them, or one that stands for all. */
stir_complex *read_array(const mxArray *array, const char *name, int64_t count);

/* A real number, or fallback if the argument is []. A fallback of NAN refuses that. */
double read_number(const mxArray *array, const char *name, double fallback);
/* The same for a whole number in a range; Inf stands for the largest. */
int64_t read_integer(const mxArray *array, const char *name, double fallback, int64_t least, int64_t most);

/* Of the fast sums, for FMMLIB2D's flag. */
double tolerance_of(const mxArray *iprec);

typedef struct {
    int64_t nodes, curves;
    int64_t *node_counts;
    stir_complex *points, *derivatives;
} boundary;

/* Without n it is all one curve. */
boundary read_boundary(const mxArray *et, const mxArray *etp, const mxArray *n);

/* Raises the library's error, or its warning if it has a result. */
void report(stir_status status, const stir_error *error);

#endif
