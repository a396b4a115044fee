#include "io/drawings/svg/figures.h"

#include "io/drawings/svg/values.h"

typedef struct {
    stir_drawing *drawing;
    const stir_element *element;
    cplx viewport;
} figure;

static stir_status read_pair(const figure *f, const char *x, const char *y, cplx *pair) {
    return stir_svg_pair(f->drawing, f->element, x, y, f->viewport, pair);
}

/* One that is missing is as the other. */
static stir_status read_radii(const figure *f, cplx *radii) {
    *radii = complex_of(NAN, NAN);
    STIR_TRY(read_pair(f, "rx", "ry", radii));
    const double x = creal(*radii), y = cimag(*radii);
    *radii = complex_of(larger(isnan(x) ? y : x, 0), larger(isnan(y) ? x : y, 0));
    return STIR_OK;
}

static stir_status add_oval(const figure *f, double a, double b) {
    cplx center = 0;
    STIR_TRY(read_pair(f, "cx", "cy", &center));
    stir_drawing_close(f->drawing);
    return a > 0 && b > 0
               ? stir_drawing_add(f->drawing, stir_elliptic_edge(center, a, complex_of(0, b), 0, 2 * STIR_PI))
               : STIR_OK;
}

static stir_status add_circle(const figure *f) {
    double radius = 0;
    STIR_TRY(stir_svg_length(f->drawing, f->element, "r", magnitude(f->viewport) / sqrt(2), &radius));
    return add_oval(f, radius, radius);
}

static stir_status add_ellipse(const figure *f) {
    cplx radii;
    STIR_TRY(read_radii(f, &radii));
    return add_oval(f, creal(radii), cimag(radii));
}

static stir_status add_rectangle(const figure *f) {
    cplx low = 0, size = 0, radii;
    STIR_TRY(read_pair(f, "x", "y", &low));
    STIR_TRY(read_pair(f, "width", "height", &size));
    STIR_TRY(read_radii(f, &radii));
    const double width = creal(size), height = cimag(size);
    const bool is_round = creal(radii) > 0 && cimag(radii) > 0;
    const double a = is_round ? smaller(creal(radii), width / 2) : 0;
    const cplx b = complex_of(0, is_round ? smaller(cimag(radii), height / 2) : 0);
    /* Each corner, and the ways from it to where its arc starts, which repeat with a change of sign. */
    const cplx corners[] = {low, low + width, low + size, low + complex_of(0, height), low},
               back[] = {b, -a, -b, a, b};
    for (int k = 0; k < 4 && width > 0 && height > 0; k++) {
        const cplx onward = -back[k + 1];
        STIR_TRY(stir_drawing_add(f->drawing, stir_elliptic_edge(corners[k] + back[k] + onward, -onward,
                                                                 -back[k], 0, STIR_PI / 2)));
        if (magnitude(2 * onward) < (k % 2 ? height : width))
            STIR_TRY(
                stir_drawing_add(f->drawing, stir_line_edge(corners[k] + onward, corners[k + 1] - onward)));
    }
    stir_drawing_close(f->drawing);
    return STIR_OK;
}

static stir_status add_line(const figure *f) {
    cplx from = 0, to = 0;
    STIR_TRY(read_pair(f, "x1", "y1", &from));
    STIR_TRY(read_pair(f, "x2", "y2", &to));
    return stir_drawing_add(f->drawing, stir_line_edge(from, to));
}

static stir_status add_polyline(const figure *f) {
    const char *at = stir_attribute(f->element, "points");
    cplx last = 0;
    for (bool first = true; at && *stir_svg_skip(at); first = false) {
        double x, y;
        if (!stir_svg_number(f->drawing, &at, &x) || !stir_svg_number(f->drawing, &at, &y))
            return stir_svg_refuse(f->drawing, "points", at);
        if (!first)
            STIR_TRY(stir_drawing_add(f->drawing, stir_line_edge(last, complex_of(x, y))));
        last = complex_of(x, y);
    }
    return STIR_OK;
}

static stir_status add_polygon(const figure *f) {
    stir_drawing_close(f->drawing);
    return add_polyline(f);
}

static const struct {
    const char *tag;
    stir_status (*add)(const figure *f);
} FIGURES[] = {{"circle", add_circle}, {"ellipse", add_ellipse},   {"rect", add_rectangle},
               {"line", add_line},     {"polyline", add_polyline}, {"polygon", add_polygon}};

stir_status stir_svg_figure(stir_drawing *drawing, const stir_element *element, stir_pen pen, cplx viewport) {
    const char *commands = stir_attribute(element, "d");
    if (stir_has_tag(element, "path") && commands)
        return stir_svg_path(drawing, commands, pen);
    for (size_t i = 0; i < sizeof FIGURES / sizeof *FIGURES; i++)
        if (stir_has_tag(element, FIGURES[i].tag)) {
            STIR_TRY(stir_drawing_begin(drawing, pen));
            return FIGURES[i].add(&(figure){drawing, element, viewport});
        }
    return STIR_OK;
}
