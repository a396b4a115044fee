/* Distance from a boundary, measured so that it stays in proportion to the stream function. */
#ifndef STIR_MIX_GAUGE_H
#define STIR_MIX_GAUGE_H

#include "mix/survey.h"

/* For one obstacle at one time. Only readings of the same gauge can be compared. */
typedef struct {
    const stir_survey *survey;
    int64_t obstacle;
    double time;
    const stir_shape *slit; /* or NULL */
    /* A corner that juts into the fluid, which lies counter-clockwise from side; power is 1 without one. */
    cplx apex, side;
    double power;
} stir_gauge;

/* It heeds the nearest corner within reach of z. */
stir_gauge stir_gauge_at(const stir_survey *survey, int64_t obstacle, double time, cplx z, double reach);

/* The logarithm of the distance; minus infinity outside the fluid. */
double stir_gauge_read(const stir_gauge *gauge, cplx z);

/* The point straight above or below z at about the given distance from the boundary. */
cplx stir_gauge_lift(const stir_gauge *gauge, cplx z, double height);

/* Halfway between two points beside a slit, going round its end if need be. */
cplx stir_gauge_between_on_slit(const stir_gauge *gauge, cplx a, cplx b);

/* The angle from one to the other, where the slit is mapped to a circle. */
double stir_gauge_turn_round_slit(const stir_gauge *gauge, cplx a, cplx b);

#endif
