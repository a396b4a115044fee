/* The flow over an interval of time in which no leg ends. With tau from -1 to 1 across it,
 *
 *     W(z, tau) = conj(stream) + sum over images of parts of W_part(y(z, tau), tau)
 *                              + sum over point singularities of charge / (z - position(tau)),
 *
 * where y is z in the part's frame. Every function of tau is interpolated between the solved instants.
 *
 * The frames in which a particle may be followed are numbered: the parts', then the point singularities'. */
#ifndef STIR_MIX_STORE_INTERVAL_H
#define STIR_MIX_STORE_INTERVAL_H

#include "mix/store/quadtree.h"
#include "mix/store/solves.h"

/* y = center + turn (z - start - shift), and the frame's own velocity at center in its own axes. */
enum { STIR_TURN = 0, STIR_SHIFT = 2, STIR_VELOCITY = 4, STIR_SPIN = 6, STIR_POSE_NUMBERS = 8 };
typedef struct {
    _Alignas(64) double powers[STIR_INSTANTS][STIR_POSE_NUMBERS];
    cplx center, start;
} stir_pose_series;

enum { STIR_GROUP = 8 };
/* Point singularities, side by side. Those without a charge stand far away. */
typedef struct {
    _Alignas(64) double x[STIR_INSTANTS][STIR_GROUP], y[STIR_INSTANTS][STIR_GROUP];
    double charge_re[STIR_GROUP], charge_im[STIR_GROUP];
} stir_point_group;

typedef struct {
    int64_t part;
    stir_image image;
} stir_part_image;

typedef struct {
    double from, to;
    stir_obstacles obstacles;
    stir_solved_instants solved;
    double top_speed; /* of any part or point singularity */
    int64_t track_count;
    stir_track *tracks;
    stir_quadtree *trees;     /* of each part that has a shape */
    stir_pose_series *frames; /* of each part, then of each track */
    int64_t image_count, group_count;
    stir_part_image *images;
    stir_point_group *groups; /* the tracks, then their images */
} stir_interval;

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
