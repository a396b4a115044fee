#include "mix/survey.h"

#include "base/memory.h"

/* A short move covers at most this share of the way to an obstacle's centre, or of its radius. */
#define SHORT_MOVE 0.75
/* An obstacle is felt this many times its own travel away. */
#define FELT_TRAVELS 3
#define PROBE_ROUNDINGS 1024

stir_status stir_survey_init(stir_survey *survey, const stir_slab *slab, double from, double to) {
    const int64_t count = stir_obstacle_count(slab);
    *survey = (stir_survey){slab, from, to, STIR_NEW(stir_pose, count), STIR_NEW(stir_pose, count), NULL};
    stir_box *boxes = STIR_NEW(stir_box, count);
    if (boxes && survey->first && survey->last) {
        for (int64_t k = 0; k < count; k++) {
            survey->first[k] = stir_slab_pose(slab, k, from);
            survey->last[k] = stir_slab_pose(slab, k, to);
            const double travel = stir_obstacle_speed(slab, k) * (to - from);
            boxes[k] = stir_box_around(stir_from_frame(&survey->first[k], slab->hulls[k].center),
                                       slab->hulls[k].radius + FELT_TRAVELS * travel);
        }
        survey->tree = stir_box_tree_create(count, boxes);
    }
    free(boxes);
    return survey->tree ? STIR_OK : STIR_NO_MEMORY;
}

void stir_survey_clear(stir_survey *survey) {
    free(survey->first);
    free(survey->last);
    stir_box_tree_free(survey->tree);
}

stir_pose stir_survey_pose(const stir_survey *survey, int64_t obstacle, double time) {
    if (obstacle != STIR_VESSEL && time == survey->from)
        return survey->first[obstacle];
    if (obstacle != STIR_VESSEL && time == survey->to)
        return survey->last[obstacle];
    return stir_slab_pose(survey->slab, obstacle, time);
}

static stir_clearance radial_clearance(cplx center, double radius, cplx z) {
    const double distance = magnitude(z - center);
    const cplx normal = distance > 0 ? (z - center) / distance : 1;
    return (stir_clearance){.foot = center + radius * normal, .normal = normal, .height = distance - radius};
}

static stir_clearance slit_clearance(const stir_shape *slit, cplx z) {
    const cplx local = conj(slit->axis) * (z - slit->center);
    if (fabs(creal(local)) >= slit->a)
        return radial_clearance(slit->center + copysign(slit->a, creal(local)) * slit->axis, 0, z);
    return (stir_clearance){.foot = slit->center + creal(local) * slit->axis,
                            .normal = copysign(1, cimag(local)) * times_i(slit->axis),
                            .height = fabs(cimag(local))};
}

/* A point on the boundary has no direction from it, but one of four around it has. */
static cplx normal_on(const stir_shape *shape, cplx z) {
    cplx offset = PROBE_ROUNDINGS * shape->rounding, away = 0;
    for (int k = 0; k < 4; k++, offset = times_i(offset)) {
        const cplx probe = z + offset - stir_shape_nearest(shape, z + offset).point;
        if (abs_squared(probe) > abs_squared(away))
            away = (double)stir_shape_side(shape, z + offset) * probe;
    }
    return away / magnitude(away);
}

/* As if the fluid lay outside the shape. */
static stir_clearance shape_clearance(const stir_shape *shape, cplx z) {
    if (shape->kind == STIR_SEGMENT)
        return slit_clearance(shape, z);
    if (shape->kind == STIR_ELLIPSE && shape->a == shape->b)
        return radial_clearance(shape->center, shape->a, z);
    const stir_foot foot = stir_shape_nearest(shape, z);
    const double height = (double)stir_shape_side(shape, z) * foot.distance;
    return (stir_clearance){.foot = foot.point,
                            .normal = height == 0 ? normal_on(shape, z) : (z - foot.point) / height,
                            .height = height,
                            .at_corner = isinf(foot.curvature)};
}

static stir_clearance outer_clearance(const stir_scene *scene, cplx z) {
    stir_clearance clearance = {.height = INFINITY};
    if (scene->has_vessel) {
        clearance = shape_clearance(&scene->vessel, z);
        clearance.normal = -clearance.normal;
        clearance.height = -clearance.height;
    } else if (scene->domain.wall_count > 0) {
        clearance.foot = complex_of(creal(z), scene->domain.walls[0].y);
        clearance.normal = I;
        clearance.height = cimag(z) - scene->domain.walls[0].y;
    }
    clearance.obstacle = STIR_VESSEL;
    return clearance;
}

stir_clearance stir_survey_clearance(const stir_survey *survey, int64_t obstacle, cplx z, double time) {
    const stir_scene *scene = survey->slab->scene;
    if (obstacle == STIR_VESSEL)
        return outer_clearance(scene, z);
    const stir_pose pose = stir_survey_pose(survey, obstacle, time);
    const cplx local = stir_to_frame(&pose, z);
    stir_clearance clearance = stir_is_vortex(survey->slab, obstacle)
                                   ? radial_clearance(0, 0, local)
                                   : shape_clearance(&scene->bodies[obstacle].shape, local);
    clearance.obstacle = obstacle;
    clearance.foot = stir_from_frame(&pose, clearance.foot);
    clearance.normal *= pose.rotation;
    return clearance;
}

