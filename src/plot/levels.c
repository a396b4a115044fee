/* Lines a step of psi apart lie step / speed apart. So the samples are sorted by psi and cut into bands of
 * equal area, each band earns (its range of psi) / (spacing * its speed) lines, and the levels go where the
 * running total passes each half. */
#include "plot/levels.h"

#include "base/memory.h"

enum { SAMPLE_STRIDE = 4, BAND_SAMPLES = 96, MOST_LEVELS = 4000 };

typedef struct {
    double psi, speed;
} sample;

typedef struct {
    double low, high, lines;
} band;

static int by_psi(const void *first, const void *second) {
    const sample *a = first, *b = second;
    return (a->psi > b->psi) - (a->psi < b->psi);
}

static int64_t take_samples(const stir_lattice *lattice, int64_t stride, sample *samples) {
    int64_t count = 0;
    for (int64_t j = stride; j + 1 < lattice->rows; j += stride)
        for (int64_t i = stride; i + 1 < lattice->columns; i += stride) {
            const int64_t node = j * lattice->columns + i;
            if (stir_node_in_fluid(lattice, node) && !(lattice->flags[node] & STIR_NODE_NEAR_EDGE))
                samples[count++] = (sample){lattice->psi[node], magnitude(lattice->velocity[node])};
        }
    return count;
}

/* The mean along the lines rather than over the area, which leans toward where they crowd. */
static double typical_speed(const sample *samples, int64_t count) {
    double sum = 0, squares = 0;
    for (int64_t k = 0; k < count; k++) {
        sum += samples[k].speed;
        squares += samples[k].speed * samples[k].speed;
    }
    return sum > 0 ? squares / sum : 0;
}

/* Returns the total of lines. */
static double share_lines(const sample *samples, int64_t count, double spacing, band *bands,
                          int64_t band_count) {
    double total = 0;
    for (int64_t k = 0; k < band_count; k++) {
        const int64_t first = (count - 1) * k / band_count, last = (count - 1) * (k + 1) / band_count;
        const double speed = typical_speed(samples + first, last - first + 1);
        bands[k] = (band){samples[first].psi, samples[last].psi, 0};
        if (speed > 0)
            bands[k].lines = (bands[k].high - bands[k].low) / (spacing * speed);
        total += bands[k].lines;
    }
    return total;
}

/* The count is even, so that no level falls on the plane of a symmetric flow, which may be a boundary's. */
static void place_levels(const band *bands, int64_t band_count, double total, stir_levels *levels) {
    const int wanted = 2 * (int)smaller(ceil(total / 2), MOST_LEVELS / 2.0);
    double passed = 0;
    for (int64_t k = 0; k < band_count; k++) {
        while (levels->count < wanted) {
            const double into = total * (levels->count + 0.5) / wanted - passed;
            if (into >= bands[k].lines)
                break;
            levels->values[levels->count++] =
                bands[k].low + (bands[k].high - bands[k].low) * into / bands[k].lines;
        }
        passed += bands[k].lines;
    }
}

stir_status stir_levels_choose(const stir_lattice *lattice, stir_line_style style, stir_levels *levels) {
    const int64_t capacity = (lattice->rows / SAMPLE_STRIDE) * (lattice->columns / SAMPLE_STRIDE);
    sample *samples = STIR_NEW(sample, capacity);
    band *bands = STIR_NEW(band, capacity / BAND_SAMPLES + 1);
    *levels = (stir_levels){STIR_NEW(double, MOST_LEVELS), 0};
    const bool allocated = samples && bands && levels->values;
    const int64_t count = allocated ? take_samples(lattice, SAMPLE_STRIDE, samples) : 0;
    if (count > 1) {
        qsort(samples, (size_t)count, sizeof *samples, by_psi);
        const int64_t band_count = style.equal_flux ? 1 : count / BAND_SAMPLES + 1;
        const double total = share_lines(samples, count, style.spacing / lattice->step, bands, band_count);
        place_levels(bands, band_count, total, levels);
    }
    free(samples);
    free(bands);
    return allocated ? STIR_OK : STIR_NO_MEMORY;
}
