/* The shapes that one object of a scene gives. */
#ifndef STIR_IO_SCENE_SHAPE_LIST_H
#define STIR_IO_SCENE_SHAPE_LIST_H

#include "geometry/shape/shape.h"

/* Starts as all zeros. */
typedef struct {
    stir_shape **items;
    int64_t count, capacity;
    int64_t point_count; /* of all shapes so far, dropped ones too */
} stir_shape_list;

/* Where the next shape goes, or NULL if memory ran out. */
stir_shape **stir_next_shape(stir_shape_list *list);
/* Refuses too many in the scene. */
stir_status stir_count_points(stir_shape_list *list, int64_t count, stir_error *error);
/* Frees all but the first so many. */
void stir_drop_shapes(stir_shape_list *list, int64_t kept);

#endif
