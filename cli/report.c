/* Progress, notes and messages, all on standard error. */
#include "frame.h"

#include "base/number.h"

#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

enum { BAR_WIDTH = 24, STAGE_LENGTH = 44, STAGE_BESIDE_TIME = 28 };
/* In seconds. Short work shows nothing. */
static const double FIRST_DELAY = 0.3, REDRAW_INTERVAL = 0.1;
/* A stage must have run this long before its pace says much. */
static const double LEAST_TIMED = 1;

static struct {
    bool notes, progress, showing;
    double next_redraw;
    char stage[STAGE_LENGTH + 1];
    double began, first_fraction; /* when the stage was first shown */
} display;

double cli_seconds(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

void cli_start_reporting(void) {
    const char *terminal = getenv("TERM");
    display.notes = true;
    display.progress = isatty(STDERR_FILENO) && !(terminal && strcmp(terminal, "dumb") == 0);
    display.next_redraw = cli_seconds() + FIRST_DELAY;
}

/* At the stage's pace so far; NaN until that is known. */
static double seconds_left(const char *stage, double fraction) {
    if (strncmp(stage, display.stage, STAGE_LENGTH) != 0 || fraction < display.first_fraction) {
        (void)snprintf(display.stage, sizeof display.stage, "%s", stage);
        display.began = cli_seconds();
        display.first_fraction = fraction;
    }
    const double elapsed = cli_seconds() - display.began, done = fraction - display.first_fraction;
    return elapsed >= LEAST_TIMED && done > 0 ? elapsed * (1 - fraction) / done : NAN;
}

static void show_time_left(double seconds) {
    if (seconds < 100)
        (void)fprintf(stderr, ", %.0f s left", ceil(seconds));
    else if (seconds < 6000)
        (void)fprintf(stderr, ", %.0f min left", seconds / 60);
    else if (isfinite(seconds))
        (void)fprintf(stderr, ", %.3g h left", seconds / 3600);
}

void cli_progress(const char *stage, double fraction) {
    if (!display.progress || cli_seconds() < display.next_redraw)
        return;
    display.next_redraw = cli_seconds() + REDRAW_INTERVAL;
    display.showing = true;
    fraction = smaller(larger(fraction, 0), 1);
    char bar[BAR_WIDTH + 1] = "";
    memset(bar, '#', (size_t)(fraction * BAR_WIDTH));
    const double left = seconds_left(stage, fraction);
    (void)fprintf(stderr, "\r[%-*s] %3d%% %.*s", BAR_WIDTH, bar, (int)(100 * fraction),
                  isnan(left) ? STAGE_LENGTH : STAGE_BESIDE_TIME, stage);
    show_time_left(left);
    (void)fputs("\033[K", stderr);
}

void cli_clear_progress(void) {
    if (display.showing)
        (void)fputs("\r\033[K", stderr);
    display.showing = false;
}

/* Text from a file must not steer the terminal. */
void cli_message(const char *kind, const char *text) {
    stir_error shown;
    stir_explain(&shown, "%s", text);
    for (char *at = shown.message; *at; at++)
        if (((unsigned char)*at < ' ' && *at != '\n') || *at == 0x7F)
            *at = ' ';
    cli_clear_progress();
    (void)fprintf(stderr, "stirflow: %s%s\n", kind, shown.message);
}

void cli_note(const char *format, ...) {
    stir_error note;
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(note.message, sizeof note.message, format, arguments);
    va_end(arguments);
    if (display.notes)
        cli_message("", note.message);
}
