/* The time and memory of whole processes. */
#include "bench.h"

#include <stdlib.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#ifdef __APPLE__
#define BYTES_IN_MAXRSS 1.0
#else
#define BYTES_IN_MAXRSS 1024.0
#endif

stir_json *read_json(const char *file) {
    stir_text text;
    stir_json *root = NULL;
    if (stir_text_read(file, INT32_MAX, &text, NULL) == STIR_OK)
        stir_json_load(&text, &root, NULL);
    free(text.chars);
    return root;
}

double number_in(const stir_json *value) {
    return stir_json_is(value, STIR_JSON_NUMBER) ? value->number : 0;
}

static void read_figures(const char *file, process_cost *cost) {
    stir_json *figures = read_json(file);
    cost->nodes = (int64_t)number_in(stir_json_get(figures, "nodes"));
    cost->iterations = (int64_t)number_in(stir_json_get(figures, "iterations"));
    cost->error_estimate = number_in(stir_json_get(figures, "error_estimate"));
    free(figures);
}

static path start_of(const char *name) {
    path start = {""};
    FILE *file = fopen(name, "r");
    if (file) {
        (void)!fread(start.text, 1, sizeof start.text - 1, file);
        (void)fclose(file);
    }
    return start;
}

process_cost run_process(const bench *b, const char *const *arguments) {
    const path output = path_in(b->scratch, "output"), messages = path_in(b->scratch, "messages");
    (void)fflush(stdout);
    const double start = seconds_now();
    const pid_t child = fork();
    if (child == 0) {
        if (freopen(output.text, "w", stdout) && freopen(messages.text, "w", stderr))
            execvp(arguments[0], (char *const *)arguments);
        perror(arguments[0]);
        (void)fflush(stderr);
        _exit(EXIT_FAILURE);
    }
    int status = 0;
    struct rusage usage;
    if (child < 0 || wait4(child, &status, 0, &usage) != child || status != 0)
        give_up("%s %s %s failed: %s", arguments[0], arguments[1], arguments[2],
                start_of(messages.text).text);
    process_cost cost = {.seconds = seconds_now() - start, .peak_bytes = usage.ru_maxrss * BYTES_IN_MAXRSS};
    read_figures(output.text, &cost);
    return cost;
}

process_cost time_command(const bench *b, double budget, const char *const *arguments) {
    const double start = seconds_now();
    process_cost best = run_process(b, arguments);
    while (seconds_now() - start < budget) {
        const process_cost cost = run_process(b, arguments);
        if (cost.seconds < best.seconds)
            best = cost;
    }
    return best;
}
