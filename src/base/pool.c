#include "base/pool.h"

#include "base/memory.h"
#include "base/number.h"

#include <string.h>

/* In doubles. Clearing a huge page costs about as much as touching a tenth of it by small ones. */
enum { LINE = 8, FIRST_BLOCK = 1 << 12, HUGE_BLOCK = 1 << 18, WORTH_A_HUGE_BLOCK = HUGE_BLOCK / 8 };

static bool add_block(stir_pool *pool, int64_t count) {
    const int64_t usual = pool->total < WORTH_A_HUGE_BLOCK
                              ? max_count(pool->total, FIRST_BLOCK)
                              : HUGE_BLOCK * (1 + min_count(8 * count, pool->total) / HUGE_BLOCK);
    const int64_t length = max_count(usual, count + LINE);
    double *block = STIR_NEW(double, length);
    if (!block)
        return false;
    memcpy(block, (const void *)&pool->block, sizeof pool->block);
    *pool = (stir_pool){block, LINE, length, pool->total + length};
    return true;
}

double *stir_pool_take(stir_pool *pool, int64_t count) {
    const int64_t padded = (count + LINE - 1) / LINE * LINE;
    if ((!pool->block || pool->used + padded > pool->length) && !add_block(pool, padded))
        return NULL;
    pool->used += padded;
    return pool->block + pool->used - padded;
}

void stir_pool_clear(stir_pool *pool) {
    while (pool->block) {
        double *block = pool->block;
        memcpy((void *)&pool->block, block, sizeof pool->block);
        free(block);
    }
    *pool = (stir_pool){0};
}

void stir_pools_free(stir_pool *pools, int64_t count) {
    for (int64_t k = 0; pools && k < count; k++)
        stir_pool_clear(pools + k);
    free(pools);
}
