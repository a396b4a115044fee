#include "mix/obstacles/sector.h"

#include "geometry/shape/chain.h"

/* A sector shrinks until its sides stray by no more than this angle. */
#define MOST_BEND 0.15

static stir_sector_side side_of(const stir_shape *chain, int64_t piece, double end) {
    const cplx slope = stir_piece_jet(chain, piece, end).first;
    return (stir_sector_side){piece, end, -end * slope / magnitude(slope)};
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
    const stir_shape *shape = sector->shape;
    const stir_sector_side own = sector->sides[side];
    const double tangent = (side - 0.5) * sector->angle;
    if (shape->kind != STIR_CHAIN || shape->pieces[own.piece].degree == 1)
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

static void approach_piece(stir_search *search, int64_t piece, int64_t other) {
    (void)other;
    const stir_sector *sector = search->context;
    if (piece == sector->sides[0].piece || piece == sector->sides[1].piece)
        return;
    const stir_arc arc = stir_arc_of(sector->shape, piece, sector->apex);
    const double u = stir_least_along(arc.c, arc.degree, 1, arc.c[0]);
    search->reach = smaller(magnitude(stir_arc_point(&arc, u)), search->reach);
}

static double bend_of(const stir_sector *sector) {
    return larger(fabs(cimag(stir_sector_edge(sector, 0, sector->radius)) + sector->angle / 2),
                  fabs(cimag(stir_sector_edge(sector, 1, sector->radius)) - sector->angle / 2));
}

static stir_sector sized(stir_sector sector) {
    stir_search search = {INFINITY, approach_piece, &sector};
    for (int side = 0; side < 2; side++) {
        const int64_t piece = sector.sides[side].piece;
        const cplx chord =
            stir_piece_jet(sector.shape, piece, 1).offset - stir_piece_jet(sector.shape, piece, -1).offset;
        search.reach = smaller(magnitude(chord), search.reach);
    }
    stir_box_tree_near_point(sector.shape->piece_tree, sector.apex, &search);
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
    const stir_sector_side side = {0, end, (slit->center - apex) / slit->a};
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

int64_t stir_shape_sectors(const stir_shape *shape, bool is_vessel, stir_sector *sectors) {
    for (int end = 0; end < 2 && sectors && shape->is_open; end++)
        sectors[end] = sector_at_end(shape, 2 * end - 1);
    if (shape->is_open)
        return 2;
    int64_t count = 0;
    for (int64_t piece = 0; piece < shape->piece_count; piece++) {
        if (shape->pieces[piece].corner && sectors)
            sectors[count] = sector_at_joint(shape, is_vessel, piece);
        count += shape->pieces[piece].corner;
    }
    return count;
}
