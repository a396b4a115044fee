/* The slab: the stretch of time now being run. No leg ends within it, so all motion in it is smooth.
 *
 * An obstacle is whatever a particle must get round. The bodies come first, then the vortices; STIR_VESSEL
 * stands for the vessel or the wall, and for the frame at rest. */
#ifndef STIR_MIX_SLAB_H
#define STIR_MIX_SLAB_H

#include "base/status.h"
#include "flow/solve/sequence.h"
#include "mix/chebyshev.h"
#include "mix/motion/motion.h"

/* A vortex during the slab. */
typedef struct {
    cplx start;
    cplx velocity[STIR_SAMPLES];
} stir_track;

enum { STIR_MAX_LANES = 4 };

/* One of the solvers that work side by side. */
typedef struct {
    stir_sequence *sequence;
    stir_scene *scene;
} stir_lane;

typedef struct {
    /* For the whole run. */
    stir_settings settings;
    double duration;
    stir_scene *scene; /* at time 0 */
    stir_motion *motion;
    stir_hull *hulls;
    double width;         /* of the scene; 0 for a lone vortex */
    double rounding;      /* lengths up to this are lost in its coordinates */
    double grain;         /* the radius of the smallest boundary, specks aside; INFINITY without any */
    int64_t chain_pieces; /* of all polygons and outlines */
    bool has_slits;
    int lane_count;
    stir_lane lanes[STIR_MAX_LANES];
    stir_scene *posed; /* scratch for placing */
    double fraction;   /* of the run, as last reported */
    bool missed;       /* whether the tolerance was */
    stir_error first_miss;

    double from, to;
    double speed;              /* the driving speed, to which the tolerance refers */
    bool steady;               /* whether the flow stays as it is */
    stir_instant *steady_flow; /* once solved, for as long as slabs stay steady */
    stir_course *courses;
    stir_track *tracks;
} stir_slab;

/* All but the lanes. It needs clearing even after a failure. */
stir_status stir_slab_init(stir_slab *slab, const stir_scene *scene, double duration,
                           const stir_settings *settings);
void stir_slab_clear(stir_slab *slab);

/* Starts a slab that ends by until, and in which no boundary travels more than the given number of grains.
 * The vortices' tracks are still to be found. */
void stir_slab_open(stir_slab *slab, double from, double until, double grains);

/* Keeps the first of as many equal parts as leave none longer than this. Returns whether it cut any off. */
bool stir_slab_shorten(stir_slab *slab, double longest);

static inline int64_t stir_obstacle_count(const stir_slab *slab) {
    return slab->scene->body_count + slab->scene->vortex_count;
}

static inline bool stir_is_vortex(const stir_slab *slab, int64_t obstacle) {
    return obstacle >= slab->scene->body_count;
}

/* The frame in which an obstacle stands still. Those of circles and vortices do not turn. */
stir_pose stir_slab_pose(const stir_slab *slab, int64_t obstacle, double time);
double stir_obstacle_speed(const stir_slab *slab, int64_t obstacle);

/* Moves the bodies and vortices in a copy of the scene to the time. */
stir_status stir_slab_place(const stir_slab *slab, double time, stir_scene *posed);

/* Keeps the first cause only. */
#define STIR_NOTE_MISS(slab, ...)                                                                            \
    do {                                                                                                     \
        if (!(slab)->missed)                                                                                 \
            stir_explain(&(slab)->first_miss, __VA_ARGS__);                                                  \
        (slab)->missed = true;                                                                               \
    } while (0)

/* Tells the caller that the run has got at least as far as the time. */
stir_status stir_slab_report(stir_slab *slab, double time);

#endif
