/* From arguments to options, and from options to typed values. */
#include "frame.h"

#include "base/memory.h"
#include "base/number.h"
#include "io/tables/cells.h"
#include "io/text/decimal.h"
#include "io/text/suggest.h"

#include "stirflow/limits.h"

#include <inttypes.h>
#include <string.h>

const cli_option cli_common_options[] = {
    {"--threads", "N", "how many threads to use (OMP_NUM_THREADS, or one for each processor)"},
    {"--quiet", NULL, "show no progress or notes, only warnings and errors"},
    {"--help", NULL, "show this help"},
    {"--version", NULL, "show the version"},
    {0}};

static const char *const SHORT_NAMES[][2] = {{"-o", "--output"}, {"-q", "--quiet"}, {"-h", "--help"}};

/* The common options and then the command's own, up to one without a name. */
static const cli_option *option_at(const cli_call *call, int index) {
    const int common = (int)(sizeof cli_common_options / sizeof *cli_common_options) - 1;
    return index < common ? &cli_common_options[index] : &call->command->options[index - common];
}

static int index_of(const cli_call *call, const char *name) {
    for (size_t i = 0; i < sizeof SHORT_NAMES / sizeof *SHORT_NAMES; i++)
        if (strcmp(name, SHORT_NAMES[i][0]) == 0)
            name = SHORT_NAMES[i][1];
    for (int i = 0; i < CLI_MAX_OPTIONS && option_at(call, i)->name; i++)
        if (strcmp(name, option_at(call, i)->name) == 0)
            return i;
    return -1;
}

static stir_status refuse_option(const cli_call *call, const char *name) {
    stir_suggestion suggestion = {.word = name};
    for (int i = 0; option_at(call, i)->name; i++)
        stir_suggestion_offer(&suggestion, option_at(call, i)->name);
    const char *command = call->command->name;
    if (suggestion.best)
        return STIR_REFUSE(call->error, "%s has no option %s: did you mean %s?", command, name,
                           suggestion.best);
    return STIR_REFUSE(call->error, "%s has no option %s: see 'stirflow %s --help'", command, name, command);
}

/* A value may start with one dash, as a negative number does, but not with two. */
static stir_status take_option(cli_call *call, const char *argument, const char *following, bool *used_both) {
    const char *end = argument + strcspn(argument, "=");
    const stir_excerpt name = stir_excerpt_of(argument, end);
    const int index = index_of(call, name.text);
    if (index < 0)
        return refuse_option(call, name.text);
    const char *wanted = option_at(call, index)->value;
    if (!wanted && *end)
        return STIR_REFUSE(call->error, "%s takes no value", name.text);
    *used_both = wanted && !*end;
    if (*used_both && (!following || strncmp(following, "--", 2) == 0))
        return STIR_REFUSE(call->error, "%s needs a value: %s %s", name.text, name.text, wanted);
    call->values[index] = !wanted ? "" : *used_both ? following : end + 1;
    return STIR_OK;
}

static stir_status take_operand(cli_call *call, const char *argument) {
    const int slot = call->operands[0] ? 1 : 0;
    if (call->operands[slot] || (slot == 1 && !call->command->takes_table))
        return STIR_REFUSE(call->error, "unexpected argument \"%s\": see 'stirflow %s --help'", argument,
                           call->command->name);
    call->operands[slot] = argument;
    return STIR_OK;
}

stir_status cli_parse(cli_call *call, int count, char *const *arguments) {
    bool options_ended = false;
    for (int i = 0; i < count && !cli_has(call, "--help"); i++) {
        bool used_both = false;
        if (options_ended || arguments[i][0] != '-' || !arguments[i][1])
            STIR_TRY(take_operand(call, arguments[i]));
        else if (strcmp(arguments[i], "--") == 0)
            options_ended = true;
        else
            STIR_TRY(take_option(call, arguments[i], i + 1 < count ? arguments[i + 1] : NULL, &used_both));
        i += used_both;
    }
    return STIR_OK;
}

const char *cli_text(const cli_call *call, const char *option) {
    const int index = index_of(call, option);
    return index < 0 ? NULL : call->values[index];
}

bool cli_has(const cli_call *call, const char *option) {
    return cli_text(call, option) != NULL;
}

static int64_t count_fields(const char *text) {
    int64_t count = 1;
    for (; *text; text++)
        count += *text == ',';
    return count;
}

static bool read_fields(const char *text, int64_t count, double *values) {
    if (count_fields(text) != count)
        return false;
    for (int64_t i = 0; i < count; i++) {
        const stir_substring field = {text, text + strcspn(text, ",")}, trimmed = stir_trim(field);
        stir_decimal number;
        if (!stir_parse_decimal(trimmed.start, trimmed.end, &number) ||
            !(fabs(number.value) <= STIR_MAX_MAGNITUDE))
            return false;
        values[i] = number.value;
        text = field.end + 1;
    }
    return true;
}

stir_status cli_numbers(const cli_call *call, const char *option, int64_t count, double *values) {
    const char *text = cli_text(call, option);
    if (!text || read_fields(text, count, values))
        return STIR_OK;
    if (count == 1)
        return STIR_REFUSE(call->error,
                           "%s needs a number such as 0.5 or 1e-6, at most %g in size, not \"%s\"", option,
                           STIR_MAX_MAGNITUDE, text);
    return STIR_REFUSE(call->error,
                       "%s needs %s, as numbers parted by commas and at most %g in size, not \"%s\"", option,
                       option_at(call, index_of(call, option))->value, STIR_MAX_MAGNITUDE, text);
}

stir_status cli_number(const cli_call *call, const char *option, double *value) {
    return cli_numbers(call, option, 1, value);
}

stir_status cli_number_list(const cli_call *call, const char *option, int64_t *count, double **values) {
    const char *text = cli_text(call, option);
    if (!text)
        return STIR_OK;
    *count = count_fields(text);
    *values = STIR_NEW(double, *count);
    const stir_status status = *values ? cli_numbers(call, option, *count, *values) : STIR_NO_MEMORY;
    if (status != STIR_OK) {
        free(*values);
        *values = NULL;
    }
    return status;
}

stir_status cli_count(const cli_call *call, const char *option, int64_t least, int64_t most, int64_t *value) {
    const char *text = cli_text(call, option);
    double number;
    if (!text)
        return STIR_OK;
    if (!read_fields(text, 1, &number) || number != floor(number) || number < (double)least ||
        number > (double)most)
        return STIR_REFUSE(call->error, "%s needs a whole number from %" PRId64 " to %" PRId64 ", not \"%s\"",
                           option, least, most, text);
    *value = (int64_t)number;
    return STIR_OK;
}

stir_status cli_window(const cli_call *call, stir_complex *low, stir_complex *high) {
    double corners[4] = {0};
    if (!cli_has(call, "--window"))
        return STIR_OK;
    STIR_TRY(cli_numbers(call, "--window", 4, corners));
    if (corners[0] >= corners[2] || corners[1] >= corners[3])
        return STIR_REFUSE(call->error, "--window X0,Y0,X1,Y1 needs X0 below X1 and Y0 below Y1, not \"%s\"",
                           cli_text(call, "--window"));
    *low = (stir_complex){corners[0], corners[1]};
    *high = (stir_complex){corners[2], corners[3]};
    return STIR_OK;
}

stir_status cli_exclude(const cli_call *call, const char *option, const char *other) {
    if (cli_has(call, option) && cli_has(call, other))
        return STIR_REFUSE(call->error, "%s and %s cannot be used together", option, other);
    return STIR_OK;
}
