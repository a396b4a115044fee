/* A growing set of polylines. */
#ifndef STIR_PLOT_CANVAS_PATHS_H
#define STIR_PLOT_CANVAS_PATHS_H

#include "base/number.h"

typedef struct {
    const cplx *points;
    int64_t count;
} stir_path;

/* All zeros is empty. Once memory has run out, failed is set and further calls change nothing. */
typedef struct {
    cplx *points;
    int64_t *ends;
    int64_t count, point_count, capacity, point_capacity;
    bool failed;
} stir_paths;

void stir_paths_add(stir_paths *paths, cplx point);
/* Ends the path that the last points began. One of fewer than two points is dropped. */
void stir_paths_end(stir_paths *paths);
/* Adds a whole path, less the points that it can do without and stay within the tolerance. */
void stir_paths_add_simplified(stir_paths *paths, stir_path path, double tolerance);
/* Empties the set but keeps its memory, and any failure. */
void stir_paths_reset(stir_paths *paths);
void stir_paths_clear(stir_paths *paths);

static inline stir_path stir_paths_at(const stir_paths *paths, int64_t index) {
    const int64_t first = index > 0 ? paths->ends[index - 1] : 0;
    return (stir_path){paths->points + first, paths->ends[index] - first};
}

static inline stir_status stir_paths_status(const stir_paths *paths) {
    return paths->failed ? STIR_NO_MEMORY : STIR_OK;
}

/* A closed outline. */
enum { STIR_ARROWHEAD_POINTS = 5 };
typedef struct {
    cplx points[STIR_ARROWHEAD_POINTS];
} stir_arrowhead;

static inline stir_arrowhead stir_arrowhead_of(cplx tail, cplx tip) {
    const cplx along = tip - tail, across = 0.36 * times_i(along);
    return (stir_arrowhead){{tip, tail + across, tail + 0.22 * along, tail - across, tip}};
}

double stir_path_length(stir_path path);
double stir_distance_to_segment(cplx point, cplx from, cplx to);

#endif
