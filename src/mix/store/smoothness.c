#include "mix/store/smoothness.h"

#include "flow/field/own_field.h"
#include "geometry/bounds/input.h"
#include "mix/store/samples.h"

/* Probes are this many nodes apart, and stand off their boundary by this share of its size. */
enum { PROBE_STRIDE = 7 };
#define PROBE_HEIGHT 1e-4

/* A part may travel this many times the distance from its centre to the next part. */
#define LONGEST_TRAVEL 2

double stir_longest_interval(const stir_obstacles *obstacles) {
    const stir_rigid_part *rest = &obstacles->parts[STIR_AT_REST];
    double longest = stir_longest_travel(&obstacles->scene->domain) / obstacles->speed;
    for (const stir_rigid_part *part = rest + 1; part < rest + obstacles->part_count; part++) {
        double distance =
            rest->hull.radius > 0 ? stir_part_clearance(rest, part->hull.center).height : INFINITY;
        for (const stir_rigid_part *other = rest + 1; other < rest + obstacles->part_count; other++)
            if (other != part)
                distance =
                    smaller(magnitude(other->hull.center - part->hull.center) - other->hull.radius, distance);
        longest = smaller(LONGEST_TRAVEL * larger(distance, part->hull.radius) / part->speed, longest);
    }
    return longest;
}

double stir_frames_error(const stir_obstacles *obstacles, const stir_instant *instants) {
    double worst = 0;
    for (const stir_rigid_part *part = obstacles->parts + 1; part < obstacles->parts + obstacles->part_count;
         part++) {
        cplx turns[STIR_INSTANTS], shifts[STIR_INSTANTS], velocities[STIR_INSTANTS], spins[STIR_INSTANTS];
        for (int m = 0; m < STIR_INSTANTS; m++) {
            const stir_pose pose = stir_part_pose(part, instants[m].time);
            turns[m] = pose.rotation;
            shifts[m] = pose.to - pose.from;
            velocities[m] = conj(pose.rotation) * pose.velocity;
            spins[m] = pose.spin * part->hull.radius;
        }
        const double rounding =
            stir_rounding_within(stir_box_around(part->hull.center, magnitude(shifts[STIR_INSTANTS - 1])));
        const double misplaced = larger(stir_chebyshev_error(shifts) - rounding, 0) / part->hull.radius;
        worst = larger(stir_chebyshev_error(turns) + misplaced, worst);
        worst = larger((stir_chebyshev_error(velocities) + stir_chebyshev_error(spins)) / part->speed, worst);
    }
    return worst;
}

/* One boundary, in its part's frame. */
typedef struct {
    const stir_instant *instants;
    stir_pose poses[STIR_INSTANTS];
    int64_t boundary;
    double speed, worst;
    int count;
    cplx y[STIR_BATCH];
} probe_set;

static void measure(probe_set *probes) {
    cplx z[STIR_BATCH], w[STIR_INSTANTS][STIR_BATCH] = {{0}};
    for (int m = 0; m < STIR_INSTANTS; m++) {
        for (int i = 0; i < probes->count; i++)
            z[i] = stir_from_frame(&probes->poses[m], probes->y[i]);
        stir_add_own_field(probes->instants[m].field, probes->boundary, probes->count, z, w[m]);
    }
    probes->worst = larger(stir_time_error(probes->count, w, probes->speed), probes->worst);
    probes->count = 0;
}

/* The nodes of the first and the last instant crowd where the field changes fastest. */
static void probe_boundary(probe_set *probes, const stir_rigid_part *part, int64_t boundary) {
    probes->boundary = boundary;
    for (int m = 0; m < STIR_INSTANTS; m += STIR_INSTANTS - 1) {
        const stir_field *field = probes->instants[m].field;
        for (int64_t i = field->first_nodes[boundary] + m / 2; i < field->first_nodes[boundary + 1];
             i += PROBE_STRIDE) {
            const cplx y = stir_to_frame(&probes->poses[m], field->nodes.points[i] + field->origin);
            const stir_clearance near = stir_part_clearance(part, y);
            const double size = near.shape ? stir_box_diagonal(near.shape->bounds) : part->hull.radius;
            probes->y[probes->count] = stir_at_height(&near, PROBE_HEIGHT * size);
            probes->count +=
                stir_part_clearance(part, probes->y[probes->count]).height > PROBE_HEIGHT * size / 2;
            if (probes->count == STIR_BATCH)
                measure(probes);
        }
    }
    measure(probes);
}

double stir_fields_error(const stir_obstacles *obstacles, const stir_instant *instants, double speed) {
    probe_set probes = {.instants = instants, .speed = speed};
    for (const stir_rigid_part *part = obstacles->parts; part < obstacles->parts + obstacles->part_count;
         part++) {
        for (int m = 0; m < STIR_INSTANTS; m++)
            probes.poses[m] = stir_part_pose(part, instants[m].time);
        for (int64_t k = 0; k < part->body_count; k++)
            probe_boundary(&probes, part, part->bodies[k]);
        if (stir_part_has_vessel(part))
            probe_boundary(&probes, part, part->scene->body_count);
    }
    return probes.worst;
}
