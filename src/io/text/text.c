#include "io/text/text.h"

#include "base/memory.h"
#include "base/number.h"
#include "base/status.h"

#include <errno.h>
#include <iconv.h>
#include <inttypes.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>

enum { SNIFFED_BYTES = 4096, BLOCK_BYTES = 65536, END_OF_FILE_MARK = 0x1A };
/* The most bytes of UTF-8 that one byte of another encoding becomes. */
enum { UTF8_GROWTH = 3 };
enum { NO_BREAK_SPACE = 0xA0, GARBLED_RUN = 4 };

typedef struct {
    const char *bytes;
    int64_t size;
    const char *meaning;
} signature;

static const signature WIDE_MARKS[] = {{"\xFF\xFE\0\0", 4, "UTF-32LE"},
                                       {"\0\0\xFE\xFF", 4, "UTF-32BE"},
                                       {"\xFF\xFE", 2, "UTF-16LE"},
                                       {"\xFE\xFF", 2, "UTF-16BE"},
                                       {0}};

static const signature NOT_TEXT[] = {
    {"PK\x03\x04", 4, "a workbook or a zip archive; save it as CSV or plain text"},
    {"\xD0\xCF\x11\xE0", 4, "a workbook or an office document; save it as CSV or plain text"},
    {"\x1F\x8B", 2, "compressed; unpack it first"},
    {"\x93NUMPY", 6, "a NumPy array; write it with numpy.savetxt"},
    {"{\\rtf", 5, "rich text; save it as plain text"},
    {0}};

static const char *recognise(const stir_text *raw, const signature *known) {
    for (; known->bytes; known++)
        if (raw->size >= known->size && memcmp(raw->chars, known->bytes, (size_t)known->size) == 0)
            return known->meaning;
    return NULL;
}

/* NULL for text in single bytes. Without a mark, UTF-16 shows in the zero halves of its ASCII characters. */
static const char *wide_encoding(const stir_text *raw) {
    const char *marked = recognise(raw, WIDE_MARKS);
    if (marked)
        return marked;
    const int64_t pairs = min_count(raw->size, SNIFFED_BYTES) / 2;
    int64_t little = 0, big = 0;
    for (int64_t i = 0; i < pairs; i++) {
        little += raw->chars[2 * i] != 0 && raw->chars[2 * i + 1] == 0;
        big += raw->chars[2 * i] == 0 && raw->chars[2 * i + 1] != 0;
    }
    return 2 * little > pairs ? "UTF-16LE" : 2 * big > pairs ? "UTF-16BE" : NULL;
}

static stir_status refuse_binary(stir_error *error) {
    return STIR_REFUSE(error, "this is not a text file: it holds zero bytes");
}

/* Needs only the start of a file, so that an endless or huge one is refused at once. */
static stir_status check_start(const stir_text *raw, stir_error *error) {
    const char *kind = recognise(raw, NOT_TEXT);
    if (kind)
        return STIR_REFUSE(error, "this file is %s", kind);
    return raw->size > 0 && raw->chars[0] == 0 && !wide_encoding(raw) ? refuse_binary(error) : STIR_OK;
}

/* Of the UTF-8 character at a byte, or 0 if it is malformed. The terminator stops the scan. */
static int character_length(const unsigned char *at) {
    if (at[0] < 0xC2 || at[0] > 0xF4)
        return at[0] < 0x80;
    const int length = 2 + (at[0] >= 0xE0) + (at[0] >= 0xF0);
    for (int i = 1; i < length; i++)
        if ((at[i] & 0xC0) != 0x80)
            return 0;
    const bool overlong = (at[0] == 0xE0 && at[1] < 0xA0) || (at[0] == 0xF0 && at[1] < 0x90);
    const bool unassignable = (at[0] == 0xED && at[1] > 0x9F) || (at[0] == 0xF4 && at[1] > 0x8F);
    return overlong || unassignable ? 0 : length;
}

static bool is_utf8(const stir_text *text) {
    const unsigned char *at = (const unsigned char *)text->chars, *end = at + text->size;
    for (int length = 1; at < end; at += length) {
        uint64_t word = UINT64_MAX;
        if (end - at >= 8)
            memcpy(&word, at, sizeof word);
        length = !(word & 0x8080808080808080U) ? 8 : character_length(at);
        if (length == 0)
            return false;
    }
    return true;
}

