#include "base/status.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

const char *stir_status_text(stir_status status) {
    switch (status) {
#define STIR_STATUS_CASE(name, code, text)                                                                   \
    case name:                                                                                               \
        return text;
        STIR_STATUS_LIST(STIR_STATUS_CASE)
    }
    return "unknown status";
}

const char *stir_version(void) {
    return STIR_VERSION;
}

/* A message cut at its capacity must not end inside a UTF-8 character. */
static void drop_cut_character(stir_error *error) {
    size_t end = strlen(error->message);
    if (end + 1 < sizeof error->message)
        return;
    while (end > 0 && ((unsigned char)error->message[end - 1] & 0xC0) == 0x80)
        end--;
    if (end > 0 && (unsigned char)error->message[end - 1] >= 0xC0)
        error->message[end - 1] = '\0';
}

void stir_explain(stir_error *error, const char *format, ...) {
    if (!error)
        return;
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(error->message, sizeof error->message, format, arguments);
    va_end(arguments);
    drop_cut_character(error);
}

void stir_prefix(stir_error *error, const char *format, ...) {
    if (!error)
        return;
    const stir_error cause = *error;
    stir_error context;
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(context.message, sizeof context.message, format, arguments);
    va_end(arguments);
    stir_explain(error, "%s%s", context.message, cause.message);
}
