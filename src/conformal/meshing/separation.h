/* How far each boundary of a domain is from the others. */
#ifndef STIR_CONFORMAL_MESHING_SEPARATION_H
#define STIR_CONFORMAL_MESHING_SEPARATION_H

#include "conformal/discrete/domain.h"

typedef struct {
    double gap;   /* to the nearest other boundary or mirror image; 0 if they overlap */
    double depth; /* the least |Im t| at which the boundary eta(t), continued analytically, meets one */
} stir_separation;

/* One for each boundary. Far neighbours count as nearer than they are. */
stir_status stir_measure_separations(const stir_curve_domain *domain, stir_separation *separations);

#endif
