#include "plot/canvas/paths.h"

#include "base/memory.h"

void stir_paths_add(stir_paths *paths, cplx point) {
    if (paths->failed || !STIR_RESERVE(paths->points, paths->point_capacity, paths->point_count + 1))
        paths->failed = true;
    else
        paths->points[paths->point_count++] = point;
}

void stir_paths_end(stir_paths *paths) {
    const int64_t first = paths->count > 0 ? paths->ends[paths->count - 1] : 0;
    if (paths->point_count - first < 2)
        paths->point_count = first;
    else if (paths->failed || !STIR_RESERVE(paths->ends, paths->capacity, paths->count + 1))
        paths->failed = true;
    else
        paths->ends[paths->count++] = paths->point_count;
}

double stir_distance_to_segment(cplx point, cplx from, cplx to) {
    const cplx along = to - from, offset = point - from;
    const double share = dot(offset, along), whole = abs_squared(along);
    if (share <= 0)
        return magnitude(offset);
    return share >= whole ? magnitude(point - to) : fabs(cross(along, offset)) / sqrt(whole);
}

static bool chord_serves(const cplx *points, int64_t steps, double tolerance) {
    for (int64_t k = 1; k < steps; k++)
        if (stir_distance_to_segment(points[k], points[0], points[steps]) > tolerance)
            return false;
    return true;
}

void stir_paths_add_simplified(stir_paths *paths, stir_path path, double tolerance) {
    for (int64_t at = 0; at < path.count;) {
        stir_paths_add(paths, path.points[at]);
        int64_t steps = 1;
        for (int64_t more = 2; at + more < path.count; more += 1 + more / 3) {
            if (!chord_serves(path.points + at, more, tolerance))
                break;
            steps = more;
        }
        at += steps;
    }
    stir_paths_end(paths);
}

void stir_paths_reset(stir_paths *paths) {
    paths->count = paths->point_count = 0;
}

void stir_paths_clear(stir_paths *paths) {
    free(paths->points);
    free(paths->ends);
    *paths = (stir_paths){0};
}

double stir_path_length(stir_path path) {
    double length = 0;
    for (int64_t k = 1; k < path.count; k++)
        length += magnitude(path.points[k] - path.points[k - 1]);
    return length;
}
