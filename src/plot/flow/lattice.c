/* The flow is evaluated at the corners of coarse square cells, and each cell is either filled by
 * interpolation or cut in four, a level to a batch.
 *
 * In a cell free of boundaries and vortices f = u - iv is analytic. With s = 1, i, -1, -i at the corners, the
 * cubic in s through their four values of f is a discrete Fourier transform, and psi is the imaginary part of
 * its integral. The four values of psi fix one constant; what they miss by measures the error. */
#include "plot/flow/lattice.h"

#include "base/memory.h"
#include "base/parallel.h"
#include "base/status.h"
#include "plot/flow/psi_repair.h"

enum { COARSEST = 1 << (STIR_LATTICE_BATCHES - 1) };

/* How far, in steps, interpolation may move a streamline. */
static const double allowed_shift = 0.005;

/* Cells, each by its lower left node, or nodes. */
typedef struct {
    int64_t *nodes;
    int64_t count, capacity;
} node_list;

static bool append(node_list *list, int64_t node) {
    if (!STIR_RESERVE(list->nodes, list->capacity, list->count + 1))
        return false;
    list->nodes[list->count++] = node;
    return true;
}

static int64_t corner_of(const stir_lattice *lattice, int64_t cell, int64_t size, int corner) {
    return cell + size * ((corner == 1 || corner == 2) + (corner >= 2) * lattice->columns);
}

static void mark_near(stir_lattice *lattice, cplx point) {
    const cplx at = (point - lattice->origin) / lattice->step;
    if (creal(at) < 0 || cimag(at) < 0 || creal(at) >= (double)(lattice->columns - 1) ||
        cimag(at) >= (double)(lattice->rows - 1))
        return;
    const int64_t cell = (int64_t)cimag(at) * lattice->columns + (int64_t)creal(at);
    for (int corner = 0; corner < 4; corner++)
        lattice->flags[corner_of(lattice, cell, 1, corner)] |= STIR_NODE_NEAR_EDGE;
}

static void mark_paths(stir_lattice *lattice, const stir_paths *paths) {
    for (int64_t index = 0; index < paths->count; index++) {
        const stir_path path = stir_paths_at(paths, index);
        for (int64_t k = 1; k < path.count; k++) {
            const cplx along = path.points[k] - path.points[k - 1];
            const int64_t parts = 1 + (int64_t)(2 * magnitude(along) / lattice->step);
            for (int64_t part = 0; part <= parts; part++)
                mark_near(lattice, path.points[k - 1] + along * ((double)part / (double)parts));
        }
    }
}

static void mark_edges(stir_lattice *lattice, const stir_outlines *outlines) {
    mark_paths(lattice, &outlines->container);
    mark_paths(lattice, &outlines->bodies);
    for (int64_t k = 0; k < stir_singularity_count(outlines->scene); k++)
        mark_near(lattice, stir_to_view(&outlines->view, stir_singularity_at(outlines->scene, k).position));
}

/* A boundary that enters a cell marks a node of it that is off its upper and right sides. */
static bool holds_edge(const stir_lattice *lattice, int64_t cell, int64_t size) {
    for (int64_t j = 0; j < size; j++)
        for (int64_t i = 0; i < size; i++)
            if (lattice->flags[cell + j * lattice->columns + i] & STIR_NODE_NEAR_EDGE)
                return true;
    return false;
}

static stir_status evaluate_nodes(stir_lattice *lattice, stir_flow_sampler field, const stir_view *view,
                                  const node_list *list) {
    stir_complex *points = STIR_NEW(stir_complex, list->count);
    stir_complex *velocity = STIR_NEW(stir_complex, list->count);
    double *psi = STIR_NEW(double, list->count);
    stir_status status = points && velocity && psi ? STIR_OK : STIR_NO_MEMORY;
    for (int64_t k = 0; status == STIR_OK && k < list->count; k++)
        points[k] = to_public(stir_from_view(view, stir_lattice_point(lattice, list->nodes[k])));
    if (status == STIR_OK && list->count > 0)
        status = field.evaluate(field.context, list->count, points, velocity, psi);
    for (int64_t k = 0; status == STIR_OK && k < list->count; k++) {
        const cplx value = from_public(velocity[k]);
        const bool known = isfinite(psi[k]) && is_finite_point(value);
        lattice->psi[list->nodes[k]] = known ? psi[k] * view->scale / lattice->step : NAN;
        lattice->velocity[list->nodes[k]] = known ? value : 0;
    }
    free(points);
    free(velocity);
    free(psi);
    return status;
}

