/* The share of a flow that one boundary causes. It is analytic on the fluid's side of that boundary, through
 * any other, and has no mirror image, stream or point singularity of the scene in it. */
#ifndef STIR_FLOW_FIELD_OWN_FIELD_H
#define STIR_FLOW_FIELD_OWN_FIELD_H

#include "flow/field/field.h"

/* Adds W = u - iv at up to STIR_BATCH points, which are in the scene's own coordinates. */
void stir_add_own_field(const stir_field *field, int64_t boundary, int64_t count, const cplx *points,
                        cplx *w);

/* The same by the plain sum of its charges, at points relative to the field's origin. */
void stir_add_own_charges(const stir_field *field, int64_t boundary, stir_fine_points points, cplx *w);

#endif
