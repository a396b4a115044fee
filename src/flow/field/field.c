#include "flow/field/field.h"

#include "base/memory.h"
#include "base/parallel.h"
#include "base/status.h"
#include "boundary/meshing/surroundings.h"

void stir_field_free(stir_field *field) {
    if (!field)
        return;
    for (int64_t b = 0; field->boundaries && b < field->boundary_count; b++)
        if (field->boundaries[b])
            field->boundaries[b]->kind->free(field->boundaries[b]);
    free(field->boundaries);
    free(field->first_nodes);
    free(field->first_patches);
    free(field->patch_owners);
    free(field->zone_boxes);
    free(field->spacings);
    stir_cell_tree_clear(&field->zones);
    free(field->nodes.points);
    free(field->nodes.log_charges);
    free(field->point_charges);
    free(field->scratch);
    free(field);
}

stir_nodes stir_field_nodes(const stir_field *field, int64_t boundary) {
    const stir_nodes all = field->nodes;
    const int64_t first = field->first_nodes[boundary];
    return (stir_nodes){all.points + first,
                        all.rests + first,
                        all.normals + first,
                        all.charges + first,
                        all.potential_charges + first,
                        all.log_charges + first};
}

int stir_field_threads(const stir_field *field) {
    return field->node_count > STIR_PARALLEL_NODES ? field->threads : 1;
}

cplx *stir_field_scratch(const stir_field *field, int thread) {
    return field->scratch + thread * field->scratch_share;
}

stir_field_patch stir_field_patch_at(const stir_field *field, int64_t patch) {
    const int64_t owner = field->patch_owners[patch], index = patch - field->first_patches[owner];
    const stir_boundary *boundary = field->boundaries[owner];
    const stir_patch own = boundary->kind->patch(boundary, index);
    return (stir_field_patch){boundary,
                              patch,
                              index,
                              own,
                              field->first_nodes[owner] + own.first,
                              field->first_nodes[owner] + own.block_first};
}

/* A scene far from the origin is brought to it, which is exact and leaves more digits for the nodes. */
static cplx choose_origin(const stir_scene *scene) {
    const stir_box bounds = stir_scene_bounds(scene);
    const cplx center = stir_box_center(bounds);
    const double x = fabs(creal(center)) > 2 * (bounds.x1 - bounds.x0) ? creal(center) : 0;
    const double y = fabs(cimag(center)) > 2 * (bounds.y1 - bounds.y0) ? cimag(center) : 0;
    return stir_domain_origin(&scene->domain, complex_of(x, y));
}

static stir_boundary *create_boundary(stir_solve_cache *cache, stir_boundary_spec spec,
                                      const stir_mesh *mesh) {
    if (mesh->method == STIR_SERIES)
        return stir_series_create(cache, spec, mesh);
    return mesh->method == STIR_PANELS ? stir_panels_create(cache, spec, mesh)
                                       : stir_graded_create(cache, spec, mesh);
}

static stir_status create_boundaries(stir_field *field, stir_solve_cache *cache, const stir_scene *scene,
                                     const stir_fixed_boundary *fixed, const stir_mesh *meshes) {
    const int64_t count = field->boundary_count;
    field->boundaries = STIR_ZEROS(stir_boundary *, count);
    field->first_nodes = STIR_ZEROS(int64_t, count + 1);
    field->first_patches = STIR_ZEROS(int64_t, count + 1);
    if (!field->boundaries || !field->first_nodes || !field->first_patches)
        return STIR_NO_MEMORY;
    for (int64_t b = 0; b < count; b++) {
        const int64_t owner = stir_boundary_owner(scene, b);
        const stir_boundary_spec spec = {stir_boundary_shape(scene, owner), owner == STIR_VESSEL,
                                         field->origin, stir_is_joined(fixed, owner) ? fixed : NULL};
        const stir_boundary *boundary = field->boundaries[b] = create_boundary(cache, spec, &meshes[b]);
        if (!boundary)
            return STIR_NO_MEMORY;
        field->first_nodes[b + 1] = field->first_nodes[b] + boundary->node_count;
        field->first_patches[b + 1] = field->first_patches[b] + boundary->patch_count;
        field->is_fine =
            field->is_fine || boundary->is_fine || (field->periods.count > 0 && boundary->kind->weights);
        field->scratch_share = max_count(field->scratch_share, 2 * boundary->node_count);
    }
    field->fixed = fixed->count == 0 ? -1 : fixed->carrier == STIR_VESSEL ? count - 1 : fixed->carrier;
    field->node_count = field->source_count = field->first_nodes[count];
    return stir_solve_cache_complete(cache);
}

