/* Opening a scene, and going from one solved state to the next. */
#define _POSIX_C_SOURCE 200809L
#include "tank.h"

#include "base/memory.h"
#include "flow/flow.h"
#include "io/scene/host.h"

#include <time.h>

static const double moving_tolerance = 1e-4, still_tolerance = 1e-7;
/* In units of the view. The lattice is finer where there is time for it. */
static const double view_length = 1000, moving_step = 6, still_step = 3;
/* Units a second, for the fastest part of a scene as it opens: slow enough for the eye to follow the dye. */
static const double opening_speed = 220;

/* Of an open scene's diagonal: room to drag its outermost bodies. */
static const double open_margin = 0.02;
/* Each body that moves is checked against every other. */
static const int most_bodies = 2000;

web_tank *web_create(void) {
    return STIR_ZEROS(web_tank, 1);
}

const char *web_message(const web_tank *tank) {
    return tank->error.message;
}

const char *web_text(const web_tank *tank) {
    return tank->text.chars;
}

char *web_allocate(int size) {
    return STIR_NEW(char, size);
}

void web_clear_state(web_state *state) {
    stir_lattice_clear(&state->lattice);
    stir_outlines_clear(&state->outlines);
    stir_flow_free(state->flow);
    stir_scene_free(state->scene);
    free(state->stirrers);
    free(state->loads);
    *state = (web_state){0};
}

/* With room for one more body. */
stir_status web_begin(const web_tank *tank, web_state *next) {
    const int64_t count = tank->now.scene->body_count;
    *next = (web_state){.stirrers = STIR_ZEROS(web_stirrer, count + 1), .clock = tank->now.clock};
    if (!next->stirrers)
        return STIR_NO_MEMORY;
    for (int64_t b = 0; b < count; b++)
        next->stirrers[b] = tank->now.stirrers[b];
    return stir_scene_copy(tank->now.scene, &next->scene);
}

stir_placement web_placement(const web_tank *tank, const web_state *state, int body) {
    const web_stirrer *stirrer = &state->stirrers[body];
    return (stir_placement){tank->stock->bodies[stirrer->stock].pivot, state->scene->bodies[body].pivot,
                            stirrer->unit * stirrer->size * unit_at(stirrer->angle)};
}

stir_status web_put(const web_tank *tank, web_state *state, int body, cplx pivot) {
    const stir_body *stock = &tank->stock->bodies[state->stirrers[body].stock];
    stir_body *placed = &state->scene->bodies[body];
    placed->pivot = pivot;
    const stir_placement placement = web_placement(tank, state, body);
    placed->trailing_edge = pivot + placement.factor * (stock->trailing_edge - stock->pivot);
    stir_shape_clear(&placed->shape);
    return stir_shape_place(&stock->shape, placement, &placed->shape);
}

double web_tolerance(const web_tank *tank) {
    return tank->playing || tank->held != WEB_NOBODY ? moving_tolerance : still_tolerance;
}

