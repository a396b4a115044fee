#include "io/text/text.h"

#include "base/memory.h"
#include "base/number.h"
#include "base/status.h"
#include "io/text/encoding.h"

#include <errno.h>
#include <inttypes.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>

enum { BLOCK_BYTES = 65536, END_OF_FILE_MARK = 0x1A };
static const stir_signature NOT_TEXT[] = {
    {"PK\x03\x04", 4, "a workbook or a zip archive; save it as CSV or plain text"},
    {"\xD0\xCF\x11\xE0", 4, "a workbook or an office document; save it as CSV or plain text"},
    {"\x1F\x8B", 2, "compressed; unpack it first"},
    {"\x93NUMPY", 6, "a NumPy array; write it with numpy.savetxt"},
    {"AutoCAD Binary DXF", 18, "binary DXF; save it as ASCII DXF"},
    {"{\\rtf", 5, "rich text; save it as plain text"},
    {0}};

static stir_status refuse_binary(stir_error *error) {
    return STIR_REFUSE(error, "this is not a text file: it holds zero bytes");
}

/* Needs only the start of a file, so that an endless or huge one is refused at once. */
static stir_status check_start(const stir_text *raw, stir_error *error) {
    const char *kind = stir_recognise(raw, NOT_TEXT);
    if (kind)
        return STIR_REFUSE(error, "this file is %s", kind);
    return raw->size > 0 && raw->chars[0] == 0 && !stir_wide_encoding(raw) ? refuse_binary(error) : STIR_OK;
}

/* \r\r\n is one line end, converted twice. */
static void unify_line_ends(stir_text *text) {
    char *to = memchr(text->chars, '\r', (size_t)text->size);
    if (!to)
        return;
    for (const char *from = to, *end = text->chars + text->size; from < end; from++) {
        const bool leads_to_newline =
            *from == '\r' && (from[1] == '\n' || (from[1] == '\r' && from[2] == '\n'));
        if (!leads_to_newline)
            *to++ = *from == '\r' ? '\n' : *from;
    }
    text->size = to - text->chars;
}

static void trim_marks(stir_text *text) {
    while (text->size > 0 &&
           (text->chars[text->size - 1] == 0 || text->chars[text->size - 1] == END_OF_FILE_MARK))
        text->size--;
    text->chars[text->size] = '\0';
    size_t marks = 0;
    while (strncmp(text->chars + marks, "\xEF\xBB\xBF", 3) == 0)
        marks += 3;
    text->size -= (int64_t)marks;
    if (marks > 0)
        memmove(text->chars, text->chars + marks, (size_t)text->size + 1);
}

/* The text holds raw bytes, and room for one more. */
static stir_status decode(stir_text *text, stir_text_format format, stir_error *error) {
    text->chars[text->size] = '\0';
    STIR_TRY(check_start(text, error));
    STIR_TRY(stir_to_utf8(text, format, error));
    trim_marks(text);
    if (memchr(text->chars, 0, (size_t)text->size))
        return refuse_binary(error);
    unify_line_ends(text);
    text->chars[text->size] = '\0';
    return STIR_OK;
}

static stir_status keep_if_good(stir_status status, stir_text *text, stir_error *error) {
    if (status != STIR_OK) {
        free(text->chars);
        *text = (stir_text){0};
    }
    return stir_explained(status, error);
}

stir_status stir_text_decode(const void *bytes, int64_t size, stir_text *text, stir_error *error) {
    return stir_text_decode_as(bytes, size, (stir_text_format){0}, text, error);
}

stir_status stir_text_decode_as(const void *bytes, int64_t size, stir_text_format format, stir_text *text,
                                stir_error *error) {
    *text = (stir_text){.chars = STIR_NEW(char, size + 1), .size = size};
    if (!text->chars)
        return keep_if_good(STIR_NO_MEMORY, text, error);
    memcpy(text->chars, bytes, (size_t)size);
    return keep_if_good(decode(text, format, error), text, error);
}

