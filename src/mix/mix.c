/* Setting up a mix, and reading it. */
#include "base/memory.h"
#include "geometry/bounds/input.h"
#include "mix/motion/collision.h"
#include "mix/run.h"
#include "mix/solves.h"
#include "stirflow/limits.h"

#include <inttypes.h>

static stir_status start(stir_mix *mix, const stir_scene *scene, double duration,
                         const stir_settings *settings, stir_error *error) {
    for (int64_t v = 0; v < scene->vortex_count; v++)
        if (scene->vortices[v].drive.held)
            return STIR_REFUSE(error, "a mix cannot follow a vortex's path");
    mix->load.index = NAN;
    mix->most_line_points = STIR_MAX_LINE_POINTS;
    STIR_TRY(stir_slab_init(&mix->slab, scene, duration, settings));
    STIR_TRY(stir_scene_copy(scene, &mix->scene));
    stir_slab_open(&mix->slab, 0, 0, 1);
    STIR_TRY(stir_open_lanes(&mix->slab, error));
    return stir_refuse_motion(mix->slab.motion, duration, &mix->slab.settings, error);
}

stir_status stir_mix_create(const stir_scene *scene, double duration, const stir_settings *settings,
                            stir_mix **mix, stir_error *error) {
    if (!mix)
        return STIR_REFUSE(error, "the place for the mix is NULL");
    *mix = NULL;
    if (!(duration >= 0 && duration <= STIR_MAX_MAGNITUDE))
        return STIR_REFUSE(error, "the time must lie between 0 and %g, not %g", STIR_MAX_MAGNITUDE, duration);
    STIR_TRY(stir_scene_check(scene, error));
    if (stir_image_periods(&scene->domain).count > 0)
        return STIR_REFUSE(error, "a mix cannot take a channel or periods");
    stir_mix *made = STIR_ZEROS(stir_mix, 1);
    const stir_status status = made ? start(made, scene, duration, settings, error) : STIR_NO_MEMORY;
    if (status == STIR_OK)
        *mix = made;
    else
        stir_mix_free(made);
    return stir_explained(status, error);
}

void stir_mix_free(stir_mix *mix) {
    if (!mix)
        return;
    stir_close_lanes(&mix->slab);
    stir_slab_clear(&mix->slab);
    stir_scene_free(mix->scene);
    stir_load_clear(&mix->load);
    stir_dyeing_clear(&mix->dyeing);
    free(mix->lengths);
    free(mix);
}

static stir_status check_loading(const stir_mix *mix, const char *what, int64_t count, int64_t least,
                                 int64_t most, stir_error *error) {
    if (!mix)
        return STIR_REFUSE(error, "the mix is NULL");
    if (mix->time > 0)
        return STIR_REFUSE(error, "%s must be set before the mix advances", what);
    if (count < least || count > most)
        return STIR_REFUSE(error, "%s must number from %" PRId64 " to %" PRId64 ", not %" PRId64, what, least,
                           most, count);
    return STIR_OK;
}

static stir_status check_points(const char *what, int64_t count, const stir_complex *points,
                                stir_error *error) {
    if (count > 0 && !points)
        return STIR_REFUSE(error, "%s are NULL", what);
    for (int64_t i = 0; i < count; i++)
        if (!stir_in_range(from_public(points[i])))
            return STIR_REFUSE(error, "%s must be finite and within %g, but number %" PRId64 " is (%g, %g)",
                               what, STIR_MAX_MAGNITUDE, i, points[i].re, points[i].im);
    return STIR_OK;
}

static stir_status make_cloud(const stir_scene *scene, int64_t count, const cplx *points, stir_cloud *cloud) {
    stir_locator *locator = stir_locator_create(scene);
    *cloud = (stir_cloud){count, locator ? STIR_NEW(stir_particle, count) : NULL};
    for (int64_t i = 0; i < count && cloud->particles; i++)
        cloud->particles[i] =
            stir_particle_at(stir_in_fluid(locator, points[i]) ? points[i] : complex_of(NAN, NAN));
    stir_locator_free(locator);
    return cloud->particles ? STIR_OK : STIR_NO_MEMORY;
}

stir_status stir_mix_set_tracers(stir_mix *mix, int64_t count, const stir_complex *points,
                                 stir_error *error) {
    STIR_TRY(check_loading(mix, "the tracers", count, 0, STIR_MAX_TRACERS, error));
    STIR_TRY(check_points("the tracers", count, points, error));
    stir_cloud cloud;
    STIR_TRY(stir_explained(make_cloud(mix->scene, count, (const cplx *)points, &cloud), error));
    free(mix->load.tracers.particles);
    mix->load.tracers = cloud;
    return STIR_OK;
}

