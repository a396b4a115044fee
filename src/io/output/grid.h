/* A flow on a regular grid, as CSV, a NumPy array or a VTK image. */
#ifndef STIR_IO_OUTPUT_GRID_H
#define STIR_IO_OUTPUT_GRID_H

#include "io/output/csv.h"

#include <stdbool.h>

typedef enum { STIR_GRID_CSV, STIR_GRID_NPY, STIR_GRID_VTI } stir_grid_format;

/* Points run along x first, from low to high. Both ends are points; a lone one lies midway. */
typedef struct {
    int64_t nx, ny;
    stir_complex low, high;
    stir_grid_format format;
} stir_grid;

/* From the path's extension. Returns false if it names none of the formats. */
bool stir_grid_format_of(const char *path, stir_grid_format *format);

void stir_grid_points(const stir_grid *grid, int64_t first, int64_t count, stir_complex *points);

/* Begin, add all the points in order, and end. A write that fails gives STIR_IO_ERROR, without a message. */
typedef struct {
    stir_grid grid;
    FILE *file;
    int scalar_count;
    double *held; /* VTK wants all of each scalar in turn, after all the velocities */
    int64_t added;
} stir_grid_writer;

/* like shows which scalars the samples will have. The caller frees held, whatever the status. */
stir_status stir_grid_begin(const stir_grid *grid, const stir_samples *like, FILE *file,
                            stir_grid_writer *writer);
stir_status stir_grid_add(stir_grid_writer *writer, const stir_samples *samples);
stir_status stir_grid_end(stir_grid_writer *writer);

#endif
