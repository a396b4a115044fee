/* The vector type of a *_kernel.c file. The build sets STIR_WIDTH and STIR_ISA_SUFFIX for each copy. */
#ifndef STIR_BASE_SIMD_H
#define STIR_BASE_SIMD_H

#include <stdint.h>
#include <string.h>

#define STIR_JOIN_(name, suffix) name##_##suffix
#define STIR_JOIN(name, suffix) STIR_JOIN_(name, suffix)
#define STIR_KERNEL(name) STIR_JOIN(name, STIR_ISA_SUFFIX)

typedef double vec __attribute__((vector_size(STIR_WIDTH * sizeof(double))));

static inline vec vec_load(const double *from) {
    vec v;
    memcpy(&v, from, sizeof v);
    return v;
}

static inline void vec_store(double *to, vec v) {
    memcpy(to, &v, sizeof v);
}

static inline vec vec_splat(double x) {
    return x - (vec){0};
}

static inline double vec_sum(vec v) {
    double sum = v[0];
    for (int lane = 1; lane < STIR_WIDTH; lane++)
        sum += v[lane];
    return sum;
}

#endif
