/* A step of time. Bodies on paths move together, and all wait while one is blocked. A body with a steady
 * motion rebounds, and one in the hand slides along what is in its way. None comes nearer than a clearance.
 */
#include "gap.h"
#include "tank.h"

/* In units of the view. Paths are planned, and may pass much closer than other bodies are let. */
static const double free_clearance = 10, path_clearance = 0.5;
/* The furthest that the scene's own motion and the hand go in a step; the dye's accuracy sets both. */
static const double longest_stride = 9, longest_pull = 24;
/* The hand closes its distance at this rate a second, and has arrived within this many units. */
static const double pull_rate = 18, arrival = 0.2;
static const double longest_seconds = 0.05;

static stir_pose path_pose(const web_tank *tank, const web_state *state, int body) {
    return stir_motion_pose(tank->motion, state->stirrers[body].stock, state->clock);
}

static void move_at(stir_body *body, cplx velocity, double spin) {
    stir_body_move_as(body, &(stir_pose){.velocity = velocity, .spin = spin});
}

void web_resume_motion(const web_tank *tank, web_state *state) {
    for (int b = 0; b < state->scene->body_count; b++) {
        const web_stirrer *stirrer = &state->stirrers[b];
        const stir_body *stock = &tank->stock->bodies[stirrer->stock];
        stir_pose pose = {.velocity = stirrer->velocity, .spin = stirrer->spin};
        if (stirrer->on_path) {
            pose = path_pose(tank, state, b);
        } else if (stock->path.count == 0) {
            pose.acceleration = stock->acceleration;
            pose.angular_acceleration = stock->angular_acceleration;
        }
        stir_body_move_as(&state->scene->bodies[b], &pose);
    }
}

/* How fast a unit spin moves the boundary across itself, at most. */
static double sweep_of(const stir_body *body) {
    const stir_hull hull = stir_hull_of(&body->shape);
    return hull.sweep + magnitude(hull.center - body->pivot);
}

double web_top_speed(const web_tank *tank, const web_state *state) {
    double speed = magnitude(state->scene->stream);
    for (int b = 0; b < state->scene->body_count; b++) {
        const stir_body *body = &state->scene->bodies[b];
        speed = larger(speed, magnitude(body->velocity) + fabs(body->angular_velocity) * sweep_of(body));
        speed = larger(speed, fabs(body->circulation) / (2 * STIR_PI * stir_hull_of(&body->shape).radius));
    }
    return speed * tank->view.scale;
}

void web_play(web_tank *tank, int playing) {
    tank->playing = playing;
}

void web_hold(web_tank *tank, int body, double x, double y) {
    if (body < 0 || body >= tank->now.scene->body_count || tank->now.scene->bodies[body].attached)
        return;
    web_stirrer *stirrer = &tank->now.stirrers[body];
    if (stirrer->on_path)
        stirrer->spin = 0;
    if (stirrer->on_path || tank->playing)
        stirrer->velocity = 0;
    stirrer->on_path = false;
    tank->held = body;
    tank->released = false;
    tank->target = stir_from_view(&tank->view, complex_of(smaller(larger(x, 0), tank->view.width),
                                                          smaller(larger(y, 0), tank->view.height)));
}

void web_release(web_tank *tank) {
    tank->released = true;
}

/* In the scene. A crowd stands closer. */
static double clearance_in(const web_tank *tank) {
    enum { CROWD = 40 };
    return free_clearance / tank->view.scale / sqrt(larger(1, (double)tank->now.scene->body_count / CROWD));
}

typedef struct {
    stir_status status;
    bool blocked;
    cplx away; /* from what blocks it */
} outcome;

/* The frame is a boundary too, for a pivot that is leaving it. */
static web_gap gap_at_frame(const stir_view *view, cplx pivot, cplx shift) {
    const cplx point = stir_to_view(view, pivot);
    const cplx away = complex_of((creal(point) < 0) - (creal(point) > view->width),
                                 (cimag(point) < 0) - (cimag(point) > view->height));
    return dot(away, shift) < 0 ? (web_gap){0, away / magnitude(away)} : (web_gap){INFINITY, 0};
}

