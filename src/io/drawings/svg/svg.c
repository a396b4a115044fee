/* Walks the document as a renderer would. */
#include "io/drawings/svg/svg.h"

#include "io/drawings/svg/figures.h"
#include "io/drawings/svg/style.h"
#include "io/drawings/svg/values.h"
#include "stirflow/limits.h"

#include <stdlib.h>
#include <string.h>

/* What a visit costs beyond the element's text, and how many rules are tried in the time of one byte. */
enum { VISIT_BYTES = 16, RULES_A_BYTE = 8 };

/* Where Inkscape, Illustrator and Affinity keep the names that their users give. */
static const char *const NAMES[] = {":label", "data-name", ":id", "id", NULL};
static const char *const GROUPS[] = {"svg", "g", "a", "switch", "symbol", NULL};
static const char *const NOT_CURVES[] = {"text", "flowRoot", "image", "foreignObject", NULL};

typedef struct {
    stir_drawing *drawing;
    stir_document document;
    stir_style_sheet sheet;
} svg_reader;

/* What an element takes from its parent. */
typedef struct {
    stir_affine map;
    cplx viewport; /* its width and height */
    const char *fill, *stroke;
    bool is_selected;
    bool is_hidden, is_invisible; /* a child can undo only the second */
    int depth;
    const stir_element *use; /* if that is the parent */
} context;

static bool is_among(const stir_element *element, const char *const *tags) {
    while (*tags && !stir_has_tag(element, *tags))
        tags++;
    return *tags;
}

static bool is_named(stir_drawing *drawing, const stir_element *element) {
    const char *first = NULL;
    for (const char *const *attribute = NAMES; *attribute; attribute++) {
        const char *name = stir_attribute(element, *attribute);
        if (name && strcmp(name, drawing->select) == 0)
            return true;
        first = first ? first : name;
    }
    if (!strchr(element->tag, ':') && !stir_has_tag(element, "defs") && !stir_has_tag(element, "metadata"))
        stir_drawing_offer(drawing, first);
    return false;
}

static bool is_set(const char *value) {
    return value && !stir_css_is(value, "inherit");
}

static bool is_zero(const char *value) {
    const size_t length = value ? strcspn(value, ";!") : 0;
    return length > 0 && strspn(value, " 0.%px") >= length && memchr(value, '0', length);
}

static void inherit(const stir_style *style, context *c) {
    const char *const *values = style->values;
    c->is_hidden =
        c->is_hidden || stir_css_is(values[STIR_CSS_DISPLAY], "none") || is_zero(values[STIR_CSS_OPACITY]);
    if (is_set(values[STIR_CSS_VISIBILITY]))
        c->is_invisible = !stir_css_is(values[STIR_CSS_VISIBILITY], "visible");
    c->fill = is_set(values[STIR_CSS_FILL]) ? values[STIR_CSS_FILL] : c->fill;
    c->stroke = is_set(values[STIR_CSS_STROKE]) ? values[STIR_CSS_STROKE] : c->stroke;
}

static bool paints(const char *value) {
    return value && !stir_css_is(value, "none") && !stir_css_is(value, "transparent");
}

static stir_paint paint_of(const context *c) {
    return paints(c->stroke) ? STIR_STROKED
           : !c->fill        ? STIR_FILLED_BY_DEFAULT
           : paints(c->fill) ? STIR_FILLED
                             : STIR_UNPAINTED;
}

/* The outermost element's viewBox only sets what percentages mean, and a size that cannot be read does no
 * harm. */
static stir_status enter_root(stir_drawing *drawing, const stir_element *root, context *c) {
    stir_affine unused = c->map;
    if (stir_svg_pair(drawing, root, "width", "height", c->viewport, &c->viewport) != STIR_OK)
        c->viewport = complex_of(NAN, NAN);
    const stir_status status = stir_svg_view(drawing, root, &c->viewport, &unused);
    drawing->decimals = 0;
    return status;
}

static stir_status enter_viewport(stir_drawing *drawing, const stir_element *element, context *c) {
    const cplx outer = c->viewport;
    STIR_TRY(stir_svg_pair(drawing, element, "width", "height", outer, &c->viewport));
    if (c->use)
        STIR_TRY(stir_svg_pair(drawing, c->use, "width", "height", outer, &c->viewport));
    return stir_svg_view(drawing, element, &c->viewport, &c->map);
}

static stir_status place(stir_drawing *drawing, const stir_element *element, const stir_style *style,
                         context *c) {
    const char *transform = style->values[STIR_CSS_TRANSFORM],
               *origin = style->values[STIR_CSS_TRANSFORM_ORIGIN];
    if (transform && origin && !is_zero(origin))
        return STIR_REFUSE(drawing->error,
                           "\"transform-origin\" is not supported: save the file as plain SVG");
    if (transform)
        STIR_TRY(stir_svg_transform(drawing, transform, &c->map));
    if (c->depth == 0)
        return enter_root(drawing, element, c);
    const bool has_viewport = stir_has_tag(element, "svg") || stir_has_tag(element, "symbol");
    cplx corner = 0;
    if (has_viewport || stir_has_tag(element, "use"))
        STIR_TRY(stir_svg_pair(drawing, element, "x", "y", c->viewport, &corner));
    c->map.origin = stir_affine_point(c->map, corner);
    return has_viewport ? enter_viewport(drawing, element, c) : STIR_OK;
}

