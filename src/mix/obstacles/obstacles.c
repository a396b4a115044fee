#include "mix/obstacles/obstacles.h"

#include "base/memory.h"
#include "base/status.h"

static const stir_shape *member_shape(const stir_rigid_part *part, int64_t member) {
    return member < part->body_count ? &part->scene->bodies[part->bodies[member]].shape
                                     : &part->scene->vessel;
}

typedef struct {
    const stir_rigid_part *part;
    cplx y;
    const stir_shape *skipped;
    stir_clearance best;
} clearance_search;

static void keep_nearer(clearance_search *search, int64_t member) {
    const stir_shape *shape = member_shape(search->part, member);
    if (shape == search->skipped)
        return;
    const stir_clearance clearance =
        stir_shape_clearance(shape, member == search->part->body_count, search->y);
    if (clearance.height < search->best.height)
        search->best = clearance;
}

static void visit_member(stir_search *search, int64_t member, int64_t other) {
    (void)other;
    clearance_search *nearest = search->context;
    keep_nearer(nearest, member);
    search->reach = larger(nearest->best.height, 0);
}

static stir_clearance clearance_without(const stir_rigid_part *part, const stir_shape *skipped, cplx y) {
    clearance_search nearest = {part, y, skipped, {.height = INFINITY}};
    for (int k = 0; !part->moves && k < part->scene->domain.wall_count; k++) {
        const stir_wall wall = part->scene->domain.walls[k];
        if (stir_wall_height(wall, y) < nearest.best.height)
            nearest.best = (stir_clearance){stir_wall_height(wall, y), complex_of(creal(y), wall.y),
                                            complex_of(0, wall.up), NULL};
    }
    if (stir_part_has_vessel(part))
        keep_nearer(&nearest, part->body_count);
    stir_search search = {larger(nearest.best.height, 0), visit_member, &nearest};
    if (part->body_count == 1)
        keep_nearer(&nearest, 0);
    else
        stir_box_tree_near_point(part->body_tree, y, &search);
    return nearest.best;
}

stir_clearance stir_part_clearance(const stir_rigid_part *part, cplx y) {
    return clearance_without(part, NULL, y);
}

typedef struct {
    const stir_sector *sectors, *best;
    cplx y;
} sector_search;

static void visit_sector(stir_search *search, int64_t index, int64_t other) {
    (void)other;
    sector_search *nearest = search->context;
    const double distance = magnitude(nearest->sectors[index].apex - nearest->y);
    if (distance < search->reach) {
        search->reach = distance;
        nearest->best = &nearest->sectors[index];
    }
}

const stir_sector *stir_part_sector(const stir_rigid_part *part, cplx y, double reach) {
    sector_search nearest = {part->sectors, NULL, y};
    if (part->sector_count > 0)
        stir_box_tree_near_point(part->sector_tree, y, &(stir_search){reach, visit_sector, &nearest});
    return nearest.best;
}

stir_pose stir_part_pose(const stir_rigid_part *part, double time) {
    if (!part->moves)
        return stir_pose_at_rest();
    const stir_pose pose = stir_course_pose(&part->course, time);
    const cplx center = stir_from_frame(&pose, stir_to_frame(&part->start, part->hull.center));
    const bool turns = part->hull.sweep > 0;
    return (stir_pose){.from = part->hull.center,
                       .to = center,
                       .rotation = turns ? pose.rotation * conj(part->start.rotation) : 1,
                       .velocity = stir_pose_velocity(&pose, center),
                       .spin = turns ? pose.spin : 0};
}

/* The shifts of a part's copies among which is the nearest to a point that lies so far from its centre. */
static stir_shifts copies_toward(const stir_rigid_part *part, cplx offset) {
    const stir_periods *periods = &part->scene->domain.periods;
    const cplx middle = stir_nearest_shift(periods, offset);
    const cplx reach = (part->hull.radius + magnitude(periods->vectors[0])) * complex_of(1, 1);
    return stir_shifts_within(periods, middle - reach, middle + reach);
}

