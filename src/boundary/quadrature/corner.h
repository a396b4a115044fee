/* Corners, each compressed to an inner and an outer panel on every arm. A corner here is any point where the
 * density is singular: two arms of a closed curve or a slit, one arm at a slit's tip or on a wall, or three
 * at the root of a fence. */
#ifndef STIR_BOUNDARY_QUADRATURE_CORNER_H
#define STIR_BOUNDARY_QUADRATURE_CORNER_H

#include "base/pool.h"
#include "boundary/quadrature/close_quadrature.h"

enum { STIR_MAX_ARMS = 3 };

/* An arc from the corner at 0: v from -2 to 0 comes in, or v from 0 to 2 goes out. Its inner panel has |v|
 * < 1.
 */
typedef struct {
    stir_arc arc;
    int direction; /* -1 if it comes in, 1 if it goes out */
    bool is_sheet; /* whether it carries vorticity, as on a slit, and not sources */
} stir_arm;

/* The arms' slopes at the corner have about one length; that of the first is the wedge's unit. */
typedef struct {
    int count;
    stir_arm arms[STIR_MAX_ARMS]; /* any that comes in is first, and a fence is last */
    double fluid_side;            /* 1 if the normals point to the left, -1 if to the right */
    cplx wall;                    /* the unit direction of a wall through the corner, or 0 */
    /* Two arms of sources that are nearly in line need no outer panels. */
    bool is_shallow;
} stir_wedge;

static inline double stir_wedge_unit(const stir_wedge *wedge) {
    return magnitude(wedge->arms[0].arc.c[1]);
}

static inline int stir_panels_an_arm(const stir_wedge *wedge) {
    return wedge->is_shallow ? 1 : 2;
}

/* Whether fluid can go all round the corner, which then needs to be told its circulation. */
static inline bool stir_wedge_is_free(const stir_wedge *wedge) {
    return wedge->arms[0].is_sheet && wedge->wall == 0;
}

/* The least angle between two arms, or an arm and its image; at most pi. */
double stir_wedge_opening(const stir_wedge *wedge);

/* The halvings of the inner panels on which a solved density is known. */
enum { STIR_CORNER_LEVELS = 40 };

typedef struct stir_corner stir_corner;
typedef struct stir_corner_tables stir_corner_tables;

/* One compression for each wedge, up to similarity. All zeros is an empty cache. */
typedef struct {
    stir_corner **corners, **buckets;
    stir_corner_tables *tables;
    stir_pool matrices;
    int64_t count, capacity, completed;
} stir_corner_cache;

/* NULL when memory runs out. A new corner is not usable before stir_corners_complete. */
const stir_corner *stir_corner_find(stir_corner_cache *cache, const stir_wedge *wedge, int order,
                                    double tolerance);
/* Compresses the new corners, in parallel. */
stir_status stir_corners_complete(stir_corner_cache *cache, const stir_close_rule *rule, double tolerance);
void stir_corner_cache_clear(stir_corner_cache *cache);

/* The matrix from a corner's data to the density that acts on everything else. Both go arm by arm, each in
 * its own direction. The datum at a node is the normal velocity that the corner's panels, and their images,
 * must give; on a sheet's outer panel it is at the stations of influence.h, from the apex outward. A free
 * corner's last datum is the integral of its density. Lengths are in the wedge's unit. */
const double *stir_corner_map(const stir_corner *corner);

/* Recovers the density within the inner panels. Level l is two panels an arm, 2^(l + 1) times smaller than
 * the inner ones; it has the true density on the outer of them, and on the inner that which acts on distant
 * points.
 */
void stir_corner_expand(const stir_corner *corner, const double *data, double *levels);

/* The weights on the data of a convex corner or a slit's tip that give the speed of its singular flow,
 * counter-clockwise and about so many units away. False when memory runs out. */
bool stir_corner_weigh_mode(const stir_corner *corner, double distance, double *weights);

#endif
