/* Round ellipses need few nodes and few GMRES steps, but where slits are close they must move far from them,
 * and the iteration slows. So each slit gets its own ratio, from the mean closeness of its neighbours along
 * its length. Where the paper's first guesses would overlap, their centres are spread apart until they do
 * not, and the iteration draws them together again. */
#include "conformal/search/ellipses.h"

#include "base/memory.h"
#include "base/status.h"

#include <string.h>

enum { PROBES = 8, MAX_HALVINGS = 40 };

/* A ratio is ratio_per_clearance times the mean clearance over the half length, up to roundest, about where
 * the time of a preimage is least (the table in docs/maps.md). */
static const double roundest = 0.4, ratio_per_clearance = 0.5;
/* Of its slit's gap that a first guess must have, and of its own gap that an ellipse keeps in a move. */
static const double first_gap_share = 0.3, kept_gap_share = 0.4;
/* Centres are spread in small steps, so that they end little further apart than they must. */
static const double first_spread = 0.02, spread_growth = 1.3;

double stir_length_gain(double ratio, const stir_settings *settings) {
    return settings->plain_iteration ? (1 + ratio) * (1 - ratio / 2) : 1;
}

static stir_status place_one(const stir_ellipses *e, int64_t j, stir_error *error) {
    const stir_slit_goal *goal = &e->goals[j];
    const double *x = e->unknowns + STIR_ELLIPSE_UNKNOWNS * j, a = goal->half * x[2] / (1 + goal->ratio);
    stir_shape *shape;
    const stir_status status =
        stir_shape_ellipse(to_public(goal->center + goal->half * complex_of(x[0], x[1])), a, goal->ratio * a,
                           carg(e->domain->axes[j]), &shape, NULL);
    if (status == STIR_BAD_INPUT)
        return STIR_REFUSE(error, "the ellipse for %s is so small or so thin that it is lost in rounding",
                           stir_scene_label(e->domain->scene, j).text);
    STIR_TRY(status);
    e->domain->scene->bodies[j].shape = *shape; /* an ellipse owns no memory */
    stir_shape_free(shape);
    return STIR_OK;
}

stir_status stir_ellipses_place(stir_ellipses *ellipses, stir_error *error) {
    for (int64_t j = 0; j < ellipses->count; j++)
        STIR_TRY(place_one(ellipses, j, error));
    return stir_measure_separations(ellipses->domain, ellipses->separations);
}

static double chosen_ratio(const stir_scene *scene, const stir_box_tree *tree, int64_t j) {
    const stir_shape *slit = &scene->bodies[j].shape;
    double closeness = 0;
    for (int probe = 0; probe < PROBES; probe++) {
        const cplx z = slit->center + slit->axis * (slit->a * ((2 * probe + 1.0) / PROBES - 1));
        const double distance = stir_nearest_body(scene, tree, z, j).distance;
        closeness += slit->a / smaller(distance, 2 * stir_domain_height(&scene->domain, z)) / PROBES;
    }
    return smaller(ratio_per_clearance / closeness, roundest);
}

static stir_status set_goals(const stir_ellipses *e, const stir_settings *settings) {
    const stir_scene *scene = e->domain->scene;
    STIR_TRY(stir_measure_separations(e->domain, e->separations));
    stir_box_tree *tree = stir_scene_body_tree(scene);
    if (!tree)
        return STIR_NO_MEMORY;
    for (int64_t j = 0; j < e->count; j++) {
        const stir_shape *slit = &scene->bodies[j].shape;
        const double ratio = settings->ratio > 0 ? settings->ratio : chosen_ratio(scene, tree, j);
        e->goals[j] = (stir_slit_goal){slit->center, slit->a, ratio, e->separations[j].gap};
        e->domain->axes[j] = slit->axis;
    }
    stir_box_tree_free(tree);
    return STIR_OK;
}

static stir_status make_first_guess(stir_ellipses *e, const stir_settings *settings, stir_error *error) {
    double spread = 0;
    for (bool crowded = true; crowded;) {
        for (int64_t j = 0; j < e->count; j++) {
            double *x = e->unknowns + STIR_ELLIPSE_UNKNOWNS * j;
            x[0] = spread * creal(e->goals[j].center) / e->goals[j].half;
            x[1] = spread * cimag(e->goals[j].center) / e->goals[j].half;
            x[2] = stir_length_gain(e->goals[j].ratio, settings);
        }
        STIR_TRY(stir_ellipses_place(e, error));
        crowded = false;
        for (int64_t j = 0; j < e->count; j++)
            crowded |= !(e->separations[j].gap > first_gap_share * e->goals[j].gap);
        spread = spread_growth * spread + first_spread;
    }
    return STIR_OK;
}

stir_status stir_ellipses_flatten(stir_ellipses *ellipses, const stir_settings *settings, stir_error *error) {
    for (int64_t j = 0; j < ellipses->count; j++)
        ellipses->goals[j].ratio /= 2;
    return make_first_guess(ellipses, settings, error);
}

stir_status stir_ellipses_create(stir_curve_domain *domain, const stir_settings *settings,
                                 stir_ellipses *ellipses, stir_error *error) {
    const int64_t count = domain->scene->body_count;
    *ellipses = (stir_ellipses){.domain = domain,
                                .count = count,
                                .goals = STIR_NEW(stir_slit_goal, count),
                                .unknowns = STIR_ZEROS(double, count * 2 * STIR_ELLIPSE_UNKNOWNS),
                                .separations = STIR_NEW(stir_separation, 2 * count)};
    if (!ellipses->goals || !ellipses->unknowns || !ellipses->separations)
        return STIR_NO_MEMORY;
    ellipses->old_unknowns = ellipses->unknowns + STIR_ELLIPSE_UNKNOWNS * count;
    ellipses->old_separations = ellipses->separations + count;
    STIR_TRY(set_goals(ellipses, settings));
    return make_first_guess(ellipses, settings, error);
}

void stir_ellipses_clear(stir_ellipses *ellipses) {
    free(ellipses->goals);
    free(ellipses->unknowns);
    free(ellipses->separations);
    *ellipses = (stir_ellipses){0};
}

/* Returns false if an ellipse would shrink by more than half. */
static bool take_share(const stir_ellipses *e, const double *step, double share) {
    for (int64_t i = 0; i < STIR_ELLIPSE_UNKNOWNS * e->count; i++) {
        e->unknowns[i] = e->old_unknowns[i] + (share > 0 ? share * step[i] : 0);
        if (i % STIR_ELLIPSE_UNKNOWNS == 2 && !(e->unknowns[i] > e->old_unknowns[i] / 2))
            return false;
    }
    return true;
}

static bool gaps_stay_open(const stir_ellipses *e) {
    for (int64_t j = 0; j < e->count; j++)
        if (!(e->separations[j].gap > kept_gap_share * e->old_separations[j].gap))
            return false;
    return true;
}

stir_status stir_ellipses_move(stir_ellipses *ellipses, const double *step, stir_error *error) {
    const size_t count = (size_t)ellipses->count;
    memcpy(ellipses->old_unknowns, ellipses->unknowns, count * STIR_ELLIPSE_UNKNOWNS * sizeof(double));
    memcpy(ellipses->old_separations, ellipses->separations, count * sizeof(stir_separation));
    for (int halvings = 0; halvings <= MAX_HALVINGS; halvings++) {
        if (!take_share(ellipses, step, halvings < MAX_HALVINGS ? ldexp(1, -halvings) : 0))
            continue;
        STIR_TRY(stir_ellipses_place(ellipses, error));
        if (gaps_stay_open(ellipses))
            break;
    }
    return STIR_OK;
}
