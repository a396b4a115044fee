/* Judges panels by the boundary condition between their nodes, and halves those that fail. */
#include "boundary/meshing/first_mesh.h"
#include "boundary/panels/panels.h"

#include <string.h>

/* Where two panels' densities disagree by the misfit, the velocity along the boundary errs by that times the
 * logarithm of the distance to their joint. */
#define ERROR_PER_MISFIT 8
/* Fluid that leaks into a gap must leave along it. */
#define ERROR_PER_TIGHTNESS 0.25

/* Panels within this share of the tolerance are left alone. */
#define PASSING 0.5

/* A slit's tip and a corner's apex are no joints, and the tolerance does not hold next to them. The check
 * still stays well within the last panel, whose size may be that of a gap. */
static double outermost_check(const stir_panels *panels, int64_t index, bool last, double usual) {
    const stir_panel *panel = &panels->panels[index];
    const double inward = -(panels->rule.gauss->nodes[1] + panels->rule.gauss->nodes[2]) / 2;
    if (panels->is_slit)
        return index == (last ? panels->base.patch_count - 1 : 0) ? inward : usual;
    if (panel->role != (last ? STIR_INNER_IN : STIR_INNER_OUT))
        return usual;
    return larger(smaller(usual, 1 - 4 * STIR_CORNER_ZONE / (panel->to - panel->from)), inward);
}

void stir_panels_place_checks(const stir_boundary *boundary, stir_fine_point *fine_points, cplx *normals) {
    const stir_panels *panels = stir_panels_of(boundary);
    const double *nodes = panels->rule.gauss->nodes;
    const int order = panels->rule.gauss->order;
    /* A polynomial errs most at its ends. */
    const double end = -1 + (1 + nodes[0]) / 20, flank = (nodes[2] + nodes[3]) / 2;
    const double middle = (nodes[order / 2 - 2] + nodes[order / 2 - 1]) / 2;
    const double places[STIR_CHECKS_PER_PANEL] = {end, flank, middle, -middle, -flank, -end};
    for (int64_t i = 0; i < boundary->check_count; i++) {
        const int64_t panel = i / STIR_CHECKS_PER_PANEL % boundary->patch_count;
        const int face = i < STIR_CHECKS_PER_PANEL * boundary->patch_count ? 1 : -1;
        cplx slope;
        const double place = places[i % STIR_CHECKS_PER_PANEL];
        const double reach =
            fabs(place) == -end ? outermost_check(panels, panel, place > 0, -end) : fabs(place);
        fine_points[i] = stir_panel_point(panels, panel, copysign(reach, place), face, &slope);
        const double least = panels->is_slit ? STIR_SLIT_END_SINE * panels->panels[panel].scale : 0;
        normals[i] = face * times_i(slope) / larger(magnitude(slope), least);
    }
}

static double panel_error(const stir_panels *panels, stir_findings findings, int64_t panel) {
    const int order = panels->rule.gauss->order;
    const double tightness = stir_worst_misfit(order, findings.tightness + panel * order);
    const double *misfits = findings.misfits + panel * STIR_CHECKS_PER_PANEL;
    const double left = stir_worst_misfit(STIR_CHECKS_PER_PANEL, misfits);
    const double right =
        panels->is_slit ? stir_worst_misfit(STIR_CHECKS_PER_PANEL, misfits + panels->base.check_count / 2)
                        : left;
    /* A slit's two faces leak alike, and the one in a gap is the faster. */
    return ERROR_PER_MISFIT * larger(left, right) + ERROR_PER_TIGHTNESS * tightness * smaller(left, right);
}

double stir_panels_estimate_error(const stir_boundary *boundary, stir_findings findings) {
    double worst = 0;
    for (int64_t panel = 0; panel < boundary->patch_count; panel++)
        worst = larger(panel_error(stir_panels_of(boundary), findings, panel), worst);
    return worst;
}

static bool should_halve(const stir_panels *panels, stir_findings findings, int64_t first, int64_t count,
                         double tolerance) {
    bool fails = false;
    for (int64_t panel = first; panel < first + count; panel++)
        fails = fails || panel_error(panels, findings, panel) > PASSING * tolerance;
    return fails && panels->panels[first].scale > 1e4 * panels->rule.slop;
}

static bool add_plain(stir_mesh *mesh, int64_t piece, double from, double to, int order) {
    return stir_mesh_add_span(mesh, (stir_span){from, to, piece, STIR_PLAIN}, order);
}

/* A spline's joint is a weak singularity, whose error falls about this much with each halving toward it. */
static int halvings_toward_joint(double misfit, double tolerance) {
    const double gain = 16, most = 5;
    const double excess = ERROR_PER_MISFIT * misfit / (PASSING * tolerance);
    return excess > 1 ? (int)smaller(ceil(log(excess) / log(gain)), most) : 1;
}

