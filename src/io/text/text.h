/* The one way in for text: whatever was saved becomes UTF-8 with \n line ends. */
#ifndef STIR_IO_TEXT_TEXT_H
#define STIR_IO_TEXT_TEXT_H

#include "stirflow/base.h"

#include <stdbool.h>

/* chars[size] is the only zero. The caller frees chars, which is NULL after a failure. */
typedef struct {
    char *chars;
    int64_t size;
    int64_t garbled_line;  /* the first that was read as Windows-1252 but plainly is not, or 0 */
    bool was_single_bytes; /* whether any byte was read as Windows-1252 */
} stir_text;

/* The start of some text, safe to show in a message. */
typedef struct {
    char text[72];
} stir_excerpt;
stir_excerpt stir_excerpt_of(const char *start, const char *end);
stir_excerpt stir_excerpt_of_string(const char *string);

/* A NULL path is standard input. Messages leave naming the file to the caller. */
stir_status stir_text_read(const char *path, int64_t max_bytes, stir_text *text, stir_error *error);
typedef struct {
    int64_t max_bytes;
    /* May refuse a long file by its first few pages, before the rest is read. Or NULL. */
    stir_status (*check_head)(const stir_text *head, stir_error *error);
    /* Names the encoding of bytes that are not Unicode, or gives an empty name. Or NULL. */
    stir_excerpt (*declared_encoding)(const stir_text *raw);
} stir_text_format;
stir_status stir_text_read_as(const char *path, stir_text_format format, stir_text *text, stir_error *error);

stir_status stir_text_decode(const void *bytes, int64_t size, stir_text *text, stir_error *error);
stir_status stir_text_decode_as(const void *bytes, int64_t size, stir_text_format format, stir_text *text,
                                stir_error *error);

/* Writes a Unicode character, in at most four bytes, and returns the end. */
char *stir_put_utf8(int32_t code, char *to);

/* Counted from 1. */
int64_t stir_line_number(const stir_text *text, const char *at);

#endif
