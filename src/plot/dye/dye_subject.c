/* What a picture of a mix shows: its window, and the dye in it. */
#include "plot/dye/dye_page.h"

#include "base/memory.h"
#include "stirflow/limits.h"

/* In pixels: how far a chord may stray from the interface. */
#define STRAYING 0.15
/* An interface of more points than this has filaments far finer than a pixel. */
#define POINTS_A_PIXEL 0.4
/* A concentration is smooth, and each of its cells costs as much as a particle. */
#define MOST_CELLS_ACROSS 600

static stir_box window_on(const stir_mix *mix, stir_box box) {
    const stir_scene *scene = mix->store.scene;
    if (!scene->has_vessel && mix->cargo.line.fine.count > 0)
        box = stir_box_union(box, stir_line_bounds(&mix->cargo.line.fine));
    return stir_window_around(scene, box);
}

stir_box stir_dye_window(const stir_mix *mix) {
    return window_on(mix, stir_motion_bounds(mix->store.motion, mix->store.duration));
}

stir_status stir_run_window(stir_mix *mix, stir_box *window, stir_error *error) {
    stir_box visited;
    STIR_TRY(stir_explained(stir_mix_bounds(mix, &visited), error));
    const stir_box start = stir_dye_window(mix),
                   own = stir_motion_bounds(mix->store.motion, mix->store.duration);
    const cplx drift = mix->store.scene->stream * mix->store.duration;
    /* The dye goes with the stream. Vortices that travel take about as much fluid along as they started in.
     */
    const double travel = stir_box_diagonal(visited) - stir_box_diagonal(own);
    const double margin = smaller(start.y1 - own.y1, travel) + smaller(0.45 * stir_box_diagonal(own), travel);
    *window =
        stir_box_union((stir_box){start.x0 + smaller(creal(drift), 0), start.y0 + smaller(cimag(drift), 0),
                                  start.x1 + larger(creal(drift), 0), start.y1 + larger(cimag(drift), 0)},
                       travel > 0 ? stir_box_grown(visited, margin) : start);
    if (stir_domain_mirrors(&mix->store.scene->domain))
        window->y0 = start.y0;
    if (mix->store.scene->domain.wall_count > 1)
        window->y1 = start.y1;
    return STIR_OK;
}

stir_status stir_dye_subject_init(stir_dye_subject *subject, stir_mix *mix, stir_box window, int size,
                                  stir_error *error) {
    *subject = (stir_dye_subject){.mix = mix};
    STIR_TRY(stir_view_on(mix->store.scene, window, STIR_DYE_FRAME_LENGTH, &subject->view, error));
    const stir_page page = stir_dye_page(subject);
    subject->pixel =
        larger(page.width, page.height) / (size > 0 ? size : page.default_size) / subject->view.scale;
    if (mix->dyeing.count == 0)
        return STIR_OK;
    const stir_box shown = subject->view.window;
    const double pixels = (shown.x1 - shown.x0) * (shown.y1 - shown.y0) / (subject->pixel * subject->pixel);
    const int64_t most_points =
        (int64_t)smaller(larger(POINTS_A_PIXEL * pixels, 1e4), STIR_MAX_LINE_POINTS / 2.0);
    return stir_explained(stir_interface_init(&subject->interface, &mix->store, &mix->dyeing,
                                              STRAYING * subject->pixel, most_points, error),
                          error);
}

static stir_status start_concentration(stir_dye_subject *subject, stir_error *error) {
    stir_store *store = &subject->mix->store;
    const stir_box box = store->scene->has_vessel ? store->scene->vessel.bounds : subject->view.window;
    const double cell = larger(subject->pixel, larger(box.x1 - box.x0, box.y1 - box.y0) / MOST_CELLS_ACROSS);
    return stir_concentration_init(&subject->concentration, store, &subject->interface, box, cell, error);
}

stir_status stir_dye_subject_update(stir_dye_subject *subject, stir_error *error) {
    stir_mix *mix = subject->mix;
    if (mix->dyeing.count == 0)
        return STIR_OK;
    /* The picture's own points answer only for the picture. */
    const bool missed = mix->store.missed;
    stir_status status = stir_interface_advance(&subject->interface, &mix->store, mix->time, error);
    if (status == STIR_OK && subject->interface.has_outgrown && !subject->concentration.values)
        status = start_concentration(subject, error);
    if (status == STIR_OK && subject->interface.has_outgrown)
        status = stir_concentration_advance(&subject->concentration, &mix->store, mix->time, error);
    mix->store.missed = missed;
    return stir_explained(status, error);
}

void stir_dye_subject_clear(stir_dye_subject *subject) {
    free(subject->interface.line.points);
    free(subject->concentration.values);
}
