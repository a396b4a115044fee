/* Numbers, lengths and transforms in the attributes of SVG. */
#ifndef STIR_IO_DRAWINGS_SVG_VALUES_H
#define STIR_IO_DRAWINGS_SVG_VALUES_H

#include "io/drawings/svg/document.h"

/* Past white space and commas. */
const char *stir_svg_skip(const char *at);

/* Moves past the next number, if one is next. Numbers need nothing between them, as in 1-2.5.5 */
bool stir_svg_number(stir_drawing *drawing, const char **at, double *number);

/* Names the attribute, and shows its text from the place of the fault. */
stir_status stir_svg_refuse(stir_drawing *drawing, const char *name, const char *at);

/* In user units; whole is what 100% means. Leaves length alone if the attribute is missing or auto. */
stir_status stir_svg_length(stir_drawing *drawing, const stir_element *element, const char *name,
                            double whole, double *length);
/* Two lengths, against the viewport's width and height. */
stir_status stir_svg_pair(stir_drawing *drawing, const stir_element *element, const char *x, const char *y,
                          cplx viewport, cplx *pair);

/* Applies a list of transforms, which ends with the text or its CSS declaration, inside the map. */
stir_status stir_svg_transform(stir_drawing *drawing, const char *list, stir_affine *map);

/* If the element has a viewBox: fits it, inside the map, to a viewport of this size, and gives its own size.
 */
stir_status stir_svg_view(stir_drawing *drawing, const stir_element *element, cplx *viewport,
                          stir_affine *map);

#endif
