#include "io/drawings/name_index.h"

#include "base/memory.h"

#include <string.h>
#include <strings.h>

stir_status stir_index_add(stir_name_index *index, const char *name, int64_t value) {
    if (!STIR_RESERVE(index->entries, index->capacity, index->count + 1))
        return STIR_NO_MEMORY;
    index->entries[index->count++] = (stir_named){name, value};
    return STIR_OK;
}

static int then_by_value(int order, const stir_named *a, const stir_named *b) {
    return order != 0 ? order : (a->value > b->value) - (a->value < b->value);
}

static int compare_exactly(const void *a, const void *b) {
    return then_by_value(strcmp(((const stir_named *)a)->name, ((const stir_named *)b)->name), a, b);
}

static int compare_caselessly(const void *a, const void *b) {
    return then_by_value(strcasecmp(((const stir_named *)a)->name, ((const stir_named *)b)->name), a, b);
}

void stir_index_sort(stir_name_index *index) {
    if (index->count > 1)
        qsort(index->entries, (size_t)index->count, sizeof(stir_named),
              index->ignores_case ? compare_caselessly : compare_exactly);
}

int64_t stir_index_find(const stir_name_index *index, const char *name) {
    int (*const compare)(const char *, const char *) = index->ignores_case ? strcasecmp : strcmp;
    int64_t low = 0;
    for (int64_t high = index->count; low < high;) {
        const int64_t middle = (low + high) / 2;
        if (compare(index->entries[middle].name, name) < 0)
            low = middle + 1;
        else
            high = middle;
    }
    return low < index->count && compare(index->entries[low].name, name) == 0 ? index->entries[low].value
                                                                              : -1;
}
