/* The blocks that are solved directly: a curved slit, a fence with the panels round its root, or a bump's
 * foot.
 *
 * A sheet's equation is of the first kind, so its inverse is formed here, and GMRES sees the identity. The
 * unknowns are the densities on plain panels and the data of each corner. A sheet's panel has an equation at
 * the joint with the one before, or on an arm that comes in with the one after. The joint before such an arm
 * is left for the corner's last datum; at a slit's first tip the circulation is given instead. On a wall the
 * block's own image counts too. */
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
    double *matrix;             /* size by size, and a spare row */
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

/* Equations from a row on, or backward from it; they belong to a corner, or to none. */
typedef struct {
    int64_t row, step, corner;
    stir_stations stations;
} equations;

static void fill_rows(const assembly *a, const equations *rows) {
    for (int64_t p = 0; p < a->block->panel_count; p++) {
        const stir_influence influence = influence_on(a, panel_at(a, p), rows->corner);
        const stir_source_panel source = as_source(a, panel_at(a, p));
        stir_add_normal_velocities(
            &influence, &source, &rows->stations,
            (stir_matrix){a->matrix + rows->row * a->size + p * a->order, rows->step * a->size});
    }
}

/* Places so many staggered stations, and interpolates the normal velocity to them on the right side. */
static void fill_staggered(const assembly *a, int64_t panel, int count, equations rows) {
    const stir_gauss *gauss = a->panels->rule.gauss;
    rows.stations = (stir_stations){.count = count, .is_staggered = true};
    for (int i = 0; i < count; i++) {
        const int64_t own = i == 0 ? panel - rows.step : panel;
        const double u = (double)rows.step * stir_staggered_place(gauss, i, stir_is_inner(panel_at(a, own))),
                     share = i < 2 ? 0.5 : 1;
        cplx slope;
        double weights[STIR_MAX_GAUSS_ORDER];
        rows.stations.points[i] = stir_panel_point(a->panels, a->block->first_panel + own, u, 0, &slope);
        rows.stations.normals[i] = times_i(slope) * (share * a->panels->rule.side / panel_at(a, own)->scale);
        stir_gauss_interpolation(gauss, u, weights);
        const int64_t row = rows.row + rows.step * max_count(i - 1, 0);
        stir_dense()->add_scaled(a->order, share, weights,
                                 a->block->solution + row * a->nodes + own * a->order);
    }
    fill_rows(a, &rows);
}

/* As the operator sums it, which takes inner panels by the plain rule. */
static void fill_image(const assembly *a, const equations *nodes) {
    const stir_close_rule plain = {.gauss = a->panels->rule.gauss, .level = 1};
    for (int64_t p = 0; p < a->block->panel_count; p++) {
        const stir_source_panel source = as_source(a, panel_at(a, p));
        const stir_influence image = {stir_is_inner(panel_at(a, p)) ? &plain : &a->panels->rule, false, 1,
                                      a->block->on_wall};
        stir_add_normal_velocities(
            &image, &source, &nodes->stations,
            stir_block((stir_matrix){a->block->image, a->nodes}, nodes->row, p * a->order));
    }
}

static bool fill_panel(void *context, int64_t index, int thread) {
    (void)thread;
    const assembly *a = context;
    const stir_panel *panel = panel_at(a, index);
    equations rows = {index * a->order, 1, panel->corner, {.count = (int)a->order}};
    for (int64_t k = 0; k < a->order; k++)
        rows.stations.points[k] = stir_panel_node(a->panels, a->block->first_panel * a->order + rows.row + k,
                                                  rows.stations.normals + k);
    if (a->block->is_on_wall)
        fill_image(a, &rows);
    if (!panel->is_sheet || stir_is_inner(panel)) {
        fill_rows(a, &rows);
        for (int64_t node = rows.row; node < rows.row + a->order; node++)
            a->block->solution[node * a->nodes + node] = 1;
        return true;
    }
    if (panel->role == STIR_OUTER_IN) {
        rows.row += a->order - 1;
        rows.step = -1;
    }
    fill_staggered(a, index, (int)a->order + 1, rows);
    return true;
}

static void fill_free_row(const assembly *a, const stir_panel_corner *corner, int64_t row) {
    if (corner->wedge.arms[0].direction < 0) {
        fill_staggered(a, corner->first_panels[0] - a->block->first_panel, 2,
                       (equations){.row = row, .step = 1, .corner = STIR_NONE});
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

/* Steps of this go through all the columns, and never stay in one part of the curve. */
static int64_t scattering_stride(int64_t size) {
    for (int64_t stride = (int64_t)(0.382 * (double)size);; stride++) {
        int64_t divisor = size;
        for (int64_t rest = stride, next; rest > 0; divisor = rest, rest = next)
            next = divisor % rest;
        if (divisor == 1)
            return stride;
    }
}

/* Eliminated in order along the curve, staggered equations can make the factors grow exponentially in spite
 * of partial pivoting, so the columns are scattered. A singular matrix, which only rounding can make, leaves
 * a map that fails the check. */
static void solve_scattered(const assembly *a) {
    const int64_t size = a->size, stride = scattering_stride(size);
    const size_t row_bytes = (size_t)a->nodes * sizeof(double);
    double *spare = a->matrix + size * size, *solution = a->block->solution,
           *circulating = a->block->circulating;
    for (double *row = a->matrix; row < spare; row += size) {
        memcpy(spare, row, (size_t)size * sizeof *row);
        for (int64_t j = 0, column = 0; j < size; j++, column += stride - (column + stride < size ? 0 : size))
            row[j] = spare[column];
    }
    const stir_matrix lu = {a->matrix, size};
    if (!stir_lu_factor(size, lu, a->pivots))
        return;
    stir_lu_solve_many(size, lu, a->pivots, a->nodes, (stir_matrix){solution, a->nodes});
    stir_lu_solve(size, lu, a->pivots, circulating);
    memcpy(a->matrix, solution, (size_t)size * row_bytes);
    memcpy(spare, circulating, (size_t)size * sizeof *spare);
    for (int64_t j = 0; j < size; j++) {
        memcpy(solution + j * stride % size * a->nodes, a->matrix + j * a->nodes, row_bytes);
        circulating[j * stride % size] = spare[j];
    }
}

static bool solve(assembly *a) {
    stir_panel_block *block = a->block;
    stir_parallel_each(stir_threads_if(a->nodes > PARALLEL_NODES), block->panel_count, fill_panel, a);
    for (int64_t k = 0; k < block->corner_count; k++)
        if (stir_wedge_is_free(&corner_at(a, k)->wedge))
            fill_free_row(a, corner_at(a, k), corner_at(a, k)->free_place);
    for (int64_t k = 0; k < block->corner_count; k++)
        compress_columns(a, corner_at(a, k));
    solve_scattered(a);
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
    a.matrix = STIR_ZEROS(double, (a.size + 1) * a.size);
    a.pivots = STIR_NEW(int64_t, a.size);
    const bool ok = block->solution && block->circulating && (block->image || !block->is_on_wall) &&
                    a.matrix && a.pivots && solve(&a);
    free(a.matrix);
    free(a.pivots);
    return ok;
}
