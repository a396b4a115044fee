/* The pressure is evaluated where the flow was. Between those nodes it follows from the speed, since p +
 * density |W|^2 / 2 is harmonic, as smooth as the velocity, and may be interpolated. */
#include "plot/flow/lattice.h"

#include "base/memory.h"

static double dynamic_pressure(const stir_lattice *lattice, double density, int64_t node) {
    return density * abs_squared(lattice->velocity[node]) / 2;
}

static bool was_evaluated(const stir_lattice *lattice, int64_t node) {
    return (lattice->flags[node] & STIR_NODE_EVALUATED) && stir_node_in_fluid(lattice, node);
}

static stir_status evaluate_total(stir_lattice *lattice, const stir_outlines *outlines,
                                  const stir_pressure *pressure) {
    const int64_t nodes = lattice->columns * lattice->rows;
    int64_t count = 0;
    for (int64_t node = 0; node < nodes; node++)
        count += was_evaluated(lattice, node);
    stir_complex *points = STIR_NEW(stir_complex, count);
    if (!points)
        return STIR_NO_MEMORY;
    for (int64_t node = 0, k = 0; node < nodes; node++)
        if (was_evaluated(lattice, node))
            points[k++] = to_public(stir_from_view(&outlines->view, stir_lattice_point(lattice, node)));
    double *p = lattice->pressure;
    const stir_status status = stir_pressure_evaluate(pressure, count, points, p, NULL);
    for (int64_t node = nodes - 1; node >= 0 && status == STIR_OK; node--)
        p[node] = was_evaluated(lattice, node)
                      ? p[--count] + dynamic_pressure(lattice, outlines->scene->density, node)
                      : NAN;
    free(points);
    return status;
}

/* The mean of the known values at the corners of a box about a node. */
static double mean_about(const stir_lattice *lattice, int64_t i, int64_t j, int64_t across, int64_t up) {
    double sum = 0, count = 0;
    for (int corner = 0; corner < 4; corner++) {
        const int64_t column = i + (corner % 2 ? across : -across), row = j + (corner / 2 ? up : -up);
        if (column < 0 || row < 0 || column >= lattice->columns || row >= lattice->rows)
            continue;
        const double value = lattice->pressure[row * lattice->columns + column];
        sum += isnan(value) ? 0 : value;
        count += !isnan(value);
    }
    return count > 0 ? sum / count : NAN;
}

/* Fills the middles of cells and of their sides. */
static void fill_middles(stir_lattice *lattice, int64_t half) {
    for (int64_t j = 0; j < lattice->rows; j += half)
        for (int64_t i = 0; i < lattice->columns; i += half) {
            const int64_t node = j * lattice->columns + i;
            if (isnan(lattice->pressure[node]) && stir_node_in_fluid(lattice, node))
                lattice->pressure[node] = mean_about(lattice, i, j, i % (2 * half), j % (2 * half));
        }
}

static void extend_past_edges(stir_lattice *lattice) {
    for (int64_t node = 0; node < lattice->columns * lattice->rows; node++)
        for (int way = 1; way < 4 && isnan(lattice->pressure[node]) && !isnan(lattice->psi[node]); way++)
            lattice->pressure[node] =
                mean_about(lattice, node % lattice->columns, node / lattice->columns, way % 2, way / 2);
}

stir_status stir_lattice_add_pressure(stir_lattice *lattice, const stir_outlines *outlines,
                                      const stir_pressure *pressure) {
    const int64_t nodes = lattice->columns * lattice->rows;
    lattice->pressure = STIR_NEW(double, nodes);
    const stir_status status =
        lattice->pressure ? evaluate_total(lattice, outlines, pressure) : STIR_NO_MEMORY;
    if (status != STIR_OK)
        return status;
    for (int64_t half = 1 << (STIR_LATTICE_BATCHES - 2); half > 0; half /= 2)
        fill_middles(lattice, half);
    for (int64_t node = 0; node < nodes; node++)
        lattice->pressure[node] -= dynamic_pressure(lattice, outlines->scene->density, node);
    extend_past_edges(lattice);
    return STIR_OK;
}
