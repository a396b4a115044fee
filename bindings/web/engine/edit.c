/* Changes that take no time. */
#include "base/memory.h"
#include "flow/flow.h"
#include "gap.h"
#include "io/scene/host.h"
#include "tank.h"

/* In units of the view: a new body's radius where there is room, and the step of the search for room. */
static const double new_radius = 70, search_step = 25;

typedef struct {
    int body;
    double a, b, c;
} edit;

typedef stir_status (*editor)(web_tank *tank, web_state *next, edit change);

static stir_status apply(web_tank *tank, editor make, edit change) {
    web_state next;
    tank->held = WEB_NOBODY;
    stir_status status = web_begin(tank, &next);
    if (status == STIR_OK)
        status = make(tank, &next, change);
    if (status == STIR_OK) {
        web_resume_motion(tank, &next);
        status = web_solve(tank, &next);
    }
    status = web_finish(tank, &next, status);
    web_uncover_dye(tank);
    return status;
}

static stir_status apply_to_body(web_tank *tank, editor make, edit change) {
    STIR_TRY(stir_scene_check_body(tank->now.scene, change.body, &tank->error));
    return apply(tank, make, change);
}

/* Returns the distance, in units, from that point to the nearest boundary or the frame. */
static double find_room(const web_tank *tank, cplx *best) {
    const stir_view *view = &tank->view;
    double most = 0;
    for (int j = 1; j * search_step < view->height; j++)
        for (int i = 1; i * search_step < view->width; i++) {
            const cplx point = search_step * complex_of(i, j), z = stir_from_view(view, point);
            const double depth = stir_view_depth(view, point) / view->scale;
            const double room = view->scale * web_gap_of_point(tank->now.scene, z, depth).distance;
            if (room > most && stir_in_fluid(tank->now.flow->locator, z)) {
                most = room;
                *best = z;
            }
        }
    return most;
}

static stir_status add_last_of_stock(web_tank *tank, web_state *next, edit change) {
    (void)change;
    const int stock = (int)tank->stock->body_count - 1, body = (int)next->scene->body_count;
    cplx place = 0;
    const double radius = smaller(new_radius, 0.7 * find_room(tank, &place));
    if (radius == 0)
        return STIR_REFUSE(&tank->error, "there is no room for another body");
    STIR_TRY(stir_scene_add_body(next->scene, &tank->stock->bodies[stock].shape, NULL, &tank->error));
    next->stirrers[body] = (web_stirrer){.stock = stock, .unit = radius / tank->view.scale, .size = 1};
    return web_put(tank, next, body, place);
}

stir_status web_add(web_tank *tank, char *bytes, int size) {
    stir_scene *lone = NULL;
    stir_status status = stir_scene_parse_for(NULL, bytes, size, NULL, &lone, &tank->error);
    free(bytes);
    if (status == STIR_OK)
        status = stir_scene_check_body(lone, 0, &tank->error);
    if (status == STIR_OK)
        status = stir_scene_add_body(tank->stock, &lone->bodies[0].shape, NULL, &tank->error);
    stir_scene_free(lone);
    return status == STIR_OK ? apply(tank, add_last_of_stock, (edit){0}) : status;
}

static stir_status remove_body(web_tank *tank, web_state *next, edit change) {
    (void)tank;
    stir_scene *scene = next->scene;
    stir_shape_clear(&scene->bodies[change.body].shape);
    free(scene->bodies[change.body].name);
    scene->body_count--;
    for (int b = change.body; b < scene->body_count; b++) {
        scene->bodies[b] = scene->bodies[b + 1];
        next->stirrers[b] = next->stirrers[b + 1];
    }
    return STIR_OK;
}

stir_status web_remove(web_tank *tank, int body) {
    return apply_to_body(tank, remove_body, (edit){.body = body});
}

static stir_status reshape(web_tank *tank, web_state *next, edit change) {
    if (!(change.a > 0 && isfinite(change.a) && isfinite(change.b)))
        return STIR_REFUSE(&tank->error, "a size must be positive, and an angle finite");
    next->stirrers[change.body].size = change.a;
    next->stirrers[change.body].angle = change.b * STIR_PI / 180;
    return web_put(tank, next, change.body, next->scene->bodies[change.body].pivot);
}

stir_status web_reshape(web_tank *tank, int body, double size, double degrees) {
    return apply_to_body(tank, reshape, (edit){body, size, degrees, 0});
}

static stir_status set_motion(web_tank *tank, web_state *next, edit change) {
    web_stirrer *stirrer = &next->stirrers[change.body];
    stirrer->on_path = false;
    stirrer->velocity = complex_of(change.a, change.b);
    stirrer->spin = change.c;
    return stir_scene_set_motion(next->scene, change.body, to_public(stirrer->velocity), stirrer->spin,
                                 &tank->error);
}

stir_status web_set_motion(web_tank *tank, int body, double u, double v, double spin) {
    return apply_to_body(tank, set_motion, (edit){body, u, v, spin});
}

static stir_status set_circulation(web_tank *tank, web_state *next, edit change) {
    if (isnan(change.a))
        return stir_scene_set_kutta(next->scene, change.body, NULL, &tank->error);
    return stir_scene_set_circulation(next->scene, change.body, change.a, &tank->error);
}

stir_status web_set_circulation(web_tank *tank, int body, double circulation) {
    return apply_to_body(tank, set_circulation, (edit){.body = body, .a = circulation});
}

static stir_status set_stream(web_tank *tank, web_state *next, edit change) {
    return stir_scene_set_stream(next->scene, (stir_complex){change.a, change.b}, &tank->error);
}

stir_status web_set_stream(web_tank *tank, double u, double v) {
    return apply(tank, set_stream, (edit){.a = u, .b = v});
}
