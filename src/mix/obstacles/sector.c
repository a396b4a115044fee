#include "mix/obstacles/sector.h"

#include "geometry/shape/chain.h"

/* A sector shrinks until its sides stray by no more than this angle. */
#define MOST_BEND 0.15

static stir_sector_side side_of(const stir_shape *chain, int64_t piece, double end) {
    const cplx slope = stir_piece_jet(chain, piece, end).first;
    return (stir_sector_side){chain, piece, end, -end * slope / magnitude(slope)};
}

/* The fluid lies counter-clockwise from the first side to the second. */
static stir_sector sector_between(const stir_shape *shape, cplx apex, stir_sector_side first,
                                  stir_sector_side second) {
    const double angle = first.direction == second.direction
                             ? 2 * STIR_PI
                             : STIR_PI + carg(-second.direction * conj(first.direction));
    return (stir_sector){.shape = shape,
                         .apex = apex,
                         .bisector = first.direction * unit_at(angle / 2),
                         .angle = angle,
                         .sides = {first, second}};
}

cplx stir_sector_edge(const stir_sector *sector, int side, double distance) {
    enum { CORRECTIONS = 3 };
    const stir_sector_side own = sector->sides[side];
    const stir_shape *shape = own.chain;
    const double tangent = (side - 0.5) * sector->angle;
    if (!shape || shape->pieces[own.piece].degree == 1)
        return complex_of(log(distance / sector->radius), tangent);
    const stir_jet apex = stir_piece_jet(shape, own.piece, own.end);
    double share = distance / magnitude(apex.first);
    cplx chord = 0;
    for (int k = 0; k < CORRECTIONS; k++) {
        chord = stir_piece_jet(shape, own.piece, own.end * (1 - share)).offset - apex.offset;
        share *= distance / magnitude(chord);
    }
    return complex_of(log(magnitude(chord) / sector->radius), tangent + carg(chord * conj(own.direction)));
}

typedef struct {
    const stir_shape *chain;
    cplx apex;
} piece_search;

stir_sector_place stir_place_in_sector(const stir_sector *sector, cplx y, double height, cplx normal) {
    const cplx offset = y - sector->apex;
    const double distance = magnitude(offset);
    if (height < 0.9 * distance)
        return (stir_sector_place){distance, asin(height / distance), cross(offset, normal) < 0};
    const double turn = carg(offset * conj(sector->bisector));
    return (stir_sector_place){distance, sector->angle / 2 - fabs(turn), turn > 0};
}

cplx stir_sector_point(const stir_sector *sector, stir_sector_place place) {
    const cplx edge = stir_sector_edge(sector, place.side, place.distance);
    return sector->apex + sector->bisector * sector->radius * exp(creal(edge)) *
                              unit_at(cimag(edge) + (place.side ? -place.angle : place.angle));
}

/* A piece that meets the apex counts by its far end. */
static void approach_piece(stir_search *search, int64_t piece, int64_t other) {
    (void)other;
    const piece_search *from = search->context;
    const cplx start = from->chain->pieces[piece].start, end = stir_piece_end(from->chain, piece);
    const stir_arc arc = stir_arc_of(from->chain, piece, from->apex);
    const cplx nearest = start == from->apex || end == from->apex
                             ? end - start
                             : stir_arc_point(&arc, stir_least_along(arc.c, arc.degree, 1, arc.c[0]));
    search->reach = smaller(magnitude(nearest), search->reach);
}

static double bend_of(const stir_sector *sector) {
    return larger(fabs(cimag(stir_sector_edge(sector, 0, sector->radius)) + sector->angle / 2),
                  fabs(cimag(stir_sector_edge(sector, 1, sector->radius)) - sector->angle / 2));
}

static stir_sector sized(stir_sector sector) {
    piece_search from = {NULL, sector.apex};
    stir_search search = {INFINITY, approach_piece, &from};
    for (int side = 0; side < 2; side++)
        if (sector.sides[side].chain && sector.sides[side].chain != from.chain) {
            from.chain = sector.sides[side].chain;
            stir_box_tree_near_point(from.chain->piece_tree, sector.apex, &search);
        }
    sector.radius = STIR_SECTOR_SHARE * search.reach;
    while ((sector.bend = bend_of(&sector)) > MOST_BEND)
        sector.radius /= 2;
    return sector;
}

