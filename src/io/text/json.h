/* JSON (RFC 8259) as a read-only tree. A value takes 16 bytes and at least two of text, so with its strings
 * the tree is at most eight times the size of the text. Nothing depends on the locale. */
#ifndef STIR_IO_TEXT_JSON_H
#define STIR_IO_TEXT_JSON_H

#include "io/text/text.h"

#include <stdbool.h>
#include <stddef.h>

typedef enum {
    STIR_JSON_NULL,
    STIR_JSON_BOOLEAN,
    STIR_JSON_NUMBER,
    STIR_JSON_TEXT,
    STIR_JSON_LIST,
    STIR_JSON_OBJECT
} stir_json_kind;

typedef struct {
    stir_json_kind kind;
    uint32_t offset; /* of its start in the text */
    union {
        bool truth;
        double number;
        const char *text;
        /* What is inside starts this many values further on. In an object, keys and values take turns. */
        struct {
            uint32_t distance, count;
        } inside;
    };
} stir_json;

/* The text is shorter than 4 GB. Refuses duplicate keys, deep nesting, and a list longer than any in a scene
 * may be. The caller frees root. */
stir_status stir_json_load(const stir_text *text, stir_json **root, stir_error *error);

/* Refuses the start of a text if nothing that follows could make it right. */
stir_status stir_json_check_head(const stir_text *head, stir_error *error);

/* All of these take NULL, or a value of another kind, as empty. */

static inline bool stir_json_is(const stir_json *value, stir_json_kind kind) {
    return value && value->kind == kind;
}

static inline const char *stir_json_text(const stir_json *value) {
    return stir_json_is(value, STIR_JSON_TEXT) ? value->text : NULL;
}

static inline int64_t stir_json_length(const stir_json *list) {
    return stir_json_is(list, STIR_JSON_LIST) ? list->inside.count : 0;
}

static inline const stir_json *stir_json_item(const stir_json *list, int64_t index) {
    return index < stir_json_length(list) ? list + list->inside.distance + index : NULL;
}

/* In the order of the text; NULL past the last. */
static inline const char *stir_json_key(const stir_json *object, int64_t index) {
    const bool there = stir_json_is(object, STIR_JSON_OBJECT) && 2 * index < object->inside.count;
    return there ? object[object->inside.distance + 2 * index].text : NULL;
}

const stir_json *stir_json_get(const stir_json *object, const char *key);

#endif
