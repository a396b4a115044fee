/* Checked allocation. Each function returns NULL on failure or overflow, and never for a count of zero.
 * Blocks are released with free. */
#ifndef STIR_BASE_MEMORY_H
#define STIR_BASE_MEMORY_H

#include <stdbool.h>
#include <stdint.h>
#include <stdlib.h>

/* Aligned for any vector width. */
void *stir_allocate(int64_t count, size_t size);
void *stir_allocate_zeroed(int64_t count, size_t size);
void *stir_duplicate(const void *items, int64_t count, size_t size);

/* Makes room for needed items in the array whose pointer is at address. On failure the array is unchanged. */
bool stir_reserve(void *address, int64_t *capacity, int64_t needed, size_t size);

#define STIR_NEW(type, count) ((type *)stir_allocate((count), sizeof(type)))
#define STIR_ZEROS(type, count) ((type *)stir_allocate_zeroed((count), sizeof(type)))
#define STIR_RESERVE(array, capacity, needed) stir_reserve(&(array), &(capacity), (needed), sizeof *(array))

#endif
