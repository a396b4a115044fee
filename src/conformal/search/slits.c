/* Refines the mesh of a given domain until its map meets the tolerance. The error made at a corner spreads
 * without showing between the nodes, so a domain with corners is also judged by how far the slits moved since
 * a mesh half as fine. */
#include "conformal/search/slits.h"

#include "base/memory.h"
#include "base/status.h"

/* Refinement ends after PATIENCE rounds in a row that leave more than this share of the error. */
enum { MAX_ROUNDS = 16, PATIENCE = 2 };
static const double stalled_share = 0.7;

static stir_status choose_nodes(stir_slit_map *map, double tolerance) {
    const int64_t boundaries = stir_curve_domain_size(&map->domain);
    stir_separation *separations = STIR_NEW(stir_separation, boundaries);
    const stir_status status =
        separations ? stir_measure_separations(&map->domain, separations) : STIR_NO_MEMORY;
    if (status == STIR_OK)
        stir_slit_map_choose_nodes(map, separations, tolerance);
    free(separations);
    return status;
}

static bool is_chain(const stir_slit_map *map, int64_t j) {
    return stir_curve_domain_shape(&map->domain, j)->kind == STIR_CHAIN;
}

static bool has_chains(const stir_slit_map *map) {
    for (int64_t j = 0; j < stir_curve_domain_size(&map->domain); j++)
        if (is_chain(map, j))
            return true;
    return false;
}

/* Solves again, and counts the change as an error of every polygon and outline. */
static stir_status solve_and_compare(stir_slit_map *map, const stir_settings *settings) {
    const int64_t bodies = map->domain.scene->body_count;
    const stir_discrete_map *discrete = &map->discrete;
    const double scale = discrete->scale;
    const cplx shift = discrete->shift;
    stir_slit_image *before = stir_duplicate(discrete->slits, bodies, sizeof *before);
    stir_status status =
        before ? stir_slit_map_solve(map, settings->tolerance, true, settings) : STIR_NO_MEMORY;
    double change = fabs(discrete->scale / scale - 1) + magnitude(discrete->shift - shift);
    for (int64_t j = 0; j < bodies && status == STIR_OK; j++)
        change =
            larger(change, stir_slit_miss(&before[j], discrete->slits[j].center, discrete->slits[j].half));
    free(before);
    STIR_TRY(status);
    STIR_TRY(stir_slit_map_estimate_errors(map));
    for (int64_t j = 0; j < stir_curve_domain_size(&map->domain); j++)
        if (is_chain(map, j))
            map->errors[j] = larger(map->errors[j], change);
    return STIR_OK;
}

static void scale_chains(stir_slit_map *map, double factor) {
    for (int64_t j = 0; j < stir_curve_domain_size(&map->domain); j++)
        if (is_chain(map, j))
            map->wanted_nodes[j] = factor * map->node_counts[j];
}

static stir_status solve_first(stir_slit_map *map, const stir_settings *settings) {
    STIR_TRY(choose_nodes(map, settings->tolerance));
    if (!has_chains(map)) {
        STIR_TRY(stir_slit_map_solve(map, settings->tolerance, false, settings));
        return stir_slit_map_estimate_errors(map);
    }
    stir_settings coarse = *settings;
    coarse.nodes = (settings->nodes + 2) / 4 * 2;
    stir_limit_nodes(&map->domain, map->wanted_nodes, map->node_counts);
    scale_chains(map, 0.5);
    STIR_TRY(stir_slit_map_solve(map, settings->tolerance, false, &coarse));
    scale_chains(map, 2);
    return solve_and_compare(map, settings);
}

stir_status stir_find_slits(stir_slit_map *map, const stir_settings *settings) {
    const int64_t boundaries = stir_curve_domain_size(&map->domain);
    STIR_TRY(solve_first(map, settings));
    double least = INFINITY;
    for (int round = 0, stalls = 0; round < MAX_ROUNDS; round++) {
        const double error = stir_largest(boundaries, map->errors);
        stalls = error < stalled_share * least ? 0 : stalls + 1;
        least = smaller(error, least);
        if (error <= settings->tolerance || stalls == PATIENCE)
            break;
        for (int64_t j = 0; j < boundaries; j++)
            map->wanted_nodes[j] = map->node_counts[j] * stir_growth(stir_curve_domain_shape(&map->domain, j),
                                                                     map->errors[j], settings->tolerance);
        scale_chains(map, 2);
        if (!stir_slit_map_can_grow(map, settings))
            break;
        STIR_TRY(solve_and_compare(map, settings));
    }
    return STIR_OK;
}
