/* Each stirrer is a strand: a point fixed in it. The strands are followed in straight steps too short for any
 * two to pass on the wrong side, and each change in their order from left to right is a generator. Within a
 * step the neighbours that cross first are swapped first. So any number may cross at once, as rods in a
 * turning line do: they are then at different heights, and every order gives the same braid. */
#include "mix/chaos/braid.h"

#include "base/memory.h"
#include "mix/chaos/entropy.h"
#include "mix/motion/collision.h"
#include "mix/motion/period.h"
#include "stirflow/limits.h"

#include <inttypes.h>

/* Bodies are alike if they agree to this share of their size. */
#define LIKENESS 1e-6
/* In a step two strands together cover at most this share of the distance between them. */
#define STEP_SHARE 0.5
/* Strands that start above one another, to within this slope, are seen from whichever side parts them best.
 */
#define LEAST_SLOPE 1e-3

enum { VIEWS = 16, MOST_STEPS = 1000000, STEPS_A_REPORT = 256 };

typedef struct {
    int64_t body;
    cplx point;    /* in the body's frame */
    cplx last;     /* where it stands after a period: exactly where some strand starts */
    cplx from, to; /* the present step, as seen */
    double speed;
} strand;

typedef struct {
    const stir_motion *motion;
    const stir_settings *settings;
    stir_braid *braid;
    strand *strands; /* from left to right */
    cplx view;
} weaving;

/* A shape with a symmetry holds its centroid, which the symmetry leaves in place. */
static cplx point_within(const stir_shape *shape) {
    if (shape->kind != STIR_CHAIN || stir_shape_side(shape, shape->center) == STIR_INSIDE)
        return shape->center;
    return shape->is_open ? stir_shape_nearest(shape, shape->center).point : stir_shape_deep_point(shape);
}

static strand *strand_of(const weaving *w, int64_t body) {
    for (int64_t k = 0; k < w->braid->strands; k++)
        if (w->strands[k].body == body)
            return &w->strands[k];
    return NULL;
}

/* Gives the bodies that take one another's places the same point of their shape. Returns whether they all do.
 */
static bool close_cycle(const weaving *w, strand *first) {
    first->point = point_within(&stir_motion_scene(w->motion)->bodies[first->body].shape);
    for (strand *s = first;;) {
        strand *next = strand_of(w, stir_motion_successor(w->motion, s->body, w->braid->period, LIKENESS));
        if (!next || !isnan(creal(next->last)))
            return false;
        next->last = s->point;
        if (next == first)
            return true;
        const stir_pose pose = stir_motion_pose(w->motion, next->body, w->braid->period);
        next->point = stir_to_frame(&pose, s->point);
        s = next;
    }
}

static double least_slope(const weaving *w, cplx view) {
    double least = 1;
    for (int64_t i = 0; i < w->braid->strands; i++)
        for (int64_t j = 0; j < i; j++) {
            const cplx apart = view * (w->strands[i].point - w->strands[j].point);
            least = smaller(least, fabs(creal(apart)) / magnitude(apart));
        }
    return least;
}

static cplx choose_view(const weaving *w) {
    cplx best = 1;
    const int views = least_slope(w, 1) < LEAST_SLOPE ? VIEWS : 0;
    for (int k = 1; k <= views; k++) {
        const cplx view = unit_at(-STIR_PI / 2 * k / VIEWS);
        best = least_slope(w, view) > least_slope(w, best) ? view : best;
    }
    return best;
}

static bool is_left_of(cplx a, cplx b) {
    return creal(a) < creal(b) || (creal(a) == creal(b) && cimag(a) < cimag(b));
}

static int by_place(const void *a, const void *b) {
    const cplx y = ((const strand *)a)->to, z = ((const strand *)b)->to;
    return is_left_of(z, y) - is_left_of(y, z);
}

