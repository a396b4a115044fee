/* A list that owns copies of strings. It starts as all zeros. */
#ifndef STIR_BASE_STRING_LIST_H
#define STIR_BASE_STRING_LIST_H

#include "stirflow/base.h"

typedef struct {
    char **items;
    int64_t count, capacity;
} stir_strings;

stir_status stir_strings_add(stir_strings *list, const char *string);
void stir_strings_clear(stir_strings *list);

#endif
