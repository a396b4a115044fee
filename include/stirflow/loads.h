/* The pressure in a flow, and the loads that it puts on the bodies and the vessel. */
#ifndef STIRFLOW_LOADS_H
#define STIRFLOW_LOADS_H

#include "stirflow/flow.h"

#ifdef __cplusplus
extern "C" {
#endif

/* Round a body: as given, or as the Kutta condition has it. NaN if there is no such body. */
STIR_API double stir_flow_circulation(const stir_flow *flow, int64_t body);

/* A flow's pressure, unsteady terms included. It never changes, so threads may share it. */
typedef struct stir_pressure stir_pressure;

/* Takes one more solve, unless the flow is steady. Give the settings that the flow was solved with. The flow
 * must outlast the pressure. On STIR_INACCURATE the pressure is the best found. */
STIR_API stir_status stir_pressure_solve(const stir_flow *flow, const stir_settings *settings,
                                         stir_pressure **pressure, stir_error *error);
STIR_API void stir_pressure_free(stir_pressure *pressure);

/* At the points of stir_flow_evaluate and of stir_flow_boundary. The pressure is 0 far away in the open plane
 * and above a wall. In a vessel the rate of change of phi averages 0 along it. */
STIR_API stir_status stir_pressure_evaluate(const stir_pressure *pressure, int64_t count,
                                            const stir_complex *points, double *p, stir_error *error);
STIR_API stir_status stir_pressure_boundary(const stir_pressure *pressure, int64_t body, int64_t count,
                                            double *p, stir_error *error);

typedef struct {
    stir_complex force; /* of the fluid on the body, with the suction at slit ends and corners */
    double torque;      /* about the body's pivot, or the vessel's centroid */
    double power;       /* that the body gives the fluid */
    double circulation; /* as given, or as the Kutta condition has it */
    double force_error, torque_error; /* estimates, in the same units */
} stir_load;

/* Fills a load for each body. vessel, which may be NULL, receives the vessel's, or zeros if there is none. */
STIR_API stir_status stir_pressure_loads(const stir_pressure *pressure, stir_load *bodies, stir_load *vessel,
                                         stir_error *error);

/* Lift is to the left of the stream. The moment is about the quarter chord, and positive if it would increase
 * the lift. They are over density |stream|^2 / 2, times the chord or its square. */
typedef struct {
    double chord; /* from the trailing edge to the furthest point */
    double lift, moment;
} stir_coefficients;

/* From those loads. Each body with the Kutta condition gets its own, and the total takes them all as one
 * section. They are NaN for other bodies, and without a stream. Either output may be NULL. */
STIR_API stir_status stir_lift_coefficients(const stir_scene *scene, const stir_load *loads,
                                            stir_coefficients *bodies, stir_coefficients *total,
                                            stir_error *error);

#ifdef __cplusplus
}
#endif
#endif
