/* The field of a panel near it. */
#include "boundary/panels/panels.h"

/* In roundings: on panels this small a shallow corner's density is smooth, and they still tell the sides
 * apart. */
#define SMOOTH_SCALE 3e4

typedef struct {
    cplx velocity, potential;
} field_sum;

static double level_of(const stir_panels *panels, const stir_panel *panel) {
    return stir_is_inner(panel) ? panels->inner_level : panels->rule.level;
}

stir_box stir_panels_zone(const stir_boundary *boundary, int64_t patch) {
    const stir_panels *panels = stir_panels_of(boundary);
    const stir_panel *panel = &panels->panels[patch];
    const double level = level_of(panels, panel);
    if (!panels->is_segment)
        return stir_arc_zone(&panel->arc, panel->start.at, level);
    const double middle = (panel->from + panel->to) / 2,
                 reach = (panel->to - middle) * (level + 1 / level) / 2;
    const double radius = sin(middle) * sinh(reach) + fabs(cos(middle)) * 2 * pow(sinh(reach / 2), 2);
    return stir_box_around(stir_joukowski_point(&panels->slit, unit_at(middle)).at, panels->slit.a * radius);
}

bool stir_panels_is_close(const stir_boundary *boundary, int64_t patch, cplx z, bool solving) {
    const stir_panels *panels = stir_panels_of(boundary);
    const stir_panel *panel = &panels->panels[patch];
    /* An inner panel's density is made for the plain rule, and the equations that it is near are smooth in
     * it. */
    if (solving && stir_is_inner(panel))
        return false;
    if (!panels->is_segment)
        return stir_arc_may_be_close(&panel->arc, z - panel->start.at, level_of(panels, panel));
    const cplx angle =
        stir_slit_angle(&panels->slit, stir_joukowski_local(&panels->slit, (stir_fine_point){z, 0}));
    return stir_within_level((2 * angle - panel->from - panel->to) / (panel->to - panel->from),
                             panels->rule.level);
}

static stir_arc_target locate(const stir_panels *panels, int64_t patch, stir_fine_point fine_point) {
    const cplx from_start = stir_fine_offset(fine_point, panels->panels[patch].start);
    return (stir_arc_target){from_start, from_start, stir_fine_offset(fine_point, panels->panels[patch].end)};
}

/* No target is on a sheet, whose two faces differ. */
static stir_close_rule rule_of(const stir_panels *panels, const stir_panel *panel) {
    stir_close_rule rule = panels->rule;
    rule.slop = panel->is_sheet ? 1e-30 * panel->scale : rule.slop;
    return rule;
}

/* For the integral of f du / (z - eta). */
static double kernel_weights(const stir_panels *panels, int64_t patch, stir_fine_point fine_point,
                             cplx *weights) {
    const stir_panel *panel = &panels->panels[patch];
    if (panels->is_segment)
        return stir_slit_weights(&panels->rule, &panels->slit, panel->from, panel->to,
                                 stir_joukowski_wide_local(&panels->slit, fine_point), weights);
    const stir_close_rule rule = rule_of(panels, panel);
    const double tightness = stir_arc_weights(&rule, &panel->arc, locate(panels, patch, fine_point), weights);
    return panel->is_sheet ? fabs(tightness) : tightness;
}

double stir_panels_weights(const stir_boundary *boundary, int64_t patch, stir_fine_point fine_point,
                           cplx *weights) {
    const stir_panels *panels = stir_panels_of(boundary);
    const double tightness = kernel_weights(panels, patch, fine_point, weights);
    const cplx factor = stir_strength(panels->panels[patch].is_sheet) * panels->panels[patch].scale;
    for (int k = 0; k < panels->rule.gauss->order; k++)
        weights[k] *= factor;
    return tightness;
}

static void add_weighted(int order, const cplx *weights, double scale, const double *density,
                         const cplx *potentials, field_sum *sum) {
    cplx velocity = 0;
    for (int k = 0; k < order; k++)
        velocity += weights[k] * density[k];
    sum->velocity += scale * velocity;
    for (int k = 0; k < order && potentials; k++)
        sum->potential += weights[k] * potentials[k];
}

/* One of the halvings of a corner's inner panel. */
typedef struct {
    const stir_arc *arc; /* from the apex */
    double scale;
    const double *density;
    cplx flux, strength; /* the first at its start */
} small_panel;

