#include "bridge.h"
#include "subjects.h"

#include "base/status.h"
#include "plot/dye/dye_picture.h"

void stir_python_dye_window(const stir_mix *mix, double *window) {
    const stir_scene *scene = stir_mix_scene(mix);
    put_box(scene->has_vessel ? scene->vessel.bounds : stir_dye_window(mix), window);
}

stir_status stir_python_run_window(stir_mix *mix, double *window, stir_error *error) {
    stir_box box;
    STIR_TRY(stir_run_window(mix, &box, error));
    put_box(box, window);
    return STIR_OK;
}

stir_status stir_python_draw_mix(stir_python_picture *picture, const double *window, stir_mix *mix,
                                 stir_error *error) {
    return stir_plot_mix(mix, box_of(window), picture->target, error);
}

/* Returns STIR_INACCURATE, with the animation complete, if the run does. */
static stir_status add_frames(stir_animation *animation, stir_mix *mix, double end, int64_t frames,
                              stir_error *error) {
    const double start = stir_mix_time(mix);
    stir_status status = STIR_OK;
    STIR_TRY(stir_animation_add(animation, error));
    for (int64_t left = frames - 1; left >= 0 && start < end; left--) {
        const double time = end - (end - start) * (double)left / (double)frames;
        status = stir_mix_advance(mix, time, error);
        if (!stir_has_result(status))
            return status;
        STIR_TRY(stir_animation_add(animation, error));
        if (stir_mix_time(mix) < time)
            break;
    }
    STIR_TRY(stir_animation_finish(animation, error));
    return status;
}

stir_status stir_python_draw_animation(stir_python_picture *picture, const double *window, stir_mix *mix,
                                       double end, int64_t frames, stir_error *error) {
    stir_animation *animation = NULL;
    stir_status status = stir_animation_create(picture->target.file, picture->target.size, box_of(window),
                                               mix, &animation, error);
    if (status == STIR_OK)
        status = add_frames(animation, mix, end, frames, error);
    stir_animation_free(animation);
    return status;
}
