/* Beside a smooth boundary the gauge reads plain distance. Beside a slit, s from -1 to 1, it reads the
 * half-length times Re acosh(s). Beside a corner where the fluid spans the angle pi / p it reads
 * r^p sin(p theta), in polar coordinates about the apex. */
#include "mix/gauge.h"

#include "geometry/shape/chain.h"

static void heed_corner(stir_gauge *gauge, const stir_shape *chain, int64_t piece, const stir_pose *pose) {
    const cplx out = stir_piece_jet(chain, piece, -1).first;
    const cplx back = -stir_piece_jet(chain, stir_piece_before(chain, piece), 1).first;
    const bool inside = gauge->obstacle == STIR_VESSEL;
    const double turn = carg(inside ? back * conj(out) : out * conj(back));
    if (turn > 0)
        return;
    gauge->apex = stir_from_frame(pose, chain->pieces[piece].start);
    gauge->side = pose->rotation * (inside ? out : back);
    gauge->power = STIR_PI / (turn + 2 * STIR_PI);
}

stir_gauge stir_gauge_at(const stir_survey *survey, int64_t obstacle, double time, cplx z, double reach) {
    const stir_scene *scene = survey->slab->scene;
    const stir_shape *shape = obstacle == STIR_VESSEL ? &scene->vessel : &scene->bodies[obstacle].shape;
    const bool is_slit = obstacle != STIR_VESSEL && shape->kind == STIR_SEGMENT;
    stir_gauge gauge = {
        .survey = survey, .obstacle = obstacle, .time = time, .slit = is_slit ? shape : NULL, .power = 1};
    const stir_pose pose = stir_survey_pose(survey, obstacle, time);
    const cplx local = stir_to_frame(&pose, z);
    int64_t nearest = -1;
    for (int64_t k = 0; k < shape->piece_count; k++)
        if (shape->pieces[k].corner && abs_squared(shape->pieces[k].start - local) < reach * reach) {
            reach = magnitude(shape->pieces[k].start - local);
            nearest = k;
        }
    if (nearest >= 0)
        heed_corner(&gauge, shape, nearest, &pose);
    return gauge;
}

static cplx to_slit_chart(const stir_gauge *gauge, cplx z) {
    const stir_shape *slit = gauge->slit;
    const stir_pose pose = stir_survey_pose(gauge->survey, gauge->obstacle, gauge->time);
    return cacosh(conj(slit->axis) * (stir_to_frame(&pose, z) - slit->center) / slit->a);
}

static cplx from_slit_chart(const stir_gauge *gauge, cplx w) {
    const stir_shape *slit = gauge->slit;
    const stir_pose pose = stir_survey_pose(gauge->survey, gauge->obstacle, gauge->time);
    return stir_from_frame(&pose, slit->center + slit->a * slit->axis * ccosh(w));
}

double stir_gauge_read(const stir_gauge *gauge, cplx z) {
    if (gauge->slit)
        return log(gauge->slit->a * creal(to_slit_chart(gauge, z)));
    const stir_clearance near = stir_survey_clearance(gauge->survey, gauge->obstacle, z, gauge->time);
    if (gauge->power == 1 || !(near.height > 0))
        return log(larger(near.height, 0));
    /* Along a side the angle is taken from the height, since the side may be curved. */
    const double r = magnitude(z - gauge->apex);
    const double angle = near.at_corner && near.height > 0.999 * r
                             ? STIR_PI + carg(-(z - gauge->apex) * conj(gauge->side))
                             : asin(smaller(near.height / r, 1));
    return gauge->power * log(r) + log(larger(sin(gauge->power * angle), 0));
}

cplx stir_gauge_lift(const stir_gauge *gauge, cplx z, double height) {
    if (gauge->slit)
        return from_slit_chart(gauge, complex_of(height / gauge->slit->a, cimag(to_slit_chart(gauge, z))));
    const stir_clearance near = stir_survey_clearance(gauge->survey, gauge->obstacle, z, gauge->time);
    return near.foot + height * near.normal;
}

/* Between two points of the chart, the shorter way round the slit. */
static cplx chart_change(cplx from, cplx to) {
    return complex_of(creal(to - from), remainder(cimag(to - from), 2 * STIR_PI));
}

cplx stir_gauge_between_on_slit(const stir_gauge *gauge, cplx a, cplx b) {
    const cplx first = to_slit_chart(gauge, a);
    return from_slit_chart(gauge, first + chart_change(first, to_slit_chart(gauge, b)) / 2);
}

double stir_gauge_turn_round_slit(const stir_gauge *gauge, cplx a, cplx b) {
    return fabs(cimag(chart_change(to_slit_chart(gauge, a), to_slit_chart(gauge, b))));
}