static bool complete_boundary(void *context, int64_t b, int thread) {
    (void)thread;
    stir_boundary *boundary = ((const stir_field *)context)->boundaries[b];
    return !boundary->kind->complete || boundary->kind->complete(boundary);
}

static stir_status make_boundaries(stir_field *field, stir_solve_cache *cache, const stir_scene *scene,
                                   const stir_mesh *meshes) {
    stir_fixed_boundary fixed;
    stir_status status = stir_fixed_boundary_create(scene, &fixed, NULL);
    if (status == STIR_OK)
        status = create_boundaries(field, cache, scene, &fixed, meshes);
    stir_fixed_boundary_clear(&fixed);
    STIR_TRY(status);
    /* The fixed boundary shares out its own blocks. */
    int64_t slits = 0;
    for (int64_t b = 0; b < scene->body_count; b++)
        slits += scene->bodies[b].shape.is_open && meshes[b].spans && !scene->bodies[b].attached;
    return stir_parallel_each(stir_threads_if(slits > 1), field->boundary_count, complete_boundary, field)
               ? STIR_OK
               : STIR_NO_MEMORY;
}

static bool allocate_arrays(stir_field *field, int64_t most_points) {
    const int64_t room = field->node_count + most_points;
    cplx *block = STIR_NEW(cplx, 5 * room);
    field->nodes.points = block;
    field->nodes.log_charges = STIR_NEW(double, room);
    field->point_charges = STIR_NEW(cplx, most_points);
    field->scratch = STIR_NEW(cplx, stir_field_threads(field) * (field->scratch_share + 1));
    field->patch_owners = STIR_NEW(int64_t, field->first_patches[field->boundary_count]);
    if (!block || !field->nodes.log_charges || !field->point_charges || !field->scratch ||
        !field->patch_owners)
        return false;
    field->nodes = (stir_nodes){
        block, block + room, block + 2 * room, block + 3 * room, block + 4 * room, field->nodes.log_charges};
    return true;
}

static void add_point(stir_field *field, stir_fine_point fine_point, cplx charge) {
    const int64_t source = field->source_count++;
    field->nodes.points[source] = fine_point.at;
    field->nodes.rests[source] = fine_point.rest;
    field->nodes.potential_charges[source] = 0;
    field->point_charges[source - field->node_count] = charge;
}

static cplx vortex_charge(double circulation) {
    return complex_of(0, -circulation / (2 * STIR_PI));
}

static void add_singularities(stir_field *field, const stir_scene *scene, int64_t first, int64_t end) {
    for (int64_t k = first; k < end; k++) {
        const stir_singularity point = stir_singularity_at(scene, k);
        if (point.charge != 0)
            add_point(field, stir_fine_point_at(point.position, -field->origin), point.charge);
    }
}

static void add_points(stir_field *field, const stir_scene *scene) {
    add_singularities(field, scene, 0, scene->vortex_count);
    field->first_flux = field->source_count;
    add_singularities(field, scene, scene->vortex_count, stir_singularity_count(scene));
    field->first_core = field->source_count;
    for (int64_t b = 0; b < field->boundary_count; b++)
        if (field->boundaries[b]->has_core)
            add_point(field, (stir_fine_point){field->boundaries[b]->core, 0}, 0);
}

static double longest_step(int64_t count, const cplx *points) {
    double square = 0;
    for (int64_t i = 1; i < count; i++)
        square = larger(abs_squared(points[i] - points[i - 1]), square);
    return sqrt(square);
}

static bool place_boundary(void *context, int64_t b, int thread) {
    (void)thread;
    const stir_field *field = context;
    const stir_boundary *boundary = field->boundaries[b];
    const stir_nodes nodes = stir_field_nodes(field, b);
    boundary->kind->place_nodes(boundary, nodes);
    for (int64_t k = 0; k < boundary->patch_count; k++) {
        const int64_t number = field->first_patches[b] + k;
        const stir_patch patch = boundary->kind->patch(boundary, k);
        field->patch_owners[number] = b;
        field->zone_boxes[number] = boundary->kind->zone(boundary, k);
        field->spacings[number] = longest_step(patch.count, nodes.points + patch.first);
    }
    return true;
}

static stir_status place_nodes(stir_field *field) {
    const int64_t patch_count = field->first_patches[field->boundary_count];
    stir_box *zones = field->zone_boxes = STIR_NEW(stir_box, patch_count);
    field->spacings = STIR_NEW(double, patch_count);
    if (!zones || !field->spacings)
        return STIR_NO_MEMORY;
    stir_parallel_each(stir_field_threads(field), field->boundary_count, place_boundary, field);
    return stir_cell_tree_of_boxes(&field->zones, &field->periods, patch_count, zones) ? STIR_OK
                                                                                       : STIR_NO_MEMORY;
}

