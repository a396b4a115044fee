/* The text is parsed twice. The first pass takes no memory, refuses bad syntax and counts the values at each
 * depth. The second lays them out depth by depth in one block, so that the items of a list lie side by side.
 */
#include "io/text/json.h"

#include "base/memory.h"
#include "base/status.h"
#include "io/text/decimal.h"
#include "io/text/json_tokens.h"
#include "stirflow/limits.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

/* A key is compared with only this many before it, to keep the time linear. No object of ours knows so many
 * keys, so a longer one is refused in any case. */
enum { KEYS_COMPARED = 40 };
enum { MOST_ITEMS = STIR_MAX_BODIES };
_Static_assert(MOST_ITEMS >= STIR_MAX_VORTICES, "no list may be longer");
_Static_assert(MOST_ITEMS >= STIR_MAX_SHAPE_POINTS, "no list may be longer");

typedef struct {
    const stir_text *text;
    stir_json_token token, key;
    int64_t next[STIR_MAX_NESTING + 1]; /* at each depth: the count so far, then the next free place */
    int64_t string_bytes;
    stir_json *values; /* NULL in the first pass */
    char *strings;
    stir_error *error;
} json_parser;

static void advance(json_parser *parser) {
    parser->token = stir_json_token_at(parser->token.end);
}

static stir_status refuse(const json_parser *parser, const char *expected, const char *advice) {
    stir_json_explain(parser->text, parser->token, expected, advice, parser->error);
    return STIR_BAD_INPUT;
}

static stir_status take_string(json_parser *parser, stir_json *value) {
    value->kind = STIR_JSON_TEXT;
    value->text = parser->strings;
    if (parser->values)
        parser->strings = stir_json_unescape(&parser->token, parser->strings);
    else
        parser->string_bytes += parser->token.end - parser->token.start - 1;
    return STIR_OK;
}

static stir_status take_number(const json_parser *parser, stir_json *value) {
    stir_decimal decimal = {0};
    if (parser->values)
        stir_parse_decimal(parser->token.start, parser->token.end, &decimal);
    value->kind = STIR_JSON_NUMBER;
    value->number = decimal.value;
    return isinf(decimal.value) ? refuse(parser, "real number overflow", "numbers must be finite") : STIR_OK;
}

static stir_status read_value(json_parser *parser, int depth);

/* The object's first key is at the place first. */
static stir_status read_key(json_parser *parser, int depth, int64_t first) {
    if (parser->token.kind != STIR_TOKEN_STRING)
        return refuse(parser, "string or '}' expected", NULL);
    const int64_t place = parser->next[depth];
    parser->key = parser->token;
    STIR_TRY(read_value(parser, depth));
    for (int64_t i = first; parser->values && i < place && (i - first) / 2 < KEYS_COMPARED; i += 2)
        if (strcmp(parser->values[i].text, parser->values[place].text) == 0)
            return refuse(parser, "duplicate object key", "give each key once");
    advance(parser);
    if (parser->token.kind != ':')
        return refuse(parser, "':' expected", NULL);
    advance(parser);
    return STIR_OK;
}

static stir_status refuse_length(const json_parser *parser, stir_json_token key) {
    return STIR_REFUSE(parser->error, "line %" PRId64 ": %s has too many entries, more than the limit of %d",
                       stir_line_number(parser->text, key.start ? key.start : parser->token.start),
                       key.start ? stir_excerpt_of(key.start, key.end).text : "a list", MOST_ITEMS);
}

static stir_status read_inside(json_parser *parser, int depth, char closer) {
    const int64_t first = parser->next[depth];
    const stir_json_token key = parser->key;
    advance(parser);
    for (bool more = parser->token.kind != closer; more;) {
        if (closer == '}')
            STIR_TRY(read_key(parser, depth, first));
        else if (parser->token.kind == STIR_TOKEN_END)
            break;
        else if (parser->next[depth] - first == MOST_ITEMS)
            return refuse_length(parser, key);
        STIR_TRY(read_value(parser, depth));
        advance(parser);
        more = parser->token.kind == ',';
        if (more)
            advance(parser);
    }
    if (parser->token.kind != closer)
        return refuse(parser, closer == '}' ? "'}' expected" : "']' expected", NULL);
    return STIR_OK;
}

