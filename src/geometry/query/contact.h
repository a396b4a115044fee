/* How near arcs come to each other. */
#ifndef STIR_GEOMETRY_QUERY_CONTACT_H
#define STIR_GEOMETRY_QUERY_CONTACT_H

#include "geometry/shape/arc.h"

/* The nearest approach found so far. */
typedef struct {
    double distance; /* between two points that were seen; at the start, the most that is of interest */
    cplx where;      /* one of them */
    double share;    /* parts that cannot come within this share of the distance are passed over */
    double contact;  /* a distance up to this ends the search */
} stir_approach;

/* For asking only whether arcs come within rounding of each other. */
static inline stir_approach stir_contact_test(double rounding) {
    return (stir_approach){1.25 * rounding, 0, 0.5, rounding};
}

static inline bool stir_in_contact(const stir_approach *approach) {
    return approach->distance <= approach->contact;
}

void stir_approach_arcs(const stir_arc *a, const stir_arc *b, stir_approach *approach);

typedef struct {
    double rounding;
    double slack; /* an arc that stays this near the other runs along it; at least 8 roundings */
    void (*found)(void *context, double u, double v);
    void *context;
} stir_crossing_search;

/* Reports the parameters at which two arcs cross, perhaps more than once, but not where they only touch. */
void stir_find_crossings(const stir_arc *a, const stir_arc *b, const stir_crossing_search *search);

/* Calls found with each pair of a finished chain's pieces that cross or touch, other than at their joint,
 * until it returns false. A piece that loops or stops dead is paired with itself. Returns whether there
 * were none. */
typedef bool (*stir_crossing)(void *context, int64_t piece, int64_t other, cplx where);
bool stir_chain_is_simple(const stir_shape *chain, stir_crossing found, void *context);

/* Marks the joint at the start of a piece as smooth, weak or a corner. Lengths up to rounding do not count.
 */
void stir_classify_joint(stir_shape *chain, int64_t index, double rounding);

/* Refuses a chain whose two sides leave a corner in one direction. The message calls it noun. */
stir_status stir_chain_check_cusps(const stir_shape *chain, const char *noun, stir_error *error);

/* Refuses a finished chain that crosses or touches itself. The message calls it noun. */
stir_status stir_chain_check(const stir_shape *chain, const char *noun, stir_error *error);

#endif
