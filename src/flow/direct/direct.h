/* An approximate inverse of the system's matrix, made and applied in time proportional to the nodes where the
 * boundaries do not fill an area. It does not know about periods. */
#ifndef STIR_FLOW_DIRECT_DIRECT_H
#define STIR_FLOW_DIRECT_DIRECT_H

#include "flow/field/field.h"

/* The skeletons are found from squares, so half the digits are all they have. */
#define STIR_LEAST_DIRECT_TOLERANCE 1e-8

/* What a panel's exact weights add to its plain sum at one node. */
typedef struct {
    int64_t patch;
    const double *row;
} stir_close_row;

/* Node i has the rows from firsts[i] to firsts[i + 1]. */
typedef struct {
    int64_t *firsts;
    stir_close_row *rows;
} stir_close_rows;

typedef struct {
    stir_field *field; /* its charges are spoiled */
    stir_close_rows close;
    double tolerance;     /* of the matrix, whose norm is about 1 */
    bool panels_only;     /* the inverse is then the identity on other boundaries */
    int64_t most_entries; /* that the inverse may hold */
} stir_direct_request;

typedef struct stir_direct stir_direct;

/* Leaves NULL, with STIR_OK, if the inverse would be too large or does not exist. */
stir_status stir_direct_create(const stir_direct_request *request, stir_direct **direct);
void stir_direct_free(stir_direct *direct);

/* The numbers of work that each right-hand side needs. */
int64_t stir_direct_work_length(const stir_direct *direct);

/* Replaces right-hand sides, which follow one another in x, by their solutions. */
void stir_direct_solve(const stir_direct *direct, int64_t count, double *x, double *work);

#endif
