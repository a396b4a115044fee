/* Loads, as the commands find and write them. */
#ifndef STIR_CLI_LOADS_H
#define STIR_CLI_LOADS_H

#include "command.h"

#include "io/output/json_writer.h"
#include "stirflow/loads.h"

/* All zeros is none. */
typedef struct {
    stir_load *loads; /* of the bodies, then of the vessel */
    stir_coefficients *coefficients, total;
} cli_loads;

/* stir_pressure_solve through cli_accept. */
stir_status cli_solve_pressure(cli_call *call, const stir_flow *flow, stir_pressure **pressure);

/* Clear them whatever the status. */
stir_status cli_find_loads(cli_call *call, const stir_pressure *pressure, cli_loads *found);
void cli_loads_clear(cli_loads *found);

/* Whether the scene has a section in a stream, whose summary gives its lift. */
bool cli_has_lift(const stir_scene *scene);

/* The lift, if there is any, and with --loads all the loads. */
void cli_loads_json(stir_json_writer *json, const cli_call *call, const cli_loads *found);
void cli_loads_text(FILE *file, const cli_call *call, const cli_loads *found);

/* The keys of one load, into an open object. */
void cli_load_keys(stir_json_writer *object, const stir_load *load);

#endif
