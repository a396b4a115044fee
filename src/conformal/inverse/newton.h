/* Inverts a conformal map by Newton's method, at many points at once.
 *
 * No boundary of the image meets the disk about a point w that reaches to the nearest one. From any z whose
 * image lies in that disk, Newton's steps, if short enough, lead straight to w. The map is one to one, so an
 * end in the domain is the right one. */
#ifndef STIR_CONFORMAL_INVERSE_NEWTON_H
#define STIR_CONFORMAL_INVERSE_NEWTON_H

#include "base/number.h"

/* The search for one point. */
typedef struct {
    int64_t index;
    cplx w;           /* as the caller gave it */
    int64_t boundary; /* whose image is nearest to w */
    double distance;  /* to that image */
    double length;    /* the scale of the map's errors at w */
    cplx z, step;
    double miss;  /* of z's image */
    double floor; /* a miss below this may be rounding, or w may lie across the map's own slit */
    double trust; /* the longest step allowed; INFINITY while a guess is on trial */
    int stalls;   /* rounds since the miss was last halved */
    bool done;
} stir_newton_search;

typedef struct {
    const void *context;
    cplx origin;        /* w less this is the image that evaluate should give */
    double uncertainty; /* of the map, over a search's length */
    int64_t least_batch;
    bool is_polar; /* whether the image's boundaries are circles about 0, which log w makes straight */
    /* Optional. A point for each w, which is used if its image lies in the disk. work has room for as many.
     */
    stir_status (*guess)(const void *context, int64_t count, const cplx *w, cplx *guesses, cplx *work);
    /* Sets the boundary, distance and length from w, and returns whether a guess is worth trying there. */
    bool (*locate)(const void *context, stir_newton_search *search);
    /* Sets z to a point whose image is near w and on its side of the boundary, and the trust. */
    void (*start)(const void *context, stir_newton_search *search);
    /* z + step, or if that leaves the domain a point in it nearby. */
    cplx (*confine)(const void *context, const stir_newton_search *search);
    stir_status (*evaluate)(const void *context, int64_t count, const cplx *z, cplx *images, cplx *slopes);
} stir_invertible;

/* The arrays may be the same. STIR_INACCURATE, without a message, means that some point was not found, and is
 * NaN. */
stir_status stir_newton_invert(const stir_invertible *map, int64_t count, const cplx *w, cplx *z);

#endif
