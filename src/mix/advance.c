/* Runs a mix on, a slab at a time. */
#include "base/memory.h"
#include "mix/run.h"

/* How far a boundary may travel in a slab. A line must be settled and refined before it has stretched much.
 */
enum { GRAINS = 4, GRAINS_WITH_A_LINE = 1, LEAST_LENGTH_RECORDS = 16 };

void stir_load_clear(stir_load *load) {
    free(load->tracers.particles);
    free(load->dye.particles);
    free(load->line.points);
}

static stir_status carry_cloud(stir_carrier *carrier, const stir_cloud *before, stir_cloud *after,
                               stir_error *error) {
    *after =
        (stir_cloud){before->count, stir_duplicate(before->particles, before->count, sizeof(stir_particle))};
    return after->particles ? stir_carry(carrier, after->count, after->particles, error) : STIR_NO_MEMORY;
}

static stir_status carry_each(stir_mix *mix, stir_carrier *carrier, stir_load *after, stir_error *error) {
    STIR_TRY(carry_cloud(carrier, &mix->load.tracers, &after->tracers, error));
    STIR_TRY(carry_cloud(carrier, &mix->load.dye, &after->dye, error));
    if (mix->load.line.count > 0)
        STIR_TRY(stir_line_carry(carrier, &mix->load.line, mix->most_line_points, &after->line, error));
    return stir_mixing_index(&mix->dyeing, after->dye.particles, &after->index);
}

static stir_status carry_load(stir_mix *mix, stir_load *after, stir_error *error) {
    const stir_load *load = &mix->load;
    const bool again = load->line.count > 0 || (load->tracers.count > 0 && load->dye.count > 0);
    stir_carrier carrier;
    stir_status status = stir_carrier_init(&carrier, &mix->slab, again);
    if (status == STIR_OK)
        status = carry_each(mix, &carrier, after, error);
    stir_carrier_clear(&carrier);
    return status;
}

/* Swaps the loads, and cannot fail. */
static void commit(stir_mix *mix, stir_load *after) {
    stir_slab *slab = &mix->slab;
    const stir_load before = mix->load;
    mix->load = *after;
    *after = before;
    const stir_scene shown = *mix->scene;
    *mix->scene = *slab->posed;
    *slab->posed = shown;
    for (int64_t v = 0; v < mix->scene->vortex_count; v++)
        slab->tracks[v] = (stir_track){.start = mix->scene->vortices[v].position};
    mix->time = slab->to;
    if (mix->load.line.count > 0)
        mix->lengths[mix->length_count++] = (stir_length_record){mix->time, mix->load.line.length};
}

static stir_status cross_slab(stir_mix *mix, stir_load *after, stir_error *error) {
    stir_slab *slab = &mix->slab;
    STIR_TRY(stir_slab_report(slab, slab->from));
    STIR_TRY(stir_track_vortices(slab, &mix->pace, error));
    STIR_TRY(carry_load(mix, after, error));
    STIR_TRY(stir_slab_place(slab, slab->to, slab->posed));
    if (!STIR_RESERVE(mix->lengths, mix->length_capacity, mix->length_count + 1))
        return STIR_NO_MEMORY;
    commit(mix, after);
    return STIR_OK;
}

/* The growth rate needs the line's length at enough times, and above all halfway. */
static double next_record(const stir_mix *mix, double until) {
    const double spacing = mix->slab.duration / LEAST_LENGTH_RECORDS;
    const double next = spacing * (floor(mix->time * (1 + STIR_TIME_SLACK) / spacing) + 1);
    return next * (1 + STIR_TIME_SLACK) < until ? next : until;
}

static stir_status run_slab(stir_mix *mix, double until, stir_error *error) {
    if (mix->load.line.count > 0)
        stir_slab_open(&mix->slab, mix->time, next_record(mix, until), GRAINS_WITH_A_LINE);
    else
        stir_slab_open(&mix->slab, mix->time, until, GRAINS);
    stir_load after = {0};
    const stir_status status = cross_slab(mix, &after, error);
    stir_load_clear(&after);
    return status;
}

stir_status stir_mix_advance(stir_mix *mix, double time, stir_error *error) {
    if (!mix)
        return STIR_REFUSE(error, "the mix is NULL");
    stir_slab *slab = &mix->slab;
    if (!(time >= mix->time && time <= slab->duration * (1 + STIR_TIME_SLACK)))
        return STIR_REFUSE(error, "the mix can advance to times from %.15g to %.15g, not to %.15g", mix->time,
                           slab->duration, time);
    while (mix->time < time && !mix->stuck) {
        stir_error cause = {""};
        const stir_status status = run_slab(mix, time, &cause);
        if (status == STIR_INACCURATE) {
            /* The end of the run matters more than any earlier miss. */
            mix->stuck = slab->missed = true;
            slab->first_miss = cause;
        } else if (status != STIR_OK) {
            return stir_explained(STIR_FAIL(error, status, "%s", cause.message), error);
        }
    }
    return slab->missed ? STIR_FAIL(error, STIR_INACCURATE, "%s", slab->first_miss.message) : STIR_OK;
}
