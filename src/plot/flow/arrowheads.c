/* Each line offers a few places for an arrowhead, from its middle outward, and a place is taken if no earlier
 * arrowhead is near. */
#include "plot/flow/streamlines.h"

#include "base/memory.h"

enum { ROUNDS = 7 };

typedef struct {
    const stir_lattice *lattice;
    double length, distance;
    /* A grid whose cells are too small for two arrowheads: the number of the one in each, plus 1. */
    int64_t *taken;
    int64_t columns, rows;
    stir_paths *heads;
} placing;

typedef struct {
    stir_path path;
    int64_t segment;
    double passed;
} walk;

/* The distance must not decrease from call to call. */
static cplx walk_to(walk *along, double distance) {
    const cplx *points = along->path.points;
    for (; along->segment + 1 < along->path.count; along->segment++) {
        const cplx step = points[along->segment + 1] - points[along->segment];
        const double length = magnitude(step);
        if (along->passed + length > distance)
            return points[along->segment] + step * ((distance - along->passed) / length);
        along->passed += length;
    }
    return points[along->path.count - 1];
}

static bool is_clear_of_edges(const stir_lattice *lattice, cplx point, double reach) {
    const int64_t node = stir_lattice_node(lattice, point), steps = (int64_t)(reach / lattice->step) + 1;
    const int64_t column = node % lattice->columns, row = node / lattice->columns;
    if (min_count(column, lattice->columns - 5 - column) < steps + 4 ||
        min_count(row, lattice->rows - 5 - row) < steps + 4)
        return false;
    for (int64_t j = -steps; j <= steps; j++)
        for (int64_t i = -steps; i <= steps; i++)
            if (i * i + j * j <= steps * steps &&
                lattice->flags[node + j * lattice->columns + i] & STIR_NODE_NEAR_EDGE)
                return false;
    return true;
}

static double cell_side(const placing *job) {
    return job->distance / 1.5;
}

static void offer(placing *job, cplx tail, cplx tip) {
    const cplx at = (tip - job->lattice->origin) / cell_side(job);
    const int64_t column = (int64_t)creal(at), row = (int64_t)cimag(at);
    for (int64_t j = max_count(row - 2, 0); j < min_count(row + 3, job->rows); j++)
        for (int64_t i = max_count(column - 2, 0); i < min_count(column + 3, job->columns); i++) {
            const int64_t other = job->taken[j * job->columns + i];
            if (other > 0 && magnitude(stir_paths_at(job->heads, other - 1).points[1] - tip) < job->distance)
                return;
        }
    if (!is_clear_of_edges(job->lattice, (tail + tip) / 2, 0.7 * job->length))
        return;
    stir_paths_add(job->heads, tail);
    stir_paths_add(job->heads, tip);
    stir_paths_end(job->heads);
    job->taken[row * job->columns + column] = job->heads->count;
}

/* Round 0 offers the middle, round 1 the quarters, and so on while they stay well apart along the line. */
static void offer_line(placing *job, stir_path line, int round) {
    const double length = stir_path_length(line), interval = ldexp(length, -round);
    if (length < 3 * job->length || (round > 0 && interval < 3.5 * job->distance))
        return;
    walk along = {line, 0, 0};
    for (int k = 0; k < 1 << round; k++) {
        const double middle = (k + 0.5) * interval;
        const cplx tail = walk_to(&along, middle - job->length / 2);
        const cplx tip = walk_to(&along, middle + job->length / 2);
        if (magnitude(tip - tail) > 0.97 * job->length) /* not on a sharp bend */
            offer(job, tail, tip);
    }
}

stir_status stir_arrowheads_place(const stir_lattice *lattice, const stir_paths *lines, double length,
                                  double distance, stir_paths *heads) {
    placing job = {.lattice = lattice, .length = length, .distance = distance, .heads = heads};
    job.columns = (int64_t)((double)lattice->columns * lattice->step / cell_side(&job)) + 1;
    job.rows = (int64_t)((double)lattice->rows * lattice->step / cell_side(&job)) + 1;
    job.taken = STIR_ZEROS(int64_t, job.columns * job.rows);
    if (!job.taken)
        return STIR_NO_MEMORY;
    for (int round = 0; round < ROUNDS; round++)
        for (int64_t k = 0; k < lines->count; k++)
            offer_line(&job, stir_paths_at(lines, k), round);
    free(job.taken);
    return stir_paths_status(heads);
}
