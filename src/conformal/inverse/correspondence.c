/* The map folds at a slit's ends, but the parameter is a smooth function of the angle even there, so linear
 * interpolation between knots serves, for complex angles too. */
#include "conformal/inverse/correspondence.h"

#include "base/interval.h"
#include "base/memory.h"

static double within_one_turn(double angle) {
    return angle - 2 * STIR_PI * floor(angle / (2 * STIR_PI));
}

cplx stir_angle_on_slit(const stir_shape *slit, cplx w) {
    const cplx s = (w - slit->center) * conj(slit->axis) / slit->a;
    const cplx principal = cacos(complex_of(creal(s), -fabs(cimag(s))));
    return complex_of(cimag(s) > 0 ? 2 * STIR_PI - creal(principal) : creal(principal),
                      fabs(cimag(principal)));
}

cplx stir_angle_on_line(cplx w) {
    return complex_of(within_one_turn(carg((w - I) * conj(w + I))),
                      log1p(4 * cimag(w) / abs_squared(w - I)) / 2);
}

typedef struct {
    const stir_correspondence *table;
    int64_t next;
} writer;

static void add_knot(writer *out, double angle, double t) {
    out->table->angles[out->next] = angle;
    out->table->parameters[out->next++] = t;
}

static double angle_of(const stir_discrete_map *map, int64_t j, cplx image, bool second_half) {
    if (j == map->domain->scene->body_count)
        return creal(stir_angle_on_line(creal(image)));
    const double cosine = dot(map->domain->axes[j], image - map->slits[j].center) / map->slits[j].half;
    const double angle = acos(smaller(larger(cosine, -1), 1));
    return second_half ? 2 * STIR_PI - angle : angle;
}

/* Adds a knot at from, and those of the nodes before to, whose angles lie below last_angle. Nodes that crowd
 * an end or each other would give slopes of mere rounding. */
static void add_knots(writer *out, const stir_discrete_map *map, int64_t j, const cplx *images, double from,
                      double to, double first_angle, double last_angle) {
    const int64_t first = map->curves.first[j], n = stir_curve_nodes(&map->curves, j);
    const double step = 2 * STIR_PI / n;
    const double least_chord = 1e-3 * stir_box_diagonal(stir_curve_domain_shape(map->domain, j)->bounds) / n;
    cplx last = stir_discrete_map_boundary(map, j, from, NULL);
    add_knot(out, first_angle, from);
    for (int64_t p = (int64_t)ceil(from / step + 0.25); p < to / step - 0.25; p++) {
        const int64_t i = first + (p + n) % n;
        const double angle = angle_of(map, j, images[i], first_angle > 0);
        if (angle > out->table->angles[out->next - 1] && angle < last_angle &&
            magnitude(map->curves.points[i] - last) > least_chord) {
            add_knot(out, angle, p * step);
            last = map->curves.points[i];
        }
    }
}

static void add_boundary(writer *out, const stir_discrete_map *map, int64_t j, const cplx *images) {
    double start = -STIR_PI / stir_curve_nodes(&map->curves, j); /* a vessel's pole */
    if (j < map->domain->scene->body_count) {
        start = map->slits[j].t_most;
        const double middle = start + within_one_turn(map->slits[j].t_least - start);
        add_knots(out, map, j, images, start, middle, 0, STIR_PI);
        add_knots(out, map, j, images, middle, start + 2 * STIR_PI, STIR_PI, 2 * STIR_PI);
    } else {
        add_knots(out, map, j, images, start, start + 2 * STIR_PI, 0, 2 * STIR_PI);
    }
    add_knot(out, 2 * STIR_PI, start + 2 * STIR_PI);
}

stir_status stir_correspondence_create(const stir_discrete_map *map, const cplx *images,
                                       stir_correspondence *table) {
    const int64_t knots = map->curves.nodes + 3 * map->path_count;
    *table = (stir_correspondence){STIR_ZEROS(int64_t, map->path_count + 1), STIR_NEW(double, knots),
                                   STIR_NEW(double, knots)};
    if (!table->first || !table->angles || !table->parameters)
        return STIR_NO_MEMORY;
    writer out = {table, 0};
    for (int64_t j = 0; j < map->path_count; j++) {
        add_boundary(&out, map, j, images);
        table->first[j + 1] = out.next;
    }
    return STIR_OK;
}

void stir_correspondence_clear(stir_correspondence *table) {
    free(table->first);
    free(table->angles);
    free(table->parameters);
    *table = (stir_correspondence){0};
}

cplx stir_corresponding_point(const stir_discrete_map *map, const stir_correspondence *table, int64_t j,
                              cplx angle, double *spacing) {
    const double *angles = table->angles + table->first[j], *t = table->parameters + table->first[j];
    const int64_t k = stir_interval_of(table->first[j + 1] - table->first[j] - 1, angles, creal(angle));
    const cplx share = (angle - angles[k]) / (angles[k + 1] - angles[k]);
    const cplx chord =
        stir_discrete_map_boundary(map, j, t[k + 1], NULL) - stir_discrete_map_boundary(map, j, t[k], NULL);
    *spacing = magnitude(chord);
    return stir_discrete_map_boundary(map, j, t[k] + creal(share) * (t[k + 1] - t[k]), NULL) +
           times_i(chord) * smaller(cimag(share), 1);
}