/* Goes in parts shorter than the clearance, so as to jump over nothing, and stops before the first that is
 * blocked. A body that already stands too near may keep its distance. */
static outcome move(const web_tank *tank, web_state *state, int b, cplx shift, double turn) {
    const stir_body *body = &state->scene->bodies[b];
    const double clearance = clearance_in(tank);
    const int parts = (int)ceil((magnitude(shift) + fabs(turn) * sweep_of(body)) / (0.6 * clearance));
    double before = parts > 0 ? web_gap_of_body(state->scene, b, clearance).distance : 0;
    if (parts == 0)
        state->stirrers[b].angle += turn;
    for (int part = 0; part < parts; part++) {
        const cplx from = body->pivot;
        state->stirrers[b].angle += turn / parts;
        const stir_status status = web_put(tank, state, b, from + shift / parts);
        if (status != STIR_OK)
            return (outcome){status, true, 0};
        web_gap gap = gap_at_frame(&tank->view, body->pivot, shift);
        if (gap.distance > 0)
            gap = web_gap_of_body(state->scene, b, clearance);
        if (gap.distance < before * (1 - 1e-9)) {
            state->stirrers[b].angle -= turn / parts;
            return (outcome){web_put(tank, state, b, from), true, gap.away};
        }
        before = gap.distance;
    }
    return (outcome){STIR_OK, false, 0};
}

static stir_status move_steadily(const web_tank *tank, web_state *state, int b, double time) {
    web_stirrer *stirrer = &state->stirrers[b];
    const outcome moved = move(tank, state, b, stirrer->velocity * time, stirrer->spin * time);
    if (!moved.blocked)
        return moved.status;
    const double approach = dot(stirrer->velocity, moved.away);
    if (approach < 0)
        stirrer->velocity -= 2 * approach * moved.away;
    else if (moved.away != 0 && stirrer->spin != 0)
        stirrer->spin = -stirrer->spin;
    else {
        stirrer->velocity = -stirrer->velocity;
        stirrer->spin = -stirrer->spin;
    }
    move_at(&state->scene->bodies[b], stirrer->velocity, stirrer->spin);
    return moved.status;
}

static stir_status set_clock(const web_tank *tank, web_state *state, double clock) {
    const double before = state->clock;
    state->clock = clock;
    for (int b = 0; b < state->scene->body_count; b++) {
        web_stirrer *stirrer = &state->stirrers[b];
        if (!stirrer->on_path)
            continue;
        const stir_pose pose = path_pose(tank, state, b);
        stirrer->angle +=
            carg(pose.rotation * conj(stir_motion_pose(tank->motion, stirrer->stock, before).rotation));
        stir_body_move_as(&state->scene->bodies[b], &pose);
        STIR_TRY(web_put(tank, state, b, pose.to));
    }
    return STIR_OK;
}

/* The least gap of the bodies on paths. */
static double path_gap(const web_state *state, double reach) {
    for (int b = 0; b < state->scene->body_count; b++)
        if (state->stirrers[b].on_path)
            reach = web_gap_of_body(state->scene, b, reach).distance;
    return reach;
}

static stir_status follow_paths(const web_tank *tank, web_state *state, double time) {
    const double clock = state->clock, clearance = path_clearance / tank->view.scale;
    const double before = path_gap(state, clearance);
    STIR_TRY(set_clock(tank, state, clock + time));
    if (path_gap(state, clearance) >= before && stir_scene_check(state->scene, NULL) == STIR_OK)
        return STIR_OK;
    STIR_TRY(set_clock(tank, state, clock));
    for (int b = 0; b < state->scene->body_count; b++)
        if (state->stirrers[b].on_path)
            move_at(&state->scene->bodies[b], 0, 0);
    return STIR_OK;
}

static stir_status run(const web_tank *tank, web_state *state, double time) {
    bool has_paths = false;
    for (int b = 0; b < state->scene->body_count; b++) {
        has_paths |= state->stirrers[b].on_path;
        if (!state->stirrers[b].on_path && b != tank->held)
            STIR_TRY(move_steadily(tank, state, b, time));
    }
    return has_paths ? follow_paths(tank, state, time) : STIR_OK;
}

