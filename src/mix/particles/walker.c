#include "mix/particles/walker.h"

#include "geometry/bounds/input.h"

/* A moving part's frame serves within this many of its radii. */
#define FRAME_REACH 0.5
/* A vortex's frame serves where all else is slower than this share of its swirl. */
#define SWIRL_DOMINANCE 0.5
/* A sink has taken a particle that it draws this many times faster than anything else moves. */
#define CERTAIN_DRAIN 1e3
/* In roundings: the least height at which a particle is put back. */
#define STANDOFF 32
/* The distance within which a particle is taken past an apex at once: in floors of the sector, and for a
 * line's point as a share of the skin's zone. */
#define LEAST_ZONE 100
#define SHARE_OF_SKIN_ZONE 0.005
/* The angle from a side at which a particle that met an edge head on leaves along it. */
#define GRAZING 0.05

void stir_walker_survey(stir_walker *w) {
    const stir_interval *interval = w->advection->interval;
    w->at.tau = stir_tau_at(interval, w->time);
    w->rate = w->needs_slope ? w->kernels->with_slope(interval, &w->at, &w->vicinity, &w->slope)
                             : w->kernels->survey(interval, &w->at, &w->vicinity);
}

static cplx seen_from(const stir_walker *w, int64_t frame, cplx shift) {
    if (frame == w->at.frame && shift == 0)
        return w->at.y;
    const stir_pose own = stir_frame_pose(w->advection->interval, w->at.frame, w->time);
    const stir_pose other = stir_frame_pose(w->advection->interval, frame, w->time);
    return stir_to_frame(&other, stir_from_frame(&own, w->at.y) - shift);
}

/* The frame of the point singularity that has the walker in its grip, or STIR_AT_REST. */
static int64_t gripping_frame(const stir_walker *w, bool *drains) {
    const stir_interval *interval = w->advection->interval;
    const int64_t strongest = w->vicinity.strongest, frame = interval->obstacles.part_count + strongest;
    if (strongest < 0)
        return STIR_AT_REST;
    const cplx charge = interval->tracks[strongest].charge;
    const double typical = magnitude(w->vicinity.velocity);
    const stir_pose pose = stir_frame_pose(interval, frame, w->time);
    const cplx shift = w->vicinity.strongest_shift;
    const cplx y = frame == w->at.frame && shift == 0 ? w->at.y : w->vicinity.z - shift - pose.to;
    if (y == 0)
        return frame;
    const cplx own = conj(charge * reciprocal(y));
    *drains = creal(charge) * (w->advection->to - w->advection->from) < 0 &&
              typical > CERTAIN_DRAIN * (interval->solved.speed + magnitude(w->vicinity.velocity - own));
    const bool swirls =
        creal(charge) == 0 && magnitude(y) < w->vicinity.clearance &&
        magnitude(w->vicinity.velocity - pose.velocity - own) < SWIRL_DOMINANCE * magnitude(own);
    return swirls || *drains ? frame : STIR_AT_REST;
}

static void settle_in_the_open(stir_walker *w) {
    const stir_rigid_part *part = &w->advection->interval->obstacles.parts[w->vicinity.part];
    bool drains = false;
    int64_t frame = gripping_frame(w, &drains);
    cplx shift = frame == STIR_AT_REST ? 0 : w->vicinity.strongest_shift;
    if (frame == STIR_AT_REST && w->vicinity.clearance < FRAME_REACH * part->hull.radius) {
        frame = w->vicinity.part;
        shift = w->vicinity.shift;
    }
    w->at.side.shape = NULL;
    w->particle->drained = w->particle->drained || drains;
    if (frame == w->at.frame && shift == 0 && !drains)
        return;
    w->at.y = drains ? 0 : seen_from(w, frame, shift);
    w->shift += shift;
    w->at.frame = frame;
    stir_walker_survey(w);
}

/* For a point y in the frame of a part's copy. */
static stir_nearest_part find_from(const stir_walker *w, int64_t part, cplx shift, cplx y) {
    stir_nearest_part nearest = stir_find_nearest(&w->advection->interval->obstacles, w->time, part, y);
    nearest.shift += shift;
    return nearest;
}

static stir_nearest_part nearest_to(const stir_walker *w, double margin) {
    const stir_obstacles *obstacles = &w->advection->interval->obstacles;
    const int64_t part = w->vicinity.part;
    const cplx shift = w->vicinity.shift, y = seen_from(w, part, shift);
    if (w->vicinity.next_clearance <= margin || w->vicinity.next_clearance < w->vicinity.clearance + margin)
        return find_from(w, part, shift, y);
    return (stir_nearest_part){part, y, stir_part_clearance(&obstacles->parts[part], y), shift};
}