static void line_up(weaving *w) {
    w->view = choose_view(w);
    for (int64_t k = 0; k < w->braid->strands; k++)
        w->strands[k].to = w->view * w->strands[k].point;
    qsort(w->strands, (size_t)w->braid->strands, sizeof(strand), by_place);
    for (int64_t k = 0; k < w->braid->strands; k++)
        w->braid->bodies[k] = w->strands[k].body;
}

static double step_end(const weaving *w, double time) {
    double end = w->braid->period;
    for (int64_t i = 0; i < w->braid->strands; i++) {
        strand *s = &w->strands[i];
        const stir_course course = stir_motion_course(w->motion, s->body, time);
        s->speed = stir_center_limits(&course, &(stir_hull){.center = s->point}).speed;
        end = smaller(end, course.end);
        for (const strand *other = w->strands; other < s; other++)
            if (s->speed + other->speed > 0)
                end = smaller(end,
                              time + STEP_SHARE * magnitude(s->to - other->to) / (s->speed + other->speed));
    }
    return end;
}

static void step_to(const weaving *w, double time) {
    for (int64_t k = 0; k < w->braid->strands; k++) {
        strand *s = &w->strands[k];
        const stir_pose pose = stir_motion_pose(w->motion, s->body, time);
        s->from = s->to;
        s->to = w->view * (time < w->braid->period ? stir_from_frame(&pose, s->point) : s->last);
    }
}

/* The share of the step at which the strand meets the next, or INFINITY if they end in order. */
static double crossing(const strand *s) {
    if (!is_left_of(s[1].to, s->to))
        return INFINITY;
    const double before = larger(creal(s[1].from - s->from), 0), after = creal(s->to - s[1].to);
    return before > 0 ? before / (before + after) : 0;
}

static stir_status add_generator(stir_braid *braid, int64_t generator) {
    if (braid->length > 0 && braid->word[braid->length - 1] == -generator) {
        braid->length--;
        return STIR_OK;
    }
    if (braid->length == STIR_MAX_BRAID_LENGTH)
        return STIR_REFUSE(&braid->obstacle, "the stirrers cross more than %d times in a period",
                           STIR_MAX_BRAID_LENGTH);
    if (!STIR_RESERVE(braid->word, braid->capacity, braid->length + 1))
        return STIR_NO_MEMORY;
    braid->word[braid->length++] = generator;
    return STIR_OK;
}

static stir_status swap_crossings(const weaving *w) {
    for (;;) {
        strand *s = NULL;
        double share = INFINITY;
        for (strand *left = w->strands; left + 1 < w->strands + w->braid->strands; left++)
            if (crossing(left) < share) {
                share = crossing(left);
                s = left;
            }
        if (!s)
            return STIR_OK;
        const bool passes_above = cimag((1 - share) * (s->from - s[1].from) + share * (s->to - s[1].to)) > 0;
        STIR_TRY(add_generator(w->braid, (passes_above ? 1 : -1) * (s - w->strands + 1)));
        const strand left = *s;
        s[0] = s[1];
        s[1] = left;
    }
}

static stir_status weave(weaving *w) {
    stir_braid *braid = w->braid;
    for (int64_t k = 0; k < braid->strands; k++)
        if (isnan(creal(w->strands[k].last)) && !close_cycle(w, &w->strands[k]))
            return STIR_REFUSE(&braid->obstacle, "the stirrers do not quite take one another's places");
    line_up(w);
    double time = 0;
    for (int64_t steps = 1; time < braid->period; steps++) {
        const double next = step_end(w, time);
        if (steps > MOST_STEPS || next == time)
            return STIR_REFUSE(&braid->obstacle, "the stirrers come too close together to be followed");
        time = next;
        step_to(w, time);
        STIR_TRY(swap_crossings(w));
        if (steps % STEPS_A_REPORT == 0)
            STIR_TRY(stir_report(w->settings, "following the braid", time / braid->period));
    }
    if (braid->length > 0)
        STIR_TRY(stir_refuse_motion(w->motion, braid->period, w->settings, &braid->obstacle));
    return stir_word_entropy(braid->strands, braid->length, braid->word, &braid->entropy);
}

