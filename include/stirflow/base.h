/* Types, statuses and settings that every part of stirflow shares. */
#ifndef STIRFLOW_BASE_H
#define STIRFLOW_BASE_H

#include <stdint.h>

#if defined(__GNUC__)
#define STIR_API __attribute__((visibility("default")))
#else
#define STIR_API
#endif

#ifdef __cplusplus
extern "C" {
#endif

/* A point or a vector, x + iy. Laid out like C's double complex and C++'s std::complex<double>. */
typedef struct stir_complex {
    double re, im;
} stir_complex;

/* Codes are never renumbered. */
#define STIR_STATUS_LIST(X)                                                                                  \
    X(STIR_OK, 0, "done")                                                                                    \
    X(STIR_INACCURATE, 1, "the tolerance was not reached")                                                   \
    X(STIR_BAD_INPUT, 2, "bad input")                                                                        \
    X(STIR_NO_MEMORY, 3, "out of memory")                                                                    \
    X(STIR_CANCELLED, 4, "cancelled")                                                                        \
    X(STIR_IO_ERROR, 5, "reading or writing failed")

/* STIR_INACCURATE still delivers the best result found. After any other failure a handle that the call would
 * have made is NULL. */
typedef enum stir_status {
#define STIR_STATUS_CODE(name, code, text) name = (code),
    STIR_STATUS_LIST(STIR_STATUS_CODE)
#undef STIR_STATUS_CODE
} stir_status;

/* Receives the cause, in UTF-8, of any status but STIR_OK. Wherever one is asked for, NULL will do. */
typedef struct stir_error {
    char message[1024];
} stir_error;

STIR_API const char *stir_status_text(stir_status status);
STIR_API const char *stir_version(void);

/* Called on the caller's thread during long work; fraction runs from 0 to 1 within a stage. A non-zero
 * return ends the work with STIR_CANCELLED. */
typedef int (*stir_progress)(void *context, const char *stage, double fraction);

typedef enum stir_slit_method { STIR_SLITS_DIRECT = 0, STIR_SLITS_PREIMAGE = 1 } stir_slit_method;

/* Options for a solve, a map or a mix. Wherever settings are asked for, NULL means the defaults. */
typedef struct stir_settings stir_settings;

STIR_API stir_status stir_settings_create(stir_settings **settings, stir_error *error);
STIR_API void stir_settings_free(stir_settings *settings);
/* From 1e-15 to 0.1. The default is 1e-10, except in a mix. */
STIR_API stir_status stir_settings_set_tolerance(stir_settings *settings, double tolerance,
                                                 stir_error *error);
/* A fixed, even number of nodes on each curve; 0, the default, chooses them from the tolerance. */
STIR_API stir_status stir_settings_set_nodes(stir_settings *settings, int64_t nodes, stir_error *error);
STIR_API stir_status stir_settings_set_slit_method(stir_settings *settings, stir_slit_method method,
                                                   stir_error *error);
/* Minor over major axis of the preimage's ellipses, up to 1; 0, the default, lets the library choose. */
STIR_API stir_status stir_settings_set_ratio(stir_settings *settings, double ratio, stir_error *error);
/* Zero selects the plain preimage iteration instead of the accelerated one. */
STIR_API void stir_settings_set_acceleration(stir_settings *settings, int accelerate);
STIR_API void stir_settings_set_progress(stir_settings *settings, stir_progress progress, void *context);

#ifdef __cplusplus
}
#endif
#endif
