/* The dye as a region, whose interface with the clear fluid is a material line. */
#ifndef STIR_MIX_DYE_INTERFACE_H
#define STIR_MIX_DYE_INTERFACE_H

#include "mix/dye/dyeing.h"
#include "mix/line/line.h"

enum { STIR_WITNESSES = 31 };

typedef struct {
    stir_line_fineness fineness;
    stir_line line;
    double time;
    bool has_outgrown; /* its limit of points, just after that time */
    /* Particles whose kind is known, which tell the two sides apart. */
    int witness_count;
    stir_particle witnesses[STIR_WITNESSES];
    bool dyed[STIR_WITNESSES];
} stir_dye_interface;

/* At time 0, true to the given distance. The caller frees the line's points, whatever the status. */
stir_status stir_interface_init(stir_dye_interface *interface, const stir_store *store,
                                const stir_dyeing *dyeing, double resolution, int64_t most_points,
                                stir_error *error);
/* As far toward a later time as the limit of points allows. */
stir_status stir_interface_advance(stir_dye_interface *interface, stir_store *store, double time,
                                   stir_error *error);

/* The interface as one ring, closed through the solids. The dye is the fluid that it winds round an odd
 * number of times, or if inverted the rest. */
typedef struct {
    cplx *points;
    int64_t count, capacity;
    bool inverted;
} stir_dye_ring;

/* The scene is that of the interface's time. The ring starts as all zeros, and the caller frees its points.
 */
stir_status stir_interface_ring(const stir_dye_interface *interface, const stir_scene *scene,
                                stir_dye_ring *ring);

#endif
