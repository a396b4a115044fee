/* Which point of a closed curve goes to which point of its slit, and of which face. */
#ifndef STIR_CONFORMAL_INVERSE_CORRESPONDENCE_H
#define STIR_CONFORMAL_INVERSE_CORRESPONDENCE_H

#include "conformal/discrete/discrete_map.h"

/* An angle runs once around each image, with the domain on its left: a slit is center + half axis cos(angle),
 * and a vessel's image is -cot(angle / 2). The knots of boundary j, from first[j] up to first[j + 1], pair
 * increasing angles from 0 to 2 pi with parameters t. */
typedef struct {
    int64_t *first;
    double *angles, *parameters;
} stir_correspondence;

/* images holds the map's value at each node. */
stir_status stir_correspondence_create(const stir_discrete_map *map, const cplx *images,
                                       stir_correspondence *table);
/* All zeros is safe, and so is what a failed call left. */
void stir_correspondence_clear(stir_correspondence *table);

/* The complex angles of a point off a slit, and of one above the real line; their imaginary parts are
 * positive. */
cplx stir_angle_on_slit(const stir_shape *slit, cplx w);
cplx stir_angle_on_line(cplx w);

/* A point of the domain that goes nearly to the given angle, or toward it if that is more than a node's
 * spacing from boundary j. spacing receives the distance between the knots there. */
cplx stir_corresponding_point(const stir_discrete_map *map, const stir_correspondence *table, int64_t j,
                              cplx angle, double *spacing);

#endif
