/* What stirflow map tells of a map. */
#ifndef STIR_CLI_MAP_SUMMARY_H
#define STIR_CLI_MAP_SUMMARY_H

#include "stirflow/map.h"

#include <stdbool.h>
#include <stdio.h>

typedef struct {
    const stir_map *map;
    bool preimage; /* whether the slits were given, and the closed curves found */
    double seconds;
} cli_map_summary;

stir_status cli_map_json(FILE *file, cli_map_summary summary);
void cli_map_text(FILE *file, cli_map_summary summary);

#endif