static stir_sector sector_at_end(const stir_shape *slit, double end) {
    const cplx apex = end < 0 ? slit->from : slit->to;
    if (slit->kind == STIR_CHAIN) {
        const stir_sector_side side = side_of(slit, end < 0 ? 0 : slit->piece_count - 1, end);
        return sized(sector_between(slit, apex, side, side));
    }
    const stir_sector_side side = {NULL, 0, end, (slit->center - apex) / slit->a};
    stir_sector sector = sector_between(slit, apex, side, side);
    sector.radius = STIR_SECTOR_SHARE * slit->a;
    return sector;
}

static stir_sector sector_at_joint(const stir_shape *chain, bool is_vessel, int64_t piece) {
    const stir_sector_side back = side_of(chain, stir_piece_before(chain, piece), 1);
    const stir_sector_side out = side_of(chain, piece, -1);
    return sized(
        sector_between(chain, chain->pieces[piece].start, is_vessel ? out : back, is_vessel ? back : out));
}

static void make_twins(const stir_shape *slit, stir_sector first, stir_sector second, stir_sector *sectors) {
    first.shape = second.shape = slit;
    first.radius = second.radius = smaller(first.radius, second.radius);
    first.twin = 1;
    second.twin = -1;
    sectors[0] = first;
    sectors[1] = second;
}

int64_t stir_shape_sectors(const stir_shape *shape, bool is_vessel, stir_sector *sectors) {
    for (int end = 0; end < 2 && sectors && shape->is_open; end++)
        sectors[end] = sector_at_end(shape, 2 * end - 1);
    int64_t count = shape->is_open ? 2 : 0;
    for (int64_t piece = shape->is_open; piece < shape->piece_count; piece++) {
        if (!shape->pieces[piece].corner)
            continue;
        if (sectors && shape->is_open)
            make_twins(shape, sector_at_joint(shape, false, piece), sector_at_joint(shape, true, piece),
                       sectors + count);
        else if (sectors)
            sectors[count] = sector_at_joint(shape, is_vessel, piece);
        count += shape->is_open ? 2 : 1;
    }
    return count;
}

static stir_sector sector_at_foot(const stir_shape *bump, double end) {
    const stir_sector_side wall = {NULL, 0, end, end * bump->axis};
    if (end < 0)
        return sized(sector_between(bump, bump->from, side_of(bump, 0, end), wall));
    return sized(sector_between(bump, bump->to, wall, side_of(bump, bump->piece_count - 1, end)));
}

static void find_root_sectors(const stir_scene *scene, const stir_fixed_boundary *fixed,
                              const stir_fixed_part *part, stir_sector *sectors) {
    const stir_shape *fence = &part->shape;
    const stir_sector_side up = side_of(fence, 0, -1);
    stir_sector_side ahead = {NULL, 0, -1, copysign(1, cimag(up.direction))},
                     back = {NULL, 0, 1, -ahead.direction};
    if (part->root_part != STIR_ON_WALL) {
        const stir_shape *solid = &fixed->parts[part->root_part].shape;
        ahead = side_of(solid, part->root_piece, -1);
        back = side_of(solid, stir_piece_before(solid, part->root_piece), 1);
    }
    make_twins(&scene->bodies[fence->pieces[0].source].shape,
               sized(sector_between(fence, fence->from, ahead, up)),
               sized(sector_between(fence, fence->from, up, back)), sectors);
}

int64_t stir_junction_sectors(const stir_scene *scene, const stir_fixed_boundary *fixed, int64_t part,
                              stir_sector *sectors) {
    const stir_shape *chain = &fixed->parts[part].shape;
    if (fixed->parts[part].is_fence) {
        if (sectors)
            find_root_sectors(scene, fixed, fixed->parts + part, sectors);
        return 2;
    }
    int64_t count = 0;
    for (int64_t k = 0; k < chain->piece_count + chain->is_open; k++) {
        const bool is_foot = chain->is_open && (k == 0 || k == chain->piece_count);
        if (!is_foot && (!chain->pieces[k].corner ||
                         chain->pieces[k].source == chain->pieces[stir_piece_before(chain, k)].source))
            continue;
        if (sectors)
            sectors[count] =
                is_foot ? sector_at_foot(chain, k > 0 ? 1 : -1) : sector_at_joint(chain, true, k);
        count++;
    }
    return count;
}
