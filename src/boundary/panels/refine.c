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
    if (panels->is_segment)
        return index == (last ? panels->base.patch_count - 1 : 0) ? inward : usual;
    if (!stir_is_inner(panel) || stir_role_comes_in(panel->role) != last)
        return usual;
    return larger(smaller(usual, 1 - 4 * STIR_CORNER_ZONE / (panel->to - panel->from)), inward);
}

static void place_on_face(const stir_panels *panels, int64_t panel, int face, stir_fine_point *fine_points,
                          cplx *normals) {
    const double *nodes = panels->rule.gauss->nodes;
    const int order = panels->rule.gauss->order;
    /* A polynomial errs most at its ends. */
    const double end = 1 - (1 + nodes[0]) / 20, flank = (nodes[2] + nodes[3]) / 2;
    const double middle = (nodes[order / 2 - 2] + nodes[order / 2 - 1]) / 2;
    const double places[STIR_CHECKS_PER_PANEL] = {
        -outermost_check(panels, panel, false, end), flank, middle, -middle, -flank,
        outermost_check(panels, panel, true, end)};
    /* The normal velocity is the same on both faces, so a check need not be sure of its side. */
    const double lift = panels->is_segment ? 1 : 0.125;
    const double least = panels->is_segment ? STIR_SLIT_END_SINE * panels->panels[panel].scale : 0;
    for (int i = 0; i < STIR_CHECKS_PER_PANEL; i++) {
        cplx slope;
        fine_points[i] = stir_panel_point(panels, panel, places[i], face * lift, &slope);
        normals[i] = face * times_i(slope) / larger(magnitude(slope), least);
    }
}

void stir_panels_place_checks(const stir_boundary *boundary, stir_fine_point *fine_points, cplx *normals) {
    const stir_panels *panels = stir_panels_of(boundary);
    for (int64_t panel = 0; panel < boundary->patch_count; panel++) {
        const int64_t left = STIR_CHECKS_PER_PANEL * panel, right = panels->panels[panel].right_checks;
        place_on_face(panels, panel, 1, fine_points + left, normals + left);
        if (right != left)
            place_on_face(panels, panel, -1, fine_points + right, normals + right);
    }
}

static double panel_error(const stir_panels *panels, stir_findings findings, int64_t panel) {
    const int order = panels->rule.gauss->order;
    const double tightness = stir_worst_misfit(order, findings.tightness + panel * order);
    const double *misfits = findings.misfits + panel * STIR_CHECKS_PER_PANEL;
    const double left = stir_worst_misfit(STIR_CHECKS_PER_PANEL, misfits);
    const double right =
        stir_worst_misfit(STIR_CHECKS_PER_PANEL, findings.misfits + panels->panels[panel].right_checks);
    /* A slit's two faces leak alike, and the one in a gap is the faster. */
    return ERROR_PER_MISFIT * larger(left, right) + ERROR_PER_TIGHTNESS * tightness * smaller(left, right);
}

double stir_panels_estimate_error(const stir_boundary *boundary, stir_findings findings) {
    double worst = 0;
    for (int64_t panel = 0; panel < boundary->patch_count; panel++)
        worst = larger(panel_error(stir_panels_of(boundary), findings, panel), worst);
    return worst;
}

static double misfit_at_end(const stir_panels *panels, stir_findings findings, int64_t index, int end) {
    const int check = end < 0 ? 0 : STIR_CHECKS_PER_PANEL - 1;
    return larger(findings.misfits[index * STIR_CHECKS_PER_PANEL + check],
                  findings.misfits[panels->panels[index].right_checks + check]);
}

/* At the end of a plain panel, -1 or 1. On a curved sheet the fault of the longer of two panels shows on the
 * shorter. */
static double misfit_at_joint(const stir_panels *panels, stir_findings findings, int64_t index, int end) {
    const stir_panel *panel = &panels->panels[index];
    const double own = misfit_at_end(panels, findings, index, end);
    if (!panel->is_sheet || panels->is_segment || panel->scale < panel[end].scale)
        return own;
    return larger(own, misfit_at_end(panels, findings, index + end, -end));
}

/* A corner's panels stand or fall together. */
static bool should_halve(const stir_panels *panels, stir_findings findings, int64_t index, double tolerance) {
    const stir_panel *panel = &panels->panels[index];
    if (!(panel->scale > 1e4 * panels->rule.slop))
        return false;
    if (panel->corner == STIR_NONE)
        return larger(panel_error(panels, findings, index),
                      ERROR_PER_MISFIT * larger(misfit_at_joint(panels, findings, index, -1),
                                                misfit_at_joint(panels, findings, index, 1))) >
               PASSING * tolerance;
    const stir_panel_corner *corner = &panels->corners[panel->corner];
    for (int arm = 0; arm < corner->wedge.count; arm++)
        for (int k = 0; k < stir_panels_an_arm(&corner->wedge); k++)
            if (panel_error(panels, findings, corner->first_panels[arm] + k) > PASSING * tolerance)
                return true;
    return false;
}

static bool add_part(stir_mesh *mesh, stir_span span, double from, double to, int order) {
    span.from = from;
    span.to = to;
    return stir_mesh_add_span(mesh, span, order);
}

/* A spline's joint is a weak singularity, whose error falls about this much with each halving toward it. */
static int halvings_toward_joint(double misfit, double tolerance) {
    const double gain = 16, most = 5;
    const double excess = ERROR_PER_MISFIT * misfit / (PASSING * tolerance);
    return excess > 1 ? (int)smaller(ceil(log(excess) / log(gain)), most) : 1;
}

