#include "plot/canvas/png_writer.h"

#include <loaded/png.h>
#include <stdbool.h>
#include <stddef.h>

static void give_up(png_structp png, png_const_charp message) {
    (void)message;
    png_longjmp(png, 1);
}

static void write_rows(png_structp png, png_infop info, cairo_surface_t *image) {
    const int rows = cairo_image_surface_get_height(image);
    png_set_IHDR(png, info, (png_uint_32)cairo_image_surface_get_width(image), (png_uint_32)rows, 8,
                 PNG_COLOR_TYPE_RGB, PNG_INTERLACE_NONE, PNG_COMPRESSION_TYPE_DEFAULT,
                 PNG_FILTER_TYPE_DEFAULT);
    png_set_filter(png, PNG_FILTER_TYPE_BASE, PNG_FILTER_NONE);
    png_set_compression_level(png, 3);
    png_write_info(png, info);
    /* Cairo's pixels are native words, 0x00RRGGBB. */
    const bool little_endian = __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__;
    png_set_filler(png, 0, little_endian ? PNG_FILLER_AFTER : PNG_FILLER_BEFORE);
    if (little_endian)
        png_set_bgr(png);
    for (ptrdiff_t row = 0; row < rows; row++)
        png_write_row(png, cairo_image_surface_get_data(image) + row * cairo_image_surface_get_stride(image));
    png_write_end(png, info);
}

static bool write_guarded(png_structp png, png_infop info, cairo_surface_t *image) {
    if (setjmp(png_jmpbuf(png)))
        return false;
    write_rows(png, info, image);
    return true;
}

stir_status stir_write_png(cairo_surface_t *image, FILE *file) {
    png_structp png = png_create_write_struct(PNG_LIBPNG_VER_STRING, NULL, give_up, NULL);
    png_infop info = png_create_info_struct(png);
    png_init_io(png, file);
    const bool written = info && write_guarded(png, info, image);
    png_destroy_write_struct(&png, &info);
    return written ? STIR_OK : ferror(file) ? STIR_IO_ERROR : STIR_NO_MEMORY;
}
