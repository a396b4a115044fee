/* Room for many small arrays that are all freed together. They share large blocks, and so huge pages:
 * touching small pages for the first time can be a third of a solve. */
#ifndef STIR_BASE_POOL_H
#define STIR_BASE_POOL_H

#include <stdint.h>

/* All zeros is empty. It serves one thread at a time. */
typedef struct {
    double *block; /* the latest, which starts with a pointer to the one before */
    int64_t used, length, total;
} stir_pool;

/* Aligned for any vector width. NULL when memory runs out. */
double *stir_pool_take(stir_pool *pool, int64_t count);
void stir_pool_clear(stir_pool *pool);

/* An array of pools, as for each thread, which may be NULL. */
void stir_pools_free(stir_pool *pools, int64_t count);

#endif