static bool add_divided(const stir_panels *panels, stir_findings findings, int64_t index, stir_span span,
                        double tolerance, stir_mesh *finer) {
    const int order = panels->rule.gauss->order;
    const int first =
        span.from == -1 ? halvings_toward_joint(misfit_at_joint(panels, findings, index, -1), tolerance) : 1;
    const int last =
        span.to == 1 ? halvings_toward_joint(misfit_at_joint(panels, findings, index, 1), tolerance) : 1;
    const double length = span.to - span.from;
    double from = span.from;
    for (int cut = -first; cut < last - 1; cut++) {
        const double to = cut < 0 ? span.from + ldexp(length, cut) : span.to - ldexp(length, -2 - cut);
        if (!add_part(finer, span, from, to, order))
            return false;
        from = to;
    }
    return add_part(finer, span, from, span.to, order);
}

/* Halves the arm that starts at the given panel. What it gives up at a fence's root stays in the block. */
static bool add_smaller_arm(const stir_panels *panels, const stir_span *spans, int64_t first,
                            stir_mesh *finer) {
    const stir_panel *panel = &panels->panels[first];
    const stir_wedge *wedge = &panels->corners[panel->corner].wedge;
    const int order = panels->rule.gauss->order, count = stir_panels_an_arm(wedge);
    const bool comes_in = wedge->arms[panel->arm].direction < 0;
    const stir_span inner = spans[comes_in ? first + count - 1 : first];
    const double share = stir_exact_share((inner.to - inner.from) / 2);
    stir_span rest = inner;
    rest.role = wedge->count < STIR_MAX_ARMS || panel->is_sheet ? STIR_PLAIN
                : comes_in                                      ? STIR_BESIDE_IN
                                                                : STIR_BESIDE_OUT;
    if (comes_in)
        return add_part(finer, rest, spans[first].from, 1 - count * share, order) &&
               stir_mesh_add_arm(finer, inner, share, order);
    return stir_mesh_add_arm(finer, inner, share, order) &&
           add_part(finer, rest, -1 + count * share, spans[first + count - 1].to, order);
}

/* A block's matrix is dense, so it stops growing; a straight slit's at once, as it may start near the limit.
 */
static bool may_grow(const stir_panels *panels, int64_t index, const stir_mesh *finer) {
    const stir_panel *panel = &panels->panels[index];
    const int64_t order = panels->rule.gauss->order;
    if (panels->is_segment)
        return finer->nodes + (panels->base.patch_count - index + 1) * order <= STIR_MAX_SLIT_PANEL_NODES;
    return panel->block == STIR_NONE ||
           2 * panels->blocks[panel->block].panel_count * order <= STIR_MAX_SLIT_PANEL_NODES;
}

bool stir_panels_refine(const stir_boundary *boundary, const stir_mesh *mesh, stir_findings findings,
                        double tolerance, stir_mesh *finer) {
    const stir_panels *panels = stir_panels_of(boundary);
    const int order = panels->rule.gauss->order;
    bool ok = true;
    for (int64_t first = 0, count; ok && first < mesh->span_count; first += count) {
        const int64_t corner = panels->panels[first].corner;
        count = corner == STIR_NONE ? 1 : stir_panels_an_arm(&panels->corners[corner].wedge);
        if (may_grow(panels, first, finer) && should_halve(panels, findings, first, tolerance)) {
            ok = corner == STIR_NONE
                     ? add_divided(panels, findings, first, mesh->spans[first], tolerance, finer)
                     : add_smaller_arm(panels, mesh->spans, first, finer);
            continue;
        }
        for (int64_t k = 0; ok && k < count; k++)
            ok = stir_mesh_add_span(finer, mesh->spans[first + k], order);
    }
    return ok;
}

/* Both meshes run the same way round, so the search goes on from the last span found. */
static int64_t find_span(const stir_mesh *mesh, int64_t from, stir_span like, double u) {
    for (int64_t tried = 0; tried < mesh->span_count; tried++) {
        const int64_t index = (from + tried) % mesh->span_count;
        const stir_span span = mesh->spans[index];
        if (span.part == like.part && span.piece == like.piece && span.from <= u && u <= span.to)
            return index;
    }
    return from;
}

/* In half-lengths: how far a panel's arc is continued, which is more than one refinement needs. */
#define FARTHEST_MIDDLE 64

void stir_panels_adopt(const stir_boundary *boundary, const stir_mesh *mesh, const stir_mesh *earlier,
                       const double *earlier_x, double *x, __attribute__((unused)) cplx *scratch) {
    const stir_panels *panels = stir_panels_of(boundary);
    const stir_gauss *gauss = panels->rule.gauss;
    const int order = gauss->order;
    for (int64_t index = 0, found = 0; index < mesh->span_count; index++) {
        const stir_span span = mesh->spans[index];
        const double middle = (span.from + span.to) / 2, half = span.to - middle;
        found = find_span(earlier, found, span, middle);
        const stir_span old = earlier->spans[found];
        if (old.from == span.from && old.to == span.to) {
            memcpy(x + index * order, earlier_x + found * order, (size_t)order * sizeof *x);
            continue;
        }
        /* Unknowns are measured against the speed at their panel's middle. */
        const double old_middle = (old.from + old.to) / 2;
        const stir_panel *panel = &panels->panels[index];
        const double offset =
            smaller(larger((old_middle - middle) / half, -FARTHEST_MIDDLE), FARTHEST_MIDDLE);
        const double factor =
            panels->is_segment ? 1 : magnitude(stir_arc_slope(&panel->arc, offset)) / panel->scale;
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
