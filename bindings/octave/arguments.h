/* Arguments and results of the MEX functions. A bad argument raises an error, which does not return; Octave
 * and MATLAB free what mxMalloc gave. */
#ifndef STIR_OCTAVE_ARGUMENTS_H
#define STIR_OCTAVE_ARGUMENTS_H

#include "stirflow/rh.h"

/* This exports mexFunction, which the header declares. */
#pragma GCC visibility push(default)
#include <mex.h>
#pragma GCC visibility pop

#define BAD_INPUT "stirflow:badInput"

/* The entries of a real or complex array. There must be count of them, or one that stands for all. */
stir_complex *read_array(const mxArray *array, const char *name, int64_t count);

/* A real number, or fallback if the argument is []. A fallback of NAN refuses that. */
double read_number(const mxArray *array, const char *name, double fallback);
/* The same for a whole number in a range; Inf stands for the largest. */
int64_t read_integer(const mxArray *array, const char *name, double fallback, int64_t least, int64_t most);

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
