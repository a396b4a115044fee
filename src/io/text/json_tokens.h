/* The tokens of JSON, and what to tell someone whose text has a wrong one. */
#ifndef STIR_IO_TEXT_JSON_TOKENS_H
#define STIR_IO_TEXT_JSON_TOKENS_H

#include "io/text/text.h"

/* A bracket, comma or colon is its own kind. */
enum {
    STIR_TOKEN_END = 0,
    STIR_TOKEN_STRING = '"',
    STIR_TOKEN_NUMBER = '0',
    STIR_TOKEN_TRUE = 't',
    STIR_TOKEN_FALSE = 'f',
    STIR_TOKEN_NULL = 'n',
    STIR_TOKEN_INVALID = '?'
};

typedef struct {
    char kind;
    const char *start, *end;
    const char *fault, *advice; /* for an invalid token that went wrong partway, or NULL */
} stir_json_token;

/* The first at or after this place in terminated text. */
stir_json_token stir_json_token_at(const char *at);

/* Writes what a string token stands for, which with its terminator is shorter, and returns the end. */
char *stir_json_unescape(const stir_json_token *token, char *to);

/* Gives the line, the column, the token, what was expected and, if advice is NULL, the likeliest slip. */
void stir_json_explain(const stir_text *text, stir_json_token token, const char *expected, const char *advice,
                       stir_error *error);

#endif
