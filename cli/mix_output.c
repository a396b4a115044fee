/* The pictures, tables and summary of the mix command. */
#include "mix_job.h"

#include "base/memory.h"
#include "io/output/csv.h"
#include "io/output/json_writer.h"
#include "mix/chaos/braid.h"
#include "plot/chart/chart.h"

#include <inttypes.h>

static int64_t last_known(const mix_job *job, const double *values) {
    int64_t last = job->records - 1;
    while (last > 0 && isnan(values[last]))
        last--;
    return last;
}

/* In the long run no line that is caught on the stirrers grows more slowly. NaN without a braid. */
static double braid_rate(const mix_job *job) {
    return stir_braid_entropy(job->braid) / stir_braid_period(job->braid);
}

stir_status mix_draw_chart(const mix_job *job, stir_error *error) {
    char title[64] = "Material line";
    const double rate = stir_mix_growth_rate(job->mix);
    if (isfinite(rate))
        (void)snprintf(title, sizeof title, "Material line, growth rate %.3g", rate);
    const stir_chart_series index = {.count = job->records, .x = job->times, .y = job->indices};
    const bool braided = job->has_line && braid_rate(job) > 0;
    char slope[64];
    (void)snprintf(slope, sizeof slope, "the braid's rate, %.3g", braid_rate(job));
    const double span[] = {0, job->times[last_known(job, job->lengths)]};
    const double least[] = {job->lengths[0], job->lengths[0] * exp(braid_rate(job) * span[1])};
    const stir_chart_series lengths[] = {
        {.name = braided ? "the line" : NULL, .count = job->records, .x = job->times, .y = job->lengths},
        {.name = slope, .count = 2, .x = span, .y = least, .dashed = true}};
    const stir_chart charts[] = {
        {.title = "Dye", .x_label = "time", .y_label = "mixing index", .series_count = 1, .series = &index},
        {.title = title,
         .x_label = "time",
         .y_label = "length",
         .log_y = true,
         .series_count = braided ? 2 : 1,
         .series = lengths}};
    return mix_plot_with_loads(job->has_line ? 2 : 1, charts, &job->loads, job->chart, error);
}

static void write_braid(stir_json_writer *writer, const stir_braid *braid) {
    if (!isnan(braid->period))
        stir_json_number(writer, "period", braid->period);
    if (isnan(braid->entropy))
        return;
    stir_json_counts(writer, "braid", braid->length, braid->word);
    stir_json_number(writer, "braid_entropy", braid->entropy);
}

static stir_status print_json(const mix_job *job) {
    const int64_t count = stir_mix_vortices(job->mix, 0, NULL);
    stir_complex *vortices = STIR_NEW(stir_complex, count);
    if (!vortices)
        return STIR_NO_MEMORY;
    stir_mix_vortices(job->mix, count, vortices);
    stir_json_writer writer = stir_json_begin(stdout);
    stir_json_list(&writer, "times", job->records, job->times);
    if (job->has_line) {
        stir_json_list(&writer, "line_length", job->records, job->lengths);
        stir_json_number(&writer, "growth_rate", stir_mix_growth_rate(job->mix));
    }
    if (job->particles > 0)
        stir_json_list(&writer, "mixing_index", job->records, job->indices);
    if (count > 0)
        stir_json_matrix(&writer, "vortices", count, 2, (const double *)vortices);
    if (job->has_tracers)
        stir_json_matrix(&writer, "tracers", job->tracers.count, 2, (const double *)job->tracers.items);
    if (job->has_line)
        stir_json_list(&writer, "line_length_error", job->records, job->errors);
    write_braid(&writer, job->braid);
    mix_loads_json(&writer, &job->loads);
    stir_json_end(&writer);
    free(vortices);
    return STIR_OK;
}

static void print_change(const mix_job *job, const char *name, const double *values) {
    const int64_t last = last_known(job, values);
    if (isnan(values[0]))
        printf("%-14sunknown: too few particles, or all of one kind\n", name);
    else
        printf("%-14s%.4g at time 0, %.4g at time %g\n", name, values[0], values[last], job->times[last]);
}

static void print_braid(const mix_job *job) {
    enum { MOST_SHOWN = 16 };
    const stir_braid *braid = job->braid;
    if (!isnan(braid->period))
        printf("%-14s%g\n", "period", braid->period);
    if (stir_braid_word(braid, 0, NULL) <= 0)
        return;
    printf("%-13s", "braid");
    for (int64_t k = 0; k < min_count(braid->length, MOST_SHOWN); k++)
        printf(" %" PRId64, braid->word[k]);
    if (braid->length > MOST_SHOWN)
        printf(" ... (%" PRId64 " crossings)", braid->length);
    printf("\n%-14s%.4g a period", "braid entropy", braid->entropy);
    if (braid->entropy > 0)
        printf(", for a growth rate of at least %.4g", braid_rate(job));
    printf("\n");
}

static void print_summary(const mix_job *job) {
    printf("%-14s%g\n", "time", stir_mix_time(job->mix));
    if (job->particles > 0) {
        printf("%-14s%" PRId64 "\n", "dye particles", stir_mix_dye(job->mix, 0, NULL, NULL));
        print_change(job, "mixing index", job->indices);
    }
    if (job->has_line) {
        print_change(job, "line length", job->lengths);
        printf("%-14s%.2g\n", "its error", job->errors[last_known(job, job->lengths)]);
    }
    if (isfinite(stir_mix_growth_rate(job->mix)))
        printf("%-14s%.4g\n", "growth rate", stir_mix_growth_rate(job->mix));
    print_braid(job);
    mix_loads_text(&job->loads);
}

stir_status mix_report(mix_job *job, bool json) {
    stir_mix_tracers(job->mix, job->tracers.count, job->tracers.items);
    if (job->table)
        STIR_TRY(stir_csv_write_points(job->table, job->tracers.count, job->tracers.items));
    if (json)
        return print_json(job);
    if (!mix_prints_table(job))
        print_summary(job);
    return STIR_OK;
}
