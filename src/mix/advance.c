/* Runs a mix on, a slab at a time. */
#include "base/memory.h"
#include "mix/run.h"

/* How far a boundary may travel in a slab. A line must be settled and refined before it has stretched much.
 */
enum { GRAINS = 4, GRAINS_WITH_A_LINE = 1, LEAST_LENGTH_RECORDS = 16 };
/* Slabs are shortened further where a line meets a sharp stagnation point, as beside a thin body's nose. A
 * stand-in that is strained more sinks into the flow's error, or rises out of the linear layer. */
#define AIMED_STRAIN 2
#define MOST_STRAIN 3
/* Any faster, and the flow stagnates so near an edge that the skin itself blunts it. */
#define MOST_SLABS_TIMES_TOLERANCE 0.003
enum { MOST_SLABS_A_GRAIN = 256, MOST_SLABS_ONCE_MISSED = 16 };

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

static stir_status carry_line(stir_mix *mix, stir_carrier *carrier, stir_line *after, bool *too_long,
                              stir_error *error) {
    stir_slab *slab = &mix->slab;
    const double length = slab->to - slab->from;
    const double allowed = length > 1.01 * mix->shortest_slab ? MOST_STRAIN : INFINITY;
    STIR_TRY(stir_line_carry(carrier, &mix->load.line, mix->most_line_points, allowed, after, error));
    mix->strain_rate = after->strain / length;
    *too_long = after->strain > allowed;
    if (!*too_long && after->strain > MOST_STRAIN)
        STIR_NOTE_MISS(slab,
                       "by time %.6g the line passes a sharp edge or nose too fast to be followed, so its "
                       "later lengths may be off by a tenth or more; tracers are not affected",
                       slab->to);
    return STIR_OK;
}

static stir_status carry_each(stir_mix *mix, stir_carrier *carrier, stir_load *after, bool *too_long,
                              stir_error *error) {
    if (mix->load.line.count > 0)
        STIR_TRY(carry_line(mix, carrier, &after->line, too_long, error));
    if (*too_long)
        return STIR_OK;
    STIR_TRY(carry_cloud(carrier, &mix->load.tracers, &after->tracers, error));
    STIR_TRY(carry_cloud(carrier, &mix->load.dye, &after->dye, error));
    return stir_mixing_index(&mix->dyeing, after->dye.particles, &after->index);
}

static stir_status carry_load(stir_mix *mix, stir_load *after, bool *too_long, stir_error *error) {
    const stir_load *load = &mix->load;
    const bool again = load->line.count > 0 || (load->tracers.count > 0 && load->dye.count > 0);
    stir_carrier carrier;
    stir_status status = stir_carrier_init(&carrier, &mix->slab, again);
    if (status == STIR_OK)
        status = carry_each(mix, &carrier, after, too_long, error);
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

/* Leaves the run where it was if the slab proves too long for the line. */
static stir_status cross_slab(stir_mix *mix, stir_load *after, stir_error *error) {
    stir_slab *slab = &mix->slab;
    const bool missed = slab->missed;
    const stir_error first_miss = slab->first_miss;
    bool too_long = false;
    STIR_TRY(stir_slab_report(slab, slab->from));
    STIR_TRY(stir_track_vortices(slab, &mix->pace, error));
    STIR_TRY(carry_load(mix, after, &too_long, error));
    if (too_long) {
        slab->missed = missed;
        slab->first_miss = first_miss;
        return STIR_OK;
    }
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

static void open_for_a_line(stir_mix *mix, double until) {
    stir_slab *slab = &mix->slab;
    stir_slab_open(slab, mix->time, next_record(mix, until), GRAINS_WITH_A_LINE);
    const double most = smaller(slab->missed ? MOST_SLABS_ONCE_MISSED : MOST_SLABS_A_GRAIN,
                                MOST_SLABS_TIMES_TOLERANCE / slab->settings.tolerance);
    mix->shortest_slab = larger(slab->grain / (most * slab->speed), STIR_TIME_SLACK * slab->duration);
    stir_slab_shorten(slab, larger(AIMED_STRAIN / mix->strain_rate, mix->shortest_slab));
}

static stir_status run_slab(stir_mix *mix, double until, stir_error *error) {
    if (mix->load.line.count > 0)
        open_for_a_line(mix, until);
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