static stir_status build(stir_field *field, stir_solve_cache *cache, const stir_scene *scene,
                         const stir_mesh *meshes) {
    STIR_TRY(make_boundaries(field, cache, scene, meshes));
    if (!allocate_arrays(field, stir_singularity_count(scene) + scene->body_count))
        return STIR_NO_MEMORY;
    add_points(field, scene);
    return place_nodes(field);
}

stir_status stir_field_create(stir_solve_cache *cache, const stir_scene *scene, const stir_mesh *meshes,
                              stir_field **field) {
    *field = STIR_NEW(stir_field, 1);
    if (!*field)
        return STIR_NO_MEMORY;
    const cplx origin = choose_origin(scene);
    **field = (stir_field){.origin = origin,
                           .domain = stir_domain_moved(&scene->domain, -origin),
                           .periods = stir_image_periods(&scene->domain),
                           .boundary_count = stir_boundary_count(scene),
                           .threads = stir_thread_limit()};
    const stir_status status = build(*field, cache, scene, meshes);
    if (status != STIR_OK) {
        stir_field_free(*field);
        *field = NULL;
    }
    return status;
}

typedef struct {
    const stir_field *field;
    const double *x;
    const double *circulations;
    double negligible;
} charging;

static bool charge_boundary(void *context, int64_t b, int thread) {
    const charging *job = context;
    const stir_field *field = job->field;
    const double circulation = job->circulations ? job->circulations[b] : 0;
    field->boundaries[b]->kind->set_unknowns(field->boundaries[b], job->x + field->first_nodes[b],
                                             circulation, stir_field_nodes(field, b),
                                             stir_field_scratch(field, thread));
    return true;
}

static bool finish_boundary(void *context, int64_t b, int thread) {
    const charging *job = context;
    const stir_field *field = job->field;
    return field->boundaries[b]->kind->finish(field->boundaries[b], job->x + field->first_nodes[b],
                                              job->negligible, stir_field_nodes(field, b),
                                              stir_field_scratch(field, thread)) == STIR_OK;
}

static void charge_point(stir_field *field, int64_t source, cplx charge, bool moves_fluid) {
    field->nodes.charges[source] = moves_fluid ? charge : 0;
    field->nodes.log_charges[source] = cimag(charge);
}

/* A boundary's real charges add up to 0, which lets their places be measured from its first node. */
static cplx uniform_flow(const stir_field *field) {
    cplx moment = 0;
    for (int64_t b = 0; b < field->boundary_count; b++)
        for (int64_t first = field->first_nodes[b], i = first; i < field->first_nodes[b + 1]; i++)
            moment += creal(field->nodes.charges[i]) * (field->nodes.points[i] - field->nodes.points[first]);
    return stir_uniform_flow(field, moment);
}

void stir_field_charge(stir_field *field, const double *x, stir_known_part known) {
    stir_parallel_each(stir_field_threads(field), field->boundary_count, charge_boundary,
                       &(charging){field, x, known.circulations, 0});
    field->stream = known.stream;
    field->has_circulation = known.has_points && field->first_core > field->node_count;
    for (int64_t k = 0; k < field->first_core - field->node_count; k++)
        charge_point(field, field->node_count + k, known.has_points ? field->point_charges[k] : 0, true);
    for (int64_t b = 0, core = field->first_core; b < field->boundary_count; b++) {
        const double circulation = known.circulations ? known.circulations[b] : 0;
        field->has_circulation = field->has_circulation || circulation != 0;
        if (field->boundaries[b]->has_core)
            charge_point(field, core++, vortex_charge(circulation), field->boundaries[b]->core_has_vortex);
    }
    field->uniform = field->periods.count > 1 ? uniform_flow(field) : 0;
}

stir_status stir_field_finish(stir_field *field, const double *x, stir_known_part known, double negligible) {
    stir_field_charge(field, x, known);
    const bool ok = stir_parallel_each(stir_field_threads(field), field->boundary_count, finish_boundary,
                                       &(charging){field, x, NULL, negligible});
    /* Inverting a body's map costs about as much as this many terms. */
    enum { TERMS_PER_BOUNDARY = 12 };
    field->series_terms = field->periods.count > 0 ? 0 : 1 + field->source_count - field->node_count;
    for (int64_t b = 0; b < field->boundary_count && field->series_terms > 0; b++) {
        const int64_t terms = field->boundaries[b]->series_terms;
        field->series_terms = terms > 0 ? field->series_terms + terms + TERMS_PER_BOUNDARY : 0;
    }
    return ok ? STIR_OK : STIR_NO_MEMORY;
}
