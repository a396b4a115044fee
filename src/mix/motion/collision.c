/* Conservative advancement (Mirtich, Impulse-based Dynamic Simulation of Rigid Body Systems, 1996): two
 * shapes a gap apart, closing no faster than some bound, cannot touch until the gap is used up, so time may
 * leap that far. Time is cut into windows, and in each a tree of swept boxes finds the pairs worth following.
 */
#include "mix/motion/collision.h"

#include "base/memory.h"
#include "geometry/bounds/input.h"
#include "mix/motion/gap.h"

/* A gap below this share of the smaller body counts as contact; a graze would take for ever to reach 0. */
#define CONTACT 1e-10

enum { MAX_LEAPS = 2000000, LEAPS_A_REPORT = 4096 };

typedef struct {
    const stir_motion *motion;
    const stir_scene *scene;
    const stir_settings *settings;
    double duration, rounding;
    int64_t count, *movers; /* all but the free vortices */
    stir_box *boxes;
    double from, to; /* the window, which ends at the first collision found */
    int64_t item;    /* whose partners are being followed */
    cplx shift;      /* of its copy */
    stir_status status;
    bool found, undecided, with_copy;
    int64_t pair[2];
    double gap;
} search;

static double contact_gap(const search *s, const stir_party *a, const stir_party *b) {
    const double size = a->shape && b->shape ? smaller(a->hull.radius, b->hull.radius)
                                             : larger(a->hull.radius, b->hull.radius);
    return CONTACT * size +
           2 * larger(stir_rounding_within(stir_box_around(a->center, a->hull.radius)), s->rounding);
}

static void record(search *s, int64_t other, double time, double gap, bool undecided) {
    s->found = true;
    s->undecided = undecided;
    s->with_copy = s->shift != 0;
    s->pair[0] = s->movers[s->item];
    s->pair[1] = other;
    s->to = time;
    s->gap = gap;
}

static stir_status report(const search *s) {
    return stir_report(s->settings, "looking for collisions", s->from > 0 ? s->from / s->duration : 0);
}

static stir_status follow_pair(search *s, int64_t other) {
    double time = s->from;
    for (int64_t leaps = 1;; leaps++) {
        const stir_party own = stir_party_at(s->motion, s->movers[s->item], s->shift, time);
        const stir_party partner = stir_party_at(s->motion, other, 0, time);
        const bool swap = !partner.shape && !partner.is_outer;
        const stir_party *a = swap ? &partner : &own, *b = swap ? &own : &partner;
        double gap;
        STIR_TRY(stir_party_gap(&s->scene->domain, a, b, &gap));
        const double next = time + stir_safe_leap(a, b, gap);
        if (gap <= contact_gap(s, a, b) || next == time || leaps == MAX_LEAPS) {
            if (!s->found || time < s->to)
                record(s, other, time, gap, leaps == MAX_LEAPS);
            return STIR_OK;
        }
        if (time == s->to)
            return STIR_OK;
        time = smaller(smaller(next, s->to), smaller(a->course.end, b->course.end));
        if (leaps % LEAPS_A_REPORT == 0)
            STIR_TRY(report(s));
    }
}

/* What stands still from the start may touch what also does, as an attached body does. */
static bool stands_still(const search *s, int64_t mover) {
    if (mover == STIR_VESSEL)
        return true;
    const stir_mover m = stir_mover_of(s->scene, mover);
    return m.path->count == 0 && m.velocity == 0 && m.spin == 0;
}

static bool follow_if_moving(search *s, int64_t other) {
    if (!stands_still(s, s->movers[s->item]) || !stands_still(s, other))
        s->status = follow_pair(s, other);
    return s->status == STIR_OK;
}

static bool follow_partner(void *context, int64_t item) {
    search *s = context;
    return item < s->item || (item == s->item && s->shift == 0) || follow_if_moving(s, s->movers[item]);
}

