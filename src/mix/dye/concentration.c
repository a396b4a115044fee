/* The semi-Lagrangian method (Staniforth and Cote, Monthly Weather Review 119, 1991): each cell takes the
 * value at the point that its centre came from. So there are no voids, and filaments that grow finer than a
 * cell blend instead of turning to speckle. */
#include "mix/dye/concentration.h"

#include "base/memory.h"
#include "mix/line/measure.h"

/* In grains: how far the flow goes between two grids. Longer hops alias, and more hops blur. */
#define HOP 3
/* A hop then errs by less than the interpolation blurs. */
#define TRACING_TOLERANCE 2e-3
/* Lines of sight across each row of cells, when the interface is filled in. */
enum { SCANS = 8 };

typedef struct {
    int64_t scan;
    double x; /* in cells */
} crossing;

static int by_scan_then_x(const void *first, const void *second) {
    const crossing *a = first, *b = second;
    return a->scan != b->scan ? (a->scan > b->scan) - (a->scan < b->scan) : (a->x > b->x) - (a->x < b->x);
}

static void cover(const stir_concentration *dye, crossing from, double to) {
    float *row = dye->values + from.scan / SCANS * dye->columns;
    const double low = larger(from.x, 0), high = smaller(to, dye->columns);
    for (int i = (int)smaller(low, dye->columns); i < high; i++)
        row[i] += (float)((smaller(high, i + 1) - larger(low, i)) / SCANS);
}

static stir_status fill_ring(const stir_concentration *dye, const stir_dye_ring *ring) {
    crossing *crossings = NULL;
    int64_t count = 0, capacity = 0;
    bool ok = STIR_RESERVE(crossings, capacity, 1);
    for (int64_t k = 0; ok && k < ring->count; k++) {
        const cplx a = (ring->points[k] - dye->corner) / dye->cell;
        const cplx b = (ring->points[(k + 1) % ring->count] - dye->corner) / dye->cell;
        const double top = smaller(SCANS * larger(cimag(a), cimag(b)) - 0.5, SCANS * dye->rows);
        const double bottom =
            smaller(larger(SCANS * smaller(cimag(a), cimag(b)) - 0.5, 0), SCANS * dye->rows);
        for (int64_t scan = (int64_t)ceil(bottom); ok && (double)scan < top; scan++) {
            const double share = (((double)scan + 0.5) / SCANS - cimag(a)) / cimag(b - a);
            ok = STIR_RESERVE(crossings, capacity, count + 1);
            if (ok)
                crossings[count++] = (crossing){scan, creal(a) + share * creal(b - a)};
        }
    }
    if (ok)
        qsort(crossings, (size_t)count, sizeof *crossings, by_scan_then_x);
    for (int64_t k = 0; ok && k + 1 < count; k += 2)
        cover(dye, crossings[k], crossings[k + 1].x);
    free(crossings);
    return ok ? STIR_OK : STIR_NO_MEMORY;
}

/* A particle at each cell's centre, at the time. */
static stir_status seed(const stir_concentration *dye, stir_store *store, double time, stir_scene *posed,
                        stir_cloud *cloud, stir_error *error) {
    STIR_TRY(stir_store_place(store, time, posed, error));
    const int64_t count = (int64_t)dye->columns * dye->rows;
    cplx *centres = STIR_NEW(cplx, count);
    if (!centres)
        return STIR_NO_MEMORY;
    for (int j = 0; j < dye->rows; j++)
        for (int i = 0; i < dye->columns; i++)
            centres[(int64_t)j * dye->columns + i] = dye->corner + dye->cell * complex_of(i + 0.5, j + 0.5);
    const stir_status status = stir_cloud_init(cloud, posed, count, centres);
    cloud->tolerance = TRACING_TOLERANCE;
    free(centres);
    return status;
}

stir_status stir_concentration_init(stir_concentration *dye, stir_store *store,
                                    const stir_dye_interface *interface, stir_box box, double cell,
                                    stir_error *error) {
    *dye =
        (stir_concentration){complex_of(box.x0, box.y0),          cell, (int)ceil((box.x1 - box.x0) / cell),
                             (int)ceil((box.y1 - box.y0) / cell), NULL, interface->time};
    dye->values = STIR_ZEROS(float, (int64_t)dye->columns * dye->rows);
    stir_scene *posed = NULL;
    stir_cloud cloud = {0};
    stir_dye_ring ring = {0};
    stir_status status = dye->values ? stir_scene_copy(store->scene, &posed) : STIR_NO_MEMORY;
    if (status == STIR_OK)
        status = seed(dye, store, dye->time, posed, &cloud, error);
    if (status == STIR_OK)
        status = stir_interface_ring(interface, posed, &ring);
    if (status == STIR_OK)
        status = fill_ring(dye, &ring);
    for (int64_t k = 0; status == STIR_OK && k < cloud.count; k++)
        dye->values[k] = !is_finite_point(cloud.particles[k].z) ? NAN
                         : ring.inverted                        ? 1 - dye->values[k]
                                                                : dye->values[k];
    free(ring.points);
    free(cloud.particles);
    stir_scene_free(posed);
    return status;
}

