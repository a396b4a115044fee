/* Gaps cut a file's points into strokes. A stroke is a ring, unless it is plainly unfinished and the next one
 * carries on from it, as where a comment stands between the two sides of a blade. */
#include "io/outlines/rings.h"

#include "base/memory.h"
#include "base/number.h"
#include "base/status.h"

#include <inttypes.h>

/* A stroke is open if its ends lie further apart than OPEN_STEPS of its longest step. */
enum { SEPARATOR_VALUE = 999, OPEN_STEPS = 3, FEWEST_POINTS = 3, FAR_EXTENTS = 4 };

typedef struct {
    stir_entry *entries;
    int64_t count;
    double longest_step;
} stroke;

static cplx point_of(const stir_entry *entry) {
    return from_public(entry->point);
}

static cplx head(stroke s) {
    return point_of(s.entries);
}

static cplx tail(stroke s) {
    return point_of(s.entries + s.count - 1);
}

static bool is_separator(const stir_entry *entry) {
    return point_of(entry) == complex_of(SEPARATOR_VALUE, SEPARATOR_VALUE);
}

/* The row 999 999 parts elements, unless the drawing reaches that far. Returns the number of entries left. */
static int64_t remove_separators(stir_entry *entries, int64_t count) {
    double right = -INFINITY, top = -INFINITY;
    for (int64_t i = 0; i < count; i++)
        if (!is_separator(&entries[i])) {
            right = larger(right, entries[i].point.re);
            top = larger(top, entries[i].point.im);
        }
    if (smaller(right, top) > 0.9 * SEPARATOR_VALUE)
        return count;
    int64_t kept = 0;
    for (int64_t i = 0; i < count; i++) {
        if (!is_separator(&entries[i]))
            entries[kept++] = entries[i];
        else if (i + 1 < count)
            entries[i + 1].gap = STIR_SEPARATOR;
    }
    return kept;
}

/* In a file with a blank line after every row, only a longer gap parts anything. */
static void discount_spacing(stir_entry *entries, int64_t count) {
    int spacing = STIR_REMARK;
    for (int64_t i = 1; i < count; i++)
        spacing = (int)min_count(spacing, entries[i].gap);
    for (int64_t i = 1; i < count; i++)
        if (entries[i].gap == spacing)
            entries[i].gap = 0;
}

static void reverse(stir_entry *entries, int64_t count) {
    for (int64_t i = 0, j = count - 1; i < j; i++, j--) {
        const stir_complex point = entries[i].point;
        entries[i].point = entries[j].point;
        entries[j].point = point;
    }
}

static double reach_from_first(const stir_entry *entries, int64_t count) {
    double reach = 0;
    for (int64_t i = 1; i < count; i++)
        reach = larger(reach, magnitude(point_of(&entries[i]) - point_of(entries)));
    return reach;
}

static bool is_count(double value) {
    return value >= 2 && value == floor(value);
}

/* Lednicer's form: the numbers of points on the two sides, then each side from the nose. If these entries
 * have it, makes the points run once around and says so. */
static stir_status unfold_lednicer(stir_entry *entries, int64_t count, bool *unfolded, stir_error *error) {
    const stir_complex counts = entries->point;
    stir_entry *points = entries + 1;
    *unfolded = false;
    if (count < 5 || !is_count(counts.re) || !is_count(counts.im))
        return STIR_OK;
    const double reach = reach_from_first(points, count - 1);
    const bool apart = count > 8 && magnitude(point_of(entries) - point_of(points)) > FAR_EXTENTS * reach;
    if (counts.re + counts.im != (double)(count - 1))
        return !apart
                   ? STIR_OK
                   : STIR_REFUSE(error,
                                 "line %" PRId64 ": the two sides should have %g and %g points, but %" PRId64
                                 " follow in all",
                                 entries->line, counts.re, counts.im, count - 1);
    const int64_t upper = (int64_t)counts.re;
    const bool from_nose = magnitude(point_of(points + upper) - point_of(points)) <= reach / 10;
    *unfolded = from_nose || apart;
    if (from_nose)
        reverse(points, upper);
    for (int64_t i = 0; *unfolded && i < count - 1; i++)
        points[i].gap = 0;
    return STIR_OK;
}

