/* FMMLIB2D (Gimbutas and Greengard), loaded from a shared library that the user has built. */
#include "clouds.h"

#include <dlfcn.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <unistd.h>

typedef void zfmm2dpart(int *failure, const int *precision, const int *count, const cplx *points,
                        const cplx *charges, const int *want_values, cplx *values, const int *want_first,
                        cplx *first_derivatives, const int *want_second, cplx *second_derivatives);

typedef struct {
    zfmm2dpart *routine;
    const cloud *cloud;
    int precision;
    cplx *unused;
} peer_call;

static void call_peer(void *context) {
    const peer_call *call = context;
    const cloud *c = call->cloud;
    const int count = (int)c->count, yes = 1, no = 0;
    int failure = 0;
    call->routine(&failure, &call->precision, &count, c->points, c->charges, &yes, c->values, &no,
                  call->unused, &no, call->unused);
    if (failure)
        give_up("FMMLIB2D failed with code %d", failure);
}

double time_fmmlib2d(const bench *b, const cloud *c, int precision, double budget) {
    void *library = dlopen(b->fmmlib2d, RTLD_LAZY);
    void *symbol = library ? dlsym(library, "zfmm2dpart_") : NULL;
    if (!symbol)
        give_up("%s", dlerror());
    peer_call call = {.cloud = c, .precision = precision, .unused = zeroed(c->count, sizeof(cplx))};
    memcpy((void *)&call.routine, (const void *)&symbol, sizeof symbol);
    const double seconds = best_time(call_peer, &call, budget);
    free(call.unused);
    return seconds;
}

/* The OpenMP runtime reads its variable, and the system the limit, only as a program starts. Commands that
 * the benchmark times do not inherit the variable. */
void make_room_for_fmmlib2d(char **arguments) {
    const char *const marker = "STIR_BENCH_STACKS";
    if (getenv(marker)) {
        unsetenv("OMP_STACKSIZE");
        return;
    }
    struct rlimit limit;
    if (getrlimit(RLIMIT_STACK, &limit) == 0) {
        limit.rlim_cur = limit.rlim_max;
        (void)setrlimit(RLIMIT_STACK, &limit);
    }
    if (setenv(marker, "1", 1) == 0 && setenv("OMP_STACKSIZE", "1G", 1) == 0)
        execvp(arguments[0], arguments);
    give_up("cannot start again with larger stacks");
}
