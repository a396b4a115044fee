#include "boundary/panels/panels.h"

#include "base/dense.h"
#include "base/memory.h"
#include "base/parallel.h"
#include "fmm/sum.h"

#include <string.h>

static void free_panels(stir_boundary *boundary) {
    const stir_panels *panels = stir_panels_of(boundary);
    free(panels->panels);
    free(panels->corners);
    free(panels->corner_levels);
    free(panels->potentials);
    free(panels->conjugation);
    free(boundary->densities);
    free(boundary->unit_charges);
    free(boundary);
}

static stir_wide angle_at(const stir_panel *panel, double u) {
    return wide_sum(wide_of(panel->from), wide_scaled(exact_sum(u, 1), (panel->to - panel->from) / 2));
}

stir_fine_point stir_panel_point(const stir_panels *panels, int64_t panel, double u, int face, cplx *slope) {
    const stir_panel *own = &panels->panels[panel];
    if (!panels->is_slit) {
        const stir_jet jet = stir_jet_at(own->arc.c, own->arc.degree, u);
        *slope = jet.first;
        return stir_fine_moved(own->start, own->arc.c[0] + jet.offset);
    }
    const stir_wide_complex zeta = stir_wide_unit_at(angle_at(own, u));
    *slope = -panels->slit.axis * own->scale * zeta.im.at;
    return stir_joukowski_wide_point(&panels->slit, (stir_wide_complex){zeta.re, wide_of(face)});
}

static void place_nodes(const stir_boundary *boundary, stir_nodes nodes) {
    const stir_panels *panels = stir_panels_of(boundary);
    const stir_gauss *gauss = panels->rule.gauss;
    for (int64_t i = 0; i < boundary->node_count; i++) {
        cplx slope;
        const stir_fine_point fine_point =
            stir_panel_point(panels, i / gauss->order, gauss->nodes[i % gauss->order], 1, &slope);
        nodes.points[i] = fine_point.at;
        nodes.rests[i] = fine_point.rest;
        nodes.normals[i] = times_i(slope) * (panels->rule.side / panels->panels[i / gauss->order].scale);
    }
}

static stir_patch describe_patch(const stir_boundary *boundary, int64_t index) {
    const stir_panels *panels = stir_panels_of(boundary);
    const int64_t order = panels->rule.gauss->order;
    stir_patch patch = {.first = index * order, .count = order};
    if (panels->is_slit) {
        patch.block_count = boundary->node_count;
        patch.block_map = panels->conjugation;
    } else if (panels->panels[index].role != STIR_PLAIN) {
        const stir_panel_corner *corner = &panels->corners[panels->panels[index].corner];
        patch.block_first = corner->first_panel * order;
        patch.block_count = 4 * order;
        patch.block_map = stir_corner_map(corner->compression);
    }
    return patch;
}

static void set_unknowns(stir_boundary *boundary, const double *x, double circulation, stir_nodes nodes,
                         __attribute__((unused)) cplx *scratch) {
    const stir_panels *panels = stir_panels_of(boundary);
    const double uniform = panels->is_slit ? circulation / (2 * STIR_PI * panels->slit.a) : 0;
    for (int64_t index = 0; index < boundary->patch_count; index++) {
        const stir_patch patch = describe_patch(boundary, index);
        double *density = boundary->densities + patch.first;
        if (patch.block_map)
            stir_matrix_apply(patch.count, patch.block_count,
                              patch.block_map + (patch.first - patch.block_first) * patch.block_count,
                              x + patch.block_first, density);
        else
            memcpy(density, x + patch.first, (size_t)patch.count * sizeof *x);
        for (int64_t k = 0; k < patch.count; k++) {
            density[k] += uniform;
            nodes.charges[patch.first + k] = boundary->unit_charges[patch.first + k] * density[k];
        }
    }
}

static void add_own_part(const stir_boundary *boundary, const double *x, stir_nodes nodes, double *residual,
                         cplx *scratch) {
    for (int64_t index = 0; index < boundary->patch_count; index++) {
        const stir_patch patch = describe_patch(boundary, index);
        const int64_t first = patch.first;
        if (patch.block_count == 0 || first != patch.block_first)
            continue;
        const stir_fine_points block = {patch.block_count, nodes.points + first,
                                        nodes.rests ? nodes.rests + first : NULL};
        stir_direct_cauchy(block, nodes.charges + first, block, scratch);
        for (int64_t i = first; i < first + block.count; i++)
            residual[i] += x[i] - creal(nodes.normals[i] * scratch[i - first]);
    }
}

