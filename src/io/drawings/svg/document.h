/* An XML document as a tree of elements. Nothing outside the text is ever read. */
#ifndef STIR_IO_DRAWINGS_SVG_DOCUMENT_H
#define STIR_IO_DRAWINGS_SVG_DOCUMENT_H

#include "io/drawings/drawing.h"
#include "io/drawings/name_index.h"

/* Its children follow it directly, each with its own. */
typedef struct {
    char *tag; /* then the attributes' names and values, each terminated, and an empty name */
    int64_t bytes, line;
    int64_t extent; /* how many elements it is, with all that it holds */
} stir_element;

typedef struct {
    stir_element *elements; /* the root first */
    int64_t count, capacity;
    char *css; /* the text of all style elements, or NULL */
    int64_t css_size, css_capacity;
    stir_name_index ids;
} stir_document;

/* The root's prefix is taken off all tags. Clear the document whatever the status. */
stir_status stir_document_parse(const stir_text *text, stir_document *document, stir_error *error);
void stir_document_clear(stir_document *document);

/* NULL if it has none. A name that opens with a colon matches after any prefix. */
const char *stir_attribute(const stir_element *element, const char *name);

bool stir_has_tag(const stir_element *element, const char *tag);

#endif
