/* The page's engine: a scene that runs in real time and can be edited, with its flow and its dye.
 *
 * A change that the library refuses leaves the tank as it was, with the cause in web_message. Points are in
 * the units of the view unless said otherwise. */
#ifndef STIR_WEB_TANK_H
#define STIR_WEB_TANK_H

#include "base/status.h"
#include "io/text/text.h"
#include "mix/motion/motion.h"
#include "plot/flow/lattice.h"

/* What the worker may call; worker/engine.ts has the same list. */
#define WEB_API __attribute__((used, visibility("default")))

enum { WEB_PARTICLES = 20000, WEB_DYES = 4, WEB_INK_SIDE = 500, WEB_NOBODY = -1 };

/* A body is one of the stock, scaled and turned about its pivot. */
typedef struct {
    int stock;
    double unit; /* its scale at a size of 1 */
    double size, angle;
    bool on_path;
    cplx velocity; /* with the spin, its motion when it is on no path and in no hand */
    double spin;
} web_stirrer;

typedef struct {
    stir_scene *scene; /* as it stands and moves now, without paths */
    web_stirrer *stirrers;
    double clock; /* of the paths */
    stir_flow *flow;
    stir_outlines outlines;
    stir_lattice lattice;
    stir_load *loads; /* once asked for */
    double tolerance, solve_seconds;
} web_state;

typedef struct {
    cplx at, home;
    int dye;
} web_particle;

typedef struct web_ink web_ink;

typedef struct {
    stir_text text;      /* of the file */
    stir_scene *written; /* as it was opened */
    stir_motion *motion; /* of that */
    stir_scene *stock;   /* its bodies, and then each one added since */
    web_state now;
    stir_view view;
    double pace; /* of the scene's time, to a second */
    bool playing;
    int held;
    cplx target;   /* for the held body's pivot, in the scene */
    bool released; /* the body is let go once it gets no nearer */
    web_particle particles[WEB_PARTICLES];
    web_ink *ink; /* once asked for */
    int solves;
    stir_error error;
    double *report;
    int64_t report_count, report_capacity;
    bool report_failed;
} web_tank;

/* tank.c. The next state starts as a copy of the present one, and is solved and adopted, or else cleared. */
stir_status web_begin(const web_tank *tank, web_state *next);
stir_status web_solve(web_tank *tank, web_state *next);
stir_status web_finish(web_tank *tank, web_state *next, stir_status status);
void web_clear_state(web_state *state);
stir_placement web_placement(const web_tank *tank, const web_state *state, int body);
/* Puts a body's pivot at a point of the scene, with the size and angle of its stirrer. */
stir_status web_put(const web_tank *tank, web_state *state, int body, cplx pivot);
double web_tolerance(const web_tank *tank);

WEB_API web_tank *web_create(void);
WEB_API const char *web_message(const web_tank *tank);
/* Room for the caller to write bytes in. The call that takes them frees it. */
WEB_API char *web_allocate(int size);
/* A scene file. An open scene's view gets the aspect, width over height. */
WEB_API stir_status web_open(web_tank *tank, char *bytes, int size, double aspect);
/* That file in UTF-8, however it was saved. */
WEB_API const char *web_text(const web_tank *tank);

/* edit.c */
/* A scene with one body of radius about 1, which is scaled to the view and put where there is most room. */
WEB_API stir_status web_add(web_tank *tank, char *bytes, int size);
WEB_API stir_status web_remove(web_tank *tank, int body);
WEB_API stir_status web_reshape(web_tank *tank, int body, double size, double degrees);
WEB_API stir_status web_set_motion(web_tank *tank, int body, double u, double v, double spin);
/* NaN asks for the Kutta condition. */
WEB_API stir_status web_set_circulation(web_tank *tank, int body, double circulation);
WEB_API stir_status web_set_stream(web_tank *tank, double u, double v);

/* step.c */
/* Gives each body the motion of its path or its own. */
void web_resume_motion(const web_tank *tank, web_state *state);
/* Of the fastest boundary, or of the fluid that a stream or a circulation drives, in units of the view. */
double web_top_speed(const web_tank *tank, const web_state *state);
WEB_API void web_play(web_tank *tank, int playing);
/* Draws a body's pivot toward a point. */
WEB_API void web_hold(web_tank *tank, int body, double x, double y);
WEB_API void web_release(web_tank *tank);
WEB_API stir_status web_step(web_tank *tank, double seconds);

/* dye.c */
WEB_API void web_fresh_dye(web_tank *tank);
/* Over a time in which the flow goes from the present state to the next. */
void web_carry_dye(web_tank *tank, const web_state *next, double time);
/* Moves the particles that an edit has covered to where there is other dye. */
void web_uncover_dye(web_tank *tank);

/* ink.c. A square of RGBA pixels, a step wide, by rows from the view's origin. NULL when memory runs out. */
const uint8_t *web_paint_dye(web_tank *tank, double *step);

/* report.c. Each of these but the first returns how many numbers it has left at web_report, or -1. */
WEB_API const double *web_report(const web_tank *tank);
WEB_API int web_report_summary(web_tank *tank);
WEB_API int web_report_bodies(web_tank *tank);
WEB_API int web_report_outlines(web_tank *tank);
WEB_API int web_report_streamlines(web_tank *tank);
WEB_API int web_report_particles(web_tank *tank);
WEB_API int web_report_dye(web_tank *tank);
WEB_API int web_report_speed(web_tank *tank);
WEB_API int web_report_forces(web_tank *tank);
WEB_API int web_report_probe(web_tank *tank, double x, double y);
/* Where a point of a body, as it was written, now lies in the scene. */
WEB_API int web_report_place(web_tank *tank, int body, double x, double y);
/* The leg that a body is on, and the share of it that is done. */
WEB_API int web_report_leg(web_tank *tank, int body);

#endif
