/* Runs a mix on, a stride at a time. A stride lies within one interval of the stored flow. */
#include "base/memory.h"
#include "mix/run.h"

/* A run is cut into at least so many equal parts: for a cancelled run to keep some of its work, and for the
 * growth rate to find the line's length at enough times, and above all halfway. */
enum { LEAST_STRIDES = 4, LEAST_STRIDES_WITH_A_LINE = 16 };
/* In grains: how far the flow may go in a stride, which bounds the wait for a report. */
#define LONGEST_STRIDE 64

void stir_cargo_clear(stir_cargo *cargo) {
    free(cargo->tracers.particles);
    /* NOLINTNEXTLINE(clang-analyzer-unix.Malloc): it misses that each stride starts a new cargo */
    free(cargo->dye.particles);
    stir_measured_line_clear(&cargo->line);
}

static stir_status carry_copy(stir_mix *mix, double from, double to, const stir_cloud *before,
                              stir_cloud *after, stir_error *error) {
    *after = (stir_cloud){before->count,
                          stir_duplicate(before->particles, before->count, sizeof(stir_particle)), NULL, 0};
    return after->particles ? stir_carry(&mix->store, from, to, after, error) : STIR_NO_MEMORY;
}

/* Where the stride that is under way ends, whatever time has been asked for. */
static stir_status find_stride_end(stir_mix *mix, double *end, stir_error *error) {
    const double duration = mix->store.duration;
    const double spacing =
        duration / (mix->cargo.line.fine.count > 0 ? LEAST_STRIDES_WITH_A_LINE : LEAST_STRIDES);
    const double next = smaller(spacing * (floor(mix->time * (1 + STIR_TIME_SLACK) / spacing) + 1), duration);
    stir_advection advection;
    STIR_TRY(stir_next_advection(&mix->store, mix->time, next, &advection, end, error));
    const double longest =
        LONGEST_STRIDE * stir_grain_of(mix->store.scene) / advection.interval->solved.speed;
    *end =
        smaller(larger(mix->dye_time + larger(longest, duration / 1024), mix->time + spacing / 1024), *end);
    return STIR_OK;
}

static void swap_clouds(stir_cloud *a, stir_cloud *b) {
    const stir_cloud other = *a;
    *a = *b;
    *b = other;
}

/* Takes over what has been carried, and cannot fail. */
static void commit(stir_mix *mix, double time, stir_cargo *after) {
    swap_clouds(&mix->cargo.tracers, &after->tracers);
    if (after->dye.particles) {
        swap_clouds(&mix->cargo.dye, &after->dye);
        mix->dye_time = time;
    }
    const stir_measured_line line = mix->cargo.line;
    mix->cargo.line = after->line;
    after->line = line;
    if (mix->cargo.line.fine.count > 0)
        mix->lengths[mix->length_count++] = (stir_length_record){time, mix->cargo.line.length};
    mix->time = time;
}

static stir_status take_stride(stir_mix *mix, double until, bool with_dye, stir_cargo *after,
                               stir_error *error) {
    double end;
    STIR_TRY(stir_store_report(&mix->store, mix->time / mix->store.duration));
    STIR_TRY(find_stride_end(mix, &end, error));
    const bool is_cut = until < end * (1 - STIR_TIME_SLACK);
    end = until <= end * (1 + STIR_TIME_SLACK) ? until : end;
    if (mix->cargo.line.fine.count > 0) {
        if (!STIR_RESERVE(mix->lengths, mix->length_capacity, mix->length_count + 1))
            return STIR_NO_MEMORY;
        STIR_TRY(stir_measured_line_carry(&mix->store, mix->most_line_points, mix->time, end,
                                          &mix->cargo.line, &after->line, error));
    }
    STIR_TRY(carry_copy(mix, mix->time, end, &mix->cargo.tracers, &after->tracers, error));
    if (with_dye || !is_cut)
        STIR_TRY(carry_copy(mix, mix->dye_time, end, &mix->cargo.dye, &after->dye, error));
    commit(mix, end, after);
    return STIR_OK;
}

static stir_status run_until(stir_mix *mix, double time, bool with_dye, stir_error *cause) {
    stir_status status = STIR_OK;
    while (status == STIR_OK && mix->time < time && !mix->stuck) {
        stir_cargo after = {0};
        status = take_stride(mix, time, with_dye, &after, cause);
        stir_cargo_clear(&after);
    }
    if (status == STIR_INACCURATE) {
        /* The end of the run matters more than any earlier miss. */
        mix->stuck = mix->store.missed = true;
        mix->store.first_miss = *cause;
        return STIR_OK;
    }
    return status;
}

/* The scene and the index are brought up to the run's time only when the caller can see them. */
static stir_status show_present(stir_mix *mix, bool with_index) {
    STIR_TRY(stir_store_place(&mix->store, mix->time, mix->spare_scene, NULL));
    const stir_scene shown = *mix->scene;
    *mix->scene = *mix->spare_scene;
    *mix->spare_scene = shown;
    return with_index && mix->cargo.dye.count > 0
               ? stir_unlike_share(&mix->dyeing, mix->cargo.dye.particles, &mix->share)
               : STIR_OK;
}

stir_status stir_mix_verdict(const stir_mix *mix, stir_error *error) {
    return mix->store.missed ? STIR_FAIL(error, STIR_INACCURATE, "%s", mix->store.first_miss.message)
                             : STIR_OK;
}

static stir_status advance(stir_mix *mix, double time, bool with_dye, stir_error *error) {
    if (!mix)
        return STIR_REFUSE(error, "the mix is NULL");
    const double duration = mix->store.duration;
    if (!(time >= mix->time && time <= duration * (1 + STIR_TIME_SLACK)))
        return STIR_REFUSE(error, "the mix can advance to times from %.15g to %.15g, not to %.15g", mix->time,
                           duration, time);
    stir_error cause = {""};
    const stir_status status = run_until(mix, time, with_dye, &cause);
    const stir_status shown = mix->time > 0 ? show_present(mix, with_dye || mix->stuck) : STIR_OK;
    if (status != STIR_OK || shown != STIR_OK)
        return stir_explained(STIR_FAIL(error, status != STIR_OK ? status : shown, "%s", cause.message),
                              error);
    return stir_mix_verdict(mix, error);
}

stir_status stir_mix_advance(stir_mix *mix, double time, stir_error *error) {
    return advance(mix, time, true, error);
}

stir_status stir_mix_advance_but_dye(stir_mix *mix, double time, stir_error *error) {
    return advance(mix, time, false, error);
}

stir_status stir_mix_bounds(stir_mix *mix, stir_box *bounds) {
    stir_store *store = &mix->store;
    *bounds = stir_motion_bounds(store->motion, store->duration);
    bool has_free_vortices = false;
    for (int64_t v = 0; v < store->scene->vortex_count; v++)
        has_free_vortices =
            has_free_vortices || stir_mover_of(store->scene, store->scene->body_count + v).free;
    for (double time = 0;
         has_free_vortices && !store->scene->has_vessel && time * (1 + STIR_TIME_SLACK) < store->duration;) {
        stir_stored_flow flow;
        const stir_status status = stir_store_flow(store, time, false, &flow, NULL);
        if (status != STIR_OK)
            return status == STIR_INACCURATE ? STIR_OK : status;
        for (int64_t k = 0; k < flow.interval->track_count; k++)
            for (int m = 0; m < STIR_INSTANTS; m++)
                *bounds = stir_box_union(*bounds, stir_box_around(flow.interval->tracks[k].positions[m], 0));
        time = flow.interval->to;
    }
    return STIR_OK;
}
