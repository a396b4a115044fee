/* The flow round a sharp edge of a panelled body, as a linear function of its unknowns. */
#include "base/dense.h"
#include "boundary/panels/panels.h"

#include <string.h>

/* The density of a straight slit is smooth in its angle, and at an end is the speed times the sine of that.
 */
static void weigh_end(const stir_panels *panels, cplx edge, stir_edge_weights *weights) {
    const stir_gauss *gauss = panels->rule.gauss;
    const stir_panel_block *block = panels->blocks;
    const int64_t n = panels->base.node_count;
    const bool is_first = dot(edge - panels->slit.center.at, panels->slit.axis) > 0;
    double shares[STIR_MAX_GAUSS_ORDER];
    stir_gauss_interpolation(gauss, is_first ? -1 : 1, shares);
    for (int64_t k = 0, i = is_first ? 0 : n - gauss->order; k < gauss->order; k++, i++) {
        stir_dense()->add_scaled(n, shares[k], block->map + i * n, weights->unknowns);
        weights->circulation += shares[k] * block->circulating[i];
    }
}

static const stir_panel_corner *nearest_corner(const stir_panels *panels, cplx z) {
    const stir_panel_corner *nearest = panels->corners;
    for (const stir_panel_corner *corner = nearest; corner < panels->corners + panels->corner_count; corner++)
        if (abs_squared(corner->apex.at - z) < abs_squared(nearest->apex.at - z))
            nearest = corner;
    return nearest;
}

/* The reverse of stir_expand_corner's first step. */
static bool weigh_corner(const stir_panels *panels, const stir_panel_corner *corner, double distance,
                         stir_edge_weights *weights) {
    const int64_t order = panels->rule.gauss->order;
    const stir_panel_block *block = &panels->blocks[panels->panels[corner->first_panels[0]].block];
    const int64_t nodes = block->panel_count * order;
    double of_data[2 * STIR_MAX_ARMS * STIR_MAX_GAUSS_ORDER + 1];
    double *of_block = weights->unknowns + block->first_panel * order;
    if (!stir_corner_weigh_mode(corner->compression, distance / stir_wedge_unit(&corner->wedge), of_data))
        return false;
    if (!corner->data_map) {
        memcpy(of_block, of_data, (size_t)nodes * sizeof *of_data);
        return true;
    }
    const int64_t count = 2 * order * corner->wedge.count + stir_wedge_is_free(&corner->wedge);
    for (int64_t j = 0; j < count; j++)
        stir_dense()->add_scaled(nodes, of_data[j], corner->data_map + j * nodes, of_block);
    weights->circulation = stir_dense()->dot(count, of_data, corner->data_map + count * nodes);
    return true;
}

bool stir_panels_weigh_edge(const stir_boundary *boundary, cplx edge, double distance,
                            stir_edge_weights *weights) {
    const stir_panels *panels = stir_panels_of(boundary);
    if (!panels->is_segment)
        return weigh_corner(panels, nearest_corner(panels, edge), distance, weights);
    weigh_end(panels, edge, weights);
    return true;
}