static stir_status evaluate_corners(stir_lattice *lattice, stir_flow_sampler field, const stir_view *view,
                                    const node_list *cells, int64_t size) {
    node_list wanted = {0};
    bool listed = true;
    for (int64_t k = 0; listed && k < 4 * cells->count; k++) {
        const int64_t node = corner_of(lattice, cells->nodes[k / 4], size, (int)(k % 4));
        if (!(lattice->flags[node] & STIR_NODE_EVALUATED))
            listed = append(&wanted, node);
        lattice->flags[node] |= STIR_NODE_EVALUATED;
    }
    const stir_status status = listed ? evaluate_nodes(lattice, field, view, &wanted) : STIR_NO_MEMORY;
    free(wanted.nodes);
    return status;
}

/* f = sum of a[k] s^k and psi = base + Im(sum of b[k] s^(k + 1)), where z = centre + arm * s. */
typedef struct {
    cplx a[4], b[4], arm;
    double base;
} cell_model;

static double model_psi(const cell_model *model, cplx s) {
    return model->base + cimag(s * (model->b[0] + s * (model->b[1] + s * (model->b[2] + s * model->b[3]))));
}

/* Returns whether the model is good enough; it is not if a corner is NaN. */
static bool fit_cell(const stir_lattice *lattice, int64_t cell, int64_t size, cell_model *model) {
    const cplx turns[] = {1, complex_of(0, 1), -1, complex_of(0, -1)};
    *model = (cell_model){.arm = complex_of(-0.5, -0.5) * (double)size};
    double speed = 0, misses[4];
    for (int corner = 0; corner < 4; corner++) {
        const cplx f = conj(lattice->velocity[corner_of(lattice, cell, size, corner)]) / 4;
        speed += magnitude(f);
        for (int k = 0; k < 4; k++)
            model->a[k] += f * conj(turns[k * corner % 4]);
    }
    for (int k = 0; k < 4; k++)
        model->b[k] = model->a[k] * model->arm / (k + 1);
    for (int corner = 0; corner < 4; corner++)
        misses[corner] =
            lattice->psi[corner_of(lattice, cell, size, corner)] - model_psi(model, turns[corner]);
    model->base = (misses[0] + misses[1] + misses[2] + misses[3]) / 4;
    for (int corner = 0; corner < 4; corner++)
        if (!(fabs(misses[corner] - model->base) <= allowed_shift * speed))
            return false;
    return true;
}

/* A cell fills its lower and left sides, and leaves the other two to its neighbours. */
static void fill_cell(stir_lattice *lattice, int64_t cell, int64_t size, const cell_model *model) {
    const cplx per_step = reciprocal(model->arm), *a = model->a;
    for (int64_t j = 0; j < size; j++)
        for (int64_t i = 0; i < size; i++) {
            const int64_t node = cell + j * lattice->columns + i;
            if (lattice->flags[node] & STIR_NODE_EVALUATED)
                continue;
            const cplx s = 1 + complex_of((double)i, (double)j) * per_step;
            lattice->psi[node] = model_psi(model, s);
            lattice->velocity[node] = conj(a[0] + s * (a[1] + s * (a[2] + s * a[3])));
        }
}

/* Returns whether the cell needs no more points. */
static bool settle_cell(stir_lattice *lattice, int64_t cell, int64_t size) {
    if (holds_edge(lattice, cell, size))
        return false;
    int outside = 0;
    for (int corner = 0; corner < 4; corner++)
        outside += isnan(lattice->psi[corner_of(lattice, cell, size, corner)]) != 0;
    if (outside > 0)
        return outside == 4;
    cell_model model;
    if (!fit_cell(lattice, cell, size, &model))
        return false;
    fill_cell(lattice, cell, size, &model);
    return true;
}

typedef struct {
    stir_lattice *lattice;
    node_list *cells;
    int64_t size;
} settling;

static void settle_cells(void *context, int64_t begin, int64_t end, int thread) {
    (void)thread;
    const settling *job = context;
    for (int64_t k = begin; k < end; k++)
        if (settle_cell(job->lattice, job->cells->nodes[k], job->size))
            job->cells->nodes[k] = -1;
}

