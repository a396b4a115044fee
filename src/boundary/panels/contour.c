/* Integrals of g(z) W dz round a panelled boundary.
 *
 * W may be infinite at a corner. On the inner panels g is therefore split into its value at the apex, which
 * multiplies the integral of W along a detour through the fluid, and the rest, which vanishes there. */
#include "boundary/panels/panels.h"

enum { DETOUR_PARTS = 3 };

/* A shallow corner's panels are long, and only this share of them is split. */
#define SHALLOW_REACH 0.25

/* The fluid between two arms of a corner, in the order of travel. */
typedef struct {
    int in, out;
} sector;

/* Against a wall there are none, as W is finite there. */
static int list_sectors(const stir_wedge *wedge, sector *sectors) {
    const bool is_root = wedge->count == STIR_MAX_ARMS;
    sectors[0] = (sector){0, wedge->count - 1};
    sectors[1] = is_root ? (sector){2, 1} : (sector){1, 0};
    if (wedge->wall != 0)
        return 0;
    return is_root || (wedge->count == 2 && wedge->arms[0].is_sheet) ? 2 : 1;
}

int64_t stir_panels_contour_count(const stir_panels *panels) {
    int64_t rules = 0;
    sector sectors[2];
    for (const stir_panel *panel = panels->panels; panel < panels->panels + panels->base.patch_count; panel++)
        if (!stir_is_inner(panel))
            rules += panel->is_sheet ? 4 : 1;
    for (int64_t k = 0; k < panels->corner_count; k++) {
        const stir_wedge *wedge = &panels->corners[k].wedge;
        rules += (4 + DETOUR_PARTS) * list_sectors(wedge, sectors) + 4 * wedge->is_shallow;
        rules += wedge->wall != 0 ? 1 + wedge->arms[0].is_sheet : 0;
    }
    return rules * panels->rule.gauss->order;
}

/* The direction of travel along a face. Bumps and fences on a wall are given with the fluid on their left. */
static double travel(const stir_panels *panels, const stir_panel *panel, int face) {
    if (panels->is_segment)
        return face; /* its faces are named from its first end, and its panels start from the second */
    const bool is_reversed = panels->rule.side > 0 && panels->base.net_charge_weight == 0;
    return (is_reversed ? -1 : 1) * (panel->is_sheet ? face * panels->rule.side : 1);
}

/* The rule on the part of a panel about middle. */
static stir_contour_term *add_rule(const stir_panels *panels, int64_t panel, double middle, double half,
                                   int face, stir_contour_term *terms) {
    const stir_gauss *gauss = panels->rule.gauss;
    for (int k = 0; k < gauss->order; k++) {
        cplx slope;
        const stir_fine_point fine_point =
            stir_panel_point(panels, panel, middle + half * gauss->nodes[k], face, &slope);
        *terms++ =
            stir_term_of(fine_point, fine_point.at,
                         travel(panels, &panels->panels[panel], face) * half * gauss->weights[k] * slope);
    }
    return terms;
}

/* One face of an arm, from the apex to v = reach. Crowding the nodes toward the apex as the fourth power
 * makes the integrand smooth enough. */
static stir_contour_term *add_face(const stir_panels *panels, const stir_panel_corner *corner, int number,
                                   int face, double reach, stir_contour_term *terms) {
    const stir_gauss *gauss = panels->rule.gauss;
    const stir_arm *arm = &corner->wedge.arms[number];
    const double weight = 2 * reach * travel(panels, &panels->panels[corner->first_panels[number]], face);
    for (int k = 0; k < gauss->order; k++) {
        const double y = (1 + gauss->nodes[k]) / 2, cube = y * y * y, v = reach * cube * y;
        const stir_jet jet = stir_jet_at(arm->arc.c, arm->arc.degree, arm->direction * v);
        const cplx hair = arm->is_sheet ? face * v * STIR_HAIR * times_i(jet.first) : 0;
        const stir_fine_point point = stir_fine_moved(stir_fine_moved(corner->apex, jet.offset), hair);
        const cplx step = weight * cube * gauss->weights[k] * jet.first;
        *terms++ = stir_term_of(point, point.at, step);
        if (corner->wedge.wall == 0)
            *terms++ = stir_term_of(point, corner->apex.at, -step);
    }
    return terms;
}

