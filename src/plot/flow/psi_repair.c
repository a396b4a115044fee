#include "plot/flow/psi_repair.h"

#include "base/memory.h"

static bool is_open_fluid(const stir_lattice *lattice, int64_t node) {
    return !isnan(lattice->psi[node]) && !(lattice->flags[node] & STIR_NODE_NEAR_EDGE);
}

/* By the trapezoidal rule, from a node to its neighbour i columns and j rows on. */
static double rise(const stir_lattice *lattice, int64_t node, int64_t i, int64_t j) {
    const cplx velocity = (lattice->velocity[node] + lattice->velocity[node + j * lattice->columns + i]) / 2;
    return cross(velocity, complex_of((double)i, (double)j));
}

/* Judged only on steps over which the velocity barely changes, where the rule itself is good. */
static bool is_rough(const stir_lattice *lattice) {
    int64_t steps = 0, rough = 0;
    for (int64_t j = 1; j + 2 < lattice->rows; j += 3)
        for (int64_t node = j * lattice->columns; node + 2 < (j + 1) * lattice->columns; node++) {
            const int64_t next = node + lattice->columns + 1;
            if (!is_open_fluid(lattice, node) || !is_open_fluid(lattice, next))
                continue;
            const double miss = lattice->psi[next] - lattice->psi[node] - rise(lattice, node, 1, 1);
            const double bound = 0.01 * abs_squared(lattice->velocity[node]);
            rough +=
                miss * miss > bound && abs_squared(lattice->velocity[next] - lattice->velocity[node]) < bound;
            steps++;
        }
    return rough > steps / 50;
}

/* Breadth first. Nodes near an edge are reached but lead nowhere, so no step crosses a boundary. */
static void integrate_from(const stir_lattice *lattice, int64_t start, double *psi, int64_t *queue) {
    int64_t queued = 1;
    queue[0] = start;
    psi[start] = 0;
    for (int64_t done = 0; done < queued; done++) {
        const int64_t node = queue[done], column = node % lattice->columns, row = node / lattice->columns;
        for (int64_t j = -(row > 0); j <= (row + 1 < lattice->rows); j++)
            for (int64_t i = -(column > 0); i <= (column + 1 < lattice->columns); i++) {
                const int64_t next = node + j * lattice->columns + i;
                if (!isnan(psi[next]) || isnan(lattice->psi[next]))
                    continue;
                psi[next] = psi[node] + rise(lattice, node, i, j);
                if (is_open_fluid(lattice, next))
                    queue[queued++] = next;
            }
    }
}

stir_status stir_repair_psi(stir_lattice *lattice) {
    if (!is_rough(lattice))
        return STIR_OK;
    const int64_t nodes = lattice->columns * lattice->rows;
    double *psi = STIR_NEW(double, nodes);
    int64_t *queue = STIR_NEW(int64_t, nodes);
    const bool allocated = psi && queue;
    for (int64_t node = 0; allocated && node < nodes; node++)
        psi[node] = NAN;
    for (int64_t node = 0; allocated && node < nodes; node++)
        if (isnan(psi[node]) && is_open_fluid(lattice, node))
            integrate_from(lattice, node, psi, queue);
    free(queue);
    free(lattice->psi);
    lattice->psi = psi;
    return allocated ? STIR_OK : STIR_NO_MEMORY;
}
