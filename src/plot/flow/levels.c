/* Lines a step of psi apart lie step / speed apart. So the samples are sorted by psi and cut into bands of
 * equal area, each band earns (its range of psi) / (spacing * its speed) lines, and the levels go a whole
 * line apart in the running total. */
#include "plot/flow/levels.h"

#include "base/memory.h"

enum { SAMPLE_STRIDE = 4, BAND_SAMPLES = 96, MOST_LEVELS = 10000 };

typedef struct {
    double psi, speed;
} sample;

typedef struct {
    double low, high;    /* of psi */
    double below, lines; /* in the bands before it, and in it */
} band;

static int by_psi(const void *first, const void *second) {
    const sample *a = first, *b = second;
    return (a->psi > b->psi) - (a->psi < b->psi);
}

static int64_t take_samples(const stir_lattice *lattice, sample *samples) {
    int64_t count = 0;
    for (int64_t j = SAMPLE_STRIDE; j + 1 < lattice->rows; j += SAMPLE_STRIDE)
        for (int64_t i = SAMPLE_STRIDE; i + 1 < lattice->columns; i += SAMPLE_STRIDE) {
            const int64_t node = j * lattice->columns + i;
            if (stir_node_in_fluid(lattice, node) && !(lattice->flags[node] & STIR_NODE_NEAR_EDGE))
                samples[count++] = (sample){lattice->psi[node], magnitude(lattice->velocity[node])};
        }
    return count;
}

/* The mean along the lines rather than over the area, which leans toward where they crowd; but one jet
 * must not leave the rest of the picture bare. */
static double typical_speed(const sample *samples, int64_t count) {
    double sum = 0, squares = 0;
    for (int64_t k = 0; k < count; k++) {
        sum += samples[k].speed;
        squares += samples[k].speed * samples[k].speed;
    }
    return sum > 0 ? smaller(squares / sum, 1.7 * sum / (double)count) : 0;
}

/* Returns the total of lines. */
static double share_lines(const sample *samples, int64_t count, double spacing, band *bands,
                          int64_t band_count) {
    double total = 0;
    for (int64_t k = 0; k < band_count; k++) {
        const int64_t first = (count - 1) * k / band_count, last = (count - 1) * (k + 1) / band_count;
        const double speed = typical_speed(samples + first, last - first + 1);
        bands[k] = (band){samples[first].psi, samples[last].psi, total, 0};
        if (speed > 0)
            bands[k].lines = (bands[k].high - bands[k].low) / (spacing * speed);
        total += bands[k].lines;
    }
    return total;
}

static void scale_lines(band *bands, int64_t band_count, double factor) {
    for (band *at = bands; at < bands + band_count; at++) {
        at->below *= factor;
        at->lines *= factor;
    }
}

/* NaN unless a vessel or a wall is in sight. */
static double psi_on_container(const stir_lattice *lattice, const stir_outlines *outlines) {
    const stir_paths *container = &outlines->container;
    for (int64_t k = 1; k < container->point_count; k++) {
        const cplx point = (container->points[k - 1] + container->points[k]) / 2;
        const int64_t node = stir_lattice_node(lattice, point);
        if (stir_view_depth(&outlines->view, point) >= 0 && !isnan(lattice->psi[node]))
            return lattice->psi[node] +
                   cross(lattice->velocity[node], point - stir_lattice_point(lattice, node)) / lattice->step;
    }
    return NAN;
}

static double lines_below(const band *bands, int64_t band_count, double psi) {
    const band *at = bands;
    while (at + 1 < bands + band_count && at->high < psi)
        at++;
    return at->below + (at->lines > 0 ? at->lines * (psi - at->low) / (at->high - at->low) : 0);
}

/* One level is where the running total equals origin. */
static void place_levels(const band *bands, int64_t band_count, double origin, stir_levels *levels) {
    const double first = origin - floor(origin);
    levels->origin = (int)smaller(larger(floor(origin), -MOST_LEVELS), 2 * MOST_LEVELS);
    for (const band *at = bands; at < bands + band_count; at++)
        while (first + levels->count < at->below + at->lines) {
            const double share = (first + levels->count - at->below) / at->lines;
            levels->values[levels->count++] = at->low + share * (at->high - at->low);
        }
}

stir_status stir_levels_choose(const stir_lattice *lattice, const stir_outlines *outlines,
                               stir_line_style style, stir_levels *levels) {
    const int64_t capacity = (lattice->rows / SAMPLE_STRIDE) * (lattice->columns / SAMPLE_STRIDE);
    sample *samples = STIR_NEW(sample, capacity);
    band *bands = STIR_NEW(band, capacity / BAND_SAMPLES + 1);
    *levels = (stir_levels){.values = STIR_NEW(double, MOST_LEVELS)};
    const bool allocated = samples && bands && levels->values;
    const int64_t count = allocated ? take_samples(lattice, samples) : 0;
    if (count > 1) {
        qsort(samples, (size_t)count, sizeof *samples, by_psi);
        const int64_t band_count = style.equal_flux ? 1 : count / BAND_SAMPLES + 1;
        const double total = share_lines(samples, count, style.spacing / lattice->step, bands, band_count);
        const double on_container = psi_on_container(lattice, outlines);
        levels->origin_on_container = !isnan(on_container);
        const double origin = levels->origin_on_container ? on_container : samples[count / 2].psi;
        if (style.count > 0 && total > 0)
            scale_lines(bands, band_count, style.count / total);
        const double shift = style.equal_flux || style.count > 0 ? 0.5 : 0;
        if (total < MOST_LEVELS) /* or else the flow is all rounding */
            place_levels(bands, band_count, lines_below(bands, band_count, origin) + shift, levels);
    }
    free(samples);
    free(bands);
    return allocated ? STIR_OK : STIR_NO_MEMORY;
}