/* Western languages have an accent here and there. Code pages of other scripts give whole words of them. */
static int64_t find_garbled_line(const stir_text *text) {
    int run = 0;
    bool stray = false;
    for (const unsigned char *at = (const unsigned char *)text->chars; *at;) {
        const int length = character_length(at);
        const bool plain = length == 1 || *at == NO_BREAK_SPACE;
        run = plain ? 0 : run + 1;
        stray = !plain && (stray || length == 0);
        if (stray && run >= GARBLED_RUN)
            return stir_line_number(text, (const char *)at);
        at += length > 0 ? length : 1;
    }
    return 0;
}

/* Keeps what is valid UTF-8, as a file that was edited in two encodings has both. A byte that Windows-1252
 * leaves undefined becomes a question mark. */
static char *convert_stray_bytes(iconv_t converter, const stir_text *text, char *to) {
    for (char *from = text->chars, *end = from + text->size; from < end;) {
        int length = character_length((const unsigned char *)from);
        size_t left = 1, room = UTF8_GROWTH;
        if (length == 0 && iconv(converter, &from, &left, &to, &room) == (size_t)-1) {
            *from = '?';
            length = 1;
        }
        while (length-- > 0)
            *to++ = *from++;
    }
    return to;
}

static stir_status convert(iconv_t converter, bool wide, stir_text *text, stir_error *error) {
    size_t left = wide ? (size_t)text->size : 0, room = UTF8_GROWTH * (size_t)text->size;
    char *converted = STIR_NEW(char, (int64_t)room + 1), *from = text->chars, *to = converted;
    if (!converted)
        return STIR_NO_MEMORY;
    const int64_t garbled_line = wide ? 0 : find_garbled_line(text);
    if (wide)
        iconv(converter, &from, &left, &to, &room);
    else
        to = convert_stray_bytes(converter, text, to);
    free(text->chars);
    *text = (stir_text){converted, to - converted, garbled_line};
    return left == 0 ? STIR_OK
                     : STIR_REFUSE(error, "the text is damaged or cut short; save it again as UTF-8");
}

static stir_status to_utf8(stir_text *text, stir_error *error) {
    const char *wide = wide_encoding(text), *encoding = wide ? wide : "WINDOWS-1252";
    if (!wide && is_utf8(text))
        return STIR_OK;
    iconv_t converter = iconv_open("UTF-8", encoding);
    if ((intptr_t)converter == -1 && errno == ENOMEM)
        return STIR_NO_MEMORY;
    if ((intptr_t)converter == -1)
        return STIR_REFUSE(error, "this system cannot decode %s; save the file as UTF-8", encoding);
    const stir_status status = convert(converter, wide != NULL, text, error);
    iconv_close(converter);
    return status;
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
static stir_status decode(stir_text *text, stir_error *error) {
    text->chars[text->size] = '\0';
    STIR_TRY(check_start(text, error));
    STIR_TRY(to_utf8(text, error));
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
    *text = (stir_text){.chars = STIR_NEW(char, size + 1), .size = size};
    if (!text->chars)
        return keep_if_good(STIR_NO_MEMORY, text, error);
    memcpy(text->chars, bytes, (size_t)size);
    return keep_if_good(decode(text, error), text, error);
}

static stir_status refuse_size(int64_t max_bytes, stir_error *error) {
    return STIR_REFUSE(error, "the file is larger than the limit of %" PRId64 " MB", max_bytes / 1000000);
}

static stir_status read_bytes(FILE *file, int64_t max_bytes, stir_text *raw, stir_error *error) {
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
            STIR_TRY(check_start(raw, error));
    }
    return STIR_OK;
}

stir_status stir_text_read(const char *path, int64_t max_bytes, stir_text *text, stir_error *error) {
    *text = (stir_text){0};
    FILE *file = path ? fopen(path, "rb") : stdin;
    if (!file && errno == ENOMEM)
        return stir_explained(STIR_NO_MEMORY, error);
    if (!file)
        return STIR_REFUSE(error, "cannot open it: %s", strerror(errno));
    const stir_status status = read_bytes(file, max_bytes, text, error);
    if (path)
        (void)fclose(file);
    return keep_if_good(status == STIR_OK ? decode(text, error) : status, text, error);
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
    for (unsigned char *at = (unsigned char *)excerpt.text; *at; at += character_length(at)) {
        if (*at < ' ' || *at == 0x7F)
            *at = ' ';
        else if (character_length(at) == 0)
            *at = '?';
    }
    if (start + length < end)
        memcpy(excerpt.text + length, "...", sizeof "...");
    return excerpt;
}

stir_excerpt stir_excerpt_of_string(const char *string) {
    return stir_excerpt_of(string, string + strlen(string));
}
