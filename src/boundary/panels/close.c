/* The field of a panel near it. */
#include "boundary/panels/panels.h"

/* In roundings: on panels this small a shallow corner's density is smooth, and they still tell the sides
 * apart. */
#define SMOOTH_SCALE 3e4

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
static void kernel_weights(const stir_panels *panels, int64_t patch, int64_t count,
                           const stir_fine_point *fine_points, cplx *weights, double *tightness) {
    const stir_panel *panel = &panels->panels[patch];
    const stir_close_rule rule = rule_of(panels, panel);
    stir_arc_target targets[STIR_BATCH];
    for (int64_t i = 0; i < count; i++)
        if (panels->is_segment)
            tightness[i] = stir_slit_weights(&panels->rule, &panels->slit, panel->from, panel->to,
                                             stir_joukowski_wide_local(&panels->slit, fine_points[i]),
                                             weights + i * rule.gauss->order);
        else
            targets[i] = locate(panels, patch, fine_points[i]);
    if (!panels->is_segment && count > 0)
        stir_arc_weights_at(&rule, &panel->arc, count, targets, weights, tightness);
}

void stir_panels_weights(const stir_boundary *boundary, int64_t patch, int64_t count,
                         const stir_fine_point *fine_points, cplx *weights, double *tightness) {
    const stir_panels *panels = stir_panels_of(boundary);
    const stir_panel *panel = &panels->panels[patch];
    kernel_weights(panels, patch, count, fine_points, weights, tightness);
    const cplx factor = stir_strength(panel->is_sheet) * panel->scale;
    for (int64_t k = 0; k < count * panels->rule.gauss->order; k++)
        weights[k] *= factor;
    for (int64_t i = 0; i < count && panel->is_sheet; i++)
        tightness[i] = fabs(tightness[i]);
}

/* The sums at a batch of points, before the velocity has its strength. */
typedef struct {
    int order;
    bool with_potential;
    cplx velocities[STIR_BATCH], potentials[STIR_BATCH];
    cplx weights[STIR_BATCH * STIR_MAX_GAUSS_ORDER];
} field_sums;

/* Four sums at once, since each addition waits for the last. The order is a multiple of 4. */
static void add_weighted(field_sums *sums, int64_t row, int64_t place, double scale, const double *density,
                         const cplx *potentials) {
    const cplx *weights = sums->weights + row * sums->order;
    cplx velocity[4] = {0}, potential[4] = {0};
    for (int k = 0; k < sums->order; k += 4)
        for (int j = 0; j < 4; j++)
            velocity[j] += weights[k + j] * density[k + j];
    sums->velocities[place] += scale * ((velocity[0] + velocity[1]) + (velocity[2] + velocity[3]));
    for (int k = 0; k < sums->order && sums->with_potential; k += 4)
        for (int j = 0; j < 4; j++)
            potential[j] += weights[k + j] * potentials[k + j];
    sums->potentials[place] += (potential[0] + potential[1]) + (potential[2] + potential[3]);
}

/* One of the halvings of a corner's inner panel. */
typedef struct {
    const stir_arc *arc; /* from the apex */
    double scale;
    const double *density;
    cplx flux, strength; /* the first at its start */
} small_panel;

/* Some of a batch's points. */
typedef struct {
    int64_t count, places[STIR_BATCH];
    stir_arc_target targets[STIR_BATCH];
} target_list;

static void list_target(target_list *list, int64_t place, stir_arc_target target) {
    list->places[list->count] = place;
    list->targets[list->count++] = target;
}

static void add_small_panel(stir_close_rule rule, const small_panel *panel, const target_list *list,
                            field_sums *sums) {
    const stir_gauss *gauss = rule.gauss;
    cplx potentials[STIR_MAX_GAUSS_ORDER];
    if (list->count == 0)
        return;
    rule.slop = smaller(rule.slop, 1e-4 * panel->scale);
    stir_arc_weights_at(&rule, panel->arc, list->count, list->targets, sums->weights, NULL);
    if (sums->with_potential) {
        double fluxes[STIR_MAX_GAUSS_ORDER];
        stir_gauss_accumulate(gauss, 0, panel->scale, panel->density, fluxes);
        for (int k = 0; k < gauss->order; k++)
            potentials[k] = (panel->flux + panel->strength * fluxes[k]) *
                            stir_jet_at(panel->arc->c, panel->arc->degree, gauss->nodes[k]).first;
    }
    for (int64_t i = 0; i < list->count; i++)
        add_weighted(sums, i, list->places[i], panel->scale, panel->density, potentials);
}

static cplx flux_through(const stir_gauss *gauss, const small_panel *panel) {
    double sum = 0;
    for (int k = 0; k < gauss->order; k++)
        sum += gauss->weights[k] * panel->density[k];
    return panel->strength * (sum * panel->scale);
}

/* One level of an inner panel: its outer half, and what is left toward the apex. */
typedef struct {
    bool out; /* whether the panel runs away from the apex */
    stir_arc arcs[2];
    small_panel inner, outer;
    cplx joint;
} halving;

