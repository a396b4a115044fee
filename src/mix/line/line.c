/* A segment that is too coarse at a step's end is split at the step's start, where it was still fine, and the
 * new point is carried across. Where a few such passes are not enough, as beside a stagnation point on a
 * sharp nose, that stretch of the line alone takes the step in two halves. */
#include "mix/line/line.h"

#include "base/memory.h"
#include "base/parallel.h"

/* Passes in a step that can be halved, and in one that cannot, where points are put in at the end instead. */
enum { PASSES = 6, FILLING_PASSES = 40, POINTS_IN_A_TASK = 16 };

/* In resolutions: the longest zigzag that is taken for an error. */
#define ZIGZAG 16
/* In grains; see stir_line_step. */
#define LONGEST_TRAVEL 1.8
/* A step is not halved once a stirrer travels less in it than this share of the skin's thickness. */
#define SHORTEST_STEP 0.5
/* In resolutions: the shortest segment that is split at the start of a step. */
#define SHORTEST_SPLIT 0.02

stir_status stir_line_append(stir_line *line, stir_line_point point) {
    if (!STIR_RESERVE(line->points, line->capacity, line->count + 1))
        return STIR_NO_MEMORY;
    line->points[line->count++] = point;
    return STIR_OK;
}

/* Round the segment from point first to point last. */
static void fill_stencil(const stir_line *line, int64_t first, int64_t last, const stir_line_point *parting,
                         stir_stencil stencil) {
    stencil[0] = first > 0 ? &line->points[first - 1] : parting;
    stencil[1] = &line->points[first];
    stencil[2] = &line->points[last];
    stencil[3] = last + 1 < line->count ? &line->points[last + 1] : parting;
}

/* An arc is longer than its chord by (curvature chord)^2 / 24. */
double stir_line_length(const stir_line *line) {
    const stir_line_point parting = stir_line_parting();
    double length = 0;
    for (int64_t i = 0; i + 1 < line->count; i++) {
        stir_stencil stencil;
        fill_stencil(line, i, i + 1, &parting, stencil);
        const double chord = magnitude(stencil[2]->at - stencil[1]->at),
                     turn = stir_segment_curvature(stencil) * chord;
        length += larger(chord * (1 + turn * turn / 24), 0);
    }
    return length;
}

stir_box stir_line_bounds(const stir_line *line) {
    stir_box box = {INFINITY, INFINITY, -INFINITY, -INFINITY};
    for (int64_t i = 0; i < line->count; i++)
        box = stir_box_union(stir_box_around(line->points[i].at, 0), box);
    return box;
}

/* One step of a stretch of the line, whose points stand in the same order at both ends of the step. */
typedef struct {
    stir_advection advection;
    stir_line_setting start, end;
    double shortest; /* step that is still halved */
    int64_t *room;   /* for more points; negative once there are too many */
    stir_line before, after;
    bool *coarse;   /* of each segment */
    int64_t *fresh; /* the points that are yet to be made */
} line_step;

static void carry_point(const line_step *step, int64_t i) {
    stir_particle particle = step->before.points[i].particle;
    const double reach = stir_advect(&step->advection, &particle, NULL);
    step->after.points[i] = stir_line_point_of(step->end.obstacles, step->end.time, particle, reach);
}

static void carry_points(void *context, int64_t begin, int64_t end, int thread) {
    (void)thread;
    for (int64_t i = begin; i < end; i++)
        carry_point(context, i);
}

static void judge_segments(void *context, int64_t begin, int64_t end, int thread) {
    (void)thread;
    const line_step *step = context;
    const stir_line_point parting = stir_line_parting();
    for (int64_t i = begin; i < end; i++) {
        stir_stencil stencil;
        fill_stencil(&step->after, i, i + 1, &parting, stencil);
        step->coarse[i] = stir_coarseness(&step->end, stencil) > 1;
    }
}

/* Points any closer together at the start might be put in the wrong order by their errors. */
static bool can_split(const line_step *step, int64_t i) {
    const stir_line_point *points = step->before.points + i;
    return stir_way_between(&step->start, points, points + 1) >
           SHORTEST_SPLIT * step->start.fineness->resolution;
}

