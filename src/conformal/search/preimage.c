/* The preimage iteration (section 4 of Nasser and Green, after Aoyama, Sakajo and Tanaka, 2013): map trial
 * ellipses onto slits, then correct each ellipse's centre and size by the error in its slit's.
 *
 * The plain iteration is the paper's: each solve starts afresh and goes to the full tolerance. Otherwise the
 * steps are accelerated, and each solve starts from the last and is only as accurate as the slits' present
 * error needs. */
#include "conformal/search/preimage.h"

#include "base/memory.h"
#include "base/status.h"
#include "conformal/search/anderson.h"
#include "conformal/search/ellipses.h"

#include <float.h>
#include <string.h>

/* The iteration has stalled after PATIENCE steps that leave more than stalled_share of the best error. */
static const double stalled_share = 0.9;
enum { MAX_SOLVES = 400, PATIENCE = 12, MAX_RECOVERIES = 3, MAX_REFINEMENTS = 5 };
/* A solve on more than DEAR_NODES is too slow to repeat in vain. An ellipse that needs more than
 * MOST_CURVE_NODES for three digits would pass the limit on a curve's nodes at any useful tolerance. */
enum { DEAR_NODES = 16000, MOST_CURVE_NODES = 30000 };

/* A stall below this error is the mesh's fault, not the ratios'; every ellipse then gains nodes. */
static const double nearly_placed = 1e-6, recovery_growth = 1.25;

/* The accuracy of a solve, over the error of the slits before it. */
static const double looseness = 3e-3;

typedef struct {
    stir_slit_map *map;
    const stir_settings *settings;
    stir_settings quiet; /* for the solves, whose own progress would flicker */
    stir_error *error;
    stir_ellipses ellipses;
    stir_anderson anderson;
    double *step, *best_unknowns;
    double *node_factors; /* on the nodes of ellipses that proved short of them */
    double miss, best_miss;
    double best_gap; /* the narrowest between the best ellipses */
    double accuracy; /* of the last solve */
    double damping;
    int idle, recoveries, refinements;
    bool finished;
} iteration;

stir_status stir_check_slit_scene(const stir_scene *scene, stir_error *error) {
    if (scene->has_vessel)
        return STIR_REFUSE(error,
                           "the preimage method takes slits in the open plane or above a wall, but the "
                           "scene has a vessel");
    for (int64_t j = 0; j < scene->body_count; j++)
        if (scene->bodies[j].shape.kind != STIR_SEGMENT)
            return STIR_REFUSE(error, "the preimage method takes straight slits only, but %s is %s",
                               stir_scene_label(scene, j).text,
                               scene->bodies[j].shape.is_open ? "curved" : "a closed body");
    return STIR_OK;
}

static const stir_shape *ellipse_of(const iteration *it, int64_t j) {
    return &it->map->domain.scene->bodies[j].shape;
}

static stir_status refuse_if_too_thin(const iteration *it) {
    for (int64_t j = 0; j < it->ellipses.count && it->settings->nodes == 0; j++)
        if (!(stir_nodes_needed(ellipse_of(it, j), it->ellipses.separations[j], 1e-3) <= MOST_CURVE_NODES))
            return STIR_REFUSE(it->error, "%s for the preimage method: %s would need more than %d nodes",
                               it->ellipses.goals[j].ratio == it->settings->ratio
                                   ? "the ratio is too small, or a gap too narrow,"
                                   : "a gap is too narrow",
                               stir_scene_label(it->map->domain.scene, j).text, MOST_CURVE_NODES);
    return STIR_OK;
}

/* Half of the tolerance goes to the slits' ends, and half to the mesh. */
static double target_of(const iteration *it) {
    return it->settings->tolerance / 2;
}

static double miss_of(const iteration *it, int64_t j) {
    return stir_slit_miss(&it->map->discrete.slits[j], it->ellipses.goals[j].center,
                          it->ellipses.goals[j].half);
}

static void choose_nodes(const iteration *it, double accuracy) {
    stir_slit_map_choose_nodes(it->map, it->ellipses.separations, accuracy);
    for (int64_t j = 0; j < it->ellipses.count; j++)
        it->map->wanted_nodes[j] *= it->node_factors[j];
}

static stir_status solve(iteration *it, double accuracy) {
    const bool plain = it->settings->plain_iteration;
    it->accuracy = plain ? target_of(it) : larger(accuracy, target_of(it));
    choose_nodes(it, it->accuracy);
    STIR_TRY(stir_slit_map_solve(it->map, it->accuracy, !plain, &it->quiet));
    for (int64_t j = 0; j < it->ellipses.count; j++)
        it->map->errors[j] = miss_of(it, j);
    it->miss = stir_largest(it->ellipses.count, it->map->errors);
    return STIR_OK;
}

static void restart_history(iteration *it) {
    it->anderson.kept = 0;
    it->best_miss = INFINITY;
    it->idle = 0;
}

static stir_status take_step(iteration *it) {
    for (int64_t j = 0; j < it->ellipses.count; j++) {
        const stir_slit_goal *goal = &it->ellipses.goals[j];
        const stir_slit_image *slit = &it->map->discrete.slits[j];
        double *step = it->step + STIR_ELLIPSE_UNKNOWNS * j;
        step[0] = it->damping * creal(goal->center - slit->center) / goal->half;
        step[1] = it->damping * cimag(goal->center - slit->center) / goal->half;
        step[2] = it->damping * stir_length_gain(goal->ratio, it->settings) * (1 - slit->half / goal->half);
    }
    if (!it->settings->plain_iteration)
        stir_anderson_step(&it->anderson, it->ellipses.unknowns, it->step);
    return stir_ellipses_move(&it->ellipses, it->step, it->error);
}