static stroke stroke_at(stir_entry *entries, const stir_entry *end) {
    stroke s = {entries, 1, 0};
    for (; entries + s.count < end && entries[s.count].gap == 0; s.count++)
        s.longest_step = larger(s.longest_step, magnitude(point_of(entries + s.count) - tail(s)));
    return s;
}

static bool is_open(stroke s) {
    return s.count < FEWEST_POINTS || magnitude(tail(s) - head(s)) > OPEN_STEPS * s.longest_step;
}

/* Whether b is much the same step as a: within 45 degrees, and a factor of three in length. */
static bool is_like(cplx a, cplx b) {
    return dot(a, b) > fabs(cross(a, b)) && abs_squared(a) < 9 * abs_squared(b) &&
           abs_squared(b) < 9 * abs_squared(a);
}

static bool flows_into(stroke ring, stroke next) {
    if (ring.count < 2 || next.count < 2)
        return false;
    const cplx link = head(next) - tail(ring);
    return is_like(tail(ring) - point_of(ring.entries + ring.count - 2), link) &&
           is_like(link, point_of(next.entries + 1) - head(next));
}

/* Whether next belongs to the ring. If both start from the nose, turns the ring to end there. */
static bool carries_on(stroke ring, stroke next) {
    if (ring.count > FEWEST_POINTS && head(ring) == tail(ring))
        return false;
    if (is_open(ring) && is_open(next) && head(next) == head(ring)) {
        reverse(ring.entries, ring.count);
        return true;
    }
    if (tail(next) == head(ring) || head(next) == tail(ring) || flows_into(ring, next))
        return true;
    const double link = magnitude(head(next) - tail(ring));
    const bool near = link <= 1.5 * larger(ring.longest_step, next.longest_step);
    return near && (is_open(ring) || is_open(next));
}

static stir_status add_ring(stroke ring, stir_outline *outline, stir_error *error) {
    if (ring.count < FEWEST_POINTS)
        return STIR_REFUSE(error,
                           "line %" PRId64
                           ": the ring that starts here has %s, but needs at least three. Blank "
                           "lines and comments part rings",
                           ring.entries->line, ring.count == 1 ? "one point" : "two points");
    if (!STIR_RESERVE(outline->rings, outline->ring_capacity, outline->ring_count + 1))
        return STIR_NO_MEMORY;
    outline->rings[outline->ring_count++] =
        (stir_outline_ring){outline->points.count, ring.count, ring.entries->line};
    for (int64_t i = 0; i < ring.count; i++)
        STIR_TRY(stir_points_add(&outline->points, ring.entries[i].point, error));
    return STIR_OK;
}

/* An element is what lies between separators. */
static stir_status add_element(stir_entry *entries, const stir_entry *end, stir_outline *outline,
                               stir_error *error) {
    bool had_counts;
    STIR_TRY(unfold_lednicer(entries, end - entries, &had_counts, error));
    stroke ring = stroke_at(entries + had_counts, end);
    while (ring.entries + ring.count < end) {
        const stroke next = stroke_at(ring.entries + ring.count, end);
        if (carries_on(ring, next)) {
            ring.longest_step = larger(ring.longest_step, next.longest_step);
            ring.count += next.count;
        } else {
            STIR_TRY(add_ring(ring, outline, error));
            ring = next;
        }
    }
    return add_ring(ring, outline, error);
}

stir_status stir_assemble_rings(stir_entry *entries, int64_t count, stir_outline *outline,
                                stir_error *error) {
    count = remove_separators(entries, count);
    if (count == 0)
        return STIR_REFUSE(error, "there are no points in it");
    discount_spacing(entries, count);
    for (int64_t first = 0, end = 1; end <= count; end++)
        if (end == count || entries[end].gap == STIR_SEPARATOR) {
            STIR_TRY(add_element(entries + first, entries + end, outline, error));
            first = end;
        }
    return STIR_OK;
}
