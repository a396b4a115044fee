/* The mixing index is 1 minus the intensity of segregation of Danckwerts, Applied Scientific Research A 3
 * (1952) 279-296, in a form that a finite number of particles does not bias: the chance that two particles in
 * one cell differ in kind, over the same chance for any two. */
#include "mix/dye.h"

#include "base/memory.h"

enum {
    CELLS_ACROSS = 32,
    MOST_SITES_A_PARTICLE = 16 /* bounds the search of a box with little fluid in it */
};

typedef struct {
    cplx first;
    double spacing;
    int64_t columns, rows;
} lattice;

static lattice lattice_over(stir_box box, double sites) {
    const double width = box.x1 - box.x0, height = box.y1 - box.y0;
    const double spacing = larger(sqrt(width * height / sites), larger(width, height) / sites);
    const double columns = larger(round(width / spacing), 1), rows = larger(round(height / spacing), 1);
    const cplx first = complex_of(box.x0 + (width - (columns - 1) * spacing) / 2,
                                  box.y0 + (height - (rows - 1) * spacing) / 2);
    return (lattice){first, spacing, (int64_t)columns, (int64_t)rows};
}

static cplx site_of(const lattice *grid, int64_t index) {
    const int64_t column = index / grid->rows, row = index % grid->rows;
    return grid->first + grid->spacing * complex_of((double)column, (double)row);
}

/* The site nearest a vortex may be so near that it would take most of the run's steps. */
static void strike_vortices(const lattice *grid, const stir_scene *scene, bool *in_fluid) {
    for (int64_t v = 0; v < scene->vortex_count; v++) {
        const cplx place = (scene->vortices[v].position - grid->first) / grid->spacing;
        const double column = round(creal(place)), row = round(cimag(place));
        if (column >= 0 && column < (double)grid->columns && row >= 0 && row < (double)grid->rows)
            in_fluid[(int64_t)column * grid->rows + (int64_t)row] = false;
    }
}

/* Fills the starts, from left to right. */
static stir_status seed(stir_dyeing *dyeing, const stir_scene *scene, const stir_locator *locator,
                        lattice grid) {
    const int64_t sites = grid.columns * grid.rows;
    bool *in_fluid = STIR_NEW(bool, sites);
    if (!in_fluid)
        return STIR_NO_MEMORY;
    int64_t room = 0;
    for (int64_t i = 0; i < sites; i++) {
        in_fluid[i] = stir_in_fluid(locator, site_of(&grid, i));
        room += in_fluid[i];
    }
    strike_vortices(&grid, scene, in_fluid);
    free(dyeing->starts);
    dyeing->starts = STIR_NEW(cplx, room);
    dyeing->count = 0;
    for (int64_t i = 0; i < sites && dyeing->starts; i++)
        if (in_fluid[i])
            dyeing->starts[dyeing->count++] = site_of(&grid, i);
    free(in_fluid);
    return dyeing->starts ? STIR_OK : STIR_NO_MEMORY;
}

/* A first lattice finds the share of the box that is fluid. */
static stir_status seed_about(stir_dyeing *dyeing, const stir_scene *scene, double count, stir_box box) {
    stir_locator *locator = stir_locator_create(scene);
    stir_status status = locator ? seed(dyeing, scene, locator, lattice_over(box, count)) : STIR_NO_MEMORY;
    if (status == STIR_OK) {
        const double sites = count * smaller(count / (double)dyeing->count, MOST_SITES_A_PARTICLE);
        const lattice grid = lattice_over(box, sites);
        dyeing->spacing = grid.spacing;
        status = seed(dyeing, scene, locator, grid);
    }
    stir_locator_free(locator);
    return status;
}

stir_status stir_dyeing_init(stir_dyeing *dyeing, const stir_scene *scene, int64_t count, stir_box box,
                             cplx from, cplx to) {
    *dyeing = (stir_dyeing){.corner = complex_of(box.x0, box.y0),
                            .cell = larger(box.x1 - box.x0, box.y1 - box.y0) / CELLS_ACROSS};
    STIR_TRY(seed_about(dyeing, scene, (double)count, box));
    dyeing->dyed = STIR_NEW(uint8_t, dyeing->count);
    if (!dyeing->dyed)
        return STIR_NO_MEMORY;
    for (int64_t i = 0; i < dyeing->count; i++)
        dyeing->dyed[i] = from == to ? creal(dyeing->starts[i]) < creal(dyeing->starts[dyeing->count / 2])
                                     : cross(to - from, dyeing->starts[i] - from) > 0;
    return STIR_OK;
}

void stir_dyeing_clear(stir_dyeing *dyeing) {
    free(dyeing->starts);
    free(dyeing->dyed);
    *dyeing = (stir_dyeing){0};
}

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

static double index_of(const cell *table, int64_t size) {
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

stir_status stir_mixing_index(const stir_dyeing *dyeing, const stir_particle *particles, double *index) {
    int bits = 1;
    while (INT64_C(1) << bits < 2 * dyeing->count)
        bits++;
    cell *table = STIR_ZEROS(cell, INT64_C(1) << bits);
    if (!table)
        return STIR_NO_MEMORY;
    for (int64_t i = 0; i < dyeing->count; i++) {
        cell *home = cell_at(table, bits, (particles[i].z - dyeing->corner) / dyeing->cell);
        home->particles++;
        home->dyed += dyeing->dyed[i];
    }
    *index = index_of(table, INT64_C(1) << bits);
    free(table);
    return STIR_OK;
}
