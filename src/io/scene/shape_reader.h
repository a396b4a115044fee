/* Shapes out of a scene's JSON. */
#ifndef STIR_IO_SCENE_SHAPE_READER_H
#define STIR_IO_SCENE_SHAPE_READER_H

#include "io/scene/outline_reader.h"

/* Start from {fields}, and start the outlines' reader with this list. */
typedef struct {
    stir_fields *fields;
    stir_shape_list list; /* what the last object gave: one shape, or one for each curve of its file */
    stir_outline_reader outlines;
} stir_shape_reader;

/* The object may also have the other keys, whose list ends with NULL or is NULL. */
stir_status stir_shapes_read(stir_shape_reader *reader, const stir_json *object,
                             const char *const *other_keys);
void stir_shape_reader_clear(stir_shape_reader *reader);

#endif
