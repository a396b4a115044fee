/* The plain sum over all charges, with each close patch's share of it replaced by that patch's exact field.
 */
#include "flow/field/batch.h"

#include "flow/field/close.h"
#include "fmm/green.h"
#include "fmm/sum.h"

#include <string.h>

enum { MOST_SERIES_TERMS = 700 /* for which summing every series beats the charges */ };

static void add_sums(int64_t count, stir_sums from, stir_sums to) {
    for (int64_t i = 0; i < count && to.velocity; i++)
        to.velocity[i] += from.velocity[i];
    for (int64_t i = 0; i < count && to.potential; i++)
        to.potential[i] += from.potential[i];
}

static void sum_plainly(const stir_target_batch *batch, int64_t first, int64_t end, stir_fine_points targets,
                        stir_sums out) {
    const stir_nodes nodes = batch->field->nodes;
    const stir_fine_points sources = stir_evaluated_sources(batch->field, first, end - first);
    if (out.velocity)
        stir_direct_cauchy(sources, nodes.charges + first, targets, out.velocity);
    if (!out.potential)
        return;
    stir_direct_cauchy(sources, (batch->drift ? batch->drift->charges : nodes.potential_charges) + first,
                       targets, out.potential);
    if (batch->drift || !batch->field->has_circulation)
        return;
    double psi[STIR_BATCH];
    stir_direct_log(stir_coarse(sources.count, sources.at), nodes.log_charges + first, targets, psi);
    for (int64_t i = 0; i < targets.count; i++)
        out.potential[i] += complex_of(0, psi[i]);
}

/* V(z) q / (z - node) is V(node) q / (z - node) + i spin q, and the drift is the sum of the first terms. */
static void find_drift(const stir_target_batch *batch, const stir_field_patch *patch, int64_t count,
                       const stir_fine_point *fine_points, stir_sums out) {
    const stir_rigid_motion motion = batch->drift->motions[batch->field->patch_owners[patch->number]];
    cplx net = 0;
    for (int64_t k = 0; k < patch->patch.count && motion.spin != 0; k++)
        net += batch->field->nodes.charges[patch->first_node + k];
    for (int64_t i = 0; i < count; i++)
        out.potential[i] =
            stir_velocity_at(motion, fine_points[i].at) * out.velocity[i] - motion.spin * times_i(net);
}

/* The field of a patch, or none if it is left out. */
static void sum_exactly(const stir_target_batch *batch, const stir_field_patch *patch, int64_t count,
                        const stir_fine_point *fine_points, bool left_out, stir_sums out) {
    if (left_out && out.velocity)
        memset(out.velocity, 0, (size_t)count * sizeof *out.velocity);
    else
        patch->boundary->kind->evaluate(patch->boundary, patch->index, count, fine_points, out.velocity,
                                        batch->drift ? NULL : out.potential);
    if (batch->drift && out.velocity && out.potential)
        find_drift(batch, patch, count, fine_points, out);
}

/* The points that lie on a patch's own boundary, a bit for each. */
static uint64_t own_members(const stir_target_batch *batch, int64_t patch) {
    uint64_t members = 0;
    for (int64_t i = 0; batch->owners && i < batch->count; i++)
        members |= (uint64_t)(batch->owners[i] == batch->field->patch_owners[patch]) << i;
    return members;
}

/* Whether a target is so near a node that its term would swamp the rest of the plain sum. */
static bool crowds_a_node(const stir_field *field, const stir_field_patch *patch, bool is_copy,
                          stir_fine_point fine_point) {
    const cplx *points = field->nodes.points + patch->first_node,
               *rests = field->nodes.rests + patch->first_node;
    const double share = smaller(DBL_EPSILON / field->sum_tolerance, 3e-3),
                 spacing = field->spacings[patch->number];
    for (int64_t k = 0; k < patch->patch.count; k++) {
        const cplx offset = fine_point.at - points[k];
        const double steps = larger(fabs(creal(offset)), fabs(cimag(offset))) / spacing;
        if (steps > 2)
            k += (int64_t)smaller(steps - 2, (double)patch->patch.count);
        else if (abs_squared(offset) < share * share * abs_squared(points[k] - points[k > 0 ? k - 1 : 1]))
            return is_copy || offset != 0 || fine_point.rest != rests[k];
    }
    return false;
}

typedef struct {
    const stir_target_batch *batch;
    stir_sums plain, corrections;
    uint64_t resummed;
} batch_work;

/* With periods, the plain sum at one point, pair by pair, but for one copy of a patch. */
static void sum_copies_without(const stir_target_batch *batch, const stir_field_patch *patch,
                               stir_cell left_out, stir_fine_point target, stir_sums out) {
    const stir_field *field = batch->field;
    const cplx *dipoles = batch->drift ? batch->drift->charges : field->nodes.potential_charges;
    cplx velocity = 0, potential = 0;
    for (int64_t j = 0; j < field->source_count; j++) {
        const stir_fine_point source = {field->nodes.points[j], field->nodes.rests[j]};
        const stir_cell cell = stir_nearest_cell(&field->periods, target.at - source.at);
        const cplx z = stir_fine_offset(stir_unshifted(field, cell, target), source);
        const bool in_patch = j >= patch->first_node && j < patch->first_node + patch->patch.count;
        stir_green term = stir_green_of_copies(&field->periods, z);
        if (!in_patch || !stir_same_cell(cell, left_out))
            term = stir_green_plus(term, 1, z);
        if (in_patch && !stir_same_cell(cell, left_out))
            term =
                stir_green_plus(term, -1, stir_fine_offset(stir_unshifted(field, left_out, target), source));
        velocity += field->nodes.charges[j] * term.cauchy;
        potential += dipoles[j] * term.cauchy +
                     complex_of(0, batch->drift ? 0 : field->nodes.log_charges[j] * term.log);
    }
    if (out.velocity)
        *out.velocity = velocity;
    if (out.potential)
        *out.potential = potential;
}

