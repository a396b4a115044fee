/* The part of stirflow solve that --capacity adds. */
#ifndef STIR_CLI_CAPACITY_H
#define STIR_CLI_CAPACITY_H

#include "command.h"

#include "io/output/json_writer.h"

/* All zeros is none, which writes nothing. */
typedef struct {
    bool is_found;
    double value;
    double *matrix; /* NULL for a logarithmic capacity; the caller frees it */
} cli_capacity;

/* Raises the error estimate to the capacity's. */
stir_status cli_find_capacity(cli_call *call, cli_capacity *capacity, double *error_estimate);

void cli_capacity_json(stir_json_writer *json, const stir_scene *scene, const cli_capacity *capacity);
void cli_capacity_text(FILE *file, const stir_scene *scene, const cli_capacity *capacity);

#endif
