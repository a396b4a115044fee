/* SVG, as far as it draws curves. */
#ifndef STIR_IO_DRAWINGS_SVG_SVG_H
#define STIR_IO_DRAWINGS_SVG_SVG_H

#include "io/drawings/drawing.h"

/* In the user units of the outermost element, with y negated. */
stir_status stir_svg_read(const stir_text *text, stir_drawing *drawing);

/* The encoding that the XML declaration names; empty if there is none. */
stir_excerpt stir_svg_encoding(const stir_text *raw);

#endif
