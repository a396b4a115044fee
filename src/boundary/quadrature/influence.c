#include "boundary/quadrature/influence.h"

#include "boundary/quadrature/log_quadrature.h"

/* In lengths of the panel: a node's own distance from it, by rounding, is below this. */
static const double slop_share = 4e-14;

static stir_close_rule rule_for(const stir_influence *influence, const stir_source_panel *panel) {
    return (stir_close_rule){influence->rule->gauss, influence->rule->level, panel->side,
                             slop_share * panel->scale};
}

static stir_arc_target locate(const stir_source_panel *panel, stir_fine_point z) {
    return (stir_arc_target){stir_fine_offset(z, panel->origin), stir_fine_offset(z, panel->start),
                             stir_fine_offset(z, panel->end)};
}

static cplx reflected(const stir_influence *influence, cplx vector) {
    return influence->wall * influence->wall * conj(vector);
}

static stir_fine_point image_of(const stir_influence *influence, stir_fine_point z) {
    const cplx offset = stir_fine_offset(z, influence->on_wall);
    return stir_fine_moved(z, -2 * cross(influence->wall, offset) * times_i(influence->wall));
}

void stir_add_normal_velocities(const stir_influence *influence, const stir_source_panel *panel,
                                const stir_fine_point *points, const cplx *normals, stir_matrix rows) {
    stir_close_rule rule = rule_for(influence, panel);
    const int64_t order = rule.gauss->order;
    for (int mirrored = !influence->is_direct; mirrored <= (influence->wall != 0); mirrored++) {
        stir_arc_target targets[STIR_MAX_GAUSS_ORDER] = {{0}};
        cplx weights[STIR_MAX_GAUSS_ORDER * STIR_MAX_GAUSS_ORDER];
        for (int64_t i = 0; i < order; i++)
            targets[i] = locate(panel, mirrored ? image_of(influence, points[i]) : points[i]);
        rule.side = mirrored ? -panel->side : panel->side; /* where a bump leaves the wall along it */
        stir_arc_weights_at(&rule, panel->arc, order, targets, weights, NULL);
        for (int64_t i = 0; i < order; i++) {
            const cplx factor = (mirrored ? reflected(influence, normals[i]) : normals[i]) *
                                stir_strength(panel->is_sheet) * panel->scale;
            for (int64_t k = 0; k < order; k++)
                rows.at[i * rows.stride + k] += dot(conj(factor), weights[i * order + k]);
        }
    }
}

void stir_add_flux(const stir_influence *influence, const stir_source_panel *panel, stir_fine_point from,
                   stir_fine_point to, double factor, double *row) {
    const stir_close_rule rule = rule_for(influence, panel);
    const cplx step = stir_fine_offset(to, from);
    for (int mirrored = !influence->is_direct; mirrored <= (influence->wall != 0); mirrored++) {
        const stir_arc_target ends[2] = {locate(panel, mirrored ? image_of(influence, from) : from),
                                         locate(panel, mirrored ? image_of(influence, to) : to)};
        double weights[STIR_MAX_GAUSS_ORDER];
        stir_arc_log_weights(&rule, panel->arc, ends, mirrored ? reflected(influence, step) : step,
                             panel->is_sheet, weights);
        for (int k = 0; k < rule.gauss->order; k++)
            row[k] += (mirrored == panel->is_sheet ? 1 : -1) * factor * panel->scale / STIR_PI * weights[k];
    }
}
