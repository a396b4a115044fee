/* The share is 1 minus the intensity of segregation of Danckwerts, Applied Scientific Research A 3 (1952)
 * 279-296, in a form that a finite number of particles does not bias. It is the mean over several grids, so
 * that dye which only drifts across the cells does not seem to mix. */
#include "mix/dye/index.h"

#include "base/memory.h"
#include "base/parallel.h"

enum { CELLS_ACROSS = 32, GRIDS = 4 };

/* A stream may carry the dye anywhere, so the cells are kept in a hash table. */
typedef struct {
    uint64_t key;
    int32_t particles, dyed;
} cell;

static uint64_t coordinate_key(double x) {
    return (uint64_t)(int64_t)floor(smaller(larger(x, INT32_MIN), INT32_MAX)) & UINT32_MAX;
}

static cell *cell_at(cell *table, int bits, cplx place) {
    const uint64_t key = coordinate_key(creal(place)) << 32 | coordinate_key(cimag(place));
    uint64_t slot = key * 0x9E3779B97F4A7C15U >> (64 - bits);
    while (table[slot].particles > 0 && table[slot].key != key)
        slot = (slot + 1) % (UINT64_C(1) << bits);
    table[slot].key = key;
    return &table[slot];
}

static double share_of(const cell *table, int64_t size) {
    double particles = 0, dyed = 0, unlike = 0;
    for (int64_t k = 0; k < size; k++) {
        const double all = table[k].particles, some = table[k].dyed;
        if (all < 2)
            continue;
        particles += all;
        dyed += some;
        unlike += some * (all - some) / (all - 1);
    }
    if (dyed == 0 || dyed == particles)
        return NAN;
    return smaller(unlike * (particles - 1) / (dyed * (particles - dyed)), 1);
}

typedef struct {
    const stir_dyeing *dyeing;
    const stir_particle *particles;
    double shares[GRIDS];
} census;

/* Returns false if the table is half full. */
static bool fill_table(const census *c, cplx corner, double side, int bits, cell *table) {
    int64_t room = INT64_C(1) << (bits - 1);
    for (int64_t i = 0; i < c->dyeing->count && room > 0; i++) {
        if (!is_finite_point(c->particles[i].z))
            continue;
        cell *home = cell_at(table, bits, (c->particles[i].z - corner) / side);
        room -= home->particles++ == 0;
        home->dyed += c->dyeing->dyed[i];
    }
    return room > 0;
}

/* The grids are shifted evenly along x and along y. */
static bool count_on_grid(void *context, int64_t grid, int thread) {
    (void)thread;
    static const double shifts[GRIDS][2] = {{1, 3}, {3, 7}, {5, 1}, {7, 5}};
    census *c = context;
    const stir_box box = c->dyeing->region.box;
    const double side = larger(box.x1 - box.x0, box.y1 - box.y0) / CELLS_ACROSS;
    const cplx corner = complex_of(box.x0, box.y0) + side / 8 * complex_of(shifts[grid][0], shifts[grid][1]);
    for (int bits = 12;; bits += 2) {
        cell *table = STIR_ZEROS(cell, INT64_C(1) << bits);
        if (!table)
            return false;
        const bool fits = fill_table(c, corner, side, bits, table);
        c->shares[grid] = share_of(table, INT64_C(1) << bits);
        free(table);
        if (fits)
            return true;
    }
}

stir_status stir_unlike_share(const stir_dyeing *dyeing, const stir_particle *particles, double *share) {
    census c = {dyeing, particles, {0}};
    if (!stir_parallel_each(stir_threads_if(dyeing->count > 10000), GRIDS, count_on_grid, &c))
        return STIR_NO_MEMORY;
    *share = 0;
    for (int grid = 0; grid < GRIDS; grid++)
        *share += c.shares[grid] / GRIDS;
    return STIR_OK;
}
