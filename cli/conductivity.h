/* The effective conductivity in the summary of a solve with two periods. */
#ifndef STIR_CLI_CONDUCTIVITY_H
#define STIR_CLI_CONDUCTIVITY_H

#include "command.h"

#include "io/output/json_writer.h"

typedef struct {
    bool found;
    double tensor[4], error_estimate;
} cli_conductivity;

/* nodes are those of the scene's own flow. */
stir_status cli_find_conductivity(cli_call *call, int64_t nodes, cli_conductivity *conductivity);

/* These write nothing unless it was found. */
void cli_conductivity_json(stir_json_writer *json, const cli_conductivity *conductivity);
void cli_conductivity_text(FILE *file, const cli_conductivity *conductivity);

#endif