/* With at_start, only of the segments that can be split there. */
static stir_status mark_coarse(line_step *step, bool at_start, int64_t *count) {
    enum { SEGMENTS_IN_A_TASK = 2048 };
    free(step->coarse);
    step->coarse = STIR_ZEROS(bool, step->after.count);
    if (!step->coarse)
        return STIR_NO_MEMORY;
    stir_parallel_for(stir_thread_limit(), step->after.count - 1, SEGMENTS_IN_A_TASK, judge_segments, step);
    *count = 0;
    for (int64_t i = 0; i < step->after.count; i++) {
        step->coarse[i] = step->coarse[i] && (!at_start || can_split(step, i));
        *count += step->coarse[i];
    }
    return STIR_OK;
}

typedef struct {
    const line_step *step;
    int64_t count;
    bool at_start;
} split_job;

/* A fresh point's stencil passes over any fresh neighbours. */
static void make_points(void *context, int64_t begin, int64_t end, int thread) {
    (void)thread;
    const split_job *job = context;
    const line_step *step = job->step;
    const stir_line *line = job->at_start ? &step->before : &step->after;
    const stir_line_point parting = stir_line_parting();
    for (int64_t k = begin; k < end; k++) {
        const int64_t place = step->fresh[k];
        stir_stencil stencil;
        fill_stencil(line, place - 1, place + 1, &parting, stencil);
        stencil[0] -= k > 0 && step->fresh[k - 1] == place - 2;
        stencil[3] += k + 1 < job->count && step->fresh[k + 1] == place + 2;
        line->points[place] = stir_point_between(job->at_start ? &step->start : &step->end, stencil);
        if (job->at_start)
            carry_point(step, place);
        else
            step->before.points[place] = step->before.points[place - 1];
    }
}

static stir_status split_coarse(line_step *step, int64_t splits, bool at_start) {
    const int64_t count = step->after.count + splits;
    free(step->fresh);
    step->fresh = STIR_NEW(int64_t, splits);
    if (!step->fresh || !STIR_RESERVE(step->before.points, step->before.capacity, count) ||
        !STIR_RESERVE(step->after.points, step->after.capacity, count))
        return STIR_NO_MEMORY;
    for (int64_t i = step->after.count - 1, k = splits; k > 0; i--) {
        if (step->coarse[i]) {
            step->fresh[k - 1] = i + k;
            k--;
        }
        step->before.points[i + k] = step->before.points[i];
        step->after.points[i + k] = step->after.points[i];
    }
    step->before.count = step->after.count = count;
    stir_parallel_for(stir_thread_limit(), splits, POINTS_IN_A_TASK, make_points,
                      &(split_job){step, splits, at_start});
    return STIR_OK;
}

static stir_status refine(line_step *step, int passes, bool at_start) {
    for (int pass = 0; pass < passes && !step->advection.interval->solved.out_of_memory; pass++) {
        int64_t splits;
        STIR_TRY(mark_coarse(step, at_start, &splits));
        *step->room -= splits;
        if (splits == 0 || *step->room < 0)
            break;
        STIR_TRY(split_coarse(step, splits, at_start));
    }
    return STIR_OK;
}

/* Where the line doubles back at point i, the last point before it goes on from there, or i if it does not.
 * The points' errors reorder them along a filament as it peels off a boundary, and every such zigzag would
 * count. */
static int64_t end_of_zigzag(const line_step *step, const stir_line_point *before, int64_t i, int64_t end) {
    const stir_line_point *points = step->after.points;
    const cplx in = points[i].at - before->at, ahead = in / magnitude(in);
    const double resolution = step->end.fineness->resolution;
    for (int64_t k = i + 1; k < end && !stir_is_low(&step->end, &points[k]); k++) {
        const cplx offset = (points[k].at - points[i].at) * conj(ahead);
        if (creal(offset) >= 0)
            return k - 1;
        if (!(creal(offset) > -ZIGZAG * resolution && fabs(cimag(offset)) < resolution))
            break;
    }
    return i;
}

/* Points crowd together where the line shrinks. No two neighbours are dropped at once. */
static stir_status append_thinned(const line_step *step, int64_t first, int64_t end, stir_line *out) {
    const stir_line_point parting = stir_line_parting();
    const int64_t before = out->count;
    for (int64_t i = first; i < end; i++) {
        STIR_TRY(stir_line_append(out, step->after.points[i]));
        const int64_t last = out->count > 1 ? end_of_zigzag(step, &out->points[out->count - 2], i, end) : i;
        stir_stencil stencil;
        if (last == i && i + 2 < end)
            fill_stencil(&step->after, i, i + 2, &parting, stencil);
        i = last +
            (last == i && i + 2 < end && stir_is_spare(&step->end, stencil, &step->after.points[i + 1]));
    }
    *step->room += (end - first) - (out->count - before);
    return STIR_OK;
}

