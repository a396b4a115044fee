/* Text is characters to draw, never markup. Cairo sets simple text by itself. Whatever may need another font,
 * shaping or a change of direction goes through Pango, which is slow to load. */
#include "plot/canvas/canvas.h"

#include "plot/canvas/libraries.h"

#include <loaded/pango.h>
#include <string.h>

#define FONT "DejaVu Sans"

enum { MOST_BYTES = 200 };

typedef struct {
    char text[MOST_BYTES + 8];
    bool is_simple;
} drawable;

/* Latin, Greek, Cyrillic, dashes and quotes, raised and lowered digits, and the minus sign. */
static bool is_simple(uint32_t code) {
    return code < 0x300 || (code >= 0x384 && code <= 0x482) || (code >= 0x2010 && code <= 0x2027) ||
           (code >= 0x2070 && code <= 0x208E) || code == 0x2212;
}

/* The bytes of the UTF-8 character at text, or 0 for a control, a noncharacter or no character at all: one
 * such would put Cairo into its error state. */
static int drawable_length(const unsigned char *text, bool *simple) {
    static const uint32_t least[] = {0, 0x20, 0xA0, 0x800, 0x10000};
    const int length = text[0] < 0x7F ? 1 : text[0] < 0xC0 ? 0 : text[0] < 0xE0 ? 2 : text[0] < 0xF0 ? 3 : 4;
    uint32_t code = length == 1 ? text[0] : text[0] & (0xFFU >> length);
    for (int k = 1; k < length; k++) {
        if ((text[k] & 0xC0) != 0x80)
            return 0;
        code = code << 6 | (text[k] & 0x3FU);
    }
    const bool reserved = (code >= 0xD800 && code <= 0xDFFF) || (code >= 0xFDD0 && code <= 0xFDEF) ||
                          (code & 0xFFFE) == 0xFFFE || code > 0x10FFFF;
    if (code < least[length] || reserved)
        return 0;
    *simple = *simple && is_simple(code);
    return length;
}

static drawable drawable_of(const char *text) {
    drawable result = {"", true};
    int used = 0;
    while (*text && used < MOST_BYTES) {
        const int length = drawable_length((const unsigned char *)text, &result.is_simple);
        memcpy(result.text + used, length > 0 ? text : " ", (size_t)max_count(length, 1));
        used += (int)max_count(length, 1);
        text += max_count(length, 1);
    }
    if (*text)
        memcpy(result.text + used, "…", sizeof "…");
    return result;
}

/* Unhinted, so that the layout is the same at every size and in every format. */
static cairo_font_options_t *font_options(void) {
    cairo_font_options_t *options = cairo_font_options_create();
    cairo_font_options_set_antialias(options, CAIRO_ANTIALIAS_GRAY);
    cairo_font_options_set_hint_style(options, CAIRO_HINT_STYLE_NONE);
    cairo_font_options_set_hint_metrics(options, CAIRO_HINT_METRICS_OFF);
    return options;
}

static void use_font(cairo_t *cr, double size, bool italic) {
    cairo_font_options_t *options = font_options();
    cairo_set_font_options(cr, options);
    cairo_font_options_destroy(options);
    cairo_select_font_face(cr, FONT, italic ? CAIRO_FONT_SLANT_ITALIC : CAIRO_FONT_SLANT_NORMAL,
                           CAIRO_FONT_WEIGHT_NORMAL);
    cairo_set_font_size(cr, size);
}

/* NULL if Cairo can set the text by itself, or has to. */
static PangoLayout *layout_of(const drawable *text, double size, bool italic) {
    if (text->is_simple || !stir_load_pango())
        return NULL;
    PangoContext *context = pango_font_map_create_context(pango_cairo_font_map_get_default());
    cairo_font_options_t *options = font_options();
    pango_cairo_context_set_font_options(context, options);
    cairo_font_options_destroy(options);
    pango_context_set_round_glyph_positions(context, false);
    PangoLayout *layout = pango_layout_new(context);
    g_object_unref(context);
    PangoFontDescription *font = pango_font_description_from_string(italic ? FONT " Italic" : FONT);
    pango_font_description_set_absolute_size(font, size * PANGO_SCALE);
    pango_layout_set_font_description(layout, font);
    pango_font_description_free(font);
    pango_layout_set_single_paragraph_mode(layout, true);
    pango_layout_set_text(layout, text->text, -1);
    return layout;
}

bool stir_can_draw_text(const char *text) {
    const drawable safe = drawable_of(text);
    PangoLayout *layout = layout_of(&safe, 10, false);
    if (!layout)
        return safe.is_simple;
    const bool whole = pango_layout_get_unknown_glyphs_count(layout) == 0;
    g_object_unref(layout);
    return whole;
}

double stir_text_width(cairo_t *cr, const char *text, double size) {
    const drawable safe = drawable_of(text);
    PangoLayout *layout = layout_of(&safe, size, false);
    if (layout) {
        int width;
        pango_layout_get_size(layout, &width, NULL);
        g_object_unref(layout);
        return (double)width / PANGO_SCALE;
    }
    cairo_text_extents_t extents;
    use_font(cr, size, false);
    cairo_text_extents(cr, safe.text, &extents);
    return extents.x_advance;
}

/* From the origin, along the baseline. */
static void set_text(cairo_t *cr, const drawable *text, stir_lettering lettering) {
    PangoLayout *layout = layout_of(text, lettering.size, lettering.italic);
    PangoLayoutLine *line = layout ? pango_layout_get_line_readonly(layout, 0) : NULL;
    use_font(cr, lettering.size, lettering.italic);
    if (lettering.halo) {
        cairo_move_to(cr, 0, 0);
        line ? pango_cairo_layout_line_path(cr, line) : cairo_text_path(cr, text->text);
        stir_stroke(cr, stir_paper, 0.3 * lettering.size);
    }
    stir_use_colour(cr, stir_ink);
    cairo_move_to(cr, 0, 0);
    line ? pango_cairo_show_layout_line(cr, line) : cairo_show_text(cr, text->text);
    cairo_new_path(cr);
    if (layout)
        g_object_unref(layout);
}

double stir_draw_text(cairo_t *cr, const char *text, cplx at, stir_lettering lettering) {
    const drawable safe = drawable_of(text);
    cairo_save(cr);
    cairo_translate(cr, creal(at), cimag(at));
    cairo_rotate(cr, lettering.upright ? STIR_PI / 2 : 0);
    cairo_scale(cr, 1, -1);
    const double width = stir_text_width(cr, text, lettering.size);
    cairo_translate(cr, -lettering.anchor * width, 0.365 * lettering.size);
    set_text(cr, &safe, lettering);
    cairo_restore(cr);
    return width;
}
