#include "plot/canvas/canvas.h"

#include "base/status.h"
#include "plot/canvas/libraries.h"
#include "plot/canvas/png_writer.h"
#include "stirflow/limits.h"

#include <errno.h>
#include <string.h>
#include <strings.h>

/* A vector page is as large as the PNG would be at 96 pixels to the inch. */
static const double points_per_pixel = 0.75;

bool stir_picture_format_of(const char *path, stir_picture_format *format) {
    static const char *const extensions[] = {[STIR_PNG] = ".png", [STIR_SVG] = ".svg", [STIR_PDF] = ".pdf"};
    const char *extension = strrchr(path, '.');
    for (int k = 0; extension && k <= STIR_PDF; k++)
        if (strcasecmp(extension, extensions[k]) == 0) {
            *format = (stir_picture_format)k;
            return true;
        }
    return false;
}

stir_status stir_check_picture_size(int size, stir_error *error) {
    if (size != 0 && (size < STIR_MIN_PICTURE_SIZE || size > STIR_MAX_PICTURE_SIZE))
        return STIR_REFUSE(error, "a picture's size must be from %d to %d pixels, not %d",
                           STIR_MIN_PICTURE_SIZE, STIR_MAX_PICTURE_SIZE, size);
    return STIR_OK;
}

stir_status stir_write_failure(stir_error *error) {
    return STIR_FAIL(error, STIR_IO_ERROR, "cannot write the picture: %s", strerror(errno));
}

static stir_status status_of(cairo_status_t status) {
    return status == CAIRO_STATUS_SUCCESS     ? STIR_OK
           : status == CAIRO_STATUS_NO_MEMORY ? STIR_NO_MEMORY
                                              : STIR_IO_ERROR;
}

static double scale_of(stir_page page, int size) {
    return (size > 0 ? size : page.default_size) / larger(page.width, page.height);
}

static stir_status paint_on(cairo_surface_t *surface, stir_page page, double scale) {
    cairo_t *cr = cairo_create(surface);
    stir_use_colour(cr, stir_paper);
    cairo_paint(cr);
    cairo_scale(cr, scale, -scale);
    cairo_translate(cr, 0, -page.height);
    cairo_set_line_join(cr, CAIRO_LINE_JOIN_ROUND);
    cairo_set_tolerance(cr, 0.03);
    stir_status status = page.paint(cr, page.subject);
    if (status == STIR_OK)
        status = status_of(cairo_status(cr));
    cairo_destroy(cr);
    return status;
}

stir_status stir_page_render(stir_page page, int size, cairo_surface_t **image) {
    const double scale = scale_of(page, size);
    *image = cairo_image_surface_create(CAIRO_FORMAT_RGB24, (int)lround(page.width * scale),
                                        (int)lround(page.height * scale));
    const stir_status status = paint_on(*image, page, scale);
    cairo_surface_flush(*image);
    return status;
}

static stir_status write_image(stir_page page, stir_picture picture) {
    cairo_surface_t *image;
    stir_status status = stir_page_render(page, picture.size, &image);
    if (status == STIR_OK)
        status = stir_write_png(image, picture.file);
    cairo_surface_destroy(image);
    return status;
}

static cairo_status_t write_bytes(void *file, const unsigned char *bytes, unsigned int count) {
    return fwrite(bytes, 1, count, file) == count ? CAIRO_STATUS_SUCCESS : CAIRO_STATUS_WRITE_ERROR;
}

static stir_status write_vectors(stir_page page, stir_picture picture) {
    const double scale = points_per_pixel * scale_of(page, picture.size);
    const double width = page.width * scale, height = page.height * scale;
    cairo_surface_t *surface =
        picture.format == STIR_SVG
            ? cairo_svg_surface_create_for_stream(write_bytes, picture.file, width, height)
            : cairo_pdf_surface_create_for_stream(write_bytes, picture.file, width, height);
    stir_status status = paint_on(surface, page, scale);
    cairo_surface_finish(surface);
    if (status == STIR_OK)
        status = ferror(picture.file) ? STIR_IO_ERROR : status_of(cairo_surface_status(surface));
    cairo_surface_destroy(surface);
    return status;
}

