/* Walls are taken as two sides of a box that is too large to matter, so that they join as a vessel does. The
 * box's own pieces are dropped afterward. */
#include "scene/fixed.h"

#include "base/memory.h"
#include "geometry/bounds/input.h"
#include "geometry/overlay/overlay.h"
#include "geometry/query/contact.h"
#include "stirflow/limits.h"

/* In radians: a fence that leaves its root flatter than this makes a cusp. */
static const double flattest_root = 1e-3;

typedef struct {
    const stir_scene *scene;
    stir_fixed_boundary *fixed;
    /* The vessel or the box, then the attached bodies. */
    int64_t count, *owners;
    const stir_shape **shapes;
    stir_shape *box;
    stir_overlay overlay;
    stir_shape outline;
    stir_error *error;
} joining;

void stir_fixed_boundary_clear(stir_fixed_boundary *fixed) {
    for (int64_t k = 0; k < fixed->count; k++)
        stir_shape_clear(&fixed->parts[k].shape);
    free(fixed->parts);
    free(fixed->is_joined);
    *fixed = (stir_fixed_boundary){0};
}

static stir_status make_box(joining *join) {
    const stir_domain *domain = &join->scene->domain;
    stir_box box = stir_box_around(stir_domain_origin(domain, join->shapes[1]->center), 0);
    for (int64_t i = 1; i < join->count; i++)
        box = stir_box_union(box, join->shapes[i]->bounds);
    box = stir_box_grown(box, stir_box_diagonal(box) / 4);
    box.y0 = domain->walls[0].y;
    box.y1 = domain->wall_count > 1 ? domain->walls[1].y : box.y1;
    const stir_complex corners[] = {{box.x0, box.y0}, {box.x1, box.y0}, {box.x1, box.y1}, {box.x0, box.y1}};
    return stir_shape_polygon(4, corners, &join->box, join->error);
}

static stir_status list_shapes(joining *join) {
    const stir_scene *scene = join->scene;
    join->owners = STIR_NEW(int64_t, join->count);
    join->shapes = STIR_NEW(const stir_shape *, join->count);
    if (!join->owners || !join->shapes)
        return STIR_NO_MEMORY;
    for (int64_t b = 0, i = 1; b < scene->body_count; b++)
        if (scene->bodies[b].attached) {
            join->owners[i] = b;
            join->shapes[i++] = &scene->bodies[b].shape;
        }
    if (!scene->has_vessel)
        STIR_TRY(make_box(join));
    join->owners[0] = STIR_VESSEL;
    join->shapes[0] = scene->has_vessel ? &scene->vessel : join->box;
    return STIR_OK;
}

/* Takes the chain, whatever the status. */
static stir_status add_part(const joining *join, stir_status status, stir_fixed_part part) {
    stir_fixed_boundary *fixed = join->fixed;
    if (status == STIR_OK && !STIR_RESERVE(fixed->parts, fixed->capacity, fixed->count + 1))
        status = STIR_NO_MEMORY;
    if (status != STIR_OK) {
        stir_shape_clear(&part.shape);
        return status;
    }
    for (int64_t k = 0; k < part.shape.piece_count; k++)
        part.shape.pieces[k].source = join->owners[part.shape.pieces[k].source];
    fixed->parts[fixed->count++] = part;
    fixed->rounding = larger(part.shape.rounding, fixed->rounding);
    return STIR_OK;
}

static stir_point_text show(const joining *join, cplx z) {
    return stir_show_point(z, stir_box_diagonal(join->outline.bounds));
}

static stir_label label_of(const joining *join, int64_t shape) {
    return stir_scene_label(join->scene, join->owners[shape]);
}

/* The foot of z on the nearest wall. */
static cplx on_wall(const joining *join, cplx z) {
    const stir_domain *domain = &join->scene->domain;
    const bool is_second = stir_domain_height(domain, z) < stir_wall_height(domain->walls[0], z);
    return complex_of(creal(z), domain->walls[is_second].y);
}

