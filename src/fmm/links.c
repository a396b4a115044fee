#include "fmm/links.h"

#include "base/memory.h"
#include "base/parallel.h"

/* The slowest convergence allowed. It admits squares with one square between them. */
#define WORST_RATIO 0.555

typedef struct {
    int64_t first, count;
} range;

/* Serves the trunk or one branch. */
typedef struct {
    const stir_tree *sources, *targets;
    const stir_copies *copies;
    const stir_reach_kernels *reach;
    double bits;
    stir_links *result;
    const stir_node *root; /* of the branch, or of the whole tree */
    range *handed_down;    /* for each target node, its part of pending */

    stir_link *links;
    stir_node_copy *pending; /* source nodes that are left to a target's children */
    int64_t link_count, link_capacity, pending_count, pending_capacity;
    bool failed;

    stir_cell_code cell; /* of the copy that is being met */
    cplx shift;
} linker;

static uint8_t slowness_of(double ratio) {
    return (uint8_t)(1 - STIR_SLOWNESS_UNIT / log2f((float)larger(ratio, 1e-30)));
}

static void add_link(linker *l, stir_link link) {
    link.cell = l->cell;
    if (l->link_count < l->link_capacity || STIR_RESERVE(l->links, l->link_capacity, l->link_count + 1))
        l->links[l->link_count++] = link;
    else
        l->failed = true;
}

static void hand_down(linker *l, int64_t source) {
    if (l->pending_count < l->pending_capacity ||
        STIR_RESERVE(l->pending, l->pending_capacity, l->pending_count + 1))
        l->pending[l->pending_count++] = (stir_node_copy){(int32_t)source, l->cell};
    else
        l->failed = true;
}

/* Callers subtract the term of a source that is very near a target, so it must be exact. No series serves
 * nearer to a node than about half the spacing of its points, which a leaf learns from its parent. */
static double keep_out(const stir_tree *tree, const stir_node *node) {
    const stir_node *sample = node->child || node->parent < 0 ? node : &tree->nodes[node->parent];
    return sample->radius / sample->count;
}

static bool keeps_out(const linker *l, const stir_node *target, const stir_node *source, double gap) {
    return gap > keep_out(l->sources, source) &&
           (l->sources != l->targets || gap > keep_out(l->targets, target));
}

/* Costs are in the time of one direct pair. */
static bool beats_pairs(const stir_node *target, const stir_node *source, double cost) {
    return target->child || source->child || cost < (double)target->count * source->count;
}

static bool link_series(linker *l, const stir_node *target, const stir_node *source, double distance) {
    const double to_targets = distance - target->radius, to_sources = distance - source->radius;
    if (source->radius > WORST_RATIO * to_targets || target->radius > WORST_RATIO * to_sources ||
        !keeps_out(l, target, source, distance - (target->radius + source->radius)))
        return false;
    const stir_link link = {(int32_t)(source - l->sources->nodes), STIR_MULTIPOLE_TO_LOCAL,
                            slowness_of(source->radius / to_targets),
                            slowness_of(target->radius / to_sources), 0};
    const int64_t product =
        terms_for(link.multipole_slowness, l->bits) * terms_for(link.local_slowness, l->bits);
    if (!beats_pairs(target, source, 150 + 0.35 * product))
        return false;
    add_link(l, link);
    return true;
}

/* The points of the larger node, a leaf, meet the series of the smaller. */
static bool link_leaf_to_series(linker *l, const stir_node *target, const stir_node *source,
                                bool target_larger) {
    const stir_node *leaf = target_larger ? target : source, *small = target_larger ? source : target;
    const stir_split at = split_from((target_larger ? l->targets : l->sources)->at, leaf->begin);
    const double distance =
        l->reach->nearest(leaf->count, at, small->centre + (target_larger ? l->shift : -l->shift));
    if (small->radius > WORST_RATIO * distance || !keeps_out(l, target, source, distance - small->radius))
        return false;
    const uint8_t slowness = slowness_of(small->radius / distance);
    if (!beats_pairs(target, source, (50 + 0.8 * leaf->count) * terms_for(slowness, l->bits) * 0.9))
        return false;
    const int32_t index = (int32_t)(source - l->sources->nodes);
    add_link(l, target_larger ? (stir_link){index, STIR_MULTIPOLE_TO_POINTS, slowness, 0, 0}
                              : (stir_link){index, STIR_POINTS_TO_LOCAL, 0, slowness, 0});
    return true;
}

static stir_link_kind near_kind(const linker *l, const stir_node *target, const stir_node *source) {
    const int64_t offset = source->begin - l->root->begin;
    if (l->sources != l->targets || l->cell || offset < 0 || offset >= l->root->count)
        return STIR_POINTS_TO_POINTS;
    return target->begin < source->begin ? STIR_POINTS_LEADING : STIR_POINTS_FOLLOWING;
}

