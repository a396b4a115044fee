#include "plot/flow/streamlines.h"

#include "base/memory.h"
#include "plot/flow/contour.h"
#include "scene/locator.h"

/* In units, and as a share of the spacing. */
static const double flatness = 0.025, crowded = 0.3, roomy = 0.7;

typedef struct {
    const stir_lattice *lattice;
    const stir_view *view;
    const stir_locator *locator;
    stir_levels levels;
    stir_line_style style;
    stir_paths piece, *lines;
} tracer;

static bool near_edge(const stir_lattice *lattice, cplx point) {
    return lattice->flags[stir_lattice_node(lattice, point)] & (STIR_NODE_NEAR_EDGE | STIR_NODE_EXTENDED);
}

static bool in_fluid(const tracer *job, cplx point) {
    return !near_edge(job->lattice, point) || stir_in_fluid(job->locator, stir_from_view(job->view, point));
}

static cplx last_in_fluid(const tracer *job, cplx inside, cplx outside) {
    for (int halving = 0; halving < 5; halving++) {
        const cplx middle = (inside + outside) / 2;
        if (in_fluid(job, middle))
            inside = middle;
        else
            outside = middle;
    }
    return inside;
}

/* The mean of its root, squared: a short dash past a body counts for little. */
static double mean_speed(const stir_lattice *lattice, stir_path piece) {
    double sum = 0;
    for (int64_t k = 0; k < piece.count; k++)
        sum += sqrt(magnitude(lattice->velocity[stir_lattice_node(lattice, piece.points[k])]));
    return pow(sum / (double)piece.count, 2);
}

/* The levels are twice as close as the spacing asks, and every second one is a spare for slow regions. Where
 * the others would run together, as round a vortex, every second one goes, then every second one of those
 * left, and so on. */
static bool has_room(const tracer *job, int level, stir_path piece) {
    const stir_levels *levels = &job->levels;
    const int below = level > 0 ? level - 1 : level, above = level + 1 < levels->count ? level + 1 : level;
    if (above == below || (level == levels->origin && levels->origin_on_container))
        return false;
    const int place = abs(level - levels->origin) + 1;
    const double flux = (place & -place) * (levels->values[above] - levels->values[below]) / (above - below);
    const double gap = job->lattice->step * flux / mean_speed(job->lattice, piece);
    return gap >= (place % 2 ? roomy : crowded) * job->style.spacing;
}

/* What never leaves the last step before a boundary is below the lattice's resolution. */
static bool hugs_edge(const tracer *job, stir_path piece) {
    for (int64_t k = 0; k < piece.count; k++)
        if (!near_edge(job->lattice, piece.points[k]))
            return false;
    return true;
}

static void end_piece(tracer *job, int level) {
    stir_paths_end(&job->piece);
    if (job->piece.count > 0) {
        const stir_path piece = stir_paths_at(&job->piece, 0);
        if (!hugs_edge(job, piece) &&
            (job->style.equal_flux || job->style.count > 0 || has_room(job, level, piece)))
            stir_paths_add_simplified(job->lines, piece, flatness);
    }
    stir_paths_reset(&job->piece);
}

/* A closed curve is entered where it is outside the fluid, if anywhere, so that no piece is cut in two. */
static int64_t starting_place(const tracer *job, stir_path curve) {
    if (curve.points[0] == curve.points[curve.count - 1])
        for (int64_t k = 0; k + 1 < curve.count; k++)
            if (!in_fluid(job, curve.points[k]))
                return k;
    return 0;
}

static void keep_parts_in_fluid(void *context, int level, stir_path curve) {
    tracer *job = context;
    const int64_t start = starting_place(job, curve);
    cplx previous = curve.points[start];
    bool was_inside = in_fluid(job, previous);
    for (int64_t k = start; k < start + curve.count; k++) {
        const cplx point = curve.points[k < curve.count ? k : k - curve.count + 1];
        const bool inside = in_fluid(job, point);
        if (inside != was_inside)
            stir_paths_add(&job->piece, inside ? last_in_fluid(job, point, previous)
                                               : last_in_fluid(job, previous, point));
        if (inside)
            stir_paths_add(&job->piece, point);
        else if (was_inside)
            end_piece(job, level);
        previous = point;
        was_inside = inside;
    }
    end_piece(job, level);
}

static stir_status trace_levels(const stir_lattice *lattice, const stir_outlines *outlines,
                                stir_line_style style, stir_levels levels, stir_paths *lines) {
    stir_locator *locator = stir_locator_create(outlines->scene);
    if (!locator)
        return STIR_NO_MEMORY;
    tracer job = {.lattice = lattice,
                  .view = &outlines->view,
                  .locator = locator,
                  .levels = levels,
                  .style = style,
                  .lines = lines};
    stir_status status = stir_contour(lattice, &job.levels, keep_parts_in_fluid, &job);
    if (job.piece.failed || lines->failed)
        status = STIR_NO_MEMORY;
    stir_paths_clear(&job.piece);
    stir_locator_free(locator);
    return status;
}

stir_status stir_streamlines_trace(const stir_lattice *lattice, const stir_outlines *outlines,
                                   stir_line_style style, stir_paths *lines) {
    stir_line_style closer = style;
    if (!style.equal_flux)
        closer.spacing /= 2;
    stir_levels levels;
    stir_status status = stir_levels_choose(lattice, outlines, closer, &levels);
    if (status == STIR_OK)
        status = trace_levels(lattice, outlines, style, levels, lines);
    free(levels.values);
    return status;
}

stir_status stir_streamlines_at(const stir_lattice *lattice, const stir_outlines *outlines,
                                stir_levels levels, stir_paths *lines) {
    return trace_levels(lattice, outlines, (stir_line_style){.count = levels.count}, levels, lines);
}
