#include "maps/circular/image.h"

#include "base/status.h"
#include "geometry/construct/edges.h"

/* In radians: a shorter slit, or a shorter gap between a slit's ends, could not be held as a shape. Far ends
 * of a long vessel give such slits, whose shapes alone are then stretched. */
#define SHORTEST_ARC 1e-12

static stir_status shape_of(stir_circular_slit arc, bool is_slit, stir_shape **shape) {
    if (!is_slit)
        return stir_shape_circle((stir_complex){0, 0}, arc.radius, shape, NULL);
    const double sweep = smaller(larger(arc.to - arc.from, SHORTEST_ARC), 2 * STIR_PI - SHORTEST_ARC);
    const stir_edge edge = stir_elliptic_edge(0, arc.radius, I * arc.radius, arc.from, sweep);
    return stir_shape_of_edges((stir_edge_list){.noun = "slit", .count = 1, .edges = &edge, .is_open = true},
                               shape, NULL);
}

static stir_status add_image(const stir_exponential *map, const stir_traced_curve *curve,
                             stir_circular_slit *arc, stir_scene *image, stir_error *error) {
    const bool is_slit = stir_goes_to_slit(map, curve->body);
    arc->from = is_slit ? remainder(curve->ends[0].angle, 2 * STIR_PI) : 0;
    arc->to = arc->from + (is_slit ? curve->ends[1].angle - curve->ends[0].angle : 2 * STIR_PI);
    arc->body = image->body_count;
    stir_shape *shape = NULL;
    stir_status status = shape_of(*arc, is_slit, &shape);
    if (status == STIR_BAD_INPUT)
        return STIR_REFUSE(error, "%s lies so far out of the way that its image is lost in rounding",
                           stir_scene_label(map->scene, curve->body).text);
    if (status == STIR_OK)
        status = stir_scene_take_body(image, shape, map->scene->bodies[curve->body].name, NULL);
    stir_shape_free(shape);
    return status;
}

stir_status stir_circular_image(const stir_exponential *map, const stir_trace *trace,
                                stir_circular_slit *arcs, stir_scene **image, stir_error *error) {
    STIR_TRY(stir_unit_disk_scene(image));
    for (const stir_traced_curve *curve = trace->curves; curve < trace->curves + trace->curve_count; curve++)
        if (curve->body != STIR_VESSEL)
            STIR_TRY(add_image(map, curve, &arcs[curve->body], *image, error));
    return STIR_OK;
}
