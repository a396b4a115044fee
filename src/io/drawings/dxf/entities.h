/* The entities of DXF that draw a curve themselves. */
#ifndef STIR_IO_DRAWINGS_DXF_ENTITIES_H
#define STIR_IO_DRAWINGS_DXF_ENTITIES_H

#include "io/drawings/dxf/groups.h"

/* Adds the entity, or counts it as skipped. A POLYLINE takes the VERTEX records that follow it. */
stir_status stir_dxf_entity(stir_drawing *drawing, const stir_dxf_group *record, stir_pen pen);

/* Adds a SPLINE to the subpath that was last begun. */
stir_status stir_dxf_spline(stir_drawing *drawing, const stir_dxf_group *record);

#endif
