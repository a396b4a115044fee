/* Measures a solved field against the boundary condition, at points that the solve did not use. */
#ifndef STIR_FLOW_SOLVE_CHECK_H
#define STIR_FLOW_SOLVE_CHECK_H

#include "flow/field/field.h"

typedef struct {
    int64_t *firsts; /* of each boundary's check points */
    double *misfits; /* see stir_findings */
} stir_check;

/* The speed that errors are measured against where the fluid is slower: that of the fastest body or the
 * stream, or what a circulation gives at the scene's size. 1 if nothing moves. */
double stir_driving_speed(const stir_scene *scene);

/* Clear the check whatever the status. */
stir_status stir_check_field(const stir_field *field, const stir_scene *scene, double speed,
                             stir_check *check);
void stir_check_clear(stir_check *check);

#endif
