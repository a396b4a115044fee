/* Finds the patches that are close to a batch of points, where the fast sum needs correcting. */
#ifndef STIR_FLOW_FIELD_CLOSE_H
#define STIR_FLOW_FIELD_CLOSE_H

#include "flow/field/field.h"

/* Bit i of members stands for the batch's point i. */
typedef struct {
    int64_t patch;
    uint64_t members;
    stir_cell cell; /* of the patch's copy */
} stir_close_run;

typedef struct {
    const stir_field *field;
    int64_t count; /* up to STIR_BATCH */
    const stir_fine_point *fine_points;
    bool solving;
    /* If not negative, the targets are the nodes from this one on, and no block is close to its own
     * nodes. */
    int64_t first_node;
    void (*visit)(void *context, stir_close_run run);
    void *context;
} stir_close_search;

/* Visits the runs in a fixed order. A patch may come in several. */
void stir_find_close(const stir_close_search *search);

/* The members of a run, gathered, and moved from the patch's copy to the patch. */
typedef struct {
    int64_t count;
    int places[STIR_BATCH];
    stir_fine_point fine_points[STIR_BATCH];
    cplx points[STIR_BATCH], rests[STIR_BATCH];
} stir_gathered;

static inline stir_fine_points stir_gathered_points(const stir_gathered *gathered) {
    return (stir_fine_points){gathered->count, gathered->points, gathered->rests};
}

static inline stir_fine_point stir_unshifted(const stir_field *field, stir_cell cell,
                                             stir_fine_point fine_point) {
    if (!stir_is_home(cell))
        stir_unshift(&field->periods, cell, &fine_point.at, &fine_point.rest);
    return fine_point;
}

void stir_gather(const stir_field *field, const stir_fine_point *fine_points, stir_close_run run,
                 stir_gathered *gathered);

#endif
