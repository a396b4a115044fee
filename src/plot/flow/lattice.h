/* A flow's stream function and velocity on a fine square lattice over a view. */
#ifndef STIR_PLOT_FLOW_LATTICE_H
#define STIR_PLOT_FLOW_LATTICE_H

#include "plot/scenery/outlines.h"
#include "stirflow/loads.h"

/* A field is asked for no more batches than this. */
enum { STIR_LATTICE_BATCHES = 4 };

/* The flow at many points at once, as stir_flow_evaluate gives it. */
typedef struct {
    stir_status (*evaluate)(const void *context, int64_t count, const stir_complex *points,
                            stir_complex *velocity, double *psi);
    const void *context;
} stir_flow_sampler;

enum {
    STIR_NODE_EVALUATED = 1,
    STIR_NODE_NEAR_EDGE = 2, /* within about a step of a boundary, a vortex or a source */
    STIR_NODE_EXTENDED = 4,  /* just outside the fluid, with values carried over from its neighbours */
};

/* Node (i, j) has the index j * columns + i. psi is NaN further outside the fluid. It is scaled to the
 * lattice, so that the velocity is its change in a step. */
typedef struct {
    int64_t columns, rows;
    cplx origin; /* in the view, as is the step */
    double step;
    double *psi;
    cplx *velocity;
    uint8_t *flags;
    double *pressure; /* or NULL */
} stir_lattice;

/* Clear it whatever the status. */
stir_status stir_lattice_sample(stir_flow_sampler field, const stir_outlines *outlines, double step,
                                stir_lattice *lattice);
stir_status stir_lattice_add_pressure(stir_lattice *lattice, const stir_outlines *outlines,
                                      const stir_pressure *pressure);
void stir_lattice_clear(stir_lattice *lattice);

static inline cplx stir_lattice_point(const stir_lattice *lattice, int64_t node) {
    const int64_t row = node / lattice->columns;
    return lattice->origin + lattice->step * complex_of((double)(node % lattice->columns), (double)row);
}

/* The node nearest to a point of the view. */
static inline int64_t stir_lattice_node(const stir_lattice *lattice, cplx point) {
    const cplx at = (point - lattice->origin) / lattice->step;
    const double i = smaller(larger(creal(at) + 0.5, 0), (double)(lattice->columns - 1));
    const double j = smaller(larger(cimag(at) + 0.5, 0), (double)(lattice->rows - 1));
    return (int64_t)j * lattice->columns + (int64_t)i;
}

static inline bool stir_node_in_fluid(const stir_lattice *lattice, int64_t node) {
    return !isnan(lattice->psi[node]) && !(lattice->flags[node] & STIR_NODE_EXTENDED);
}

#endif
