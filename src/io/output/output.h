/* Output files that replace their target only once they are complete. */
#ifndef STIR_IO_OUTPUT_OUTPUT_H
#define STIR_IO_OUTPUT_OUTPUT_H

#include "stirflow/base.h"

#include <stdbool.h>
#include <stdio.h>

typedef struct {
    FILE *file;
    const char *path; /* the caller's, for messages */
    char *target;     /* the path with its links followed */
    char *draft;      /* what file writes to, beside the target; NULL for a device or a pipe */
    bool committed;
} stir_output;

/* A path that cannot be written is bad input. */
stir_status stir_output_open(const char *path, stir_output *output, stir_error *error);
/* Closes the file and, if every write to it succeeded, puts it in place. */
stir_status stir_output_commit(stir_output *output, stir_error *error);
/* Releases the output. Unless it was committed, the target stays as it was. All zeros is safe. */
void stir_output_clear(stir_output *output);
/* Whether two open outputs would replace the same file, however their paths spell it. */
bool stir_outputs_collide(const stir_output *a, const stir_output *b);

/* Of the folder that opens the path, with its final slash. */
int stir_folder_length(const char *path);
/* The extension includes its dot and matches in either letter case. */
bool stir_has_extension(const char *path, const char *extension);

#endif