static stir_status find_target(const svg_reader *reader, const stir_element *use,
                               const stir_element **target) {
    const char *link =
        stir_attribute(use, "href") ? stir_attribute(use, "href") : stir_attribute(use, ":href");
    if (!link)
        return STIR_OK;
    const int64_t index = *link == '#' ? stir_index_find(&reader->document.ids, link + 1) : -1;
    if (index < 0)
        return STIR_REFUSE(reader->drawing->error, "<use> refers to \"%s\", which is not in this file",
                           stir_excerpt_of_string(link).text);
    *target = reader->document.elements + index;
    return STIR_OK;
}

static stir_status draw(stir_drawing *drawing, const stir_element *element, const stir_style *style,
                        const context *c) {
    if (paints(style->values[STIR_CSS_CLIP_PATH]) || paints(style->values[STIR_CSS_MASK]))
        stir_drawing_skip(drawing, "clip or mask");
    if (is_among(element, NOT_CURVES))
        stir_drawing_skip(drawing, element->tag);
    return stir_svg_figure(drawing, element, (stir_pen){c->map, paint_of(c), element->line}, c->viewport);
}

/* In bytes. Each rule is tried on the element's classes, and a long value in a style sheet may serve many. */
static int64_t cost_of(const svg_reader *reader, const stir_element *element, const stir_style *style) {
    const char *classes = stir_attribute(element, "class");
    const int64_t tries = reader->sheet.count * (1 + (classes ? (int64_t)strlen(classes) / RULES_A_BYTE : 0));
    int64_t bytes = VISIT_BYTES + element->bytes + tries / RULES_A_BYTE;
    for (int k = 0; k < STIR_CSS_PROPERTIES; k++)
        bytes += style->values[k] ? (int64_t)strcspn(style->values[k], ";") : 0;
    return bytes;
}

/* All that concerns the element itself. Whoever selects a hidden layer wants it. */
static stir_status enter(const svg_reader *reader, const stir_element *element, context *c,
                         const stir_element **target) {
    stir_drawing *drawing = reader->drawing;
    const stir_style style = stir_style_of(&reader->sheet, element);
    STIR_TRY(stir_drawing_spend(drawing, cost_of(reader, element, &style), c->depth));
    inherit(&style, c);
    if (!c->is_selected && is_named(drawing, element)) {
        c->is_selected = drawing->has_selection = true;
        c->is_hidden = c->is_invisible = false;
    }
    if (c->is_selected && c->is_hidden)
        return STIR_OK;
    STIR_TRY(place(drawing, element, &style, c));
    if (stir_has_tag(element, "use"))
        STIR_TRY(find_target(reader, element, target));
    return c->is_selected && !c->is_invisible ? draw(drawing, element, &style, c) : STIR_OK;
}

/* A switch shows its first child that needs no extension. Illustrator puts its own data before the drawing
 * so. */
static bool is_alternative(const stir_element *element) {
    return !stir_attribute(element, "requiredExtensions") && !stir_has_tag(element, "title") &&
           !stir_has_tag(element, "desc");
}

static stir_status visit(const svg_reader *reader, const stir_element *element, context c) {
    const stir_element *target = NULL;
    if (stir_has_tag(element, "symbol") && !c.use)
        return stir_drawing_spend(reader->drawing, VISIT_BYTES, c.depth);
    STIR_TRY(stir_at_line(element->line, enter(reader, element, &c, &target), reader->drawing->error));
    c.depth++;
    c.use = target ? element : NULL;
    if (target)
        return visit(reader, target, c);
    if (!is_among(element, GROUPS) || (c.is_selected && c.is_hidden))
        return STIR_OK;
    const bool is_switch = stir_has_tag(element, "switch");
    for (const stir_element *child = element + 1; child < element + element->extent; child += child->extent) {
        if (is_switch && is_alternative(child))
            return visit(reader, child, c);
        STIR_TRY(is_switch ? stir_drawing_spend(reader->drawing, child->bytes, c.depth)
                           : visit(reader, child, c));
    }
    return STIR_OK;
}

static stir_status walk(svg_reader *reader) {
    stir_drawing *drawing = reader->drawing;
    const stir_element *root = reader->document.elements;
    if (!stir_has_tag(root, "svg"))
        return STIR_REFUSE(drawing->error, "this is not SVG: it opens with <%s>",
                           stir_excerpt_of_string(root->tag).text);
    STIR_TRY(stir_style_sheet_parse(reader->document.css, &reader->sheet, drawing));
    drawing->allowance += reader->document.count * VISIT_BYTES;
    return visit(reader, root,
                 (context){.map = stir_scaling(1, -1),
                           .viewport = complex_of(NAN, NAN),
                           .is_selected = !drawing->select});
}

stir_status stir_svg_read(const stir_text *text, stir_drawing *drawing) {
    svg_reader reader = {.drawing = drawing};
    drawing->allowance = 2 * text->size + STIR_MAX_DRAWING_EXPANSION;
    stir_status status = stir_document_parse(text, &reader.document, drawing->error);
    if (status == STIR_OK)
        status = walk(&reader);
    free(reader.sheet.rules);
    stir_document_clear(&reader.document);
    return status;
}

stir_excerpt stir_svg_encoding(const stir_text *raw) {
    const char *end = strncmp(raw->chars, "<?xml", strlen("<?xml")) == 0 ? strchr(raw->chars, '>') : NULL;
    const char *name = end ? strstr(raw->chars, "encoding") : NULL;
    if (!name || name > end)
        return (stir_excerpt){0};
    name += strlen("encoding");
    name += strspn(name, " ='\"");
    return stir_excerpt_of(name, name + strcspn(name, "'\""));
}
