/* Pictures are decoded again, and their pixels read at known places. */
#define _POSIX_C_SOURCE 200809L
#include "exact_flows.h"

#include "plot/canvas/frame.h"
#include "plot/chart/chart.h"
#include "plot/dye/dye_page.h"
#include "plot/flow/flow_picture.h"
#include "stirflow/io.h"
#include "support/allocation.h"

#include <gif_lib.h>
#include <stdlib.h>
#include <string.h>

static const lone_body disk = {0, 1, 1, 1, 0, 0};
static const stir_box window = {-3, -3, 3, 3};

static stir_picture blank(stir_picture_format format, int size) {
    const stir_picture picture = {tmpfile(), format, size};
    assert_non_null(picture.file);
    return picture;
}

static stir_status draw_flow(const stir_scene *scene, stir_flow_style style, stir_picture picture,
                             stir_error *error) {
    stir_view view;
    assert_ok(stir_view_of(window, STIR_FLOW_FRAME_LENGTH, &view, NULL));
    return stir_plot_flow(scene, (stir_flow_sampler){evaluate_exactly, &disk}, &view, style, picture, error);
}

/* Each of the next two closes the file. */
static char *contents_of(FILE *file) {
    const size_t size = (size_t)ftell(file);
    char *text = calloc(size + 1, 1);
    assert_int_equal(fseek(file, 0, SEEK_SET), 0);
    assert_int_equal(fread(text, 1, size, file), size);
    assert_int_equal(fclose(file), 0);
    return text;
}

static cairo_status_t read_bytes(void *file, unsigned char *bytes, unsigned int count) {
    return fread(bytes, 1, count, file) == count ? CAIRO_STATUS_SUCCESS : CAIRO_STATUS_READ_ERROR;
}

static cairo_surface_t *decoded(FILE *file) {
    assert_int_equal(fseek(file, 0, SEEK_SET), 0);
    cairo_surface_t *image = cairo_image_surface_create_from_png_stream(read_bytes, file);
    assert_int_equal(cairo_surface_status(image), CAIRO_STATUS_SUCCESS);
    assert_int_equal(fclose(file), 0);
    return image;
}

static uint32_t pixel_at(cairo_surface_t *image, int64_t column, int64_t row) {
    return ((uint32_t *)cairo_image_surface_get_data(
               image))[row * cairo_image_surface_get_stride(image) / 4 + column] |
           0xFF000000U;
}

/* The column and row of a point of the scene, in a picture with a heading and so many rows. */
static cplx place_of(cplx z, double frame_length, int rows) {
    stir_view view;
    assert_ok(stir_view_of(window, frame_length, &view, NULL));
    const stir_frame frame = stir_frame_of(&view);
    const cplx point = stir_to_view(&view, z) + complex_of(stir_axis_margin(&frame.y), STIR_BOTTOM_MARGIN);
    return complex_of(0, rows) +
           conj(point) * rows / (STIR_BOTTOM_MARGIN + view.height + STIR_HEADING_MARGIN);
}

static void assert_colour(cairo_surface_t *image, cplx z, double frame_length, stir_colour expected,
                          double bound) {
    const cplx place = place_of(z, frame_length, cairo_image_surface_get_height(image));
    const uint32_t pixel = pixel_at(image, (int64_t)creal(place), (int64_t)cimag(place));
    for (int shift = 0; shift <= 16; shift += 8)
        assert_near((double)(pixel >> shift & 0xFF), (double)(stir_pixel_of(expected) >> shift & 0xFF),
                    bound);
}

static void a_flow_shows_its_body_its_arrow_and_its_speed(void **state) {
    const stir_picture picture = blank(STIR_PNG, 1100);
    assert_ok(draw_flow(*state, (stir_flow_style){.density = 0, .shaded = true}, picture, NULL));
    cairo_surface_t *image = decoded(picture.file);
    assert_int_equal(cairo_image_surface_get_width(image), 1100);
    assert_colour(image, -0.3, STIR_FLOW_FRAME_LENGTH, stir_body_colour, 1);
    assert_colour(image, 0.37, STIR_FLOW_FRAME_LENGTH, stir_motion_colour, 1);
    for (int k = 0; k < 12; k++) { /* the speed is 1 / r^2, on a scale up to 1 */
        const double radius = 1.1 + 0.15 * k;
        assert_colour(image, radius * unit_at(k), STIR_FLOW_FRAME_LENGTH, stir_speed_colour(pow(radius, -2)),
                      5);
    }
    cairo_surface_destroy(image);
}

