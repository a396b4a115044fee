/* Telling the encoding of raw bytes, and turning them into UTF-8. */
#ifndef STIR_IO_TEXT_ENCODING_H
#define STIR_IO_TEXT_ENCODING_H

#include "io/text/text.h"

/* How a file starts. A list of these ends with {0}. */
typedef struct {
    const char *bytes;
    int64_t size;
    const char *meaning;
} stir_signature;

/* The meaning of the first that fits, or NULL. */
const char *stir_recognise(const stir_text *raw, const stir_signature *known);

/* UTF-16 or UTF-32 with its byte order, or NULL for text in single bytes. */
const char *stir_wide_encoding(const stir_text *raw);

/* The bytes are followed by a zero. What is neither wide nor UTF-8 is read in the encoding that it declares,
 * or failing that as Windows-1252. */
stir_status stir_to_utf8(stir_text *text, stir_text_format format, stir_error *error);

/* Of the UTF-8 character at a byte, or 0 if it is malformed. The terminator stops the scan. */
int stir_utf8_length(const unsigned char *at);

#endif
