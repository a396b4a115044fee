/* Pictures of chaotic advection. */
#ifndef STIR_PLOT_CHAOS_CHAOS_PICTURES_H
#define STIR_PLOT_CHAOS_CHAOS_PICTURES_H

#include "plot/canvas/picture.h"
#include "plot/canvas/view.h"
#include "stirflow/chaos.h"

/* Tracers at several times, with all those of one time together. Any that are not finite are left out. */
typedef struct {
    int64_t tracer_count, time_count;
    const stir_complex *points;
} stir_tracks;

/* A window grown to hold the tracks. */
stir_box stir_window_on_tracks(const stir_scene *scene, stir_box window, stir_tracks tracks);

/* The scene is as it stands at the last time. */
stir_status stir_plot_trajectories(const stir_scene *scene, double time, stir_tracks tracks, stir_box window,
                                   stir_picture picture, stir_error *error);

/* A Poincare section. It keeps pixels and not points, so that it does not grow. The scene must outlive it,
 * and the dots are sized for the number of points expected. */
typedef struct stir_section stir_section;

stir_status stir_section_create(const stir_scene *scene, stir_box window, int size, int64_t expected,
                                stir_section **section, stir_error *error);
void stir_section_add(stir_section *section, stir_tracks tracks);
stir_status stir_plot_section(stir_section *section, double period, stir_picture picture, stir_error *error);
void stir_section_free(stir_section *section);

/* Exponents on a grid that spans the box from corner to corner, with x running first, and NaN outside the
 * fluid. */
typedef struct {
    int64_t nx, ny;
    stir_box box;
    const double *values;
    double duration;
    bool backward;
} stir_exponents;

stir_status stir_check_exponent_grid(int64_t nx, int64_t ny, stir_error *error);
/* The scene is as it stands when the points lie on the grid. */
stir_status stir_plot_exponents(const stir_scene *scene, const stir_exponents *exponents,
                                stir_picture picture, stir_error *error);

/* Refuses, with the cause, a motion that has no braid. */
stir_status stir_plot_braid(const stir_scene *scene, const stir_braid *braid, stir_picture picture,
                            stir_error *error);

#endif
