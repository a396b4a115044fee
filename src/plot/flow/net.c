/* From each line a walk goes across the lines until the function has changed by one rise, and starts a new
 * line there unless another is near (after Jobard and Lefer, 1997, with flux in place of distance). Where a
 * flux or a circulation is no whole number of rises, one gap is left a little wider or narrower. Lengths here
 * are in steps of the lattice, from its first node. */
#include "plot/flow/net.h"

#include "base/memory.h"

enum {
    LEAST_SPACING = 4, /* nearer lines cannot be told apart by the nodes that they mark */
    WALK_STRIDE = 12,  /* along a line, between walks */
    SCAN_STRIDE = 16,  /* between the places tried for a line that no walk reached */
};

/* In rises: the narrowest gap, and the gap on both sides of a line that no walk reached. */
static const double least_gap = 0.5, lone_gap = 0.8;
static const double flatness = 0.025; /* in units */

typedef struct {
    const stir_lattice *lattice;
    cplx turn; /* from the velocity to the lines */
    double rise;
    int32_t *marks;    /* at each node, the number of the latest line that passed, plus 1 */
    stir_paths traced; /* at every step */
} net;

/* The node at the lower left of a point; -1 if the point is off the lattice or at the fluid's edge. */
static int64_t cell_of(const net *job, cplx at) {
    const stir_lattice *lattice = job->lattice;
    if (!(creal(at) >= 0 && cimag(at) >= 0 && creal(at) < (double)(lattice->columns - 2) &&
          cimag(at) < (double)(lattice->rows - 2)))
        return -1;
    const int64_t cell = (int64_t)cimag(at) * lattice->columns + (int64_t)creal(at);
    const int64_t corners[] = {cell, cell + 1, cell + lattice->columns, cell + lattice->columns + 1};
    int near_edge = 0;
    for (int k = 0; k < 4; k++) {
        if (isnan(lattice->psi[corners[k]]))
            return -1;
        near_edge += (lattice->flags[corners[k]] & STIR_NODE_NEAR_EDGE) != 0;
    }
    return near_edge < 4 ? cell : -1;
}

/* 0 where there is none. */
static cplx velocity_at(const net *job, cplx at) {
    const int64_t cell = cell_of(job, at);
    if (cell < 0)
        return 0;
    const cplx *low = job->lattice->velocity + cell, *high = low + job->lattice->columns;
    const double x = creal(at) - floor(creal(at)), y = cimag(at) - floor(cimag(at));
    return (1 - y) * (low[0] + x * (low[1] - low[0])) + y * (high[0] + x * (high[1] - high[0]));
}

/* One step of the midpoint rule along the velocity times turn. Returns the speed, or 0 if the way is barred
 * or turns back, as at a stagnation point. */
static double advance(const net *job, cplx turn, cplx *at) {
    const cplx first = velocity_at(job, *at);
    const cplx middle = first == 0 ? 0 : velocity_at(job, *at + turn * first / (2 * cabs(first)));
    if (!(dot(first, middle) > 0))
        return 0;
    *at += turn * middle / cabs(middle);
    return cabs(middle);
}

static int32_t *mark_at(const net *job, cplx at) {
    return job->marks + lround(cimag(at)) * job->lattice->columns + lround(creal(at));
}

/* Adds the points after the seed, until the line ends or meets itself. Returns whether it has come round. */
static bool follow(net *job, cplx seed, cplx turn, int32_t number) {
    enum { SHORTEST_LOOP = 6 };
    const int32_t *last = mark_at(job, seed);
    cplx at = seed;
    for (int64_t steps = 0, stalls = 0; stalls < 2 && advance(job, turn, &at) > 0; steps++) {
        if (steps > SHORTEST_LOOP && abs_squared(at - seed) < 2) {
            stir_paths_add(&job->traced, seed);
            return true;
        }
        stir_paths_add(&job->traced, at);
        if (cell_of(job, at) < 0)
            break;
        int32_t *mark = mark_at(job, at);
        if (*mark == number && mark != last)
            break;
        stalls = mark == last ? stalls + 1 : 0;
        *mark = number;
        last = mark;
    }
    return false;
}

static void reverse_from(stir_paths *paths, int64_t first) {
    for (int64_t i = first, j = paths->point_count - 1; i < j; i++, j--) {
        const cplx point = paths->points[i];
        paths->points[i] = paths->points[j];
        paths->points[j] = point;
    }
}

static void trace_through(net *job, cplx seed) {
    const int32_t number = (int32_t)job->traced.count + 1;
    const int64_t first = job->traced.point_count;
    *mark_at(job, seed) = number;
    stir_paths_add(&job->traced, seed);
    const bool closed = follow(job, seed, -job->turn, number);
    reverse_from(&job->traced, first);
    if (!closed)
        follow(job, seed, job->turn, number);
    stir_paths_end(&job->traced);
}

static bool meets_line(const net *job, cplx at, int32_t ignored) {
    const int64_t cell = cell_of(job, at), columns = job->lattice->columns;
    for (int k = 0; k < 4 && cell >= 0; k++) {
        const int32_t mark = job->marks[cell + k % 2 + k / 2 * columns];
        if (mark != 0 && mark != ignored)
            return true;
    }
    return false;
}