/* Bilinear, among the cells in the fluid within reach of the point at, which is in cells. */
static double mean_about(const stir_concentration *dye, cplx at, int reach) {
    double sum = 0, weights = 0;
    if (!(creal(at) > 0 && creal(at) < dye->columns && cimag(at) > 0 && cimag(at) < dye->rows))
        return 0;
    const int left = (int)floor(creal(at) + 0.5) - reach, bottom = (int)floor(cimag(at) + 0.5) - reach;
    for (int j = (int)max_count(bottom, 0); j < min_count(bottom + 2 * reach, dye->rows); j++)
        for (int i = (int)max_count(left, 0); i < min_count(left + 2 * reach, dye->columns); i++) {
            const double value = dye->values[(int64_t)j * dye->columns + i];
            const double weight = (reach - fabs(i + 0.5 - creal(at))) * (reach - fabs(j + 0.5 - cimag(at)));
            sum += isnan(value) ? 0 : weight * value;
            weights += isnan(value) ? 0 : weight;
        }
    return weights > 0 ? smaller(larger(sum / weights, 0), 1) : reach == 1 ? mean_about(dye, at, 3) : 0;
}

static void catmull_rom(double x, double *weights) {
    weights[0] = x * (x * (2 - x) - 1) / 2;
    weights[1] = 1 + x * x * (3 * x - 5) / 2;
    weights[2] = x * (x * (4 - 3 * x) + 1) / 2;
    weights[3] = x * x * (x - 1) / 2;
}

/* Bicubic, which blurs far less, wherever all its cells are in the fluid. It may not overshoot the four
 * nearest. */
static double value_at(const stir_concentration *dye, cplx at) {
    if (!(creal(at) >= 1.5 && creal(at) < dye->columns - 1.5 && cimag(at) >= 1.5 &&
          cimag(at) < dye->rows - 1.5))
        return mean_about(dye, at, 1);
    const int left = (int)(creal(at) - 1.5), bottom = (int)(cimag(at) - 1.5);
    double across[4], up[4], sum = 0, least = 1, most = 0;
    catmull_rom(creal(at) - 1.5 - left, across);
    catmull_rom(cimag(at) - 1.5 - bottom, up);
    for (int j = 0; j < 4; j++)
        for (int i = 0; i < 4; i++) {
            const double value = dye->values[(int64_t)(bottom + j) * dye->columns + left + i];
            sum += up[j] * across[i] * value;
            least = i % 3 && j % 3 ? smaller(value, least) : least;
            most = i % 3 && j % 3 ? larger(value, most) : most;
        }
    return isnan(sum) ? mean_about(dye, at, 1) : smaller(larger(sum, least), most);
}

double stir_concentration_near(const stir_concentration *dye, int64_t cell) {
    const int64_t row = cell / dye->columns;
    return mean_about(dye, complex_of((double)(cell % dye->columns) + 0.5, (double)row + 0.5), 1);
}

static stir_status hop(stir_concentration *dye, stir_store *store, double to, stir_scene *posed,
                       stir_error *error) {
    stir_cloud cloud = {0};
    float *values = STIR_NEW(float, (int64_t)dye->columns * dye->rows);
    stir_status status = values ? seed(dye, store, to, posed, &cloud, error) : STIR_NO_MEMORY;
    for (int64_t k = 0; status == STIR_OK && k < cloud.count; k++)
        values[k] = is_finite_point(cloud.particles[k].z) ? 0 : NAN;
    if (status == STIR_OK)
        status = stir_carry(store, to, dye->time, &cloud, error);
    for (int64_t k = 0; status == STIR_OK && k < cloud.count; k++)
        values[k] += (float)value_at(dye, (cloud.particles[k].z - dye->corner) / dye->cell);
    free(cloud.particles);
    free(status == STIR_OK ? dye->values : values);
    STIR_TRY(status);
    dye->values = values;
    dye->time = to;
    return STIR_OK;
}

stir_status stir_concentration_advance(stir_concentration *dye, stir_store *store, double time,
                                       stir_error *error) {
    stir_scene *posed = NULL;
    stir_status status = stir_scene_copy(store->scene, &posed);
    while (status == STIR_OK && dye->time < time) {
        stir_stored_flow flow;
        status = stir_store_flow(store, dye->time, false, &flow, error);
        if (status != STIR_OK)
            break;
        const double speed = larger(flow.interval->top_speed, flow.interval->solved.speed);
        const double parts = ceil((time - dye->time) * speed / (HOP * stir_grain_of(store->scene)));
        status = hop(dye, store, parts > 1 ? dye->time + (time - dye->time) / parts : time, posed, error);
    }
    stir_scene_free(posed);
    return status;
}
