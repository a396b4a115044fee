/* The particles as an image. Each spreads its dye over the pixels near it, with the weight (1 - s^2)^2 each
 * way. A pixel's colour is the mean of its dyes, and its opacity grows with their sum. */
#include "base/memory.h"
#include "tank.h"

#include <string.h>

typedef float shares __attribute__((vector_size(WEB_DYES * sizeof(float))));

/* In pixels: a particle reaches past the next two fresh ones. */
enum { REACH = 4, TAPS = 2 * REACH, SIDE = WEB_INK_SIDE + 2 * TAPS };

/* The sum of weights that hides the fluid; about that of fresh dye in a round tank. */
static const float opaque = 5.6F;
static const shares red = {79, 46, 255, 255}, green = {157, 230, 200, 99}, blue = {255, 197, 87, 122};

/* With a margin of TAPS all round. */
struct web_ink {
    shares sums[SIDE][SIDE];
    uint8_t pixels[WEB_INK_SIDE * WEB_INK_SIDE][4];
};

/* Returns the first pixel that they are for. */
static int weigh(double place, float *weights) {
    const int first = (int)(place + TAPS + 0.5) - REACH;
    for (int k = 0; k < TAPS; k++) {
        const float s = (float)(first + k + 0.5 - TAPS - place) / REACH;
        weights[k] = (1 - s * s) * (1 - s * s);
    }
    return first;
}

static void spread(web_ink *ink, cplx at, int dye) {
    float across[TAPS], up[TAPS];
    const int left = weigh(creal(at), across), bottom = weigh(cimag(at), up);
    shares unit = {0};
    unit[dye] = 1;
    for (int j = 0; j < TAPS; j++)
        for (int i = 0; i < TAPS; i++)
            ink->sums[bottom + j][left + i] += unit * up[j] * across[i];
}

static float total(shares values) {
    return values[0] + values[1] + values[2] + values[3];
}

static void colour(shares sums, uint8_t *pixel) {
    const float sum = total(sums), depth = sum < opaque ? sum / opaque : 1;
    pixel[3] = (uint8_t)(255 * depth * (1 + depth * (1 - depth)));
    if (pixel[3] == 0)
        return;
    const shares mean = sums / sum;
    pixel[0] = (uint8_t)total(mean * red);
    pixel[1] = (uint8_t)total(mean * green);
    pixel[2] = (uint8_t)total(mean * blue);
}

const uint8_t *web_paint_dye(web_tank *tank, double *step) {
    web_ink *ink = tank->ink ? tank->ink : (tank->ink = STIR_ZEROS(web_ink, 1));
    if (!ink)
        return NULL;
    *step = larger(tank->view.width, tank->view.height) / WEB_INK_SIDE;
    memset(ink->sums, 0, sizeof ink->sums);
    for (const web_particle *p = tank->particles; p < tank->particles + WEB_PARTICLES; p++)
        if (p->dye >= 0 && stir_view_depth(&tank->view, p->at) >= 0)
            spread(ink, p->at / *step, p->dye);
    for (int j = 0; j < WEB_INK_SIDE; j++)
        for (int i = 0; i < WEB_INK_SIDE; i++)
            colour(ink->sums[j + TAPS][i + TAPS], ink->pixels[j * WEB_INK_SIDE + i]);
    return ink->pixels[0];
}
