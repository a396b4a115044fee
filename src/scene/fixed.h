/* The fixed boundary as the fluid has it, once attached bodies are joined to the vessel or the walls. */
#ifndef STIR_SCENE_FIXED_H
#define STIR_SCENE_FIXED_H

#include "scene/scene.h"

/* Stands for a wall where a part's number is asked for. */
enum { STIR_ON_WALL = -1 };

/* A chain whose pieces have a body's number or STIR_VESSEL as their source. It is one of three things:
 *
 *     the vessel less the attached bodies, closed;
 *     a bump, open, with both its feet on one wall and the fluid on its left;
 *     a fence: a slit from its root, on a wall or at a corner of another part, to its free tip. */
typedef struct {
    stir_shape shape;
    bool is_fence;
    int64_t root_part, root_piece; /* a fence's root is the start of that piece */
} stir_fixed_part;

/* All zeros means that nothing is joined. */
typedef struct {
    stir_fixed_part *parts; /* the fences last */
    int64_t count, capacity;
    int64_t body_count;
    bool *is_joined; /* for each body; an attached body that touches nothing is not */
    /* The boundary that stands for all the parts: STIR_VESSEL, or else the first joined body. */
    int64_t carrier;
    double rounding; /* the largest of the parts' */
} stir_fixed_boundary;

/* Refuses what cannot be joined, by name. Clear it whatever the status. */
stir_status stir_fixed_boundary_create(const stir_scene *scene, stir_fixed_boundary *fixed,
                                       stir_error *error);
void stir_fixed_boundary_clear(stir_fixed_boundary *fixed);

/* Whether a body, or STIR_VESSEL, is part of the fixed boundary. */
static inline bool stir_is_joined(const stir_fixed_boundary *fixed, int64_t owner) {
    return fixed->is_joined &&
           (owner == STIR_VESSEL || (owner < fixed->body_count && fixed->is_joined[owner]));
}

/* Whether the fluid reaches a point of a joined shape, which is then moved onto the part that stands for it.
 */
bool stir_find_wetted(const stir_fixed_boundary *fixed, int64_t owner, const stir_shape *shape, cplx *z);

/* For code that serves both the fixed boundary and, if that is NULL, a lone shape. */
static inline const stir_shape *stir_part_shape(const stir_shape *lone, const stir_fixed_boundary *fixed,
                                                int64_t part) {
    return fixed ? &fixed->parts[part].shape : lone;
}

static inline bool stir_part_is_slit(const stir_shape *lone, const stir_fixed_boundary *fixed, int64_t part) {
    return fixed ? fixed->parts[part].is_fence : lone->is_open;
}

#endif
