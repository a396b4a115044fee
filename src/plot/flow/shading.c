#include "plot/flow/shading.h"

#include "base/memory.h"
#include "base/parallel.h"

enum { SHADES = 256, SAMPLE_STRIDE = 7 };

static const double bar_gap = 28, bar_width = 24, bar_point = 20;

/* The share of the nodes that may lie beyond each end of the scale. */
static const double left_out = 1.0 / 150;
/* In spreads of the middle half of the nodes: the pit round a vortex must not take all the colours. */
static const double longest_tail = 12;

static int increasing(const void *first, const void *second) {
    const double a = *(const double *)first, b = *(const double *)second;
    return (a > b) - (a < b);
}

static double value_at(const stir_lattice *lattice, int64_t node) {
    return lattice->pressure ? lattice->pressure[node] : magnitude(lattice->velocity[node]);
}

/* The values of a sample of the nodes, in order. */
typedef struct {
    double *values;
    int64_t count;
} sample;

static double quantile(sample all, double share) {
    return all.values[(int64_t)ceil(share * (double)(all.count - 1))];
}

static stir_colour_scale round_scale(sample all, double low, double high) {
    const double step = stir_round_down((high - low) / 8);
    stir_colour_scale scale = {.low = step * floor(low / step), .high = step * ceil(high / step - 1e-6)};
    scale.undercut = all.values[0] < scale.low - 0.01 * step;
    scale.exceeded = quantile(all, 1) > scale.high + 0.01 * step;
    return scale;
}

/* Blue is for fast flow and so for low pressure. */
static stir_colour_scale diverging_scale(sample all, double middle, double sense) {
    const double tail = longest_tail * (quantile(all, 0.75) - quantile(all, 0.25));
    const double low = larger(quantile(all, left_out), tail > 0 ? quantile(all, 0.25) - tail : -INFINITY);
    const double high =
        smaller(quantile(all, 1 - left_out), tail > 0 ? quantile(all, 0.75) + tail : INFINITY);
    stir_colour_scale scale = round_scale(all, smaller(low, middle), larger(high, middle));
    scale.middle = middle;
    scale.reach = sense * larger(scale.high - middle, middle - scale.low);
    return scale;
}

/* Most of a flow round a slender body has nearly the speed of the stream, and what matters is the difference.
 */
static bool disturbs_a_stream(sample all) {
    const double spread = quantile(all, 0.75) - quantile(all, 0.25);
    return spread < 0.4 * quantile(all, 0.5) &&
           spread < 0.3 * (quantile(all, 1 - left_out) - quantile(all, left_out));
}

static stir_colour_scale speed_scale(sample all, double stream) {
    const double slowest = all.values[0], fast = quantile(all, 1 - left_out);
    /* A close-up may span only a narrow range of speeds; a uniform stream spans none. */
    const bool uniform = fast - slowest <= 1e-8 * fast, narrow = !uniform && slowest > 0.5 * fast;
    if (!uniform && stream > slowest && stream < fast && disturbs_a_stream(all))
        return diverging_scale(all, stream, -1);
    return round_scale(all, narrow ? slowest : 0, uniform ? 2 * quantile(all, 1) : fast);
}

/* The middle is the pressure far away, 0, unless the picture has none near that. */
static stir_colour_scale pressure_scale(sample all, const stir_scene *scene, double noise) {
    const double low = quantile(all, left_out), high = quantile(all, 1 - left_out),
                 median = quantile(all, 0.5);
    if (!(high - low > larger(noise, 1e-8 * fabs(median)))) {
        const double reach = larger(fabs(median), 1);
        return (stir_colour_scale){
            .low = median - reach, .high = median + reach, .reach = reach, .middle = median};
    }
    const bool has_level = !scene->has_vessel && low < (high - low) / 2 && high > (low - high) / 2;
    return diverging_scale(all, has_level ? 0 : median, 1);
}

