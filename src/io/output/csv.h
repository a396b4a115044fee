/* Writing CSV with every digit. A write that fails gives STIR_IO_ERROR, without a message. */
#ifndef STIR_IO_OUTPUT_CSV_H
#define STIR_IO_OUTPUT_CSV_H

#include "stirflow/base.h"

#include <stdbool.h>
#include <stdio.h>

/* The scalar fields of a flow, in the order of their columns. */
enum { STIR_PSI, STIR_PHI, STIR_PRESSURE, STIR_FTLE, STIR_SCALAR_COUNT };
extern const char *const stir_scalar_names[STIR_SCALAR_COUNT];

/* A flow's values at points. A velocity or a scalar that is NULL has no column. */
typedef struct {
    int64_t count;
    stir_complex *points, *velocity;
    double *scalars[STIR_SCALAR_COUNT];
} stir_samples;

/* The header x,y and a row for each point. */
stir_status stir_csv_write_points(FILE *file, int64_t count, const stir_complex *points);

/* A row tracer,time,x,y for each point, numbered from 0, after the header if one is wanted. */
stir_status stir_csv_write_tracers(FILE *file, bool header, double time, int64_t count,
                                   const stir_complex *points);

/* The line x,y,u,v and the names of the scalars. */
void stir_csv_write_header(FILE *file, const stir_samples *samples);

/* Rows alone, each of which opens with lead. */
stir_status stir_csv_write_samples(FILE *file, const char *lead, const stir_samples *samples);

/* The cells "number,name," that open a body's rows. The name, which may be NULL, stays one cell of text in a
 * spreadsheet. The caller frees the result, which is NULL if memory ran out. */
char *stir_csv_body_lead(int64_t body, const char *name);

#endif