static void approach_part(const stir_obstacles *obstacles, int64_t k, const stir_pose *pose, cplx z,
                          cplx shift, stir_nearest_part *nearest) {
    const stir_rigid_part *part = &obstacles->parts[k];
    if (part->moves && magnitude(z - shift - pose->to) - part->hull.radius >= nearest->clearance.height)
        return;
    const cplx there = stir_to_frame(pose, z - shift);
    if (shift != 0 && stir_strip_distance(&part->strip, there) > larger(nearest->clearance.height, 0))
        return;
    const stir_clearance clearance = stir_part_clearance(part, there);
    if (clearance.height < nearest->clearance.height && (shift == 0 || clearance.shape))
        *nearest = (stir_nearest_part){k, there, clearance, shift};
}

stir_nearest_part stir_find_nearest(const stir_obstacles *obstacles, double time, int64_t part, cplx y) {
    stir_nearest_part nearest = {part, y, stir_part_clearance(&obstacles->parts[part], y), 0};
    const stir_pose own = stir_part_pose(&obstacles->parts[part], time);
    const cplx z = stir_from_frame(&own, y);
    for (int64_t k = 0; k < obstacles->part_count; k++) {
        const stir_rigid_part *other = &obstacles->parts[k];
        const stir_pose pose = k == part ? own : stir_part_pose(other, time);
        if (k != part)
            approach_part(obstacles, k, &pose, z, 0, &nearest);
        if (obstacles->scene->domain.periods.count == 0 || other->body_count == 0)
            continue;
        for (stir_shifts copies = copies_toward(other, z - stir_from_frame(&pose, other->hull.center));
             stir_next_shift(&copies);)
            if (copies.shift != 0)
                approach_part(obstacles, k, &pose, z, copies.shift, &nearest);
    }
    return nearest;
}

/* The distance from a junction to all but its own parts of the fixed boundary, and a wall that it stands on.
 */
static double room_at_junction(const stir_rigid_part *part, const stir_sector *sector) {
    double room = INFINITY;
    for (int k = 0; k < part->scene->domain.wall_count; k++) {
        const double height = stir_wall_height(part->scene->domain.walls[k], sector->apex);
        room = height > 0 ? smaller(height, room) : room;
    }
    for (int64_t k = 0; k < part->fixed.count; k++)
        if (&part->fixed.parts[k].shape != sector->sides[0].chain &&
            &part->fixed.parts[k].shape != sector->sides[1].chain)
            room = smaller(stir_shape_nearest(&part->fixed.parts[k].shape, sector->apex).distance, room);
    for (int64_t m = 0; m < part->body_count; m++)
        if (!stir_is_joined(&part->fixed, part->bodies[m]))
            room = smaller(stir_shape_nearest(member_shape(part, m), sector->apex).distance, room);
    return room;
}

/* A corner buried in another solid has no sector. */
static stir_status find_sectors(stir_rigid_part *part) {
    const int64_t members = part->body_count + stir_part_has_vessel(part);
    int64_t count = 0;
    for (int64_t m = 0; m < members; m++)
        count += stir_shape_sectors(member_shape(part, m), m == part->body_count, NULL);
    const int64_t of_shapes = count;
    if (!part->moves)
        STIR_TRY(stir_fixed_boundary_create(part->scene, &part->fixed, NULL));
    for (int64_t k = 0; k < part->fixed.count; k++)
        count += stir_junction_sectors(part->scene, &part->fixed, k, NULL);
    part->sectors = STIR_NEW(stir_sector, count);
    stir_strip *apexes = STIR_NEW(stir_strip, count);
    if (part->sectors && apexes) {
        for (int64_t m = 0, first = 0; m < members; m++)
            first += stir_shape_sectors(member_shape(part, m), m == part->body_count, part->sectors + first);
        for (int64_t k = 0, first = of_shapes; k < part->fixed.count; k++)
            first += stir_junction_sectors(part->scene, &part->fixed, k, part->sectors + first);
        for (int64_t k = 0; k < count; k++) {
            stir_sector sector = part->sectors[k];
            const double room = k < of_shapes ? clearance_without(part, sector.shape, sector.apex).height
                                              : room_at_junction(part, &sector);
            sector.radius = smaller(STIR_SECTOR_SHARE * room, sector.radius);
            apexes[part->sector_count] = (stir_strip){sector.apex, 1, 0, 0};
            if (room > 1e6 * sector.shape->rounding)
                part->sectors[part->sector_count++] = sector;
        }
        part->sector_tree = stir_box_tree_of_strips(part->sector_count, apexes);
    }
    free(apexes);
    return part->sector_tree ? STIR_OK : STIR_NO_MEMORY;
}