static void vector_pictures_are_whole_and_hold_no_markup_from_names(void **state) {
    (void)state;
    stir_scene *scene = scene_of(&disk, "</svg><script>a&b)%%EOF \x01 \xEF\xBF\xBF é");
    for (stir_picture_format format = STIR_SVG; format <= STIR_PDF; format++) {
        const stir_picture picture = blank(format, 0);
        assert_ok(draw_flow(scene, (stir_flow_style){.density = 0.5, .named = true}, picture, NULL));
        const long size = ftell(picture.file);
        char *text = contents_of(picture.file);
        assert_memory_equal(text, format == STIR_SVG ? "<?xml" : "%PDF-", 5);
        assert_string_equal(text + size - 6, format == STIR_SVG ? "/svg>\n" : "%%EOF\n");
        if (format == STIR_SVG) {
            assert_ptr_equal(strstr(text, "</svg>"), text + size - 7);
            assert_null(strstr(text, "<script"));
            assert_null(strstr(text, "<image"));
            assert_null(strchr(text, '&'));
        }
        free(text);
    }
    stir_scene_free(scene);
}

static void a_full_disk_is_reported(void **state) {
    for (stir_picture_format format = STIR_PNG; format <= STIR_PDF; format++) {
        char room[512];
        const stir_picture picture = {fmemopen(room, sizeof room, "w"), format, 200};
        stir_error error;
        assert_int_equal(setvbuf(picture.file, NULL, _IONBF, 0), 0);
        assert_int_equal(draw_flow(*state, (stir_flow_style){0}, picture, &error), STIR_IO_ERROR);
        assert_non_null(strstr(error.message, "cannot write"));
        (void)fclose(picture.file);
    }
}

/* The mean place of the pixels of a colour, in shares of the picture from its top left; NaN if none. */
static cplx middle_of_colour(cairo_surface_t *image, stir_colour colour) {
    const int columns = cairo_image_surface_get_width(image), rows = cairo_image_surface_get_height(image);
    cplx sum = 0;
    double count = 0;
    for (int j = 0; j < rows; j++)
        for (int i = 0; i < columns; i++)
            if (pixel_at(image, i, j) == stir_pixel_of(colour)) {
                sum += complex_of((double)i / columns, (double)j / rows);
                count++;
            }
    return sum / count;
}

static void charts_place_their_series_and_skip_what_cannot_be_shown(void **state) {
    (void)state;
    const double x[] = {1, 2, 3, 4}, high[] = {1e4, 1e4, NAN, 0}, middling[] = {100, 100, 100, 100},
                 low[] = {1, 1, 1, 1};
    const stir_chart_series series[] = {
        {NULL, 4, x, high, true, false}, {NULL, 4, x, middling, true, true}, {NULL, 4, x, low, true, false}};
    const stir_chart charts[] = {{"title \xFF", "x", "y", false, true, 3, series}, {.series_count = 0}};
    const stir_picture picture = blank(STIR_PNG, 0);
    assert_ok(stir_plot_charts(2, charts, picture, NULL));
    cairo_surface_t *image = decoded(picture.file);
    cplx places[3];
    for (int k = 0; k < 3; k++)
        places[k] = middle_of_colour(image, stir_series_colour(k));
    assert_near(cimag(places[1]), cimag(places[0] + places[2]) / 2, 0.005);
    assert_at_most(cimag(places[0]), cimag(places[2]) - 0.5);
    assert_at_most(creal(places[0]), creal(places[2]) - 0.1);
    cairo_surface_destroy(image);
}

static stir_mix *dyed_mix(stir_scene *scene, double duration, stir_box box) {
    stir_settings *settings = NULL;
    stir_mix *mix = NULL;
    assert_ok(stir_settings_create(&settings, NULL));
    assert_ok(stir_settings_set_tolerance(settings, 1e-4, NULL));
    assert_ok(stir_mix_create(scene, duration, settings, &mix, NULL));
    assert_ok(stir_mix_set_dye(mix, 100, (stir_complex){box.x0, box.y0}, (stir_complex){box.x1, box.y1},
                               (stir_complex){0, 0}, (stir_complex){0, 1}, NULL));
    stir_settings_free(settings);
    stir_scene_free(scene);
    return mix;
}

