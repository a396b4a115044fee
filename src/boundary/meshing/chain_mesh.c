/* A chain's first panels: each corner is made as large as its surroundings allow, and plain panels fill the
 * rest. */
#include "boundary/meshing/mesher.h"
#include "geometry/shape/chain.h"

/* In lengths of a corner's inner panel: how far other things stay away, and the least length of its sides. A
 * shallow corner may reach half way to the next, and a root's block is twice as long as its corner. */
#define CORNER_CLEARANCE 2.5
#define SHALLOW_CLEARANCE 1.9
#define CORNER_SIDE 5
#define ROOT_SIDE 10

/* In radians. Up to this turn, each arm's far half is as smooth to the other as at a straight joint. */
#define SHALLOW_TURN 0.5

/* A shallow corner's panel grows by up to this, rather than leave a sliver. */
#define MOST_STRETCH 1.3

/* The start of a piece if direction is 1, and its end if -1. */
typedef struct {
    const stir_shape *chain;
    int64_t piece;
    int direction;
    double speed;
    double most, share; /* of the piece's parameter, for the inner panel */
} arm;

/* The arms come in, go out, and go along a fence; each may be missing. */
enum { IN, OUT, FENCE, ARMS };

typedef struct {
    arm arms[ARMS];
    cplx apex;
    bool is_shallow;
    int64_t fence;
} joint;

static arm arm_of(const stir_shape *chain, int64_t piece, int direction, double side) {
    return (arm){chain,    piece, direction, magnitude(stir_shape_arc(chain, piece, -direction, 1).c[1]),
                 2 / side, 0};
}

static int64_t fence_at(const stir_mesher *m, int64_t piece) {
    for (int64_t k = 0; m->fixed && k < m->fixed->count; k++) {
        const stir_fixed_part *part = m->fixed->parts + k;
        if (part->is_fence && part->root_part == m->part && part->root_piece == piece)
            return k;
    }
    return 0;
}

/* The joint at the start of a piece; an open chain's end counts as that of the piece after its last. */
static joint joint_of(const stir_mesher *m, int64_t piece) {
    const stir_shape *chain = m->shape;
    const bool is_end = piece == chain->piece_count;
    joint at = {.apex = is_end ? chain->to : chain->pieces[piece].start};
    if (!is_end && !stir_piece_is_singular(chain, piece))
        return at;
    const int64_t before = stir_piece_before(chain, piece);
    at.fence = fence_at(m, piece);
    if (piece > 0 || !chain->is_open)
        at.arms[IN] = arm_of(chain, before, -1, at.fence ? ROOT_SIDE : CORNER_SIDE);
    if (!is_end)
        at.arms[OUT] = arm_of(chain, piece, 1, at.fence ? ROOT_SIDE : CORNER_SIDE);
    if (at.fence)
        at.arms[FENCE] = arm_of(&m->fixed->parts[at.fence].shape, 0, 1, CORNER_SIDE);
    at.is_shallow = at.arms[IN].chain && at.arms[OUT].chain && !at.fence &&
                    !stir_part_is_slit(chain, m->fixed, m->part) &&
                    fabs(stir_joint_turn(chain, piece)) < SHALLOW_TURN;
    if (at.is_shallow) {
        at.arms[IN].most = stir_piece_is_singular(chain, before) ? 1 : 2;
        at.arms[OUT].most = stir_piece_is_singular(chain, stir_piece_after(chain, piece)) ? 1 : 2;
    }
    return at;
}

static double clearance_at(const stir_mesher *m, const joint *at, double limit) {
    limit = stir_neighbour_distance(m->surroundings, m->owner, at->apex, limit);
    const double height = 2 * stir_domain_height(&m->surroundings->scene->domain, at->apex);
    limit = height > 0 ? smaller(height, limit) : limit;
    for (int64_t k = 0; k < (m->fixed ? m->fixed->count : 1); k++)
        limit = stir_self_distance(stir_part_shape(m->shape, m->fixed, k), at->apex, at->is_shallow, limit);
    for (int k = 0; k < m->own_count; k++)
        limit = smaller(magnitude(m->own[k] - at->apex), limit);
    return stir_feature_distance(m->surroundings, at->apex, limit);
}

