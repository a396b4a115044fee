#include "boundary/panels/panels.h"

#include "base/dense.h"
#include "base/memory.h"
#include "base/parallel.h"
#include "fmm/sum.h"

#include <string.h>

static void free_panels(stir_boundary *boundary) {
    const stir_panels *panels = stir_panels_of(boundary);
    for (int64_t k = 0; k < panels->corner_count; k++)
        free(panels->corners[k].data_map);
    for (int64_t k = 0; k < panels->block_count; k++) {
        free(panels->blocks[k].solution);
        free(panels->blocks[k].circulating);
        free(panels->blocks[k].image);
    }
    free(panels->panels);
    free(panels->corners);
    free(panels->corner_levels);
    free(panels->potentials);
    free(panels->blocks);
    free(boundary->densities);
    free(boundary->unit_charges);
    free(boundary);
}

stir_fine_point stir_panel_point(const stir_panels *panels, int64_t panel, double u, double face,
                                 cplx *slope) {
    const stir_panel *own = &panels->panels[panel];
    if (!panels->is_segment) {
        const stir_jet jet = stir_jet_at(own->arc.c, own->arc.degree, u);
        *slope = jet.first;
        const stir_fine_point point = stir_fine_moved(own->start, own->arc.c[0] + jet.offset);
        return own->is_sheet ? stir_fine_moved(point, face * STIR_HAIR * times_i(jet.first)) : point;
    }
    const stir_wide_complex zeta = stir_wide_unit_at(stir_panel_angle(own, u));
    *slope = -panels->slit.axis * own->scale * zeta.im.at;
    return stir_joukowski_wide_point(&panels->slit, (stir_wide_complex){zeta.re, wide_of(face)});
}

stir_fine_point stir_panel_node(const stir_panels *panels, int64_t node, cplx *normal) {
    const stir_gauss *gauss = panels->rule.gauss;
    const int64_t panel = node / gauss->order;
    const stir_fine_point point =
        stir_panel_point(panels, panel, gauss->nodes[node % gauss->order], panels->is_segment, normal);
    *normal = times_i(*normal) * (panels->rule.side / panels->panels[panel].scale);
    return point;
}

static void place_nodes(const stir_boundary *boundary, stir_nodes nodes) {
    for (int64_t i = 0; i < boundary->node_count; i++) {
        const stir_fine_point fine_point = stir_panel_node(stir_panels_of(boundary), i, &nodes.normals[i]);
        nodes.points[i] = fine_point.at;
        nodes.rests[i] = fine_point.rest;
    }
}

static stir_patch describe_patch(const stir_boundary *boundary, int64_t index) {
    const stir_panels *panels = stir_panels_of(boundary);
    const int64_t order = panels->rule.gauss->order;
    stir_patch patch = {.first = index * order, .count = order};
    if (panels->panels[index].block != STIR_NONE) {
        const stir_panel_block *block = &panels->blocks[panels->panels[index].block];
        patch.block_first = block->first_panel * order;
        patch.block_count = block->panel_count * order;
        patch.block_map = block->map;
        patch.block_image = block->image;
    }
    return patch;
}

static void set_unknowns(stir_boundary *boundary, const double *x, double circulation, stir_nodes nodes,
                         __attribute__((unused)) cplx *scratch) {
    stir_panels *panels = (stir_panels *)boundary;
    const bool is_slit = boundary->has_core && !boundary->core_has_vortex;
    panels->circulation = is_slit ? circulation : 0;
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
            density[k] += is_slit ? circulation * panels->blocks->circulating[patch.first + k] : 0;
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
        for (int64_t i = 0; i < block.count && patch.block_image; i++)
            residual[first + i] -= stir_dense()->dot(block.count, patch.block_image + i * block.count,
                                                     boundary->densities + first);
    }
}

static bool complete_block(void *context, int64_t index, int thread) {
    (void)thread;
    const stir_panels *panels = context;
    return !panels->blocks[index].is_solved || stir_solve_block(panels, &panels->blocks[index]);
}