static stir_hull hull_of_members(const stir_rigid_part *part) {
    const bool mirrored = !part->moves && stir_domain_mirrors(&part->scene->domain);
    if (stir_part_has_vessel(part))
        return stir_hull_of(&part->scene->vessel);
    if (part->body_count == 0)
        return (stir_hull){0};
    if (part->body_count == 1 && !mirrored)
        return stir_hull_of(member_shape(part, 0));
    stir_box box = member_shape(part, 0)->bounds;
    for (int64_t m = 1; m < part->body_count; m++)
        box = stir_box_union(box, member_shape(part, m)->bounds);
    const stir_box own = box;
    for (int k = 0; mirrored && k < part->scene->domain.wall_count; k++) {
        const double twice = 2 * part->scene->domain.walls[k].y;
        box = stir_box_union(box, (stir_box){own.x0, twice - own.y1, own.x1, twice - own.y0});
    }
    return (stir_hull){stir_box_center(box), stir_box_diagonal(box) / 2, stir_box_diagonal(box) / 2};
}

static stir_status finish_part(stir_rigid_part *part) {
    stir_strip *strips = STIR_NEW(stir_strip, part->body_count);
    for (int64_t m = 0; strips && m < part->body_count; m++)
        strips[m] = member_shape(part, m)->strip;
    part->body_tree = strips ? stir_box_tree_of_strips(part->body_count, strips) : NULL;
    free(strips);
    part->hull = hull_of_members(part);
    if (part->body_tree && part->body_count > 0)
        part->strip = stir_box_tree_strip(part->body_tree);
    return part->body_tree ? find_sectors(part) : STIR_NO_MEMORY;
}

/* The bodies at rest fill the list from its front, and the moving ones from its back. */
static void sort_bodies(stir_obstacles *obstacles, const stir_scene *scene, const stir_motion *motion,
                        double time) {
    stir_rigid_part *rest = &obstacles->parts[obstacles->part_count++];
    *rest = (stir_rigid_part){.scene = obstacles->scene, .bodies = obstacles->bodies};
    for (int64_t b = 0; b < scene->body_count; b++) {
        const stir_course course = stir_motion_course(motion, b, time);
        const stir_hull hull = stir_hull_of(&scene->bodies[b].shape);
        const double speed = stir_boundary_speed(&course, &hull);
        int64_t *place =
            obstacles->bodies + (speed > 0 ? scene->body_count - obstacles->part_count : rest->body_count++);
        *place = b;
        if (speed > 0)
            obstacles->parts[obstacles->part_count++] =
                (stir_rigid_part){.scene = obstacles->scene,
                                  .moves = true,
                                  .body_count = 1,
                                  .bodies = place,
                                  .speed = speed,
                                  .course = course,
                                  .start = stir_course_pose(&course, time)};
        obstacles->speed = larger(speed, obstacles->speed);
    }
}

stir_status stir_obstacles_init(stir_obstacles *obstacles, const stir_scene *scene, const stir_motion *motion,
                                double time) {
    *obstacles = (stir_obstacles){.parts = STIR_NEW(stir_rigid_part, scene->body_count + 1),
                                  .bodies = STIR_NEW(int64_t, scene->body_count)};
    if (!obstacles->parts || !obstacles->bodies)
        return STIR_NO_MEMORY;
    STIR_TRY(stir_scene_copy(scene, &obstacles->scene));
    STIR_TRY(stir_motion_place(motion, time, time, obstacles->scene));
    sort_bodies(obstacles, scene, motion, time);
    for (int64_t k = 0; k < obstacles->part_count; k++)
        STIR_TRY(finish_part(&obstacles->parts[k]));
    return STIR_OK;
}

void stir_obstacles_clear(stir_obstacles *obstacles) {
    for (int64_t k = 0; k < obstacles->part_count; k++) {
        stir_box_tree_free(obstacles->parts[k].body_tree);
        stir_box_tree_free(obstacles->parts[k].sector_tree);
        free(obstacles->parts[k].sectors);
        stir_fixed_boundary_clear(&obstacles->parts[k].fixed);
    }
    free(obstacles->parts);
    free(obstacles->bodies);
    stir_scene_free(obstacles->scene);
    *obstacles = (stir_obstacles){0};
}
