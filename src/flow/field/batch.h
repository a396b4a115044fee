/* The field of the charges at one batch of points, without the stream and the mirror image. */
#ifndef STIR_FLOW_FIELD_BATCH_H
#define STIR_FLOW_FIELD_BATCH_H

#include "flow/field/evaluate.h"

/* W and the potential; a pointer is NULL if its values are not wanted. */
typedef struct {
    cplx *velocity, *potential;
} stir_sums;

typedef struct {
    cplx velocity[STIR_BATCH], potential[STIR_BATCH];
} stir_batch_sums;

static inline stir_sums stir_sums_like(stir_batch_sums *room, stir_sums like) {
    return (stir_sums){like.velocity ? room->velocity : NULL, like.potential ? room->potential : NULL};
}

static inline stir_sums stir_sums_from(stir_sums all, int64_t first) {
    return (stir_sums){all.velocity ? all.velocity + first : NULL,
                       all.potential ? all.potential + first : NULL};
}

typedef struct {
    const stir_field *field;
    const stir_drift *drift; /* or NULL */
    int64_t count;           /* up to STIR_BATCH */
    const stir_fine_point *fine_points;
    const int64_t *owners; /* as in stir_field_request */
    stir_own_field own;
} stir_target_batch;

/* A few series boundaries are summed as series everywhere, and need no charges. */
bool stir_field_uses_series(const stir_field *field);

/* If planned, out already holds the plain sum. */
void stir_sum_batch(const stir_target_batch *batch, bool planned, stir_sums out);

#endif
