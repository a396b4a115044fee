/* A run's points and pieces. */
#include "base/status.h"
#include "geometry/overlay/overlay.h"
#include "geometry/query/contact.h"

/* A run's pieces are numbered on from first without wrapping; the last ends at last_u. */
typedef struct {
    int64_t first, last;
    double first_u, last_u;
} piece_range;

static piece_range range_of(const stir_shape *chain, const stir_run *run) {
    piece_range range = {run->from.piece, run->to.piece, run->from.u, run->to.u};
    if (run->is_whole || range.last < range.first ||
        (range.last == range.first && range.last_u < range.first_u))
        range.last += chain->piece_count;
    if (range.last_u == -1 && range.last > range.first) {
        range.last--;
        range.last_u = 1;
    }
    return range;
}

cplx stir_run_point(const stir_overlay *overlay, const stir_run *run, double share, cplx *direction) {
    const stir_shape *chain = overlay->chains + run->from.shape;
    const piece_range range = range_of(chain, run);
    const double start = (range.first_u + 1) / 2,
                 end = (double)(range.last - range.first) + (range.last_u + 1) / 2;
    const double position = start + share * (end - start);
    const int64_t step = min_count((int64_t)position, range.last - range.first);
    const int64_t piece = (range.first + step) % chain->piece_count;
    const stir_jet jet = stir_piece_jet(chain, piece, 2 * (position - (double)step) - 1);
    if (direction)
        *direction = jet.first;
    return chain->coefficients[chain->pieces[piece].first] + jet.offset;
}

/* A cut just short of a smooth joint would leave a sliver, and the solver needless tiny panels. Returns the
 * parameter, beyond the given end, at which the next piece's polynomial passes through z; 0 if it does not.
 */
static double continued_to(const stir_shape *chain, int64_t piece, double end, cplx z) {
    enum { NEWTON_STEPS = 6 };
    const double farthest = 1.6;
    const stir_piece *joint = chain->pieces + (end < 0 ? piece : piece + 1) % chain->piece_count;
    const stir_arc arc = stir_arc_of(chain, piece % chain->piece_count, z);
    double u = end;
    for (int step = 0; step < NEWTON_STEPS && fabs(u) < farthest; step++) {
        const stir_jet jet = stir_jet_at(arc.c, arc.degree, u);
        u -= dot(arc.c[0] + jet.offset, jet.first) / abs_squared(jet.first);
    }
    const bool passes = fabs(u) < farthest && magnitude(stir_arc_point(&arc, u)) <= 4 * chain->rounding;
    return passes && !joint->corner && !joint->weak ? u : 0;
}

static piece_range without_slivers(const stir_shape *chain, piece_range range, cplx from, cplx to) {
    const bool starts_late = range.last > range.first && range.first_u > 0;
    const double first_u = starts_late ? continued_to(chain, range.first + 1, -1, from) : 0;
    if (first_u != 0)
        range = (piece_range){range.first + 1, range.last, first_u, range.last_u};
    const bool ends_early = range.last > range.first && range.last_u < 0;
    const double last_u = ends_early ? continued_to(chain, range.last - 1, 1, to) : 0;
    return last_u != 0 ? (piece_range){range.first, range.last - 1, range.first_u, last_u} : range;
}

/* Appends the part of a piece between two parameters, sheared to run between two points. Returns in strained
 * whether that took more than rounding. */
static stir_status append_part(stir_chain_builder *builder, const stir_shape *chain, int64_t index,
                               const double *u, const cplx *ends, bool *strained) {
    const stir_arc whole = stir_arc_of(chain, index, ends[0]);
    stir_arc arc;
    stir_arc_part(&whole, (u[0] + u[1]) / 2, (u[1] - u[0]) / 2, &arc);
    const cplx first = -stir_arc_point(&arc, -1), second = ends[1] - ends[0] - stir_arc_point(&arc, 1);
    arc.c[0] += ends[0] + (first + second) / 2;
    arc.c[1] += (second - first) / 2;
    *strained = magnitude(second - first) > 16 * chain->rounding;
    STIR_TRY(stir_chain_append(builder, ends[0], chain->pieces[index].corner, &arc));
    builder->shape.pieces[builder->shape.piece_count - 1].weak = chain->pieces[index].weak;
    return STIR_OK;
}

static cplx place_of(const stir_overlay *overlay, stir_cut cut) {
    const stir_shape *chain = overlay->chains + cut.shape;
    if (cut.node != STIR_NO_NODE)
        return overlay->nodes[cut.node];
    return cut.u < 0 ? chain->pieces[cut.piece].start : chain->to;
}

stir_status stir_append_run(stir_chain_builder *builder, const stir_overlay *overlay, const stir_run *run,
                            bool backward) {
    const stir_shape *chain = overlay->chains + run->from.shape;
    const cplx from = place_of(overlay, run->from), to = place_of(overlay, run->to);
    const piece_range range = without_slivers(chain, range_of(chain, run), from, to);
    stir_shape *made = &builder->shape;
    const int64_t first = made->piece_count;
    bool strained = false;
    for (int64_t k = range.first; k <= range.last; k++) {
        const int64_t index = k % chain->piece_count;
        const double u[2] = {k > range.first ? -1 : range.first_u, k < range.last ? 1 : range.last_u};
        const cplx ends[2] = {k > range.first ? chain->pieces[index].start : from,
                              k < range.last ? stir_piece_end(chain, index) : to};
        const bool was_strained = strained;
        STIR_TRY(append_part(builder, chain, index, u, ends, &strained));
        made->pieces[made->piece_count - 1].source = run->from.shape;
        if (k > range.first && (strained || was_strained))
            stir_classify_joint(made, made->piece_count - 1, chain->rounding);
    }
    if (backward)
        stir_chain_reverse(made, first, to);
    return STIR_OK;
}
