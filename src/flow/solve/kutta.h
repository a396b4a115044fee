/* The Kutta conditions: for each, one more unknown and one more equation.
 *
 * The unknown is the circulation over 2 pi times the body's size. The equation sets to 0 the speed at which
 * the fluid turns counter-clockwise round the trailing edge, scaled as if seen from that size away. At a
 * sharp edge that is the coefficient of the leading singularity, which is linear in the boundary's own
 * unknowns.
 *
 * At a depth d upstream of a blunt edge the speeds on the two sides differ by about A / sqrt(d) + B sqrt(d).
 * The first term is the flow round the edge, and the second the load that the section carries there. Two
 * depths give A, and making it 0 lets the flow leave both corners alike. */
#ifndef STIR_FLOW_SOLVE_KUTTA_H
#define STIR_FLOW_SOLVE_KUTTA_H

#include "flow/solve/problem.h"

typedef struct stir_kutta_condition stir_kutta_condition;

/* All zeros is none. */
typedef struct {
    int64_t count, side_count;
    stir_kutta_condition *conditions;
    cplx *sides, *velocities; /* the points on the sides of each blunt edge */
} stir_kutta;

/* For a valid scene. Clear it whatever the status. */
stir_status stir_kutta_init(stir_kutta *kutta, const stir_field *field, const stir_scene *scene);
void stir_kutta_clear(stir_kutta *kutta);

/* Between the unknowns and the circulations round all boundaries, of which the others are left alone. Without
 * unknowns the circulations become 0. */
void stir_kutta_to_unknowns(const stir_kutta *kutta, const double *circulations, double *unknowns);
void stir_kutta_to_circulations(const stir_kutta *kutta, const double *unknowns, double *circulations);

/* The left sides, for a field with the unknowns x and the known part. With a problem, its boundaries move. */
stir_status stir_kutta_apply(const stir_kutta *kutta, stir_field *field, const double *x,
                             stir_known_part known, const stir_problem *problem, double *speeds);

#endif