static stir_status take_step(line_step model, const stir_line *before, stir_line *out);

static stir_status take_halves(const line_step *whole, int64_t first, int64_t end, stir_line *out) {
    line_step halves[2] = {*whole, *whole};
    halves[0].advection.to = halves[1].advection.from = (whole->advection.from + whole->advection.to) / 2;
    stir_line middle = {0};
    stir_status status =
        take_step(halves[0], &(stir_line){whole->before.points + first, end - first, 0}, &middle);
    if (status == STIR_OK)
        status = take_step(halves[1], &middle, out);
    free(middle.points);
    return status;
}

/* A coarse stretch takes a fine segment along at each end, which gives it the line's curvature. */
static stir_status gather(const line_step *step, bool halves, stir_line *out) {
    const int64_t count = step->after.count;
    int64_t done = 0;
    for (int64_t i = 0; halves && i + 1 < count && *step->room >= 0; i++) {
        if (!step->coarse[i])
            continue;
        const int64_t first = max_count(i - 1, done);
        for (int64_t k = i; k + 1 < count && k <= i + 3; k++)
            i = step->coarse[k] ? k : i;
        STIR_TRY(append_thinned(step, done, first, out));
        done = min_count(i + 3, count);
        STIR_TRY(take_halves(step, first, done, out));
    }
    return append_thinned(step, done, count, out);
}

static stir_status run_step(line_step *step, stir_line *out) {
    stir_parallel_for(stir_thread_limit(), step->before.count, POINTS_IN_A_TASK, carry_points, step);
    STIR_TRY(refine(step, PASSES, true));
    const bool halves = step->advection.to - step->advection.from > step->shortest;
    int64_t coarse;
    STIR_TRY(halves ? mark_coarse(step, false, &coarse) : refine(step, FILLING_PASSES, false));
    return step->advection.interval->solved.out_of_memory ? STIR_NO_MEMORY : gather(step, halves, out);
}

/* Appends to out. */
static stir_status take_step(line_step model, const stir_line *before, stir_line *out) {
    line_step step = model;
    step.start.time = step.advection.from;
    step.end.time = step.advection.to;
    /* With room for the usual growth. */
    const int64_t count = before->count, capacity = count + count / 2;
    step.before = (stir_line){STIR_NEW(stir_line_point, capacity), count, capacity};
    step.after = (stir_line){STIR_NEW(stir_line_point, capacity), count, capacity};
    step.coarse = NULL;
    step.fresh = NULL;
    for (int64_t i = 0; i < count && step.before.points; i++)
        step.before.points[i] = before->points[i];
    const stir_status status =
        step.before.points && step.after.points ? run_step(&step, out) : STIR_NO_MEMORY;
    free(step.before.points);
    free(step.after.points);
    free(step.coarse);
    free(step.fresh);
    return status;
}

/* No stirrer travels as far as its own length in a step, or it could pass through the line unseen. */
stir_status stir_line_step(stir_store *store, const stir_line_fineness *fineness, double from, double to,
                           const stir_line *before, stir_line *after, double *end, stir_error *error) {
    stir_advection advection;
    STIR_TRY(stir_next_advection(store, from, to, &advection, end, error));
    const double speed = larger(advection.interval->top_speed, advection.interval->solved.speed);
    const double parts = ceil((*end - from) * speed / (LONGEST_TRAVEL * fineness->grain));
    if (parts > 1)
        STIR_TRY(stir_next_advection(store, from, from + (*end - from) / parts, &advection, end, error));
    STIR_TRY(stir_store_report(store, from / store->duration));
    advection.skin = &fineness->skin;
    advection.tolerance = larger(fineness->tolerance, advection.interval->solved.tolerance);
    const stir_line_setting setting = {&advection.interval->obstacles, 0, fineness};
    int64_t room = fineness->most_points - before->count;
    const line_step step = {.advection = advection,
                            .start = setting,
                            .end = setting,
                            .room = &room,
                            .shortest = SHORTEST_STEP * fineness->skin.thickness * fineness->grain / speed};
    STIR_TRY(take_step(step, before, after));
    after->count = room < 0 ? 0 : after->count;
    const stir_particle *lost = NULL;
    for (int64_t i = 0; i < after->count && !lost; i++)
        lost = after->points[i].particle.lost ? &after->points[i].particle : NULL;
    return stir_review_advection(store, &advection, *end, lost);
}
