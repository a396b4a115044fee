/* Which sources each target node meets, and how. A dual traversal (Dehnen, J. Comput. Phys. 179, 2002) opens
 * the larger of two disks until they are far enough apart for a series, or both are leaves.
 *
 * A series converges like the powers of its radius over the distance from its centre to the other side. Its
 * slowness, the number of terms it needs for each bit of accuracy, is kept for every link, so that one plan
 * serves any looser tolerance and far pairs take few terms. */
#ifndef STIR_FMM_LINKS_H
#define STIR_FMM_LINKS_H

#include "fmm/copies.h"

/* Slowness counts in parts of this; 0 stands for a series that nothing uses. */
enum { STIR_SLOWNESS_UNIT = 200 };

/* Where the targets are the sources, two leaves of a branch can share their reciprocals. The earlier one
 * leads; a leaf's link to itself follows. */
typedef enum {
    STIR_MULTIPOLE_TO_LOCAL,
    STIR_POINTS_TO_LOCAL,
    STIR_MULTIPOLE_TO_POINTS,
    STIR_POINTS_TO_POINTS,
    STIR_POINTS_LEADING,
    STIR_POINTS_FOLLOWING,
    STIR_LINK_KINDS
} stir_link_kind;

typedef struct {
    int32_t source;
    uint8_t kind, multipole_slowness, local_slowness;
    stir_cell_code cell; /* of the source's copy */
} stir_link;

/* A target node's links, sorted by kind. */
typedef struct {
    const stir_link *links;
    int32_t start[STIR_LINK_KINDS + 1];
} stir_link_span;

typedef struct {
    stir_link_span *of_target;
    uint8_t *multipole_slowness, *local_slowness; /* of each node, for its links and its ancestors' */
    stir_link **blocks;                           /* one for each branch, and one for the trunk */
    int64_t block_count;
} stir_links;

/* Starts from zeroed links. If the two trees are one, leaves meet point to point in both directions or in
 * neither. */
stir_status stir_links_find(stir_links *links, const stir_tree *sources, const stir_tree *targets,
                            const stir_copies *copies, const stir_reach_kernels *reach, double bits);
void stir_links_release(stir_links *links);

static inline int64_t terms_for(int slowness, double bits) {
    return slowness == 0 ? 0 : 1 + (int64_t)(slowness * (bits / STIR_SLOWNESS_UNIT));
}

#endif
