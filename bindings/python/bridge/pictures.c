#include "bridge.h"
#include "subjects.h"

#include "base/memory.h"
#include "base/status.h"
#include "plot/flow/pressure_chart.h"
#include "plot/map/map_picture.h"
#include "stirflow/limits.h"

#include <inttypes.h>

stir_status stir_python_picture_create(const char *name, int64_t size, stir_python_picture **picture,
                                       stir_error *error) {
    stir_picture_format format;
    if (!stir_picture_format_of(name, &format))
        return STIR_REFUSE(error, "%s: a picture's name must end in .png, .svg or .pdf", name);
    if (size != 0 && (size < STIR_MIN_PICTURE_SIZE || size > STIR_MAX_PICTURE_SIZE))
        return STIR_REFUSE(error, "size must lie between %d and %d, not %" PRId64, STIR_MIN_PICTURE_SIZE,
                           STIR_MAX_PICTURE_SIZE, size);
    stir_python_picture *made = *picture = STIR_ZEROS(stir_python_picture, 1);
    if (made)
        made->target = (stir_picture){open_memstream(&made->bytes, &made->size), format, (int)size};
    return stir_explained(made && made->target.file ? STIR_OK : STIR_NO_MEMORY, error);
}

void stir_python_picture_free(stir_python_picture *picture) {
    if (!picture)
        return;
    if (picture->target.file)
        (void)fclose(picture->target.file);
    free(picture->bytes);
    free(picture);
}

int64_t stir_python_picture_bytes(stir_python_picture *picture, const char **bytes) {
    if (fflush(picture->target.file) != 0)
        return -1;
    *bytes = picture->bytes;
    return (int64_t)picture->size;
}

stir_status stir_python_draw_flow(stir_python_picture *picture, const double *window, const stir_scene *scene,
                                  const stir_flow *flow, double density, int equal_flux, int shaded,
                                  int named, int equipotentials, const stir_pressure *pressure,
                                  const stir_load *loads, stir_error *error) {
    if (!(density >= 0 && density <= STIR_MAX_LINE_DENSITY))
        return STIR_REFUSE(error, "density must lie between 0 and %d, not %g", STIR_MAX_LINE_DENSITY,
                           density);
    const stir_flow_style style = {.density = density,
                                   .equal_flux = equal_flux,
                                   .shaded = shaded,
                                   .named = named,
                                   .equipotentials = equipotentials,
                                   .pressure = pressure,
                                   .loads = loads};
    stir_view view;
    STIR_TRY(stir_view_on(scene, window_on(scene, window), STIR_FLOW_FRAME_LENGTH, &view, error));
    return stir_plot_flow(scene_of(scene, flow), sampler_of(flow), &view, style, picture->target, error);
}

stir_status stir_python_draw_pressure_chart(stir_python_picture *picture, const double *window,
                                            const stir_flow *flow, const stir_pressure *pressure,
                                            int64_t first, int64_t end, stir_error *error) {
    (void)window;
    return stir_plot_pressure_chart(flow->scene, flow, pressure, first, end, picture->target, error);
}

stir_status stir_python_draw_map(stir_python_picture *picture, const double *window, const stir_map *map,
                                 stir_error *error) {
    const stir_box box = window ? box_of(window) : (stir_box){0};
    return stir_plot_map(map, window ? &box : NULL, picture->target, error);
}

void stir_python_scene_window(const stir_scene *scene, double *window) {
    put_box(window_on(scene, NULL), window);
}
