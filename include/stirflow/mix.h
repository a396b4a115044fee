/* Stirring in time: bodies follow their paths, and the fluid carries vortices, tracers, dye and a material
 * line. */
#ifndef STIRFLOW_MIX_H
#define STIRFLOW_MIX_H

#include "stirflow/loads.h"

#ifdef __cplusplus
extern "C" {
#endif

#define STIR_MIX_TOLERANCE 1e-6 /* where the settings give none */

/* A run from time 0 to its duration. It copies the scene and the settings, and serves one thread at a time.
 */
typedef struct stir_mix stir_mix;

/* Refuses, with the bodies and the time, a motion that ends in a collision within the duration. A Kutta
 * condition sets its circulation at time 0, which is then kept. */
STIR_API stir_status stir_mix_create(const stir_scene *scene, double duration, const stir_settings *settings,
                                     stir_mix **mix, stir_error *error);
STIR_API void stir_mix_free(stir_mix *mix);

/* The next three say what the fluid carries. Each replaces its own earlier call, and is refused once the run
 * has advanced. */
STIR_API stir_status stir_mix_set_tracers(stir_mix *mix, int64_t count, const stir_complex *points,
                                          stir_error *error);
/* A material line through two or more points. Parts outside the fluid are left out. */
STIR_API stir_status stir_mix_set_line(stir_mix *mix, int64_t count, const stir_complex *points,
                                       stir_error *error);
/* Spreads about count particles evenly over the fluid in the box from low to high, and dyes those on the left
 * as one looks from `from` toward `to`. If those two are equal, the left half of the particles is dyed. */
STIR_API stir_status stir_mix_set_dye(stir_mix *mix, int64_t count, stir_complex low, stir_complex high,
                                      stir_complex from, stir_complex to, stir_error *error);

/* Runs on to a time no later than the duration. Once the tolerance has been missed, this and every later call
 * return STIR_INACCURATE with the cause; the run still reaches the time, unless a vortex cannot be followed.
 * After STIR_CANCELLED or STIR_NO_MEMORY the run stands at an earlier time, and can go on from there. */
STIR_API stir_status stir_mix_advance(stir_mix *mix, double time, stir_error *error);

STIR_API double stir_mix_time(const stir_mix *mix);
/* The bodies and vortices as they now stand and move. It belongs to the run, and changes as that advances. */
STIR_API const stir_scene *stir_mix_scene(const stir_mix *mix);

/* Each of the next four writes up to capacity points, and returns how many there are in all. */

/* In the order given; NaN for those that started outside the fluid, or at NaN, or that a sink has taken. */
STIR_API int64_t stir_mix_tracers(const stir_mix *mix, int64_t capacity, stir_complex *points);
/* A NaN point parts the line's pieces. There are none once it has outgrown STIR_MAX_LINE_POINTS. */
STIR_API int64_t stir_mix_line(const stir_mix *mix, int64_t capacity, stir_complex *points);
/* dyed[i] is 1 or 0. Either output may be NULL. */
STIR_API int64_t stir_mix_dye(const stir_mix *mix, int64_t capacity, stir_complex *points, uint8_t *dyed);
STIR_API int64_t stir_mix_vortices(const stir_mix *mix, int64_t capacity, stir_complex *points);

/* NaN without a line, and once it has outgrown STIR_MAX_LINE_POINTS. */
STIR_API double stir_mix_line_length(const stir_mix *mix);
/* An estimate of its absolute error. */
STIR_API double stir_mix_line_length_error(const stir_mix *mix);
/* log(length(t) / length(t / 2)) / (t / 2), at the last time t when the length was known; NaN before any. */
STIR_API double stir_mix_growth_rate(const stir_mix *mix);
/* From 0, where dyed and clear fluid lie apart as at the start, to 1, where they are evenly mixed on the
 * scale of 1/32 of the dye's box; NaN without particles of both kinds. */
STIR_API double stir_mix_index(const stir_mix *mix);

/* The finite-time Lyapunov exponent over the whole duration: of the fluid that starts at the points or,
 * backward, of that which ends there. NaN outside the fluid. The run does not advance. */
STIR_API stir_status stir_mix_ftle(stir_mix *mix, int backward, int64_t count, const stir_complex *points,
                                   double *exponents, stir_error *error);

/* The next three take solves of their own, and any time that the run has passed. */

/* As stir_pressure_loads. Where a leg ends at the time, the loads are those just before. */
STIR_API stir_status stir_mix_loads(stir_mix *mix, double time, stir_load *bodies, stir_load *vessel,
                                    stir_error *error);

/* That the bodies do on the fluid, impulses included. */
typedef struct {
    double net;
    double spent; /* by drives that take nothing back: each body's power counts only while it is positive */
    double error; /* an estimate, for both */
} stir_work;
STIR_API stir_status stir_mix_work(stir_mix *mix, double time, stir_work *work, stir_error *error);

/* Where a velocity or a strength jumps, the fluid strikes every body. */
typedef struct {
    double time;
    int64_t body;
    stir_complex linear;
    double angular; /* about the pivot */
    double work;    /* that the body does on the fluid */
} stir_impulse;
/* Writes up to capacity of those before the run's time, and sets count to how many there are. Bodies that
 * have paths start from rest at time 0. Attached bodies are left out. */
STIR_API stir_status stir_mix_impulses(stir_mix *mix, int64_t capacity, stir_impulse *impulses,
                                       int64_t *count, stir_error *error);

#ifdef __cplusplus
}
#endif
#endif
