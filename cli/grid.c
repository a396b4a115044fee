#include "grid.h"

#include "plot/canvas/view.h"

#include <stdlib.h>
#include <string.h>

stir_status cli_grid(const cli_call *call, const char *option, int most_points, stir_grid *grid) {
    const char *text = cli_text(call, option), *digits = "0123456789", *cross = text + strspn(text, digits);
    const bool has_form = *cross && strchr("xX", *cross) && !cross[1 + strspn(cross + 1, digits)];
    grid->nx = strtoll(text, NULL, 10);
    grid->ny = has_form ? strtoll(cross + 1, NULL, 10) : 0;
    if (grid->nx < 1 || grid->ny < 1)
        return STIR_REFUSE(call->error,
                           "%s needs the numbers of points along x and y, such as 200x100, not \"%s\"",
                           option, text);
    if (grid->nx > most_points / grid->ny)
        return STIR_REFUSE(call->error, "%s %s has more points than the limit of %d", option, text,
                           most_points);
    const stir_box box = stir_fluid_window(call->scene);
    grid->low = (stir_complex){box.x0, box.y0};
    grid->high = (stir_complex){box.x1, box.y1};
    return cli_window(call, &grid->low, &grid->high);
}
