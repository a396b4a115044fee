/* Several problems on one geometry. They share a discretisation and its plan, which is refined only when one
 * of them fails its check. */
#ifndef STIR_FLOW_SOLVE_FAMILY_H
#define STIR_FLOW_SOLVE_FAMILY_H

#include "flow/solve/problem.h"

typedef struct {
    const char *name; /* for progress and messages */
    int64_t count;
    /* Changes nothing, and may be asked for any problem at any time. */
    stir_problem (*pose)(const void *context, int64_t index);
    /* Reads a problem's finished field, which lasts only for the call. Each comes once, in no promised order.
     */
    stir_status (*take)(void *context, int64_t index, const stir_field *field);
    void *context;
} stir_family;

/* The scene is valid. It gives the geometry, and the first mesh heeds its vortices and circulations. worst
 * receives the largest error estimate; on STIR_INACCURATE every problem has still been taken. */
stir_status stir_solve_family(const stir_scene *scene, const stir_settings *settings,
                              const stir_family *family, double *worst, stir_error *error);

#endif
