/* Making shapes, and chains in particular. */
#ifndef STIR_GEOMETRY_SHAPE_CHAIN_H
#define STIR_GEOMETRY_SHAPE_CHAIN_H

#include "geometry/shape/arc.h"

/* Starts a public constructor: refuses a NULL handle, and sets it to NULL. */
stir_status stir_shape_begin(stir_shape **shape, stir_error *error);
/* Ends one: moves made to the heap if status is STIR_OK, and otherwise clears it. */
stir_status stir_shape_end(stir_status status, stir_shape *made, stir_shape **shape, stir_error *error);

/* Starts as all zeros. Its shape is released with stir_shape_clear. */
typedef struct {
    stir_shape shape;
    int64_t piece_capacity, coefficient_capacity;
} stir_chain_builder;

stir_status stir_chain_append(stir_chain_builder *builder, cplx start, bool corner, const stir_arc *arc);

/* Reverses the pieces from first on, of which the last has the given end. */
void stir_chain_reverse(stir_shape *chain, int64_t first, cplx end);

/* Makes the chain an open one, which ends at the given point. */
void stir_chain_leave_open(stir_shape *chain, cplx end);

/* Given the pieces, turns a closed chain counter-clockwise if it is not, and fills in all the rest. */
stir_status stir_chain_finish(stir_shape *chain);

static inline int64_t stir_piece_after(const stir_shape *chain, int64_t index) {
    return index + 1 < chain->piece_count ? index + 1 : 0;
}

static inline int64_t stir_piece_before(const stir_shape *chain, int64_t index) {
    return (index > 0 ? index : chain->piece_count) - 1;
}

/* Whether the flow is singular at its start. */
static inline bool stir_piece_is_singular(const stir_shape *chain, int64_t index) {
    return chain->pieces[index].corner || chain->pieces[index].weak;
}

static inline bool stir_piece_is_last(const stir_shape *chain, int64_t index) {
    return chain->is_open && index + 1 == chain->piece_count;
}

static inline cplx stir_piece_end(const stir_shape *chain, int64_t index) {
    return stir_piece_is_last(chain, index) ? chain->to : chain->pieces[stir_piece_after(chain, index)].start;
}

static inline stir_jet stir_piece_jet(const stir_shape *chain, int64_t index, double u) {
    return stir_jet_at(chain->coefficients + chain->pieces[index].first, chain->pieces[index].degree, u);
}

/* The angle through which a chain turns at the start of a piece, positive to the left. */
static inline double stir_joint_turn(const stir_shape *chain, int64_t index) {
    return carg(stir_piece_jet(chain, index, -1).first *
                conj(stir_piece_jet(chain, stir_piece_before(chain, index), 1).first));
}

/* A point of a chain, and how far it is from some z. */
typedef struct {
    int64_t piece;
    double u;
    cplx away; /* from the point to z */
} stir_chain_foot;

/* A joint is given as the start of the later piece, at u = -1. Only an open chain's end has u = 1. */
stir_chain_foot stir_chain_nearest(const stir_shape *chain, cplx z);

#endif