static bool add_divided(stir_mesh *finer, stir_span span, const double *misfits, double tolerance,
                        int order) {
    const int first = span.from == -1 ? halvings_toward_joint(misfits[0], tolerance) : 1;
    const int last = span.to == 1 ? halvings_toward_joint(misfits[STIR_CHECKS_PER_PANEL - 1], tolerance) : 1;
    const double length = span.to - span.from;
    double from = span.from;
    for (int cut = -first; cut < last - 1; cut++) {
        const double to = cut < 0 ? span.from + ldexp(length, cut) : span.to - ldexp(length, -2 - cut);
        if (!add_plain(finer, span.piece, from, to, order))
            return false;
        from = to;
    }
    return add_plain(finer, span.piece, from, span.to, order);
}

static bool add_smaller_corner(stir_mesh *finer, const stir_span *spans, int order) {
    const stir_span first = spans[0], last = spans[3];
    const double in = stir_exact_share((1 - first.to) / 2), out = stir_exact_share((last.from + 1) / 2);
    return add_plain(finer, first.piece, first.from, 1 - 2 * in, order) &&
           stir_mesh_add_corner(finer, first.piece, in, last.piece, out, order) &&
           add_plain(finer, last.piece, -1 + 2 * out, last.to, order);
}

bool stir_panels_refine(const stir_boundary *boundary, const stir_mesh *mesh, stir_findings findings,
                        double tolerance, stir_mesh *finer) {
    const stir_panels *panels = stir_panels_of(boundary);
    const int order = panels->rule.gauss->order;
    int64_t spare = panels->is_slit ? (STIR_MAX_SLIT_PANEL_NODES - mesh->nodes) / order : INT64_MAX;
    bool ok = true;
    for (int64_t first = 0, count; ok && first < mesh->span_count; first += count) {
        count = mesh->spans[first].role == STIR_PLAIN ? 1 : 4;
        if (spare > 0 && should_halve(panels, findings, first, count, tolerance)) {
            spare--;
            ok = count == 1 ? add_divided(finer, mesh->spans[first],
                                          findings.misfits + first * STIR_CHECKS_PER_PANEL, tolerance, order)
                            : add_smaller_corner(finer, mesh->spans + first, order);
            continue;
        }
        for (int64_t k = 0; ok && k < count; k++)
            ok = stir_mesh_add_span(finer, mesh->spans[first + k], order);
    }
    return ok;
}

/* Both meshes run the same way round, so the search goes on from the last span found. */
static int64_t find_span(const stir_mesh *mesh, int64_t from, int64_t piece, double u) {
    for (int64_t tried = 0; tried < mesh->span_count; tried++) {
        const int64_t index = (from + tried) % mesh->span_count;
        const stir_span span = mesh->spans[index];
        if (span.piece == piece && span.from <= u && u <= span.to)
            return index;
    }
    return from;
}

void stir_panels_adopt(const stir_boundary *boundary, const stir_mesh *mesh, const stir_mesh *earlier,
                       const double *earlier_x, double *x, __attribute__((unused)) cplx *scratch) {
    const stir_panels *panels = stir_panels_of(boundary);
    const stir_gauss *gauss = panels->rule.gauss;
    const int order = gauss->order;
    for (int64_t index = 0, found = 0; index < mesh->span_count; index++) {
        const stir_span span = mesh->spans[index];
        const double middle = (span.from + span.to) / 2, half = span.to - middle;
        found = find_span(earlier, found, span.piece, middle);
        const stir_span old = earlier->spans[found];
        if (old.from == span.from && old.to == span.to) {
            memcpy(x + index * order, earlier_x + found * order, (size_t)order * sizeof *x);
            continue;
        }
        /* Unknowns are measured against the speed at their panel's middle. */
        const double old_middle = (old.from + old.to) / 2;
        const stir_panel *panel = &panels->panels[index];
        const double offset = smaller(larger((old_middle - middle) / half, -2), 2);
        const double factor =
            panels->is_slit ? 1 : magnitude(stir_arc_slope(&panel->arc, offset)) / panel->scale;
        for (int k = 0; k < order; k++) {
            const double u = (middle - old_middle + half * gauss->nodes[k]) / (old.to - old_middle);
            double weights[STIR_MAX_GAUSS_ORDER], sum = 0;
            stir_gauss_interpolation(gauss, smaller(larger(u, -1), 1), weights);
            for (int j = 0; j < order; j++)
                sum += weights[j] * earlier_x[found * order + j];
            x[index * order + k] = factor * sum;
        }
    }
}