static stir_status check_braidable(const stir_motion *motion, stir_braid *braid) {
    const stir_scene *scene = stir_motion_scene(motion);
    if (isnan(braid->period))
        return stir_refuse_unrepeated(motion, LIKENESS, &braid->obstacle);
    if (scene->domain.periods.count > 0)
        return STIR_REFUSE(&braid->obstacle, "the scene repeats in space");
    for (int64_t b = 0; b < scene->body_count; b++)
        braid->strands += !scene->bodies[b].attached;
    if (braid->strands == 0)
        return STIR_REFUSE(&braid->obstacle, "there are no stirrers");
    if (braid->strands > STIR_MAX_BRAID_STRANDS)
        return STIR_REFUSE(&braid->obstacle, "there are %" PRId64 " stirrers, and the limit is %d",
                           braid->strands, STIR_MAX_BRAID_STRANDS);
    return STIR_OK;
}

/* STIR_BAD_INPUT means that there is no braid. */
static stir_status find_braid(const stir_motion *motion, const stir_settings *settings, stir_braid *braid) {
    const stir_scene *scene = stir_motion_scene(motion);
    const double period = stir_motion_cycle(motion, LIKENESS);
    *braid = (stir_braid){.period = period > 0 ? period : NAN, .entropy = NAN};
    STIR_TRY(check_braidable(motion, braid));
    braid->bodies = STIR_NEW(int64_t, braid->strands);
    weaving w = {motion, settings, braid, braid->bodies ? STIR_NEW(strand, braid->strands) : NULL, 1};
    if (!w.strands)
        return STIR_NO_MEMORY;
    for (int64_t b = 0, k = 0; b < scene->body_count; b++)
        if (!scene->bodies[b].attached)
            w.strands[k++] = (strand){.body = b, .last = NAN};
    const stir_status status = weave(&w);
    free(w.strands);
    return status;
}

stir_status stir_braid_create(const stir_scene *scene, const stir_settings *settings, stir_braid **braid,
                              stir_error *error) {
    if (!braid)
        return STIR_REFUSE(error, "the place for the braid is NULL");
    *braid = NULL;
    STIR_TRY(stir_scene_check(scene, error));
    const stir_settings resolved = stir_settings_resolve(settings, LIKENESS);
    stir_braid *made = STIR_ZEROS(stir_braid, 1);
    stir_motion *motion = made ? stir_motion_create(scene) : NULL;
    const stir_status status = motion ? find_braid(motion, &resolved, made) : STIR_NO_MEMORY;
    stir_motion_free(motion);
    if (status != STIR_OK && status != STIR_BAD_INPUT) {
        stir_braid_free(made);
        return stir_explained(status, error);
    }
    *braid = made;
    return STIR_OK;
}

void stir_braid_free(stir_braid *braid) {
    if (!braid)
        return;
    free(braid->bodies);
    free(braid->word);
    free(braid);
}

stir_status stir_require_period(const stir_braid *braid, stir_error *error) {
    return isnan(braid->period) ? STIR_REFUSE(error, "a Poincare section needs a motion that repeats, but %s",
                                              braid->obstacle.message)
                                : STIR_OK;
}

stir_status stir_require_braid(const stir_braid *braid, stir_error *error) {
    return isnan(braid->entropy) ? STIR_REFUSE(error, "there is no braid, since %s", braid->obstacle.message)
                                 : STIR_OK;
}

double stir_braid_period(const stir_braid *braid) {
    return braid ? braid->period : NAN;
}

int64_t stir_braid_word(const stir_braid *braid, int64_t capacity, int64_t *generators) {
    if (!braid || isnan(braid->entropy))
        return -1;
    for (int64_t k = 0; generators && k < min_count(capacity, braid->length); k++)
        generators[k] = braid->word[k];
    return braid->length;
}

double stir_braid_entropy(const stir_braid *braid) {
    return braid ? braid->entropy : NAN;
}
