/* What the benchmark's sections share. Each runs in a process of its own and prints Markdown tables. */
#ifndef STIR_BENCH_H
#define STIR_BENCH_H

#include "base/number.h"
#include "io/text/json.h"
#include "plot/chart/chart.h"

#include <stddef.h>

typedef struct {
    const char *fmmlib2d, *engblom, *authors; /* paths, or NULL */
    const char *pictures, *scratch;           /* folders; the second is emptied after each section */
    double unit;                              /* F in seconds, or NaN without FMMLIB2D */
} bench;

/* The sections, listed in main.c. */
void bench_sums(const bench *b);
void bench_sizes(const bench *b);
void bench_kernels(const bench *b);
void bench_commands(const bench *b);
void bench_peer(const bench *b);
void bench_solves(const bench *b);
void bench_mixes(const bench *b);
void bench_paper(const bench *b);
void bench_scaling(const bench *b);
void bench_periods(const bench *b);
void bench_slits(const bench *b);
void bench_pigtail(const bench *b);
void bench_octave(const bench *b);

/* Ends the section with a message. */
_Noreturn void give_up(const char *format, ...) __attribute__((format(printf, 1, 2)));
void require_ok(stir_status status, const stir_error *error);
void *zeroed(int64_t count, size_t size);
/* NULL if the file holds no JSON. The caller frees it. */
stir_json *read_json(const char *file);
/* 0 for anything else. */
double number_in(const stir_json *value);

double seconds_now(void);
/* The least time of at least two runs, which go on until they have taken budget seconds. */
double best_time(void (*work)(void *context), void *context, double budget);

/* Cells are parted by " | ", in the columns as in the rows. */
void table(const char *title, const char *columns);
void row(const char *format, ...) __attribute__((format(printf, 1, 2)));

/* A cell, to be printed as in time_cell(t).text. NaN gives a dash. */
typedef struct {
    char text[48];
} cell_text;
cell_text time_cell(double seconds);
cell_text unit_cell(const bench *b, double seconds);
cell_text count_cell(int64_t count);
cell_text number_cell(const char *format, double number);

typedef struct {
    char text[4096];
} path;
path path_in(const char *folder, const char *name);
void draw_chart(const bench *b, const char *name, const stir_chart *chart);

/* A whole process. The last three come from its JSON output, and are 0 if that lacks them. */
typedef struct {
    double seconds, peak_bytes;
    int64_t nodes, iterations;
    double error_estimate;
} process_cost;

/* The arguments end with NULL. Standard output is left in the scratch folder's file "output". */
process_cost run_process(const bench *b, const char *const *arguments);
/* The fastest of the command's runs, which go on until they have taken budget seconds. */
process_cost time_command(const bench *b, double budget, const char *const *arguments);
#define TIME_STIRFLOW(b, budget, ...)                                                                        \
    time_command((b), (budget), (const char *const[]){STIR_COMMAND, __VA_ARGS__, NULL})

#endif
