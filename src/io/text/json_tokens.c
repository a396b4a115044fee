#include "io/text/json_tokens.h"

#include "base/status.h"

#include <inttypes.h>
#include <string.h>
#include <strings.h>

enum { HIGH_SURROGATE = 0xD800, LOW_SURROGATE = 0xDC00, SURROGATES = 0x400, LONGEST_SHOWN = 20 };

static const char ESCAPES[] = "\"\\/bfnrt", ESCAPED[] = "\"\\/\b\f\n\r\t";
static const char CUT_SHORT[] = "a bracket or quote is not closed, or the file is cut short";
static const char PATH_ADVICE[] = "in a path, write each backslash as / or as \\\\";

static bool is_digit(char c) {
    return c >= '0' && c <= '9';
}

static bool is_letter(char c) {
    return (c | 0x20) >= 'a' && (c | 0x20) <= 'z';
}

static bool is_space(char c) {
    return c == ' ' || c == '\n' || c == '\t';
}

static const char *after_character(const char *at) {
    for (at += *at != 0; (*at & 0xC0) == 0x80;)
        at++;
    return at;
}

static const char *after_digits(const char *at) {
    while (is_digit(*at))
        at++;
    return at;
}

static stir_json_token token_of(char kind, const char *start, const char *end) {
    return (stir_json_token){.kind = kind, .start = start, .end = end};
}

static stir_json_token number_at(const char *start) {
    const char *first = start + (*start == '-'), *at = *first == '0' ? first + 1 : after_digits(first);
    bool valid = at > first && !is_digit(*at);
    if (valid && *at == '.') {
        valid = is_digit(at[1]);
        at = after_digits(at + 1);
    }
    if (valid && (*at == 'e' || *at == 'E')) {
        at += 1 + (at[1] == '+' || at[1] == '-');
        valid = is_digit(*at);
        at = after_digits(at);
    }
    return token_of(valid ? STIR_TOKEN_NUMBER : STIR_TOKEN_INVALID, start, at);
}

static stir_json_token word_at(const char *start) {
    const char *end = start;
    while (is_letter(*end))
        end++;
    const char *word = *start == 't' ? "true" : *start == 'f' ? "false" : "null";
    const bool known = (size_t)(end - start) == strlen(word) && memcmp(start, word, strlen(word)) == 0;
    return token_of(known ? *word : STIR_TOKEN_INVALID, start, end);
}

/* Reads the four digits after \u. Gives -1, and stops at the first that is none, if they are not there. */
static int32_t read_unit(const char **at) {
    int32_t unit = 0;
    for (int i = 0; i < 4; i++, ++*at) {
        const char c = **at;
        if (!is_digit(c) && !(is_letter(c) && (c | 0x20) <= 'f'))
            return -1;
        unit = 16 * unit + (is_digit(c) ? c - '0' : (c | 0x20) - 'a' + 10);
    }
    return unit;
}

static bool is_surrogate(int32_t unit, int32_t first) {
    return unit >= first && unit < first + SURROGATES;
}

/* Reads from after a backslash. Gives -1 for no escape, and a surrogate if it lacks its other half. */
static int32_t read_escape(const char **at) {
    const char *simple = **at ? strchr(ESCAPES, **at) : NULL;
    if (!simple && **at != 'u')
        return -1;
    ++*at;
    const int32_t unit = simple ? ESCAPED[simple - ESCAPES] : read_unit(at);
    if (!is_surrogate(unit, HIGH_SURROGATE) || strncmp(*at, "\\u", 2) != 0)
        return unit;
    *at += 2;
    const int32_t low = read_unit(at);
    if (!is_surrogate(low, LOW_SURROGATE))
        return low < 0 ? low : unit;
    return 0x10000 + (unit - HIGH_SURROGATE) * SURROGATES + low - LOW_SURROGATE;
}

static stir_json_token broken(const char *start, const char *end, const char *fault, const char *advice) {
    return (stir_json_token){STIR_TOKEN_INVALID, start, end, fault, advice};
}

static stir_json_token string_at(const char *start) {
    const char *at = start + 1;
    while (*at != '"') {
        if (!*at)
            return broken(start, at, "premature end of input", CUT_SHORT);
        if (*at == '\n')
            return broken(start, at, "unexpected newline", "a quote is not closed on its line");
        if ((unsigned char)*at < ' ')
            return broken(start, at, "control character", "remove it, or write a tab as \\t");
        const int32_t code = *at++ == '\\' ? read_escape(&at) : ' ';
        if (code < 0)
            return broken(start, after_character(at), "invalid escape", PATH_ADVICE);
        if (code == 0)
            return broken(start, at, "\\u0000 is not allowed", "remove that character");
        if (is_surrogate(code, HIGH_SURROGATE) || is_surrogate(code, LOW_SURROGATE))
            return broken(start, at, "invalid Unicode", "half of a character is missing");
    }
    return token_of(STIR_TOKEN_STRING, start, at + 1);
}

