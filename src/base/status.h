/* Reporting and passing on failures. */
#ifndef STIR_BASE_STATUS_H
#define STIR_BASE_STATUS_H

#include "stirflow/base.h"

#include <stdbool.h>

/* Writes the message, if there is somewhere to write it. */
void stir_explain(stir_error *error, const char *format, ...) __attribute__((format(printf, 2, 3)));

/* Puts context, such as a file or body name, before the message already there. */
void stir_prefix(stir_error *error, const char *format, ...) __attribute__((format(printf, 2, 3)));

/* Macros, so that static analysis sees which status comes back. */
#define STIR_FAIL(error, status, ...) (stir_explain((error), __VA_ARGS__), (status))
#define STIR_REFUSE(error, ...) STIR_FAIL((error), STIR_BAD_INPUT, __VA_ARGS__)

#define STIR_TRY(call)                                                                                       \
    do {                                                                                                     \
        const stir_status tried_ = (call);                                                                   \
        if (tried_ != STIR_OK)                                                                               \
            return tried_;                                                                                   \
    } while (0)

/* For the way out of a public function: inner code returns these two statuses without a message. */
static inline stir_status stir_explained(stir_status status, stir_error *error) {
    if (status == STIR_NO_MEMORY || status == STIR_CANCELLED)
        stir_explain(error, "%s", stir_status_text(status));
    return status;
}

static inline bool stir_has_result(stir_status status) {
    return status == STIR_OK || status == STIR_INACCURATE;
}

#endif