/* Between a rod and a tank the fluid at radius r turns at the rate 1 / r^2. */
static stir_mix *whirl(double duration) {
    stir_scene *scene = NULL;
    assert_ok(stir_scene_parse(
        "{\"vessel\": {\"shape\": \"circle\", \"center\": [0, 0], \"radius\": 2.9}, \"bodies\": "
        "[{\"shape\": \"circle\", \"center\": [0, 0], \"radius\": 1, "
        "\"circulation\": 6.283185307179586}]}",
        NULL, &scene, NULL));
    return dyed_mix(scene, duration, window);
}

/* Every pixel that is clear of the interface has the colour of the side from which its fluid came. */
static void assert_whirled(stir_mix *mix, int64_t most_points, double clear, double bound) {
    const stir_picture picture = blank(STIR_PNG, 600);
    const double time = stir_mix_time(mix);
    stir_dye_subject subject;
    assert_ok(stir_dye_subject_init(&subject, mix, window, picture.size, NULL));
    subject.interface.fineness.most_points = most_points;
    assert_ok(stir_dye_subject_update(&subject, NULL));
    assert_int_equal(subject.interface.has_outgrown, most_points < 1000);
    assert_ok(stir_page_write(stir_dye_page(&subject), picture, NULL));
    stir_dye_subject_clear(&subject);
    cairo_surface_t *image = decoded(picture.file);
    uint64_t seed = 1;
    for (int k = 0; k < 2000; k++) {
        const double r = random_between(&seed, 1.05, 2.85), angle = random_between(&seed, 0, 2 * STIR_PI);
        const double x = cos(angle - time / (r * r));
        if (fabs(x) > clear * hypot(1 / r, 2 * time / (r * r * r)))
            assert_colour(image, r * unit_at(angle), STIR_DYE_FRAME_LENGTH,
                          x < 0 ? stir_deep_dye : stir_pale_dye, bound);
    }
    assert_colour(image, complex_of(0.3, 0.3), STIR_DYE_FRAME_LENGTH, stir_body_colour, 1);
    cairo_surface_destroy(image);
}

static void dye_has_crisp_edges_where_they_belong(void **state) {
    (void)state;
    stir_mix *mix = whirl(30);
    for (int k = 0; k <= 2; k++) {
        assert_ok(stir_mix_advance(mix, 15 * k, NULL));
        assert_whirled(mix, 100000, 0.025, 1);
    }
    stir_mix_free(mix);
}

static void dye_that_outgrows_its_interface_goes_on_as_a_concentration(void **state) {
    (void)state;
    stir_mix *mix = whirl(12);
    assert_ok(stir_mix_advance(mix, 12, NULL));
    assert_whirled(mix, 100, 0.07, 4);
    stir_mix_free(mix);
}

static bool is_red(uint32_t pixel) {
    return (pixel >> 16 & 0xFF) > (pixel & 0xFF) + 150;
}

static void tracers_and_the_line_are_drawn_in_any_window(void **state) {
    stir_mix *mix = NULL;
    assert_ok(stir_mix_create(*state, 1, NULL, &mix, NULL));
    assert_ok(stir_mix_set_tracers(mix, 1, &(stir_complex){2, 2}, NULL));
    assert_ok(stir_mix_set_line(mix, 2, (stir_complex[]){{-2, -2}, {2, -2}}, NULL));
    stir_picture picture = blank(STIR_PNG, 0);
    assert_ok(stir_plot_mix(mix, window, picture, NULL));
    cairo_surface_t *image = decoded(picture.file);
    assert_colour(image, complex_of(2, 2), STIR_DYE_FRAME_LENGTH, stir_motion_colour, 1);
    assert_colour(image, complex_of(1.5, -2), STIR_DYE_FRAME_LENGTH, stir_motion_colour, 1);
    assert_colour(image, complex_of(-2, 2), STIR_DYE_FRAME_LENGTH, stir_paper, 1);
    cairo_surface_destroy(image);

    picture = blank(STIR_PNG, 0);
    assert_ok(stir_plot_mix(mix, stir_box_around(0.01 - 2 * I, 1e-7), picture, NULL));
    image = decoded(picture.file);
    int on_the_line = 0;
    for (int row = 0; row < cairo_image_surface_get_height(image); row++)
        on_the_line += is_red(pixel_at(image, cairo_image_surface_get_width(image) / 2, row));
    assert_true(on_the_line > 0);
    cairo_surface_destroy(image);
    stir_mix_free(mix);
}

/* A stream takes the dye past the point 2 + 2i. */
static const bool is_dyed[] = {false, true, true, false};

