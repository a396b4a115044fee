/* Writing one JSON object, a key to a line. Numbers carry every digit, and are null where not finite. The
 * caller checks the file for errors. */
#ifndef STIR_IO_OUTPUT_JSON_WRITER_H
#define STIR_IO_OUTPUT_JSON_WRITER_H

#include "stirflow/scene.h"

#include <stdbool.h>
#include <stdio.h>

typedef struct {
    FILE *file;
    bool has_keys, is_list;
    int depth;
} stir_json_writer;

stir_json_writer stir_json_begin(FILE *file);
void stir_json_end(stir_json_writer *writer);

/* A list, an item to a line, or an object on one line. End it before going on. In a list all keys are NULL.
 */
stir_json_writer stir_json_open_list(stir_json_writer *writer, const char *key);
stir_json_writer stir_json_open_object(stir_json_writer *writer, const char *key);

void stir_json_count(stir_json_writer *writer, const char *key, int64_t count);
void stir_json_counts(stir_json_writer *writer, const char *key, int64_t count, const int64_t *values);
void stir_json_number(stir_json_writer *writer, const char *key, double value);
void stir_json_list(stir_json_writer *writer, const char *key, int64_t count, const double *values);
/* A list of rows, from values stored row by row. */
void stir_json_matrix(stir_json_writer *writer, const char *key, int64_t rows, int64_t columns,
                      const double *values);
/* The names and shapes of a scene's bodies, as a scene file gives them. A curve that is no ellipse, slit or
 * polygon becomes an outline through points on it. */
stir_status stir_json_bodies(stir_json_writer *writer, const char *key, const stir_scene *scene);

#endif
