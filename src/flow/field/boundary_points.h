/* Points on all of a field's boundaries at once. */
#ifndef STIR_FLOW_FIELD_BOUNDARY_POINTS_H
#define STIR_FLOW_FIELD_BOUNDARY_POINTS_H

#include "flow/field/evaluate.h"

typedef struct {
    int64_t count;
    stir_fine_point *fine_points;
    int64_t *owners; /* the boundary of each */
} stir_boundary_points;

/* Makes room, and returns false when memory runs out. Clear them in either case. */
bool stir_boundary_points_init(stir_boundary_points *points, int64_t count);
void stir_boundary_points_clear(stir_boundary_points *points);

/* Fills the first places with the field's nodes. */
void stir_place_nodes(const stir_field *field, stir_boundary_points points);

static inline stir_targets stir_targets_of(stir_boundary_points points) {
    return (stir_targets){.count = points.count, .fine_points = points.fine_points};
}

/* The rules for integrals round the boundaries. */
typedef struct {
    const stir_field *field;
    int64_t *firsts; /* of each boundary's terms, and then the total */
    stir_contour_term *terms;
} stir_contours;

/* Returns false when memory runs out. Clear them in either case. */
bool stir_contours_init(stir_contours *contours, const stir_field *field);
void stir_contours_clear(stir_contours *contours);

/* These terms alone integrate a bounded function along the boundary. */
static inline bool stir_is_on_boundary(stir_contour_term term) {
    return term.anchor == term.fine_point.at;
}

/* The terms of some boundaries' contours that make a rule of their own. */
typedef struct {
    stir_boundary_points points;
    stir_contour_term *terms;
} stir_rule;

typedef enum { STIR_FOR_BOUNDED, STIR_FOR_SQUARE } stir_integrand;

/* Of the boundaries from first to end. Returns false when memory runs out; clear it in either case. */
bool stir_rule_init(stir_rule *rule, const stir_field *field, int64_t first, int64_t end,
                    stir_integrand integrand);
void stir_rule_clear(stir_rule *rule);

#endif