/* By parts, the potential is the Cauchy integral of the flux so far. */
static stir_status finish(stir_boundary *boundary, const double *x, double negligible, stir_nodes nodes,
                          __attribute__((unused)) cplx *scratch) {
    (void)negligible;
    const stir_panels *panels = stir_panels_of(boundary);
    const stir_gauss *gauss = panels->rule.gauss;
    const int64_t order = gauss->order;
    double flux = 0;
    for (int64_t index = 0; index < boundary->patch_count; index++) {
        const stir_panel *panel = &panels->panels[index];
        if (panel->role == STIR_INNER_OUT) {
            stir_panel_corner *corner = &panels->corners[panel->corner];
            corner->flux = flux;
            stir_corner_expand(corner->compression, x + corner->first_panel * order,
                               panels->corner_levels + panel->corner * STIR_CORNER_LEVELS * 4 * order);
        }
        double fluxes[STIR_MAX_GAUSS_ORDER];
        flux = stir_gauss_accumulate(gauss, flux, panel->scale, boundary->densities + index * order, fluxes);
        for (int64_t k = 0, i = index * order; k < order; k++, i++) {
            panels->potentials[i] =
                -times_i(nodes.normals[i]) * (panels->rule.side * panel->scale * fluxes[k]);
            nodes.potential_charges[i] = panels->strength * gauss->weights[k] * panels->potentials[i];
            nodes.log_charges[i] = 0;
        }
    }
    return STIR_OK;
}

static const stir_boundary_kind PANELS = {
    .free = free_panels,
    .place_nodes = place_nodes,
    .patch = describe_patch,
    .zone = stir_panels_zone,
    .is_close = stir_panels_is_close,
    .set_unknowns = set_unknowns,
    .add_own_part = add_own_part,
    .weights = stir_panels_weights,
    .finish = finish,
    .evaluate = stir_panels_evaluate,
    .place_checks = stir_panels_place_checks,
    .estimate_error = stir_panels_estimate_error,
    .refine = stir_panels_refine,
    .adopt = stir_panels_adopt,
    .place_contour = stir_panels_place_contour,
};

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
    const double angle = angle_at(&panels->panels[i / order], gauss->nodes[i % order]).at;
    const double *factors = panels->conjugation + n * n;
    for (int64_t index = 0; index < panels->base.patch_count; index++) {
        const stir_panel *panel = &panels->panels[index];
        const bool close = stir_within_level(
            (2 * angle - panel->from - panel->to) / (panel->to - panel->from), 0.999 * panels->rule.level);
        cplx weights[STIR_MAX_GAUSS_ORDER];
        if (close)
            stir_slit_weights(&panels->rule, &panels->slit, panel->from, panel->to,
                              (stir_wide_complex){along[i], wide_of(0)}, weights);
        for (int64_t k = 0, j = index * order; k < order; k++, j++)
            panels->conjugation[i * n + j] =
                factors[j] *
                (close ? creal(weights[k] * panels->slit.axis)
                       : gauss->weights[k] / ((along[i].at - along[j].at) + (along[i].rest - along[j].rest)));
    }
    return true;
}

static bool build_slit(stir_panels *panels, stir_boundary_spec spec, const stir_mesh *mesh) {
    const stir_gauss *gauss = panels->rule.gauss;
    const int64_t n = mesh->nodes, order = gauss->order;
    panels->slit = stir_joukowski_of(spec.shape, spec.origin);
    panels->base.core = stir_joukowski_point(&panels->slit, -1).at;
    panels->conjugation = STIR_NEW(double, (n + 1) * n);
    stir_wide *along = panels->conjugation ? STIR_NEW(stir_wide, n) : NULL;
    if (!along)
        return false;
    for (int64_t index = 0; index < mesh->span_count; index++) {
        stir_panel *panel = &panels->panels[index];
        *panel = (stir_panel){.from = mesh->spans[index].from, .to = mesh->spans[index].to};
        panel->scale = panels->slit.a * (panel->to - panel->from) / 2;
        for (int64_t k = 0, j = index * order; k < order; k++, j++) {
            const stir_wide_complex zeta = stir_wide_unit_at(angle_at(panel, gauss->nodes[k]));
            along[j] = wide_scaled(zeta.re, panels->slit.a);
            panels->conjugation[n * n + j] = -panel->scale * zeta.im.at / STIR_PI;
        }
    }
    stir_parallel_each(stir_thread_limit(), n, fill_conjugation_row, &(conjugating){panels, along});
    free(along);
    return true;
}