static stir_status take_container(json_parser *parser, int depth, stir_json *value) {
    if (depth == STIR_MAX_NESTING)
        return STIR_REFUSE(parser->error, "line %" PRId64 ": brackets are nested deeper than the limit of %d",
                           stir_line_number(parser->text, parser->token.start), STIR_MAX_NESTING);
    const int64_t first = parser->next[depth + 1];
    value->kind = parser->token.kind == '{' ? STIR_JSON_OBJECT : STIR_JSON_LIST;
    STIR_TRY(read_inside(parser, depth + 1, value->kind == STIR_JSON_OBJECT ? '}' : ']'));
    value->inside.distance = (uint32_t)(first - (parser->next[depth] - 1));
    value->inside.count = (uint32_t)(parser->next[depth + 1] - first);
    return STIR_OK;
}

/* From its first token, and stays on its last. */
static stir_status read_value(json_parser *parser, int depth) {
    const int64_t place = parser->next[depth]++;
    stir_json unkept, *value = parser->values ? parser->values + place : &unkept;
    *value = (stir_json){.offset = (uint32_t)(parser->token.start - parser->text->chars)};
    switch (parser->token.kind) {
    case '[':
    case '{':
        return take_container(parser, depth, value);
    case STIR_TOKEN_STRING:
        return take_string(parser, value);
    case STIR_TOKEN_NUMBER:
        return take_number(parser, value);
    case STIR_TOKEN_TRUE:
    case STIR_TOKEN_FALSE:
        value->kind = STIR_JSON_BOOLEAN;
        value->truth = parser->token.kind == STIR_TOKEN_TRUE;
        return STIR_OK;
    case STIR_TOKEN_NULL:
        return STIR_OK;
    default:
        return refuse(parser, parser->token.kind == STIR_TOKEN_INVALID ? "invalid token" : "unexpected token",
                      NULL);
    }
}

static stir_status read_text(json_parser *parser) {
    parser->token = stir_json_token_at(parser->text->chars);
    STIR_TRY(read_value(parser, 0));
    advance(parser);
    if (parser->token.kind == STIR_TOKEN_END)
        return STIR_OK;
    return refuse(parser, "end of file expected",
                  "a file holds one scene, so look for a bracket that closes it too early");
}

static stir_status lay_out(json_parser *parser) {
    int64_t total = 0;
    for (int depth = 0; depth <= STIR_MAX_NESTING; depth++) {
        const int64_t count = parser->next[depth];
        parser->next[depth] = total;
        total += count;
    }
    parser->values = STIR_NEW(stir_json, total + parser->string_bytes / (int64_t)sizeof(stir_json) + 1);
    if (!parser->values)
        return STIR_NO_MEMORY;
    parser->strings = (char *)(parser->values + total);
    return STIR_OK;
}

static stir_status refuse_code_page(int64_t line, stir_error *error) {
    return STIR_REFUSE(error,
                       "line %" PRId64 ": the text is in a code page other than Windows-1252, and would come "
                       "out wrong: save the file as UTF-8",
                       line);
}

/* In East Asian code pages a letter's second byte may be that of a backslash, which then breaks its string.
 */
static bool is_broken_by_letter(const stir_text *text, const stir_json_token *token) {
    for (const char *at = token->end; text->was_single_bytes && at > text->chars && at[-1] != '\n'; at--)
        if (*at == '\\' && (unsigned char)at[-1] >= 0x80)
            return true;
    return false;
}

static stir_status first_pass(json_parser *parser) {
    const stir_text *text = parser->text;
    if (text->garbled_line > 0)
        return refuse_code_page(text->garbled_line, parser->error);
    const stir_status status = read_text(parser);
    if (status != STIR_OK && is_broken_by_letter(text, &parser->token))
        return refuse_code_page(stir_line_number(text, parser->token.start), parser->error);
    return status;
}

/* A fault near the end may come from the cut. */
stir_status stir_json_check_head(const stir_text *head, stir_error *error) {
    json_parser parser = {.text = head, .error = NULL};
    if (read_text(&parser) == STIR_OK || parser.token.end - head->chars > head->size / 2)
        return STIR_OK;
    return first_pass(&(json_parser){.text = head, .error = error});
}

stir_status stir_json_load(const stir_text *text, stir_json **root, stir_error *error) {
    *root = NULL;
    if (stir_json_token_at(text->chars).kind == STIR_TOKEN_END)
        return STIR_REFUSE(error, "there is nothing in it; the smallest scene is {}");
    json_parser parser = {.text = text, .error = error};
    STIR_TRY(first_pass(&parser));
    STIR_TRY(lay_out(&parser));
    const stir_status status = read_text(&parser);
    if (status == STIR_OK)
        *root = parser.values;
    else
        free(parser.values);
    return status;
}

const stir_json *stir_json_get(const stir_json *object, const char *key) {
    const char *name;
    for (int64_t i = 0; (name = stir_json_key(object, i)); i++)
        if (strcmp(name, key) == 0)
            return object + object->inside.distance + 2 * i + 1;
    return NULL;
}
