/* All of a scene's boundaries, discretised, and the charges that they carry. A field does not refer to its
 * scene. Its boundaries are the bodies in order, then any vessel. */
#ifndef STIR_FLOW_FIELD_FIELD_H
#define STIR_FLOW_FIELD_FIELD_H

#include "boundary/boundary.h"
#include "fmm/sum.h"
#include "geometry/bounds/cells.h"
#include "scene/scene.h"

/* Fewer nodes than this are not worth waking threads for. */
enum { STIR_PARALLEL_NODES = 2000 };

typedef struct {
    cplx origin;          /* points are relative to this, which lies on any floor */
    stir_domain domain;   /* relative to the origin too */
    stir_periods periods; /* of the charges: the domain's, and a channel's */
    cplx stream;
    cplx uniform; /* what two periods add to the charges' W */

    int64_t boundary_count;
    stir_boundary **boundaries;
    int64_t fixed;                        /* the boundary that has the nodes of all joined bodies, or -1 */
    int64_t *first_nodes, *first_patches; /* of each boundary, and then the totals */
    int64_t *patch_owners;
    stir_box *zone_boxes; /* of the patches */
    stir_cell_tree zones;
    double *spacings; /* the longest step between each patch's nodes */

    /* The nodes, then the scene's vortices, from first_flux on its sources, and from first_core on the
     * bodies' cores. */
    int64_t node_count, first_flux, first_core, source_count;
    stir_nodes nodes;
    cplx *point_charges;  /* of the point singularities, when they act */
    bool has_circulation; /* or a vortex or source */
    bool is_fine;         /* if any boundary is, or has panels that copies may face */

    double sum_tolerance;
    /* If positive, the terms that it takes to evaluate every boundary by its series. */
    int64_t series_terms;

    cplx *scratch; /* for the boundaries, a share for each thread */
    int64_t scratch_share;
    int threads;
} stir_field;

/* The field is the sum of the charges' own and, beside a wall, its mirror image. */
static inline int stir_field_sides(const stir_field *field) {
    return stir_domain_mirrors(&field->domain) ? 2 : 1;
}

static inline int64_t stir_boundary_count(const stir_scene *scene) {
    return scene->body_count + scene->has_vessel;
}

/* A body's number, or STIR_VESSEL. */
static inline int64_t stir_boundary_owner(const stir_scene *scene, int64_t boundary) {
    return boundary < scene->body_count ? boundary : STIR_VESSEL;
}

stir_status stir_field_create(stir_solve_cache *cache, const stir_scene *scene, const stir_mesh *meshes,
                              stir_field **field);
void stir_field_free(stir_field *field);

stir_nodes stir_field_nodes(const stir_field *field, int64_t boundary);
static inline stir_fine_points stir_field_sources(const stir_field *field, int64_t first, int64_t count) {
    return (stir_fine_points){count, field->nodes.points + first,
                              field->is_fine ? field->nodes.rests + first : NULL};
}

/* The same for evaluation. A target may lie all but on a node, and shifting it to a copy must not round. */
static inline stir_fine_points stir_evaluated_sources(const stir_field *field, int64_t first, int64_t count) {
    const bool is_fine = field->is_fine || field->periods.count > 0;
    return (stir_fine_points){count, field->nodes.points + first,
                              is_fine ? field->nodes.rests + first : NULL};
}

/* With two periods the sum's terms repeat phi for a real charge, and psi for an imaginary one. But it is psi
 * that must repeat, so real charges x at places z add this W, for their moment, the sum of x z. */
static inline cplx stir_uniform_flow(const stir_field *field, cplx moment) {
    return conj(moment) * (-2 * STIR_PI / stir_cell_area(&field->periods));
}

/* The threads for a loop over the field's boundaries or nodes, and the scratch of one of them. */
int stir_field_threads(const stir_field *field);
cplx *stir_field_scratch(const stir_field *field, int thread);

/* A patch with its nodes numbered over the whole field. */
typedef struct {
    const stir_boundary *boundary;
    int64_t number, index; /* in the field, and within its boundary */
    stir_patch patch;
    int64_t first_node, first_block_node;
} stir_field_patch;

stir_field_patch stir_field_patch_at(const stir_field *field, int64_t patch);

/* The part of a flow that the unknowns do not give. All zeros is none. */
typedef struct {
    cplx stream;
    bool has_points;
    const double *circulations; /* one for each boundary, or NULL */
} stir_known_part;

void stir_field_charge(stir_field *field, const double *x, stir_known_part known);

/* Readies the field of a solution for evaluation. Speeds below negligible may be dropped. */
stir_status stir_field_finish(stir_field *field, const double *x, stir_known_part known, double negligible);

/* The pivot is relative to the field's origin. */
typedef struct {
    cplx pivot, velocity;
    double spin;
} stir_rigid_motion;

static inline stir_rigid_motion stir_motion_of(const stir_field *field, const stir_scene *scene,
                                               int64_t boundary) {
    if (boundary >= scene->body_count)
        return (stir_rigid_motion){0};
    const stir_body *body = &scene->bodies[boundary];
    return (stir_rigid_motion){body->pivot - field->origin, body->velocity, body->angular_velocity};
}

/* u + iv at a material point. */
static inline cplx stir_velocity_at(stir_rigid_motion motion, cplx z) {
    return motion.velocity + motion.spin * times_i(z - motion.pivot);
}

#endif
