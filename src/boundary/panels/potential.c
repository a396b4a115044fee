/* By parts, the potential is the Cauchy integral of the flux so far, F, which is imaginary for vorticity.
 *
 * That leaves F log(z - eta) at the ends of a curve. On a slit this is the core's logarithm, and on a wall
 * its image cancels it. A fence has F = 0 at its tip, and hands its total on to what it stands on. What so
 * gathers round a vessel is taken off again as total * log(eta - core) / (2 pi i), whose Cauchy integral
 * inside is just the missing logarithm.
 *
 * The potentials are F eta' at each node. On inner panels, where F comes from the corner's levels, they hold
 * only the last term. */
#include "base/dense.h"
#include "boundary/panels/panels.h"

void stir_expand_corner(const stir_panels *panels, const stir_panel_corner *corner, const double *x) {
    const int64_t order = panels->rule.gauss->order;
    const stir_panel_block *block = &panels->blocks[panels->panels[corner->first_panels[0]].block];
    const double *data = x + block->first_panel * order;
    double mapped[2 * STIR_MAX_ARMS * STIR_MAX_GAUSS_ORDER + 1];
    if (corner->data_map) {
        const int64_t count = 2 * order * corner->wedge.count + stir_wedge_is_free(&corner->wedge);
        const int64_t nodes = block->panel_count * order;
        stir_matrix_apply(count, nodes, corner->data_map, data, mapped);
        stir_dense()->add_scaled(count, panels->circulation, corner->data_map + count * nodes, mapped);
        data = mapped;
    }
    stir_corner_expand(corner->compression, data, corner->levels);
}

/* Of the sheet that starts with the given panel. */
static cplx total_flux(const stir_panels *panels, int64_t first) {
    const int64_t order = panels->rule.gauss->order;
    cplx total = 0;
    for (int64_t i = first * order;
         i < panels->base.node_count && panels->panels[i / order].part == panels->panels[first].part; i++)
        total += panels->base.unit_charges[i] * panels->base.densities[i];
    return total;
}

static cplx slope_at(const stir_panels *panels, stir_nodes nodes, int64_t node) {
    return -times_i(nodes.normals[node]) *
           (panels->rule.side * panels->panels[node / panels->rule.gauss->order].scale);
}

/* Returns the flux at the panel's end. */
static cplx integrate_panel(const stir_panels *panels, int64_t index, cplx flux, stir_nodes nodes) {
    const stir_gauss *gauss = panels->rule.gauss;
    stir_panel *panel = &panels->panels[index];
    const cplx strength = stir_strength(panel->is_sheet);
    double sums[STIR_MAX_GAUSS_ORDER];
    const cplx last =
        flux + strength * stir_gauss_accumulate(gauss, 0, panel->scale,
                                                panels->base.densities + index * gauss->order, sums);
    for (int64_t k = 0, i = index * gauss->order; k < gauss->order; k++, i++) {
        const cplx potential = (flux + strength * sums[k]) * slope_at(panels, nodes, i);
        panels->potentials[i] = stir_is_inner(panel) ? 0 : potential;
        nodes.potential_charges[i] = gauss->weights[k] * potential;
        nodes.log_charges[i] = 0;
    }
    panel->apex_flux = stir_role_comes_in(panel->role) ? last : flux;
    return last;
}

static void close_loop(const stir_panels *panels, cplx total, stir_nodes nodes) {
    const stir_gauss *gauss = panels->rule.gauss;
    const cplx first = panels->panels[0].start.at - panels->base.core;
    double angle = 0;
    for (int64_t i = 0; i < panels->base.node_count; i++) {
        if (panels->panels[i / gauss->order].is_sheet)
            continue;
        const cplx logarithm = clog((nodes.points[i] - panels->base.core) / first);
        angle = cimag(logarithm) + 2 * STIR_PI * round((angle - cimag(logarithm)) / (2 * STIR_PI));
        const cplx potential =
            total * complex_of(-angle, creal(logarithm)) / (2 * STIR_PI) * slope_at(panels, nodes, i);
        panels->potentials[i] += potential;
        nodes.potential_charges[i] += gauss->weights[i % gauss->order] * potential;
    }
}

stir_status stir_panels_finish(stir_boundary *boundary, const double *x, double negligible, stir_nodes nodes,
                               __attribute__((unused)) cplx *scratch) {
    (void)negligible;
    const stir_panels *panels = stir_panels_of(boundary);
    for (int64_t k = 0; k < panels->corner_count; k++)
        stir_expand_corner(panels, &panels->corners[k], x);
    cplx on_solid = 0, on_sheet = 0;
    for (int64_t index = 0; index < boundary->patch_count; index++) {
        const stir_panel *panel = &panels->panels[index];
        if (panel->is_sheet && !boundary->has_core && (index == 0 || panel[-1].part != panel->part)) {
            on_sheet = -total_flux(panels, index);
            on_solid -= on_sheet;
        }
        cplx *flux = panel->is_sheet ? &on_sheet : &on_solid;
        *flux = integrate_panel(panels, index, *flux, nodes);
    }
    if (panels->is_fenced_vessel)
        close_loop(panels, on_solid, nodes);
    return STIR_OK;
}