static stir_contour_term *add_detour(const stir_panels *panels, const stir_panel_corner *corner,
                                     sector between, double reach, stir_contour_term *terms) {
    const stir_gauss *gauss = panels->rule.gauss;
    const stir_arm *in = &corner->wedge.arms[between.in], *out = &corner->wedge.arms[between.out];
    const cplx start = stir_arc_point(&in->arc, in->direction * reach);
    const double side = panels->rule.side,
                 weight = travel(panels, panels->panels, (int)side) / (2 * DETOUR_PARTS);
    cplx sweep = in == out ? 0 : clog(stir_arc_point(&out->arc, out->direction * reach) / start);
    if (cimag(sweep) * side >= 0)
        sweep -= complex_of(0, 2 * STIR_PI * side);
    for (int part = 0; part < DETOUR_PARTS; part++)
        for (int k = 0; k < gauss->order; k++) {
            const cplx offset = start * cexp(sweep * (part + (1 + gauss->nodes[k]) / 2) / DETOUR_PARTS);
            *terms++ = stir_term_of(stir_fine_moved(corner->apex, offset), corner->apex.at,
                                    offset * sweep * (weight * gauss->weights[k]));
        }
    return terms;
}

static void assign(stir_contour_term *first, const stir_contour_term *end, int64_t body) {
    for (; first < end; first++)
        first->body = body;
}

static int64_t body_of(const stir_panels *panels, const stir_panel_corner *corner, int arm) {
    return panels->panels[corner->first_panels[arm]].source;
}

/* W^2 takes the detours, but for where two bodies meet. The fluid has a hollow there, and W is small. */
static stir_contour_term *add_corner(const stir_panels *panels, const stir_panel_corner *corner,
                                     stir_contour_term *terms) {
    const stir_wedge *wedge = &corner->wedge;
    const double reach = wedge->is_shallow ? SHALLOW_REACH : 1;
    const bool is_junction = body_of(panels, corner, 0) != body_of(panels, corner, wedge->count - 1);
    for (int arm = 0; arm < wedge->count; arm++) {
        const int direction = wedge->arms[arm].direction;
        stir_contour_term *first = terms;
        for (int face = 1; face >= (wedge->arms[arm].is_sheet ? -1 : 1); face -= 2)
            terms = add_face(panels, corner, arm, face, reach, terms);
        for (stir_contour_term *term = first; term < terms && wedge->wall == 0; term++)
            term->skips_square = !is_junction || (term - first) % 2 == 1;
        for (int k = 0; wedge->is_shallow && k < 2; k++) {
            const double half = ldexp(SHALLOW_REACH, k);
            terms = add_rule(panels, corner->first_panels[arm], direction * (3 * half - 1), half, 1, terms);
        }
        assign(first, terms, body_of(panels, corner, arm));
    }
    sector sectors[2];
    stir_contour_term *detours = terms;
    for (int k = 0, count = list_sectors(wedge, sectors); k < count; k++)
        terms = add_detour(panels, corner, sectors[k], reach, terms);
    assign(detours, terms, body_of(panels, corner, 0));
    for (; detours < terms; detours++)
        detours->skips_square = is_junction;
    return terms;
}

void stir_panels_place_contour(const stir_boundary *boundary, stir_contour_term *terms) {
    const stir_panels *panels = stir_panels_of(boundary);
    for (int64_t index = 0; index < boundary->patch_count; index++) {
        const stir_panel *panel = &panels->panels[index];
        stir_contour_term *first = terms;
        if (stir_is_inner(panel)) {
            terms = panel->arm == 0 ? add_corner(panels, &panels->corners[panel->corner], terms) : terms;
            continue;
        }
        if (panel->is_sheet) {
            /* In halves, since the nodes themselves lie on neither face, or one only. */
            for (int part = 0; part < 4; part++)
                terms = add_rule(panels, index, part % 2 - 0.5, 0.5, part < 2 ? 1 : -1, terms);
        } else {
            terms = add_rule(panels, index, 0, 1, 1, terms);
        }
        assign(first, terms, panel->source);
    }
}
