/* The trial ellipses of the preimage iteration, which never overlap. */
#ifndef STIR_CONFORMAL_SEARCH_ELLIPSES_H
#define STIR_CONFORMAL_SEARCH_ELLIPSES_H

#include "base/settings.h"
#include "conformal/meshing/separation.h"

/* An ellipse's unknowns are its centre less the slit's, and the sum of its semi-axes, all over the slit's
 * half length. Alone it would have (0, 0, 1). */
enum { STIR_ELLIPSE_UNKNOWNS = 3 };

typedef struct {
    cplx center; /* of the slit asked for */
    double half;
    double ratio;
    double gap; /* between the slit and its nearest neighbour */
} stir_slit_goal;

typedef struct {
    stir_curve_domain *domain; /* whose bodies these are */
    int64_t count;
    stir_slit_goal *goals;
    double *unknowns;
    stir_separation *separations;
    /* The state before a move that may have to be shortened. */
    double *old_unknowns;
    stir_separation *old_separations;
} stir_ellipses;

/* Replaces the domain's slits by first guesses, and sets its axes. */
stir_status stir_ellipses_create(stir_curve_domain *domain, const stir_settings *settings,
                                 stir_ellipses *ellipses, stir_error *error);
/* All zeros is safe, and so is what a failed call left. */
void stir_ellipses_clear(stir_ellipses *ellipses);

/* The factor on a slit's half length in the first guess, and on its error in a step. */
double stir_length_gain(double ratio, const stir_settings *settings);

/* Adds step to the unknowns: all of it, or as much as leaves the gaps open. */
stir_status stir_ellipses_move(stir_ellipses *ellipses, const double *step, stir_error *error);

/* Starts again from first guesses with half the ratios. */
stir_status stir_ellipses_flatten(stir_ellipses *ellipses, const stir_settings *settings, stir_error *error);

/* Builds the bodies and the separations from the goals and the unknowns. */
stir_status stir_ellipses_place(stir_ellipses *ellipses, stir_error *error);

#endif
