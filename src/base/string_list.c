#include "base/string_list.h"

#include "base/memory.h"

#include <string.h>

stir_status stir_strings_add(stir_strings *list, const char *string) {
    if (!STIR_RESERVE(list->items, list->capacity, list->count + 1))
        return STIR_NO_MEMORY;
    char *copy = stir_duplicate(string, (int64_t)strlen(string) + 1, 1);
    if (!copy)
        return STIR_NO_MEMORY;
    list->items[list->count++] = copy;
    return STIR_OK;
}

void stir_strings_clear(stir_strings *list) {
    while (list->count > 0)
        free(list->items[--list->count]);
    free(list->items);
    *list = (stir_strings){0};
}
