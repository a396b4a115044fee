/* The vector type of a *_kernel.c file. The build sets STIR_WIDTH and STIR_ISA_SUFFIX for each copy. */
#ifndef STIR_BASE_SIMD_H
#define STIR_BASE_SIMD_H

#include <stdint.h>
#include <string.h>

#define STIR_JOIN_(name, suffix) name##_##suffix
#define STIR_JOIN(name, suffix) STIR_JOIN_(name, suffix)
#define STIR_KERNEL(name) STIR_JOIN(name, STIR_ISA_SUFFIX)

typedef double vec __attribute__((vector_size(STIR_WIDTH * sizeof(double))));
typedef int64_t lane_mask __attribute__((vector_size(sizeof(vec))));

/* For functions whose constant arguments must reach their loops. */
#define SPECIALISED static inline __attribute__((always_inline))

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
    double lanes[STIR_WIDTH];
    memcpy(lanes, &v, sizeof v);
    for (int half = STIR_WIDTH / 2; half > 0; half /= 2)
        for (int lane = 0; lane < half; lane++)
            lanes[lane] += lanes[half + lane];
    return lanes[0];
}

/* The first count lanes; count is not negative. */
SPECIALISED lane_mask first_lanes(int64_t count) {
    static const int64_t window[16] = {-1, -1, -1, -1, -1, -1, -1, -1};
    lane_mask mask;
    memcpy(&mask, window + 8 - (count < STIR_WIDTH ? count : STIR_WIDTH), sizeof mask);
    return mask;
}

SPECIALISED vec vec_where(lane_mask mask, vec v) {
    return (vec)(mask & (lane_mask)v);
}

#endif