stir_status stir_mix_set_line(stir_mix *mix, int64_t count, const stir_complex *points, stir_error *error) {
    STIR_TRY(check_loading(mix, "the line's points", count, 2, STIR_MAX_LINE_POINTS / 4, error));
    STIR_TRY(check_points("the line's points", count, points, error));
    if (mix->slab.settings.tolerance > STIR_LOOSEST_LINE_TOLERANCE)
        stir_tighten_lanes(&mix->slab, STIR_LOOSEST_LINE_TOLERANCE);
    stir_line line = {0};
    const stir_status status = STIR_RESERVE(mix->lengths, mix->length_capacity, 1)
                                   ? stir_line_lay(&mix->slab, count, (const cplx *)points, &line, error)
                                   : STIR_NO_MEMORY;
    if (status != STIR_OK) {
        free(line.points);
        return stir_explained(status, error);
    }
    free(mix->load.line.points);
    mix->load.line = line;
    mix->lengths[0] = (stir_length_record){0, line.length};
    mix->length_count = 1;
    return STIR_OK;
}

static stir_status adopt_dye(stir_mix *mix, stir_dyeing *dyeing, stir_error *error) {
    if (dyeing->count == 0)
        return STIR_REFUSE(error, "there is too little fluid in the dye's box to put a particle in");
    stir_cloud cloud;
    STIR_TRY(make_cloud(mix->scene, dyeing->count, dyeing->starts, &cloud));
    if (stir_mixing_index(dyeing, cloud.particles, &mix->load.index) != STIR_OK) {
        free(cloud.particles);
        return STIR_NO_MEMORY;
    }
    free(mix->load.dye.particles);
    mix->load.dye = cloud;
    const stir_dyeing before = mix->dyeing;
    mix->dyeing = *dyeing;
    *dyeing = before;
    return STIR_OK;
}

stir_status stir_mix_set_dye(stir_mix *mix, int64_t count, stir_complex low, stir_complex high,
                             stir_complex from, stir_complex to, stir_error *error) {
    STIR_TRY(check_loading(mix, "the dye's particles", count, 1, STIR_MAX_TRACERS, error));
    STIR_TRY(check_points("the dye's four points", 4, (const stir_complex[]){low, high, from, to}, error));
    STIR_TRY(stir_check_positive(high.re - low.re, "the width of the dye's box", error));
    STIR_TRY(stir_check_positive(high.im - low.im, "the height of the dye's box", error));
    stir_dyeing dyeing;
    const stir_box box = {low.re, low.im, high.re, high.im};
    stir_status status =
        stir_dyeing_init(&dyeing, mix->scene, count, box, from_public(from), from_public(to));
    if (status == STIR_OK)
        status = adopt_dye(mix, &dyeing, error);
    stir_dyeing_clear(&dyeing);
    return stir_explained(status, error);
}

double stir_mix_time(const stir_mix *mix) {
    return mix ? mix->time : NAN;
}

const stir_scene *stir_mix_scene(const stir_mix *mix) {
    return mix ? mix->scene : NULL;
}

static int64_t read_cloud(const stir_cloud *cloud, int64_t capacity, stir_complex *points) {
    for (int64_t i = 0; points && i < min_count(capacity, cloud->count); i++)
        points[i] = to_public(cloud->particles[i].z);
    return cloud->count;
}

int64_t stir_mix_tracers(const stir_mix *mix, int64_t capacity, stir_complex *points) {
    return mix ? read_cloud(&mix->load.tracers, capacity, points) : 0;
}

int64_t stir_mix_line(const stir_mix *mix, int64_t capacity, stir_complex *points) {
    const int64_t count = mix ? mix->load.line.count : 0;
    for (int64_t i = 0; points && i < min_count(capacity, count); i++)
        points[i] = to_public(mix->load.line.points[i].particle.z);
    return count;
}

int64_t stir_mix_dye(const stir_mix *mix, int64_t capacity, stir_complex *points, uint8_t *dyed) {
    const int64_t count = mix ? read_cloud(&mix->load.dye, capacity, points) : 0;
    for (int64_t i = 0; dyed && i < min_count(capacity, count); i++)
        dyed[i] = mix->dyeing.dyed[i];
    return count;
}

int64_t stir_mix_vortices(const stir_mix *mix, int64_t capacity, stir_complex *points) {
    const int64_t count = mix ? mix->scene->vortex_count : 0;
    for (int64_t i = 0; points && i < min_count(capacity, count); i++)
        points[i] = to_public(mix->scene->vortices[i].position);
    return count;
}

double stir_mix_line_length(const stir_mix *mix) {
    return mix && mix->load.line.count > 0 ? mix->load.line.length : NAN;
}

double stir_mix_growth_rate(const stir_mix *mix) {
    if (!mix || mix->length_count < 2)
        return NAN;
    const stir_length_record *last = &mix->lengths[mix->length_count - 1], *before = mix->lengths;
    const double half = last->time / 2;
    while (before[1].time < half)
        before++;
    const double share = (half - before->time) / (before[1].time - before->time);
    return (log(last->length / before->length) - share * log(before[1].length / before->length)) / half;
}

double stir_mix_index(const stir_mix *mix) {
    return mix ? mix->load.index : NAN;
}
