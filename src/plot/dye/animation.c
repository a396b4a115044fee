/* All frames share one small palette, of ramps between the colours that meet in a picture of dye. Pixels that
 * have not changed may be left transparent. Both keep the file small. */
#include "plot/canvas/libraries.h"
#include "plot/dye/dye_page.h"

#include "base/memory.h"
#include "base/parallel.h"
#include "base/status.h"

#include <loaded/gif.h>
#include <string.h>

enum { DEFAULT_SIZE = 560, COLOURS = 64, TRANSPARENT = COLOURS - 1, UNMATCHED = 255, BUCKETS = 1 << 18 };

/* In hundredths of a second. */
enum { FRAME_DELAY = 4, FIRST_DELAY = 50, LAST_DELAY = 200 };

struct stir_animation {
    FILE *file;
    GifFileType *gif;
    int size, columns, rows;
    stir_dye_subject subject;
    int64_t frame_count;
    GifColorType palette[COLOURS];
    int colour_count;
    uint8_t nearest[BUCKETS]; /* the palette's match for six bits of each channel */
    /* The last frame added waits until it is known whether it ends the animation. */
    uint8_t *waiting, *shown, *row;
};

static void add_ramp(stir_animation *animation, stir_colour from, stir_colour to, int steps) {
    for (int k = 1; k <= steps; k++) {
        const uint32_t pixel = stir_pixel_of(stir_blend(from, to, (double)k / steps));
        animation->palette[animation->colour_count++] =
            (GifColorType){(GifByteType)(pixel >> 16), (GifByteType)(pixel >> 8), (GifByteType)pixel};
    }
}

static void fill_palette(stir_animation *animation) {
    add_ramp(animation, stir_ink, stir_paper, 8);
    add_ramp(animation, stir_ink, stir_solid_colour, 1);
    add_ramp(animation, stir_ink, stir_body_colour, 4);
    add_ramp(animation, stir_ink, stir_pale_dye, 4);
    add_ramp(animation, stir_pale_dye, stir_deep_dye, 16);
    add_ramp(animation, stir_deep_dye, stir_ink, 2);
    add_ramp(animation, stir_paper, stir_motion_colour, 4);
    add_ramp(animation, stir_pale_dye, stir_motion_colour, 3);
    add_ramp(animation, stir_motion_colour, stir_deep_dye, 3);
    add_ramp(animation, stir_paper, stir_swirl_colour, 3);
}

static uint8_t nearest_colour(const stir_animation *animation, uint32_t pixel) {
    int best = 0, least = INT32_MAX;
    for (int k = 0; k < animation->colour_count; k++) {
        const int red = animation->palette[k].Red - (int)(pixel >> 16 & 0xFF);
        const int green = animation->palette[k].Green - (int)(pixel >> 8 & 0xFF);
        const int blue = animation->palette[k].Blue - (int)(pixel & 0xFF);
        const int distance = red * red + green * green + blue * blue;
        if (distance < least) {
            least = distance;
            best = k;
        }
    }
    return (uint8_t)best;
}

static void match_colours(stir_animation *animation, cairo_surface_t *image) {
    const uint32_t *pixels = (const uint32_t *)cairo_image_surface_get_data(image);
    const int64_t stride = cairo_image_surface_get_stride(image) / 4;
    for (int64_t j = 0; j < animation->rows; j++)
        for (int64_t i = 0; i < animation->columns; i++) {
            const uint32_t pixel = pixels[j * stride + i];
            uint8_t *match =
                &animation->nearest[(pixel >> 6 & 0x3F000) | (pixel >> 4 & 0xFC0) | (pixel >> 2 & 0x3F)];
            if (*match == UNMATCHED)
                *match = nearest_colour(animation, pixel);
            animation->waiting[j * animation->columns + i] = *match;
        }
}

static int write_bytes(GifFileType *gif, const GifByteType *bytes, int count) {
    return gif->UserData ? (int)fwrite(bytes, 1, (size_t)count, gif->UserData) : 0;
}

static stir_status failure_of(const stir_animation *animation, stir_error *error) {
    return ferror(animation->file) ? stir_write_failure(error) : stir_explained(STIR_NO_MEMORY, error);
}

static bool write_head(stir_animation *animation, cairo_surface_t *image) {
    animation->columns = cairo_image_surface_get_width(image);
    animation->rows = cairo_image_surface_get_height(image);
    const int64_t count = (int64_t)animation->columns * animation->rows;
    animation->waiting = STIR_NEW(uint8_t, count);
    animation->shown = STIR_NEW(uint8_t, count);
    animation->row = STIR_NEW(uint8_t, animation->columns);
    animation->gif = EGifOpen(animation->file, write_bytes, NULL);
    if (!animation->waiting || !animation->shown || !animation->row || !animation->gif)
        return false;
    memset(animation->shown, UNMATCHED, (size_t)count);
    GifFileType *gif = animation->gif;
    const ColorMapObject map = {COLOURS, GifBitSize(COLOURS), false, animation->palette};
    static const GifByteType loop_for_ever[] = {1, 0, 0};
    EGifSetGifVersion(gif, true);
    return EGifPutScreenDesc(gif, animation->columns, animation->rows, 8, 0, &map) &&
           EGifPutExtensionLeader(gif, APPLICATION_EXT_FUNC_CODE) &&
           EGifPutExtensionBlock(gif, 11, "NETSCAPE2.0") && EGifPutExtensionBlock(gif, 3, loop_for_ever) &&
           EGifPutExtensionTrailer(gif);
}

