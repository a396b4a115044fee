/* How smoothly two pieces of a chain meet. */
#include "geometry/bounds/input.h"
#include "geometry/query/contact.h"
#include "geometry/shape/chain.h"

/* In radians. Curves that were drawn tangent, and saved with three or four digits, meet within the first. A
 * true cusp, fitted to rounding, opens by less than the second. */
static const double weak_turn = 0.05, cusp_opening = 1e-3;

/* Whether the earlier piece, continued a little past its end, runs along the later one. */
static bool continues(const stir_shape *chain, int64_t index, double rounding) {
    const double reach = 0.1, noise = 8; /* the second bounds the growth of a polynomial's rounding */
    const cplx joint = chain->pieces[index].start;
    const stir_arc before = stir_arc_of(chain, stir_piece_before(chain, index), joint);
    const stir_arc after = stir_arc_of(chain, index, joint);
    const double ratio = magnitude(after.c[1]) / magnitude(before.c[1]);
    const cplx z = stir_arc_point(&before, 1 + smaller(reach, ratio));
    const double u = stir_least_along(after.c, after.degree, 1, after.c[0] - z);
    return magnitude(stir_arc_point(&after, u) - z) <= noise * rounding;
}

void stir_classify_joint(stir_shape *chain, int64_t index, double rounding) {
    stir_piece *piece = chain->pieces + index;
    const bool is_curved = piece->degree > 1 || chain->pieces[stir_piece_before(chain, index)].degree > 1;
    const double turn = fabs(stir_joint_turn(chain, index));
    const bool is_smooth = turn < weak_turn && continues(chain, index, rounding);
    piece->weak = !is_smooth && is_curved && turn < weak_turn;
    piece->corner = !is_smooth && !piece->weak;
}

stir_status stir_chain_check_cusps(const stir_shape *chain, const char *noun, stir_error *error) {
    for (int64_t i = chain->is_open; i < chain->piece_count; i++) {
        const bool is_curved =
            chain->pieces[i].degree > 1 || chain->pieces[stir_piece_before(chain, i)].degree > 1;
        if (chain->pieces[i].corner && is_curved && fabs(stir_joint_turn(chain, i)) > STIR_PI - cusp_opening)
            return STIR_REFUSE(
                error, "the %s has a cusp at %s: its sides must meet at an angle", noun,
                stir_show_point(chain->pieces[i].start, stir_box_diagonal(chain->bounds)).text);
    }
    return STIR_OK;
}
