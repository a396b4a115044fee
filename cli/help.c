/* Help, from the commands' own tables. */
#include "frame.h"

#include <string.h>

enum { PAGE_WIDTH = 80, HELP_COLUMN = 26 };

/* Prints up to the end of the line, starting at column indent, and returns what follows it. */
static const char *print_wrapped(const char *text, int indent) {
    for (int column = indent; *text && *text != '\n'; text += *text == ' ') {
        const int length = (int)strcspn(text, " \n");
        if (column > indent && column + 1 + length > PAGE_WIDTH)
            column = printf("\n%*s", indent, "") - 1;
        column += printf("%s%.*s", column > indent ? " " : "", length, text);
        text += length;
    }
    printf("\n");
    return text + strspn(text, "\n");
}

static void print_options(const cli_option *option) {
    for (; option->name; option++) {
        int column = printf("  %s%s %s", strcmp(option->name, "--output") == 0 ? "-o, " : "", option->name,
                            option->value ? option->value : "");
        if (column >= HELP_COLUMN)
            column = printf("\n") - 1;
        printf("%*s", HELP_COLUMN - column, "");
        print_wrapped(option->help, HELP_COLUMN);
    }
}

void cli_print_help(const cli_command *command) {
    for (const char *form = command->usage; *form;) {
        const int indent =
            printf("%s stirflow %s ", form == command->usage ? "Usage:" : "      ", command->name);
        form = print_wrapped(form, indent);
    }
    for (const char *paragraph = command->description; *paragraph;) {
        printf("\n");
        paragraph = print_wrapped(paragraph, 0);
    }
    printf("\nOptions:\n");
    print_options(command->options);
    print_options(cli_common_options);
}

void cli_print_overview(const cli_command *const *commands) {
    printf("Usage: stirflow COMMAND SCENE [OPTIONS]\n\n"
           "Computes the two-dimensional ideal flow around moving stirrers. SCENE is a JSON\n"
           "file such as\n\n"
           "  {\"vessel\": {\"shape\": \"circle\", \"center\": [0, 0], \"radius\": 1},\n"
           "   \"bodies\": [{\"shape\": \"circle\", \"center\": [-0.5, 0], \"radius\": 0.1,\n"
           "               \"velocity\": [1, 0]}]}\n\n"
           "Commands:\n");
    for (; *commands; commands++)
        print_wrapped((*commands)->summary, printf("  %-8s", (*commands)->name));
    printf("\n'stirflow COMMAND --help' lists a command's options, and 'stirflow --version'\n"
           "gives the version.\n\n"
           "Exit status: 0 done; 2 bad input or usage; 3 tolerance not reached, with the\n"
           "best result written; 1 anything else.\n");
}
