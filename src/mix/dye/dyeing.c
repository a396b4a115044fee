#include "mix/dye/dyeing.h"

#include "base/memory.h"
#include "base/status.h"

/* This bounds the search of a box with little fluid in it. */
enum { MOST_POINTS_A_PARTICLE = 16 };

typedef struct {
    cplx first;
    double spacing;
    int64_t columns, rows;
} lattice;

static lattice lattice_over(stir_box box, double points) {
    const double width = box.x1 - box.x0, height = box.y1 - box.y0;
    const double spacing = larger(sqrt(width * height / points), larger(width, height) / points);
    const double columns = larger(round(width / spacing), 1), rows = larger(round(height / spacing), 1);
    const cplx first = complex_of(box.x0 + (width - (columns - 1) * spacing) / 2,
                                  box.y0 + (height - (rows - 1) * spacing) / 2);
    return (lattice){first, spacing, (int64_t)columns, (int64_t)rows};
}

static cplx lattice_point(const lattice *grid, int64_t index) {
    const int64_t column = index / grid->rows, row = index % grid->rows;
    return grid->first + grid->spacing * complex_of((double)column, (double)row);
}

/* The few points nearest a vortex would take most of the run's steps. They are left out up to a small part of
 * a cell of the index, and the nearest in any case. */
static void strike_vortices(const lattice *grid, const stir_scene *scene, bool *in_fluid) {
    enum { FARTHEST = 3, CORES_ACROSS = 96 };
    const double core = smaller((double)max_count(grid->columns, grid->rows) / CORES_ACROSS, FARTHEST);
    for (int64_t v = 0; v < scene->vortex_count; v++) {
        const cplx place = (scene->vortices[v].position - grid->first) / grid->spacing;
        for (int i = -FARTHEST; i <= FARTHEST; i++)
            for (int j = -FARTHEST; j <= FARTHEST; j++) {
                const double column = round(creal(place)) + i, row = round(cimag(place)) + j;
                const bool is_near = (i == 0 && j == 0) || magnitude(complex_of(column, row) - place) < core;
                if (is_near && column >= 0 && column < (double)grid->columns && row >= 0 &&
                    row < (double)grid->rows)
                    in_fluid[(int64_t)column * grid->rows + (int64_t)row] = false;
            }
    }
}

/* Fills the starts, from left to right. */
static stir_status seed(stir_dyeing *dyeing, const stir_scene *scene, const stir_locator *locator,
                        lattice grid) {
    const int64_t points = grid.columns * grid.rows;
    bool *in_fluid = STIR_NEW(bool, points);
    if (!in_fluid)
        return STIR_NO_MEMORY;
    int64_t room = 0;
    for (int64_t i = 0; i < points; i++) {
        in_fluid[i] = stir_in_fluid(locator, lattice_point(&grid, i));
        room += in_fluid[i];
    }
    strike_vortices(&grid, scene, in_fluid);
    dyeing->starts = STIR_NEW(cplx, room);
    dyeing->count = 0;
    for (int64_t i = 0; i < points && dyeing->starts; i++)
        if (in_fluid[i])
            dyeing->starts[dyeing->count++] = lattice_point(&grid, i);
    free(in_fluid);
    return dyeing->starts ? STIR_OK : STIR_NO_MEMORY;
}

/* A first lattice finds the share of the box that is fluid. */
static stir_status seed_about(stir_dyeing *dyeing, const stir_scene *scene, double count, stir_box box) {
    stir_locator *locator = stir_locator_create(scene);
    stir_status status = locator ? seed(dyeing, scene, locator, lattice_over(box, count)) : STIR_NO_MEMORY;
    if (status == STIR_OK) {
        const double points = count * smaller(count / (double)dyeing->count, MOST_POINTS_A_PARTICLE);
        const lattice grid = lattice_over(box, points);
        stir_dyeing_clear(dyeing);
        status = seed(dyeing, scene, locator, grid);
    }
    stir_locator_free(locator);
    return status;
}

/* Between the middle particle's column and the one before. */
static double halfway_x(const stir_dyeing *dyeing) {
    int64_t before = dyeing->count / 2;
    const double middle = creal(dyeing->starts[before]);
    while (before > 0 && creal(dyeing->starts[before]) == middle)
        before--;
    return (middle + creal(dyeing->starts[before])) / 2;
}

stir_status stir_dyeing_init(stir_dyeing *dyeing, const stir_scene *scene, int64_t count,
                             stir_dyed_region region) {
    *dyeing = (stir_dyeing){0};
    STIR_TRY(seed_about(dyeing, scene, (double)count, region.box));
    dyeing->dyed = STIR_NEW(uint8_t, dyeing->count);
    if (!dyeing->dyed)
        return STIR_NO_MEMORY;
    if (region.from == region.to && dyeing->count > 0) {
        region.from = complex_of(halfway_x(dyeing), region.box.y0);
        region.to = complex_of(creal(region.from), region.box.y1);
    }
    dyeing->region = region;
    for (int64_t i = 0; i < dyeing->count; i++)
        dyeing->dyed[i] = cross(region.to - region.from, dyeing->starts[i] - region.from) > 0;
    return STIR_OK;
}

void stir_dyeing_clear(stir_dyeing *dyeing) {
    free(dyeing->starts);
    free(dyeing->dyed);
    *dyeing = (stir_dyeing){0};
}
