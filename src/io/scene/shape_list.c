#include "io/scene/shape_list.h"

#include "base/memory.h"
#include "base/status.h"
#include "stirflow/limits.h"

stir_shape **stir_next_shape(stir_shape_list *list) {
    if (!stir_reserve(&list->items, &list->capacity, list->count + 1, sizeof(stir_shape *)))
        return NULL;
    list->items[list->count] = NULL;
    return &list->items[list->count++];
}

stir_status stir_count_points(stir_shape_list *list, int64_t count, stir_error *error) {
    list->point_count += count;
    if (list->point_count > STIR_MAX_SCENE_POINTS)
        return STIR_REFUSE(error, "the scene's shapes have more points than the limit of %d",
                           STIR_MAX_SCENE_POINTS);
    return STIR_OK;
}

void stir_drop_shapes(stir_shape_list *list, int64_t kept) {
    while (list->count > kept)
        stir_shape_free(list->items[--list->count]);
}