static size_t unknown_bytes(const iteration *it) {
    return (size_t)it->ellipses.count * STIR_ELLIPSE_UNKNOWNS * sizeof(double);
}

static double narrowest_gap(const iteration *it) {
    double gap = INFINITY;
    for (int64_t j = 0; j < it->ellipses.count; j++)
        gap = smaller(gap, it->ellipses.separations[j].gap);
    return gap;
}

static void keep_if_best(iteration *it) {
    it->idle = it->miss < stalled_share * it->best_miss ? 0 : it->idle + 1;
    if (it->idle > 0)
        return;
    it->best_miss = it->miss;
    it->best_gap = narrowest_gap(it);
    memcpy(it->best_unknowns, it->ellipses.unknowns, unknown_bytes(it));
}

static stir_status return_to_best(iteration *it) {
    if (it->best_miss < it->miss)
        memcpy(it->ellipses.unknowns, it->best_unknowns, unknown_bytes(it));
    return stir_ellipses_place(&it->ellipses, it->error);
}

/* Ratios that are ours to choose are halved, unless the slits are nearly in place. Otherwise the iteration
 * goes on from the best ellipses so far, with shorter steps and more nodes. */
static stir_status recover(iteration *it) {
    if (++it->recoveries > MAX_RECOVERIES)
        return STIR_OK;
    if (it->settings->ratio == 0 && it->best_miss > nearly_placed) {
        STIR_TRY(stir_ellipses_flatten(&it->ellipses, it->settings, it->error));
        it->miss = 1;
    } else {
        STIR_TRY(return_to_best(it));
        for (int64_t j = 0; j < it->ellipses.count; j++)
            it->node_factors[j] *= recovery_growth;
        it->damping /= 2;
    }
    restart_history(it);
    return STIR_OK;
}

/* What the rounding of the coordinates leaves of the slits' error. */
static double noise_of(const iteration *it) {
    double noise = 0;
    for (int64_t j = 0; j < it->ellipses.count; j++)
        noise = larger(noise, 10 + magnitude(it->ellipses.goals[j].center) / it->ellipses.goals[j].half);
    return DBL_EPSILON * noise;
}

/* The slits are in place on this mesh. Finishes, unless more nodes would mend the mesh's own error. */
static stir_status check_mesh(iteration *it) {
    STIR_TRY(stir_slit_map_estimate_errors(it->map));
    const double target = larger(target_of(it), noise_of(it));
    for (int64_t j = 0; j < it->ellipses.count; j++) {
        const double growth = stir_growth(ellipse_of(it, j), it->map->misfits[j].smooth, target);
        if (growth > 1)
            it->node_factors[j] *= growth * it->map->node_counts[j] / it->map->wanted_nodes[j];
        it->map->errors[j] += miss_of(it, j);
    }
    choose_nodes(it, it->accuracy);
    it->finished = ++it->refinements == MAX_REFINEMENTS || !stir_slit_map_can_grow(it->map, it->settings);
    it->best_miss = INFINITY;
    return STIR_OK;
}

/* Ellipses that close in on each other without progress need ever more nodes, so that counts as a stall at
 * once. */
static bool has_stalled(const iteration *it) {
    const bool dear = it->map->discrete.curves.nodes > DEAR_NODES;
    return it->idle >= PATIENCE || (dear && narrowest_gap(it) < it->best_gap / 4);
}

static stir_status advance(iteration *it) {
    STIR_TRY(solve(it, looseness * smaller(it->miss, 0.1)));
    keep_if_best(it);
    const bool at_rounding = it->miss <= 30 * noise_of(it) && it->idle >= 2;
    if (it->miss <= target_of(it) || at_rounding)
        return it->accuracy > target_of(it) && !at_rounding ? STIR_OK : check_mesh(it);
    return has_stalled(it) ? recover(it) : take_step(it);
}

static stir_status iterate(iteration *it) {
    while (!it->finished && it->map->solves < MAX_SOLVES && it->recoveries <= MAX_RECOVERIES &&
           !stir_slit_map_is_over_budget(it->map, it->settings)) {
        const double done = log(smaller(it->miss, 1)) / log(target_of(it));
        STIR_TRY(stir_report(it->settings, "finding the preimage", smaller(done, 1)));
        STIR_TRY(advance(it));
    }
    if (it->finished)
        return STIR_OK;
    STIR_TRY(return_to_best(it));
    STIR_TRY(solve(it, looseness * smaller(it->best_miss, it->miss)));
    return check_mesh(it);
}

static stir_status start(iteration *it) {
    const int64_t count = it->map->domain.scene->body_count, unknowns = STIR_ELLIPSE_UNKNOWNS * count;
    it->step = STIR_NEW(double, 2 * unknowns + count);
    if (!it->step)
        return STIR_NO_MEMORY;
    it->best_unknowns = it->step + unknowns;
    it->node_factors = it->best_unknowns + unknowns;
    for (int64_t j = 0; j < count; j++)
        it->node_factors[j] = 1;
    STIR_TRY(stir_anderson_create(unknowns, &it->anderson));
    STIR_TRY(stir_ellipses_create(&it->map->domain, it->settings, &it->ellipses, it->error));
    STIR_TRY(refuse_if_too_thin(it));
    return iterate(it);
}

stir_status stir_find_preimage(stir_slit_map *map, const stir_settings *settings, stir_error *error) {
    iteration it = {.map = map,
                    .settings = settings,
                    .quiet = {.nodes = settings->nodes},
                    .error = error,
                    .miss = 1,
                    .best_miss = INFINITY,
                    .damping = 1};
    const stir_status status = start(&it);
    stir_ellipses_clear(&it.ellipses);
    stir_anderson_clear(&it.anderson);
    free(it.step);
    return status;
}
