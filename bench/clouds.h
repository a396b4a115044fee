/* Points and charges to sum, and the timed ways of summing them. */
#ifndef STIR_BENCH_CLOUDS_H
#define STIR_BENCH_CLOUDS_H

#include "bench.h"

typedef struct {
    cplx centre, velocity;
    double radius;
} disk;

/* A square array in the manner of examples/disks-1000.json, the same in every run. The caller frees it. */
disk *disk_array(int64_t count);

/* Charges are random. Each timing leaves its result in values. */
typedef struct {
    int64_t count;
    cplx *points, *charges, *values;
} cloud;

cloud thousand_disks(int64_t nodes);
cloud generated_disks(int64_t count, int64_t nodes);
cloud uniform_points(int64_t count);
void release_cloud(cloud *c);

/* Each is the best of the runs that fit the budget, in seconds. */
double time_planned(const cloud *c, double tolerance, double budget);
double time_with_plan(const cloud *c, double tolerance, double budget);
double time_fmmlib2d(const bench *b, const cloud *c, int precision, double budget);
double time_engblom(const bench *b, const cloud *c, double budget);
/* At the first target_count points only. */
double time_direct(const cloud *c, int64_t target_count, double budget);

enum { FMMLIB2D_FULL_PRECISION = 5 };

/* Sets up the large stacks that FMMLIB2D needs, for which it starts the program again. */
void make_room_for_fmmlib2d(char **arguments);

#endif
