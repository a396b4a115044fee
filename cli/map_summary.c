#include "map_summary.h"

#include "base/memory.h"
#include "base/status.h"
#include "io/output/json_writer.h"
#include "maps/map.h"

#include <inttypes.h>

#define DEGREES (180 / STIR_PI)

static void put_point(stir_json_writer *json, const char *key, cplx z) {
    stir_json_list(json, key, 2, (double[]){creal(z), cimag(z)});
}

static stir_status put_arcs(stir_json_writer *json, const stir_map *map) {
    const int64_t count = map->domain->body_count;
    double *radii = STIR_NEW(double, 3 * count);
    if (!radii)
        return STIR_NO_MEMORY;
    double *angles = radii + count;
    for (int64_t j = 0; j < count; j++) {
        radii[j] = map->arcs[j].radius;
        angles[2 * j] = map->arcs[j].from * DEGREES;
        angles[2 * j + 1] = map->arcs[j].to * DEGREES;
    }
    if (map->has_center)
        put_point(json, "center", map->center);
    else
        stir_json_number(json, "inner_radius", radii[0]);
    stir_json_list(json, "radii", count, radii);
    stir_json_matrix(json, "angles_deg", count, 2, angles);
    free(radii);
    return STIR_OK;
}

static stir_status put_sides(stir_json_writer *json, cli_map_summary summary) {
    const stir_map *map = summary.map;
    if (map->arcs)
        return put_arcs(json, map);
    if (map->kind == STIR_FROM_DISK)
        STIR_TRY(stir_json_bodies(json, "quasi_ellipses", map->domain));
    STIR_TRY(summary.preimage ? stir_json_bodies(json, "ellipses", map->ellipses)
                              : stir_json_bodies(json, "slits", map->image));
    if (map->kind == STIR_FROM_DISK) {
        put_point(json, "moebius_point", map->p);
        put_point(json, "image_of_zero", map->center_image);
    }
    if (map->has_anchors) {
        put_point(json, "to_i", map->to_i);
        put_point(json, "to_infinity", map->to_infinity);
    }
    return STIR_OK;
}

stir_status cli_map_json(FILE *file, cli_map_summary summary) {
    const stir_map *map = summary.map;
    stir_json_writer json = stir_json_begin(file);
    STIR_TRY(put_sides(&json, summary));
    stir_json_count(&json, "nodes", map->nodes);
    stir_json_count(&json, "iterations", map->iterations);
    stir_json_count(&json, "gmres_steps", map->gmres_steps);
    stir_json_number(&json, "error_estimate", map->error_estimate);
    stir_json_number(&json, "seconds", summary.seconds);
    stir_json_end(&json);
    return STIR_OK;
}

static void write_arc(FILE *file, const stir_map *map, int64_t j) {
    const stir_circular_slit arc = map->arcs[j];
    if (arc.body < 0)
        (void)fputs("part of the unit circle\n", file);
    else if (j == 0 && !map->has_center)
        (void)fprintf(file, "inner circle of radius %.10g\n", arc.radius);
    else
        (void)fprintf(file, "slit at radius %.10g, from %.10g to %.10g degrees\n", arc.radius,
                      arc.from * DEGREES, arc.to * DEGREES);
}

static void write_body(FILE *file, cli_map_summary summary, int64_t j) {
    const stir_map *map = summary.map;
    (void)fprintf(file, "%-15s ", stir_scene_label(map->domain, j).text);
    if (map->arcs) {
        write_arc(file, map, j);
        return;
    }
    const stir_shape *shape = &(summary.preimage ? map->ellipses : map->image)->bodies[j].shape;
    if (summary.preimage)
        (void)fprintf(file, "%sellipse at (%.10g, %.10g), semi-axes %.10g and %.10g, at %.10g degrees\n",
                      map->kind == STIR_FROM_DISK ? "image of the " : "", creal(shape->center),
                      cimag(shape->center), shape->a, shape->b, carg(shape->axis) * DEGREES);
    else
        (void)fprintf(file, "slit from (%.10g, %.10g) to (%.10g, %.10g)\n", creal(shape->from),
                      cimag(shape->from), creal(shape->to), cimag(shape->to));
}

static void write_point(FILE *file, const char *label, cplx z) {
    (void)fprintf(file, "%-15s (%.10g, %.10g)\n", label, creal(z), cimag(z));
}

void cli_map_text(FILE *file, cli_map_summary summary) {
    const stir_map *map = summary.map;
    for (int64_t j = 0; j < map->domain->body_count; j++)
        write_body(file, summary, j);
    if (map->has_anchors) {
        write_point(file, "goes to i", map->to_i);
        write_point(file, "to infinity", map->to_infinity);
    } else if (map->kind == STIR_FROM_DISK) {
        write_point(file, "Moebius point", map->p);
        write_point(file, "0 goes to", map->center_image);
    } else if (map->has_center) {
        write_point(file, "goes to 0", map->center);
    }
    (void)fprintf(file,
                  "nodes           %" PRId64 "\n"
                  "iterations      %" PRId64 "\n"
                  "GMRES steps     %" PRId64 "\n"
                  "error estimate  %.1e\n"
                  "seconds         %.3g\n",
                  map->nodes, map->iterations, map->gmres_steps, map->error_estimate, summary.seconds);
}
