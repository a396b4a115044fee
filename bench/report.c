/* Clocks, tables and pictures. */
#include "bench.h"

#include "base/memory.h"
#include "base/status.h"

#include <inttypes.h>
#include <stdarg.h>
#include <string.h>
#include <time.h>

void give_up(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    (void)fflush(stdout);
    (void)fputs("stirflow_bench: ", stderr);
    (void)vfprintf(stderr, format, arguments);
    (void)fputc('\n', stderr);
    va_end(arguments);
    exit(EXIT_FAILURE);
}

void require_ok(stir_status status, const stir_error *error) {
    if (status != STIR_OK)
        give_up("%s", error->message);
}

void *zeroed(int64_t count, size_t size) {
    void *block = stir_allocate_zeroed(count, size);
    if (!block)
        give_up("out of memory");
    return block;
}

double seconds_now(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return now.tv_sec + 1e-9 * now.tv_nsec;
}

double best_time(void (*work)(void *context), void *context, double budget) {
    double best = INFINITY, spent = 0;
    for (int runs = 0; runs < 2 || spent < budget; runs++) {
        const double start = seconds_now();
        work(context);
        const double taken = seconds_now() - start;
        best = smaller(best, taken);
        spent += taken;
    }
    return best;
}

void table(const char *title, const char *columns) {
    printf("\n%s\n\n| %s |\n|---|", title, columns);
    for (const char *bar = strchr(columns, '|'); bar; bar = strchr(bar + 1, '|'))
        printf("---|");
    printf("\n");
}

void row(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    printf("| ");
    vprintf(format, arguments);
    printf(" |\n");
    va_end(arguments);
}

cell_text number_cell(const char *format, double number) {
    cell_text c = {"-"};
    if (!isnan(number))
        (void)snprintf(c.text, sizeof c.text, format, number);
    return c;
}

cell_text time_cell(double seconds) {
    return seconds < 0.9995 ? number_cell("%.3g ms", 1e3 * seconds)
                            : number_cell(seconds < 999 ? "%.3g s" : "%.0f s", seconds);
}

cell_text unit_cell(const bench *b, double seconds) {
    const double units = seconds / b->unit;
    return number_cell(units < 10 ? "%.2g F" : "%.0f F", units);
}

cell_text count_cell(int64_t count) {
    char digits[24];
    const int length = snprintf(digits, sizeof digits, "%" PRId64, count);
    cell_text c = {""};
    for (int from = 0, to = 0; from < length; from++) {
        if (from > 0 && (length - from) % 3 == 0)
            c.text[to++] = ',';
        c.text[to++] = digits[from];
    }
    return c;
}

path path_in(const char *folder, const char *name) {
    path p;
    if (snprintf(p.text, sizeof p.text, "%s/%s", folder, name) >= (int)sizeof p.text)
        give_up("the path %s is too long", folder);
    return p;
}

void draw_chart(const bench *b, const char *name, const stir_chart *chart) {
    const path p = path_in(b->pictures, name);
    FILE *file = fopen(p.text, "wb");
    if (!file)
        give_up("cannot write %s", p.text);
    stir_error error;
    require_ok(stir_plot_charts(1, chart, (stir_picture){file, STIR_PNG, 800}, &error), &error);
    if (fclose(file) != 0)
        give_up("cannot write %s", p.text);
    printf("\n![%s](%s)\n", chart->title, name);
}
