#include "boundary/quadrature/influence.h"

/* In lengths of the panel: a node's own distance from it, by rounding, is below this. */
static const double slop_share = 4e-14;

/* The mean of log |u - 1| between a panel's last node and its end is taken at 1 / e of the way. */
double stir_staggered_place(const stir_gauss *gauss, int station, bool follows_inner) {
    const double gap = (1 + gauss->nodes[0]) / exp(1);
    if (station < 2)
        return station == 0 ? 1 - (follows_inner ? gap / 2 : gap) : gap - 1;
    return (gauss->nodes[station - 2] + gauss->nodes[station - 1]) / 2;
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
                                const stir_stations *stations, stir_matrix rows) {
    stir_close_rule rule = {influence->rule->gauss, influence->rule->level, panel->side,
                            slop_share * panel->scale};
    const int64_t order = rule.gauss->order;
    for (int mirrored = !influence->is_direct; mirrored <= (influence->wall != 0); mirrored++) {
        stir_arc_target targets[STIR_MAX_GAUSS_ORDER + 1] = {{0}};
        cplx weights[(STIR_MAX_GAUSS_ORDER + 1) * STIR_MAX_GAUSS_ORDER];
        for (int64_t i = 0; i < stations->count; i++)
            targets[i] =
                locate(panel, mirrored ? image_of(influence, stations->points[i]) : stations->points[i]);
        rule.side = mirrored ? -panel->side : panel->side; /* where a bump leaves the wall along it */
        stir_arc_weights_at(&rule, panel->arc, stations->count, targets, weights, NULL);
        for (int64_t i = 0; i < stations->count; i++) {
            const cplx normal = mirrored ? reflected(influence, stations->normals[i]) : stations->normals[i];
            const cplx factor = conj(normal * stir_strength(panel->is_sheet) * panel->scale);
            double *row = rows.at + max_count(i - stations->is_staggered, 0) * rows.stride;
            for (int64_t k = 0; k < order; k++)
                row[k] += dot(factor, weights[i * order + k]);
        }
    }
}
