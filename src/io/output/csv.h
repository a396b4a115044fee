/* Writing CSV with every digit. A write that fails gives STIR_IO_ERROR, without a message. */
#ifndef STIR_IO_OUTPUT_CSV_H
#define STIR_IO_OUTPUT_CSV_H

#include "stirflow/base.h"

#include <stdio.h>

/* A flow's values at points. */
typedef struct {
    int64_t count;
    stir_complex *points, *velocity;
    double *psi;
} stir_samples;

/* The header x,y and a row for each point. */
stir_status stir_csv_write_points(FILE *file, int64_t count, const stir_complex *points);

#define STIR_SAMPLES_HEADER "x,y,u,v,psi\n"

/* Rows alone, each of which opens with lead. */
stir_status stir_csv_write_samples(FILE *file, const char *lead, const stir_samples *samples);

/* The cells "number,name," that open a body's rows. The name, which may be NULL, stays one cell of text in a
 * spreadsheet. The caller frees the result, which is NULL if memory ran out. */
char *stir_csv_body_lead(int64_t body, const char *name);

#endif
