/* A group's skeleton. Only the lines near it are met one by one. Those beyond a circle round it act as some
 * lines on that circle could, the proxies, and so do their images in a wall, which are farther still. */
#include "base/interpolative.h"
#include "base/memory.h"
#include "flow/direct/groups.h"

/* The circle's radius, over the group's. A larger one takes in more lines, and a smaller one needs more
 * proxies and leaves a larger skeleton. */
#define PROXY_RATIO 1.75

typedef struct {
    const stir_direct_request *request;
    stir_lines own;
    int way;
    cplx centre;
    double reach;
    stir_lines others; /* those that are near, then the proxies, then one for the net charge */
    int64_t near_count, capacity;
} compression;

/* A lone line takes the size of its whole group. */
static void draw_circle(compression *c, stir_box whole) {
    stir_box box = stir_box_around(c->own.lines[0].point.at, 0);
    for (int64_t k = 1; k < c->own.count; k++)
        box = stir_box_union(box, stir_box_around(c->own.lines[k].point.at, 0));
    c->centre = stir_box_center(box);
    double square = 0;
    for (int64_t k = 0; k < c->own.count; k++)
        square = larger(abs_squared(c->own.lines[k].point.at - c->centre), square);
    c->reach = PROXY_RATIO * (square > 0 ? sqrt(square) : stir_box_diagonal(whole));
}

static bool add_near_lines(compression *c, stir_lines lines) {
    if (!STIR_RESERVE(c->others.lines, c->capacity, c->others.count + lines.count))
        return false;
    for (int64_t k = 0; k < lines.count; k++)
        if (abs_squared(lines.lines[k].point.at - c->centre) <= c->reach * c->reach)
            c->others.lines[c->others.count++] = lines.lines[k];
    return true;
}

/* The next in depth-first order that is not below this one, or -1. */
static int64_t group_after(const stir_group *groups, int64_t g) {
    while (g > 0 && g != groups[groups[g].parent].child)
        g = groups[g].parent;
    return g > 0 ? g + 1 : -1;
}

/* Lower groups stand in by their skeletons. */
static bool find_near_lines(compression *c, const stir_group *groups, const stir_group *group) {
    const stir_box box = stir_box_around(c->centre, c->reach);
    for (int64_t g = 0; g >= 0;) {
        const stir_group *other = groups + g;
        const bool meets = other != group && stir_boxes_meet(box, other->box),
                   is_lower = other->height < group->height;
        if (meets && !is_lower && other->child) {
            g = other->child;
            continue;
        }
        if (meets && !add_near_lines(c, (is_lower ? other->skeleton : other->own)[!c->way]))
            return false;
        g = group_after(groups, g);
    }
    c->near_count = c->others.count;
    return true;
}

/* They point inward and sideways by turns, so that they see circulation as well as flux. */
static bool add_proxies(compression *c) {
    const int64_t count = 2 * (int64_t)ceil(log(c->request->tolerance) / log(1 / PROXY_RATIO)) + 2;
    if (!STIR_RESERVE(c->others.lines, c->capacity, c->others.count + count + 1))
        return false;
    const cplx step = unit_at(2 * STIR_PI / (double)count);
    const double scale = sqrt(2 * STIR_PI * c->reach / (double)count) / (c->way == STIR_ROWS ? STIR_PI : 1);
    cplx direction = 1;
    for (int64_t k = 0; k < count; k++, direction *= step) {
        const cplx factor = c->way == STIR_ROWS ? 1 : direction;
        c->others.lines[c->others.count++] = (stir_matrix_line){
            {c->centre, c->reach * direction}, k % 2 ? times_i(factor) : factor, scale, -1, -1};
    }
    c->others.lines[c->others.count++] = (stir_matrix_line){.scale = 1};
    return true;
}

/* The far rows of a vessel all gain its weight times the net charge, and its length is pi over that weight.
 */
