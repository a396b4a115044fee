/* Particles of dye, in the view. A step is Heun's, on the lattices at its two ends, read bilinearly. A
 * particle that this leaves just outside the fluid is mirrored back in the boundary. */
#include "flow/flow.h"
#include "gap.h"
#include "tank.h"

/* The share of the fluid that the bands cover: the less, the denser their particles. */
static const double band_share = 0.34;
/* In units: no step takes a particle further than this out of the fluid. */
static const double deepest = 60;

/* The k-th of a sequence that fills the unit square evenly: multiples of 1/p and 1/p^2, with p^3 = p + 1. */
static cplx spread(int k) {
    return complex_of(fmod(0.7548776662466927 * k, 1), fmod(0.5698402909980532 * k, 1));
}

static bool in_fluid(const web_tank *tank, const web_state *state, cplx point) {
    const int64_t node = stir_lattice_node(&state->lattice, point);
    if (!(state->lattice.flags[node] & STIR_NODE_NEAR_EDGE))
        return stir_node_in_fluid(&state->lattice, node);
    return stir_in_fluid(state->flow->locator, stir_from_view(&tank->view, point));
}

/* Bands lie along the stream, or else level. A stream draws them out instead of folding them, so it gets
 * more. Returns -1 between them. */
static int dye_at(const web_tank *tank, cplx point) {
    const cplx stream = tank->now.scene->stream, along = stream != 0 ? stream / magnitude(stream) : 1;
    const cplx middle = complex_of(tank->view.width, tank->view.height) / 2;
    const double reach = fabs(creal(along)) * cimag(middle) + fabs(cimag(along)) * creal(middle);
    const int bands = stream != 0 ? 3 * WEB_DYES : 2 * WEB_DYES;
    const double place = bands * (0.5 + 0.55 * cross(along, point - middle) / reach);
    if (place < 0 || place >= bands || fabs(fmod(place, 1) - 0.5) > band_share / 2)
        return -1;
    return (int)place * WEB_DYES / bands;
}

void web_fresh_dye(web_tank *tank) {
    enum { MOST_TRIES = 200 * WEB_PARTICLES };
    int count = 0;
    for (int k = 1; count < WEB_PARTICLES && k < MOST_TRIES; k++) {
        const cplx share = spread(k);
        const cplx point = complex_of(creal(share) * tank->view.width, cimag(share) * tank->view.height);
        const int dye = dye_at(tank, point);
        if (dye >= 0 && in_fluid(tank, &tank->now, point))
            tank->particles[count++] = (web_particle){point, point, dye};
    }
    while (count < WEB_PARTICLES)
        tank->particles[count++].dye = -1;
}

/* Leaves the velocity as it is where no node nearby has one. */
static void read_velocity(const stir_lattice *lattice, cplx point, cplx *velocity) {
    const cplx at = (point - lattice->origin) / lattice->step;
    const int columns = (int)lattice->columns;
    if (!(creal(at) >= 0 && cimag(at) >= 0 && creal(at) < columns - 1 && cimag(at) < (int)lattice->rows - 1))
        return;
    const int i = (int)creal(at), j = (int)cimag(at);
    const double s = creal(at) - i, t = cimag(at) - j;
    cplx sum = 0;
    double weights = 0;
    for (int corner = 0; corner < 4; corner++) {
        const int node = (j + corner / 2) * columns + i + corner % 2;
        const double weight = (corner % 2 ? s : 1 - s) * (corner / 2 ? t : 1 - t);
        if (!isnan(lattice->psi[node])) {
            sum += weight * lattice->velocity[node];
            weights += weight;
        }
    }
    if (weights > 0)
        *velocity = sum / weights;
}

/* What leaves the frame comes back to its home or, in a stream, enters upstream of it within a step's flow.
 */
static cplx way_back(const web_tank *tank, int k, double stride) {
    const cplx home = tank->particles[k].home, stream = tank->now.scene->stream;
    if (stream == 0)
        return home;
    const double x = creal(stream) > 0 ? creal(home) : tank->view.width - creal(home);
    const double y = cimag(stream) > 0 ? cimag(home) : tank->view.height - cimag(home);
    const double back = smaller(x / fabs(creal(stream)), y / fabs(cimag(stream)));
    return home - stream * (back - stride * creal(spread(k + 1)));
}

static cplx mirrored_into_fluid(const web_tank *tank, const web_state *state, cplx point) {
    const double scale = tank->view.scale;
    const web_gap gap = web_gap_of_point(state->scene, stir_from_view(&tank->view, point), deepest / scale);
    return point - 2 * scale * gap.distance * gap.away;
}

void web_carry_dye(web_tank *tank, const web_state *next, double time) {
    const double stride = time * tank->view.scale;
    for (int k = 0; time > 0 && k < WEB_PARTICLES; k++) {
        web_particle *particle = &tank->particles[k];
        cplx first = 0;
        read_velocity(&tank->now.lattice, particle->at, &first);
        cplx second = first;
        read_velocity(&next->lattice, particle->at + stride * first, &second);
        particle->at += stride / 2 * (first + second);
        if (stir_view_depth(&tank->view, particle->at) < 0 && !next->scene->has_vessel)
            particle->at = way_back(tank, k, stride);
        if (!in_fluid(tank, next, particle->at))
            particle->at = mirrored_into_fluid(tank, next, particle->at);
    }
}

void web_uncover_dye(web_tank *tank) {
    int other = 0;
    for (int k = 0; k < WEB_PARTICLES; k++)
        for (; other < WEB_PARTICLES && !in_fluid(tank, &tank->now, tank->particles[k].at); other++) {
            tank->particles[k] = tank->particles[other];
            tank->particles[k].at += spread(k);
        }
}