/* Leaning outward a little lets it follow a hollow wall. */
static stir_status slide(const web_tank *tank, web_state *state, int b, cplx shift, cplx away) {
    const cplx along = shift - dot(shift, away) * away;
    return move(tank, state, b, along + 0.05 * magnitude(along) * away, 0).status;
}

/* The trapezoidal rule on velocity = rate (target - pivot), so that the body goes as far as the dye expects.
 */
static stir_status pull(web_tank *tank, web_state *state, double seconds, double time) {
    const int b = tank->held;
    stir_body *body = &state->scene->bodies[b];
    const cplx from = body->pivot, before = tank->now.scene->bodies[b].velocity;
    const double closing = pull_rate * seconds, scale = tank->view.scale;
    cplx stride = closing * (tank->target - from - before * time / 2) / (1 + closing / 2);
    stride *= smaller(longest_pull / (magnitude(stride) * scale), 1);
    const cplx shift = (before * time + stride) / 2;
    const outcome moved = move(tank, state, b, shift, 0);
    STIR_TRY(moved.status);
    if (moved.blocked) {
        STIR_TRY(slide(tank, state, b, from + shift - body->pivot, moved.away));
        stride = body->pivot - from;
    }
    const double spin = tank->playing ? state->stirrers[b].spin : 0;
    const outcome turned = move(tank, state, b, 0, spin * time);
    move_at(body, stride / time, turned.blocked ? 0 : spin);
    body->acceleration = (body->velocity - before) / time;
    const double left = magnitude(tank->target - body->pivot), gain = magnitude(tank->target - from) - left;
    if (tank->released && scale * (moved.blocked ? gain : left) <= arrival)
        tank->held = WEB_NOBODY;
    return turned.status;
}

static bool same_flow(const web_state *a, const web_state *b) {
    for (int k = 0; k < a->scene->body_count; k++) {
        const stir_body *p = &a->scene->bodies[k], *q = &b->scene->bodies[k];
        if (p->pivot != q->pivot || p->velocity != q->velocity || p->acceleration != q->acceleration ||
            p->angular_velocity != q->angular_velocity || a->stirrers[k].angle != b->stirrers[k].angle)
            return false;
    }
    return true;
}

/* While the scene is paused, time passes only for a hand, and the other bodies stand still. */
static stir_status advance(web_tank *tank, web_state *next, double seconds, double *time) {
    web_resume_motion(tank, next);
    if (!tank->playing && tank->held == WEB_NOBODY)
        return STIR_OK;
    *time = smaller(seconds * tank->pace, longest_stride / web_top_speed(tank, next));
    if (tank->held != WEB_NOBODY) {
        const double speed = magnitude(tank->now.scene->bodies[tank->held].velocity) * tank->view.scale;
        *time = smaller(*time, longest_pull / speed);
    }
    if (tank->playing)
        STIR_TRY(run(tank, next, *time));
    for (int b = 0; !tank->playing && b < next->scene->body_count; b++)
        move_at(&next->scene->bodies[b], 0, 0);
    if (tank->held != WEB_NOBODY)
        STIR_TRY(pull(tank, next, seconds, *time));
    if (!tank->playing && tank->held == WEB_NOBODY)
        web_resume_motion(tank, next);
    return STIR_OK;
}

stir_status web_step(web_tank *tank, double seconds) {
    web_state next;
    double time = 0;
    stir_status status = web_begin(tank, &next);
    if (status == STIR_OK)
        status = advance(tank, &next, smaller(larger(seconds, 1e-3), longest_seconds), &time);
    if (status == STIR_OK && same_flow(&tank->now, &next) && tank->now.tolerance <= web_tolerance(tank)) {
        tank->now.clock = next.clock;
        for (int b = 0; b < next.scene->body_count; b++)
            tank->now.stirrers[b] = next.stirrers[b];
        web_clear_state(&next);
        web_carry_dye(tank, &tank->now, time);
        return STIR_OK;
    }
    if (status == STIR_OK)
        status = web_solve(tank, &next);
    if (stir_has_result(status)) {
        web_carry_dye(tank, &next, time);
    } else {
        tank->playing = false;
        tank->held = WEB_NOBODY;
    }
    return web_finish(tank, &next, status);
}
