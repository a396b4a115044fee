/* The blocks that are solved directly: a curved slit, a fence with the panels round its root, or a bump's
 * foot.
 *
 * A sheet's equation is of the first kind, so its inverse is formed here, and GMRES sees the identity. The
 * unknowns are the densities on plain panels and the data of each corner. A plain node on a sheet has an
 * equation for the flux from the node before, as in boundary/quadrature/corner_step.c. So has the first node
 * of a free corner, for that corner's last datum; at a slit's first tip it is the circulation that is given
 * instead. On a wall the block's own image counts too. */
#include "base/dense.h"
#include "base/memory.h"
#include "base/parallel.h"
#include "boundary/panels/panels.h"

#include <string.h>

enum { MAX_DATA = 2 * STIR_MAX_ARMS * STIR_MAX_GAUSS_ORDER + 1, PARALLEL_NODES = 256 };

typedef struct {
    const stir_panels *panels;
    stir_panel_block *block;
    int64_t order, nodes, size; /* the last counts the free corners too */
    stir_fine_point *points;
    cplx *normals;
    double *matrix; /* size by size */
    int64_t *pivots;
} assembly;

/* Nodes and panels are counted from the block's first. */
static const stir_panel *panel_at(const assembly *a, int64_t panel) {
    return a->panels->panels + a->block->first_panel + panel;
}

static stir_panel_corner *corner_at(const assembly *a, int64_t k) {
    return a->panels->corners + a->block->first_corner + k;
}

static stir_source_panel as_source(const assembly *a, const stir_panel *panel) {
    return (stir_source_panel){&panel->arc,  panel->start,         panel->start,   panel->end,
                               panel->scale, a->panels->rule.side, panel->is_sheet};
}

/* A corner's compression has its panels' action on themselves, and on a wall that of their images. */
static stir_influence influence_on(const assembly *a, const stir_panel *source, int64_t corner) {
    const bool is_own = corner != STIR_NONE && source->corner == corner;
    const bool has_image = a->block->is_on_wall && !(is_own && a->panels->corners[corner].wedge.wall != 0);
    return (stir_influence){&a->panels->rule, !is_own, has_image, a->block->on_wall};
}

static void fill_fluxes(const assembly *a, int64_t row, int64_t corner, stir_fine_point from, int64_t node,
                        double factor) {
    for (int64_t p = 0; p < a->block->panel_count; p++) {
        const stir_influence influence = influence_on(a, panel_at(a, p), corner);
        const stir_source_panel source = as_source(a, panel_at(a, p));
        stir_add_flux(&influence, &source, from, a->points[node], factor,
                      a->matrix + row * a->size + p * a->order);
    }
}

/* Adds to a right side factor times the rise in psi on a panel, between two nodes; -1 and order are its ends.
 */
static void add_rise(const assembly *a, int64_t row, int64_t panel, int64_t from, int64_t to, double factor) {
    const stir_gauss *gauss = a->panels->rule.gauss;
    double *entries = a->block->solution + row * a->nodes + panel * a->order;
    factor *= -a->panels->rule.side * panel_at(a, panel)->scale;
    for (int64_t j = 0; j < a->order; j++)
        entries[j] += factor * ((to < a->order ? gauss->integral[to][j] : gauss->weights[j]) -
                                (from >= 0 ? gauss->integral[from][j] : 0));
}

/* The flux is taken over the step, so that all equations are velocities and pivoting weighs them alike. */
static void fill_link(const assembly *a, int64_t row, int64_t node) {
    const int64_t panel = node / a->order, k = node % a->order;
    const double factor = 1 / magnitude(stir_fine_offset(a->points[node], a->points[node - 1]));
    fill_fluxes(a, row, STIR_NONE, a->points[node - 1], node, factor);
    add_rise(a, row, panel, k - 1, k, factor);
    if (k == 0)
        add_rise(a, row, panel - 1, a->order - 1, a->order, factor);
}