static void resum_without(batch_work *work, const stir_field_patch *patch, stir_cell cell, int place) {
    const stir_target_batch *batch = work->batch;
    const stir_fine_points point = {1, &batch->fine_points[place].at, &batch->fine_points[place].rest};
    stir_batch_sums after;
    const stir_sums own = stir_sums_from(work->plain, place);
    work->resummed |= (uint64_t)1 << place;
    if (batch->field->periods.count > 0) {
        sum_copies_without(batch, patch, cell, batch->fine_points[place], own);
        return;
    }
    sum_plainly(batch, 0, patch->first_node, point, own);
    sum_plainly(batch, patch->first_node + patch->patch.count, batch->field->source_count, point,
                stir_sums_like(&after, own));
    add_sums(1, stir_sums_like(&after, own), own);
}

static void correct_members(batch_work *work, stir_close_run run, bool left_out) {
    const stir_target_batch *batch = work->batch;
    const stir_field_patch patch = stir_field_patch_at(batch->field, run.patch);
    stir_gathered close;
    stir_batch_sums exact, plain;
    const stir_sums out = work->corrections;
    stir_gather(batch->field, batch->fine_points, run, &close);
    sum_exactly(batch, &patch, close.count, close.fine_points, left_out, stir_sums_like(&exact, out));
    sum_plainly(batch, patch.first_node, patch.first_node + patch.patch.count, stir_gathered_points(&close),
                stir_sums_like(&plain, out));
    for (int64_t i = 0; i < close.count; i++) {
        const int place = close.places[i];
        const bool resum = !(work->resummed >> place & 1) &&
                           crowds_a_node(batch->field, &patch, !stir_is_home(run.cell), close.fine_points[i]);
        if (resum)
            resum_without(work, &patch, run.cell, place);
        if (out.velocity)
            out.velocity[place] += exact.velocity[i] - (resum ? 0 : plain.velocity[i]);
        if (out.potential)
            out.potential[place] += exact.potential[i] - (resum ? 0 : plain.potential[i]);
    }
}

static void correct_run(void *context, stir_close_run run) {
    batch_work *work = context;
    const uint64_t own = stir_is_home(run.cell) ? run.members & own_members(work->batch, run.patch) : 0;
    if (own != run.members)
        correct_members(work, (stir_close_run){run.patch, run.members & ~own, run.cell}, false);
    if (own != 0 && work->batch->own == STIR_OWN_FAR_PART)
        correct_members(work, (stir_close_run){run.patch, own, run.cell}, true);
}

static void correct_close_patches(const stir_target_batch *batch, stir_sums out) {
    stir_batch_sums corrections;
    memset(&corrections, 0, sizeof corrections);
    batch_work work = {batch, out, stir_sums_like(&corrections, out), 0};
    stir_find_close(
        &(stir_close_search){batch->field, batch->count, batch->fine_points, false, -1, correct_run, &work});
    add_sums(batch->count, work.corrections, out);
}

static void add_every_series(const stir_target_batch *batch, stir_sums out) {
    stir_batch_sums room;
    const stir_sums one = stir_sums_like(&room, out);
    for (int64_t k = 0; k < batch->field->first_patches[batch->field->boundary_count]; k++) {
        const stir_field_patch patch = stir_field_patch_at(batch->field, k);
        sum_exactly(batch, &patch, batch->count, batch->fine_points, false, one);
        for (uint64_t own = own_members(batch, k); own != 0; own &= own - 1) {
            const int place = __builtin_ctzll(own);
            room.velocity[place] = room.potential[place] = 0;
        }
        add_sums(batch->count, one, out);
    }
}

bool stir_field_uses_series(const stir_field *field) {
    return field->series_terms > 0 && field->series_terms <= MOST_SERIES_TERMS;
}

void stir_sum_batch(const stir_target_batch *batch, bool planned, stir_sums out) {
    const stir_field *field = batch->field;
    if (!planned) {
        cplx points[STIR_BATCH], rests[STIR_BATCH];
        for (int64_t i = 0; i < batch->count; i++) {
            points[i] = batch->fine_points[i].at;
            rests[i] = batch->fine_points[i].rest;
        }
        sum_plainly(batch, stir_field_uses_series(field) ? field->node_count : 0, field->source_count,
                    (stir_fine_points){batch->count, points, rests}, out);
    }
    if (stir_field_uses_series(field))
        add_every_series(batch, out);
    else
        correct_close_patches(batch, out);
}
