/* src/plot decides what a picture shows. This only carries its paths from the view back to the scene. */
#include "bridge.h"
#include "subjects.h"

#include "base/memory.h"
#include "base/status.h"

enum { LINES, HEADS, SOLID, CONTAINER, BODIES, SLITS, ARROWS, DOTS, LAYERS };

struct stir_python_sketch {
    stir_view view;
    stir_paths paths[LAYERS];
    stir_python_layer layers[LAYERS];
    double *speeds;
    stir_python_shading shading;
};

static void add_path(stir_python_sketch *sketch, int layer, stir_path path) {
    for (int64_t k = 0; k < path.count; k++)
        stir_paths_add(&sketch->paths[layer], stir_from_view(&sketch->view, path.points[k]));
    stir_paths_end(&sketch->paths[layer]);
}

static void add_paths(stir_python_sketch *sketch, int layer, const stir_paths *paths) {
    for (int64_t k = 0; k < paths->count; k++)
        add_path(sketch, layer, stir_paths_at(paths, k));
}

static void add_head(stir_python_sketch *sketch, int layer, cplx tail, cplx tip) {
    const stir_arrowhead head = stir_arrowhead_of(tail, tip);
    add_path(sketch, layer, (stir_path){head.points, STIR_ARROWHEAD_POINTS});
}

static void add_dot(stir_python_sketch *sketch, cplx position) {
    enum { SIDES = 16, RADIUS = 5 };
    cplx ring[SIDES + 1];
    for (int k = 0; k <= SIDES; k++)
        ring[k] = stir_to_view(&sketch->view, position) + RADIUS * unit_at(2 * STIR_PI * k / SIDES);
    add_path(sketch, DOTS, (stir_path){ring, SIDES + 1});
}

/* The fluid is cut out of the frame, round which the solid's path runs the other way. */
static void add_container(stir_python_sketch *sketch, const stir_paths *container) {
    if (container->count == 0)
        return;
    const stir_path fluid = stir_paths_at(container, 0);
    double area = 0;
    for (int64_t k = 1; k < fluid.count; k++)
        area += cross(fluid.points[k - 1], fluid.points[k]);
    stir_box box = {0, 0, sketch->view.width, sketch->view.height};
    for (int64_t k = 0; k < container->point_count; k++)
        box = stir_box_union(box, stir_box_around(container->points[k], 0));
    const cplx low = complex_of(box.x0, box.y0), high = complex_of(box.x1, box.y1);
    const cplx left = complex_of(box.x0, box.y1), right = complex_of(box.x1, box.y0);
    add_path(sketch, SOLID,
             (stir_path){(cplx[]){low, area > 0 ? left : right, high, area > 0 ? right : left, low}, 5});
    add_paths(sketch, SOLID, container);
    add_paths(sketch, CONTAINER, container);
}

static void add_scenery(stir_python_sketch *sketch, const stir_outlines *outlines) {
    add_container(sketch, &outlines->container);
    for (int64_t k = 0; k < outlines->bodies.count; k++)
        add_path(sketch, stir_outlined_body(outlines, k)->shape.is_open ? SLITS : BODIES,
                 stir_paths_at(&outlines->bodies, k));
    for (int64_t k = 0; k < stir_singularity_count(outlines->scene); k++)
        add_dot(sketch, stir_singularity_at(outlines->scene, k).position);
}

static void add_arrows(stir_python_sketch *sketch, const stir_marks *marks) {
    for (int64_t k = 0; k < marks->count; k++) {
        const stir_anchor *anchor = &marks->anchors[k];
        if (anchor->velocity == 0)
            continue;
        const cplx along = anchor->velocity / marks->top_speed * marks->longest_arrow;
        add_path(sketch, ARROWS, (stir_path){(cplx[]){anchor->point, anchor->point + 0.8 * along}, 2});
        add_head(sketch, ARROWS, anchor->point + 0.7 * along, anchor->point + along);
    }
}

/* NULL is clear. */
static void set_colour(double rgba[4], const stir_colour *colour) {
    rgba[0] = colour ? colour->red : 0;
    rgba[1] = colour ? colour->green : 0;
    rgba[2] = colour ? colour->blue : 0;
    rgba[3] = colour != NULL;
}

