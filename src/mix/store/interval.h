/* The flow over an interval of time in which no leg ends. With tau from -1 to 1 across it,
 *
 *     W(z, tau) = conj(stream) + sum over images of parts of W_part(y(z, tau), tau)
 *                              + sum over point singularities of charge / (z - position(tau)),
 *
 * where y is z in the part's frame. Every function of tau is interpolated between the solved instants.
 * tile.h says which images are summed.
 *
 * The frames in which a particle may be followed are numbered: the parts', then the point singularities'. */
#ifndef STIR_MIX_STORE_INTERVAL_H
#define STIR_MIX_STORE_INTERVAL_H

#include "mix/store/solves.h"
#include "mix/store/tile.h"

/* y = center + turn (z - start - shift), and the frame's own velocity at center in its own axes. */
enum { STIR_TURN = 0, STIR_SHIFT = 2, STIR_VELOCITY = 4, STIR_SPIN = 6, STIR_POSE_NUMBERS = 8 };
typedef struct {
    _Alignas(64) double powers[STIR_INSTANTS][STIR_POSE_NUMBERS];
    cplx center, start;
} stir_pose_series;

struct stir_interval {
    double from, to;
    stir_obstacles obstacles;
    stir_solved_instants solved;
    double top_speed; /* of any part or point singularity */
    int64_t track_count;
    stir_track *tracks;
    stir_quadtree *trees;     /* of each part that has a shape */
    stir_pose_series *frames; /* of each part, then of each track */
    stir_tiling tiling;
};

/* Starts an interval, whose free vortices stand where given. NULL when memory runs out. */
stir_interval *stir_interval_create(const stir_scene *scene, const stir_motion *motion, double from,
                                    const cplx *vortices);
void stir_interval_free(stir_interval *interval);

/* Takes over the fields of the instants, and readies the interval for evaluation. */
stir_status stir_interval_finish(stir_interval *interval, int count, stir_instant *instants, double speed,
                                 double tolerance);

static inline double stir_tau_at(const stir_interval *interval, double time) {
    return 2 * (time - interval->from) / (interval->to - interval->from) - 1;
}

/* A point singularity stands at 0 in its frame, which does not turn. */
stir_pose stir_frame_pose(const stir_interval *interval, int64_t frame, double time);

#endif
