/* Each point of a Poincare section is a dot in its tracer's colour, so that a tracer on a torus shows as a
 * ring. */
#include "plot/chaos/chaos_pictures.h"
#include "plot/chaos/scene_page.h"

#include "base/memory.h"
#include "base/status.h"

#include <inttypes.h>

/* The share of the frame that the dots would cover if they lay apart, and the bounds on their radius in
 * units. */
#define COVER 0.3
#define LEAST_RADIUS 0.4
#define MOST_RADIUS 2.5
/* Pixels to a unit. */
#define MOST_DENSITY 5

struct stir_section {
    stir_scene_sheet sheet;
    stir_raster raster;
    double density, radius; /* the radius in pixels */
    int64_t periods;
};

static stir_status paint(cairo_t *cr, const stir_view *view, const void *raster) {
    (void)view;
    return stir_draw_raster(cr, raster);
}

static stir_status lay_out(stir_section *section, int size, int64_t expected) {
    const stir_page page = stir_scene_page(&section->sheet);
    const stir_view *view = &section->sheet.view;
    const double density =
        smaller((size > 0 ? size : page.default_size) / larger(page.width, page.height), MOST_DENSITY);
    const double radius =
        sqrt(COVER * view->width * view->height / (STIR_PI * (double)max_count(expected, 1)));
    const int columns = (int)ceil(view->width * density), rows = (int)ceil(view->height * density);
    section->density = density;
    section->radius = density * smaller(larger(radius, LEAST_RADIUS), MOST_RADIUS);
    section->raster = (stir_raster){columns, rows, STIR_NEW(uint32_t, (int64_t)columns * rows), 0,
                                    complex_of(columns, rows) / density};
    for (int64_t k = 0; section->raster.pixels && k < (int64_t)columns * rows; k++)
        section->raster.pixels[k] = stir_pixel_of(stir_paper);
    return section->raster.pixels ? STIR_OK : STIR_NO_MEMORY;
}

stir_status stir_section_create(const stir_scene *scene, stir_box window, int size, int64_t expected,
                                stir_section **section, stir_error *error) {
    stir_view view;
    STIR_TRY(stir_view_on(scene, window, STIR_CHAOS_FRAME_LENGTH, &view, error));
    stir_section *made = *section = STIR_ZEROS(stir_section, 1);
    if (made)
        made->sheet =
            (stir_scene_sheet){.scene = scene, .view = view, .paint = paint, .contents = &made->raster};
    return stir_explained(made ? lay_out(made, size, expected) : STIR_NO_MEMORY, error);
}

void stir_section_free(stir_section *section) {
    if (section)
        free(section->raster.pixels);
    free(section);
}

static stir_colour colour_of(uint32_t pixel) {
    return (stir_colour){(pixel >> 16 & 255) / 255.0, (pixel >> 8 & 255) / 255.0, (pixel & 255) / 255.0};
}

/* at is in pixels, from the middle of the first. */
static void add_dot(const stir_section *section, cplx at, stir_colour colour) {
    const stir_raster *raster = &section->raster;
    const double x = creal(at), y = cimag(at), reach = section->radius + 0.5;
    if (!(x > -reach && x < raster->columns + reach && y > -reach && y < raster->rows + reach))
        return;
    for (int j = (int)larger(ceil(y - reach), 0); j <= (int)smaller(y + reach, raster->rows - 1); j++)
        for (int i = (int)larger(ceil(x - reach), 0); i <= (int)smaller(x + reach, raster->columns - 1);
             i++) {
            uint32_t *pixel = raster->pixels + (int64_t)j * raster->columns + i;
            const double cover = smaller(reach - magnitude(complex_of(i, j) - at), 1);
            if (cover > 0)
                *pixel = stir_pixel_of(stir_blend(colour_of(*pixel), colour, cover));
        }
}

/* Where the scene repeats, a point is shown in every cell in sight. */
void stir_section_add(stir_section *section, stir_tracks tracks) {
    const stir_view *view = &section->sheet.view;
    for (int64_t k = 0; k < tracks.time_count * tracks.tracer_count; k++) {
        const cplx z = from_public(tracks.points[k]);
        if (!is_finite_point(z))
            continue;
        for (stir_images i =
                 stir_copies_near(&section->sheet.scene->domain, stir_box_around(z, 0), view->window);
             stir_next_image(&i);)
            add_dot(section, section->density * stir_to_view(view, z + i.image.shift) - complex_of(0.5, 0.5),
                    stir_numbered_colour(k % tracks.tracer_count));
    }
    section->periods += tracks.time_count;
}

stir_status stir_plot_section(stir_section *section, double period, stir_picture picture, stir_error *error) {
    (void)snprintf(section->sheet.heading, sizeof section->sheet.heading,
                   "Poincar\xC3\xA9 section: %" PRId64 " period%s of %g", section->periods,
                   section->periods == 1 ? "" : "s", period);
    return stir_page_write(stir_scene_page(&section->sheet), picture, error);
}