static stir_mix *drifting_dye(void) {
    stir_scene *scene = NULL;
    assert_ok(stir_scene_parse("{\"stream\": [2.2, 0]}", NULL, &scene, NULL));
    return dyed_mix(scene, 3, window);
}

static stir_status animate(stir_mix *mix, FILE *file, int size) {
    stir_animation *animation;
    stir_status status = stir_animation_create(file, size, window, mix, &animation, NULL);
    for (int k = 0; status == STIR_OK && k < 4; k++) {
        status = stir_mix_advance(mix, larger(k, stir_mix_time(mix)), NULL);
        if (status == STIR_OK)
            status = stir_animation_add(animation, NULL);
    }
    if (status == STIR_OK)
        status = stir_animation_finish(animation, NULL);
    stir_animation_free(animation);
    return status;
}

static int read_gif_bytes(GifFileType *gif, GifByteType *bytes, int count) {
    return (int)fread(bytes, 1, (size_t)count, gif->UserData);
}

static void an_animation_plays_back_its_frames(void **state) {
    (void)state;
    FILE *file = blank(STIR_PNG, 0).file;
    stir_mix *mix = drifting_dye();
    assert_ok(animate(mix, file, 300));
    stir_mix_free(mix);
    assert_int_equal(fseek(file, 0, SEEK_SET), 0);
    GifFileType *gif = DGifOpen(file, read_gif_bytes, NULL);
    assert_int_equal(DGifSlurp(gif), GIF_OK);
    assert_int_equal(gif->ImageCount, 4);
    const cplx place = place_of(complex_of(2, 2), STIR_DYE_FRAME_LENGTH, gif->SHeight);
    GifColorType shown = {0};
    for (int k = 0; k < 4; k++) {
        GraphicsControlBlock control;
        assert_int_equal(DGifSavedExtensionToGCB(gif, k, &control), GIF_OK);
        assert_true(k < 3 ? control.DelayTime < 100 : control.DelayTime >= 100);
        const int index = gif->SavedImages[k].RasterBits[(int)cimag(place) * gif->SWidth + (int)creal(place)];
        if (index != control.TransparentColor)
            shown = gif->SColorMap->Colors[index];
        assert_near(shown.Red, 255 * (is_dyed[k] ? stir_deep_dye : stir_pale_dye).red, 1);
    }
    DGifCloseFile(gif, NULL);
    assert_int_equal(fclose(file), 0);
}

static stir_status draw_small_pictures(void *scene) {
    const stir_picture picture = blank(STIR_PNG, 100);
    stir_view view;
    assert_ok(stir_view_of(window, 100, &view, NULL));
    const stir_flow_style style = {.density = 0, .shaded = true};
    stir_status status =
        stir_plot_flow(scene, (stir_flow_sampler){evaluate_exactly, &disk}, &view, style, picture, NULL);
    assert_int_equal(fclose(picture.file), 0);
    return status;
}

static stir_status draw_small_animation(void *mix) {
    FILE *file = blank(STIR_PNG, 100).file;
    const stir_status status = animate(mix, file, 100);
    assert_int_equal(fclose(file), 0);
    return status;
}

static void running_out_of_memory_is_a_status(void **state) {
    stir_mix *mix = drifting_dye();
    assert_survives_failed_allocations(draw_small_animation, mix, 1);
    stir_mix_free(mix);
    assert_survives_failed_allocations(draw_small_pictures, *state, 1);
}

static int make_scene(void **state) {
    *state = scene_of(&disk, NULL);
    return 0;
}

static int free_scene(void **state) {
    stir_scene_free(*state);
    return 0;
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_flow_shows_its_body_its_arrow_and_its_speed),
        cmocka_unit_test(vector_pictures_are_whole_and_hold_no_markup_from_names),
        cmocka_unit_test(a_full_disk_is_reported),
        cmocka_unit_test(charts_place_their_series_and_skip_what_cannot_be_shown),
        cmocka_unit_test(dye_has_crisp_edges_where_they_belong),
        cmocka_unit_test(dye_that_outgrows_its_interface_goes_on_as_a_concentration),
        cmocka_unit_test(tracers_and_the_line_are_drawn_in_any_window),
        cmocka_unit_test(an_animation_plays_back_its_frames),
        cmocka_unit_test(running_out_of_memory_is_a_status),
    };
    return cmocka_run_group_tests(tests, make_scene, free_scene);
}
