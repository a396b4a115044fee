/* What the page shows, as rows of numbers. worker/frames.ts names their columns. */
#include "base/memory.h"
#include "plot/flow/streamlines.h"
#include "tank.h"

/* In units: between streamlines, for a few bodies and for a crowd; an arrowhead's length, and between two. */
static const double wide_spacing = 26, close_spacing = 9, head_length = 9, head_distance = 130;
/* The speed's shading ends at this multiple of its quartic mean, which heeds fast regions but not corners. */
static const double brightest = 2.2;
static const double longest_arrow = 170;

const double *web_report(const web_tank *tank) {
    return tank->report;
}

static void put_numbers(web_tank *tank, int count, const double *numbers) {
    if (!STIR_RESERVE(tank->report, tank->report_capacity, tank->report_count + count))
        tank->report_failed = true;
    for (int k = 0; !tank->report_failed && k < count; k++)
        tank->report[tank->report_count++] = numbers[k];
}

#define PUT(tank, ...)                                                                                       \
    put_numbers(tank, sizeof((double[]){__VA_ARGS__}) / sizeof(double), (double[]){__VA_ARGS__})
#define XY(z) creal(z), cimag(z)

static int end_report(web_tank *tank, stir_status status) {
    const int count = (int)tank->report_count;
    status = stir_explained(tank->report_failed ? STIR_NO_MEMORY : status, &tank->error);
    tank->report_count = 0;
    tank->report_failed = false;
    return status == STIR_OK ? count : -1;
}

/* A tag, the number of points, and the points. */
static void put_path(web_tank *tank, double tag, stir_path path) {
    PUT(tank, tag, (double)path.count);
    put_numbers(tank, 2 * (int)path.count, (const double *)path.points);
}

int web_report_summary(web_tank *tank) {
    const web_state *now = &tank->now;
    PUT(tank, tank->view.width, tank->view.height, tank->playing, tank->held, tank->solves,
        1e3 * now->solve_seconds, stir_flow_error_estimate(now->flow), (double)stir_flow_nodes(now->flow),
        XY(now->scene->stream), now->scene->has_vessel);
    return end_report(tank, STIR_OK);
}

int web_report_bodies(web_tank *tank) {
    for (int b = 0; b < tank->now.scene->body_count; b++) {
        const stir_body *body = &tank->now.scene->bodies[b];
        const web_stirrer *stirrer = &tank->now.stirrers[b];
        const cplx pivot = stir_to_view(&tank->view, body->pivot);
        const cplx velocity = stirrer->on_path ? body->velocity : stirrer->velocity;
        PUT(tank, stirrer->stock, XY(pivot), stirrer->unit, stirrer->size,
            remainder(stirrer->angle * 180 / STIR_PI, 360), XY(velocity),
            stirrer->on_path ? body->angular_velocity : stirrer->spin,
            stir_flow_circulation(tank->now.flow, b), body->has_kutta, body->has_trailing_edge,
            stirrer->on_path, body->attached, body->shape.is_open);
    }
    return end_report(tank, STIR_OK);
}

int web_report_outlines(web_tank *tank) {
    const stir_outlines *outlines = &tank->now.outlines;
    for (int64_t k = 0; k < outlines->container.count; k++)
        put_path(tank, STIR_VESSEL, stir_paths_at(&outlines->container, k));
    for (int64_t k = 0; k < outlines->bodies.count; k++)
        put_path(tank, (double)outlines->body_numbers[k], stir_paths_at(&outlines->bodies, k));
    return end_report(tank, STIR_OK);
}

/* Lines have the tag 0, and arrowheads 1. */
int web_report_streamlines(web_tank *tank) {
    const web_state *now = &tank->now;
    const double spacing = smaller(larger(0.5 * now->outlines.typical_radius, close_spacing), wide_spacing);
    stir_paths lines = {0}, heads = {0};
    stir_status status =
        stir_streamlines_trace(&now->lattice, &now->outlines, (stir_line_style){.spacing = spacing}, &lines);
    /* On lines that change with every frame they would only flicker. */
    if (status == STIR_OK && !tank->playing && tank->held == WEB_NOBODY)
        status = stir_arrowheads_place(&now->lattice, &lines, head_length, head_distance, &heads);
    for (int64_t k = 0; k < lines.count; k++)
        put_path(tank, 0, stir_paths_at(&lines, k));
    for (int64_t k = 0; k < heads.count; k++) {
        const stir_path ends = stir_paths_at(&heads, k);
        const stir_arrowhead head = stir_arrowhead_of(ends.points[0], ends.points[1]);
        put_path(tank, 1, (stir_path){head.points, STIR_ARROWHEAD_POINTS});
    }
    stir_paths_clear(&lines);
    stir_paths_clear(&heads);
    return end_report(tank, status);
}

int web_report_particles(web_tank *tank) {
    for (int k = 0; k < WEB_PARTICLES; k++)
        if (tank->particles[k].dye >= 0)
            PUT(tank, XY(tank->particles[k].at));
    return end_report(tank, STIR_OK);
}

