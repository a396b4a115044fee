#include "base/memory.h"

#include <string.h>

#ifdef __linux__
#include <sys/mman.h>
#endif

enum { ALIGNMENT = 64, HUGE_PAGE = 1 << 21, FIRST_CAPACITY = 8 };

static bool fits(int64_t count, size_t size) {
    return count >= 0 && (uint64_t)count <= (PTRDIFF_MAX / 2) / size;
}

void *stir_allocate(int64_t count, size_t size) {
    if (!fits(count, size))
        return NULL;
    const size_t bytes = (size_t)count * size;
#ifdef MADV_HUGEPAGE
    /* Touching a large block for the first time can cost more than the work done in it. */
    if (bytes >= HUGE_PAGE / 2) {
        void *block = aligned_alloc(HUGE_PAGE, (bytes + HUGE_PAGE - 1) / HUGE_PAGE * HUGE_PAGE);
        if (block)
            (void)madvise(block, (bytes + HUGE_PAGE / 2) / HUGE_PAGE * HUGE_PAGE, MADV_HUGEPAGE);
        return block;
    }
#endif
    return aligned_alloc(ALIGNMENT, (bytes / ALIGNMENT + 1) * ALIGNMENT);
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
