/* The panels of a straight slit, which are one block with an inverse in closed form. */
#include "base/memory.h"
#include "base/parallel.h"
#include "boundary/panels/panels.h"

typedef struct {
    const stir_panels *panels;
    const stir_wide *along;
} conjugating;

/* g(s) = 1 / pi * principal value of the integral of x(t) sin t dt / (cos t - cos s). along holds the nodes'
 * places on the slit, and the matrix's last row their factors. */
static bool fill_conjugation_row(void *context, int64_t i, int thread) {
    (void)thread;
    const stir_panels *panels = ((const conjugating *)context)->panels;
    const stir_wide *along = ((const conjugating *)context)->along;
    const stir_gauss *gauss = panels->rule.gauss;
    const int64_t n = panels->base.node_count, order = gauss->order;
    const double angle = stir_panel_angle(&panels->panels[i / order], gauss->nodes[i % order]).at;
    const double *factors = panels->blocks->solution + n * n;
    for (int64_t index = 0; index < panels->base.patch_count; index++) {
        const stir_panel *panel = &panels->panels[index];
        const bool close = stir_within_level(
            (2 * angle - panel->from - panel->to) / (panel->to - panel->from), 0.999 * panels->rule.level);
        cplx weights[STIR_MAX_GAUSS_ORDER];
        if (close)
            stir_slit_weights(&panels->rule, &panels->slit, panel->from, panel->to,
                              (stir_wide_complex){along[i], wide_of(0)}, weights);
        for (int64_t k = 0, j = index * order; k < order; k++, j++)
            panels->blocks->solution[i * n + j] =
                factors[j] *
                (close ? creal(weights[k] * panels->slit.axis)
                       : gauss->weights[k] / ((along[i].at - along[j].at) + (along[i].rest - along[j].rest)));
    }
    return true;
}

bool stir_build_segment(stir_panels *panels, stir_boundary_spec spec, const stir_mesh *mesh) {
    const stir_gauss *gauss = panels->rule.gauss;
    const int64_t n = mesh->nodes, order = gauss->order;
    panels->slit = stir_joukowski_of(spec.shape, spec.origin);
    panels->base.core = stir_joukowski_point(&panels->slit, -1).at;
    stir_panel_block *block = panels->blocks = STIR_ZEROS(stir_panel_block, 1);
    if (!block)
        return false;
    panels->block_count = 1;
    block->panel_count = mesh->span_count;
    block->map = block->solution = STIR_NEW(double, (n + 1) * n);
    block->circulating = STIR_NEW(double, n);
    stir_wide *along = block->solution && block->circulating ? STIR_NEW(stir_wide, n) : NULL;
    if (!along)
        return false;
    for (int64_t index = 0; index < mesh->span_count; index++) {
        stir_panel *panel = &panels->panels[index];
        *panel = (stir_panel){.from = mesh->spans[index].from,
                              .to = mesh->spans[index].to,
                              .is_sheet = true,
                              .corner = STIR_NONE};
        panel->scale = panels->slit.a * (panel->to - panel->from) / 2;
        for (int64_t k = 0, j = index * order; k < order; k++, j++) {
            const stir_wide_complex zeta = stir_wide_unit_at(stir_panel_angle(panel, gauss->nodes[k]));
            along[j] = wide_scaled(zeta.re, panels->slit.a);
            block->circulating[j] = 1 / (2 * STIR_PI * panels->slit.a);
            block->solution[n * n + j] = -panel->scale * zeta.im.at / STIR_PI;
        }
    }
    stir_parallel_each(stir_thread_limit(), n, fill_conjugation_row, &(conjugating){panels, along});
    free(along);
    return true;
}