/* The image's side, its step, and the address of its pixels. */
int web_report_dye(web_tank *tank) {
    double step = 0;
    const uint8_t *pixels = web_paint_dye(tank, &step);
    PUT(tank, WEB_INK_SIDE, step, (double)(uintptr_t)pixels);
    return end_report(tank, pixels ? STIR_OK : STIR_NO_MEMORY);
}

/* The lattice as an image, and then each node's speed as a share of the top of the scale. */
int web_report_speed(web_tank *tank) {
    const stir_lattice *lattice = &tank->now.lattice;
    const int64_t count = lattice->columns * lattice->rows;
    double sum = 0, wet = 0;
    for (int64_t node = 0; node < count; node++)
        if (stir_node_in_fluid(lattice, node)) {
            sum += abs_squared(lattice->velocity[node]) * abs_squared(lattice->velocity[node]);
            wet++;
        }
    const double top = sum > 0 ? brightest * sqrt(sqrt(sum / wet)) : 1, step = lattice->step;
    PUT(tank, (double)lattice->columns, (double)lattice->rows, creal(lattice->origin) - step / 2,
        cimag(lattice->origin) - step / 2, step, top);
    for (int64_t node = 0; node < count; node++)
        PUT(tank, smaller(magnitude(lattice->velocity[node]) / top, 1));
    return end_report(tank, STIR_OK);
}

static stir_status find_loads(web_state *state, stir_error *error) {
    stir_settings *settings = NULL;
    stir_pressure *pressure = NULL;
    stir_load *loads = STIR_NEW(stir_load, state->scene->body_count);
    stir_status status = loads ? stir_settings_create(&settings, error) : STIR_NO_MEMORY;
    if (status == STIR_OK)
        status = stir_settings_set_tolerance(settings, state->tolerance, error);
    if (status == STIR_OK)
        status = stir_pressure_solve(state->flow, settings, &pressure, error);
    if (status == STIR_OK)
        status = stir_pressure_loads(pressure, loads, NULL, error);
    stir_pressure_free(pressure);
    stir_settings_free(settings);
    if (status == STIR_OK)
        state->loads = loads;
    else
        free(loads);
    return status;
}

/* Arrows share one scale. A force within its own error gets none. */
static void put_forces(web_tank *tank, const stir_coefficients *coefficients) {
    const stir_scene *scene = tank->now.scene;
    const stir_load *loads = tank->now.loads;
    double greatest = 0;
    for (int b = 0; b < scene->body_count; b++)
        greatest = larger(magnitude(from_public(loads[b].force)), greatest);
    const double longest = longest_arrow / sqrt(larger(1, (double)scene->body_count / 10));
    for (int b = 0; b < scene->body_count; b++) {
        const cplx force = from_public(loads[b].force);
        const cplx arrow = magnitude(force) > loads[b].force_error ? force * (longest / greatest) : 0;
        const cplx tail = stir_to_view(&tank->view, scene->bodies[b].pivot), tip = tail + arrow;
        const cplx neck = tip - arrow * smaller(0.13 * longest / magnitude(arrow), 0.6);
        const stir_arrowhead head = stir_arrowhead_of(neck, tip);
        PUT(tank, XY(force), loads[b].torque, coefficients[b].lift, XY(head.points[0]), XY(head.points[1]),
            XY(head.points[2]), XY(head.points[3]));
    }
}

int web_report_forces(web_tank *tank) {
    web_state *now = &tank->now;
    stir_coefficients *coefficients = STIR_NEW(stir_coefficients, now->scene->body_count);
    stir_status status = coefficients ? STIR_OK : STIR_NO_MEMORY;
    if (status == STIR_OK && !now->loads)
        status = find_loads(now, &tank->error);
    if (status == STIR_OK)
        status = stir_lift_coefficients(now->scene, now->loads, coefficients, NULL, &tank->error);
    if (status == STIR_OK)
        put_forces(tank, coefficients);
    free(coefficients);
    return end_report(tank, status);
}

int web_report_probe(web_tank *tank, double x, double y) {
    const stir_complex point = to_public(stir_from_view(&tank->view, complex_of(x, y)));
    stir_complex velocity = {0};
    const stir_status status = stir_flow_evaluate(tank->now.flow, 1, &point, &velocity, NULL, &tank->error);
    PUT(tank, point.re, point.im, velocity.re, velocity.im);
    return end_report(tank, status);
}

int web_report_place(web_tank *tank, int body, double x, double y) {
    const stir_placement placement = web_placement(tank, &tank->now, body);
    const cplx z = complex_of(x, y);
    const bool unmoved = placement.to == placement.from && placement.factor == 1;
    const cplx placed = unmoved ? z : placement.to + placement.factor * (z - placement.from);
    PUT(tank, XY(placed));
    return end_report(tank, STIR_OK);
}

int web_report_leg(web_tank *tank, int body) {
    const int stock = tank->now.stirrers[body].stock;
    const stir_legs *path = &tank->written->bodies[stock].path;
    double time = fmod(tank->now.clock, stir_motion_pass(tank->motion, stock).time);
    int leg = 0;
    while (leg + 1 < path->count && time >= path->legs[leg].duration)
        time -= path->legs[leg++].duration;
    PUT(tank, leg, time / path->legs[leg].duration);
    return end_report(tank, STIR_OK);
}
