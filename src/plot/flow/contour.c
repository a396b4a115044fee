/* Marching squares for all levels at once. Each crossing of a level with a side of a cell gets a number, each
 * cell links the crossings where curves enter it to those where they leave, and the links are followed. */
#include "plot/flow/contour.h"

#include "base/memory.h"
#include "base/parallel.h"

enum { NONE = -1, OUTSIDE = -1 };

typedef struct {
    cplx point;
    int64_t next;
    int level;
    bool entered, drawn;
} crossing;

/* A node owns the side to its right and the side above it. */
typedef struct {
    const stir_lattice *lattice;
    const double *levels;
    int16_t *rank;  /* how many levels are at or below a node's psi, or OUTSIDE */
    int64_t *first; /* of the crossings on a node's two sides */
    crossing *crossings;
    int64_t crossing_count;
} marching;

typedef struct {
    marching *job;
    int level_count;
} ranking;

static bool rank_row(void *context, int64_t j, int thread) {
    (void)thread;
    const marching *job = ((const ranking *)context)->job;
    const int level_count = ((const ranking *)context)->level_count;
    const stir_lattice *lattice = job->lattice;
    int rank = 0;
    for (int64_t node = j * lattice->columns; node < (j + 1) * lattice->columns; node++) {
        const double psi = lattice->psi[node];
        while (rank < level_count && job->levels[rank] <= psi)
            rank++;
        while (rank > 0 && job->levels[rank - 1] > psi)
            rank--;
        const bool outermost = j + 1 == lattice->rows || node + 1 == (j + 1) * lattice->columns;
        job->rank[node] = (int16_t)(isnan(psi) || outermost ? OUTSIDE : rank);
    }
    return true;
}

static int crossings_between(const marching *job, int64_t node, int64_t other) {
    return job->rank[other] == OUTSIDE ? 0 : abs(job->rank[node] - job->rank[other]);
}

static void number_crossings(marching *job) {
    const int64_t columns = job->lattice->columns;
    for (int64_t node = 0; node < columns * job->lattice->rows; node++) {
        job->first[node] = job->crossing_count;
        if (job->rank[node] != OUTSIDE)
            job->crossing_count +=
                crossings_between(job, node, node + 1) + crossings_between(job, node, node + columns);
    }
}

/* The crossing of a level with the side between two neighbours, given its place. */
static int64_t cross_side(const marching *job, int64_t one, int64_t other, int level) {
    const int64_t from = min_count(one, other), to = max_count(one, other);
    const int64_t skipped = to == from + 1 ? 0 : crossings_between(job, from, from + 1);
    const int64_t index = job->first[from] + skipped + level - min_count(job->rank[from], job->rank[to]);
    const double *psi = job->lattice->psi;
    const double share = job->lattice->step * (job->levels[level] - psi[from]) / (psi[to] - psi[from]);
    job->crossings[index].point = stir_lattice_point(job->lattice, from) +
                                  (to == from + 1 ? complex_of(share, 0) : complex_of(0, share));
    job->crossings[index].level = level;
    return index;
}

/* Going counter-clockwise round the cell, a curve enters where psi falls through the level. It leaves where
 * psi next rises, or last rose: at a saddle, the side of the level that the centre is on decides. */
static void link_level(const marching *job, const int64_t corners[4], int level) {
    bool above[4];
    double centre = 0;
    for (int k = 0; k < 4; k++) {
        above[k] = job->rank[corners[k]] > level;
        centre += job->lattice->psi[corners[k]] / 4;
    }
    const int turn = centre >= job->levels[level] ? 1 : 3;
    for (int in = 0; in < 4; in++) {
        if (!above[in] || above[(in + 1) % 4])
            continue;
        int out = (in + turn) % 4;
        while (above[out] || !above[(out + 1) % 4])
            out = (out + turn) % 4;
        const int64_t exit = cross_side(job, corners[out], corners[(out + 1) % 4], level);
        job->crossings[cross_side(job, corners[in], corners[(in + 1) % 4], level)].next = exit;
        job->crossings[exit].entered = true;
    }
}

static void link_cells(const marching *job) {
    const int64_t columns = job->lattice->columns;
    for (int64_t node = 0; node + columns + 1 < columns * job->lattice->rows; node++) {
        const int64_t corners[] = {node, node + 1, node + columns + 1, node + columns};
        int64_t low = job->rank[node], high = low;
        for (int k = 1; k < 4; k++) {
            low = min_count(low, job->rank[corners[k]]);
            high = max_count(high, job->rank[corners[k]]);
        }
        for (int64_t level = low; low != OUTSIDE && level < high; level++)
            link_level(job, corners, (int)level);
    }
}

static void follow(const marching *job, int64_t start, stir_paths *curve) {
    stir_paths_reset(curve);
    for (int64_t at = start; at != NONE; at = job->crossings[at].next) {
        stir_paths_add(curve, job->crossings[at].point);
        if (job->crossings[at].drawn)
            break;
        job->crossings[at].drawn = true;
    }
    stir_paths_end(curve);
}

/* Open curves go first, so that all that remain are closed. */
static stir_status follow_all(const marching *job, stir_curve_sink sink, void *context) {
    stir_paths curve = {0};
    for (int closed = 0; closed <= 1; closed++)
        for (int64_t start = 0; start < job->crossing_count; start++) {
            const crossing *first = &job->crossings[start];
            if (first->drawn || first->next == NONE || first->entered != closed)
                continue;
            follow(job, start, &curve);
            if (curve.count > 0)
                sink(context, first->level, stir_paths_at(&curve, 0));
        }
    const stir_status status = stir_paths_status(&curve);
    stir_paths_clear(&curve);
    return status;
}

stir_status stir_contour(const stir_lattice *lattice, const stir_levels *levels, stir_curve_sink sink,
                         void *context) {
    const int64_t nodes = lattice->columns * lattice->rows;
    marching job = {lattice, levels->values, STIR_NEW(int16_t, nodes), STIR_NEW(int64_t, nodes), NULL, 0};
    if (job.rank && job.first) {
        stir_parallel_each(stir_thread_limit(), lattice->rows, rank_row, &(ranking){&job, levels->count});
        number_crossings(&job);
        job.crossings = STIR_NEW(crossing, job.crossing_count);
    }
    stir_status status = STIR_NO_MEMORY;
    if (job.crossings) {
        for (int64_t k = 0; k < job.crossing_count; k++)
            job.crossings[k] = (crossing){.next = NONE};
        link_cells(&job);
        status = follow_all(&job, sink, context);
    }
    free(job.rank);
    free(job.first);
    free(job.crossings);
    return status;
}
