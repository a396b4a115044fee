/* The panels, corners and blocks of anything but a straight slit, from its mesh. */
#include "base/memory.h"
#include "boundary/panels/panels.h"
#include "geometry/shape/chain.h"

typedef struct {
    stir_panels *panels;
    stir_solve_cache *cache;
    stir_boundary_spec spec;
    const stir_span *spans;
} building;

static const stir_shape *shape_of(const building *b, int64_t index) {
    return stir_part_shape(b->spec.shape, b->spec.fixed, b->spans[index].part);
}

static void build_panel(const building *b, int64_t index) {
    const stir_span span = b->spans[index];
    const stir_shape *shape = shape_of(b, index);
    stir_panel *panel = &b->panels->panels[index];
    *panel = (stir_panel){.start = stir_shape_fine_point(shape, span.piece, span.from, b->spec.origin),
                          .end = stir_shape_fine_point(shape, span.piece, span.to, b->spec.origin),
                          .arc = stir_shape_arc_between(shape, span.piece, span.from, span.to),
                          .from = span.from,
                          .to = span.to,
                          .role = span.role,
                          .is_sheet = stir_part_is_slit(shape, b->spec.fixed, span.part),
                          .part = span.part,
                          .source = b->spec.fixed ? shape->pieces[span.piece].source : 0,
                          .corner = STIR_NONE,
                          .block = STIR_NONE};
    panel->arc.c[0] = -stir_arc_point(&panel->arc, -1);
    panel->scale = magnitude(panel->arc.c[1]);
}

/* Adds the arm whose inner panel is given to the newest corner. */
static void add_arm(const building *b, int64_t inner) {
    stir_panels *panels = b->panels;
    stir_panel_corner *corner = &panels->corners[panels->corner_count];
    stir_wedge *wedge = &corner->wedge;
    const stir_span span = b->spans[inner];
    const int direction = stir_role_comes_in(span.role) ? -1 : 1, arm = wedge->count++;
    wedge->arms[arm] =
        (stir_arm){stir_shape_arc(shape_of(b, inner), span.piece, -direction, span.to - span.from), direction,
                   panels->panels[inner].is_sheet};
    corner->first_panels[arm] = direction < 0 && !wedge->is_shallow ? inner - 1 : inner;
    for (int k = 0; k < stir_panels_an_arm(wedge); k++) {
        stir_panel *panel = &panels->panels[corner->first_panels[arm] + k];
        panel->scale = stir_wedge_unit(wedge) / 2;
        panel->corner = panels->corner_count;
        panel->arm = arm;
    }
}

/* Of the fixed boundary's open ends, all but the tips of fences are on a wall, or on a part that came first.
 */
static bool build_corner(const building *b, int64_t inner) {
    stir_panels *panels = b->panels;
    const stir_panel *first = &panels->panels[inner];
    const stir_span span = b->spans[inner];
    const bool comes_in = stir_role_comes_in(span.role);
    const bool goes_on = comes_in && !stir_piece_is_last(shape_of(b, inner), span.piece);
    stir_panel_corner *corner = &panels->corners[panels->corner_count];
    *corner =
        (stir_panel_corner){.apex = comes_in ? first->end : first->start,
                            .wedge = {.fluid_side = panels->rule.side,
                                      .wall = b->spec.fixed && !goes_on && !(first->is_sheet && comes_in),
                                      .is_shallow = span.role == STIR_SHALLOW_IN}};
    add_arm(b, inner);
    int64_t out = inner + 1;
    while (goes_on && b->spans[out].part != span.part)
        out++;
    if (goes_on)
        add_arm(b, out);
    if (out > inner + 1)
        add_arm(b, inner + 1);
    corner->compression =
        stir_corner_find(&b->cache->corners, &corner->wedge, b->cache->gauss.order, b->cache->tolerance);
    panels->corner_count++;
    return corner->compression;
}

