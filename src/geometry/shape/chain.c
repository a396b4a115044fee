#include "geometry/shape/chain.h"

#include "base/memory.h"
#include "geometry/bounds/input.h"

#include <string.h>

stir_status stir_chain_append(stir_chain_builder *builder, cplx start, bool corner, const stir_arc *arc) {
    stir_shape *chain = &builder->shape;
    const int64_t first = chain->coefficient_count, terms = arc->degree + 1;
    if (!STIR_RESERVE(chain->pieces, builder->piece_capacity, chain->piece_count + 1) ||
        !STIR_RESERVE(chain->coefficients, builder->coefficient_capacity, first + terms))
        return STIR_NO_MEMORY;
    chain->kind = STIR_CHAIN;
    chain->pieces[chain->piece_count++] =
        (stir_piece){.start = start, .first = first, .degree = arc->degree, .corner = corner};
    memcpy(chain->coefficients + first, arc->c, (size_t)terms * sizeof(cplx));
    chain->coefficient_count += terms;
    return STIR_OK;
}

/* By Green's theorem the area is the integral of cross(p, p') / 2 and its moment that of p cross(p, p') / 3.
 */
static void add_moments(const stir_arc *arc, double *area, cplx *moment) {
    double sweep[2 * STIR_MAX_DEGREE] = {0};
    for (int j = 0; j <= arc->degree; j++)
        for (int k = 1; k <= arc->degree; k++)
            sweep[j + k - 1] += k * cross(arc->c[j], arc->c[k]);
    for (int n = 0; n < 2 * arc->degree; n++) {
        if (n % 2 == 0)
            *area += sweep[n] / (n + 1);
        for (int j = n % 2; j <= arc->degree; j += 2)
            *moment += arc->c[j] * (2 * sweep[n] / (3 * (n + j + 1)));
    }
}

static void find_centroid(stir_shape *chain) {
    const cplx origin = chain->pieces[0].start;
    cplx moment = 0;
    chain->area = 0;
    for (int64_t i = 0; i < chain->piece_count; i++) {
        const stir_arc arc = stir_arc_of(chain, i, origin);
        add_moments(&arc, &chain->area, &moment);
    }
    chain->center = chain->area != 0 ? origin + moment / chain->area : origin;
}

/* Fejer's first rule integrates the speed, which is smooth and varies little on a piece. */
static void find_middle(stir_shape *chain) {
    enum { POINTS = 24 };
    double length = 0;
    cplx moment = 0;
    for (int k = 0; k < POINTS; k++) {
        const double angle = STIR_PI * (k + 0.5) / POINTS, u = cos(angle);
        double weight = 2.0 / POINTS;
        for (int j = 1; j <= POINTS / 2; j++)
            weight -= 4 * cos(2 * j * angle) / (POINTS * (4 * j * j - 1));
        for (int64_t i = 0; i < chain->piece_count; i++) {
            const stir_jet jet = stir_piece_jet(chain, i, u);
            const double step = weight * magnitude(jet.first);
            length += step;
            moment += step * (chain->coefficients[chain->pieces[i].first] - chain->from + jet.offset);
        }
    }
    const cplx chord = chain->to - chain->from;
    chain->center = chain->from + moment / length;
    chain->a = length / 2;
    chain->axis = chord != 0 ? chord / magnitude(chord) : 1;
}

void stir_chain_leave_open(stir_shape *chain, cplx end) {
    chain->is_open = chain->pieces[0].corner = true;
    chain->from = chain->pieces[0].start;
    chain->to = end;
}

void stir_chain_reverse(stir_shape *chain, int64_t first, cplx end) {
    stir_piece *pieces = chain->pieces, last = pieces[first];
    last.start = end;
    for (int64_t i = first; i < chain->piece_count; i++) {
        const stir_piece *next = i + 1 < chain->piece_count ? pieces + i + 1 : &last;
        pieces[i].start = next->start;
        pieces[i].corner = next->corner;
        pieces[i].weak = next->weak;
        for (int k = 1; k <= pieces[i].degree; k += 2)
            chain->coefficients[pieces[i].first + k] *= -1;
    }
    for (int64_t i = first, j = chain->piece_count - 1; i < j; i++, j--) {
        const stir_piece moved = pieces[i];
        pieces[i] = pieces[j];
        pieces[j] = moved;
    }
}

static void bound_piece(stir_shape *chain, int64_t index) {
    stir_piece *piece = chain->pieces + index;
    const stir_arc arc = stir_arc_of(chain, index, piece->start);
    const cplx chord = stir_piece_end(chain, index) - piece->start;
    const cplx axis = magnitude(chord) > 0 ? chord / magnitude(chord) : 1;
    const stir_box along = stir_arc_extent(&arc, axis);
    piece->strip = (stir_strip){piece->start + axis * stir_box_center(along), axis, (along.x1 - along.x0) / 2,
                                (along.y1 - along.y0) / 2};
    const stir_box box = arc.degree > 1 ? stir_arc_extent(&arc, 1) : stir_box_around(0, 0);
    const double x = creal(piece->start), y = cimag(piece->start);
    chain->bounds = stir_box_union(chain->bounds, (stir_box){x + box.x0, y + box.y0, x + box.x1, y + box.y1});
}

static stir_status plant_tree(stir_shape *chain) {
    stir_strip *strips = STIR_NEW(stir_strip, chain->piece_count);
    if (!strips)
        return STIR_NO_MEMORY;
    for (int64_t i = 0; i < chain->piece_count; i++) {
        stir_strip *strip = &chain->pieces[i].strip;
        strip->length += chain->rounding;
        strip->width += chain->rounding;
        strips[i] = *strip;
    }
    chain->piece_tree = stir_box_tree_of_strips(chain->piece_count, strips);
    free(strips);
    if (!chain->piece_tree)
        return STIR_NO_MEMORY;
    chain->strip = stir_box_tree_strip(chain->piece_tree);
    return STIR_OK;
}

stir_status stir_chain_finish(stir_shape *chain) {
    if (chain->is_open)
        find_middle(chain);
    else
        find_centroid(chain);
    if (chain->area < 0)
        stir_chain_reverse(chain, 0, chain->pieces[0].start);
    chain->area = fabs(chain->area);
    chain->bounds = stir_box_around(stir_piece_end(chain, chain->piece_count - 1), 0);
    for (int64_t i = 0; i < chain->piece_count; i++)
        bound_piece(chain, i);
    chain->rounding = stir_rounding_within(chain->bounds);
    return plant_tree(chain);
}
