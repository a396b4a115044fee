/* What the Python package needs beyond the public interface. It reads the signatures from this file.
 *
 * A window is x0, y0, x1, y1, or NULL for one that shows everything. Where a flow may be NULL, the scene is
 * shown alone. */
#ifndef STIR_PYTHON_BRIDGE_H
#define STIR_PYTHON_BRIDGE_H

#include "io/scene/host.h"
#include "stirflow/stirflow.h"

/* callbacks.c. The watcher holds a Python function, and keeps any exception that it raises. */
typedef struct stir_python_watcher stir_python_watcher;
STIR_API int stir_python_progress(void *watcher, const char *stage, double fraction);
stir_complex stir_python_curve(void *watcher, double t);
/* Raises that exception, if there is one. The caller holds the interpreter lock. */
STIR_API void stir_python_raise(stir_python_watcher *watcher);

/* scenes.c. Each curve is a watcher's function. */
STIR_API stir_status stir_python_scene_parse(const char *bytes, int64_t size, const char *folder,
                                             int64_t curve_count, void *const *watchers, int64_t file_count,
                                             const stir_host_file *files, stir_scene **scene,
                                             stir_error *error);
/* The paths of the outlines that were read; NULL past the last. */
STIR_API const char *stir_python_scene_file(const stir_scene *scene, int64_t index);

/* threads.c. A limit of 0 restores the default. */
STIR_API void stir_python_set_thread_limit(int threads);

/* pictures.c: the command's pictures, in memory. The name's extension gives the format. */
typedef struct stir_python_picture stir_python_picture;
STIR_API stir_status stir_python_picture_create(const char *name, int64_t size, stir_python_picture **picture,
                                                stir_error *error);
STIR_API void stir_python_picture_free(stir_python_picture *picture);
/* Returns their number, or -1 if memory ran out. */
STIR_API int64_t stir_python_picture_bytes(stir_python_picture *picture, const char **bytes);
STIR_API stir_status stir_python_draw_flow(stir_python_picture *picture, const double *window,
                                           const stir_scene *scene, const stir_flow *flow, double density,
                                           int equal_flux, int shaded, int named, int equipotentials,
                                           const stir_pressure *pressure, const stir_load *loads,
                                           stir_error *error);
STIR_API stir_status stir_python_draw_pressure_chart(stir_python_picture *picture, const double *window,
                                                     const stir_flow *flow, const stir_pressure *pressure,
                                                     int64_t first, int64_t end, stir_error *error);
STIR_API stir_status stir_python_draw_map(stir_python_picture *picture, const double *window,
                                          const stir_map *map, stir_error *error);
STIR_API void stir_python_scene_window(const stir_scene *scene, double *window);

/* chaos.c. Tracks are a Poincare section if the period is not 0. */
STIR_API void stir_python_fluid_window(const stir_scene *scene, double *window);
STIR_API stir_status stir_python_require_period(const stir_braid *braid, stir_error *error);
STIR_API stir_status stir_python_draw_braid(stir_python_picture *picture, const double *window,
                                            const stir_scene *scene, const stir_braid *braid,
                                            stir_error *error);
STIR_API stir_status stir_python_draw_tracks(stir_python_picture *picture, const double *window,
                                             const stir_mix *mix, double period, int64_t time_count,
                                             int64_t tracer_count, const stir_complex *points,
                                             stir_error *error);
STIR_API stir_status stir_python_draw_exponents(stir_python_picture *picture, const double *window,
                                                const stir_mix *mix, double duration, int backward,
                                                int64_t ny, int64_t nx, const double *values,
                                                stir_error *error);

/* mixes.c: where the command puts the dye, what it shows of the run, and its pictures, whose windows may not
 * be NULL. */
STIR_API void stir_python_dye_window(const stir_mix *mix, double *window);
STIR_API stir_status stir_python_run_window(stir_mix *mix, double *window, stir_error *error);
STIR_API stir_status stir_python_draw_mix(stir_python_picture *picture, const double *window, stir_mix *mix,
                                          stir_error *error);
/* A GIF, whatever the picture's format. The run advances to the end given. */
STIR_API stir_status stir_python_draw_animation(stir_python_picture *picture, const double *window,
                                                stir_mix *mix, double end, int64_t frames, stir_error *error);

/* sketches.c: the same pictures as layers of paths in the scene's coordinates, for matplotlib to paint. */
typedef struct stir_python_sketch stir_python_sketch;
STIR_API stir_status stir_python_sketch_flow(const double *window, const stir_scene *scene,
                                             const stir_flow *flow, int level_count, int shaded,
                                             stir_python_sketch **sketch, stir_error *error);
STIR_API void stir_python_sketch_free(stir_python_sketch *sketch);

/* These two are mirrored in _sketches.py. Colours are red, green, blue and opacity. */
typedef struct {
    int64_t path_count;
    const int64_t *ends; /* of each path, among the points */
    const stir_complex *points;
    double stroke[4], fill[4];
    double width;     /* in thousandths of the frame */
    int64_t in_fluid; /* whether the paths are lines of the field */
} stir_python_layer;

enum { STIR_PYTHON_SHADES = 33 };
typedef struct {
    int64_t rows, columns;
    const double *speeds; /* NaN outside the fluid */
    double extent[4];     /* x0, x1, y0, y1 */
    double low, high;
    int64_t exceeded, undercut;
    double colours[STIR_PYTHON_SHADES][4];
} stir_python_shading;

/* Both return NULL where there is none. */
STIR_API const stir_python_layer *stir_python_sketch_layer(const stir_python_sketch *sketch, int index);
STIR_API const stir_python_shading *stir_python_sketch_shading(const stir_python_sketch *sketch);

#endif
