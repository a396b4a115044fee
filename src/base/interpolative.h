/* The interpolative decomposition: a few of a matrix's columns, its skeleton, from which all the others
 * follow (Cheng, Gimbutas, Martinsson and Rokhlin, SIAM J. Sci. Comput. 26, 2005). */
#ifndef STIR_BASE_INTERPOLATIVE_H
#define STIR_BASE_INTERPOLATIVE_H

#include <stdbool.h>
#include <stdint.h>

/* Vector j is the sum over i of weights[i * count + j] times vector chosen[i]. */
typedef struct {
    int64_t rank;
    int64_t *chosen; /* in increasing order */
    double *weights;
} stir_skeleton;

/* The vectors are the rows of a whole matrix, or its columns. */
typedef struct {
    int64_t count, length;
    double *matrix;
    bool are_rows;
} stir_vectors;

/* No vector errs by more than the tolerance in norm, or by more than 1e-7 of the longest if that is larger.
 * False when memory runs out. Clear the skeleton in either case. */
bool stir_find_skeleton(stir_vectors vectors, double tolerance, stir_skeleton *skeleton);
void stir_skeleton_clear(stir_skeleton *skeleton);

#endif
