/* The solids during a time in which no leg ends, as rigid parts. Part 0 is all that is at rest, with any
 * vessel and walls; each moving body is a part of its own. A part's frame has the coordinates of the start of
 * that time. Threads may share the obstacles. */
#ifndef STIR_MIX_OBSTACLES_OBSTACLES_H
#define STIR_MIX_OBSTACLES_OBSTACLES_H

#include "mix/motion/motion.h"
#include "mix/obstacles/clearance.h"
#include "mix/obstacles/sector.h"

enum { STIR_AT_REST = 0 };

typedef struct {
    const stir_scene *scene;
    bool moves;
    int64_t body_count;
    const int64_t *bodies;
    stir_box_tree *body_tree;
    stir_strip strip; /* round its bodies */
    stir_hull hull; /* round its shapes, and at rest round their mirror images too; of radius 0 without any */
    double speed;   /* the most that any of it has */
    stir_course course;
    stir_pose start;           /* of its body, from time 0 */
    stir_fixed_boundary fixed; /* at rest, for the sectors of its junctions */
    int64_t sector_count;
    stir_sector *sectors;
    stir_box_tree *sector_tree;
} stir_rigid_part;

typedef struct {
    stir_scene *scene; /* at the start */
    int64_t part_count;
    stir_rigid_part *parts;
    int64_t *bodies;
    double speed; /* of the fastest part */
} stir_obstacles;

/* scene is that of time 0. Clear the obstacles whatever the status. */
stir_status stir_obstacles_init(stir_obstacles *obstacles, const stir_scene *scene, const stir_motion *motion,
                                double time);
void stir_obstacles_clear(stir_obstacles *obstacles);

static inline bool stir_part_has_vessel(const stir_rigid_part *part) {
    return !part->moves && part->scene->has_vessel;
}

/* From the part's frame to the plane at a time. The frame of a circle does not turn. */
stir_pose stir_part_pose(const stir_rigid_part *part, double time);

/* These two are in the part's frame. The second gives the nearest sector's apex within reach, or NULL. */
stir_clearance stir_part_clearance(const stir_rigid_part *part, cplx y);
const stir_sector *stir_part_sector(const stir_rigid_part *part, cplx y, double reach);

/* The nearest of all parts to the point y of one part's frame, and the point's place in that one's frame. */
typedef struct {
    int64_t part;
    cplx y;
    stir_clearance clearance;
    cplx shift; /* of the part's copy that is meant; y is as if beside the part itself */
} stir_nearest_part;
stir_nearest_part stir_find_nearest(const stir_obstacles *obstacles, double time, int64_t part, cplx y);

#endif