/* The whole of a corner's side must be as gentle as one panel, so that its speed hardly changes. */
static bool try_length(joint *at, double length, double clearance) {
    bool fits = true;
    for (arm *a = at->arms; a < at->arms + ARMS; a++) {
        if (!a->chain)
            continue;
        const bool fills = at->is_shallow && a->most * a->speed <= smaller(MOST_STRETCH * length,
                                                                           clearance / SHALLOW_CLEARANCE);
        a->share = fills ? a->most : stir_exact_share(smaller(length / a->speed, a->most));
        const stir_arc side =
            at->is_shallow
                ? stir_shape_arc(a->chain, a->piece, a->direction * (a->share / 2 - 1), a->share / 2)
                : stir_shape_arc(a->chain, a->piece, -a->direction, 2 * a->share);
        fits = fits && stir_arc_is_gentle(&side);
    }
    return fits && (at->is_shallow ? SHALLOW_CLEARANCE : CORNER_CLEARANCE) * length <= clearance;
}

/* Halving from the largest size gives few distinct corners, which share their compression. */
static joint sized_joint(const stir_mesher *m, int64_t piece) {
    joint at = joint_of(m, piece);
    double length = INFINITY;
    for (const arm *a = at.arms; a < at.arms + ARMS; a++)
        length = a->chain ? smaller(a->most * a->speed, length) : length;
    if (length == INFINITY)
        return at;
    const double clearance = clearance_at(m, &at, CORNER_CLEARANCE * length * 1.01);
    while (!try_length(&at, length, clearance) && length >= STIR_SHORTEST_PANEL * m->shape->rounding)
        length /= 2;
    return at;
}

/* The share of its piece that an arm and its block take. */
static double reach_of(const joint *at, int way) {
    return at->arms[way].share * (at->is_shallow ? 1 : at->fence ? 4 : 2);
}

static bool add_arm(const stir_mesher *m, const joint *at, int way) {
    const arm *a = at->arms + way;
    const stir_role role = at->is_shallow ? (way == IN ? STIR_SHALLOW_IN : STIR_SHALLOW_OUT)
                                          : (way == IN ? STIR_INNER_IN : STIR_INNER_OUT);
    return !a->chain ||
           stir_mesh_add_arm(m->mesh, (stir_span){0, 0, a->piece, role, m->part}, a->share, m->order);
}

static bool mesh_from(const stir_mesher *m, joint first);

/* The flow from outside a block is singular where the block ends, and on the fence it must be smooth. */
static bool add_fence(const stir_mesher *m, const joint *root) {
    stir_mesher along = *m;
    along.part = root->fence;
    along.shape = root->arms[FENCE].chain;
    along.own_count = 2;
    for (int way = IN; way <= OUT; way++) {
        const arm *a = root->arms + way;
        along.own[way] =
            stir_shape_fine_point(a->chain, a->piece, a->direction * (reach_of(root, way) - 1), 0).at;
    }
    return mesh_from(&along, (joint){.arms[OUT] = root->arms[FENCE], .apex = root->apex});
}

static bool add_joint(const stir_mesher *m, const joint *at) {
    const arm *in = at->arms + IN, *out = at->arms + OUT;
    if (!at->fence)
        return add_arm(m, at, IN) && add_arm(m, at, OUT);
    return stir_add_resolved(m, in->piece, 1 - reach_of(at, IN), 1 - 2 * in->share, STIR_BESIDE_IN) &&
           add_arm(m, at, IN) && add_fence(m, at) && add_arm(m, at, OUT) &&
           stir_add_resolved(m, out->piece, -1 + 2 * out->share, -1 + reach_of(at, OUT), STIR_BESIDE_OUT);
}

static bool mesh_from(const stir_mesher *m, joint first) {
    const stir_shape *chain = m->shape;
    joint start = first;
    for (int64_t k = 0; k < chain->piece_count; k++) {
        const joint end = k + 1 < chain->piece_count || chain->is_open ? sized_joint(m, k + 1) : first;
        const double from = -1 + reach_of(&start, OUT), to = 1 - reach_of(&end, IN);
        if (!add_joint(m, &start) || (from < to && !stir_add_resolved(m, k, from, to, STIR_PLAIN)))
            return false;
        start = end;
    }
    return !chain->is_open || add_joint(m, &start);
}

bool stir_mesh_chain(const stir_mesher *m) {
    return mesh_from(m, sized_joint(m, 0));
}

bool stir_mesh_fixed_boundary(stir_mesher m) {
    const stir_fixed_boundary *fixed = m.fixed;
    /* A vessel with fences needs a core; see boundary/panels/potential.c. */
    if (m.owner == STIR_VESSEL && fixed->count > 1)
        m.own[m.own_count++] = stir_shape_deep_point(&fixed->parts[0].shape);
    for (m.part = 0; m.part < fixed->count; m.part++) {
        const stir_fixed_part *part = fixed->parts + m.part;
        m.shape = &part->shape;
        if ((!part->is_fence || part->root_part == STIR_ON_WALL) && !stir_mesh_chain(&m))
            return false;
    }
    return true;
}
