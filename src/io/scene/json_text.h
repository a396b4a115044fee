/* From JSON text to Jansson's tree, and from the tree back to lines of the text. */
#ifndef STIR_IO_SCENE_JSON_TEXT_H
#define STIR_IO_SCENE_JSON_TEXT_H

#include "io/text/text.h"

#include <jansson.h>

/* Every number becomes a real. Refuses duplicate keys and deep nesting. Needs the C locale. */
stir_status stir_json_load(const stir_text *text, json_t **root, stir_error *error);

/* The line of a list, object, string or number in the tree that was loaded from the text. */
int64_t stir_json_line_of(const stir_text *text, json_t *root, const json_t *value);

#endif
