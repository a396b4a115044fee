#include "mix_loads.h"

#include "base/memory.h"

#include <inttypes.h>
#include <string.h>

static const stir_load *loads_at(const mix_loads *found, int64_t record) {
    return found->loads + record * (found->scene->body_count + 1);
}

static stir_status find_record(cli_call *call, stir_mix *mix, mix_loads *found, int64_t k) {
    stir_load *loads = found->loads + k * (found->scene->body_count + 1);
    stir_work work;
    STIR_TRY(cli_accept(
        call, stir_mix_loads(mix, found->times[k], loads, loads + found->scene->body_count, call->error)));
    STIR_TRY(cli_accept(call, stir_mix_work(mix, found->times[k], &work, call->error)));
    found->net_work[k] = work.net;
    found->spent_work[k] = work.spent;
    found->work_error = work.error;
    return STIR_OK;
}

stir_status mix_find_loads(cli_call *call, stir_mix *mix, int64_t records, const double *times,
                           mix_loads *found) {
    *found = (mix_loads){.scene = call->scene,
                         .records = records,
                         .times = times,
                         .loads = STIR_ZEROS(stir_load, records * (call->scene->body_count + 1)),
                         .net_work = STIR_NEW(double, records),
                         .spent_work = STIR_NEW(double, records)};
    if (!found->loads || !found->net_work || !found->spent_work)
        return STIR_NO_MEMORY;
    for (int64_t k = 0; k < records; k++)
        STIR_TRY(find_record(call, mix, found, k));
    int64_t count;
    STIR_TRY(cli_accept(call, stir_mix_impulses(mix, 0, NULL, &count, call->error)));
    found->impulses = STIR_NEW(stir_impulse, count);
    if (!found->impulses)
        return STIR_NO_MEMORY;
    return cli_accept(call,
                      stir_mix_impulses(mix, count, found->impulses, &found->impulse_count, call->error));
}

void mix_loads_clear(mix_loads *found) {
    free(found->loads);
    free(found->net_work);
    free(found->spent_work);
    free(found->impulses);
}

static void add_load(stir_json_writer *list, const stir_load *load) {
    stir_json_writer object = stir_json_open_object(list, NULL);
    cli_load_keys(&object, load);
    stir_json_end(&object);
}

static void add_impulses(stir_json_writer *json, const mix_loads *found) {
    stir_json_writer list = stir_json_open_list(json, "impulses");
    for (const stir_impulse *each = found->impulses; each < found->impulses + found->impulse_count; each++) {
        stir_json_writer object = stir_json_open_object(&list, NULL);
        stir_json_number(&object, "time", each->time);
        stir_json_count(&object, "body", each->body);
        stir_json_list(&object, "impulse", 2, (double[]){each->linear.re, each->linear.im});
        stir_json_number(&object, "angular_impulse", each->angular);
        stir_json_number(&object, "work", each->work);
        stir_json_end(&object);
    }
    stir_json_end(&list);
}

void mix_loads_json(stir_json_writer *json, const mix_loads *found) {
    if (!found->loads)
        return;
    const int64_t count = found->scene->body_count;
    stir_json_writer times = stir_json_open_list(json, "loads");
    for (int64_t k = 0; k < found->records; k++) {
        stir_json_writer bodies = stir_json_open_list(&times, NULL);
        for (int64_t b = 0; b < count; b++)
            add_load(&bodies, loads_at(found, k) + b);
        stir_json_end(&bodies);
    }
    stir_json_end(&times);
    if (found->scene->has_vessel) {
        times = stir_json_open_list(json, "vessel_load");
        for (int64_t k = 0; k < found->records; k++)
            add_load(&times, loads_at(found, k) + count);
        stir_json_end(&times);
    }
    stir_json_list(json, "work", found->records, found->net_work);
    stir_json_list(json, "work_spent", found->records, found->spent_work);
    stir_json_number(json, "work_error", found->work_error);
    add_impulses(json, found);
}

typedef enum { FORCE, TORQUE, POWER, QUANTITIES } quantity;
static const char *const NAMES[QUANTITIES] = {"force", "torque", "power"};

/* What is lost in its error is 0. */
static double value_of(const stir_load *load, quantity which) {
    const double force = hypot(load->force.re, load->force.im);
    if (which == FORCE)
        return force > load->force_error / 100 ? force : 0;
    return which == POWER ? load->power : fabs(load->torque) > load->torque_error / 100 ? load->torque : 0;
}

