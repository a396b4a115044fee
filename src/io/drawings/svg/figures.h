/* The elements of SVG that draw a curve themselves. */
#ifndef STIR_IO_DRAWINGS_SVG_FIGURES_H
#define STIR_IO_DRAWINGS_SVG_FIGURES_H

#include "io/drawings/svg/document.h"

/* Adds a path or a basic shape, and does nothing for any other element. */
stir_status stir_svg_figure(stir_drawing *drawing, const stir_element *element, stir_pen pen, cplx viewport);

/* The commands of a path's attribute d. */
stir_status stir_svg_path(stir_drawing *drawing, const char *commands, stir_pen pen);

#endif
