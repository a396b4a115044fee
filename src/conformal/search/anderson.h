/* Anderson's acceleration of the fixed point x = x + f(x). */
#ifndef STIR_CONFORMAL_SEARCH_ANDERSON_H
#define STIR_CONFORMAL_SEARCH_ANDERSON_H

#include "base/number.h"

enum { STIR_ANDERSON_MEMORY = 24 };

typedef struct {
    int64_t size;
    int kept, newest; /* iterates in a ring of STIR_ANDERSON_MEMORY + 1; setting kept to 0 forgets them */
    double *points, *steps;
    double *basis, *moves;
} stir_anderson;

stir_status stir_anderson_create(int64_t size, stir_anderson *anderson);
void stir_anderson_clear(stir_anderson *anderson);

/* Remembers x and its plain step f, and overwrites f with the accelerated step. */
void stir_anderson_step(stir_anderson *anderson, const double *x, double *f);

#endif
