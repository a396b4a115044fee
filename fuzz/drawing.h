/* Any bytes as a drawing: whole or with a part selected, as a vessel and as bodies. */
#ifndef STIR_FUZZ_DRAWING_H
#define STIR_FUZZ_DRAWING_H

#include "target.h"

#include "io/scene/drawing_file.h"

/* More would only slow the search. */
enum { MOST_EDGES = 2000 };

static inline void check_choice(const stir_drawn_curves *curves, const stir_choice *choice) {
    int64_t chosen = 0;
    for (int64_t i = 0; i < choice->count; i++) {
        const stir_shape *shape = choice->shapes[i];
        require(!shape || (shape->is_open == curves->items[i].is_open && isfinite(shape->area) &&
                           is_finite_point(shape->center)));
        chosen += shape != NULL;
    }
    require(chosen + choice->inner + choice->outer <= curves->count);
}

static inline void choose_from(const stir_drawn_curves *curves) {
    stir_error error = {0};
    stir_choice vessel, bodies;
    const stir_shape *around = NULL;
    if (succeeded(stir_choose_vessel(curves, &vessel, &error), &error))
        for (int64_t i = 0; i < vessel.count && !around; i++)
            around = vessel.shapes[i];
    if (succeeded(stir_choose_bodies(curves, around, &bodies, &error), &error))
        check_choice(curves, &bodies);
    stir_choice_clear(&vessel);
    stir_choice_clear(&bodies);
}

static inline int read_drawing(const char *file, const uint8_t *data, size_t size) {
    stir_error error = {0};
    stir_text text;
    stir_drawn_curves curves = {0};
    stir_strings notes = {0};
    if (succeeded(stir_text_decode_as(data, (int64_t)size, stir_outline_format(file), &text, &error),
                  &error) &&
        succeeded(stir_drawing_parse(file, &text, size % 4 == 0 ? "rotor" : NULL, &curves, &notes, &error),
                  &error) &&
        curves.edge_count <= MOST_EDGES)
        choose_from(&curves);
    stir_drawn_curves_clear(&curves);
    stir_strings_clear(&notes);
    free(text.chars);
    return 0;
}

#endif