static stir_status copy_bump(const joining *join, int64_t first, stir_chain_builder *builder) {
    const stir_shape *outline = &join->outline;
    int64_t k = first;
    for (; outline->pieces[k].source > 0; k = stir_piece_after(outline, k)) {
        const stir_piece *piece = outline->pieces + k;
        const stir_arc arc = stir_arc_of(outline, k, 0);
        STIR_TRY(stir_chain_append(builder, k == first ? on_wall(join, piece->start) : piece->start,
                                   piece->corner, &arc));
        builder->shape.pieces[builder->shape.piece_count - 1].weak = piece->weak && k != first;
        builder->shape.pieces[builder->shape.piece_count - 1].source = piece->source;
    }
    stir_chain_leave_open(&builder->shape, on_wall(join, outline->pieces[k].start));
    return stir_chain_finish(&builder->shape);
}

static stir_status add_solids(const joining *join) {
    const stir_shape *outline = &join->outline;
    if (join->scene->has_vessel) {
        stir_fixed_part whole = {0};
        const stir_status status = stir_shape_copy(outline, &whole.shape);
        return add_part(join, status, whole);
    }
    for (int64_t k = 0; k < outline->piece_count; k++) {
        if (outline->pieces[k].source == 0 || outline->pieces[stir_piece_before(outline, k)].source > 0)
            continue;
        stir_chain_builder builder = {0};
        const stir_status status = copy_bump(join, k, &builder);
        STIR_TRY(add_part(join, status, (stir_fixed_part){.shape = builder.shape}));
    }
    return STIR_OK;
}

/* The piece that starts at a point which is one of a chain's joints. */
static int64_t joint_at(const stir_shape *chain, cplx z) {
    const stir_chain_foot foot = stir_chain_nearest(chain, z);
    return foot.u < 0 ? foot.piece : stir_piece_after(chain, foot.piece);
}

static stir_status check_root(const joining *join, const stir_shape *fence, int64_t joint) {
    const stir_shape *outline = &join->outline;
    const int64_t before = stir_piece_before(outline, joint), slit = fence->pieces[0].source;
    const cplx leaving = stir_piece_jet(fence, 0, -1).first;
    if (fabs(carg(leaving * conj(stir_piece_jet(outline, joint, -1).first))) < flattest_root ||
        fabs(carg(-leaving * conj(stir_piece_jet(outline, before, 1).first))) < flattest_root)
        return STIR_REFUSE(join->error, "%s makes a cusp at %s: it must meet what it joins at an angle",
                           label_of(join, slit).text, show(join, fence->from).text);
    if (!join->scene->has_vessel &&
        (outline->pieces[joint].source == 0) != (outline->pieces[before].source == 0))
        return STIR_REFUSE(join->error,
                           "%s starts just where another body meets the wall, at %s: move it onto either",
                           label_of(join, slit).text, show(join, fence->from).text);
    return STIR_OK;
}

/* Finds the part that a fence stands on, and makes a corner there. */
static stir_status plant(const joining *join, stir_fixed_part *fence) {
    const cplx root = fence->shape.from;
    const int64_t joint = joint_at(&join->outline, root);
    STIR_TRY(check_root(join, &fence->shape, joint));
    if (!join->scene->has_vessel && join->outline.pieces[joint].source == 0) {
        fence->root_part = STIR_ON_WALL;
        fence->shape.from = fence->shape.pieces[0].start = on_wall(join, root);
        return STIR_OK;
    }
    for (int64_t k = 0; k < join->fixed->count && !join->fixed->parts[k].is_fence; k++) {
        stir_shape *solid = &join->fixed->parts[k].shape;
        const int64_t piece = joint_at(solid, root);
        if (solid->pieces[piece].start == root) {
            fence->root_part = k;
            fence->root_piece = piece;
            solid->pieces[piece].corner = true;
            solid->pieces[piece].weak = false;
            return STIR_OK;
        }
    }
    return STIR_REFUSE(join->error, "%s grazes what it joins near %s: it must meet it at an angle",
                       label_of(join, fence->shape.pieces[0].source).text, show(join, root).text);
}

