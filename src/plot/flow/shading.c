#include "plot/flow/shading.h"

#include "base/memory.h"
#include "base/parallel.h"

enum { SHADES = 256, SAMPLE_STRIDE = 7 };

static const double bar_gap = 28, bar_width = 24, bar_point = 20;

static int increasing(const void *first, const void *second) {
    const double a = *(const double *)first, b = *(const double *)second;
    return (a > b) - (a < b);
}

static void fit_scale(const double *speeds, int64_t count, stir_speed_scale *scale) {
    const double slowest = speeds[0], fastest = speeds[count - 1], fast = speeds[count - 1 - count / 150];
    /* A close-up may span only a narrow range of speeds; a uniform stream spans none. */
    const bool uniform = fast - slowest <= 1e-8 * fast, narrow = !uniform && slowest > 0.5 * fast;
    const double low = narrow ? slowest : 0, high = uniform ? 2 * fastest : fast;
    const double step = stir_round_down((high - low) / 8);
    scale->low = step * floor(low / step);
    scale->high = step * ceil(high / step - 1e-6);
    scale->exceeded = fastest > scale->high + 0.01 * step;
}

stir_status stir_speed_scale_of(const stir_lattice *lattice, double rest_speed, double bar_height,
                                stir_speed_scale *scale) {
    double *speeds =
        STIR_NEW(double, (lattice->rows / SAMPLE_STRIDE + 1) * (lattice->columns / SAMPLE_STRIDE + 1));
    if (!speeds)
        return STIR_NO_MEMORY;
    int64_t count = 0;
    for (int64_t j = 0; j < lattice->rows; j += SAMPLE_STRIDE)
        for (int64_t i = 0; i < lattice->columns; i += SAMPLE_STRIDE)
            if (stir_node_in_fluid(lattice, j * lattice->columns + i))
                speeds[count++] = magnitude(lattice->velocity[j * lattice->columns + i]);
    qsort(speeds, (size_t)count, sizeof *speeds, increasing);
    *scale = (stir_speed_scale){.low = 0, .high = 1};
    if (count > 0 && speeds[count - 1] > rest_speed)
        fit_scale(speeds, count, scale);
    scale->axis = stir_linear_axis("speed", scale->low, scale->high, bar_height / 135);
    free(speeds);
    return STIR_OK;
}

typedef struct {
    const stir_lattice *lattice;
    const stir_speed_scale *scale;
    const uint32_t *shades;
    uint32_t *pixels;
} shading;

static void shade_nodes(void *context, int64_t begin, int64_t end, int thread) {
    (void)thread;
    const shading job = *(const shading *)context;
    const stir_speed_scale scale = *job.scale;
    for (int64_t node = begin; node < end; node++) {
        const double level = (magnitude(job.lattice->velocity[node]) - scale.low) / (scale.high - scale.low);
        job.pixels[node] = job.shades[(int)smaller(larger(level * SHADES, 0), SHADES - 1)];
    }
}

stir_status stir_draw_shading(cairo_t *cr, const stir_lattice *lattice, const stir_speed_scale *scale) {
    const int64_t nodes = lattice->columns * lattice->rows;
    const cplx half_step = complex_of(lattice->step, lattice->step) / 2;
    const stir_raster raster = {(int)lattice->columns, (int)lattice->rows, STIR_NEW(uint32_t, nodes),
                                lattice->origin - half_step,
                                stir_lattice_point(lattice, nodes - 1) + half_step};
    if (!raster.pixels)
        return STIR_NO_MEMORY;
    uint32_t shades[SHADES];
    for (int k = 0; k < SHADES; k++)
        shades[k] = stir_pixel_of(stir_speed_colour((k + 0.5) / SHADES));
    stir_parallel_for(stir_thread_limit(), nodes, 16 * lattice->columns, shade_nodes,
                      &(shading){lattice, scale, shades, raster.pixels});
    const stir_status status = stir_draw_raster(cr, &raster);
    free(raster.pixels);
    return status;
}

double stir_colour_bar_margin(const stir_speed_scale *scale) {
    return bar_gap + bar_width + stir_axis_margin(&scale->axis);
}

/* A pointed end says that some of the flow is faster still. */
void stir_draw_colour_bar(cairo_t *cr, const stir_speed_scale *scale, const stir_frame *frame) {
    const double height = frame->height - (scale->exceeded ? bar_point : 0);
    const cplx corners[] = {0,
                            complex_of(0, height),
                            complex_of(-bar_width / 2, frame->height),
                            complex_of(-bar_width, height),
                            -bar_width,
                            0};
    const stir_path bar = {corners, 6};
    cairo_save(cr);
    cairo_translate(cr, frame->width + bar_gap + bar_width, 0);
    cairo_pattern_t *ramp = cairo_pattern_create_linear(0, 0, 0, height);
    for (int k = 0; k <= 32; k++) {
        const stir_colour colour = stir_speed_colour(k / 32.0);
        cairo_pattern_add_color_stop_rgb(ramp, k / 32.0, colour.red, colour.green, colour.blue);
    }
    cairo_set_source(cr, ramp);
    cairo_pattern_destroy(ramp);
    stir_follow_path(cr, bar);
    cairo_fill_preserve(cr);
    stir_stroke(cr, stir_ink, 1.2);
    stir_draw_upright_axis(cr, &scale->axis, height, 1);
    cairo_restore(cr);
}
