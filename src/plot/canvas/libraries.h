/* The picture libraries are loaded when first needed, by any thread, and then stay. Until then no function
 * from a <loaded/...> header may be called. cmake/Pictures.cmake writes those headers. */
#ifndef STIR_PLOT_CANVAS_LIBRARIES_H
#define STIR_PLOT_CANVAS_LIBRARIES_H

#include "stirflow/base.h"

#include <stdbool.h>

/* Cairo, libpng and giflib. One that is missing gives STIR_IO_ERROR. */
stir_status stir_load_picture_libraries(stir_error *error);

bool stir_load_pango(void);

#endif
