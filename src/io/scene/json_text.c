#include "io/scene/json_text.h"

#include "base/memory.h"
#include "base/number.h"
#include "base/status.h"
#include "stirflow/limits.h"

#include <errno.h>
#include <inttypes.h>
#include <string.h>
#include <strings.h>

#define WHITE_SPACE " \t\n"

enum { LOAD_FLAGS = JSON_REJECT_DUPLICATES | JSON_DECODE_INT_AS_REAL | JSON_DECODE_ANY };

/* From its opening quote to just after its closing one. */
static const char *skip_string(const char *at) {
    for (at++; *at && *at != '"'; at++)
        at += *at == '\\' && at[1];
    return at + (*at == '"');
}

/* Checks the nesting, and finds the length of the longest token. */
static stir_status survey(const stir_text *text, int64_t *longest, stir_error *error) {
    int64_t depth = 0;
    const char *token = text->chars;
    for (const char *at = token; *at;) {
        depth += (*at == '[' || *at == '{') - (depth > 0 && (*at == ']' || *at == '}'));
        if (depth > STIR_MAX_NESTING)
            return STIR_REFUSE(error, "line %" PRId64 ": brackets are nested deeper than the limit of %d",
                               stir_line_number(text, at), STIR_MAX_NESTING);
        token = *at == ',' || *at == ' ' ? at : token;
        at = *at == '"' ? skip_string(at) : at + 1;
        *longest = max_count(*longest, at - token);
    }
    return STIR_OK;
}

/* Keyed by the start of the token at which Jansson stopped, as its message quotes it. */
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
    {".", "write a digit before the decimal point, as in 0.5"},
    {"+", "leave out the plus sign"},
    {"(", "write a point in square brackets, as in [1, 2]"},
};

static bool ends_in_comma(const stir_text *text, const json_error_t *fault) {
    if (fault->position < 1 || fault->position > text->size ||
        !strchr("]}", text->chars[fault->position - 1]))
        return false;
    int64_t at = fault->position - 2;
    while (at > 0 && strchr(WHITE_SPACE, text->chars[at]))
        at--;
    return at >= 0 && text->chars[at] == ',';
}

static const char *advice_for(const stir_text *text, const json_error_t *fault) {
    if (json_error_code(fault) == json_error_duplicate_key)
        return "give each key once";
    if (json_error_code(fault) == json_error_premature_end_of_input)
        return "a bracket or quote is not closed, or the file is cut short";
    if (json_error_code(fault) == json_error_numeric_overflow)
        return "numbers must be finite";
    if (json_error_code(fault) == json_error_null_character)
        return "remove that character";
    if (json_error_code(fault) == json_error_end_of_input_expected)
        return "a file holds one scene, so look for a bracket that closes it too early";
    if (strstr(fault->text, "invalid escape"))
        return "in a path, write each backslash as / or as \\\\";
    if (ends_in_comma(text, fault))
        return "remove the comma before it";
    const char *token = strstr(fault->text, " near '");
    for (size_t i = 0; token && i < sizeof SLIPS / sizeof *SLIPS; i++)
        if (strncasecmp(token + strlen(" near '"), SLIPS[i].token, strlen(SLIPS[i].token)) == 0)
            return SLIPS[i].advice;
    if (strstr(fault->text, "']' expected") ||
        strncmp(fault->text, "'}' expected", strlen("'}' expected")) == 0)
        return "a comma or a bracket is missing before it";
    if (token && strstr(fault->text, "string or '}'"))
        return "a key needs double quotes, and a number a decimal point rather than a comma";
    return "a scene is written in JSON";
}

/* If Jansson 2.14 fails to grow its buffer for a long token, it drops a character and carries on, or aborts.
 * So the text is loaded as ["    ", text], whose first token grows the buffer once and for all, and shows
 * whether that worked. Gives NULL for any failure. */
static json_t *load_padded(const stir_text *text, int64_t longest) {
    const int padding = (int)longest + 8;
    const int64_t capacity = text->size + padding + (int64_t)sizeof "[\"\",]";
    char *padded = STIR_NEW(char, capacity);
    if (!padded)
        return NULL;
    const int size = snprintf(padded, (size_t)capacity, "[\"%*s\",%s]", padding, "", text->chars);
    json_t *pair = json_loadb(padded, (size_t)size, LOAD_FLAGS, NULL);
    free(padded);
    const bool whole =
        json_array_size(pair) == 2 && json_string_length(json_array_get(pair, 0)) == (size_t)padding;
    json_t *root = whole ? json_incref(json_array_get(pair, 1)) : NULL;
    json_decref(pair);
    return root;
}

/* Text that loads at a second try has no fault of its own. */
static stir_status explain_failure(const stir_text *text, stir_error *error) {
    if (errno == ENOMEM)
        return STIR_NO_MEMORY;
    json_error_t fault;
    json_t *root = json_loadb(text->chars, (size_t)text->size, LOAD_FLAGS, &fault);
    if (root || errno == ENOMEM) {
        json_decref(root);
        return STIR_NO_MEMORY;
    }
    return STIR_REFUSE(error, "line %d, column %d: %s: %s", fault.line, fault.column,
                       stir_excerpt_of_string(fault.text).text, advice_for(text, &fault));
}

stir_status stir_json_load(const stir_text *text, json_t **root, stir_error *error) {
    if (!text->chars[strspn(text->chars, WHITE_SPACE)])
        return STIR_REFUSE(error, "there is nothing in it; the smallest scene is {}");
    if (text->garbled_line > 0)
        return STIR_REFUSE(error,
                           "line %" PRId64 ": the text is in a code page other than Windows-1252, and would "
                           "come out wrong: save the file as UTF-8",
                           text->garbled_line);
    int64_t longest = 0;
    STIR_TRY(survey(text, &longest, error));
    errno = 0;
    *root = load_padded(text, longest);
    return *root ? STIR_OK : explain_failure(text, error);
}

/* Counts the values that open before the wanted one. Jansson keeps keys in the order of the text. */
static bool count_before(json_t *value, const json_t *wanted, int64_t *count) {
    if (value == wanted)
        return true;
    ++*count;
    for (size_t i = 0; i < json_array_size(value); i++)
        if (count_before(json_array_get(value, i), wanted, count))
            return true;
    for (void *member = json_object_iter(value); member; member = json_object_iter_next(value, member))
        if (count_before(json_object_iter_value(member), wanted, count))
            return true;
    return false;
}

int64_t stir_json_line_of(const stir_text *text, json_t *root, const json_t *value) {
    int64_t before = 0;
    count_before(root, value, &before);
    const char *at = text->chars;
    while (*(at += strspn(at, WHITE_SPACE ",:]}"))) {
        const char *end = *at == '"' ? skip_string(at) : strchr("[{", *at) ? at + 1 : at + strcspn(at, ",]}");
        const bool is_key = end[strspn(end, WHITE_SPACE)] == ':';
        if (!is_key && before-- == 0)
            break;
        at = end;
    }
    return stir_line_number(text, at);
}