static stir_status add_shading(stir_python_sketch *sketch, const stir_lattice *lattice,
                               const stir_colour_scale *scale) {
    const int64_t nodes = lattice->rows * lattice->columns;
    sketch->speeds = STIR_NEW(double, nodes);
    if (!sketch->speeds)
        return STIR_NO_MEMORY;
    for (int64_t node = 0; node < nodes; node++)
        sketch->speeds[node] = isnan(lattice->psi[node]) ? NAN : magnitude(lattice->velocity[node]);
    const cplx half_step = complex_of(lattice->step, lattice->step) / 2;
    const cplx low = stir_from_view(&sketch->view, lattice->origin - half_step);
    const cplx high = stir_from_view(&sketch->view, stir_lattice_point(lattice, nodes - 1) + half_step);
    sketch->shading = (stir_python_shading){.rows = lattice->rows,
                                            .columns = lattice->columns,
                                            .speeds = sketch->speeds,
                                            .extent = {creal(low), creal(high), cimag(low), cimag(high)},
                                            .low = scale->low,
                                            .high = scale->high,
                                            .exceeded = scale->exceeded,
                                            .undercut = scale->undercut};
    for (int k = 0; k < STIR_PYTHON_SHADES; k++) {
        const stir_colour colour = stir_scale_colour(scale, k / (STIR_PYTHON_SHADES - 1.0));
        set_colour(sketch->shading.colours[k], &colour);
    }
    return STIR_OK;
}

static stir_status finish_layers(stir_python_sketch *sketch, const stir_flow_figure *fig) {
    const stir_colour *line = fig->style.shaded ? &stir_shaded_line_colour : &stir_line_colour;
    const double weight = stir_outline_weight(&fig->outlines);
    const struct {
        const stir_colour *stroke, *fill;
        double width;
    } pens[LAYERS] = {[LINES] = {line, NULL, fig->line_width},
                      [HEADS] = {NULL, line, 0},
                      [SOLID] = {NULL, &stir_solid_colour, 0},
                      [CONTAINER] = {&stir_ink, NULL, 3},
                      [BODIES] = {&stir_ink, &stir_body_colour, weight},
                      [SLITS] = {&stir_ink, NULL, 2.4 * weight},
                      [ARROWS] = {&stir_motion_colour, &stir_motion_colour, weight},
                      [DOTS] = {NULL, &stir_swirl_colour, 0}};
    for (int k = 0; k < LAYERS; k++) {
        const stir_paths *paths = &sketch->paths[k];
        STIR_TRY(stir_paths_status(paths));
        sketch->layers[k] = (stir_python_layer){.path_count = paths->count,
                                                .ends = paths->ends,
                                                .points = (const stir_complex *)paths->points,
                                                .width = pens[k].width,
                                                .in_fluid = k == LINES};
        set_colour(sketch->layers[k].stroke, pens[k].stroke);
        set_colour(sketch->layers[k].fill, pens[k].fill);
    }
    return STIR_OK;
}

static stir_status add_figure(stir_python_sketch *sketch, const stir_flow_figure *fig) {
    add_paths(sketch, LINES, &fig->lines);
    for (int64_t k = 0; k < fig->heads.count; k++) {
        const cplx *ends = stir_paths_at(&fig->heads, k).points;
        add_head(sketch, HEADS, ends[0], ends[1]);
    }
    add_scenery(sketch, &fig->outlines);
    add_arrows(sketch, &fig->marks);
    if (fig->style.shaded)
        STIR_TRY(add_shading(sketch, &fig->lattice, &fig->speeds));
    return finish_layers(sketch, fig);
}

stir_status stir_python_sketch_flow(const double *window, const stir_scene *scene, const stir_flow *flow,
                                    int level_count, int shaded, stir_python_sketch **sketch,
                                    stir_error *error) {
    stir_python_sketch *made = *sketch = STIR_ZEROS(stir_python_sketch, 1);
    if (!made)
        return stir_explained(STIR_NO_MEMORY, error);
    STIR_TRY(stir_view_on(scene, window_on(scene, window), STIR_FLOW_FRAME_LENGTH, &made->view, error));
    /* matplotlib's axes are smaller than the command's picture, and so have room for fewer lines. */
    const stir_flow_style style = {.density = 0.7, .shaded = shaded, .level_count = level_count};
    stir_flow_figure fig;
    stir_status status = stir_flow_figure_compose(scene, sampler_of(flow), &made->view, style, 0, &fig);
    if (status == STIR_OK)
        status = add_figure(made, &fig);
    stir_flow_figure_clear(&fig);
    return stir_explained(status, error);
}

void stir_python_sketch_free(stir_python_sketch *sketch) {
    if (!sketch)
        return;
    for (int k = 0; k < LAYERS; k++)
        stir_paths_clear(&sketch->paths[k]);
    free(sketch->speeds);
    free(sketch);
}

const stir_python_layer *stir_python_sketch_layer(const stir_python_sketch *sketch, int index) {
    return index < LAYERS ? &sketch->layers[index] : NULL;
}

const stir_python_shading *stir_python_sketch_shading(const stir_python_sketch *sketch) {
    return sketch->speeds ? &sketch->shading : NULL;
}