static bool build_corner(stir_panels *panels, stir_solve_cache *cache, const stir_shape *shape,
                         const stir_span *spans, int64_t first) {
    const stir_span in = spans[first + 1], out = spans[first + 2];
    stir_panel_corner *corner = &panels->corners[panels->corner_count];
    corner->first_panel = first;
    corner->wedge = (stir_wedge){{stir_shape_arc(shape, in.piece, 1, in.to - in.from),
                                  stir_shape_arc(shape, out.piece, -1, out.to - out.from)},
                                 panels->rule.side};
    corner->compression =
        stir_corner_find(&cache->corners, &corner->wedge, cache->gauss.order, cache->tolerance);
    for (int64_t index = first; index < first + 4; index++) {
        panels->panels[index].scale = magnitude(corner->wedge.sides[1].c[1]) / 2;
        panels->panels[index].corner = panels->corner_count;
    }
    panels->corner_count++;
    return corner->compression;
}

static bool build_closed(stir_panels *panels, stir_solve_cache *cache, stir_boundary_spec spec,
                         const stir_mesh *mesh) {
    int64_t corners = 0;
    double perimeter = 0;
    for (int64_t index = 0; index < mesh->span_count; index++) {
        const stir_span span = mesh->spans[index];
        stir_panel *panel = &panels->panels[index];
        *panel = (stir_panel){.start = stir_shape_fine_point(spec.shape, span.piece, span.from, spec.origin),
                              .arc = stir_shape_arc_between(spec.shape, span.piece, span.from, span.to),
                              .from = span.from,
                              .to = span.to,
                              .role = span.role};
        panel->arc.c[0] = -stir_arc_point(&panel->arc, -1);
        panel->scale = magnitude(panel->arc.c[1]);
        perimeter += 2 * panel->scale;
        corners += span.role == STIR_OUTER_IN;
    }
    if (spec.is_vessel)
        panels->base.net_charge_weight = STIR_PI / perimeter;
    else
        panels->base.core = stir_shape_deep_point(spec.shape) - spec.origin;
    panels->corners = STIR_NEW(stir_panel_corner, corners);
    panels->corner_levels = STIR_NEW(double, 4 * corners * STIR_CORNER_LEVELS * cache->gauss.order);
    bool ok = panels->corners && panels->corner_levels;
    for (int64_t index = 0; ok && index < mesh->span_count; index++)
        ok = mesh->spans[index].role != STIR_OUTER_IN ||
             build_corner(panels, cache, spec.shape, mesh->spans, index);
    return ok;
}

/* The margin is for the strong sources in gaps and thin bodies. */
static bool rounding_matters(const stir_panels *panels, stir_boundary_spec spec, double tolerance) {
    const double reach = magnitude(spec.shape->center - spec.origin) + stir_box_diagonal(spec.shape->bounds);
    double shortest = INFINITY;
    for (int64_t index = 0; index < panels->base.patch_count; index++)
        shortest = smaller(panels->panels[index].scale, shortest);
    return panels->is_slit || 1e6 * DBL_EPSILON * reach > tolerance * shortest;
}

stir_boundary *stir_panels_create(stir_solve_cache *cache, stir_boundary_spec spec, const stir_mesh *mesh) {
    stir_panels *panels = STIR_NEW(stir_panels, 1);
    if (!panels)
        return NULL;
    const bool is_slit = spec.shape->is_open;
    *panels = (stir_panels){
        .base = {.kind = &PANELS,
                 .node_count = mesh->nodes,
                 .patch_count = mesh->span_count,
                 .check_count = (is_slit ? 2 : 1) * (STIR_CHECKS_PER_PANEL * mesh->span_count),

                 .densities = STIR_NEW(double, mesh->nodes),
                 .unit_charges = STIR_NEW(cplx, mesh->nodes),
                 .has_core = !spec.is_vessel,
                 .core_has_vortex = !is_slit},
        .rule = {&cache->gauss, cache->close_level, spec.is_vessel ? 1 : -1, spec.shape->rounding},
        .inner_level = pow(cache->close_tolerance, -1.0 / cache->gauss.order),
        .strength = is_slit ? -I / STIR_PI : 1 / STIR_PI,
        .panels = STIR_NEW(stir_panel, mesh->span_count),
        .potentials = STIR_NEW(cplx, mesh->nodes),
        .is_slit = is_slit,
    };
    if (!panels->base.densities || !panels->base.unit_charges || !panels->panels || !panels->potentials ||
        !(is_slit ? build_slit(panels, spec, mesh) : build_closed(panels, cache, spec, mesh))) {
        free_panels(&panels->base);
        return NULL;
    }
    for (int64_t i = 0, order = cache->gauss.order; i < mesh->nodes; i++)
        panels->base.unit_charges[i] =
            panels->strength * panels->panels[i / order].scale * cache->gauss.weights[i % order];
    panels->base.is_fine = rounding_matters(panels, spec, cache->tolerance);
    panels->base.contour_count = stir_panels_contour_count(panels);
    return &panels->base;
}