/* Only long unchanged stretches turn transparent; short ones compress better as they are. */
static void leave_out_unchanged(const uint8_t *pixels, const uint8_t *shown, int count, uint8_t *row) {
    enum { WORTHWHILE = 24 };
    memcpy(row, pixels, (size_t)count);
    for (int start = 0, end = 0; start < count; start = ++end) {
        int changes = 0;
        for (; end < count && pixels[end] == shown[end]; end++)
            changes += end > start && pixels[end] != pixels[end - 1];
        if (end - start >= WORTHWHILE && (changes > 1 || start == 0 || end == count))
            memset(row + start, TRANSPARENT, (size_t)(end - start));
    }
}

static bool write_waiting(stir_animation *animation, int delay) {
    const GraphicsControlBlock control = {DISPOSE_DO_NOT, false, delay, TRANSPARENT};
    GifByteType extension[4];
    const int length = (int)EGifGCBToExtension(&control, extension);
    bool written = EGifPutExtension(animation->gif, GRAPHICS_EXT_FUNC_CODE, length, extension) &&
                   EGifPutImageDesc(animation->gif, 0, 0, animation->columns, animation->rows, false, NULL);
    for (int64_t first = 0; written && first < (int64_t)animation->rows * animation->columns;
         first += animation->columns) {
        leave_out_unchanged(animation->waiting + first, animation->shown + first, animation->columns,
                            animation->row);
        memcpy(animation->shown + first, animation->waiting + first, (size_t)animation->columns);
        written = EGifPutLine(animation->gif, animation->row, animation->columns);
    }
    return written;
}

stir_status stir_animation_create(FILE *file, int size, stir_box window, stir_mix *mix,
                                  stir_animation **animation, stir_error *error) {
    *animation = NULL;
    STIR_TRY(stir_load_picture_libraries(error));
    STIR_TRY(stir_check_picture_size(size, error));
    stir_animation *made = *animation = STIR_ZEROS(stir_animation, 1);
    if (!made)
        return stir_explained(STIR_NO_MEMORY, error);
    made->file = file;
    made->size = size > 0 ? size : DEFAULT_SIZE;
    memset(made->nearest, UNMATCHED, sizeof made->nearest);
    fill_palette(made);
    return stir_dye_subject_init(&made->subject, mix, window, made->size, error);
}

typedef struct {
    stir_animation *animation;
    cairo_surface_t *image;
} frame_job;

/* One frame is drawn while the last is compressed. */
static bool draw_or_write(void *context, int64_t item, int thread) {
    (void)thread;
    frame_job *job = context;
    stir_animation *animation = job->animation;
    return item == 0
               ? stir_page_render(stir_dye_page(&animation->subject), animation->size, &job->image) == STIR_OK
               : write_waiting(animation, animation->frame_count == 1 ? FIRST_DELAY : FRAME_DELAY);
}

stir_status stir_animation_add(stir_animation *animation, stir_error *error) {
    STIR_TRY(stir_dye_subject_update(&animation->subject, error));
    frame_job job = {animation, NULL};
    bool done =
        stir_parallel_each(stir_thread_limit(), animation->frame_count > 0 ? 2 : 1, draw_or_write, &job);
    cairo_surface_t *image = job.image;
    if (done && animation->frame_count == 0)
        done = write_head(animation, image);
    if (done) {
        match_colours(animation, image);
        animation->frame_count++;
    }
    cairo_surface_destroy(image);
    return done ? STIR_OK : failure_of(animation, error);
}

stir_status stir_animation_finish(stir_animation *animation, stir_error *error) {
    if (animation->frame_count == 0)
        return STIR_REFUSE(error, "an animation needs at least one frame");
    if (!write_waiting(animation, LAST_DELAY))
        return failure_of(animation, error);
    EGifCloseFile(animation->gif, NULL);
    animation->gif = NULL;
    return ferror(animation->file) ? stir_write_failure(error) : STIR_OK;
}

void stir_animation_free(stir_animation *animation) {
    if (!animation)
        return;
    if (animation->gif) {
        animation->gif->UserData = NULL; /* closing would write to a file that may be gone */
        EGifCloseFile(animation->gif, NULL);
    }
    stir_dye_subject_clear(&animation->subject);
    free(animation->waiting);
    free(animation->shown);
    free(animation->row);
    free(animation);
}
