#include "plot/canvas/libraries.h"

#include "base/status.h"

#include <dlfcn.h>
#include <loaded/cairo.h>
#include <loaded/gif.h>
#include <loaded/pango.h>
#include <loaded/png.h>
#include <string.h>

typedef struct {
    const char *file; /* where it was when this was built */
    const char *const *names;
    void *_Atomic *functions;
    size_t count;
} library;

#define LIBRARY(name, NAME)                                                                                  \
    static const char *const name##_names[] = {STIR_##NAME##_NAMES};                                         \
    enum { NAME##_COUNT = sizeof name##_names / sizeof *name##_names };                                      \
    void *_Atomic stir_##name##_functions[NAME##_COUNT];                                                     \
    static const library name##_library = {STIR_##NAME##_FILE, name##_names, stir_##name##_functions,        \
                                           NAME##_COUNT}

LIBRARY(cairo, CAIRO);
LIBRARY(png, PNG);
LIBRARY(gif, GIF);
LIBRARY(pango, PANGO);

/* Threads that race here store the same addresses, so no lock is needed. */
static stir_status load(const library *wanted, stir_error *error) {
    if (wanted->functions[wanted->count - 1])
        return STIR_OK;
    const char *name = strrchr(wanted->file, '/') + 1;
    void *handle = dlopen(name, RTLD_LAZY | RTLD_LOCAL);
    if (!handle)
        handle = dlopen(wanted->file, RTLD_LAZY | RTLD_LOCAL);
    for (size_t i = 0; i < wanted->count; i++) {
        void *function = handle ? dlsym(handle, wanted->names[i]) : NULL;
        if (!function)
            return STIR_FAIL(error, STIR_IO_ERROR, "pictures need the library %s: %s", name, dlerror());
        wanted->functions[i] = function;
    }
    return STIR_OK;
}

stir_status stir_load_picture_libraries(stir_error *error) {
    STIR_TRY(load(&cairo_library, error));
    STIR_TRY(load(&png_library, error));
    return load(&gif_library, error);
}

bool stir_load_pango(void) {
    return stir_load_picture_libraries(NULL) == STIR_OK && load(&pango_library, NULL) == STIR_OK;
}