static bool complete(stir_boundary *boundary) {
    const stir_panels *panels = stir_panels_of(boundary);
    return stir_parallel_each(stir_threads_if(panels->has_sheet && panels->block_count > 1),
                              panels->block_count, complete_block, boundary);
}

static const stir_boundary_kind PANELS = {
    .free = free_panels,
    .complete = complete,
    .place_nodes = place_nodes,
    .patch = describe_patch,
    .zone = stir_panels_zone,
    .is_close = stir_panels_is_close,
    .set_unknowns = set_unknowns,
    .add_own_part = add_own_part,
    .weights = stir_panels_weights,
    .finish = stir_panels_finish,
    .evaluate = stir_panels_evaluate,
    .place_checks = stir_panels_place_checks,
    .estimate_error = stir_panels_estimate_error,
    .refine = stir_panels_refine,
    .adopt = stir_panels_adopt,
    .place_contour = stir_panels_place_contour,
    .differentiate = stir_panels_differentiate,
    .weigh_edge = stir_panels_weigh_edge,
};

/* The margin is for the strong sources in gaps and thin bodies. */
static bool rounding_matters(const stir_panels *panels, stir_boundary_spec spec, double tolerance) {
    const double reach = magnitude(spec.shape->center - spec.origin) + stir_box_diagonal(spec.shape->bounds);
    double shortest = INFINITY;
    for (int64_t index = 0; index < panels->base.patch_count; index++)
        shortest = smaller(panels->panels[index].scale, shortest);
    return panels->has_sheet || 1e6 * DBL_EPSILON * reach > tolerance * shortest;
}

static void finish_building(stir_panels *panels, stir_boundary_spec spec, double tolerance) {
    const stir_gauss *gauss = panels->rule.gauss;
    stir_boundary *base = &panels->base;
    base->check_count = STIR_CHECKS_PER_PANEL * base->patch_count;
    for (int64_t index = 0; index < base->patch_count; index++) {
        stir_panel *panel = &panels->panels[index];
        for (int k = 0; k < gauss->order; k++)
            base->unit_charges[index * gauss->order + k] =
                stir_strength(panel->is_sheet) * panel->scale * gauss->weights[k];
        panel->right_checks = panel->is_sheet ? base->check_count : STIR_CHECKS_PER_PANEL * index;
        base->check_count += panel->is_sheet ? STIR_CHECKS_PER_PANEL : 0;
        panels->has_sheet = panels->has_sheet || panel->is_sheet;
    }
    base->is_fine = rounding_matters(panels, spec, tolerance);
    base->contour_count = stir_panels_contour_count(panels);
}

stir_boundary *stir_panels_create(stir_solve_cache *cache, stir_boundary_spec spec, const stir_mesh *mesh) {
    stir_panels *panels = STIR_NEW(stir_panels, 1);
    if (!panels)
        return NULL;
    const bool is_body = !spec.is_vessel && !spec.fixed;
    *panels = (stir_panels){
        .base = {.kind = &PANELS,
                 .node_count = mesh->nodes,
                 .patch_count = mesh->span_count,
                 .densities = STIR_NEW(double, mesh->nodes),
                 .unit_charges = STIR_NEW(cplx, mesh->nodes),
                 .has_core = is_body,
                 .core_has_vortex = is_body && !spec.shape->is_open},
        .rule = {&cache->gauss, cache->close_level, is_body ? -1 : 1,
                 spec.fixed ? spec.fixed->rounding : spec.shape->rounding},
        .inner_level = pow(cache->close_tolerance, -1.0 / cache->gauss.order),
        .panels = STIR_NEW(stir_panel, mesh->span_count),
        .potentials = STIR_NEW(cplx, mesh->nodes),
        .is_segment = is_body && spec.shape->kind == STIR_SEGMENT,
    };
    if (!panels->base.densities || !panels->base.unit_charges || !panels->panels || !panels->potentials ||
        !(panels->is_segment ? stir_build_segment(panels, spec, mesh)
                             : stir_build_curve(panels, cache, spec, mesh))) {
        free_panels(&panels->base);
        return NULL;
    }
    finish_building(panels, spec, cache->tolerance);
    return &panels->base;
}
