/* Picks the command, runs it, and turns its status into a message and an exit status. */
#include "frame.h"

#include "io/text/suggest.h"
#include "stirflow/io.h"

#include <string.h>

/* In the order of the help. Each is defined in cli/NAME.c as cli_NAME_command. */
/* clang-format off */
#define COMMANDS(X) \
    X(solve) \
    X(eval) \
    X(plot) \
    X(map) \
    X(mix)
/* clang-format on */

#define DECLARE(name) extern const cli_command cli_##name##_command;
#define LIST(name) &cli_##name##_command,
COMMANDS(DECLARE)
static const cli_command *const commands[] = {COMMANDS(LIST) NULL};

enum { EXIT_DONE = 0, EXIT_OTHER = 1, EXIT_BAD_INPUT = 2, EXIT_INACCURATE = 3 };

static stir_status find_command(cli_call *call, const char *name) {
    stir_suggestion suggestion = {.word = name};
    for (const cli_command *const *command = commands; *command; command++) {
        if (strcmp(name, (*command)->name) == 0) {
            call->command = *command;
            return STIR_OK;
        }
        stir_suggestion_offer(&suggestion, (*command)->name);
    }
    if (suggestion.best && *name != '-')
        return STIR_REFUSE(call->error, "there is no command \"%s\": did you mean %s?", name,
                           suggestion.best);
    return STIR_REFUSE(call->error,
                       "\"%s\" is no command. A command comes first, as in 'stirflow solve SCENE'; 'stirflow "
                       "--help' lists them",
                       name);
}

static stir_status print_version(void) {
    printf("stirflow %s\n", stir_version());
    return STIR_OK;
}

static stir_status print_help(cli_call *call, const char *topic) {
    if (topic)
        STIR_TRY(find_command(call, topic));
    if (call->command)
        cli_print_help(call->command);
    else
        cli_print_overview(commands);
    return STIR_OK;
}

static stir_status run_command(cli_call *call) {
    const char *name = call->command->name;
    if (!call->operands[0])
        return STIR_REFUSE(call->error, "%s needs a scene file: see 'stirflow %s --help'", name, name);
    if (!cli_has(call, "--quiet"))
        cli_start_reporting();
    STIR_TRY(cli_configure(call));
    STIR_TRY(stir_scene_read(call->operands[0], &call->scene, call->error));
    for (int64_t i = 0; stir_scene_note(call->scene, i); i++)
        cli_note("%s", stir_scene_note(call->scene, i));
    return call->command->run(call);
}

static stir_status run(cli_call *call, int count, char **arguments) {
    if (count < 2)
        return STIR_REFUSE(call->error,
                           "a command is needed, as in 'stirflow solve SCENE'; 'stirflow --help' lists them");
    const char *first = arguments[1];
    if (strcmp(first, "--help") == 0 || strcmp(first, "-h") == 0 || strcmp(first, "help") == 0)
        return print_help(call, arguments[2]);
    if (strcmp(first, "--version") == 0)
        return print_version();
    STIR_TRY(find_command(call, first));
    STIR_TRY(cli_parse(call, count - 2, arguments + 2));
    if (cli_has(call, "--help"))
        return print_help(call, NULL);
    return cli_has(call, "--version") ? print_version() : run_command(call);
}

static int conclude(const cli_call *call, stir_status status) {
    cli_clear_progress();
    if (status != STIR_OK) {
        if (call->error->message[0])
            cli_message("", call->error->message);
        return status == STIR_BAD_INPUT ? EXIT_BAD_INPUT : EXIT_OTHER;
    }
    if (!call->shortfall.message[0])
        return EXIT_DONE;
    /* Whoever fixes the nodes has chosen the accuracy. */
    const bool chosen = cli_has(call, "--nodes") && !call->cut_short;
    cli_message(chosen ? "warning: " : "", call->shortfall.message);
    return chosen ? EXIT_DONE : EXIT_INACCURATE;
}

int main(int count, char **arguments) {
    stir_error error;
    stir_explain(&error, "%s", stir_status_text(STIR_IO_ERROR));
    cli_call call = {.error = &error};
    cli_guard_streams();
    cli_handle_signals();
    stir_status status = stir_explained(run(&call, count, arguments), &error);
    if (status == STIR_INACCURATE)
        status = cli_accept(&call, status);
    const int exit_status = conclude(&call, cli_close_outputs(status, &error));
    stir_scene_free(call.scene);
    stir_settings_free(call.settings);
    return exit_status;
}
