#include "bridge.h"
#include "subjects.h"

#include "mix/chaos/braid.h"
#include "plot/chaos/chaos_pictures.h"

void stir_python_fluid_window(const stir_scene *scene, double *window) {
    put_box(stir_fluid_window(scene), window);
}

stir_status stir_python_require_period(const stir_braid *braid, stir_error *error) {
    return stir_require_period(braid, error);
}

stir_status stir_python_draw_braid(stir_python_picture *picture, const double *window,
                                   const stir_scene *scene, const stir_braid *braid, stir_error *error) {
    (void)window;
    return stir_plot_braid(scene, braid, picture->target, error);
}

static stir_status draw_section(const stir_scene *scene, double period, stir_tracks tracks, stir_box window,
                                stir_picture picture, stir_error *error) {
    stir_section *section = NULL;
    stir_status status = stir_section_create(scene, window, picture.size,
                                             tracks.tracer_count * tracks.time_count, &section, error);
    if (status == STIR_OK) {
        stir_section_add(section, tracks);
        status = stir_plot_section(section, period, picture, error);
    }
    stir_section_free(section);
    return status;
}

stir_status stir_python_draw_tracks(stir_python_picture *picture, const double *window, const stir_mix *mix,
                                    double period, int64_t time_count, int64_t tracer_count,
                                    const stir_complex *points, stir_error *error) {
    const stir_scene *scene = stir_mix_scene(mix);
    const stir_tracks tracks = {tracer_count, time_count, points};
    if (period > 0)
        return draw_section(scene, period, tracks, window_on(scene, window), picture->target, error);
    const stir_box box =
        window ? box_of(window) : stir_window_on_tracks(scene, window_on(scene, NULL), tracks);
    return stir_plot_trajectories(scene, stir_mix_time(mix), tracks, box, picture->target, error);
}

stir_status stir_python_draw_exponents(stir_python_picture *picture, const double *window,
                                       const stir_mix *mix, double duration, int backward, int64_t ny,
                                       int64_t nx, const double *values, stir_error *error) {
    const stir_exponents exponents = {nx, ny, box_of(window), values, duration, backward};
    return stir_plot_exponents(stir_mix_scene(mix), &exponents, picture->target, error);
}
