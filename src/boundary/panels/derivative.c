/* The derivative of psi along panels. Each panel's polynomial misses its neighbour's at their joint, and that
 * would be a source whose field reaches everywhere. So each gains the slope that takes it to their mean. */
#include "boundary/panels/panels.h"

#include "base/dense.h"

/* Holds the value at each panel's start as the real part, and that at its end as the imaginary. */
static void find_ends(const stir_panels *panels, const double *values, cplx *ends) {
    const stir_gauss *gauss = panels->rule.gauss;
    double at_start[STIR_MAX_GAUSS_ORDER], at_end[STIR_MAX_GAUSS_ORDER];
    stir_gauss_interpolation(gauss, -1, at_start);
    stir_gauss_interpolation(gauss, 1, at_end);
    for (int64_t index = 0; index < panels->base.patch_count; index++, values += gauss->order)
        ends[index] = complex_of(stir_dense()->dot(gauss->order, at_start, values),
                                 stir_dense()->dot(gauss->order, at_end, values));
}

/* The panel that goes on from this one, in a part that starts with first; STIR_NONE at an open end. */
static int64_t next_panel(const stir_panels *panels, int64_t first, int64_t index) {
    const stir_panel *own = &panels->panels[index];
    if (index + 1 < panels->base.patch_count && own[1].part == own->part)
        return index + 1;
    const double gap = magnitude(stir_fine_offset(own->end, panels->panels[first].start));
    return !own->is_sheet && gap <= panels->rule.slop ? first : STIR_NONE;
}

static void add_rise(const stir_panels *panels, int64_t index, double rise, double *values) {
    const int order = panels->rule.gauss->order;
    for (int k = 0; k < order; k++)
        values[index * order + k] -= panels->rule.side * rise / (2 * panels->panels[index].scale);
}

void stir_panels_differentiate(const stir_boundary *boundary, double *values, cplx *scratch) {
    const stir_panels *panels = stir_panels_of(boundary);
    const stir_gauss *gauss = panels->rule.gauss;
    find_ends(panels, values, scratch);
    for (int64_t index = 0; index < boundary->patch_count; index++)
        stir_gauss_differentiate(gauss, -panels->rule.side / panels->panels[index].scale,
                                 values + index * gauss->order);
    for (int64_t index = 0, first = 0; index < boundary->patch_count; index++) {
        first = panels->panels[index].part == panels->panels[first].part ? first : index;
        const int64_t next = next_panel(panels, first, index);
        if (next == STIR_NONE)
            continue;
        const double jump = creal(scratch[next]) - cimag(scratch[index]);
        add_rise(panels, index, jump / 2, values);
        add_rise(panels, next, jump / 2, values);
    }
}
