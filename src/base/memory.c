#include "base/memory.h"

#include <string.h>

enum { ALIGNMENT = 64, FIRST_CAPACITY = 8 };

static bool fits(int64_t count, size_t size) {
    return count >= 0 && (uint64_t)count <= (PTRDIFF_MAX / 2) / size;
}

void *stir_allocate(int64_t count, size_t size) {
    if (!fits(count, size))
        return NULL;
    return aligned_alloc(ALIGNMENT, ((size_t)count * size / ALIGNMENT + 1) * ALIGNMENT);
}

void *stir_allocate_zeroed(int64_t count, size_t size) {
    void *block = stir_allocate(count, size);
    if (block)
        memset(block, 0, (size_t)count * size);
    return block;
}

void *stir_duplicate(const void *items, int64_t count, size_t size) {
    void *block = stir_allocate(count, size);
    if (block && count > 0)
        memcpy(block, items, (size_t)count * size);
    return block;
}

bool stir_reserve(void *address, int64_t *capacity, int64_t needed, size_t size) {
    if (needed <= *capacity)
        return true;
    int64_t grown = *capacity < FIRST_CAPACITY ? FIRST_CAPACITY : *capacity + *capacity / 2;
    if (grown < needed)
        grown = needed;
    if (!fits(grown, size))
        return false;
    void *block;
    memcpy(&block, address, sizeof block);
    block = realloc(block, (size_t)grown * size);
    if (!block)
        return false;
    memcpy(address, &block, sizeof block);
    *capacity = grown;
    return true;
}