stir_json_token stir_json_token_at(const char *at) {
    while (is_space(*at))
        at++;
    const char c = *at;
    if (c == ',' || c == '[' || c == ']' || c == '{' || c == '}' || c == ':' || c == STIR_TOKEN_END)
        return token_of(c, at, at + (c != STIR_TOKEN_END));
    if (c == '-' || is_digit(c))
        return number_at(at);
    if (c == '"')
        return string_at(at);
    return is_letter(c) ? word_at(at) : token_of(STIR_TOKEN_INVALID, at, after_character(at));
}

char *stir_json_unescape(const stir_json_token *token, char *to) {
    for (const char *at = token->start + 1; *at != '"';) {
        if (*at++ == '\\')
            to = stir_put_utf8(read_escape(&at), to);
        else
            *to++ = at[-1];
    }
    *to = '\0';
    return to + 1;
}

/* Keyed by the start of the token. */
static const struct {
    const char *token, *advice;
} SLIPS[] = {
    {"/", "JSON has no comments"},
    {"#", "JSON has no comments"},
    {"'", "JSON needs double quotes"},
    {"\xE2\x80\x9C", "use straight quotes, not curly ones"},
    {"\xE2\x80\x9D", "use straight quotes, not curly ones"},
    {"\xE2\x80\x9E", "use straight quotes, not curly ones"},
    {"\xE2\x88\x92", "write the minus sign as a hyphen"},
    {"\xE2\x80\x93", "write the minus sign as a hyphen"},
    {"\xC2\xA0", "replace the no-break space with an ordinary one"},
    {"nan", "numbers must be finite"},
    {"inf", "numbers must be finite"},
    {"-inf", "numbers must be finite"},
    {".", "write a digit before the decimal point, as in 0.5"},
    {"-.", "write a digit before the decimal point, as in 0.5"},
    {"+", "leave out the plus sign"},
    {"(", "write a point in square brackets, as in [1, 2]"},
};

static bool follows_comma(const stir_text *text, const char *at) {
    while (at > text->chars && is_space(at[-1]))
        at--;
    return at > text->chars && at[-1] == ',';
}

static const char *likeliest_slip(const stir_text *text, stir_json_token token, const char *expected) {
    if (token.kind == STIR_TOKEN_END)
        return CUT_SHORT;
    if ((token.kind == ']' || token.kind == '}') && follows_comma(text, token.start))
        return "remove the comma before it";
    for (size_t i = 0; i < sizeof SLIPS / sizeof *SLIPS; i++)
        if (strncasecmp(token.start, SLIPS[i].token, strlen(SLIPS[i].token)) == 0)
            return SLIPS[i].advice;
    if (strcmp(expected, "']' expected") == 0 || strcmp(expected, "'}' expected") == 0)
        return "a comma or a bracket is missing before it";
    if (strcmp(expected, "string or '}' expected") == 0)
        return "a key needs double quotes, and a number a decimal point rather than a comma";
    return "a scene is written in JSON";
}

/* Of the character before this place. */
static int64_t column_of(const stir_text *text, const char *at) {
    int64_t column = 0;
    for (; at > text->chars && at[-1] != '\n'; at--)
        column += (at[-1] & 0xC0) != 0x80;
    return column;
}

void stir_json_explain(const stir_text *text, stir_json_token token, const char *expected, const char *advice,
                       stir_error *error) {
    const char *fault = token.fault ? token.fault : expected;
    advice = token.fault ? token.advice : advice ? advice : likeliest_slip(text, token, expected);
    if (token.kind == STIR_TOKEN_END)
        stir_explain(error, "%s near end of file: %s", fault, advice);
    else if (token.end - token.start > LONGEST_SHOWN)
        stir_explain(error, "%s: %s", fault, advice);
    else
        stir_explain(error, "%s near '%s': %s", fault, stir_excerpt_of(token.start, token.end).text, advice);
    stir_prefix(error, "line %" PRId64 ", column %" PRId64 ": ", stir_line_number(text, token.end),
                column_of(text, token.end));
}