static void halve(const stir_panels *panels, const stir_panel *panel, int64_t level, bool with_potential,
                  halving *h) {
    const stir_gauss *gauss = panels->rule.gauss;
    const stir_panel_corner *corner = &panels->corners[panel->corner];
    const stir_arc *side = &corner->wedge.arms[panel->arm].arc;
    const bool out = h->out = !stir_role_comes_in(panel->role);
    const int64_t order = gauss->order;
    const double half = 0.25 / (double)((int64_t)1 << level), toward = out ? half : -half,
                 scale = 2 * half * panel->scale;
    const double *density = corner->levels + 2 * order * (level * corner->wedge.count + panel->arm);
    const cplx strength = stir_strength(panel->is_sheet);
    stir_arc_part(side, toward, half, h->arcs);
    stir_arc_part(side, 3 * toward, half, h->arcs + 1);
    h->joint = stir_arc_point(side, 2 * toward);
    h->inner = (small_panel){h->arcs, scale, density + (out ? 0 : order), panel->apex_flux, strength};
    h->outer = (small_panel){h->arcs + 1, scale, density + (out ? order : 0), 0, strength};
    if (with_potential) {
        h->inner.flux -= out ? 0 : flux_through(gauss, &h->inner);
        h->outer.flux =
            h->inner.flux + (out ? flux_through(gauss, &h->inner) : -flux_through(gauss, &h->outer));
    }
}

/* Adds the outer half. The targets' offsets to the panel's ends become those to the inner half's. */
static void add_outer_half(stir_close_rule rule, const halving *h, target_list *near, field_sums *sums) {
    target_list outer;
    outer.count = 0;
    for (int64_t i = 0; i < near->count; i++) {
        stir_arc_target *target = near->targets + i, own = *target;
        *(h->out ? &own.from_start : &own.from_end) = *(h->out ? &target->from_end : &target->from_start) =
            own.from_origin - h->joint;
        list_target(&outer, near->places[i], own);
    }
    add_small_panel(rule, &h->outer, &outer, sums);
}

static void take_far_targets(const stir_arc *arc, double level, target_list *near, target_list *far) {
    const int64_t count = near->count;
    near->count = far->count = 0;
    for (int64_t i = 0; i < count; i++)
        list_target(stir_arc_may_be_close(arc, near->targets[i].from_origin, level) ? near : far,
                    near->places[i], near->targets[i]);
}

/* Halves an inner panel toward the apex until what is left is far from each target. */
static void add_inner_panel(const stir_panels *panels, int64_t patch, int64_t count,
                            const stir_fine_point *fine_points, field_sums *sums) {
    const stir_panel *panel = &panels->panels[patch];
    const bool is_shallow = panels->corners[panel->corner].wedge.is_shallow;
    const stir_close_rule rule = rule_of(panels, panel), plain = {.gauss = rule.gauss, .level = 1};
    target_list near, far;
    near.count = 0;
    for (int64_t i = 0; i < count; i++) {
        stir_arc_target target = locate(panels, patch, fine_points[i]);
        target.from_origin = stir_role_comes_in(panel->role) ? target.from_end : target.from_start;
        list_target(&near, i, target);
    }
    for (int level = 0; near.count > 0; level++) {
        halving h;
        halve(panels, panel, level, sums->with_potential, &h);
        add_outer_half(rule, &h, &near, sums);
        take_far_targets(h.inner.arc, panels->inner_level, &near, &far);
        add_small_panel(plain, &h.inner, &far, sums);
        if (level + 1 == STIR_CORNER_LEVELS || (is_shallow && h.inner.scale < SMOOTH_SCALE * rule.slop)) {
            add_small_panel(is_shallow ? rule : plain, &h.inner, &near, sums);
            return;
        }
    }
}

void stir_panels_evaluate(const stir_boundary *boundary, int64_t patch, int64_t count,
                          const stir_fine_point *fine_points, cplx *velocities, cplx *potentials) {
    const stir_panels *panels = stir_panels_of(boundary);
    const stir_panel *panel = &panels->panels[patch];
    field_sums sums;
    const int order = sums.order = panels->rule.gauss->order;
    sums.with_potential = potentials;
    for (int64_t i = 0; i < count; i++)
        sums.velocities[i] = sums.potentials[i] = 0;
    if (stir_is_inner(panel))
        add_inner_panel(panels, patch, count, fine_points, &sums);
    if (!stir_is_inner(panel) || (potentials && panels->is_fenced_vessel)) {
        double tightness[STIR_BATCH];
        kernel_weights(panels, patch, count, fine_points, sums.weights, tightness);
        for (int64_t i = 0; i < count; i++)
            add_weighted(&sums, i, i, stir_is_inner(panel) ? 0 : panel->scale,
                         boundary->densities + patch * order, panels->potentials + patch * order);
    }
    for (int64_t i = 0; i < count && velocities; i++)
        velocities[i] = stir_strength(panel->is_sheet) * sums.velocities[i];
    for (int64_t i = 0; i < count && potentials; i++)
        potentials[i] = sums.potentials[i];
}
