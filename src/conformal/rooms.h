/* How much room each boundary of a domain has. */
#ifndef STIR_CONFORMAL_ROOMS_H
#define STIR_CONFORMAL_ROOMS_H

#include "conformal/domain.h"

typedef struct {
    double gap;   /* to the nearest other boundary or mirror image; 0 if they overlap */
    double depth; /* how far off the real axis the boundary's parameter must go to reach any of them */
} stir_room;

/* One for each boundary. Far neighbours count as nearer than they are. */
stir_status stir_measure_rooms(const stir_curve_domain *domain, stir_room *rooms);

#endif
