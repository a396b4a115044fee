/* What a command is, and what it is given. Each lives in a file of its own and is listed in main.c. */
#ifndef STIR_CLI_COMMAND_H
#define STIR_CLI_COMMAND_H

#include "base/status.h"
#include "stirflow/flow.h"

#include <stdio.h>

typedef struct {
    const char *name;  /* with its dashes */
    const char *value; /* what help calls its value, or NULL for a flag */
    const char *help;  /* one paragraph; help wraps it */
} cli_option;

/* Options that mean the same in every command that lists them. The first four go into the call's settings, as
 * does any option of the same name. --threads, --quiet, --help and --version need no listing. */
/* clang-format off */
#define CLI_TOLERANCE {"--tol", "T", "the accuracy to reach, from 1e-15 to 0.1 (1e-10)"}
#define CLI_NODES {"--nodes", "N", "put N nodes on each curve, instead of as many as the tolerance needs"}
#define CLI_SLITS {"--slits", "METHOD", "how slits are solved: direct (the default) or preimage"}
#define CLI_RATIO {"--ratio", "R", "minor over major axis of the preimage's ellipses, up to 1 (chosen to fit)"}
#define CLI_WINDOW {"--window", "X0,Y0,X1,Y1", "the region to cover (all of the scene)"}
/* Also spelt -o. */
#define CLI_OUTPUT(help) {"--output", "FILE", help}
/* clang-format on */

enum { CLI_MAX_OPTIONS = 32, CLI_MAX_OPERANDS = 2 };

typedef struct cli_command cli_command;

typedef struct {
    const cli_command *command;
    const char *operands[CLI_MAX_OPERANDS]; /* the scene's path first; NULL where not given */
    const char *values[CLI_MAX_OPTIONS];    /* read through cli_text */
    stir_scene *scene;                      /* read and checked */
    stir_settings *settings;                /* from the options, with a progress display */
    stir_error *error;
    stir_error shortfall; /* why the tolerance was missed; empty if it was not */
    bool cut_short;       /* whether part of the result is missing, which --nodes does not excuse */
} cli_call;

struct cli_command {
    const char *name;
    const char *summary;       /* a line in the list of commands */
    const char *usage;         /* what follows the name, a form to a line */
    const char *description;   /* paragraphs, a line each; help wraps them */
    const cli_option *options; /* ends with {0} */
    bool takes_table;          /* whether a second operand may follow the scene */
    /* Results go to stdout or to files from cli_open_output. The caller checks those for errors, keeps the
     * files only on success, prints any message and picks the exit status. */
    stir_status (*run)(cli_call *call);
};

/* An option's value, "" for a flag, or NULL if it was not given. */
const char *cli_text(const cli_call *call, const char *option);
bool cli_has(const cli_call *call, const char *option);

/* Each of these refuses a bad value by name, and leaves its output alone if the option was not given. */
stir_status cli_number(const cli_call *call, const char *option, double *value);
stir_status cli_count(const cli_call *call, const char *option, int64_t least, int64_t most, int64_t *value);
/* Exactly count numbers, parted by commas. */
stir_status cli_numbers(const cli_call *call, const char *option, int64_t count, double *values);
/* Any number of them. The caller frees values. */
stir_status cli_number_list(const cli_call *call, const char *option, int64_t *count, double **values);
/* The lower left and upper right corners of --window. */
stir_status cli_window(const cli_call *call, stir_complex *low, stir_complex *high);
/* Refuses the two options together. */
stir_status cli_exclude(const cli_call *call, const char *option, const char *other);

/* A file that replaces path once the command has succeeded; stdout if path is NULL or "-". Open it before
 * long work, and leave it open. */
stir_status cli_open_output(cli_call *call, const char *path, FILE **file);

/* Takes the status of a solve, map or mix of the call's scene. STIR_INACCURATE is remembered for the exit and
 * becomes STIR_OK; a refusal gains the scene's file name. */
stir_status cli_accept(cli_call *call, stir_status status);
/* stir_solve through cli_accept. */
stir_status cli_solve(cli_call *call, stir_flow **flow);

/* On a clock that only runs forward. */
double cli_seconds(void);
/* Shows how far long work has come, on a terminal only. */
void cli_progress(const char *stage, double fraction);
/* Call before writing results to stdout after such work; cli_accept does. */
void cli_clear_progress(void);
/* A line on standard error, unless --quiet was given. */
void cli_note(const char *format, ...) __attribute__((format(printf, 1, 2)));

#endif