/* Replaces the cells by the quarters of those that it cannot settle. */
static stir_status settle_or_split(stir_lattice *lattice, node_list *cells, int64_t size) {
    stir_parallel_for(stir_thread_limit(), cells->count, 256, settle_cells,
                      &(settling){lattice, cells, size});
    node_list quarters = {0};
    bool listed = true;
    for (int64_t k = 0; listed && k < 4 * cells->count; k++)
        if (cells->nodes[k / 4] >= 0)
            listed = append(&quarters, corner_of(lattice, cells->nodes[k / 4], size / 2, (int)(k % 4)));
    free(cells->nodes);
    *cells = quarters;
    return listed ? STIR_OK : STIR_NO_MEMORY;
}

static stir_status refine(stir_lattice *lattice, stir_flow_sampler field, const stir_view *view,
                          node_list *cells) {
    for (int64_t j = 0; j + 1 < lattice->rows; j += COARSEST)
        for (int64_t i = 0; i + 1 < lattice->columns; i += COARSEST)
            if (!append(cells, j * lattice->columns + i))
                return STIR_NO_MEMORY;
    for (int64_t size = COARSEST; size > 1; size /= 2) {
        STIR_TRY(evaluate_corners(lattice, field, view, cells, size));
        STIR_TRY(settle_or_split(lattice, cells, size));
    }
    return evaluate_corners(lattice, field, view, cells, 1);
}

static void extend_to(stir_lattice *lattice, int64_t node) {
    double psi = 0, weights = 0;
    cplx velocity = 0;
    for (int64_t j = -1; j <= 1; j++)
        for (int64_t i = -1; i <= 1; i++) {
            const int64_t from = node - j * lattice->columns - i;
            if (!stir_node_in_fluid(lattice, from))
                continue;
            const double weight = i == 0 || j == 0 ? 1 : 0.25;
            psi += weight *
                   (lattice->psi[from] + cross(lattice->velocity[from], complex_of((double)i, (double)j)));
            velocity += weight * lattice->velocity[from];
            weights += weight;
        }
    if (weights > 0) {
        lattice->psi[node] = psi / weights;
        lattice->velocity[node] = velocity / weights;
        lattice->flags[node] |= STIR_NODE_EXTENDED;
    }
}

/* One more layer of nodes lets streamlines and shading run up to the boundary and a little past it. */
static void extend_past_edges(stir_lattice *lattice) {
    for (int64_t j = 1; j + 1 < lattice->rows; j++)
        for (int64_t node = j * lattice->columns + 1; node + 1 < (j + 1) * lattice->columns; node++)
            if ((lattice->flags[node] & STIR_NODE_EVALUATED) && isnan(lattice->psi[node]))
                extend_to(lattice, node);
}

/* Whole cells that overhang the frame by two steps or more: the outermost nodes are not all filled. */
static int64_t nodes_along(double length, double step) {
    return COARSEST * (int64_t)ceil((length / step + 4) / COARSEST) + 1;
}

static void blank_nodes(void *context, int64_t begin, int64_t end, int thread) {
    (void)thread;
    const stir_lattice lattice = *(const stir_lattice *)context;
    for (int64_t node = begin; node < end; node++) {
        lattice.psi[node] = NAN;
        lattice.velocity[node] = 0;
    }
}

stir_status stir_lattice_sample(stir_flow_sampler field, const stir_outlines *outlines, double step,
                                stir_lattice *lattice) {
    const stir_view *view = &outlines->view;
    const int64_t columns = nodes_along(view->width, step), rows = nodes_along(view->height, step);
    const cplx extent = step * complex_of((double)(columns - 1), (double)(rows - 1));
    *lattice = (stir_lattice){.columns = columns,
                              .rows = rows,
                              .origin = (complex_of(view->width, view->height) - extent) / 2,
                              .step = step,
                              .psi = STIR_NEW(double, columns *rows),
                              .velocity = STIR_NEW(cplx, columns * rows),
                              .flags = STIR_ZEROS(uint8_t, columns * rows)};
    if (!lattice->psi || !lattice->velocity || !lattice->flags)
        return STIR_NO_MEMORY;
    stir_parallel_for(stir_thread_limit(), columns * rows, 16 * columns, blank_nodes, lattice);
    mark_edges(lattice, outlines);
    node_list cells = {0};
    stir_status status = refine(lattice, field, view, &cells);
    free(cells.nodes);
    if (status == STIR_OK)
        status = stir_repair_psi(lattice);
    if (status == STIR_OK)
        extend_past_edges(lattice);
    return status;
}

void stir_lattice_clear(stir_lattice *lattice) {
    free(lattice->psi);
    free(lattice->velocity);
    free(lattice->flags);
    free(lattice->pressure);
    *lattice = (stir_lattice){0};
}
