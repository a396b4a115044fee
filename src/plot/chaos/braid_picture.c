/* A braid as a diagram, with time running down the page. The strand that passes in front is the one of lower
 * y, as when the stirrers are seen from the foot of the scene's picture. Crossings that share no strand share
 * a row. */
#include "plot/chaos/chaos_pictures.h"
#include "plot/chaos/scene_page.h"

#include "mix/chaos/braid.h"
#include "stirflow/limits.h"

#include <inttypes.h>
#include <stdlib.h>

enum { MOST_ROWS = 60, DEFAULT_SIZE = 1000 };

/* In units. */
static const double body_width = 560, body_height = 700, margin = 60, head = 130, foot = 60,
                    widest_lane = 170;

typedef struct {
    const stir_scene *scene;
    const stir_braid *braid;
    int64_t shown, rows; /* generators, and the rows that they take */
    double lane, row_height, thickness;
} diagram;

/* Puts a crossing in the first row after those that its strands have reached. */
static int64_t take_row(int64_t *reached, int64_t generator) {
    int64_t *pair = reached + llabs(generator) - 1;
    pair[0] = pair[1] = max_count(pair[0], pair[1]) + 1;
    return pair[0] - 1;
}

static void count_rows(diagram *d) {
    int64_t reached[STIR_MAX_BRAID_STRANDS] = {0};
    for (; d->shown < d->braid->length; d->shown++) {
        const int64_t row = take_row(reached, d->braid->word[d->shown]);
        if (row == MOST_ROWS)
            break;
        d->rows = max_count(d->rows, row + 1);
    }
}

static cplx place_of(const diagram *d, int64_t lane, int64_t row) {
    return complex_of(body_width / 2 + d->lane * ((double)lane - (double)(d->braid->strands - 1) / 2),
                      body_height - d->row_height * (double)row);
}

static void draw_strand(cairo_t *cr, cplx from, cplx to, stir_colour colour, double width) {
    const double middle = cimag(from + to) / 2, overlap = 0.4; /* which hides the seams */
    cairo_move_to(cr, creal(from), cimag(from) + overlap);
    cairo_curve_to(cr, creal(from), middle, creal(to), middle, creal(to), cimag(to) - overlap);
    stir_stroke(cr, colour, width);
}

static void run_down(cairo_t *cr, const diagram *d, int64_t lane, int64_t from, int64_t to, int64_t body) {
    if (to > from)
        draw_strand(cr, place_of(d, lane, from), place_of(d, lane, to), stir_numbered_colour(body),
                    d->thickness);
}

static void draw_crossing(cairo_t *cr, const diagram *d, int64_t generator, int64_t row,
                          const int64_t *bodies) {
    const int64_t left = llabs(generator) - 1, behind = left + (generator < 0),
                  front = left + (generator > 0);
    draw_strand(cr, place_of(d, behind, row), place_of(d, front, row + 1),
                stir_numbered_colour(bodies[behind]), d->thickness);
    const cplx from = place_of(d, front, row), to = place_of(d, behind, row + 1);
    cairo_new_sub_path(cr);
    cairo_arc(cr, creal(from + to) / 2, cimag(from + to) / 2, 1.6 * d->thickness, 0, 2 * STIR_PI);
    stir_use_colour(cr, stir_paper);
    cairo_fill(cr);
    draw_strand(cr, from, to, stir_numbered_colour(bodies[front]), d->thickness);
}

static void draw_strands(cairo_t *cr, const diagram *d, int64_t *bodies) {
    int64_t reached[STIR_MAX_BRAID_STRANDS] = {0};
    for (int64_t k = 0; k < d->shown; k++) {
        const int64_t generator = d->braid->word[k], left = llabs(generator) - 1, body = bodies[left];
        for (int64_t lane = left; lane <= left + 1; lane++)
            run_down(cr, d, lane, reached[lane], max_count(reached[left], reached[left + 1]), bodies[lane]);
        draw_crossing(cr, d, generator, take_row(reached, generator), bodies);
        bodies[left] = bodies[left + 1];
        bodies[left + 1] = body;
    }
    for (int64_t lane = 0; lane < d->braid->strands; lane++)
        run_down(cr, d, lane, reached[lane], d->rows, bodies[lane]);
}

/* A name that is too wide for its lane gives way to the body's number, as small as it must be. */
static void draw_names(cairo_t *cr, const diagram *d, const int64_t *bodies, int64_t row, double rise) {
    const double size = smaller(STIR_LABEL_SIZE, d->lane / 2);
    for (int64_t lane = 0; lane < d->braid->strands; lane++) {
        char number[24];
        (void)snprintf(number, sizeof number, "%" PRId64, bodies[lane]);
        const char *name = stir_scene_body_name(d->scene, bodies[lane]);
        const bool fits = name && *name && stir_text_width(cr, name, size) <= 0.9 * d->lane;
        stir_draw_text(cr, fits ? name : number, place_of(d, lane, row) + complex_of(0, rise),
                       (stir_lettering){.size = size, .anchor = 0.5});
    }
}

static void draw_title(cairo_t *cr, const diagram *d) {
    char text[128];
    (void)snprintf(text, sizeof text, "Braid of period %g, with entropy %.4g", d->braid->period,
                   d->braid->entropy);
    stir_draw_text(cr, text, complex_of(body_width / 2, body_height + head - 35),
                   (stir_lettering){.size = STIR_TITLE_SIZE, .anchor = 0.5});
    (void)snprintf(text, sizeof text, "time runs down; the first %" PRId64 " of %" PRId64 " crossings",
                   d->shown, d->braid->length);
    stir_draw_text(cr, d->shown < d->braid->length ? text : "time runs down",
                   complex_of(body_width / 2, body_height + head - 65),
                   (stir_lettering){.size = STIR_LABEL_SIZE, .anchor = 0.5, .italic = true});
}

static stir_status paint(cairo_t *cr, const void *subject) {
    const diagram *d = subject;
    int64_t bodies[STIR_MAX_BRAID_STRANDS] = {0};
    for (int64_t lane = 0; lane < d->braid->strands; lane++)
        bodies[lane] = d->braid->bodies[lane];
    cairo_translate(cr, margin, foot);
    draw_title(cr, d);
    draw_names(cr, d, bodies, 0, 22);
    draw_strands(cr, d, bodies);
    draw_names(cr, d, bodies, d->rows, -22);
    return STIR_OK;
}

stir_status stir_plot_braid(const stir_scene *scene, const stir_braid *braid, stir_picture picture,
                            stir_error *error) {
    STIR_TRY(stir_require_braid(braid, error));
    diagram d = {.scene = scene, .braid = braid, .rows = 1};
    count_rows(&d);
    d.lane = smaller(body_width / (double)braid->strands, widest_lane);
    d.row_height = body_height / (double)d.rows;
    d.thickness = smaller(smaller(d.lane, d.row_height) / 5, 12);
    return stir_page_write(
        (stir_page){body_width + 2 * margin, head + body_height + foot, DEFAULT_SIZE, paint, &d}, picture,
        error);
}