static void fill_outer_row(const assembly *a, int64_t node) {
    const int64_t panel = node / a->order, k = node % a->order, number = panel_at(a, panel)->corner;
    const stir_panel_corner *corner = a->panels->corners + number;
    const int direction = panel_at(a, panel)->role == STIR_OUTER_OUT ? 1 : -1;
    const double factor = 1 / stir_wedge_unit(&corner->wedge);
    fill_fluxes(a, node, number, corner->apex, node, factor);
    add_rise(a, node, panel - direction, -1, a->order, direction * factor);
    add_rise(a, node, panel, direction > 0 ? -1 : k, direction > 0 ? k : a->order, direction * factor);
}

static void fill_velocities(const assembly *a, int64_t panel) {
    const int64_t first = panel * a->order;
    for (int64_t p = 0; p < a->block->panel_count; p++) {
        const stir_influence influence = influence_on(a, panel_at(a, p), panel_at(a, panel)->corner);
        const stir_source_panel source = as_source(a, panel_at(a, p));
        stir_add_normal_velocities(&influence, &source, a->points + first, a->normals + first,
                                   stir_block((stir_matrix){a->matrix, a->size}, first, p * a->order));
    }
    for (int64_t node = first; node < first + a->order; node++)
        a->block->solution[node * a->nodes + node] = 1;
}

/* As the operator sums it, which takes inner panels by the plain rule. */
static void fill_image(const assembly *a, int64_t first) {
    const stir_close_rule plain = {.gauss = a->panels->rule.gauss, .level = 1};
    for (int64_t p = 0; p < a->block->panel_count; p++) {
        const stir_source_panel source = as_source(a, panel_at(a, p));
        const stir_influence image = {stir_is_inner(panel_at(a, p)) ? &plain : &a->panels->rule, false, 1,
                                      a->block->on_wall};
        stir_add_normal_velocities(&image, &source, a->points + first, a->normals + first,
                                   stir_block((stir_matrix){a->block->image, a->nodes}, first, p * a->order));
    }
}

static bool fill_panel(void *context, int64_t index, int thread) {
    (void)thread;
    const assembly *a = context;
    const stir_panel *panel = panel_at(a, index);
    if (a->block->is_on_wall)
        fill_image(a, index * a->order);
    if (!panel->is_sheet || stir_is_inner(panel)) {
        fill_velocities(a, index);
        return true;
    }
    for (int64_t node = index * a->order; node < (index + 1) * a->order; node++)
        if (panel->corner != STIR_NONE)
            fill_outer_row(a, node);
        else
            fill_link(a, node, node);
    return true;
}

static void fill_free_row(const assembly *a, const stir_panel_corner *corner, int64_t row) {
    if (corner->wedge.arms[0].direction < 0) {
        fill_link(a, row, (corner->first_panels[0] - a->block->first_panel) * a->order);
        return;
    }
    for (int64_t j = 0; j < a->nodes; j++)
        a->matrix[row * a->size + j] =
            panel_at(a, j / a->order)->scale * a->panels->rule.gauss->weights[j % a->order];
    a->block->circulating[row] = 0.5;
}

/* Where a corner's data stand among the unknowns. Returns how many are at nodes. */
static int64_t find_places(const assembly *a, const stir_panel_corner *corner, int64_t *places) {
    const int64_t arm = 2 * a->order, nodes = corner->wedge.count * arm;
    for (int64_t i = 0; i < nodes; i++)
        places[i] = (corner->first_panels[i / arm] - a->block->first_panel) * a->order + i % arm;
    places[nodes] = corner->free_place;
    return nodes;
}

/* Turns a corner's columns from densities to data. */
static void compress_columns(const assembly *a, const stir_panel_corner *corner) {
    int64_t places[MAX_DATA];
    const int64_t nodes = find_places(a, corner, places), data = nodes + stir_wedge_is_free(&corner->wedge);
    const double *map = stir_corner_map(corner->compression);
    for (double *row = a->matrix; row < a->matrix + a->size * a->size; row += a->size) {
        double sums[MAX_DATA] = {0};
        for (int64_t i = 0; i < nodes; i++)
            stir_dense()->add_scaled(data, row[places[i]], map + i * data, sums);
        for (int64_t j = 0; j < data; j++)
            row[places[j]] = sums[j];
    }
    for (int64_t i = 0; i < nodes; i++)
        a->matrix[places[i] * (a->size + 1)] += 1;
}