/* Whether a panel is in one block with the next. */
static bool is_tied_to_next(const stir_panels *panels, int64_t index) {
    const stir_panel *panel = &panels->panels[index], *next = panel + 1;
    if (panel->is_sheet)
        return panel->part == next->part || !next->is_sheet; /* a fence on a wall comes after all solids */
    return next->role == STIR_BESIDE_OUT || panel->role == STIR_BESIDE_IN ||
           (panel->corner != STIR_NONE && panel->corner == next->corner);
}

static void build_block(stir_panels *panels, int64_t first) {
    stir_panel_block *block = &panels->blocks[panels->block_count];
    *block = (stir_panel_block){.first_panel = first, .first_corner = STIR_NONE};
    for (int64_t index = first; index < panels->base.patch_count; index++) {
        stir_panel *panel = &panels->panels[index];
        panel->block = panels->block_count;
        block->panel_count++;
        block->is_solved = block->is_solved || panel->is_sheet;
        if (block->first_corner == STIR_NONE)
            block->first_corner = panel->corner;
        block->corner_count = max_count(block->corner_count, panel->corner + 1 - block->first_corner);
        if (index + 1 == panels->base.patch_count || !is_tied_to_next(panels, index))
            break;
    }
    const stir_panel_corner *corner = &panels->corners[block->first_corner];
    block->is_on_wall = corner->wedge.wall != 0;
    block->on_wall = corner->apex;
    block->is_solved = block->is_solved || block->is_on_wall;
    block->map = stir_corner_map(corner->compression);
    panels->block_count++;
}

static bool build_corners(const building *b) {
    stir_panels *panels = b->panels;
    const int64_t count = panels->base.patch_count, order = b->cache->gauss.order;
    const int64_t arm_length = 2 * order * STIR_CORNER_LEVELS;
    int64_t arms = 0;
    for (int64_t index = 0; index < count; index++)
        arms += stir_is_inner(&panels->panels[index]);
    /* Only on a slit or a wall can a corner have one arm. */
    const int64_t most = b->spec.fixed || b->spec.shape->is_open ? arms : arms / 2;
    panels->corners = STIR_NEW(stir_panel_corner, most);
    panels->blocks = STIR_NEW(stir_panel_block, most);
    double *levels = panels->corner_levels = STIR_NEW(double, arms *arm_length);
    if (!panels->corners || !panels->blocks || !levels)
        return false;
    for (int64_t index = 0; index < count; index++)
        if (stir_is_inner(&panels->panels[index]) && panels->panels[index].corner == STIR_NONE) {
            if (!build_corner(b, index))
                return false;
            stir_panel_corner *corner = &panels->corners[panels->corner_count - 1];
            corner->levels = levels;
            levels += corner->wedge.count * arm_length;
        }
    for (int64_t index = 0; index < count; index++)
        if (panels->panels[index].role != STIR_PLAIN && panels->panels[index].block == STIR_NONE)
            build_block(panels, index);
    return true;
}

bool stir_build_curve(stir_panels *panels, stir_solve_cache *cache, stir_boundary_spec spec,
                      const stir_mesh *mesh) {
    const building b = {panels, cache, spec, mesh->spans};
    double perimeter = 0;
    bool has_fence = false;
    for (int64_t index = 0; index < mesh->span_count; index++) {
        build_panel(&b, index);
        perimeter += panels->panels[index].is_sheet ? 0 : 2 * panels->panels[index].scale;
        has_fence = has_fence || panels->panels[index].is_sheet;
    }
    panels->base.net_charge_weight = spec.is_vessel ? STIR_PI / perimeter : 0;
    panels->is_fenced_vessel = spec.is_vessel && has_fence;
    if (panels->is_fenced_vessel)
        panels->base.core = stir_shape_deep_point(&spec.fixed->parts[0].shape) - spec.origin;
    else if (panels->base.has_core)
        panels->base.core =
            (spec.shape->is_open ? spec.shape->to : stir_shape_deep_point(spec.shape)) - spec.origin;
    return build_corners(&b);
}