/* Returns whether the source must be opened. Every choice is the same with the two roles exchanged. */
static bool meet(linker *l, const stir_node *target, int64_t index) {
    const stir_node *source = &l->sources->nodes[index];
    const double distance = magnitude(target->centre - source->centre - l->shift);
    if (distance + (target->radius + source->radius) <= 3 * STIR_COINCIDENT)
        return false;
    if (target == source && source->child && !l->cell) {
        hand_down(l, source->child);
        hand_down(l, source->child + 1);
        return false;
    }
    if (link_series(l, target, source, distance))
        return false;
    const bool target_larger =
        target->radius == source->radius ? target->begin < source->begin : target->radius > source->radius;
    if (!(target_larger ? target : source)->child && link_leaf_to_series(l, target, source, target_larger))
        return false;
    if (source->child && !(target_larger && target->child))
        return true;
    if (target->child)
        hand_down(l, index);
    else
        add_link(l, (stir_link){(int32_t)index, near_kind(l, target, source), 0, 0, 0});
    return false;
}

static void meet_subtree(linker *l, const stir_node *target, stir_node_copy top) {
    l->cell = top.cell;
    l->shift = top.cell ? stir_cell_shift(&l->copies->periods, stir_cell_of(top.cell)) : 0;
    for (int64_t n = top.source; n >= 0;)
        n = meet(l, target, n) ? l->sources->nodes[n].child : node_after(l->sources, top.source, n);
}

/* Sorts the links from first to the end of the block, by way of the room beyond them. */
static stir_link_span sorted_by_kind(linker *l, int64_t first) {
    stir_link_span span = {0};
    const int64_t count = l->link_count - first;
    l->failed |= !STIR_RESERVE(l->links, l->link_capacity, l->link_count + count);
    if (l->failed || count == 0)
        return span;
    const stir_link *unsorted =
        memcpy(l->links + l->link_count, l->links + first, (size_t)count * sizeof(stir_link));
    for (int64_t i = 0; i < count; i++)
        span.start[unsorted[i].kind]++;
    for (int kind = 1; kind <= STIR_LINK_KINDS; kind++)
        span.start[kind] += span.start[kind - 1];
    for (int64_t i = count - 1; i >= 0; i--)
        l->links[first + --span.start[unsorted[i].kind]] = unsorted[i];
    return span;
}

/* above is the linker that served the node's parent. */
static void link_node(linker *l, const linker *above, int64_t n) {
    const stir_node *target = &l->targets->nodes[n];
    const int64_t first_link = l->link_count, first_pending = l->pending_count;
    const int64_t *first_near = l->copies->first_near;
    if (first_near)
        for (int64_t i = first_near[n]; i < first_near[n + 1]; i++)
            meet_subtree(l, target, l->copies->near[i]);
    else if (n == 0)
        meet_subtree(l, target, (stir_node_copy){0, 0});
    for (int64_t i = 0; n > 0 && above->pending && i < l->handed_down[target->parent].count; i++)
        meet_subtree(l, target, above->pending[l->handed_down[target->parent].first + i]);
    l->handed_down[n] = (range){first_pending, l->pending_count - first_pending};
    l->result->of_target[n] = sorted_by_kind(l, first_link);
}

/* Once a block has stopped growing, its nodes take their parts of it in the order in which they were linked.
 */
static void take_links(linker *l, int64_t n, int64_t *taken) {
    stir_link_span *span = &l->result->of_target[n];
    if (l->links)
        span->links = l->links + *taken;
    *taken += span->start[STIR_LINK_KINDS];
}

static bool link_branch(void *context, int64_t b, int thread) {
    (void)thread;
    const linker *trunk = context;
    const stir_branch *branch = &trunk->targets->branches[b];
    linker l = {.sources = trunk->sources,
                .targets = trunk->targets,
                .copies = trunk->copies,
                .reach = trunk->reach,
                .bits = trunk->bits,
                .result = trunk->result,
                .root = &trunk->targets->nodes[branch->root],
                .handed_down = trunk->handed_down};
    for (int64_t i = 0; i < branch_size(branch); i++)
        link_node(&l, i == 0 ? trunk : &l, branch_node(branch, i));
    for (int64_t i = 0, taken = 0; i < branch_size(branch); i++)
        take_links(&l, branch_node(branch, i), &taken);
    l.result->blocks[b] = l.links;
    free(l.pending);
    return !l.failed;
}

