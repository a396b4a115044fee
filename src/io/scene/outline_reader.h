/* The shape "outline": points in the scene, rings in a table, or the curves of a drawing. */
#ifndef STIR_IO_SCENE_OUTLINE_READER_H
#define STIR_IO_SCENE_OUTLINE_READER_H

#include "io/outlines/outline_file.h"
#include "io/scene/drawing_file.h"
#include "io/scene/fields.h"
#include "io/scene/shape_list.h"
#include "scene/scene.h"

/* The object that is the vessel, and what is known of it if it came from a drawing. */
typedef struct {
    const stir_json *object;
    const char *file, *path;
    stir_shape *shape; /* in the drawing's coordinates */
    int64_t unused;    /* curves inside it, until a body comes from the same file */
} stir_drawn_vessel;

/* Start from {fields, shapes, folder, origin}. */
typedef struct {
    stir_fields *fields;
    stir_shape_list *shapes;
    const char *folder; /* of the scene, or "" */
    stir_scene_origin *origin;
    /* The last file read, which the next body may well use too. */
    const char *file, *select, *path;
    stir_outline outline;
    stir_drawn_curves curves;
    stir_drawn_vessel vessel;
} stir_outline_reader;

/* Adds to the shapes. The vessel must be read before the bodies. */
stir_status stir_outline_read(stir_outline_reader *reader, const stir_json *object);
/* Adds the notes that had to wait for the last body. */
stir_status stir_outline_reader_finish(stir_outline_reader *reader);
void stir_outline_reader_clear(stir_outline_reader *reader);

#endif
