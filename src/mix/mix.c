/* Setting up a mix, and reading it. */
#include "base/memory.h"
#include "geometry/bounds/input.h"
#include "mix/motion/collision.h"
#include "mix/run.h"
#include "stirflow/limits.h"

#include <inttypes.h>

static stir_status start(stir_mix *mix, const stir_scene *scene, double duration,
                         const stir_settings *settings, stir_error *error) {
    const stir_settings resolved = stir_settings_resolve(settings, STIR_MIX_TOLERANCE);
    if (resolved.slit_method == STIR_SLITS_PREIMAGE)
        return STIR_REFUSE(error, "a mix solves slits directly, not through their preimage");
    mix->first_share = mix->share = NAN;
    mix->most_line_points = STIR_MAX_LINE_POINTS;
    STIR_TRY(stir_scene_copy(scene, &mix->scene));
    stir_error cause = {""};
    const stir_status settled = stir_settle_circulations(mix->scene, &resolved, &cause);
    if (!stir_has_result(settled))
        return STIR_FAIL(error, settled, "%s", cause.message);
    STIR_TRY(stir_store_init(&mix->store, mix->scene, duration, resolved));
    if (settled != STIR_OK)
        STIR_NOTE_MISS(&mix->store, "at time 0: %s", cause.message);
    STIR_TRY(stir_scene_copy(mix->scene, &mix->spare_scene));
    return stir_refuse_motion(mix->store.motion, duration, &resolved, error);
}

stir_status stir_mix_create(const stir_scene *scene, double duration, const stir_settings *settings,
                            stir_mix **mix, stir_error *error) {
    if (!mix)
        return STIR_REFUSE(error, "the place for the mix is NULL");
    *mix = NULL;
    if (!(duration >= 0 && duration <= STIR_MAX_MAGNITUDE))
        return STIR_REFUSE(error, "the time must lie between 0 and %g, not %g", STIR_MAX_MAGNITUDE, duration);
    STIR_TRY(stir_scene_check(scene, error));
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
    stir_ledger_free(mix->ledger);
    stir_store_clear(&mix->store);
    stir_scene_free(mix->scene);
    stir_scene_free(mix->spare_scene);
    stir_cargo_clear(&mix->cargo);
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

/* A point at NaN is how a run reports one that is not in the fluid. */
static stir_status check_points(const char *what, int64_t count, const stir_complex *points,
                                bool may_be_absent, stir_error *error) {
    if (count > 0 && !points)
        return STIR_REFUSE(error, "%s are NULL", what);
    for (int64_t i = 0; i < count; i++)
        if (!stir_in_range(from_public(points[i])) &&
            !(may_be_absent && isnan(points[i].re) && isnan(points[i].im)))
            return STIR_REFUSE(error, "%s must be finite and within %g, but number %" PRId64 " is (%g, %g)",
                               what, STIR_MAX_MAGNITUDE, i, points[i].re, points[i].im);
    return STIR_OK;
}

stir_status stir_mix_set_tracers(stir_mix *mix, int64_t count, const stir_complex *points,
                                 stir_error *error) {
    STIR_TRY(check_loading(mix, "the tracers", count, 0, STIR_MAX_TRACERS, error));
    STIR_TRY(check_points("the tracers", count, points, true, error));
    stir_cloud cloud;
    STIR_TRY(stir_explained(stir_cloud_init(&cloud, mix->scene, count, (const cplx *)points), error));
    free(mix->cargo.tracers.particles);
    mix->cargo.tracers = cloud;
    return STIR_OK;
}

stir_status stir_mix_set_line(stir_mix *mix, int64_t count, const stir_complex *points, stir_error *error) {
    STIR_TRY(check_loading(mix, "the line's points", count, 2, STIR_MAX_LINE_POINTS / 4, error));
    STIR_TRY(check_points("the line's points", count, points, false, error));
    stir_measured_line line = {0};
    const stir_status status =
        STIR_RESERVE(mix->lengths, mix->length_capacity, 1)
            ? stir_measured_line_lay(&mix->store, count, (const cplx *)points, &line, error)
            : STIR_NO_MEMORY;
    stir_measured_line_clear(status == STIR_OK ? &mix->cargo.line : &line);
    STIR_TRY(stir_explained(status, error));
    mix->cargo.line = line;
    mix->lengths[0] = (stir_length_record){0, line.length};
    mix->length_count = 1;
    return STIR_OK;
}

static stir_status adopt_dye(stir_mix *mix, stir_dyeing *dyeing, stir_error *error) {
    if (dyeing->count == 0)
        return STIR_REFUSE(error, "there is too little fluid in the dye's box to put a particle in");
    stir_cloud cloud;
    STIR_TRY(stir_cloud_init(&cloud, mix->scene, dyeing->count, dyeing->starts));
    if (stir_unlike_share(dyeing, cloud.particles, &mix->share) != STIR_OK) {
        free(cloud.particles);
        return STIR_NO_MEMORY;
    }
    mix->first_share = mix->share;
    free(mix->cargo.dye.particles);
    mix->cargo.dye = cloud;
    const stir_dyeing before = mix->dyeing;
    mix->dyeing = *dyeing;
    *dyeing = before;
    return STIR_OK;
}

stir_status stir_mix_set_dye(stir_mix *mix, int64_t count, stir_complex low, stir_complex high,
                             stir_complex from, stir_complex to, stir_error *error) {
    STIR_TRY(check_loading(mix, "the dye's particles", count, 1, STIR_MAX_TRACERS, error));
    STIR_TRY(
        check_points("the dye's four points", 4, (const stir_complex[]){low, high, from, to}, false, error));
    STIR_TRY(stir_check_positive(high.re - low.re, "the width of the dye's box", error));
    STIR_TRY(stir_check_positive(high.im - low.im, "the height of the dye's box", error));
    stir_dyeing dyeing;
    const stir_dyed_region region = {{low.re, low.im, high.re, high.im}, from_public(from), from_public(to)};
    stir_status status = stir_dyeing_init(&dyeing, mix->scene, count, region);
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
    return mix ? read_cloud(&mix->cargo.tracers, capacity, points) : 0;
}

int64_t stir_mix_line(const stir_mix *mix, int64_t capacity, stir_complex *points) {
    const int64_t count = mix ? mix->cargo.line.fine.count : 0;
    for (int64_t i = 0; points && i < min_count(capacity, count); i++)
        points[i] = to_public(mix->cargo.line.fine.points[i].at);
    return count;
}

int64_t stir_mix_dye(const stir_mix *mix, int64_t capacity, stir_complex *points, uint8_t *dyed) {
    const int64_t count = mix ? read_cloud(&mix->cargo.dye, capacity, points) : 0;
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
    return mix && mix->cargo.line.fine.count > 0 ? mix->cargo.line.length : NAN;
}

double stir_mix_line_length_error(const stir_mix *mix) {
    return mix && mix->cargo.line.fine.count > 0 ? mix->cargo.line.error : NAN;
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
    return mix ? stir_mixing_index(mix->first_share, mix->share) : NAN;
}
