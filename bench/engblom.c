/* Engblom and Goude's fmm2dInteract, the fastest other code that we know for the Cauchy sum.
 * It is serial, builds its tree in each call, and returns minus our sum. */
#include "clouds.h"

#include <dlfcn.h>
#include <stdlib.h>
#include <string.h>

/* The function is C++, and has this name under the Itanium ABI. */
#define SYMBOL "_Z13fmm2dInteractiPKdS0_S0_S0_iS0_S0_PdS1_S1_S1_PK5paneliidi8SMOOTHERddbS1_bPfS1_d"

/* Its fastest settings that give full precision. */
#define TOLERANCE 1e-13
enum { LEAF_POINTS = 70, CAUCHY_KERNEL = 1, POINT_CHARGES = 3 };

typedef void interact(int count, const double *x, const double *y, const double *charges_re,
                      const double *charges_im, int target_count, const double *target_x,
                      const double *target_y, double *values_re, double *values_im, double *target_re,
                      double *target_im, const void *panels, int panel_count, int kernel, double tolerance,
                      int leaf_points, int smoother, double core, double cutoff, bool continuous,
                      double *timing, bool prints, float *sort_limits, double *eta, double channel_height);

typedef struct {
    interact *routine;
    int64_t count;
    double *parts; /* real then imaginary, of the points, the charges and the values */
} peer_call;

static void call_peer(void *context) {
    const peer_call *call = context;
    const int64_t n = call->count;
    double *parts = call->parts;
    memset(parts + 4 * n, 0, 2 * (size_t)n * sizeof *parts);
    call->routine((int)n, parts, parts + n, parts + 2 * n, parts + 3 * n, 0, NULL, NULL, parts + 4 * n,
                  parts + 5 * n, NULL, NULL, NULL, 0, CAUCHY_KERNEL, TOLERANCE, LEAF_POINTS, POINT_CHARGES, 0,
                  0, false, NULL, false, (float[]){2, 2, 1, 1, 0, 0}, (double[]){2, 2}, -1);
}

double time_engblom(const bench *b, const cloud *c, double budget) {
    void *library = dlopen(b->engblom, RTLD_LAZY);
    void *symbol = library ? dlsym(library, SYMBOL) : NULL;
    if (!symbol)
        give_up("%s", dlerror());
    const int64_t n = c->count;
    peer_call call = {.count = n, .parts = zeroed(6 * n, sizeof(double))};
    memcpy((void *)&call.routine, (const void *)&symbol, sizeof symbol);
    for (int64_t i = 0; i < n; i++) {
        call.parts[i] = creal(c->points[i]);
        call.parts[n + i] = cimag(c->points[i]);
        call.parts[2 * n + i] = creal(c->charges[i]);
        call.parts[3 * n + i] = cimag(c->charges[i]);
    }
    const double seconds = best_time(call_peer, &call, budget);
    for (int64_t i = 0; i < n; i++)
        c->values[i] = -complex_of(call.parts[4 * n + i], call.parts[5 * n + i]);
    free(call.parts);
    return seconds;
}