static stir_status refuse_size(int64_t max_bytes, stir_error *error) {
    return STIR_REFUSE(error, "the file is larger than the limit of %" PRId64 " MB", max_bytes / 1000000);
}

/* A head that cannot be decoded may only have been cut at a bad place. */
static stir_status check_head(const stir_text *raw, stir_text_format format, stir_error *error) {
    STIR_TRY(check_start(raw, error));
    if (!format.check_head || raw->size < BLOCK_BYTES)
        return STIR_OK;
    stir_text head;
    stir_status status = stir_text_decode(raw->chars, raw->size, &head, NULL);
    if (status == STIR_OK)
        status = format.check_head(&head, error);
    else if (status == STIR_BAD_INPUT)
        status = STIR_OK;
    free(head.chars);
    return status;
}

static stir_status read_bytes(FILE *file, stir_text_format format, stir_text *raw, stir_error *error) {
    const int64_t max_bytes = format.max_bytes;
    struct stat about;
    const bool known = fstat(fileno(file), &about) == 0;
    if (known && S_ISDIR(about.st_mode))
        return STIR_REFUSE(error, "this is a folder, not a file");
    if (known && about.st_size > max_bytes)
        return refuse_size(max_bytes, error);
    for (int64_t capacity = 0; !feof(file) || !raw->chars;) {
        if (!STIR_RESERVE(raw->chars, capacity, raw->size + BLOCK_BYTES + 1))
            return STIR_NO_MEMORY;
        const bool first = raw->size == 0;
        raw->size += (int64_t)fread(raw->chars + raw->size, 1, BLOCK_BYTES, file);
        if (ferror(file))
            return STIR_FAIL(error, STIR_IO_ERROR, "cannot read it: %s", strerror(errno));
        if (raw->size > max_bytes)
            return refuse_size(max_bytes, error);
        if (first)
            STIR_TRY(check_head(raw, format, error));
    }
    return STIR_OK;
}

stir_status stir_text_read(const char *path, int64_t max_bytes, stir_text *text, stir_error *error) {
    return stir_text_read_as(path, (stir_text_format){.max_bytes = max_bytes}, text, error);
}

stir_status stir_text_read_as(const char *path, stir_text_format format, stir_text *text, stir_error *error) {
    *text = (stir_text){0};
    FILE *file = path ? fopen(path, "rb") : stdin;
    if (!file && errno == ENOMEM)
        return stir_explained(STIR_NO_MEMORY, error);
    if (!file)
        return STIR_REFUSE(error, "cannot open it: %s", strerror(errno));
    const stir_status status = read_bytes(file, format, text, error);
    if (path)
        (void)fclose(file);
    return keep_if_good(status == STIR_OK ? decode(text, format, error) : status, text, error);
}

int64_t stir_line_number(const stir_text *text, const char *at) {
    int64_t line = 1;
    for (const char *c = text->chars; (c = memchr(c, '\n', (size_t)(at - c))); c++)
        line++;
    return line;
}

stir_excerpt stir_excerpt_of(const char *start, const char *end) {
    stir_excerpt excerpt = {0};
    int64_t length = min_count(end - start, (int64_t)(sizeof excerpt.text - sizeof "..."));
    while (length > 0 && start + length < end && (start[length] & 0xC0) == 0x80)
        length--;
    memcpy(excerpt.text, start, (size_t)length);
    for (unsigned char *at = (unsigned char *)excerpt.text; *at; at += stir_utf8_length(at)) {
        if (*at < ' ' || *at == 0x7F)
            *at = ' ';
        else if (stir_utf8_length(at) == 0)
            *at = '?';
    }
    if (start + length < end)
        memcpy(excerpt.text + length, "...", sizeof "...");
    return excerpt;
}

stir_excerpt stir_excerpt_of_string(const char *string) {
    return stir_excerpt_of(string, string + strlen(string));
}
