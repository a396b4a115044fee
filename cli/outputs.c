/* The files that a command writes, and the signals that may cut it short. */
#include "frame.h"

#include "io/output/output.h"
#include "scene/scene.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdatomic.h>
#include <string.h>
#include <unistd.h>

enum { MOST_OUTPUTS = 8 };

static const int ENDING_SIGNALS[] = {SIGINT,  SIGTERM,   SIGHUP,  SIGQUIT, SIGXCPU,
                                     SIGALRM, SIGVTALRM, SIGUSR1, SIGUSR2};

static stir_output outputs[MOST_OUTPUTS];
static atomic_int output_count;
/* While the list of outputs changes, a signal on any thread waits in pending_signal. */
static atomic_bool list_is_busy;
static atomic_int pending_signal;
static bool stdout_was_closed;

/* Dies of the signal itself, so that a shell stops its loop too. */
static void end_by_signal(int number) {
    pending_signal = number;
    if (atomic_exchange(&list_is_busy, true))
        return;
    for (int i = 0; i < output_count; i++)
        if (outputs[i].draft)
            unlink(outputs[i].draft);
    (void)signal(number, SIG_DFL);
    (void)raise(number);
}

static void lock_list(void) {
    /* Only a handler on another thread can hold it, and that is about to end the process. */
    while (atomic_exchange(&list_is_busy, true))
        pause();
}

static void unlock_list(void) {
    list_is_busy = false;
    if (pending_signal)
        end_by_signal(pending_signal);
}

/* The stand-in is open the wrong way round, so that using it still fails. */
void cli_guard_streams(void) {
    for (int stream = STDIN_FILENO; stream <= STDERR_FILENO; stream++)
        if (fcntl(stream, F_GETFD) < 0 &&
            open("/dev/null", stream == STDIN_FILENO ? O_WRONLY : O_RDONLY) == STDOUT_FILENO)
            stdout_was_closed = true;
}

void cli_handle_signals(void) {
    (void)signal(SIGPIPE, SIG_IGN);
    (void)signal(SIGXFSZ, SIG_IGN);
    for (size_t i = 0; i < sizeof ENDING_SIGNALS / sizeof *ENDING_SIGNALS; i++) {
        struct sigaction action;
        /* What nohup ignores stays ignored. */
        if (sigaction(ENDING_SIGNALS[i], NULL, &action) == 0 && action.sa_handler != SIG_IGN)
            sigaction(ENDING_SIGNALS[i], &(struct sigaction){.sa_handler = end_by_signal}, NULL);
    }
}

static bool is_same_file(const char *path, const char *other) {
    struct stat first, second;
    return other && stat(path, &first) == 0 && S_ISREG(first.st_mode) &&
           (strcmp(other, "-") == 0 ? fstat(STDIN_FILENO, &second) : stat(other, &second)) == 0 &&
           stir_is_same_node(&first, &second);
}

static stir_status check_target(const cli_call *call, const char *path) {
    for (int i = 0; i < CLI_MAX_OPERANDS + CLI_MAX_OPTIONS; i++) {
        const char *other = i < CLI_MAX_OPERANDS ? call->operands[i] : call->values[i - CLI_MAX_OPERANDS];
        if (other != path && is_same_file(path, other))
            return STIR_REFUSE(call->error,
                               "%s is given twice, and writing it would lose what it holds: choose another "
                               "name for the output",
                               path);
    }
    const stir_strings *outlines = &call->scene->origin.files;
    for (int64_t i = 0; i < outlines->count; i++)
        if (is_same_file(path, outlines->items[i]))
            return STIR_REFUSE(call->error,
                               "the scene reads %s, and writing it would lose what it holds: choose another "
                               "name for the output",
                               path);
    return output_count < MOST_OUTPUTS ? STIR_OK
                                       : STIR_REFUSE(call->error, "there are too many output files");
}

stir_status cli_open_output(cli_call *call, const char *path, FILE **file) {
    *file = stdout;
    if (!path || strcmp(path, "-") == 0)
        return STIR_OK;
    STIR_TRY(check_target(call, path));
    lock_list();
    stir_output *output = &outputs[output_count];
    const stir_status status = stir_output_open(path, output, call->error);
    output_count += status == STIR_OK;
    unlock_list();
    *file = output->file;
    for (int i = 0; status == STIR_OK && i < output_count - 1; i++)
        if (stir_outputs_collide(&outputs[i], output))
            return STIR_REFUSE(call->error, "%s is given for two outputs: choose another name for one", path);
    return status;
}

/* cause is errno as the command left it, for a write that failed and has nothing left to flush. */
static stir_status check_written(FILE *file, const char *name, int cause, stir_error *error) {
    if (fflush(file) != 0)
        cause = errno;
    else if (!ferror(file))
        return STIR_OK;
    if (cause == EPIPE)
        return STIR_FAIL(error, STIR_IO_ERROR, "%s", "");
    return STIR_FAIL(error, STIR_IO_ERROR, "cannot write %s: %s", name, strerror(cause ? cause : EIO));
}

static stir_status check_all_written(stir_error *error) {
    const int cause = errno;
    for (int i = 0; i < output_count; i++)
        STIR_TRY(check_written(outputs[i].file, outputs[i].path, cause, error));
    /* Whoever closes it and names a file wants only the file. */
    if (stdout_was_closed && output_count > 0)
        return STIR_OK;
    return check_written(stdout, "to standard output", cause, error);
}

stir_status cli_close_outputs(stir_status status, stir_error *error) {
    if ((status == STIR_OK || status == STIR_IO_ERROR) && check_all_written(error) != STIR_OK)
        status = STIR_IO_ERROR;
    lock_list();
    for (int i = 0; i < output_count; i++) {
        if (status == STIR_OK)
            status = stir_output_commit(&outputs[i], error);
        stir_output_clear(&outputs[i]);
    }
    output_count = 0;
    unlock_list();
    return status;
}
