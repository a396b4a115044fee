/* The obstacles around a particle during part of a slab. Threads may share a survey. */
#ifndef STIR_MIX_SURVEY_H
#define STIR_MIX_SURVEY_H

#include "mix/slab.h"

typedef struct {
    const stir_slab *slab;
    double from, to;
    stir_pose *first, *last; /* of each obstacle, at those two times */
    stir_box_tree *tree;     /* of the room in which each is felt */
} stir_survey;

/* It needs clearing even after a failure. */
stir_status stir_survey_init(stir_survey *survey, const stir_slab *slab, double from, double to);
void stir_survey_clear(stir_survey *survey);

stir_pose stir_survey_pose(const stir_survey *survey, int64_t obstacle, double time);

/* The nearest point of an obstacle. */
typedef struct {
    int64_t obstacle;
    cplx foot, normal; /* toward the fluid */
    double height;     /* negative outside the fluid; INFINITY if there is no obstacle */
    bool at_corner;
} stir_clearance;

stir_clearance stir_survey_clearance(const stir_survey *survey, int64_t obstacle, cplx z, double time);

/* Of the vessel or wall, and the other obstacles that come within reach of z. */
stir_clearance stir_survey_nearest(const stir_survey *survey, cplx z, double time, double reach);

/* A straight move in space and time. */
typedef struct {
    cplx start, end;
    double from, to;
} stir_move;

/* Whether the move is short against its distance from each obstacle but the one excused, so that none can
 * pass unfelt between two samples of the flow. */
bool stir_survey_is_short(const stir_survey *survey, const stir_move *move, int64_t excused);

/* Whether the move ends in the fluid, and on the start's side of each slit. */
bool stir_survey_is_clear(const stir_survey *survey, const stir_move *move);

/* The move's end, shifted if need be to be clear and stand off every boundary; NaN if no shift is found. */
cplx stir_survey_keep_out(const stir_survey *survey, const stir_move *move, double standoff);

#endif
