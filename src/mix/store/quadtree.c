#include "mix/store/quadtree.h"

#include "base/memory.h"
#include "geometry/bounds/input.h"
#include "mix/store/fit.h"
#include "mix/store/samples.h"

/* A leaf may miss its samples by this share of the tolerance, and sheds terms that gain less than the next.
 */
#define ALLOWED 0.5
#define AIMED 0.1
/* A misfit within this many times the allowance that halving does not cut to a third is the solve's noise. */
#define NOISE 8
/* A leaf that errs by more tolerances than this is reported. */
#define FAR_OFF 30
/* In radii of a square. A boundary this near is sampled; a fit with a corner this near is not tried. */
#define BOUNDARY_NEARNESS 1.0
#define CORNER_NEARNESS 1.3
/* A sector costs a logarithm at each look-up, so it serves no square larger than this share of the part. */
#define LARGEST_IN_SECTOR 0.03
/* No square is smaller than this many roundings. */
#define SMALLEST 1e4

/* A singularity two radii from the centre costs 1.44 terms for each factor of e. */
static int most_terms(double tolerance) {
    return (int)smaller(larger(1.25 * log(1 / tolerance) + 4, 12), STIR_MAX_FIT_TERMS);
}

static int sample_count(const stir_quadtree *tree) {
    return 2 * most_terms(tree->solved->tolerance) + 6;
}

/* One face of a leaf, before it is kept. */
typedef struct {
    stir_leaf_samples samples;
    int terms;
    double misfit, time_error; /* over the tolerance */
    stir_term c[STIR_MAX_FIT_TERMS];
} face_fit;

stir_term stir_term_through(int instants, const cplx *values) {
    cplx powers[STIR_INSTANTS] = {values[0]};
    if (instants > 1)
        stir_chebyshev_powers(values, powers);
    stir_term term;
    for (int j = 0; j < STIR_INSTANTS; j++) {
        term.re[j] = creal(powers[j]);
        term.im[j] = cimag(powers[j]);
    }
    return term;
}

static void put_in_powers(int instants, const stir_fitted *fitted, face_fit *face) {
    for (int k = 0; k < STIR_MAX_FIT_TERMS; k++) {
        cplx values[STIR_INSTANTS] = {0};
        for (int m = 0; m < instants; m++)
            values[m] = fitted[m].c[k];
        face->c[k] = stir_term_through(k < face->terms ? instants : 1, values);
    }
}

/* Gives up at the first instant whose misfit is past the limit. noise is that of the samples' places. */
static bool fit_face(const stir_quadtree *tree, double limit, double noise, face_fit *face) {
    const stir_solved_instants *solved = tree->solved;
    const stir_fit_kernels *kernels = stir_fit_for(stir_best_isa());
    const double tolerance = solved->tolerance + noise;
    const int count = face->samples.count;
    stir_fit fit;
    kernels->factor(count, face->samples.s, (int)min_count(most_terms(solved->tolerance), (count + 1) / 2),
                    &fit);
    cplx w[STIR_INSTANTS][STIR_BATCH];
    stir_fitted fitted[STIR_INSTANTS] = {0};
    face->terms = 1;
    face->misfit = 0;
    for (int m = 0; m < solved->instant_count && count > 0; m++) {
        stir_sample_field(tree, m, &face->samples, w[m]);
        kernels->solve(&fit, w[m], solved->speed, AIMED * tolerance, &fitted[m]);
        face->terms = (int)max_count(fitted[m].terms, face->terms);
        face->misfit = larger(face->misfit, fitted[m].misfit / tolerance);
        if (!(face->misfit <= limit))
            return false;
    }
    face->time_error = solved->instant_count > 1 ? stir_time_error(count, w, solved->speed) / tolerance : 0;
    put_in_powers(solved->instant_count, fitted, face);
    return true;
}

static stir_quad *keep(const stir_quadtree *tree, const stir_quad *model, int face_count,
                       const face_fit *faces) {
    const int terms = face_count == 0 ? 0 : (int)max_count(faces[0].terms, faces[face_count - 1].terms);
    const size_t bytes = sizeof(stir_quad) + (size_t)(face_count * terms) * sizeof(stir_term);
    stir_quad *quad = stir_allocate(1, bytes);
    if (!quad)
        return NULL;
    *quad = *model;
    quad->terms = terms;
    for (int f = 0; f < face_count; f++) {
        quad->kind = STIR_LEAF;
        for (int k = 0; k < terms; k++)
            quad->c[f * terms + k] = faces[f].c[k];
        if (!(larger(faces[f].time_error, faces[f].misfit) <= FAR_OFF))
            tree->solved->inaccurate = true;
    }
    return quad;
}

