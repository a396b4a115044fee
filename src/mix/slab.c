#include "mix/slab.h"

#include "base/memory.h"
#include "geometry/bounds/input.h"
#include "stirflow/mix.h"

/* Bodies smaller than this share of the scene do not set the pace of the whole run. */
#define SPECK (1.0 / 256)

static void measure_scene(stir_slab *slab) {
    const stir_scene *scene = slab->scene;
    stir_box box = stir_scene_bounds(scene);
    if (scene->domain.wall_count > 0)
        box.y0 = scene->domain.walls[0].y;
    slab->width = larger(box.x1 - box.x0, box.y1 - box.y0);
    slab->rounding = stir_rounding_within(box);
    double least = scene->has_vessel ? stir_hull_of(&scene->vessel).radius : INFINITY, most = 0;
    slab->chain_pieces = scene->vessel.piece_count;
    for (int64_t b = 0; b < scene->body_count; b++) {
        slab->chain_pieces += scene->bodies[b].shape.piece_count;
        slab->has_slits = slab->has_slits || scene->bodies[b].shape.is_open;
        slab->hulls[b] = stir_hull_of(&scene->bodies[b].shape);
        least = smaller(least, slab->hulls[b].radius);
        most = larger(most, slab->hulls[b].radius);
    }
    slab->grain = larger(least, smaller(most, SPECK * slab->width));
    for (int64_t v = 0; v < scene->vortex_count; v++) {
        slab->hulls[scene->body_count + v] = (stir_hull){0};
        slab->tracks[v] = (stir_track){.start = scene->vortices[v].position};
    }
}

stir_status stir_slab_init(stir_slab *slab, const stir_scene *scene, double duration,
                           const stir_settings *settings) {
    *slab =
        (stir_slab){.settings = stir_settings_resolve(settings, STIR_MIX_TOLERANCE), .duration = duration};
    STIR_TRY(stir_scene_copy(scene, &slab->scene));
    STIR_TRY(stir_scene_copy(scene, &slab->posed));
    slab->motion = stir_motion_create(slab->scene);
    slab->hulls = STIR_NEW(stir_hull, stir_obstacle_count(slab));
    slab->courses = STIR_NEW(stir_course, scene->body_count);
    slab->tracks = STIR_NEW(stir_track, scene->vortex_count);
    if (!slab->motion || !slab->hulls || !slab->courses || !slab->tracks)
        return STIR_NO_MEMORY;
    measure_scene(slab);
    return STIR_OK;
}

void stir_slab_clear(stir_slab *slab) {
    stir_motion_free(slab->motion);
    stir_scene_free(slab->scene);
    stir_scene_free(slab->posed);
    free(slab->hulls);
    free(slab->courses);
    free(slab->tracks);
}

/* Of everything but the vortices' own motion, which is not yet known. */
static double driving_speed(const stir_slab *slab) {
    const stir_scene *scene = slab->scene;
    double speed = magnitude(scene->stream);
    for (int64_t b = 0; b < scene->body_count; b++) {
        const double swirl = fabs(scene->bodies[b].circulation) / (2 * STIR_PI * slab->hulls[b].radius);
        speed = larger(speed, larger(swirl, stir_obstacle_speed(slab, b)));
    }
    for (int64_t v = 0; v < scene->vortex_count && slab->width > 0; v++)
        speed = larger(speed, fabs(scene->vortices[v].circulation) / (2 * STIR_PI * slab->width));
    return speed;
}

void stir_slab_open(stir_slab *slab, double from, double until, double grains) {
    double end = until;
    slab->steady = slab->scene->vortex_count == 0;
    for (int64_t b = 0; b < slab->scene->body_count; b++) {
        slab->courses[b] = stir_motion_course(slab->motion, b, from);
        slab->steady = slab->steady && stir_obstacle_speed(slab, b) == 0;
        if (slab->courses[b].end * (1 + STIR_TIME_SLACK) < until)
            end = smaller(end, slab->courses[b].end);
    }
    if (!slab->steady) {
        stir_instant_free(slab->steady_flow);
        slab->steady_flow = NULL;
    }
    slab->speed = driving_speed(slab);
    const double parts = ceil((end - from) * slab->speed / (grains * slab->grain));
    slab->from = from;
    slab->to = parts > 1 ? from + (end - from) / parts : end;
}

bool stir_slab_shorten(stir_slab *slab, double longest) {
    const double length = slab->to - slab->from, parts = ceil(length / longest);
    if (parts > 1)
        slab->to = slab->from + length / parts;
    return parts > 1;
}

static cplx track_position(const stir_slab *slab, const stir_track *track, double time) {
    const double length = slab->to - slab->from;
    if (time == slab->from)
        return track->start;
    return track->start + length * stir_chebyshev_integral(track->velocity, (time - slab->from) / length);
}

stir_pose stir_slab_pose(const stir_slab *slab, int64_t obstacle, double time) {
    if (obstacle == STIR_VESSEL)
        return stir_pose_at_rest();
    if (stir_is_vortex(slab, obstacle)) {
        const stir_track *track = &slab->tracks[obstacle - slab->scene->body_count];
        const double x = time == slab->from ? 0 : (time - slab->from) / (slab->to - slab->from);
        return (stir_pose){.to = track_position(slab, track, time),
                           .rotation = 1,
                           .velocity = stir_chebyshev_value(track->velocity, x)};
    }
    const stir_pose pose = stir_course_pose(&slab->courses[obstacle], time);
    const stir_hull *hull = &slab->hulls[obstacle];
    if (hull->sweep > 0)
        return pose;
    const cplx center = stir_from_frame(&pose, hull->center);
    return (stir_pose){
        .from = hull->center, .to = center, .rotation = 1, .velocity = stir_pose_velocity(&pose, center)};
}

double stir_obstacle_speed(const stir_slab *slab, int64_t obstacle) {
    if (!stir_is_vortex(slab, obstacle))
        return stir_boundary_speed(&slab->courses[obstacle], &slab->hulls[obstacle]);
    double speed = 0;
    for (int m = 0; m < STIR_SAMPLES; m++)
        speed = larger(speed, magnitude(slab->tracks[obstacle - slab->scene->body_count].velocity[m]));
    return speed;
}

stir_status stir_slab_place(const stir_slab *slab, double time, stir_scene *posed) {
    STIR_TRY(stir_motion_place(slab->motion, time, slab->from, posed));
    for (int64_t v = 0; v < slab->scene->vortex_count; v++)
        posed->vortices[v].position = track_position(slab, &slab->tracks[v], time);
    return STIR_OK;
}

stir_status stir_slab_report(stir_slab *slab, double time) {
    if (time > 0)
        slab->fraction = larger(slab->fraction, smaller(time / slab->duration, 1));
    return stir_report(&slab->settings, "stirring", slab->fraction);
}
