/* Lines, ellipses and splines are in world coordinates. The other entities are in their own, where an
 * extrusion of (0, 0, -1) negates x. */
#include "io/drawings/dxf/entities.h"

#include <stddef.h>

enum {
    RADIUS = 40,
    RATIO = 40,
    START_PARAMETER = 41,
    END_PARAMETER = 42,
    BULGE = 42,
    START_ANGLE = 50,
    END_ANGLE = 51
};
/* Flags of a polyline, and of a vertex. */
enum { CLOSED = 1, IN_SPACE = 8, MESH = 16 | 64, SPLINE_FRAME = 16 };
/* In radians: a turn that is written with five decimals is whole. */
static const double turn_rounding = 2e-5;

static stir_status point_of(stir_drawing *drawing, const stir_dxf_group *record, int code, cplx *point) {
    return stir_dxf_point(drawing, stir_dxf_find(record, code), point);
}

static stir_status add_line(stir_drawing *drawing, const stir_dxf_group *record) {
    cplx from, to;
    STIR_TRY(point_of(drawing, record, STIR_DXF_POINT, &from));
    STIR_TRY(point_of(drawing, record, STIR_DXF_SECOND_POINT, &to));
    return stir_drawing_add(drawing, stir_line_edge(from, to));
}

/* Counter-clockwise from one angle to the other, given their difference. */
static double sweep_of(double difference) {
    if (fabs(difference) > STIR_PI && fabs(remainder(difference, 2 * STIR_PI)) < turn_rounding)
        return 2 * STIR_PI;
    const double rest = fmod(difference, 2 * STIR_PI);
    return rest < 0 ? rest + 2 * STIR_PI : rest;
}

static stir_status add_arc(stir_drawing *drawing, const stir_dxf_group *record) {
    cplx center;
    double radius = 0, start = 0, end = 360;
    STIR_TRY(point_of(drawing, record, STIR_DXF_POINT, &center));
    STIR_TRY(stir_dxf_number(drawing, record, RADIUS, &radius));
    if (stir_dxf_is(record, "ARC")) {
        STIR_TRY(stir_dxf_number(drawing, record, START_ANGLE, &start));
        STIR_TRY(stir_dxf_number(drawing, record, END_ANGLE, &end));
    }
    const cplx first = fabs(radius) * stir_unit_at_degrees(start);
    return stir_drawing_add(drawing, stir_elliptic_edge(center, first, times_i(first), 0,
                                                        sweep_of((end - start) / 180 * STIR_PI)));
}

static stir_status add_ellipse(stir_drawing *drawing, const stir_dxf_group *record) {
    cplx center, major;
    double ratio = 1, start = 0, end = 2 * STIR_PI, facing;
    STIR_TRY(point_of(drawing, record, STIR_DXF_POINT, &center));
    STIR_TRY(point_of(drawing, record, STIR_DXF_SECOND_POINT, &major));
    STIR_TRY(stir_dxf_number(drawing, record, RATIO, &ratio));
    STIR_TRY(stir_dxf_number(drawing, record, START_PARAMETER, &start));
    STIR_TRY(stir_dxf_number(drawing, record, END_PARAMETER, &end));
    STIR_TRY(stir_dxf_facing(drawing, record, &facing));
    return stir_drawing_add(drawing, stir_elliptic_edge(center, major, facing * ratio * times_i(major), start,
                                                        end == start ? 2 * STIR_PI : sweep_of(end - start)));
}

/* A bulge is the tangent of a quarter of the angle through which the edge after a vertex turns. */
typedef struct {
    stir_drawing *drawing;
    bool has_begun;
    cplx first, last;
    double bulge;
} polyline;

static stir_status add_vertex(polyline *line, cplx point) {
    if (!line->has_begun)
        line->first = point;
    else if (point != line->last)
        STIR_TRY(
            stir_drawing_add(line->drawing, stir_circular_edge(line->last, point, 4 * atan(line->bulge))));
    *line = (polyline){line->drawing, true, line->first, point, 0};
    return STIR_OK;
}

static stir_status finish_polyline(polyline *line, const stir_dxf_group *record) {
    if (!(stir_dxf_integer(record, STIR_DXF_FLAGS) & CLOSED))
        return STIR_OK;
    stir_drawing_close(line->drawing);
    return line->bulge != 0 ? add_vertex(line, line->first) : STIR_OK;
}

static stir_status add_light_polyline(stir_drawing *drawing, const stir_dxf_group *record) {
    polyline line = {.drawing = drawing};
    for (const stir_dxf_group *group = record + 1; group->code != 0; group++) {
        cplx point;
        if (group->code == STIR_DXF_POINT) {
            STIR_TRY(stir_dxf_point(drawing, group, &point));
            STIR_TRY(add_vertex(&line, point));
        } else if (group->code == BULGE) {
            STIR_TRY(stir_dxf_number(drawing, group - 1, BULGE, &line.bulge));
        }
    }
    return finish_polyline(&line, record);
}

static stir_status add_polyline(stir_drawing *drawing, const stir_dxf_group *record) {
    polyline line = {.drawing = drawing};
    for (const stir_dxf_group *vertex = stir_dxf_next(record); stir_dxf_is(vertex, "VERTEX");
         vertex = stir_dxf_next(vertex)) {
        cplx point;
        if (stir_dxf_integer(vertex, STIR_DXF_FLAGS) & SPLINE_FRAME)
            continue;
        STIR_TRY(point_of(drawing, vertex, STIR_DXF_POINT, &point));
        STIR_TRY(add_vertex(&line, point));
        STIR_TRY(stir_dxf_number(drawing, vertex, BULGE, &line.bulge));
    }
    return finish_polyline(&line, record);
}

static const struct {
    const char *type;
    stir_status (*add)(stir_drawing *drawing, const stir_dxf_group *record);
    bool has_own_coordinates;
} ENTITIES[] = {{"LINE", add_line, false},
                {"ARC", add_arc, true},
                {"CIRCLE", add_arc, true},
                {"ELLIPSE", add_ellipse, false},
                {"LWPOLYLINE", add_light_polyline, true},
                {"POLYLINE", add_polyline, true},
                {"SPLINE", stir_dxf_spline, false}};

stir_status stir_dxf_entity(stir_drawing *drawing, const stir_dxf_group *record, stir_pen pen) {
    const long flags = stir_dxf_is(record, "POLYLINE") ? stir_dxf_integer(record, STIR_DXF_FLAGS) : 0;
    for (size_t i = 0; i < sizeof ENTITIES / sizeof *ENTITIES && !(flags & MESH); i++) {
        if (!stir_dxf_is(record, ENTITIES[i].type))
            continue;
        double facing = 1;
        if (ENTITIES[i].has_own_coordinates && !(flags & IN_SPACE))
            STIR_TRY(stir_dxf_facing(drawing, record, &facing));
        pen.map.across *= facing;
        STIR_TRY(stir_drawing_begin(drawing, pen));
        return ENTITIES[i].add(drawing, record);
    }
    stir_drawing_skip(drawing, flags & MESH ? "mesh" : record->value);
    return STIR_OK;
}
