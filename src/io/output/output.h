/* Output files that replace their target only once they are complete. A draft is renamed onto the target,
 * or copied into it where renaming would change its owner, split its links or be refused. A device, a pipe or
 * a file that the caller already has open, such as /dev/fd/3, is written directly. */
#ifndef STIR_IO_OUTPUT_OUTPUT_H
#define STIR_IO_OUTPUT_OUTPUT_H

#include "io/output/paths.h"
#include "stirflow/base.h"

#include <stdbool.h>
#include <stdio.h>

typedef struct {
    FILE *file;
    const char *path; /* the caller's, for messages */
    char *target;     /* the path with its links followed */
    char *draft;      /* the name of what file writes to, beside the target, or NULL */
    FILE *original;   /* the target, if it is a file that is being replaced */
    bool in_place, renamed;
} stir_output;

/* A path that cannot be written is bad input. */
stir_status stir_output_open(const char *path, stir_output *output, stir_error *error);
/* Closes the file and, if every write to it succeeded, puts it in place. */
stir_status stir_output_commit(stir_output *output, stir_error *error);
/* Releases the output. Unless it was committed, the target stays as it was. All zeros is safe. */
void stir_output_clear(stir_output *output);
/* Whether two open outputs would replace the same file, however their paths spell it. */
bool stir_outputs_collide(const stir_output *a, const stir_output *b);

#endif
