/* Path data: SVG 1.1, section 8.3, and appendix F.6 for arcs. */
#include "io/drawings/svg/figures.h"
#include "io/drawings/svg/values.h"

#include <float.h>
#include <string.h>

/* The commands, and how many numbers each takes. */
static const char COMMANDS[] = "mzlhvcsqta";
static const int ARGUMENT_COUNTS[] = {2, 0, 2, 1, 1, 6, 4, 4, 2, 7};
enum { MOST_ARGUMENTS = 7, LOWER_CASE = 0x20 };

typedef struct {
    stir_drawing *drawing;
    stir_pen pen;
    const char *at;
    cplx start, point;
    cplx handle; /* the last control point, */
    int degree;  /* of the curve just drawn, or 0 */
} path_reader;

/* An arc's two flags are one digit each, and need nothing after them. */
static bool read_arguments(path_reader *path, char command, double *arguments) {
    for (int k = 0; k < ARGUMENT_COUNTS[strchr(COMMANDS, command) - COMMANDS]; k++) {
        if (command == 'a' && (k == 3 || k == 4)) {
            path->at = stir_svg_skip(path->at);
            if (*path->at != '0' && *path->at != '1')
                return false;
            arguments[k] = *path->at++ - '0';
        } else if (!stir_svg_number(path->drawing, &path->at, arguments + k)) {
            return false;
        }
    }
    return true;
}

/* Where the ellipse is the unit circle, half the chord is h and the arc turns by 2 asin |h|, or by the rest
 * of a turn. Radii that are too short grow until |h| = 1. */
static stir_edge arc_between(cplx from, cplx to, const double *arguments) {
    const double a = fabs(arguments[0]), b = fabs(arguments[1]);
    if (a == 0 || b == 0 || from == to)
        return stir_line_edge(from, to);
    const cplx axis = stir_unit_at_degrees(arguments[2]), along = (to - from) * conj(axis);
    const cplx chord = complex_of(creal(along) / a, cimag(along) / b);
    /* At a half turn, the rounding of h would move the center by its square root. */
    const double half = magnitude(chord) / 2, noise = 8 * DBL_EPSILON * (1 + magnitude(from) / smaller(a, b));
    const double angle = half >= 1 - noise ? STIR_PI : 2 * asin(half);
    const double turn = (arguments[3] != 0 ? 2 * STIR_PI - angle : angle) * (arguments[4] != 0 ? 1 : -1);
    return stir_affine_edge((stir_affine){a * axis, b * times_i(axis), from},
                            stir_circular_edge(0, chord, turn));
}

/* A smooth one takes its first handle from the curve before. */
static stir_status add_bezier(path_reader *path, int degree, bool is_smooth, cplx origin,
                              const double *arguments) {
    stir_edge edge = {.kind = STIR_BEZIER, .degree = degree, .points = {path->point, path->point}};
    if (is_smooth && path->degree == degree)
        edge.points[1] = path->point + (path->point - path->handle);
    for (int k = 1 + is_smooth; k <= degree; k++, arguments += 2)
        edge.points[k] = origin + complex_of(arguments[0], arguments[1]);
    path->handle = edge.points[degree - 1];
    path->point = edge.points[degree];
    path->degree = degree;
    return stir_drawing_add(path->drawing, edge);
}

static stir_status move_to(path_reader *path, cplx point) {
    path->start = path->point = point;
    return stir_drawing_begin(path->drawing, path->pen);
}

static stir_status obey(path_reader *path, char command, cplx origin, const double *arguments) {
    if (strchr("csqt", command))
        return add_bezier(path, strchr("cs", command) ? 3 : 2, strchr("st", command) != NULL, origin,
                          arguments);
    path->degree = 0;
    const cplx from = path->point;
    const double *last = command == 'a' ? arguments + 5 : arguments;
    if (command == 'z') {
        stir_drawing_close(path->drawing);
        return move_to(path, path->start);
    }
    path->point = command == 'h'   ? complex_of(creal(origin) + *last, cimag(from))
                  : command == 'v' ? complex_of(creal(from), cimag(origin) + *last)
                                   : origin + complex_of(last[0], last[1]);
    if (command == 'm')
        return move_to(path, path->point);
    return stir_drawing_add(path->drawing, command == 'a' ? arc_between(from, path->point, arguments)
                                                          : stir_line_edge(from, path->point));
}

stir_status stir_svg_path(stir_drawing *drawing, const char *commands, stir_pen pen) {
    path_reader path = {.drawing = drawing, .pen = pen, .at = stir_svg_skip(commands)};
    if (*path.at && (*path.at | LOWER_CASE) != 'm')
        return stir_svg_refuse(drawing, "d", path.at);
    for (char command = 'm', letter = 'M'; *(path.at = stir_svg_skip(path.at));) {
        if (*path.at >= 'A' && strchr(COMMANDS, *path.at | LOWER_CASE)) {
            letter = *path.at++;
            command = (char)(letter | LOWER_CASE);
        } else if (command == 'z') {
            return stir_svg_refuse(drawing, "d", path.at);
        } else if (command == 'm') {
            command = 'l';
        }
        double arguments[MOST_ARGUMENTS] = {0};
        if (!read_arguments(&path, command, arguments))
            return stir_svg_refuse(drawing, "d", path.at);
        STIR_TRY(obey(&path, command, letter & LOWER_CASE ? path.point : 0, arguments));
    }
    return STIR_OK;
}
