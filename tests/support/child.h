/* Work that might crash or hang, in a process of its own. */
#ifndef STIR_TESTS_CHILD_H
#define STIR_TESTS_CHILD_H

#include <signal.h>
#include <stdbool.h>
#include <stdio.h>
#include <sys/wait.h>
#include <unistd.h>

/* A child that is still there after a minute has hung. */
static inline bool succeeds_in_child(bool (*work)(void)) {
    (void)fflush(NULL);
    const pid_t child = fork();
    if (child == 0) {
        (void)signal(SIGSEGV, SIG_DFL);
        _exit(work() ? 0 : 1);
    }
    int status = -1;
    for (int waits = 0; child > 0 && waitpid(child, &status, WNOHANG) == 0; waits++) {
        if (waits == 60000)
            kill(child, SIGKILL);
        usleep(1000);
    }
    return status == 0;
}

#endif