static stir_box swept_box(const search *s, int64_t mover) {
    const stir_party first = stir_party_at(s->motion, mover, 0, s->from);
    stir_box box = stir_box_around(first.center, 0);
    for (double time = s->from; time < s->to;) {
        const stir_party p = stir_party_at(s->motion, mover, 0, time);
        const double end = smaller(p.course.end, s->to), speed = stir_center_limits(&p.course, &p.hull).speed;
        box = stir_box_union(box, stir_box_around(p.center, speed * (end - time)));
        time = end;
    }
    return stir_box_grown(box, first.hull.radius + contact_gap(s, &first, &first));
}

static void follow_partners(search *s, const stir_box_tree *tree, stir_box all) {
    const stir_box box = s->boxes[s->item];
    s->shift = 0;
    if (s->scene->has_vessel || s->scene->domain.wall_count > 0)
        follow_if_moving(s, STIR_VESSEL);
    for (stir_images i = stir_copies_near(&s->scene->domain, box, all);
         s->status == STIR_OK && stir_next_image(&i);) {
        s->shift = i.image.shift;
        const double x = creal(s->shift), y = cimag(s->shift);
        stir_box_tree_visit(tree, (stir_box){box.x0 + x, box.y0 + y, box.x1 + x, box.y1 + y}, follow_partner,
                            s);
    }
}

static stir_status search_window(search *s) {
    stir_box all = {INFINITY, INFINITY, -INFINITY, -INFINITY};
    for (int64_t k = 0; k < s->count; k++) {
        s->boxes[k] = swept_box(s, s->movers[k]);
        all = stir_box_union(all, s->boxes[k]);
    }
    stir_box_tree *tree = stir_box_tree_create(s->count, s->boxes);
    s->status = tree ? report(s) : STIR_NO_MEMORY;
    for (s->item = 0; s->item < s->count && s->status == STIR_OK; s->item++)
        follow_partners(s, tree, all);
    stir_box_tree_free(tree);
    return s->status;
}

static stir_status refuse(const search *s, stir_error *error) {
    const stir_label first = stir_mover_label(s->scene, s->pair[0]);
    const stir_label second = s->pair[1] == STIR_VESSEL && !s->scene->has_vessel
                                  ? (stir_label){"the wall"}
                                  : stir_mover_label(s->scene, s->pair[1]);
    const char *copy = s->with_copy ? "a copy of " : "";
    if (s->undecided)
        return STIR_REFUSE(error,
                           "%s slides along %s%s, %.3g away at time %.6g, for too long to rule out a "
                           "collision; widen the gap",
                           first.text, copy, second.text, s->gap, s->to);
    return STIR_REFUSE(error, "%s collides with %s%s at time %.6g", first.text, copy, second.text, s->to);
}

/* In a window the fastest mover covers about the distance between neighbours. */
static stir_status search_windows(search *s, double crossing_time) {
    for (int64_t m = 0; m < stir_mover_count(s->scene); m++)
        if (!stir_mover_of(s->scene, m).free)
            s->movers[s->count++] = m;
    const double window = crossing_time / sqrt((double)s->count);
    while (!s->found && s->to < s->duration) {
        s->from = s->to;
        s->to = smaller(s->from + window, s->duration);
        STIR_TRY(search_window(s));
    }
    return STIR_OK;
}

stir_status stir_refuse_collisions(const stir_motion *motion, double duration, double crossing_time,
                                   const stir_settings *settings, stir_error *error) {
    const stir_scene *scene = stir_motion_scene(motion);
    search s = {.motion = motion,
                .scene = scene,
                .settings = settings,
                .duration = duration,
                .rounding = stir_rounding_within(stir_scene_bounds(scene)),
                .movers = STIR_NEW(int64_t, stir_mover_count(scene)),
                .boxes = STIR_NEW(stir_box, stir_mover_count(scene))};
    const stir_status status = s.movers && s.boxes ? search_windows(&s, crossing_time) : STIR_NO_MEMORY;
    free(s.movers);
    free(s.boxes);
    return status == STIR_OK && s.found ? refuse(&s, error) : status;
}