static double misfit_limit(double parent_misfit, bool can_halve) {
    return !can_halve ? INFINITY : parent_misfit <= 3 * NOISE * ALLOWED ? NOISE * ALLOWED : ALLOWED;
}

static stir_quad *make_in_strip(const stir_quadtree *tree, stir_quad_place place, double parent_misfit) {
    const double nearest = place.sector->radius * exp(creal(place.center - place.half));
    const double noise = 8 * place.sector->shape->rounding / nearest;
    stir_quad quad = {.place = place, .scale = 1 / magnitude(place.half)};
    face_fit face;
    stir_sample_strip(place, sample_count(tree), &face.samples);
    const bool fits = fit_face(tree, misfit_limit(parent_misfit, creal(place.half) > 1e-2), noise, &face);
    quad.misfit = face.misfit;
    return keep(tree, &quad, fits, &face);
}

/* Returns how many faces it fitted, or 0 if the square is too large. */
static int fit_square(const stir_quadtree *tree, const stir_clearance *near, double limit, stir_quad *quad,
                      face_fit *faces) {
    const double radius = magnitude(quad->place.half),
                 rounding = stir_rounding_within(stir_box_around(quad->place.center, radius));
    const bool is_crossed = near->height < BOUNDARY_NEARNESS * radius;
    quad->slit = is_crossed && near->shape && near->shape->is_open ? near->shape : NULL;
    quad->normal = is_crossed ? near->normal : 0;
    quad->reach = larger(1.5 * radius, 0.75 * near->height);
    const int face_count = quad->slit ? 2 : 1;
    for (int f = 0; f < face_count; f++) {
        faces[f].samples.normal = f == 0 ? quad->normal : -quad->normal;
        stir_sample_square(tree->part, quad->place, quad->slit, sample_count(tree), &faces[f].samples);
        const bool fits = fit_face(tree, limit, 8 * rounding / radius, &faces[f]);
        quad->misfit = faces[f].misfit;
        if (!fits)
            return 0;
    }
    /* The boundary may bulge between the samples, by less than it does across them all. */
    const double sampled = smaller(faces[0].samples.clearance, near->height);
    quad->clearance = !is_crossed ? near->height - radius : quad->slit ? -radius : 2 * sampled - near->height;
    return face_count;
}

/* Samples round a square would not see a body, or a bend, much smaller than the square. */
static bool hides_detail(const stir_rigid_part *part, const stir_clearance *near, cplx center,
                         double radius) {
    if (stir_part_sector(part, center, CORNER_NEARNESS * radius))
        return true;
    return near->height < BOUNDARY_NEARNESS * radius && near->shape &&
           radius > stir_box_diagonal(near->shape->bounds) / 4;
}

static stir_quad *make_square(const stir_quadtree *tree, stir_quad_place place, double parent_misfit) {
    const double radius = magnitude(place.half);
    const stir_clearance near = stir_part_clearance(tree->part, place.center);
    const bool can_halve =
        radius > SMALLEST * stir_rounding_within(stir_box_around(place.center, tree->part->hull.radius));
    stir_quad quad = {.place = place, .scale = 1 / radius, .misfit = INFINITY};
    face_fit faces[2];
    int face_count = 0;
    if (near.height < -1.5 * radius)
        quad.kind = STIR_IN_SOLID;
    else if (!can_halve || !hides_detail(tree->part, &near, place.center, radius))
        face_count = fit_square(tree, &near, misfit_limit(parent_misfit, can_halve), &quad, faces);

    const bool is_open = face_count == 0 && quad.kind == STIR_BRANCH;
    const stir_sector *sector = is_open ? stir_part_sector(tree->part, place.center, INFINITY) : NULL;
    if (sector && magnitude(sector->apex - place.center) + radius <= sector->radius &&
        radius <= LARGEST_IN_SECTOR * tree->part->hull.radius) {
        quad.kind = STIR_IN_SECTOR;
        quad.place.sector = sector;
    }
    return keep(tree, &quad, face_count, faces);
}