stir_status stir_page_write(stir_page page, stir_picture picture, stir_error *error) {
    STIR_TRY(stir_check_picture_size(picture.size, error));
    STIR_TRY(stir_load_picture_libraries(error));
    const stir_status status =
        picture.format == STIR_PNG ? write_image(page, picture) : write_vectors(page, picture);
    if (status == STIR_IO_ERROR && !ferror(picture.file))
        return STIR_FAIL(error, status, "cannot draw the picture; are any fonts installed?");
    return status == STIR_IO_ERROR ? stir_write_failure(error) : stir_explained(status, error);
}

stir_status stir_draw_raster(cairo_t *cr, const stir_raster *raster) {
    cairo_surface_t *image =
        cairo_image_surface_create_for_data((unsigned char *)raster->pixels, CAIRO_FORMAT_RGB24,
                                            raster->columns, raster->rows, 4 * raster->columns);
    const cplx sides = raster->high - raster->low;
    cairo_save(cr);
    cairo_translate(cr, creal(raster->low), cimag(raster->low));
    cairo_scale(cr, creal(sides) / raster->columns, cimag(sides) / raster->rows);
    cairo_set_source_surface(cr, image, 0, 0);
    cairo_pattern_set_filter(cairo_get_source(cr), CAIRO_FILTER_BILINEAR);
    cairo_paint(cr);
    cairo_restore(cr);
    /* A vector page takes its own copy of the pixels now. */
    cairo_surface_finish(image);
    const stir_status status = status_of(cairo_surface_status(image));
    cairo_surface_destroy(image);
    return status;
}

void stir_use_colour(cairo_t *cr, stir_colour colour) {
    cairo_set_source_rgb(cr, colour.red, colour.green, colour.blue);
}

void stir_follow_path(cairo_t *cr, stir_path path) {
    const bool closed = path.count > 2 && path.points[0] == path.points[path.count - 1];
    cairo_new_sub_path(cr);
    for (int64_t k = 0; k < path.count - closed; k++)
        cairo_line_to(cr, creal(path.points[k]), cimag(path.points[k]));
    if (closed)
        cairo_close_path(cr);
}

void stir_follow_line(cairo_t *cr, cplx from, cplx to) {
    stir_follow_path(cr, (stir_path){(cplx[]){from, to}, 2});
}

void stir_follow_arrowhead(cairo_t *cr, cplx tail, cplx tip) {
    const stir_arrowhead head = stir_arrowhead_of(tail, tip);
    stir_follow_path(cr, (stir_path){head.points, STIR_ARROWHEAD_POINTS});
}

void stir_stroke(cairo_t *cr, stir_colour colour, double width) {
    stir_use_colour(cr, colour);
    cairo_set_line_width(cr, width);
    cairo_stroke(cr);
}

void stir_stroke_as_arrow(cairo_t *cr, cplx tail, cplx tip, stir_colour colour, double rim) {
    const double width = 0.18 * magnitude(tip - tail);
    cairo_path_t *shaft = cairo_copy_path(cr);
    if (rim > 0) {
        stir_stroke(cr, stir_paper, width + 2 * rim);
        stir_follow_arrowhead(cr, tail, tip);
        stir_stroke(cr, stir_paper, 2 * rim);
        cairo_append_path(cr, shaft);
    }
    cairo_path_destroy(shaft);
    stir_stroke(cr, colour, width);
    stir_follow_arrowhead(cr, tail, tip);
    cairo_fill(cr);
}

void stir_stroke_paths(cairo_t *cr, const stir_paths *paths, stir_colour colour, double width) {
    for (int64_t k = 0; k < paths->count; k++) {
        stir_follow_path(cr, stir_paths_at(paths, k));
        stir_stroke(cr, colour, width);
    }
}
