/* DXF as text, from R12 on, seen from above. */
#ifndef STIR_IO_DRAWINGS_DXF_DXF_H
#define STIR_IO_DRAWINGS_DXF_DXF_H

#include "io/drawings/drawing.h"

/* Model space, in drawing units. Cuts up the text. */
stir_status stir_dxf_read(stir_text *text, stir_drawing *drawing);

/* The code page that the header names; empty if there is none. */
stir_excerpt stir_dxf_encoding(const stir_text *raw);

#endif