/* If another thread has filled the slot meanwhile, its quad is the same. */
static const stir_quad *grow(stir_quadtree *tree, stir_quad_slot *slot, stir_quad_place place,
                             double parent_misfit) {
    stir_quad *quad =
        place.sector ? make_in_strip(tree, place, parent_misfit) : make_square(tree, place, parent_misfit);
    stir_quad *first = NULL;
    if (!quad) {
        tree->solved->out_of_memory = true;
    } else if (atomic_compare_exchange_strong(slot, &first, quad)) {
        tree->solved->bytes += (int64_t)(sizeof *quad + (size_t)quad->terms * sizeof(stir_term));
        return quad;
    }
    free(quad);
    return first;
}

/* Set a little askew, so that no symmetry of the part puts a boundary or a corner between squares. */
const stir_quad *stir_grow_root(stir_quadtree *tree) {
    const double radius =
        smaller(tree->far_radius, stir_part_has_vessel(tree->part) ? tree->part->hull.radius : INFINITY);
    const stir_quad_place place = {NULL, tree->part->hull.center + radius * complex_of(0.0137, 0.0089),
                                   radius * complex_of(1.02, 1.02)};
    return grow(tree, &tree->root, place, INFINITY);
}

const stir_quad *stir_grow_child(stir_quadtree *tree, const stir_quad *parent, int child) {
    const cplx half = parent->place.half / 2;
    const cplx shift =
        complex_of(child & 1 ? creal(half) : -creal(half), child & 2 ? cimag(half) : -cimag(half));
    return grow(tree, (stir_quad_slot *)&parent->children[child],
                (stir_quad_place){parent->place.sector, parent->place.center + shift, half}, parent->misfit);
}

const stir_quad *stir_grow_band(stir_quadtree *tree, const stir_sector *sector, int band) {
    const double outer = -band * STIR_BAND_WIDTH;
    const double inner = smaller(
        larger(outer - STIR_BAND_WIDTH, log(stir_sector_floor(sector) / sector->radius)), outer - 0.1);
    const stir_quad_place place = {sector, (outer + inner) / 2, complex_of(outer - inner, sector->angle) / 2};
    return grow(tree, &tree->bands[sector - tree->part->sectors][band], place, INFINITY);
}

/* A lone circle's series may reach right up to it. */
static stir_status fit_far_field(stir_quadtree *tree) {
    enum { MOST_TRIES = 12 };
    const stir_hull hull = tree->part->hull;
    face_fit face;
    tree->far_radius = hull.sweep == 0 ? hull.radius : 1.5 * hull.radius;
    for (int tries = 1;; tries++) {
        stir_sample_circle(hull.center, tree->far_radius, sample_count(tree), &face.samples);
        const double noise = 8 * stir_rounding_within(stir_box_around(hull.center, 0)) / tree->far_radius;
        if (fit_face(tree, tries < MOST_TRIES ? ALLOWED : INFINITY, noise, &face))
            break;
        tree->far_radius *= 1.4;
    }
    tree->far_bits = (int)(-2 * log2(AIMED * tree->solved->tolerance));
    /* The field vanishes far away. */
    face.c[0] = (stir_term){{0}, {0}};
    tree->far = keep(tree, &(stir_quad){.terms = 0}, 1, &face);
    return tree->far ? STIR_OK : STIR_NO_MEMORY;
}

stir_status stir_quadtree_init(stir_quadtree *tree, const stir_rigid_part *part,
                               stir_solved_instants *solved) {
    *tree = (stir_quadtree){.part = part, .solved = solved, .far_radius = INFINITY};
    for (int m = 0; m < solved->instant_count; m++)
        tree->poses[m] = stir_part_pose(part, solved->times[m]);
    tree->bands = stir_allocate_zeroed(part->sector_count, sizeof *tree->bands);
    if (!tree->bands)
        return STIR_NO_MEMORY;
    return stir_part_has_vessel(part) ? STIR_OK : fit_far_field(tree);
}

static void free_quad(stir_quad *quad) {
    for (int k = 0; quad && k < 4; k++)
        free_quad(quad->children[k]);
    free(quad);
}

void stir_quadtree_clear(stir_quadtree *tree) {
    for (int64_t k = 0; tree->bands && k < tree->part->sector_count * STIR_BANDS; k++)
        free_quad(tree->bands[k / STIR_BANDS][k % STIR_BANDS]);
    free(tree->bands);
    free_quad(tree->root);
    free(tree->far);
}
