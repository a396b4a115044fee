/* Sums a series at a batch of points. */
#ifndef STIR_BOUNDARY_SERIES_CLENSHAW_H
#define STIR_BOUNDARY_SERIES_CLENSHAW_H

#include "base/isa.h"
#include "boundary/boundary.h"

/* Entries past the count in use must be finite, up to the next multiple of STIR_BATCH_STEP. */
enum { STIR_BATCH_STEP = 8 };
typedef struct {
    double re[STIR_BATCH], im[STIR_BATCH];
} stir_batch;

typedef struct {
    /* The sum of c[k] u_k(xi) for k below terms, where u_0 = 1, u_1 = xi and u_(k+1) = xi u_k - m u_(k-1). */
    void (*sum)(int64_t terms, const cplx *c, double m, int64_t count, const stir_batch *xi,
                stir_batch *sums);
} stir_clenshaw_kernels;

STIR_DECLARE_KERNELS(stir_clenshaw_kernels, stir_clenshaw_kernels);

static inline const stir_clenshaw_kernels *stir_clenshaw_for(stir_isa isa) {
    static const stir_clenshaw_kernels *const kernels[] = STIR_KERNEL_LIST(stir_clenshaw_kernels);
    return kernels[isa];
}

#endif
