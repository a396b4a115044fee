/* Integrals of g(z) W dz round a panelled boundary.
 *
 * W may be infinite at a corner. On the inner panels g is therefore split into its value at the apex, which
 * multiplies the integral of W along a detour through the fluid, and the rest, which vanishes there. */
#include "boundary/panels/panels.h"

enum { DETOUR_PARTS = 3 };

int64_t stir_panels_contour_count(const stir_panels *panels) {
    const int64_t nodes = panels->base.node_count;
    return panels->is_slit ? 4 * nodes
                           : nodes + panels->corner_count * (2 + DETOUR_PARTS) * panels->rule.gauss->order;
}

/* The rule on the part of a panel about middle. */
static stir_contour_term *add_rule(const stir_panels *panels, int64_t panel, double middle, double half,
                                   int face, stir_contour_term *terms) {
    const stir_gauss *gauss = panels->rule.gauss;
    for (int k = 0; k < gauss->order; k++) {
        cplx slope;
        const stir_fine_point fine_point =
            stir_panel_point(panels, panel, middle + half * gauss->nodes[k], face, &slope);
        *terms++ = (stir_contour_term){fine_point, fine_point.at, face * half * gauss->weights[k] * slope};
    }
    return terms;
}

/* Crowding the nodes toward the apex as the fourth power makes the integrand smooth enough. */
static stir_contour_term *add_side(const stir_gauss *gauss, stir_fine_point apex, const stir_arc *side,
                                   double direction, stir_contour_term *terms) {
    for (int k = 0; k < gauss->order; k++) {
        const double y = (1 + gauss->nodes[k]) / 2, cube = y * y * y;
        const stir_jet jet = stir_jet_at(side->c, side->degree, direction * cube * y);
        const stir_fine_point fine_point = stir_fine_moved(apex, jet.offset);
        const cplx step = 2 * cube * gauss->weights[k] * jet.first;
        *terms++ = (stir_contour_term){fine_point, fine_point.at, step};
        *terms++ = (stir_contour_term){fine_point, apex.at, -step};
    }
    return terms;
}

static stir_contour_term *add_detour(const stir_gauss *gauss, stir_fine_point apex, const stir_wedge *wedge,
                                     stir_contour_term *terms) {
    const cplx start = stir_arc_point(&wedge->sides[0], -1);
    cplx sweep = clog(stir_arc_point(&wedge->sides[1], 1) / start);
    if (cimag(sweep) * wedge->fluid_side > 0)
        sweep -= complex_of(0, 2 * STIR_PI * wedge->fluid_side);
    for (int part = 0; part < DETOUR_PARTS; part++)
        for (int k = 0; k < gauss->order; k++) {
            const cplx offset = start * cexp(sweep * (part + (1 + gauss->nodes[k]) / 2) / DETOUR_PARTS);
            const cplx step = offset * sweep * gauss->weights[k] / (2 * DETOUR_PARTS);
            *terms++ = (stir_contour_term){stir_fine_moved(apex, offset), apex.at, step};
        }
    return terms;
}

void stir_panels_place_contour(const stir_boundary *boundary, stir_contour_term *terms) {
    const stir_panels *panels = stir_panels_of(boundary);
    const stir_gauss *gauss = panels->rule.gauss;
    for (int64_t index = 0; index < boundary->patch_count; index++) {
        const stir_panel *panel = &panels->panels[index];
        if (panels->is_slit) {
            /* In halves, since the nodes themselves lie on one face only. */
            for (int part = 0; part < 4; part++)
                terms = add_rule(panels, index, part % 2 - 0.5, 0.5, part < 2 ? 1 : -1, terms);
        } else if (panel->role == STIR_INNER_OUT) {
            const stir_wedge *wedge = &panels->corners[panel->corner].wedge;
            terms = add_side(gauss, panel->start, &wedge->sides[0], -1, terms);
            terms = add_side(gauss, panel->start, &wedge->sides[1], 1, terms);
            terms = add_detour(gauss, panel->start, wedge, terms);
        } else if (panel->role != STIR_INNER_IN) {
            terms = add_rule(panels, index, 0, 1, 1, terms);
        }
    }
}
