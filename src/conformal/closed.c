/* Refines the mesh of a given domain until its map meets the tolerance. The error made at a corner spreads
 * without showing between the nodes, so a domain with corners is also judged by how far the slits moved since
 * a mesh half as fine. */
#include "base/memory.h"
#include "base/status.h"
#include "conformal/map.h"

enum { MAX_ROUNDS = 16, PATIENCE = 2 };

static stir_status wish_by_rooms(stir_map *map, double tolerance) {
    const int64_t boundaries = stir_curve_domain_size(&map->domain);
    stir_room *rooms = STIR_NEW(stir_room, boundaries);
    const stir_status status = rooms ? stir_measure_rooms(&map->domain, rooms) : STIR_NO_MEMORY;
    if (status == STIR_OK)
        stir_map_wish(map, rooms, tolerance);
    free(rooms);
    return status;
}

static bool is_chain(const stir_map *map, int64_t j) {
    return stir_curve_domain_shape(&map->domain, j)->kind == STIR_CHAIN;
}

static bool has_chains(const stir_map *map) {
    for (int64_t j = 0; j < stir_curve_domain_size(&map->domain); j++)
        if (is_chain(map, j))
            return true;
    return false;
}

/* Solves again, and charges the chains with the change. */
static stir_status solve_and_compare(stir_map *map, const stir_settings *settings) {
    const int64_t bodies = map->domain.scene->body_count;
    const stir_slit_map *mesh = &map->mesh;
    const double scale = mesh->scale;
    const cplx shift = mesh->shift;
    stir_slit_image *before = stir_duplicate(mesh->slits, bodies, sizeof *before);
    stir_status status = before ? stir_map_solve(map, settings->tolerance, true, settings) : STIR_NO_MEMORY;
    double change = fabs(mesh->scale / scale - 1) + magnitude(mesh->shift - shift);
    for (int64_t j = 0; j < bodies && status == STIR_OK; j++)
        change = larger(change, stir_slit_miss(&before[j], mesh->slits[j].center, mesh->slits[j].half));
    free(before);
    STIR_TRY(status);
    STIR_TRY(stir_map_judge(map));
    for (int64_t j = 0; j < stir_curve_domain_size(&map->domain); j++)
        if (is_chain(map, j))
            map->errors[j] = larger(map->errors[j], change);
    return STIR_OK;
}

static void scale_chains(stir_map *map, double factor) {
    for (int64_t j = 0; j < stir_curve_domain_size(&map->domain); j++)
        if (is_chain(map, j))
            map->wishes[j] = factor * map->node_counts[j];
}

static stir_status solve_first(stir_map *map, const stir_settings *settings) {
    STIR_TRY(wish_by_rooms(map, settings->tolerance));
    if (!has_chains(map)) {
        STIR_TRY(stir_map_solve(map, settings->tolerance, false, settings));
        return stir_map_judge(map);
    }
    stir_settings coarse = *settings;
    coarse.nodes = (settings->nodes + 2) / 4 * 2;
    stir_afford_nodes(&map->domain, map->wishes, map->node_counts);
    scale_chains(map, 0.5);
    STIR_TRY(stir_map_solve(map, settings->tolerance, false, &coarse));
    scale_chains(map, 2);
    return solve_and_compare(map, settings);
}

stir_status stir_resolve_closed(stir_map *map, const stir_settings *settings) {
    const int64_t boundaries = stir_curve_domain_size(&map->domain);
    STIR_TRY(solve_first(map, settings));
    double least = INFINITY;
    for (int round = 0, stalls = 0; round < MAX_ROUNDS; round++) {
        const double error = stir_largest(boundaries, map->errors);
        stalls = error < 0.7 * least ? 0 : stalls + 1;
        least = smaller(error, least);
        if (error <= settings->tolerance || stalls == PATIENCE)
            break;
        for (int64_t j = 0; j < boundaries; j++)
            map->wishes[j] = map->node_counts[j] * stir_growth(stir_curve_domain_shape(&map->domain, j),
                                                               map->errors[j], settings->tolerance);
        scale_chains(map, 2);
        if (!stir_map_can_grow(map, settings))
            break;
        STIR_TRY(solve_and_compare(map, settings));
    }
    return STIR_OK;
}
