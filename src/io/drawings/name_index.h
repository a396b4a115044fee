/* Finding the parts of a drawing by name. */
#ifndef STIR_IO_DRAWINGS_NAME_INDEX_H
#define STIR_IO_DRAWINGS_NAME_INDEX_H

#include "stirflow/base.h"

#include <stdbool.h>

typedef struct {
    const char *name;
    int64_t value;
} stir_named;

/* Starts as all zeros but for ignores_case. The caller keeps the names alive, and frees entries. */
typedef struct {
    bool ignores_case;
    stir_named *entries;
    int64_t count, capacity;
} stir_name_index;

stir_status stir_index_add(stir_name_index *index, const char *name, int64_t value);
void stir_index_sort(stir_name_index *index);
/* In a sorted index, the least value with this name, or -1. */
int64_t stir_index_find(const stir_name_index *index, const char *name);

#endif