/* Moves a corner's rows of the solution to the corner, and puts densities in their place. */
static bool expand_rows(const assembly *a, stir_panel_corner *corner) {
    int64_t places[MAX_DATA];
    const int64_t nodes = find_places(a, corner, places), data = nodes + stir_wedge_is_free(&corner->wedge);
    const double *map = stir_corner_map(corner->compression);
    corner->data_map = STIR_NEW(double, data *(a->nodes + 1));
    if (!corner->data_map)
        return false;
    double *circulating = corner->data_map + data * a->nodes;
    for (int64_t j = 0; j < data; j++) {
        memcpy(corner->data_map + j * a->nodes, a->block->solution + places[j] * a->nodes,
               (size_t)a->nodes * sizeof(double));
        circulating[j] = a->block->circulating[places[j]];
    }
    for (int64_t i = 0; i < nodes; i++) {
        double *row = a->block->solution + places[i] * a->nodes;
        memset(row, 0, (size_t)a->nodes * sizeof *row);
        for (int64_t j = 0; j < data; j++)
            stir_dense()->add_scaled(a->nodes, map[i * data + j], corner->data_map + j * a->nodes, row);
        a->block->circulating[places[i]] = stir_dense()->dot(data, map + i * data, circulating);
    }
    return true;
}

/* A singular matrix, which only rounding can make, leaves a map that fails the check. */
static bool solve(assembly *a) {
    stir_panel_block *block = a->block;
    for (int64_t i = 0; i < a->nodes; i++)
        a->points[i] = stir_panel_node(a->panels, block->first_panel * a->order + i, a->normals + i);
    stir_parallel_each(stir_threads_if(a->nodes > PARALLEL_NODES), block->panel_count, fill_panel, a);
    for (int64_t k = 0; k < block->corner_count; k++)
        if (stir_wedge_is_free(&corner_at(a, k)->wedge))
            fill_free_row(a, corner_at(a, k), corner_at(a, k)->free_place);
    for (int64_t k = 0; k < block->corner_count; k++)
        compress_columns(a, corner_at(a, k));
    const stir_matrix lu = {a->matrix, a->size};
    if (stir_lu_factor(a->size, lu, a->pivots)) {
        stir_lu_solve_many(a->size, lu, a->pivots, a->nodes, (stir_matrix){block->solution, a->nodes});
        stir_lu_solve(a->size, lu, a->pivots, block->circulating);
    }
    for (int64_t k = 0; k < block->corner_count; k++)
        if (!expand_rows(a, corner_at(a, k)))
            return false;
    return true;
}

bool stir_solve_block(const stir_panels *panels, stir_panel_block *block) {
    const int64_t order = panels->rule.gauss->order, nodes = block->panel_count * order;
    assembly a = {.panels = panels, .block = block, .order = order, .nodes = nodes, .size = nodes};
    for (int64_t k = 0; k < block->corner_count; k++)
        if (stir_wedge_is_free(&corner_at(&a, k)->wedge))
            corner_at(&a, k)->free_place = a.size++;
    block->map = block->solution = STIR_ZEROS(double, a.size *nodes);
    block->circulating = STIR_ZEROS(double, a.size);
    block->image = block->is_on_wall ? STIR_ZEROS(double, nodes *nodes) : NULL;
    a.points = STIR_NEW(stir_fine_point, nodes);
    a.normals = STIR_NEW(cplx, nodes);
    a.matrix = STIR_ZEROS(double, a.size *a.size);
    a.pivots = STIR_NEW(int64_t, a.size);
    const bool ok = block->solution && block->circulating && (block->image || !block->is_on_wall) &&
                    a.points && a.normals && a.matrix && a.pivots && solve(&a);
    free(a.points);
    free(a.normals);
    free(a.matrix);
    free(a.pivots);
    return ok;
}
