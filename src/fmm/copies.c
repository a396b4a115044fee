#include "fmm/copies.h"

#include "base/memory.h"

typedef struct {
    stir_copies *copies;
    const stir_tree *sources, *targets;
    double negligible;
    int32_t *pending; /* source nodes that are left to a target's children */
    int64_t *first_pending, pending_count, pending_capacity;
    bool failed;
} pairing;

static void keep_far(pairing *p, stir_far_copies far, const cplx *terms) {
    stir_copies *copies = p->copies;
    p->failed |= !STIR_RESERVE(copies->far, copies->far_capacity, copies->far_count + 1) ||
                 !STIR_RESERVE(copies->terms, copies->term_capacity, copies->term_count + far.term_count);
    if (p->failed)
        return;
    far.first_term = copies->term_count;
    copies->far[copies->far_count++] = far;
    for (int64_t k = 0; k < far.term_count; k++)
        copies->terms[copies->term_count++] = terms[k];
}

static void keep_near(pairing *p, int64_t source, const stir_lattice_sums *found) {
    stir_copies *copies = p->copies;
    p->failed |=
        !STIR_RESERVE(copies->near, copies->near_capacity, copies->near_count + found->near_count + 1);
    for (int k = 0; k < found->near_count && !p->failed; k++)
        copies->near[copies->near_count++] = (stir_node_copy){(int32_t)source, stir_code_of(found->near[k])};
}

static int64_t terms_that_matter(const cplx *sums, double reach, double negligible) {
    int64_t count = 1;
    double power = reach;
    for (int64_t k = 1; k < STIR_MAX_LATTICE_TERMS; k++) {
        if (magnitude(sums[k]) * power > negligible)
            count = k + 1;
        power *= reach;
    }
    return count;
}

static void meet_rows(pairing *p, const stir_node *target, int64_t index) {
    const stir_periods *periods = &p->copies->periods;
    const stir_node *source = &p->sources->nodes[index];
    const cplx offset = target->centre - source->centre;
    const double reach = target->radius + source->radius;
    stir_lattice_sums found;
    stir_find_lattice_sums(periods, offset, reach, &found);
    const stir_green far = stir_analytic_green(periods, offset, found.near_count, found.near);
    found.sums[0] = far.cauchy * periods->vectors[0];
    keep_near(p, index, &found);
    const int64_t count =
        terms_that_matter(found.sums, reach / magnitude(periods->vectors[0]), p->negligible);
    keep_far(p,
             (stir_far_copies){index, 0, count, far.log, source->radius / (found.distance - target->radius),
                               target->radius / (found.distance - source->radius)},
             found.sums);
}

/* Returns whether every row of the source's copies is too far away for anything but a uniform field. */
static bool meet_from_afar(pairing *p, const stir_node *target, int64_t index) {
    const stir_periods *periods = &p->copies->periods;
    const stir_node *source = &p->sources->nodes[index];
    const cplx offset = target->centre - source->centre, period = periods->vectors[0];
    const double across =
        fabs(cross(period, offset - stir_nearest_shift(periods, offset))) / magnitude(period);
    if (across - (target->radius + source->radius) < STIR_ROW_REACH * magnitude(period))
        return false;
    const stir_green far = stir_analytic_green(periods, offset, 0, NULL);
    const cplx uniform = far.cauchy * period;
    keep_far(p, (stir_far_copies){.source = index, .term_count = 1, .level = far.log}, &uniform);
    return true;
}

static bool is_wide(const pairing *p, const stir_node *node) {
    return node->child && node->radius > STIR_WIDEST_NODE * magnitude(p->copies->periods.vectors[0]);
}

/* Returns whether the source must be opened. A node is opened if it is wide, whatever it meets, so the near
 * pairs are the same with the two roles exchanged. */
static bool meet(pairing *p, const stir_node *target, int64_t index) {
    const stir_node *source = &p->sources->nodes[index];
    if (meet_from_afar(p, target, index))
        return false;
    if (is_wide(p, source) && !(is_wide(p, target) && target->radius > source->radius))
        return true;
    if (!is_wide(p, target))
        meet_rows(p, target, index);
    else if (STIR_RESERVE(p->pending, p->pending_capacity, p->pending_count + 1))
        p->pending[p->pending_count++] = (int32_t)index;
    else
        p->failed = true;
    return false;
}

static void meet_subtree(pairing *p, const stir_node *target, int64_t top) {
    for (int64_t n = top; n >= 0;)
        n = meet(p, target, n) ? p->sources->nodes[n].child : node_after(p->sources, top, n);
}

static void pair_nodes(pairing *p) {
    stir_copies *copies = p->copies;
    meet_subtree(p, p->targets->nodes, 0);
    for (int64_t n = 1;; n++) {
        copies->first_near[n] = copies->near_count;
        copies->first_far[n] = copies->far_count;
        p->first_pending[n] = p->pending_count;
        if (n == p->targets->node_count)
            return;
        const stir_node *target = &p->targets->nodes[n];
        for (int64_t i = p->first_pending[target->parent];
             p->pending && i < p->first_pending[target->parent + 1]; i++)
            meet_subtree(p, target, p->pending[i]);
    }
}

stir_status stir_copies_find(stir_copies *copies, const stir_tree *sources, const stir_tree *targets,
                             double bits) {
    const int64_t count = targets->node_count + 1;
    pairing p = {copies, sources, targets, exp2(-bits - 1), .first_pending = STIR_ZEROS(int64_t, count)};
    copies->first_near = STIR_ZEROS(int64_t, count);
    copies->first_far = STIR_ZEROS(int64_t, count);
    p.failed = !p.first_pending || !copies->first_near || !copies->first_far;
    if (!p.failed)
        pair_nodes(&p);
    free(p.first_pending);
    free(p.pending);
    return p.failed ? STIR_NO_MEMORY : STIR_OK;
}

void stir_copies_release(stir_copies *copies) {
    free(copies->first_near);
    free(copies->first_far);
    free(copies->near);
    free(copies->far);
    free(copies->terms);
}