stir_status stir_colour_scale_of(const stir_lattice *lattice, const stir_scene *scene, double rest_speed,
                                 double bar_height, stir_colour_scale *scale) {
    sample all = {
        STIR_NEW(double, (lattice->rows / SAMPLE_STRIDE + 1) * (lattice->columns / SAMPLE_STRIDE + 1)), 0};
    if (!all.values)
        return STIR_NO_MEMORY;
    for (int64_t j = 0; j < lattice->rows; j += SAMPLE_STRIDE)
        for (int64_t i = 0; i < lattice->columns; i += SAMPLE_STRIDE) {
            const int64_t node = j * lattice->columns + i;
            if (stir_node_in_fluid(lattice, node) && isfinite(value_at(lattice, node)))
                all.values[all.count++] = value_at(lattice, node);
        }
    qsort(all.values, (size_t)all.count, sizeof *all.values, increasing);
    *scale = (stir_colour_scale){.low = 0, .high = 1};
    if (all.count > 0 && lattice->pressure)
        *scale = pressure_scale(all, scene, 1e9 * scene->density * rest_speed * rest_speed);
    else if (all.count > 0 && quantile(all, 1) > rest_speed)
        *scale = speed_scale(all, cabs(scene->stream));
    scale->axis =
        stir_linear_axis(lattice->pressure ? "pressure" : "speed", scale->low, scale->high, bar_height / 135);
    free(all.values);
    return STIR_OK;
}

stir_colour stir_scale_colour(const stir_colour_scale *scale, double level) {
    if (scale->reach == 0)
        return stir_speed_colour(level);
    return stir_diverging_colour((scale->low + level * (scale->high - scale->low) - scale->middle) /
                                 scale->reach);
}

typedef struct {
    const stir_lattice *lattice;
    const stir_colour_scale *scale;
    const uint32_t *shades;
    uint32_t *pixels;
} shading;

static void shade_nodes(void *context, int64_t begin, int64_t end, int thread) {
    (void)thread;
    const shading job = *(const shading *)context;
    const stir_colour_scale scale = *job.scale;
    for (int64_t node = begin; node < end; node++) {
        const double level = (value_at(job.lattice, node) - scale.low) / (scale.high - scale.low);
        job.pixels[node] = job.shades[(int)smaller(larger(level * SHADES, 0), SHADES - 1)];
    }
}

stir_status stir_draw_shading(cairo_t *cr, const stir_lattice *lattice, const stir_colour_scale *scale) {
    const int64_t nodes = lattice->columns * lattice->rows;
    const cplx half_step = complex_of(lattice->step, lattice->step) / 2;
    const stir_raster raster = {(int)lattice->columns, (int)lattice->rows, STIR_NEW(uint32_t, nodes),
                                lattice->origin - half_step,
                                stir_lattice_point(lattice, nodes - 1) + half_step};
    if (!raster.pixels)
        return STIR_NO_MEMORY;
    uint32_t shades[SHADES];
    for (int k = 0; k < SHADES; k++)
        shades[k] = stir_pixel_of(stir_scale_colour(scale, (k + 0.5) / SHADES));
    stir_parallel_for(stir_thread_limit(), nodes, 16 * lattice->columns, shade_nodes,
                      &(shading){lattice, scale, shades, raster.pixels});
    const stir_status status = stir_draw_raster(cr, &raster);
    free(raster.pixels);
    return status;
}

double stir_colour_bar_margin(const stir_colour_scale *scale) {
    return bar_gap + bar_width + stir_axis_margin(&scale->axis);
}

/* A pointed end says that some of the flow lies beyond it. */
void stir_draw_colour_bar(cairo_t *cr, const stir_colour_scale *scale, const stir_frame *frame) {
    const double foot = scale->undercut ? bar_point : 0;
    const double height = frame->height - foot - (scale->exceeded ? bar_point : 0);
    const cplx corners[] = {0,
                            complex_of(0, height),
                            complex_of(-bar_width / 2, frame->height - foot),
                            complex_of(-bar_width, height),
                            -bar_width,
                            complex_of(-bar_width / 2, -foot),
                            0};
    const stir_path bar = {corners, 7};
    cairo_save(cr);
    cairo_translate(cr, frame->width + bar_gap + bar_width, foot);
    cairo_pattern_t *ramp = cairo_pattern_create_linear(0, 0, 0, height);
    for (int k = 0; k <= 32; k++) {
        const stir_colour colour = stir_scale_colour(scale, k / 32.0);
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