typedef enum { ARRIVED, MET_LINE, BARRED } outcome;

/* Goes across the lines, to one side, by so many rises. At first it passes over the line that it starts on.
 */
static outcome walk(const net *job, cplx *at, double side, double rises, int32_t own) {
    const int64_t longest = job->lattice->columns + job->lattice->rows;
    double left = rises * job->rise;
    for (int64_t steps = 0; steps < longest; steps++) {
        const cplx before = *at;
        const double speed = advance(job, side * times_i(job->turn), at);
        if (speed == 0)
            return BARRED;
        if (speed >= left)
            *at = before + (*at - before) * (left / speed);
        if (meets_line(job, *at, steps < 3 ? own : 0))
            return MET_LINE;
        left -= speed;
        if (left <= 0)
            return cell_of(job, *at) < 0 ? BARRED : ARRIVED;
    }
    return BARRED;
}

static void add_neighbours(net *job, int64_t line) {
    for (int64_t k = 0; k < stir_paths_at(&job->traced, line).count; k += WALK_STRIDE)
        for (int side = -1; side <= 1; side += 2) {
            cplx seed = stir_paths_at(&job->traced, line).points[k];
            if (walk(job, &seed, side, 1, (int32_t)line + 1) != ARRIVED ||
                cabs(velocity_at(job, seed)) * LEAST_SPACING > 2 * job->rise)
                continue;
            cplx beyond = seed;
            if (walk(job, &beyond, side, least_gap, 0) != MET_LINE)
                trace_through(job, seed);
        }
}

static bool is_lone(const net *job, cplx at) {
    cplx left = at, right = at;
    const double speed = cabs(velocity_at(job, at));
    return speed > 0 && speed * LEAST_SPACING < job->rise && !meets_line(job, at, 0) &&
           walk(job, &left, 1, lone_gap, 0) == ARRIVED && walk(job, &right, -1, lone_gap, 0) == ARRIVED;
}

/* The scan starts on the middle row, which keeps a symmetric flow's picture so. */
static void trace_all(net *job) {
    const int64_t columns = job->lattice->columns, rows = job->lattice->rows;
    int64_t done = 0;
    for (int64_t j = 0; j < rows; j += SCAN_STRIDE)
        for (int64_t i = 0; i < columns; i += SCAN_STRIDE) {
            const cplx at =
                complex_of((double)((columns / 2 + i) % columns), (double)((rows / 2 + j) % rows));
            if (is_lone(job, at))
                trace_through(job, at);
            for (; done < job->traced.count; done++)
                add_neighbours(job, done);
        }
}

/* The greatest jump across a cut, in the lattice's scale of psi. */
static double greatest_jump(const stir_lattice *lattice, const stir_outlines *outlines,
                            stir_net_family family) {
    const stir_scene *scene = outlines->scene;
    double jump = 0;
    for (int64_t k = 0; k < stir_singularity_count(scene); k++) {
        const cplx charge = 2 * STIR_PI * stir_singularity_at(scene, k).charge;
        jump = larger(fabs(family == STIR_STREAMLINES ? creal(charge) : cimag(charge)), jump);
    }
    for (int64_t b = 0; b < scene->body_count && family == STIR_EQUIPOTENTIALS; b++)
        jump = larger(fabs(scene->bodies[b].circulation), jump);
    return jump * outlines->view.scale / lattice->step;
}

/* The mean speed times the spacing, made a whole share of the greatest jump if that is not far from it. */
static double choose_rise(const stir_lattice *lattice, double spacing, double jump) {
    double sum = 0, count = 0;
    for (int64_t node = 0; node < lattice->columns * lattice->rows; node++)
        if (stir_node_in_fluid(lattice, node) && !(lattice->flags[node] & STIR_NODE_NEAR_EDGE)) {
            sum += magnitude(lattice->velocity[node]);
            count++;
        }
    const double rise = larger(spacing / lattice->step, LEAST_SPACING) * sum / larger(count, 1);
    return jump > 0.7 * rise ? jump / round(jump / rise) : rise;
}

stir_status stir_net_trace(const stir_lattice *lattice, const stir_outlines *outlines, stir_net_family family,
                           double spacing, stir_paths *lines) {
    net job = {.lattice = lattice,
               .turn = family == STIR_STREAMLINES ? 1 : I,
               .rise = choose_rise(lattice, spacing, greatest_jump(lattice, outlines, family)),
               .marks = STIR_ZEROS(int32_t, lattice->columns * lattice->rows)};
    if (!job.marks)
        return STIR_NO_MEMORY;
    trace_all(&job);
    for (int64_t k = 0; k < job.traced.point_count; k++)
        job.traced.points[k] = lattice->origin + lattice->step * job.traced.points[k];
    for (int64_t k = 0; k < job.traced.count; k++)
        stir_paths_add_simplified(lines, stir_paths_at(&job.traced, k), flatness);
    const bool failed = job.traced.failed || lines->failed;
    stir_paths_clear(&job.traced);
    free(job.marks);
    return failed ? STIR_NO_MEMORY : STIR_OK;
}