static stir_status make_fence(const joining *join, const stir_run *run, stir_fixed_part *fence) {
    const stir_shape *slit = join->overlay.chains + run->from.shape;
    const bool backward = run->from.node == STIR_NO_NODE;
    if (!backward && run->to.node != STIR_NO_NODE)
        return STIR_REFUSE(
            join->error, "%s shuts off part of the fluid, between %s and %s: leave one of its ends free",
            label_of(join, run->from.shape).text, show(join, join->overlay.nodes[run->from.node]).text,
            show(join, join->overlay.nodes[run->to.node]).text);
    stir_chain_builder builder = {0};
    const stir_status status = stir_append_run(&builder, &join->overlay, run, backward);
    fence->shape = builder.shape;
    STIR_TRY(status);
    fence->shape.pieces[0].weak = false;
    stir_chain_leave_open(&fence->shape, backward ? slit->from : slit->to);
    STIR_TRY(stir_chain_finish(&fence->shape));
    return plant(join, fence);
}

static stir_status check_last_fence(const joining *join) {
    const stir_fixed_part *last = join->fixed->parts + join->fixed->count - 1;
    cplx where;
    for (const stir_fixed_part *other = join->fixed->parts; other < last; other++)
        if (other->is_fence && stir_boxes_meet(other->shape.bounds, last->shape.bounds) &&
            stir_shapes_meet(&other->shape, &last->shape, &where))
            return STIR_REFUSE(join->error,
                               "%s and %s cross or touch near %s: a slit may be attached to a vessel, a wall "
                               "or a closed body, but not to a slit",
                               stir_scene_label(join->scene, other->shape.pieces[0].source).text,
                               stir_scene_label(join->scene, last->shape.pieces[0].source).text,
                               show(join, where).text);
    return STIR_OK;
}

static stir_status add_fences(const joining *join) {
    for (int64_t k = 0; k < join->overlay.run_count; k++) {
        const stir_run *run = join->overlay.runs + k;
        if (!join->overlay.chains[run->from.shape].is_open)
            continue;
        stir_fixed_part fence = {.is_fence = true};
        const stir_status status = make_fence(join, run, &fence);
        STIR_TRY(add_part(join, status, fence));
        STIR_TRY(check_last_fence(join));
    }
    return STIR_OK;
}

static stir_status join_all(joining *join) {
    stir_fixed_boundary *fixed = join->fixed;
    STIR_TRY(list_shapes(join));
    STIR_TRY(stir_overlay_init(&join->overlay, join->count, join->shapes, true, join->error));
    if (join->overlay.cut_count == 0)
        return STIR_OK;
    fixed->body_count = join->scene->body_count;
    fixed->is_joined = STIR_ZEROS(bool, join->scene->body_count);
    if (!fixed->is_joined)
        return STIR_NO_MEMORY;
    for (int64_t i = join->count - 1; i > 0; i--)
        if (join->overlay.counts[i]) {
            fixed->is_joined[join->owners[i]] = true;
            fixed->carrier = join->scene->has_vessel ? STIR_VESSEL : join->owners[i];
        }
    STIR_TRY(stir_overlay_outline(&join->overlay, &join->outline, join->error));
    STIR_TRY(add_solids(join));
    return add_fences(join);
}

stir_status stir_fixed_boundary_create(const stir_scene *scene, stir_fixed_boundary *fixed,
                                       stir_error *error) {
    *fixed = (stir_fixed_boundary){0};
    joining join = {.scene = scene, .fixed = fixed, .count = 1, .error = error};
    for (int64_t b = 0; b < scene->body_count; b++)
        join.count += scene->bodies[b].attached;
    if (join.count == 1 || (!scene->has_vessel && scene->domain.wall_count == 0))
        return STIR_OK;
    if (join.count - 1 > STIR_MAX_JOINED_SHAPES)
        return STIR_REFUSE(error, "the scene has more attached bodies than the limit of %d",
                           STIR_MAX_JOINED_SHAPES);
    const stir_status status = join_all(&join);
    stir_shape_clear(&join.outline);
    stir_overlay_clear(&join.overlay);
    stir_shape_free(join.box);
    free(join.shapes);
    free(join.owners);
    return status;
}
