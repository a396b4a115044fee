#include "mix/line/measure.h"

#include "base/memory.h"

#include <inttypes.h>

/* Any looser, and a step's error would be as large as the gaps that decide how the line grows. */
#define LOOSEST_TOLERANCE 1e-4
/* The flow is stored this much more finely for a line, since its leak through a boundary competes with the
 * skin. */
#define FLOW_MARGIN 10
#define FINEST_FLOW 1e-9
/* A stand-in rounds a slit's end at about its zone times its thickness, which must stay clear of rounding. */
#define THINNEST_SKIN 3e-4
#define NARROWEST_ZONE 3e-5
/* Bodies smaller than this share of the scene do not set the pace of the whole run. */
#define SPECK (1.0 / 256)
#define COARSENING 4
/* A length that may be off by more than this share is reported. */
#define ROUGH 0.1

double stir_grain_of(const stir_scene *scene) {
    stir_box box = stir_scene_bounds(scene);
    if (stir_domain_mirrors(&scene->domain))
        box.y0 = scene->domain.walls[0].y;
    const double width = larger(box.x1 - box.x0, box.y1 - box.y0);
    double least = scene->has_vessel ? stir_hull_of(&scene->vessel).radius : INFINITY, most = 0;
    if (stir_singularity_count(scene) > 0 && width > 0)
        least = smaller(width / 4, least);
    for (int64_t b = 0; b < scene->body_count; b++) {
        const double radius = stir_hull_of(&scene->bodies[b].shape).radius;
        least = smaller(radius, least);
        most = larger(radius, most);
    }
    return larger(least, smaller(most, SPECK * width));
}

/* The square root balances the error of a stand-in, which grows with its height, against that of the flow,
 * which matters less the higher it is. */
static stir_line_fineness fineness_of(const stir_store *store, stir_box bounds, double coarsening,
                                      int64_t most_points) {
    const double root = sqrt(smaller(store->settings.tolerance, LOOSEST_TOLERANCE));
    const double grain = stir_grain_of(store->scene), size = stir_box_diagonal(bounds);
    const double detail = smaller(grain, size / 4);
    return (stir_line_fineness){
        .resolution =
            coarsening * larger(0.3 * root * detail, 3 * store->tolerance * (isfinite(grain) ? grain : 0)),
        .grain = isfinite(grain) ? grain : detail,
        .skin = {coarsening * larger(0.3 * root, THINNEST_SKIN),
                 coarsening * larger(0.03 * root, NARROWEST_ZONE), isfinite(grain) ? 4 * grain : size},
        .tolerance = coarsening * store->tolerance,
        .most_points = most_points};
}

void stir_measured_line_clear(stir_measured_line *line) {
    free(line->fine.points);
    free(line->coarse.points);
    *line = (stir_measured_line){0};
}

stir_status stir_measured_line_lay(stir_store *store, int64_t count, const cplx *vertices,
                                   stir_measured_line *line, stir_error *error) {
    stir_box bounds = stir_box_around(vertices[0], 0);
    for (int64_t k = 1; k < count; k++)
        bounds = stir_box_union(bounds, stir_box_around(vertices[k], 0));
    if (stir_box_diagonal(bounds) == 0)
        return STIR_REFUSE(error, "the line has no length");
    const double tolerance = smaller(store->settings.tolerance, LOOSEST_TOLERANCE);
    stir_store_tighten(store, smaller(larger(tolerance / FLOW_MARGIN, FINEST_FLOW), tolerance));
    STIR_TRY(stir_line_lay(store, fineness_of(store, bounds, 1, 0).resolution, count, vertices, &line->fine,
                           error));
    STIR_TRY(stir_line_lay(store, fineness_of(store, bounds, COARSENING, 0).resolution, count, vertices,
                           &line->coarse, error));
    line->length = stir_line_length(&line->fine);
    line->error = fabs(line->length - stir_line_length(&line->coarse));
    return line->length > 0 ? STIR_OK : STIR_REFUSE(error, "no part of the line lies in the fluid");
}

/* The two lengths may cross, so the error never falls, in itself or as a share. They may also agree by
 * chance, so that share is no less than a fraction of the straying over the grain. */
static void estimate_error(const stir_line_fineness *fineness, const stir_measured_line *before,
                           stir_measured_line *after) {
    const double floor = 0.1 * fineness->resolution / smaller(fineness->grain, after->length / 4);
    const double share = fabs(1 - stir_line_length(&after->coarse) / after->length);
    after->worst_share = larger(larger(share, floor), before->worst_share);
    after->error = larger(after->worst_share * after->length, before->error);
}

static stir_status step_both(stir_store *store, int64_t most_points, double from, double to, double *end,
                             const stir_measured_line *before, stir_measured_line *after, stir_error *error) {
    const stir_box bounds = stir_line_bounds(&before->fine);
    const stir_line_fineness fine = fineness_of(store, bounds, 1, most_points);
    const stir_line_fineness coarse = fineness_of(store, bounds, COARSENING, most_points);
    STIR_TRY(stir_line_step(store, &fine, from, to, &before->fine, &after->fine, end, error));
    if (after->fine.count > 0)
        STIR_TRY(stir_line_step(store, &coarse, from, to, &before->coarse, &after->coarse, end, error));
    if (after->coarse.count == 0) {
        stir_measured_line_clear(after);
        store->missed = false; /* losing the line matters more than any earlier miss */
        STIR_NOTE_MISS(store,
                       "after time %.6g the line needs more than %" PRId64 " points, and is followed no "
                       "further; a shorter line or a looser tolerance lasts longer",
                       from, most_points);
        return STIR_OK;
    }
    after->length = stir_line_length(&after->fine);
    estimate_error(&fine, before, after);
    if (after->worst_share > ROUGH)
        STIR_NOTE_MISS(
            store, "by time %.6g the line's length is known only to about %.0f%%; a tighter tolerance helps",
            *end, 100 * after->worst_share);
    return STIR_OK;
}

stir_status stir_measured_line_carry(stir_store *store, int64_t most_points, double from, double to,
                                     const stir_measured_line *before, stir_measured_line *after,
                                     stir_error *error) {
    stir_status status = step_both(store, most_points, from, to, &from, before, after, error);
    while (status == STIR_OK && from < to && after->fine.count > 0) {
        stir_measured_line earlier = *after;
        *after = (stir_measured_line){0};
        status = step_both(store, most_points, from, to, &from, &earlier, after, error);
        stir_measured_line_clear(&earlier);
    }
    return status;
}
