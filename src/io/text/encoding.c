#include "io/text/encoding.h"

#include "base/memory.h"
#include "base/number.h"
#include "base/status.h"

#include <errno.h>
#include <iconv.h>
#include <string.h>

/* The most bytes of UTF-8 that one byte of another encoding becomes. */
enum { UTF8_GROWTH = 3 };
enum { SNIFFED_BYTES = 4096, NO_BREAK_SPACE = 0xA0, GARBLED_RUN = 4 };

static const stir_signature WIDE_MARKS[] = {{"\xFF\xFE\0\0", 4, "UTF-32LE"},
                                            {"\0\0\xFE\xFF", 4, "UTF-32BE"},
                                            {"\xFF\xFE", 2, "UTF-16LE"},
                                            {"\xFE\xFF", 2, "UTF-16BE"},
                                            {0}};

const char *stir_recognise(const stir_text *raw, const stir_signature *known) {
    for (; known->bytes; known++)
        if (raw->size >= known->size && memcmp(raw->chars, known->bytes, (size_t)known->size) == 0)
            return known->meaning;
    return NULL;
}

/* Without a mark, UTF-16 shows in the zero halves of its ASCII characters. */
const char *stir_wide_encoding(const stir_text *raw) {
    const char *marked = stir_recognise(raw, WIDE_MARKS);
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

int stir_utf8_length(const unsigned char *at) {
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

char *stir_put_utf8(int32_t code, char *to) {
    const int more = (code >= 0x80) + (code >= 0x800) + (code >= 0x10000);
    *to++ = (char)((more > 0 ? 0xFF80 >> more : 0) | code >> 6 * more);
    for (int i = more - 1; i >= 0; i--)
        *to++ = (char)(0x80 | (code >> 6 * i & 0x3F));
    return to;
}

static bool is_utf8(const stir_text *text) {
    const unsigned char *at = (const unsigned char *)text->chars, *end = at + text->size;
    for (int length = 1; at < end; at += length) {
        uint64_t word = UINT64_MAX;
        if (end - at >= 8)
            memcpy(&word, at, sizeof word);
        length = !(word & 0x8080808080808080U) ? 8 : stir_utf8_length(at);
        if (length == 0)
            return false;
    }
    return true;
}

/* The second byte of a letter in an East Asian code page may be ASCII, from @ on. */
static bool could_be_pair(const unsigned char *at) {
    return at[0] > 0x80 && at[1] >= '@' && at[1] != 0x7F && at[1] != NO_BREAK_SPACE;
}

/* Windows-1252 has signs below 0xC0, and leaves a few bytes undefined. Quotes, dashes and the like may stand
 * before a Western letter, but the other signs hardly do. */
static bool is_odd_before_letter(unsigned char byte) {
    return byte < 0xC0 && !strchr("\x80\x84\x85\x8A\x8C\x8E\x91\x92\x93\x94\x96\x97\x99\x9A\x9C\x9E\x9F"
                                  "\xA1\xAA\xAB\xAD\xAE\xB0\xB2\xB3\xB4\xB5\xB7\xBA\xBB\xBF",
                                  byte);
}

/* Whether two letters of two bytes each start here, rather than Western text. */
static bool opens_paired_word(const unsigned char *at) {
    if (!could_be_pair(at) || !could_be_pair(at + 2) || at[0] == NO_BREAK_SPACE || at[2] == NO_BREAK_SPACE)
        return false;
    const bool lettered = (at[1] | 0x20) <= 'z' && (at[3] | 0x20) <= 'z';
    return is_odd_before_letter(at[0]) || is_odd_before_letter(at[2]) ||
           (at[0] < 0xA0 && at[2] < 0xA0 && !lettered);
}

/* Western languages have an accent here and there. Code pages of other scripts give whole words of them. */
static int64_t find_garbled_line(const stir_text *text) {
    int run = 0;
    bool stray = false;
    for (const unsigned char *at = (const unsigned char *)text->chars; *at;) {
        const int length = stir_utf8_length(at);
        const bool plain = length == 1 || *at == NO_BREAK_SPACE;
        run = plain ? 0 : run + 1;
        stray = !plain && (stray || length == 0);
        if ((stray && run >= GARBLED_RUN) || (length == 0 && opens_paired_word(at)))
            return stir_line_number(text, (const char *)at);
        at += length > 0 ? length : 1;
    }
    return 0;
}

/* Keeps what is valid UTF-8, as a file that was edited in two encodings has both. A byte that Windows-1252
 * leaves undefined becomes a question mark. */
static char *convert_stray_bytes(iconv_t converter, const stir_text *text, char *to) {
    for (char *from = text->chars, *end = from + text->size; from < end;) {
        int length = stir_utf8_length((const unsigned char *)from);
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
    *text = (stir_text){converted, to - converted, garbled_line, !wide};
    return left == 0 ? STIR_OK
                     : STIR_REFUSE(error, "the text is damaged or cut short; save it again as UTF-8");
}

/* Leaves the text as it is, and refuses, if the encoding is unknown or does not fit. */
static stir_status convert_declared(const char *encoding, stir_text *text) {
    iconv_t converter = iconv_open("UTF-8", encoding);
    if ((intptr_t)converter == -1)
        return STIR_BAD_INPUT;
    size_t left = (size_t)text->size, room = UTF8_GROWTH * left;
    char *converted = STIR_ZEROS(char, (int64_t)room + 1), *from = text->chars, *to = converted;
    if (converted)
        iconv(converter, &from, &left, &to, &room);
    iconv_close(converter);
    const stir_text result = {.chars = converted, .size = converted ? to - converted : 0};
    const stir_status status = !converted                      ? STIR_NO_MEMORY
                               : left == 0 && is_utf8(&result) ? STIR_OK
                                                               : STIR_BAD_INPUT;
    free(status == STIR_OK ? text->chars : converted);
    if (status == STIR_OK)
        *text = result;
    return status;
}

stir_status stir_to_utf8(stir_text *text, stir_text_format format, stir_error *error) {
    const char *wide = stir_wide_encoding(text), *encoding = wide ? wide : "WINDOWS-1252";
    if (!wide && is_utf8(text))
        return STIR_OK;
    const stir_excerpt declared =
        !wide && format.declared_encoding ? format.declared_encoding(text) : (stir_excerpt){0};
    const stir_status as_declared = *declared.text ? convert_declared(declared.text, text) : STIR_BAD_INPUT;
    if (as_declared != STIR_BAD_INPUT)
        return as_declared;
    iconv_t converter = iconv_open("UTF-8", encoding);
    if ((intptr_t)converter == -1 && errno == ENOMEM)
        return STIR_NO_MEMORY;
    if ((intptr_t)converter == -1)
        return STIR_REFUSE(error, "this system cannot decode %s; save the file as UTF-8", encoding);
    const stir_status status = convert(converter, wide != NULL, text, error);
    iconv_close(converter);
    return status;
}
