#ifndef STIR_CLI_GRID_H
#define STIR_CLI_GRID_H

#include "command.h"
#include "io/output/grid.h"

/* The grid that an option gives as NXxNY, over --window or else over the scene's fluid. */
stir_status cli_grid(const cli_call *call, const char *option, int most_points, stir_grid *grid);

#endif
