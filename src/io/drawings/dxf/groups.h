/* A DXF file is a list of groups, each a line with a code and a line with a value. Code 0 opens a record. */
#ifndef STIR_IO_DRAWINGS_DXF_GROUPS_H
#define STIR_IO_DRAWINGS_DXF_GROUPS_H

#include "io/drawings/drawing.h"

/* A record is given by its first group. */
typedef struct {
    int32_t code, line; /* the value's */
    const char *value;
} stir_dxf_group;

/* The codes that mean the same in most records. A point's y has the code of its x plus 10, and z plus 20. */
enum {
    STIR_DXF_NAME = 2,
    STIR_DXF_HANDLE = 5,
    STIR_DXF_LINE_TYPE = 6,
    STIR_DXF_LAYER = 8,
    STIR_DXF_POINT = 10,
    STIR_DXF_SECOND_POINT = 11,
    STIR_DXF_Y = 10,
    STIR_DXF_FLAGS = 70,
    STIR_DXF_EXTRUSION = 210
};

/* Cuts up the text and points into it. The first group opens a record, and the last is EOF. The caller frees
 * groups, whatever the status. */
stir_status stir_dxf_groups(stir_text *text, stir_dxf_group **groups, stir_error *error);

bool stir_dxf_is(const stir_dxf_group *record, const char *type);
/* The record after any but EOF. */
const stir_dxf_group *stir_dxf_next(const stir_dxf_group *record);

/* The record's first group with this code, or NULL; its value, or an empty one; and that as an integer, or 0.
 */
const stir_dxf_group *stir_dxf_find(const stir_dxf_group *record, int code);
const char *stir_dxf_text(const stir_dxf_group *record, int code);
long stir_dxf_integer(const stir_dxf_group *record, int code);

stir_status stir_dxf_value(stir_drawing *drawing, const stir_dxf_group *group, double *number);
/* Leaves the number alone if the record lacks the code. */
stir_status stir_dxf_number(stir_drawing *drawing, const stir_dxf_group *record, int code, double *number);
/* From the group of an x, which may be NULL for the origin, and the y that follows. */
stir_status stir_dxf_point(stir_drawing *drawing, const stir_dxf_group *x, cplx *point);

/* 1 for a record that is seen from above, and -1 for one seen from below. Refuses any other extrusion. */
stir_status stir_dxf_facing(stir_drawing *drawing, const stir_dxf_group *record, double *facing);

#endif