static void print_peak(const mix_loads *found, quantity which) {
    double peak = 0;
    int64_t body = 0, record = 0;
    for (int64_t k = 0; k < found->records; k++)
        for (int64_t b = 0; b < found->scene->body_count; b++)
            if (fabs(value_of(loads_at(found, k) + b, which)) > fabs(peak)) {
                peak = value_of(loads_at(found, k) + b, which);
                body = b;
                record = k;
            }
    if (peak != 0)
        printf("peak %-9s%.4g on %s at time %g, among the frames\n", NAMES[which], peak,
               stir_scene_label(found->scene, body).text, found->times[record]);
}

void mix_loads_text(const mix_loads *found) {
    if (!found->loads)
        return;
    const int64_t last = found->records - 1;
    printf("%-14s%.6g, if the bodies take none back; net %.6g (error %.1e)\n", "work spent",
           found->spent_work[last], found->net_work[last], found->work_error);
    int64_t jumps = 0;
    double spent = 0;
    for (int64_t k = 0; k < found->impulse_count; k++) {
        jumps += k == 0 || found->impulses[k].time != found->impulses[k - 1].time;
        spent += larger(found->impulses[k].work, 0);
    }
    if (jumps > 0)
        printf("%-14sat %" PRId64 " %s, which took %.6g of that; --json lists them\n", "impulses", jumps,
               jumps > 1 ? "jumps" : "jump", spent);
    for (int which = 0; which < QUANTITIES; which++)
        print_peak(found, (quantity)which);
}

/* Fills a series for each of the first bodies, in room. */
static stir_chart chart_of(const mix_loads *found, quantity which, const stir_label *labels, double *room,
                           stir_chart_series *series) {
    const int count = (int)min_count(found->scene->body_count, STIR_MAX_CHARTED_BODIES);
    const bool is_idle = found->spent_work[found->records - 1] < found->work_error / 100;
    for (int b = 0; b < count; b++, room += found->records) {
        for (int64_t k = 0; k < found->records; k++)
            room[k] = which == POWER && is_idle ? 0 : value_of(loads_at(found, k) + b, which);
        series[b] = (stir_chart_series){.name = count > 1 && which == FORCE ? labels[b].text : NULL,
                                        .count = found->records,
                                        .x = found->times,
                                        .y = room};
    }
    static const char *const TITLES[QUANTITIES] = {"Size of the force", "Torque about the pivot",
                                                   "Power given to the fluid"};
    return (stir_chart){.title = TITLES[which],
                        .x_label = "time",
                        .y_label = NAMES[which],
                        .series_count = count,
                        .series = series};
}

stir_status mix_plot_with_loads(int count, const stir_chart *charts, const mix_loads *found,
                                stir_picture picture, stir_error *error) {
    if (!found->loads)
        return stir_plot_charts(count, charts, picture, error);
    stir_chart all[2 + QUANTITIES + 1];
    stir_chart_series series[QUANTITIES][STIR_MAX_CHARTED_BODIES];
    stir_label labels[STIR_MAX_CHARTED_BODIES];
    const int64_t size = STIR_MAX_CHARTED_BODIES * found->records;
    double *room = STIR_NEW(double, QUANTITIES *size);
    if (!room)
        return STIR_NO_MEMORY;
    if (found->scene->body_count > STIR_MAX_CHARTED_BODIES)
        cli_note("the chart shows the loads of the first %d bodies, and the work of all",
                 STIR_MAX_CHARTED_BODIES);
    for (int b = 0; b < STIR_MAX_CHARTED_BODIES; b++)
        labels[b] = stir_scene_label(found->scene, b);
    memcpy(all, charts, (size_t)count * sizeof *charts);
    const stir_chart_series work[] = {
        {.name = "spent", .count = found->records, .x = found->times, .y = found->spent_work},
        {.name = "net", .count = found->records, .x = found->times, .y = found->net_work, .dashed = true}};
    all[count++] = (stir_chart){.title = "Work, with the impulses",
                                .x_label = "time",
                                .y_label = "work",
                                .series_count = 2,
                                .series = work};
    for (int which = 0; which < QUANTITIES; which++)
        all[count++] = chart_of(found, (quantity)which, labels, room + which * size, series[which]);
    const stir_status status = stir_plot_charts(count, all, picture, error);
    free(room);
    return status;
}
