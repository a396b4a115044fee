#include "io/output/csv.h"

#include "base/memory.h"
#include "base/number.h"
#include "base/parallel.h"
#include "io/text/decimal.h"

#include <inttypes.h>
#include <string.h>

/* Threads each format a block of rows, and the blocks are written in order. */
enum { BLOCK_BYTES = 1 << 19, BLOCKS = 16, MOST_COLUMNS = 4 + STIR_SCALAR_COUNT };

const char *const stir_scalar_names[STIR_SCALAR_COUNT] = {"psi", "phi", "p", "ftle"};

static char *append_pair(char *text, stir_complex z) {
    text = stir_format_decimal(z.re, text);
    *text++ = ',';
    return stir_format_decimal(z.im, text);
}

typedef struct {
    const char *lead;
    const stir_complex *points, *velocity;
    double *const *scalars;
    bool numbered; /* whether a row opens with its number, before the lead */
} columns;

static size_t format_rows(const columns *table, int64_t first, int64_t end, char *block) {
    char *text = block;
    for (int64_t i = first; i < end; i++) {
        if (table->numbered)
            text += snprintf(text, STIR_DECIMAL_CAPACITY, "%" PRId64, i);
        text = append_pair(stpcpy(text, table->lead), table->points[i]);
        if (table->velocity) {
            *text++ = ',';
            text = append_pair(text, table->velocity[i]);
        }
        for (int k = 0; table->scalars && k < STIR_SCALAR_COUNT; k++)
            if (table->scalars[k]) {
                *text++ = ',';
                text = stir_format_decimal(table->scalars[k][i], text);
            }
        *text++ = '\n';
    }
    return (size_t)(text - block);
}

typedef struct {
    const columns *table;
    int64_t first, block_rows, row_bytes;
    char *buffer;
    size_t sizes[BLOCKS];
} formatting;

static void format_block(void *context, int64_t begin, int64_t end, int thread) {
    (void)thread;
    formatting *job = context;
    job->sizes[begin / job->block_rows] =
        format_rows(job->table, job->first + begin, job->first + end, job->buffer + begin * job->row_bytes);
}

static stir_status write_rows(FILE *file, const columns *table, int64_t count) {
    const int64_t row_bytes = (int64_t)strlen(table->lead) + (int64_t)MOST_COLUMNS * STIR_DECIMAL_CAPACITY;
    const int64_t rows = 1 + BLOCK_BYTES / row_bytes;
    char *buffer = STIR_NEW(char, min_count(count, BLOCKS * rows) * row_bytes);
    if (!buffer)
        return STIR_NO_MEMORY;
    for (int64_t first = 0; first < count && !ferror(file); first += BLOCKS * rows) {
        const int64_t blocks = min_count(BLOCKS, (count - first + rows - 1) / rows);
        formatting job = {table, first, rows, row_bytes, buffer, {0}};
        stir_parallel_for(stir_thread_limit(), min_count(blocks * rows, count - first), rows, format_block,
                          &job);
        for (int64_t b = 0; b < blocks && !ferror(file); b++)
            (void)fwrite(buffer + b * rows * row_bytes, 1, job.sizes[b], file);
    }
    free(buffer);
    return ferror(file) ? STIR_IO_ERROR : STIR_OK;
}

stir_status stir_csv_write_points(FILE *file, int64_t count, const stir_complex *points) {
    (void)fputs("x,y\n", file);
    return write_rows(file, &(columns){.lead = "", .points = points}, count);
}

stir_status stir_csv_write_tracers(FILE *file, bool header, double time, int64_t count,
                                   const stir_complex *points) {
    char lead[STIR_DECIMAL_CAPACITY + 2] = ",";
    memcpy(stir_format_decimal(time, lead + 1), ",", sizeof ",");
    if (header)
        (void)fputs("tracer,time,x,y\n", file);
    return write_rows(file, &(columns){.lead = lead, .points = points, .numbered = true}, count);
}

void stir_csv_write_header(FILE *file, const stir_samples *samples) {
    (void)fputs(samples->velocity ? "x,y,u,v" : "x,y", file);
    for (int k = 0; k < STIR_SCALAR_COUNT; k++)
        if (samples->scalars[k])
            (void)fprintf(file, ",%s", stir_scalar_names[k]);
    (void)fputs("\n", file);
}

stir_status stir_csv_write_samples(FILE *file, const char *lead, const stir_samples *samples) {
    return write_rows(file, &(columns){lead, samples->points, samples->velocity, samples->scalars, false},
                      samples->count);
}

/* Line ends become spaces, so that a row stays a line. An apostrophe tells a spreadsheet that what follows is
 * no formula. */
static char *append_name(char *text, const char *name) {
    const char *first = name;
    while (*first && (unsigned char)*first <= ' ')
        first++;
    *text++ = '"';
    if (*first && strchr("=+-@", *first))
        *text++ = '\'';
    for (; *name; name++) {
        if (*name == '"')
            *text++ = '"';
        *text++ = (unsigned char)*name < ' ' ? ' ' : *name;
    }
    *text++ = '"';
    return text;
}

char *stir_csv_body_lead(int64_t body, const char *name) {
    char *lead = STIR_NEW(char, STIR_DECIMAL_CAPACITY + (name ? 2 * (int64_t)strlen(name) : 0));
    if (!lead)
        return NULL;
    char *text = lead + snprintf(lead, STIR_DECIMAL_CAPACITY, "%" PRId64 ",", body);
    memcpy(name ? append_name(text, name) : text, ",", sizeof ",");
    return lead;
}