static bool link_all(linker *trunk) {
    const stir_tree *targets = trunk->targets;
    for (int64_t n = 0; n < targets->top_count; n++)
        if (in_trunk(targets, n))
            link_node(trunk, trunk, n);
    for (int64_t n = 0, taken = 0; n < targets->top_count; n++)
        if (in_trunk(targets, n))
            take_links(trunk, n, &taken);
    trunk->result->blocks[targets->branch_count] = trunk->links;
    const bool linked =
        stir_parallel_each(stir_threads_if(targets->count >= 4 * (int64_t)STIR_PARALLEL_POINTS),
                           targets->branch_count, link_branch, trunk);
    free(trunk->pending);
    return linked && !trunk->failed;
}

static void raise_to(uint8_t *slowness, uint8_t least) {
    *slowness = *slowness > least ? *slowness : least;
}

/* The distance from a node's centre within which its own links leave its series unused. */
static double own_clearance(const stir_node *node, int slowness) {
    return slowness ? node->radius * exp2f(fminf((float)STIR_SLOWNESS_UNIT / slowness, 100)) : INFINITY;
}

/* A child's series also serves whatever its parent's does, from no nearer than the parent's clearance less
 * the offset between them. With as many terms as the parent's it loses nothing at all. */
static bool inherit_slowness(const stir_tree *tree, uint8_t *slowness) {
    double *clearance = STIR_NEW(double, tree->node_count);
    if (!clearance)
        return false;
    for (int64_t n = 0; n < tree->node_count; n++) {
        const stir_node *node = &tree->nodes[n];
        clearance[n] = own_clearance(node, slowness[n]);
        if (n == 0 || !slowness[node->parent])
            continue;
        const double inherited =
            clearance[node->parent] - magnitude(node->centre - tree->nodes[node->parent].centre);
        const uint8_t needed =
            node->radius < WORST_RATIO * inherited ? slowness_of(node->radius / inherited) : UINT8_MAX;
        raise_to(&slowness[n], needed < slowness[node->parent] ? needed : slowness[node->parent]);
        clearance[n] = smaller(clearance[n], inherited);
    }
    free(clearance);
    return true;
}

static void raise_for_far_copies(stir_links *links, const stir_copies *copies, const stir_tree *targets) {
    for (int64_t n = 0; copies->first_far && n < targets->node_count; n++)
        for (int64_t i = copies->first_far[n]; i < copies->first_far[n + 1]; i++) {
            const stir_far_copies *far = &copies->far[i];
            raise_to(&links->multipole_slowness[far->source], slowness_of(far->multipole_ratio));
            raise_to(&links->local_slowness[n], slowness_of(far->local_ratio));
        }
}

static bool find_node_slowness(stir_links *links, const stir_tree *sources, const stir_tree *targets) {
    for (int64_t n = 0; n < targets->node_count; n++)
        for (int64_t i = 0; i < links->of_target[n].start[STIR_POINTS_TO_POINTS]; i++) {
            const stir_link link = links->of_target[n].links[i];
            raise_to(&links->multipole_slowness[link.source], link.multipole_slowness);
            raise_to(&links->local_slowness[n], link.local_slowness);
        }
    return inherit_slowness(sources, links->multipole_slowness) &&
           inherit_slowness(targets, links->local_slowness);
}

stir_status stir_links_find(stir_links *links, const stir_tree *sources, const stir_tree *targets,
                            const stir_copies *copies, const stir_reach_kernels *reach, double bits) {
    links->of_target = STIR_NEW(stir_link_span, targets->node_count);
    links->multipole_slowness = STIR_ZEROS(uint8_t, sources->node_count);
    links->local_slowness = STIR_ZEROS(uint8_t, targets->node_count);
    links->blocks = STIR_ZEROS(stir_link *, targets->branch_count + 1);
    links->block_count = links->blocks ? targets->branch_count + 1 : 0;
    linker trunk = {.sources = sources,
                    .targets = targets,
                    .copies = copies,
                    .reach = reach,
                    .bits = bits,
                    .result = links,
                    .root = targets->nodes,
                    .handed_down = STIR_NEW(range, targets->node_count)};
    const bool linked = links->of_target && links->multipole_slowness && links->local_slowness &&
                        links->blocks && trunk.handed_down && link_all(&trunk);
    free(trunk.handed_down);
    if (linked)
        raise_for_far_copies(links, copies, targets);
    return linked && find_node_slowness(links, sources, targets) ? STIR_OK : STIR_NO_MEMORY;
}

void stir_links_release(stir_links *links) {
    for (int64_t b = 0; b < links->block_count; b++)
        free(links->blocks[b]);
    free(links->blocks);
    free(links->of_target);
    free(links->multipole_slowness);
    free(links->local_slowness);
}
