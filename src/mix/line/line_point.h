/* The points of a material line, how far apart they may be, and where a new one goes. */
#ifndef STIR_MIX_LINE_LINE_POINT_H
#define STIR_MIX_LINE_LINE_POINT_H

#include "mix/particles/advect.h"

/* A point at NaN parts two pieces. */
typedef struct {
    stir_particle particle;
    cplx at;       /* the true point, for which the particle may stand in */
    cplx normal;   /* of the nearest boundary */
    double height; /* of the particle over that */
    double reach;  /* the distance on which the flow changes here */
} stir_line_point;

typedef struct {
    double resolution; /* how far a chord may stray from the line */
    double grain;      /* the radius of the smallest thing that stirs it */
    stir_skin skin;
    double tolerance; /* of its points' steps */
    int64_t most_points;
} stir_line_fineness;

/* The solids at one time. */
typedef struct {
    const stir_obstacles *obstacles;
    double time;
    const stir_line_fineness *fineness;
} stir_line_setting;

stir_line_point stir_line_point_of(const stir_obstacles *obstacles, double time, stir_particle particle,
                                   double reach);

static inline stir_line_point stir_line_parting(void) {
    return (stir_line_point){.particle = stir_particle_at(complex_of(NAN, NAN)), .at = complex_of(NAN, NAN)};
}

/* Whether the point is so near a boundary that its gap matters more than its place. */
bool stir_is_low(const stir_line_setting *setting, const stir_line_point *point);

/* How far apart two neighbours are: round any thin body between them, and a resolution more if their gaps
 * differ much. */
double stir_way_between(const stir_line_setting *setting, const stir_line_point *a, const stir_line_point *b);

/* Four points in a row, of which the middle two are a segment's ends. Past an end of the line is a parting.
 */
typedef const stir_line_point *stir_stencil[4];

/* Above 1 if the segment needs a point in between. */
double stir_coarseness(const stir_line_setting *setting, stir_stencil points);
/* Whether the segment would do without the point that lies between its ends. */
bool stir_is_spare(const stir_line_setting *setting, stir_stencil points, const stir_line_point *middle);
stir_line_point stir_point_between(const stir_line_setting *setting, stir_stencil points);
/* Signed, or 0 where the two ends disagree, as along the sides of a corner. */
double stir_segment_curvature(stir_stencil points);

#endif