static double seconds_now(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

static stir_status sample(const void *flow, int64_t count, const stir_complex *points, stir_complex *velocity,
                          double *psi) {
    return stir_flow_evaluate(flow, count, points, velocity, psi, NULL);
}

stir_status web_solve(web_tank *tank, web_state *next) {
    stir_settings *settings = NULL;
    STIR_TRY(stir_settings_create(&settings, &tank->error));
    next->tolerance = web_tolerance(tank);
    stir_status status = stir_settings_set_tolerance(settings, next->tolerance, &tank->error);
    const double start = seconds_now();
    if (status == STIR_OK)
        status = stir_solve(next->scene, settings, &next->flow, &tank->error);
    next->solve_seconds = seconds_now() - start;
    stir_settings_free(settings);
    if (!stir_has_result(status))
        return status;
    tank->solves++;
    STIR_TRY(stir_outlines_find(next->scene, &tank->view, &next->outlines));
    STIR_TRY(stir_lattice_sample((stir_flow_sampler){sample, next->flow}, &next->outlines,
                                 next->tolerance == moving_tolerance ? moving_step : still_step,
                                 &next->lattice));
    return status;
}

stir_status web_finish(web_tank *tank, web_state *next, stir_status status) {
    if (stir_has_result(status)) {
        web_clear_state(&tank->now);
        tank->now = *next;
    } else {
        web_clear_state(next);
    }
    return stir_explained(status, &tank->error);
}

static stir_status refuse_what_is_lacking(const stir_scene *scene, stir_error *error) {
    if (scene->body_count > most_bodies)
        return STIR_REFUSE(error, "this page takes at most %d bodies: use the stirflow command", most_bodies);
    const char *key = scene->domain.periods.count > 0 ? "periods"
                      : scene->vortex_count > 0       ? "vortices"
                      : scene->source_count > 0       ? "sources"
                                                      : NULL;
    return key ? STIR_REFUSE(error, "this page lacks \"%s\": use the stirflow command for this scene", key)
               : STIR_OK;
}

static stir_status choose_view(web_tank *tank, double aspect) {
    const stir_scene *scene = tank->written;
    double period = 0;
    for (int64_t b = 0; b < scene->body_count; b++)
        period = larger(period, stir_motion_pass(tank->motion, b).time);
    const bool roams = period > 0 && !scene->has_vessel;
    stir_box box = stir_window_around(scene, roams ? stir_motion_bounds(tank->motion, period)
                                                   : stir_scene_bounds(scene));
    if (!scene->has_vessel) {
        box = stir_box_grown(box, open_margin * stir_box_diagonal(box));
        const double width = box.x1 - box.x0, height = box.y1 - box.y0;
        const double dx = larger(height * aspect - width, 0) / 2, dy = larger(width / aspect - height, 0) / 2;
        const double below = scene->domain.wall_count == 1 ? 0.1 * dy : dy;
        box = (stir_box){box.x0 - dx, box.y0 - below, box.x1 + dx, box.y1 + 2 * dy - below};
    }
    return stir_view_of(box, view_length, &tank->view, &tank->error);
}

static stir_status start(web_tank *tank, double aspect) {
    STIR_TRY(refuse_what_is_lacking(tank->written, &tank->error));
    web_state *state = &tank->now;
    tank->motion = stir_motion_create(tank->written);
    state->stirrers = STIR_NEW(web_stirrer, tank->written->body_count);
    if (!tank->motion || !state->stirrers)
        return STIR_NO_MEMORY;
    STIR_TRY(stir_scene_copy(tank->written, &tank->stock));
    STIR_TRY(stir_scene_copy(tank->written, &state->scene));
    STIR_TRY(choose_view(tank, aspect));
    for (int b = 0; b < state->scene->body_count; b++) {
        stir_body *body = &state->scene->bodies[b];
        state->stirrers[b] =
            (web_stirrer){b, 1, 1, 0, body->path.count > 0, body->velocity, body->angular_velocity};
        stir_legs_clear(&body->path);
    }
    const double speed =
        larger(web_top_speed(tank, state), tank->view.scale * stir_motion_top_speed(tank->motion, 0));
    tank->pace = speed > 0 ? opening_speed / speed : 1;
    return web_solve(tank, state);
}

static void clear_tank(web_tank *tank) {
    web_clear_state(&tank->now);
    stir_motion_free(tank->motion);
    stir_scene_free(tank->written);
    stir_scene_free(tank->stock);
    free(tank->report);
    free(tank->ink);
    free(tank->text.chars);
}

stir_status web_open(web_tank *tank, char *bytes, int size, double aspect) {
    web_tank *fresh = web_create();
    stir_status status = STIR_NO_MEMORY;
    if (fresh) {
        fresh->held = WEB_NOBODY;
        fresh->solves = tank->solves;
        status = stir_scene_parse_for(NULL, bytes, size, NULL, &fresh->written, &fresh->error);
        if (status == STIR_OK)
            status = stir_text_decode(bytes, size, &fresh->text, &fresh->error);
        if (status == STIR_OK)
            status = start(fresh, aspect);
        tank->error = fresh->error;
        clear_tank(stir_has_result(status) ? tank : fresh);
    }
    if (stir_has_result(status)) {
        *tank = *fresh;
        web_fresh_dye(tank);
    }
    free(fresh);
    free(bytes);
    return stir_explained(status, &tank->error);
}
