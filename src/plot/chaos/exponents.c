/* Finite-time Lyapunov exponents as shades. */
#include "plot/chaos/chaos_pictures.h"
#include "plot/chaos/scene_page.h"

#include "base/memory.h"
#include "base/status.h"

/* Cairo's images have no longer side. */
enum { MOST_PIXELS = 32767 };
/* Exponents at edges and vortices have no bound, so the scale leaves out the highest of so many. */
enum { ONE_IN = 300, BINS = 4096 };

static double high_exponent(const stir_exponents *e, double highest) {
    int64_t counts[BINS + 1] = {0}, total = 0, bin = BINS;
    for (int64_t k = 0; k < e->nx * e->ny; k++)
        if (isfinite(e->values[k])) {
            counts[(int)(BINS * larger(e->values[k], 0) / highest)]++;
            total++;
        }
    for (int64_t above = counts[BINS]; bin > 1 && above <= total / ONE_IN;)
        above += counts[--bin];
    return highest * (double)bin / BINS;
}

static stir_colour_scale scale_of(const stir_exponents *e, double bar_height) {
    double highest = 0;
    for (int64_t k = 0; k < e->nx * e->ny; k++)
        if (isfinite(e->values[k]))
            highest = larger(highest, e->values[k]);
    stir_colour_scale scale = {.high = 1};
    if (highest > 0) {
        const double high = high_exponent(e, highest), step = stir_round_down(high / 8);
        scale.high = step * ceil(high / step);
        scale.exceeded = highest > scale.high;
    }
    scale.axis = stir_linear_axis("exponent", 0, scale.high, bar_height / 135);
    return scale;
}

/* A node in a body takes the mean of the fluid's nodes beside it, so that the shade reaches the boundary. */
static double value_near(const stir_exponents *e, int64_t column, int64_t row) {
    if (!isnan(e->values[row * e->nx + column]))
        return e->values[row * e->nx + column];
    double sum = 0, count = 0;
    for (int64_t j = max_count(row - 1, 0); j <= min_count(row + 1, e->ny - 1); j++)
        for (int64_t i = max_count(column - 1, 0); i <= min_count(column + 1, e->nx - 1); i++)
            if (!isnan(e->values[j * e->nx + i])) {
                sum += e->values[j * e->nx + i];
                count++;
            }
    return count > 0 ? sum / count : NAN;
}

typedef struct {
    const stir_exponents *exponents;
    stir_colour_scale scale;
} shading;

static stir_status paint(cairo_t *cr, const stir_view *view, const void *contents) {
    const shading *job = contents;
    const stir_exponents *e = job->exponents;
    const cplx low = stir_to_view(view, complex_of(e->box.x0, e->box.y0));
    const cplx high = stir_to_view(view, complex_of(e->box.x1, e->box.y1));
    const cplx half_step =
        complex_of(creal(high - low) / (double)(e->nx - 1), cimag(high - low) / (double)(e->ny - 1)) / 2;
    const stir_raster raster = {(int)e->nx, (int)e->ny, STIR_NEW(uint32_t, e->nx * e->ny), low - half_step,
                                high + half_step};
    if (!raster.pixels)
        return STIR_NO_MEMORY;
    for (int64_t k = 0; k < e->nx * e->ny; k++) {
        const double level = value_near(e, k % e->nx, k / e->nx) / job->scale.high;
        raster.pixels[k] =
            stir_pixel_of(isnan(level) ? stir_paper : stir_speed_colour(smaller(larger(level, 0), 1)));
    }
    const stir_status status = stir_draw_raster(cr, &raster);
    free(raster.pixels);
    return status;
}

stir_status stir_check_exponent_grid(int64_t nx, int64_t ny, stir_error *error) {
    if (min_count(nx, ny) >= 2 && max_count(nx, ny) <= MOST_PIXELS)
        return STIR_OK;
    return STIR_REFUSE(error, "a picture of exponents needs from 2 to %d points along each side",
                       MOST_PIXELS);
}

stir_status stir_plot_exponents(const stir_scene *scene, const stir_exponents *exponents,
                                stir_picture picture, stir_error *error) {
    STIR_TRY(stir_check_exponent_grid(exponents->nx, exponents->ny, error));
    shading job = {.exponents = exponents};
    stir_scene_sheet sheet = {.scene = scene, .scale = &job.scale, .paint = paint, .contents = &job};
    STIR_TRY(stir_view_on(sheet.scene, exponents->box, STIR_CHAOS_FRAME_LENGTH, &sheet.view, error));
    job.scale = scale_of(exponents, sheet.view.height);
    (void)snprintf(sheet.heading, sizeof sheet.heading, "Lyapunov exponent, %s t = %g",
                   exponents->backward ? "backward from" : "forward to", exponents->duration);
    return stir_page_write(stir_scene_page(&sheet), picture, error);
}