static void add_small_panel(stir_close_rule rule, const small_panel *panel, stir_arc_target target,
                            bool with_potential, field_sum *sum) {
    const stir_gauss *gauss = rule.gauss;
    cplx weights[STIR_MAX_GAUSS_ORDER], potentials[STIR_MAX_GAUSS_ORDER];
    rule.slop = smaller(rule.slop, 1e-4 * panel->scale);
    stir_arc_weights(&rule, panel->arc, target, weights);
    if (with_potential) {
        double fluxes[STIR_MAX_GAUSS_ORDER];
        stir_gauss_accumulate(gauss, 0, panel->scale, panel->density, fluxes);
        for (int k = 0; k < gauss->order; k++)
            potentials[k] = (panel->flux + panel->strength * fluxes[k]) *
                            stir_jet_at(panel->arc->c, panel->arc->degree, gauss->nodes[k]).first;
    }
    add_weighted(gauss->order, weights, panel->scale, panel->density, with_potential ? potentials : NULL,
                 sum);
}

static cplx flux_through(const stir_gauss *gauss, const small_panel *panel) {
    double sum = 0;
    for (int k = 0; k < gauss->order; k++)
        sum += gauss->weights[k] * panel->density[k];
    return panel->strength * (sum * panel->scale);
}

/* Halves an inner panel toward the apex until what is left is far from the target. */
static void add_inner_panel(const stir_panels *panels, int64_t patch, stir_fine_point fine_point,
                            bool with_potential, field_sum *sum) {
    const stir_gauss *gauss = panels->rule.gauss;
    const stir_panel *panel = &panels->panels[patch];
    const stir_panel_corner *corner = &panels->corners[panel->corner];
    const bool out = !stir_role_comes_in(panel->role);
    const stir_arc *side = &corner->wedge.arms[panel->arm].arc;
    const stir_close_rule rule = rule_of(panels, panel), plain = {.gauss = gauss, .level = 1};
    const cplx strength = stir_strength(panel->is_sheet);
    const stir_arc_target coarse = locate(panels, patch, fine_point);
    const cplx from_apex = out ? coarse.from_start : coarse.from_end;
    cplx from_far_end = out ? coarse.from_end : coarse.from_start;
    const int64_t order = gauss->order;
    const double *density = corner->levels + 2 * order * panel->arm;
    double half = 0.25;
    for (int level = 0;; level++, density += 2 * order * corner->wedge.count) {
        const double toward = out ? half : -half, scale = 2 * half * panel->scale;
        stir_arc inner_arc, outer_arc;
        stir_arc_part(side, toward, half, &inner_arc);
        stir_arc_part(side, 3 * toward, half, &outer_arc);
        small_panel inner = {&inner_arc, scale, density + (out ? 0 : order), panel->apex_flux, strength};
        small_panel outer = {&outer_arc, scale, density + (out ? order : 0), 0, strength};
        if (with_potential) {
            inner.flux -= out ? 0 : flux_through(gauss, &inner);
            outer.flux = inner.flux + (out ? flux_through(gauss, &inner) : -flux_through(gauss, &outer));
        }
        const cplx from_joint = from_apex - stir_arc_point(side, 2 * toward);
        const stir_arc_target target = {from_apex, out ? from_joint : from_far_end,
                                        out ? from_far_end : from_joint};
        add_small_panel(rule, &outer, target, with_potential, sum);
        const bool is_far = !stir_arc_may_be_close(&inner_arc, from_apex, panels->inner_level);
        if (is_far || level + 1 == STIR_CORNER_LEVELS ||
            (corner->wedge.is_shallow && scale < SMOOTH_SCALE * rule.slop)) {
            const stir_arc_target within = {from_apex, out ? from_apex : from_joint,
                                            out ? from_joint : from_apex};
            add_small_panel(corner->wedge.is_shallow && !is_far ? rule : plain, &inner, within,
                            with_potential, sum);
            return;
        }
        from_far_end = from_joint;
        half /= 2;
    }
}

void stir_panels_evaluate(const stir_boundary *boundary, int64_t patch, int64_t count,
                          const stir_fine_point *fine_points, cplx *velocities, cplx *potentials) {
    const stir_panels *panels = stir_panels_of(boundary);
    const stir_panel *panel = &panels->panels[patch];
    const int order = panels->rule.gauss->order;
    for (int64_t i = 0; i < count; i++) {
        field_sum sum = {0, 0};
        if (stir_is_inner(panel))
            add_inner_panel(panels, patch, fine_points[i], potentials, &sum);
        if (!stir_is_inner(panel) || (potentials && panels->is_fenced_vessel)) {
            cplx weights[STIR_MAX_GAUSS_ORDER];
            kernel_weights(panels, patch, fine_points[i], weights);
            add_weighted(order, weights, stir_is_inner(panel) ? 0 : panel->scale,
                         boundary->densities + patch * order,
                         potentials ? panels->potentials + patch * order : NULL, &sum);
        }
        if (velocities)
            velocities[i] = stir_strength(panel->is_sheet) * sum.velocity;
        if (potentials)
            potentials[i] = sum.potential;
    }
}
