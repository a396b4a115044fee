/* Shapes for the tests of geometry, and brute-force answers about them. Every shape is the caller's to free.
 */
#ifndef STIR_TESTS_SPECIMENS_H
#define STIR_TESTS_SPECIMENS_H

#include "geometry/shape/shape.h"
#include "support/check.h"

#include <string.h>

#define COUNT_OF(array) ((int64_t)(sizeof(array) / sizeof *(array)))

/* The status is a refusal, and the message in error has the words. */
#define assert_refused(status, error, words)                                                                 \
    do {                                                                                                     \
        assert_int_equal((status), STIR_BAD_INPUT);                                                          \
        assert_message_has(&(error), (words));                                                               \
    } while (0)
void assert_message_has(const stir_error *error, const char *words);

stir_shape *ellipse_specimen(cplx center, double a, double b, double angle);
stir_shape *slit_specimen(cplx from, cplx to);
/* An angle of 0 gives a polygon, and a negative one the default corners. */
stir_shape *outline_specimen(int64_t count, const cplx *points, double corner_angle);
/* Frees the shape, and returns it multiplied by factor and then shifted. */
stir_shape *moved_specimen(stir_shape *shape, cplx factor, cplx shift);

/* Points at increasing angles and random distances, up to 1, from the origin. */
void random_star(uint64_t *seed, int64_t count, double least_radius, cplx *points);

/* A circle, ellipse, polygon, outline or slit, for kind from 0 to 4, of about the given radius. */
enum { SPECIMEN_KINDS = 5 };
stir_shape *random_specimen(uint64_t *seed, int kind, cplx center, double radius);

/* A polygon that follows a boundary closely. */
enum { TRACE_POINTS = 1680 };
typedef struct {
    cplx points[TRACE_POINTS + 1];
    double error; /* how far the two may be apart */
} specimen_trace;

void trace_specimen(const stir_shape *shape, specimen_trace *trace);
double trace_distance(const specimen_trace *trace, cplx z);
bool trace_encloses(const specimen_trace *trace, cplx z);

bool segments_cross(cplx a, cplx b, cplx c, cplx d);

#endif