static void fill_net_charge(const compression *c, double *line, int64_t stride) {
    for (int64_t k = 0; k < c->own.count; k++) {
        const double weight = stir_net_charge_weight(c->request->field, c->own.lines + k);
        if (weight != 0)
            line[k * stride] = sqrt(fabs(weight) * STIR_PI) *
                               (c->way == STIR_ROWS ? 1 / STIR_PI : creal(c->own.lines[k].factor));
    }
}

static void scale_entries(stir_lines rows, stir_lines columns, double *scales, double *matrix) {
    for (int64_t j = 0; j < columns.count; j++)
        scales[j] = columns.lines[j].scale;
    for (int64_t i = 0; i < rows.count; i++, matrix += columns.count) {
        const double scale = rows.lines[i].scale;
        for (int64_t j = 0; j < columns.count; j++)
            matrix[j] *= scale * scales[j];
    }
}

/* The matrix has room for one more row. */
static void fill_interactions(const compression *c, int32_t *places, double *matrix) {
    const int64_t count = c->others.count, own = c->own.count;
    const stir_lines near = {c->near_count, c->others.lines},
                     proxies = {count - 1 - near.count, near.lines + near.count};
    if (c->way == STIR_ROWS) {
        stir_add_entries(c->request, c->own, near, places, (stir_matrix){matrix, count});
        stir_add_plain_entries(c->own, proxies, 1, false, (stir_matrix){matrix + near.count, count});
        fill_net_charge(c, matrix + count - 1, count);
        scale_entries(c->own, c->others, matrix + own * count, matrix);
    } else {
        stir_add_entries(c->request, near, c->own, places, (stir_matrix){matrix, own});
        stir_add_plain_entries(proxies, c->own, 1, false, (stir_matrix){matrix + near.count * own, own});
        fill_net_charge(c, matrix + (count - 1) * own, 1);
        scale_entries(c->others, c->own, matrix + own * count, matrix);
    }
}

/* Takes the scales out of the weights. A line of the skeleton then has the scale of all that it stands for.
 */
static void keep_lines(stir_lines own, const stir_skeleton *skeleton, stir_matrix_line *kept) {
    for (int64_t i = 0; i < skeleton->rank; i++) {
        double *weights = skeleton->weights + i * own.count;
        kept[i] = own.lines[skeleton->chosen[i]];
        const double scale = kept[i].scale;
        kept[i].scale *= sqrt(stir_dense()->dot(own.count, weights, weights));
        for (int64_t j = 0; j < own.count; j++)
            weights[j] *= scale / own.lines[j].scale;
    }
}

static bool decompose(const compression *c, int32_t *places, stir_skeleton *skeleton) {
    double *matrix = STIR_ZEROS(double, (c->own.count + 1) * (c->others.count + 1));
    if (!matrix)
        return false;
    fill_interactions(c, places, matrix);
    const bool ok =
        stir_find_skeleton((stir_vectors){c->own.count, c->others.count, matrix, c->way == STIR_ROWS},
                           c->request->tolerance, skeleton);
    free(matrix);
    return ok;
}

bool stir_compress_group(const stir_direct_request *request, const stir_direct *direct, stir_group *group,
                         int way, int32_t *places, double **weights) {
    compression c = {.request = request, .own = group->own[way], .way = way};
    stir_skeleton skeleton = {0};
    bool ok = true;
    if (group->parent >= 0 && c.own.count > 0) {
        draw_circle(&c, group->box);
        ok =
            find_near_lines(&c, direct->groups, group) && add_proxies(&c) && decompose(&c, places, &skeleton);
    }
    group->skeleton[way] = (stir_lines){skeleton.rank, ok ? STIR_NEW(stir_matrix_line, skeleton.rank) : NULL};
    if (group->skeleton[way].lines)
        keep_lines(c.own, &skeleton, group->skeleton[way].lines);
    *weights = skeleton.weights;
    free(skeleton.chosen);
    free(c.others.lines);
    return group->skeleton[way].lines;
}
