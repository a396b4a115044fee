#include "io/tables/cells.h"

#include <string.h>
#include <strings.h>

/* No-break, en, em, figure, thin, zero-width, narrow and ideographic spaces, and a stray byte-order mark. */
static const char *const WIDE_SPACES[] = {"\xC2\xA0",     "\xE2\x80\x82", "\xE2\x80\x83",
                                          "\xE2\x80\x87", "\xE2\x80\x89", "\xE2\x80\x8B",
                                          "\xE2\x80\xAF", "\xE3\x80\x80", "\xEF\xBB\xBF"};

static size_t wide_space_length(const char *at, const char *end) {
    for (size_t i = 0; i < sizeof WIDE_SPACES / sizeof *WIDE_SPACES; i++) {
        const size_t length = strlen(WIDE_SPACES[i]);
        if ((size_t)(end - at) >= length && memcmp(at, WIDE_SPACES[i], length) == 0)
            return length;
    }
    return 0;
}

/* Of the white space character at the start of non-empty text, or 0. */
static inline size_t space_length(const char *at, const char *end) {
    const unsigned char c = (unsigned char)*at;
    return c <= ' ' ? 1 : c < 0xC2 ? 0 : wide_space_length(at, end);
}

static const char *skip_space(const char *at, const char *end, char except) {
    for (size_t length; at < end && *at != except && (length = space_length(at, end)) > 0;)
        at += length;
    return at;
}

stir_substring stir_line_at(const char *start, const stir_text *text) {
    const char *end = text->chars + text->size, *newline = memchr(start, '\n', (size_t)(end - start));
    return (stir_substring){start, newline ? newline : end};
}

stir_substring stir_trim(stir_substring span) {
    span.start = skip_space(span.start, span.end, 0);
    while (span.start < span.end) {
        const char *last = span.end - 1;
        while (last > span.start && (*last & 0xC0) == 0x80)
            last--;
        if (space_length(last, span.end) == 0)
            break;
        span.end = last;
    }
    return span;
}

bool stir_is_blank(stir_substring line) {
    for (const char *at = line.start; (at = skip_space(at, line.end, 0)) < line.end; at++)
        if (*at != ',' && *at != ';' && *at != '|' && *at != '"')
            return false;
    return true;
}

bool stir_is_among(stir_substring text, const char *words) {
    while (*words) {
        const size_t length = strcspn(words, " ");
        if ((size_t)(text.end - text.start) == length && strncasecmp(text.start, words, length) == 0)
            return true;
        words += length + (words[length] == ' ');
    }
    return false;
}

static bool opens_comment(const char *at, const char *end) {
    if (*at != '#')
        return *at == '%' || *at == '!' || (end - at >= 2 && at[0] == '/' && at[1] == '/');
    const char *word_end = at;
    while (word_end < end && !strchr(STIR_DELIMITERS "\"", *word_end))
        word_end++;
    /* A column too narrow for its number is saved as a row of hashes. */
    const bool overflow = word_end - at > 2 && strspn(at, "#") == (size_t)(word_end - at) &&
                          word_end + 1 < end && *word_end != ' ' && strchr("-0123456789", word_end[1]);
    return !overflow && !stir_is_among((stir_substring){at, word_end},
                                       "#N/A #DIV/0! #VALUE! #REF! #NAME? #NUM! #NULL! #NV #WERT! #ZAHL!");
}

bool stir_is_comment(stir_substring line) {
    const char *at = skip_space(line.start, line.end, 0);
    at += at < line.end && *at == '"';
    return at < line.end && opens_comment(at, line.end);
}

stir_substring stir_before_comment(stir_substring line) {
    for (const char *at = line.start; line.end - at > 2; at++)
        if ((*at == ' ' || *at == '\t') && !strchr(",;", at[2]) && opens_comment(at + 1, line.end))
            return (stir_substring){line.start, at};
    return line;
}

stir_substring stir_without_terminator(stir_substring line, char delimiter) {
    for (const char *at = line.end; at > line.start && (at[-1] != delimiter || delimiter <= ' '); at--) {
        if (at[-1] == ',' || at[-1] == ';' || at[-1] == '|')
            line.end = at - 1;
        else if ((unsigned char)at[-1] > ' ')
            break;
    }
    return line;
}

static const char *find_delimiter(const char *at, const char *end, char delimiter) {
    if (delimiter != ' ') {
        const char *found = memchr(at, delimiter, (size_t)(end - at));
        return found ? found : end;
    }
    while (at < end && space_length(at, end) == 0)
        at++;
    return at;
}

/* From after an opening quote; NULL if there is none. A doubled quote does not close. */
static const char *find_closing_quote(const char *at, const char *end) {
    while ((at = memchr(at, '"', (size_t)(end - at))) && at + 1 < end && at[1] == '"')
        at += 2;
    return at;
}

bool stir_next_cell(stir_cells *cells, stir_substring *cell) {
    const bool spaced = cells->delimiter == ' ';
    const char *end = cells->rest.end;
    const char *start = skip_space(cells->rest.start, end, spaced ? '\0' : cells->delimiter);
    if (cells->finished || (spaced && start == end))
        return false;
    const bool quoted = start < end && *start == '"';
    const char *closing = quoted ? find_closing_quote(start + 1, end) : NULL;
    cells->open_quote = quoted && !closing;
    const char *stop =
        cells->open_quote ? end : find_delimiter(closing ? closing : start, end, cells->delimiter);
    *cell = stir_trim((stir_substring){start, stop});
    if (closing && cell->end == closing + 1)
        *cell = stir_trim((stir_substring){start + 1, closing});
    cells->finished = stop == end;
    cells->rest.start = spaced || cells->finished ? stop : stop + 1;
    return true;
}
