#include "io/drawings/svg/values.h"

#include <string.h>
#include <strings.h>

#define DIGITS "0123456789"
#define LETTERS "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ"

enum { MOST_ARGUMENTS = 6 };

/* In user units, of which 96 make an inch, or in degrees. */
static const struct {
    const char *name;
    double size;
} UNITS[] = {{"", 1},           {"px", 1},  {"in", 96}, {"cm", 96 / 2.54},      {"mm", 96 / 25.4},
             {"pt", 96 / 72.0}, {"pc", 16}, {"deg", 1}, {"rad", 180 / STIR_PI}, {"turn", 360}};

const char *stir_svg_skip(const char *at) {
    return at + strspn(at, " \t\n\r,");
}

bool stir_svg_number(stir_drawing *drawing, const char **at, double *number) {
    const char *start = stir_svg_skip(*at), *end = start + (*start == '-' || *start == '+');
    end += strspn(end, DIGITS);
    if (*end == '.')
        end += 1 + strspn(end + 1, DIGITS);
    if (*end == 'e' || *end == 'E') {
        const char *power = end + 1 + (end[1] == '-' || end[1] == '+');
        end = strspn(power, DIGITS) > 0 ? power + strspn(power, DIGITS) : end;
    }
    if (!stir_drawing_number(drawing, start, end, number))
        return false;
    *at = end;
    return true;
}

stir_status stir_svg_refuse(stir_drawing *drawing, const char *name, const char *at) {
    at = stir_svg_skip(at);
    if (!*at)
        return STIR_REFUSE(drawing->error, "\"%s\" ends too early", name);
    return STIR_REFUSE(drawing->error, "\"%s\" cannot be read from \"%s\" on", name,
                       stir_excerpt_of_string(at).text);
}

static bool is_word(const char *at, const char *word) {
    return strspn(at, LETTERS) == strlen(word) && strncasecmp(at, word, strlen(word)) == 0;
}

static bool read_quantity(stir_drawing *drawing, const char **at, double *quantity) {
    const char *unit = *at;
    if (!stir_svg_number(drawing, &unit, quantity))
        return false;
    for (size_t i = 0; i < sizeof UNITS / sizeof *UNITS; i++)
        if (is_word(unit, UNITS[i].name)) {
            *quantity *= UNITS[i].size;
            *at = unit + strlen(UNITS[i].name);
            return true;
        }
    return false;
}

stir_status stir_svg_length(stir_drawing *drawing, const stir_element *element, const char *name,
                            double whole, double *length) {
    const char *text = stir_attribute(element, name), *at = text;
    if (!text || !*stir_svg_skip(text) || is_word(text, "auto"))
        return STIR_OK;
    const bool is_read = read_quantity(drawing, &at, length), is_share = is_read && *at == '%';
    if (!is_read || *stir_svg_skip(at + is_share))
        return STIR_REFUSE(
            drawing->error,
            "\"%s\" is \"%s\", which is not a length in user units, px, pt, pc, mm, cm, in or %%", name,
            stir_excerpt_of_string(text).text);
    if (is_share && isnan(whole))
        return STIR_REFUSE(drawing->error, "\"%s\" is a percentage, but the drawing has no viewBox or size",
                           name);
    *length *= is_share ? whole / 100 : 1;
    return STIR_OK;
}

stir_status stir_svg_pair(stir_drawing *drawing, const stir_element *element, const char *x, const char *y,
                          cplx viewport, cplx *pair) {
    double across = creal(*pair), up = cimag(*pair);
    STIR_TRY(stir_svg_length(drawing, element, x, creal(viewport), &across));
    STIR_TRY(stir_svg_length(drawing, element, y, cimag(viewport), &up));
    *pair = complex_of(across, up);
    return STIR_OK;
}

static stir_affine rotation_about(double degrees, cplx center) {
    const cplx turn = stir_unit_at_degrees(degrees);
    return stir_similarity(turn, center - turn * center);
}

/* Arguments that are not given are 0. */
static bool make_transform(const char *name, int count, const double *a, stir_affine *map) {
    if (is_word(name, "matrix") && count == 6)
        *map = (stir_affine){complex_of(a[0], a[1]), complex_of(a[2], a[3]), complex_of(a[4], a[5])};
    else if (is_word(name, "translate") && (count == 1 || count == 2))
        *map = stir_similarity(1, complex_of(a[0], a[1]));
    else if (is_word(name, "scale") && (count == 1 || count == 2))
        *map = stir_scaling(a[0], a[count - 1]);
    else if (is_word(name, "rotate") && (count == 1 || count == 3))
        *map = rotation_about(a[0], complex_of(a[1], a[2]));
    else if (is_word(name, "skewX") && count == 1)
        *map = (stir_affine){1, complex_of(tan(a[0] / 180 * STIR_PI), 1), 0};
    else if (is_word(name, "skewY") && count == 1)
        *map = (stir_affine){complex_of(1, tan(a[0] / 180 * STIR_PI)), complex_of(0, 1), 0};
    else
        return false;
    return true;
}

/* Its numbers are not coordinates, and tell nothing of how those were rounded. */
static bool read_transform(const char **at, stir_affine *map) {
    const char *name = *at, *next = stir_svg_skip(name + strspn(name, LETTERS));
    stir_drawing unheeded;
    unheeded.decimals = 0;
    double arguments[MOST_ARGUMENTS + 1] = {0};
    int count = 0;
    if (*next++ != '(')
        return false;
    while (count <= MOST_ARGUMENTS && read_quantity(&unheeded, &next, arguments + count))
        count++;
    next = stir_svg_skip(next);
    if (*next != ')' || !make_transform(name, count, arguments, map))
        return false;
    *at = next + 1;
    return true;
}

stir_status stir_svg_transform(stir_drawing *drawing, const char *list, stir_affine *map) {
    for (const char *at = list; *(at = stir_svg_skip(at)) && !strchr(";}!", *at) && !is_word(at, "none");) {
        stir_affine next;
        if (!read_transform(&at, &next))
            return stir_svg_refuse(drawing, "transform", at);
        *map = stir_affine_product(*map, next);
    }
    return STIR_OK;
}

/* The share of the spare room that goes before the picture. */
static double alignment(const char *rule, const char *low, const char *high) {
    return strstr(rule, low) ? 0 : strstr(rule, high) ? 1 : 0.5;
}

stir_status stir_svg_view(stir_drawing *drawing, const stir_element *element, cplx *viewport,
                          stir_affine *map) {
    const char *at = stir_attribute(element, "viewBox"),
               *rule = stir_attribute(element, "preserveAspectRatio");
    double box[4];
    if (!at)
        return STIR_OK;
    for (int k = 0; k < 4; k++)
        if (!stir_svg_number(drawing, &at, box + k))
            return stir_svg_refuse(drawing, "viewBox", at);
    rule = rule ? rule : "";
    double x = creal(*viewport) / box[2], y = cimag(*viewport) / box[3];
    if (!strstr(rule, "none"))
        x = y = strstr(rule, "slice") ? larger(x, y) : smaller(x, y);
    const cplx corner =
        complex_of((creal(*viewport) - x * box[2]) * alignment(rule, "xMin", "xMax") - x * box[0],
                   (cimag(*viewport) - y * box[3]) * alignment(rule, "YMin", "YMax") - y * box[1]);
    if (is_finite_point(corner))
        *map = stir_affine_product(*map, (stir_affine){x, complex_of(0, y), corner});
    *viewport = complex_of(box[2], box[3]);
    return STIR_OK;
}
