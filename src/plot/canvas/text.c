/* Text goes to Cairo as characters to draw, never as markup. */
#include "plot/canvas/canvas.h"

#include <string.h>

enum { MOST_BYTES = 200 };

typedef struct {
    char text[MOST_BYTES + 8];
} drawable;

/* The bytes of the UTF-8 character at text, or 0 for a control, a noncharacter or no character at all: one
 * such would put Cairo into its error state. */
static int drawable_length(const unsigned char *text) {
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
    return code < least[length] || reserved ? 0 : length;
}

static drawable drawable_of(const char *text) {
    drawable result = {""};
    int used = 0;
    while (*text && used < MOST_BYTES) {
        const int length = drawable_length((const unsigned char *)text);
        memcpy(result.text + used, length > 0 ? text : " ", (size_t)max_count(length, 1));
        used += (int)max_count(length, 1);
        text += max_count(length, 1);
    }
    if (*text)
        memcpy(result.text + used, "…", sizeof "…");
    return result;
}

/* Unhinted, so that the layout is the same at every size and in every format. */
static void use_font(cairo_t *cr, double size, bool italic) {
    cairo_font_options_t *options = cairo_font_options_create();
    cairo_font_options_set_antialias(options, CAIRO_ANTIALIAS_GRAY);
    cairo_font_options_set_hint_style(options, CAIRO_HINT_STYLE_NONE);
    cairo_font_options_set_hint_metrics(options, CAIRO_HINT_METRICS_OFF);
    cairo_set_font_options(cr, options);
    cairo_font_options_destroy(options);
    cairo_select_font_face(cr, "DejaVu Sans", italic ? CAIRO_FONT_SLANT_ITALIC : CAIRO_FONT_SLANT_NORMAL,
                           CAIRO_FONT_WEIGHT_NORMAL);
    cairo_set_font_size(cr, size);
}

double stir_text_width(cairo_t *cr, const char *text, double size) {
    cairo_text_extents_t extents;
    use_font(cr, size, false);
    cairo_text_extents(cr, drawable_of(text).text, &extents);
    return extents.x_advance;
}

double stir_draw_text(cairo_t *cr, const char *text, cplx at, stir_lettering lettering) {
    const drawable safe = drawable_of(text);
    cairo_save(cr);
    cairo_translate(cr, creal(at), cimag(at));
    cairo_rotate(cr, lettering.upright ? STIR_PI / 2 : 0);
    cairo_scale(cr, 1, -1);
    const double width = stir_text_width(cr, text, lettering.size);
    use_font(cr, lettering.size, lettering.italic);
    cairo_translate(cr, -lettering.anchor * width, 0.365 * lettering.size);
    if (lettering.halo) {
        cairo_move_to(cr, 0, 0);
        cairo_text_path(cr, safe.text);
        stir_stroke(cr, stir_paper, 0.3 * lettering.size);
    }
    stir_use_colour(cr, stir_ink);
    cairo_move_to(cr, 0, 0);
    cairo_show_text(cr, safe.text);
    cairo_new_path(cr);
    cairo_restore(cr);
    return width;
}
