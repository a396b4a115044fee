/* The few properties that decide whether and where an element shows: from its attributes, from style sheets
 * with simple selectors (tag, .class, #id, tag.class), and from its own style. */
#ifndef STIR_IO_DRAWINGS_SVG_STYLE_H
#define STIR_IO_DRAWINGS_SVG_STYLE_H

#include "io/drawings/svg/document.h"

typedef enum {
    STIR_CSS_DISPLAY,
    STIR_CSS_VISIBILITY,
    STIR_CSS_OPACITY,
    STIR_CSS_FILL,
    STIR_CSS_STROKE,
    STIR_CSS_CLIP_PATH,
    STIR_CSS_MASK,
    STIR_CSS_TRANSFORM,
    STIR_CSS_TRANSFORM_ORIGIN,
    STIR_CSS_PROPERTIES
} stir_css_property;

/* Each value is NULL, or runs to a semicolon or the end of its text. */
typedef struct {
    const char *values[STIR_CSS_PROPERTIES];
} stir_style;

typedef struct {
    const char *tag, *name; /* the first may be empty; the second is that, or a class or an id */
    char mark;              /* before the name: . or # */
    stir_style style;
} stir_css_rule;

typedef struct {
    stir_css_rule *rules;
    int64_t count, capacity;
} stir_style_sheet;

/* Cuts up the text, which may be NULL, and points into it. The caller frees rules whatever the status. */
stir_status stir_style_sheet_parse(char *css, stir_style_sheet *sheet, stir_drawing *drawing);

stir_style stir_style_of(const stir_style_sheet *sheet, const stir_element *element);

/* Whether a value, which may be NULL, is this word. */
bool stir_css_is(const char *value, const char *word);

#endif
