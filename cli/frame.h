/* The parts of the frame that main.c calls, and commands do not. */
#ifndef STIR_CLI_FRAME_H
#define STIR_CLI_FRAME_H

#include "command.h"

/* Those that every command takes. Ends with {0}. */
extern const cli_option cli_common_options[];

/* Fills the call's operands and values from what follows the command's name. */
stir_status cli_parse(cli_call *call, int count, char *const *arguments);
/* Makes the call's settings, and sets the number of threads. */
stir_status cli_configure(cli_call *call);

/* The list ends with NULL. */
void cli_print_overview(const cli_command *const *commands);
void cli_print_help(const cli_command *command);

/* Progress and notes are off until this is called. */
void cli_start_reporting(void);
/* A line on standard error, whatever the options. */
void cli_message(const char *kind, const char *text);

/* Puts a stand-in where a standard stream is closed, so that no file can take its place and get its text. */
void cli_guard_streams(void);
/* From here on a signal removes unfinished files, and a closed pipe is a failed write. */
void cli_handle_signals(void);
/* Puts the output files in place if the status is STIR_OK, and otherwise removes them. A failed write to them
 * or to stdout becomes STIR_IO_ERROR, whose message is empty for a closed pipe. */
stir_status cli_close_outputs(stir_status status, stir_error *error);

#endif
