#include "mix/store/interval.h"

#include "base/memory.h"

stir_interval *stir_interval_create(const stir_scene *scene, const stir_motion *motion, double from,
                                    const cplx *vortices) {
    stir_interval *interval = STIR_ZEROS(stir_interval, 1);
    if (!interval)
        return NULL;
    interval->from = from;
    interval->track_count = stir_singularity_count(scene);
    interval->tracks = STIR_ZEROS(stir_track, interval->track_count);
    if (stir_obstacles_init(&interval->obstacles, scene, motion, from) != STIR_OK || !interval->tracks) {
        stir_interval_free(interval);
        return NULL;
    }
    for (int64_t k = 0, place = 0; k < interval->track_count; k++) {
        const bool is_free = stir_mover_of(scene, scene->body_count + k).free;
        interval->tracks[k] = (stir_track){.positions = {is_free ? vortices[k] : 0},
                                           .charge = stir_singularity_at(interval->obstacles.scene, k).charge,
                                           .is_free = is_free,
                                           .place = place};
        place += interval->tracks[k].charge != 0;
    }
    return interval;
}

void stir_interval_free(stir_interval *interval) {
    if (!interval)
        return;
    for (int64_t k = 0; interval->trees && k < interval->obstacles.part_count; k++)
        stir_quadtree_clear(&interval->trees[k]);
    for (int m = 0; m < STIR_INSTANTS; m++)
        stir_field_free(interval->solved.fields[m]);
    stir_obstacles_clear(&interval->obstacles);
    free(interval->tracks);
    free(interval->trees);
    free(interval->frames);
    stir_tiling_clear(&interval->tiling);
    free(interval);
}

static cplx series_value(const stir_pose_series *series, int number, double tau) {
    cplx powers[STIR_INSTANTS];
    for (int k = 0; k < STIR_INSTANTS; k++)
        powers[k] = complex_of(series->powers[k][number], series->powers[k][number + 1]);
    return stir_power_sum(powers, tau);
}

stir_pose stir_frame_pose(const stir_interval *interval, int64_t frame, double time) {
    if (frame < interval->obstacles.part_count)
        return stir_part_pose(&interval->obstacles.parts[frame], time);
    const stir_track *track = &interval->tracks[frame - interval->obstacles.part_count];
    const stir_pose_series *series = &interval->frames[frame];
    /* Exact at the ends, so that a particle on a vortex is still on it in the next interval. */
    const double tau = stir_tau_at(interval, time), inside = 1 - 1e-12;
    const cplx position = fabs(tau) < inside ? series->start + series_value(series, STIR_SHIFT, tau)
                                             : track->positions[tau < 0 ? 0 : STIR_INSTANTS - 1];
    return (stir_pose){.to = position, .rotation = 1, .velocity = series_value(series, STIR_VELOCITY, tau)};
}

static void fill_series(stir_pose_series *series, const stir_pose *poses) {
    cplx values[STIR_POSE_NUMBERS / 2][STIR_INSTANTS], powers[STIR_INSTANTS];
    for (int m = 0; m < STIR_INSTANTS; m++) {
        values[STIR_TURN / 2][m] = conj(poses[m].rotation);
        values[STIR_SHIFT / 2][m] = poses[m].to - poses[0].to;
        values[STIR_VELOCITY / 2][m] = conj(poses[m].rotation) * poses[m].velocity;
        values[STIR_SPIN / 2][m] = poses[m].spin;
    }
    for (int number = 0; number < STIR_POSE_NUMBERS; number += 2) {
        stir_chebyshev_powers(values[number / 2], powers);
        for (int k = 0; k < STIR_INSTANTS; k++) {
            series->powers[k][number] = creal(powers[k]);
            series->powers[k][number + 1] = cimag(powers[k]);
        }
    }
    series->center = poses[0].from;
    series->start = poses[0].to;
}

static void fill_frames(stir_interval *interval) {
    const int64_t parts = interval->obstacles.part_count;
    interval->top_speed = interval->obstacles.speed;
    for (int64_t frame = 0; frame < parts + interval->track_count; frame++) {
        stir_pose poses[STIR_INSTANTS];
        for (int m = 0; m < STIR_INSTANTS; m++) {
            const int solved = m % interval->solved.instant_count;
            if (frame < parts) {
                poses[m] = stir_part_pose(&interval->obstacles.parts[frame], interval->solved.times[solved]);
                continue;
            }
            stir_track *track = &interval->tracks[frame - parts];
            track->positions[m] = track->positions[solved];
            poses[m] =
                (stir_pose){.to = track->positions[m], .rotation = 1, .velocity = track->velocities[solved]};
            interval->top_speed = larger(magnitude(poses[m].velocity), interval->top_speed);
        }
        fill_series(&interval->frames[frame], poses);
    }
}

stir_status stir_interval_finish(stir_interval *interval, int count, stir_instant *instants, double speed,
                                 double tolerance) {
    /* What a solved field holds for each node, or a little more. */
    enum { NODE_BYTES = 400, FIXED_BYTES = 20000 };
    stir_solved_instants *solved = &interval->solved;
    solved->instant_count = count;
    solved->speed = speed;
    solved->tolerance = tolerance;
    for (int m = 0; m < count; m++) {
        solved->times[m] = instants[m].time;
        solved->fields[m] = instants[m].field;
        solved->bytes += FIXED_BYTES + NODE_BYTES * instants[m].field->source_count;
        instants[m].field = NULL;
    }
    const int64_t parts = interval->obstacles.part_count;
    interval->trees = STIR_ZEROS(stir_quadtree, parts);
    interval->frames = STIR_NEW(stir_pose_series, parts + interval->track_count);
    if (!interval->trees || !interval->frames)
        return STIR_NO_MEMORY;
    fill_frames(interval);
    for (int64_t k = 0; k < parts; k++)
        if (interval->obstacles.parts[k].hull.radius > 0)
            STIR_TRY(stir_quadtree_init(&interval->trees[k], &interval->obstacles.parts[k], solved));
    return stir_tiling_init(interval);
}