typedef struct {
    const stir_survey *survey;
    cplx z;
    double time;
    stir_clearance best;
} nearest_search;

static bool keep_nearer(void *context, int64_t obstacle) {
    nearest_search *search = context;
    const stir_clearance clearance = stir_survey_clearance(search->survey, obstacle, search->z, search->time);
    if (clearance.height < search->best.height)
        search->best = clearance;
    return true;
}

stir_clearance stir_survey_nearest(const stir_survey *survey, cplx z, double time, double reach) {
    nearest_search search = {survey, z, time, outer_clearance(survey->slab->scene, z)};
    stir_box_tree_visit(survey->tree, stir_box_around(z, reach), keep_nearer, &search);
    return search.best;
}

typedef struct {
    const stir_survey *survey;
    stir_move move;
    int64_t excused;
    double standoff;
} move_check;

static stir_move seen_from(const move_check *check, int64_t obstacle) {
    const stir_move *move = &check->move;
    const stir_pose before = stir_survey_pose(check->survey, obstacle, move->from);
    const stir_pose after = stir_survey_pose(check->survey, obstacle, move->to);
    return (stir_move){stir_to_frame(&before, move->start), stir_to_frame(&after, move->end), move->from,
                       move->to};
}

static bool is_short_beside(void *context, int64_t obstacle) {
    const move_check *check = context;
    if (obstacle == check->excused)
        return true;
    const stir_hull *hull = &check->survey->slab->hulls[obstacle];
    const stir_move move = seen_from(check, obstacle);
    const double room = larger(abs_squared(move.start - hull->center), hull->radius * hull->radius);
    return abs_squared(move.end - move.start) <= SHORT_MOVE * SHORT_MOVE * room;
}

bool stir_survey_is_short(const stir_survey *survey, const stir_move *move, int64_t excused) {
    move_check check = {.survey = survey, .move = *move, .excused = excused};
    const stir_box reach = stir_box_around(move->start, magnitude(move->end - move->start) / SHORT_MOVE);
    return stir_box_tree_visit(survey->tree, reach, is_short_beside, &check);
}

/* The shift across a slit that undoes a crossing, or 0 if there is none. */
static cplx uncross(const stir_shape *slit, const stir_move *move, double standoff) {
    const cplx start = conj(slit->axis) * (move->start - slit->center);
    const cplx end = conj(slit->axis) * (move->end - slit->center);
    if (cimag(start) == 0 || cimag(start) * cimag(end) > 0)
        return 0;
    const double where = creal(start) + creal(end - start) * (cimag(start) / cimag(start - end));
    return fabs(where) > slit->a ? 0 : times_i(slit->axis) * (copysign(standoff, cimag(start)) - cimag(end));
}

/* Shifts the end if the standoff is positive; otherwise only says whether it is clear of the obstacle. */
static bool keep_off(void *context, int64_t obstacle) {
    move_check *check = context;
    const stir_slab *slab = check->survey->slab;
    if (stir_is_vortex(slab, obstacle))
        return true;
    cplx shift = 0;
    if (obstacle != STIR_VESSEL && slab->scene->bodies[obstacle].shape.kind == STIR_SEGMENT) {
        const stir_move move = seen_from(check, obstacle);
        shift = uncross(&slab->scene->bodies[obstacle].shape, &move, check->standoff);
        shift *= stir_survey_pose(check->survey, obstacle, move.to).rotation;
    }
    if (shift == 0) {
        const stir_clearance clearance =
            stir_survey_clearance(check->survey, obstacle, check->move.end, check->move.to);
        if (clearance.height > check->standoff)
            return true;
        shift = (check->standoff - clearance.height) * clearance.normal;
    }
    check->move.end += shift;
    return check->standoff > 0;
}

static bool keep_off_all(move_check *check) {
    const double reach = magnitude(check->move.end - check->move.start) + check->standoff;
    return keep_off(check, STIR_VESSEL) &&
           stir_box_tree_visit(check->survey->tree, stir_box_around(check->move.end, reach), keep_off, check);
}

bool stir_survey_is_clear(const stir_survey *survey, const stir_move *move) {
    move_check check = {.survey = survey, .move = *move};
    return keep_off_all(&check);
}

cplx stir_survey_keep_out(const stir_survey *survey, const stir_move *move, double standoff) {
    move_check check = {.survey = survey, .move = *move, .standoff = standoff};
    keep_off_all(&check);
    /* In a sharp corner or a narrow gap, a shift off one boundary may end beyond another. */
    if (check.move.end == move->end || stir_survey_is_clear(survey, &check.move))
        return check.move.end;
    return stir_survey_is_clear(survey, move) ? move->end : complex_of(NAN, NAN);
}
