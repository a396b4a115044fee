/* What the fuzz targets share. */
#ifndef STIR_FUZZ_TARGET_H
#define STIR_FUZZ_TARGET_H

#include "io/text/text.h"

#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static inline void require_at(bool holds, const char *condition, const char *file, int line) {
    if (holds)
        return;
    (void)fprintf(stderr, "%s:%d: not true: %s\n", file, line, condition);
    abort();
}

#define require(condition) require_at(condition, #condition, __FILE__, __LINE__)

/* Whether the status is STIR_OK. The only other that may come is a refusal, whose message is valid UTF-8. */
static inline bool succeeded(stir_status status, const stir_error *error) {
    if (status == STIR_OK)
        return true;
    require(status == STIR_BAD_INPUT && error->message[0]);
    stir_text decoded;
    require(stir_text_decode(error->message, (int64_t)strlen(error->message), &decoded, NULL) == STIR_OK);
    require(decoded.size <= (int64_t)strlen(error->message));
    free(decoded.chars);
    return false;
}

#endif
