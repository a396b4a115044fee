/* Shapes out of a scene's JSON. */
#ifndef STIR_IO_SCENE_SHAPE_READER_H
#define STIR_IO_SCENE_SHAPE_READER_H

#include "io/outlines/outline_file.h"
#include "io/scene/fields.h"
#include "scene/scene.h"

/* Start from {fields, folder, origin}. */
typedef struct {
    stir_fields *fields;
    const char *folder; /* of the scene, or "" */
    stir_scene_origin *origin;
    /* What the last object gave: one shape, or one for each ring of its file. */
    stir_shape **shapes;
    int64_t shape_count, shape_capacity;
    /* The last file read, which the next body may well use too. */
    const char *file;
    stir_outline outline;
    int64_t point_count; /* of all shapes so far */
} stir_shape_reader;

/* The object may also have the other keys, whose list ends with NULL or is NULL. */
stir_status stir_shapes_read(stir_shape_reader *reader, const stir_json *object,
                             const char *const *other_keys);
void stir_shape_reader_clear(stir_shape_reader *reader);

#endif
