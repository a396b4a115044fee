/* Every limit on input. Input past one is refused at once with STIR_BAD_INPUT. */
#ifndef STIRFLOW_LIMITS_H
#define STIRFLOW_LIMITS_H

#define STIR_MIN_TOLERANCE 1e-15
#define STIR_MAX_TOLERANCE 0.1

/* Of any coordinate, velocity or circulation; no shape may be smaller than the reciprocal. */
#define STIR_MAX_MAGNITUDE 1e60

#define STIR_MAX_BODIES 1000000
#define STIR_MAX_VORTICES 1000000
#define STIR_MAX_SHAPE_POINTS 1000000
#define STIR_MAX_ADDED_MASS_BODIES 2000

/* On all curves together, and the least on one. */
#define STIR_MAX_NODES 30000000
#define STIR_MIN_CURVE_NODES 4

/* In a table, on a grid or in a sum. */
#define STIR_MAX_POINTS 100000000

#endif