/* Reflects the point in each boundary that it lies behind. In a sharp corner there may be several. */
static bool bring_back(const stir_walker *w, stir_nearest_part *point) {
    enum { MOST_REFLECTIONS = 8 };
    const stir_obstacles *obstacles = &w->advection->interval->obstacles;
    const double standoff =
        STANDOFF * stir_rounding_within(stir_box_around(point->y, obstacles->parts[point->part].hull.radius));
    for (int k = 0; k < MOST_REFLECTIONS && !(point->clearance.height > standoff / 2); k++)
        *point = find_from(w, point->part, point->shift,
                           stir_at_height(&point->clearance, larger(-point->clearance.height, standoff)));
    return point->clearance.height > standoff / 2;
}

static bool has_crossed(const stir_clearance *before, const stir_nearest_part *now) {
    return before->shape && before->shape == now->clearance.shape && now->shift == 0 &&
           dot(before->normal, now->clearance.normal) < 0 && dot(before->normal, now->y - before->foot) < 0;
}

static bool settle_by_a_boundary(stir_walker *w, double margin) {
    const stir_advection *advection = w->advection;
    stir_nearest_part point = nearest_to(w, margin);
    const cplx unmoved = point.y;
    if (has_crossed(&w->at.side, &point)) {
        /* Only a leak is undone; a step that went through a thin body or round its edge is taken again. */
        if (!point.clearance.shape->is_open || dot(w->at.side.normal, point.clearance.normal) > -0.9)
            return false;
        point.clearance.height = -point.clearance.height;
        point.clearance.normal = -point.clearance.normal;
    }
    if (!bring_back(w, &point))
        return false;
    const bool stale = point.part != w->at.frame || point.y != unmoved || point.shift != 0;
    w->shift += point.shift;
    w->at.frame = point.part;
    w->at.y = point.y;
    w->at.side = point.clearance;
    if (stale)
        stir_walker_survey(w);
    w->in_skin = advection->skin && (w->particle->depth > 0 || point.clearance.height < margin);
    if (w->in_skin && stir_skin_settle(advection->skin, &advection->interval->obstacles, w->time,
                                       &w->vicinity, &point, &w->particle->depth)) {
        w->at.y = point.y;
        w->at.side = point.clearance;
        stir_walker_survey(w);
    }
    return true;
}

/* The cosine of the angle between the walker's way and the direction from the apex. */
static double outwardness(const stir_walker *w, const stir_sector *sector) {
    const cplx way = w->advection->to > w->advection->from ? w->rate : -w->rate,
               offset = w->at.y - sector->apex;
    return dot(way, offset) / sqrt(abs_squared(way) * abs_squared(offset));
}

/* The angle is from a side, into the fluid. */
static bool leaves_at(stir_walker *w, const stir_sector *sector, double distance, int side, double angle) {
    w->at.y = stir_sector_point(sector, (stir_sector_place){distance, angle, side});
    w->at.side = stir_part_clearance(&w->advection->interval->obstacles.parts[w->at.frame], w->at.y);
    stir_walker_survey(w);
    return outwardness(w, sector) > 0;
}

/* Very near a jutting apex the flow is its leading singular term, which is symmetric about the bisector and
 * takes next to no time. Where that term vanishes the flow stagnates within this distance, with a strain that
 * no steps could follow, and the particle leaves by a side or by the bisector. */
static void pass_apex(stir_walker *w) {
    const stir_sector *sector = w->vicinity.sector;
    if (!sector || sector->angle <= STIR_PI || !stir_walker_is_beside(w))
        return;
    const stir_skin *skin = w->advection->skin;
    const double zone = larger(skin ? SHARE_OF_SKIN_ZONE * skin->zone * sector->radius : 0,
                               LEAST_ZONE * stir_sector_floor(sector));
    const double distance = magnitude(w->at.y - sector->apex);
    if (distance >= zone || !(outwardness(w, sector) < -0.5))
        return;
    const stir_clearance near =
        stir_part_clearance(&w->advection->interval->obstacles.parts[w->at.frame], w->at.y);
    const stir_sector_place place = stir_place_in_sector(sector, w->at.y, near.height, near.normal);
    const int side = place.side;
    const double grazing = smaller(place.angle, GRAZING);
    if (!leaves_at(w, sector, larger(distance, stir_sector_floor(sector)), !side, place.angle) &&
        !leaves_at(w, sector, zone, side, grazing) && !leaves_at(w, sector, zone, !side, grazing))
        leaves_at(w, sector, zone, side, sector->angle / 2);
}

bool stir_walker_settle(stir_walker *w) {
    const stir_skin *skin = w->advection->skin;
    /* A step may bring a point this many times nearer, and it must not sink far into the skin unseen. */
    const double margin = skin ? 8 * stir_skin_thickness(skin, &w->vicinity) : 0;
    w->in_skin = false;
    if (w->vicinity.clearance > margin && w->particle->depth == 0)
        settle_in_the_open(w);
    else if (!settle_by_a_boundary(w, margin))
        return false;
    pass_apex(w);
    return true;
}
