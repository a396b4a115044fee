#include "plot/canvas/colours.h"

#include "base/number.h"

/* From the set of Okabe and Ito, which readers with any common colour blindness can tell apart. */
stir_colour stir_series_colour(int index) {
    static const stir_colour colours[] = {{0, 0.447, 0.698},   {0.835, 0.369, 0}, {0, 0.620, 0.451},
                                          {0.8, 0.475, 0.655}, {0.902, 0.624, 0}, {0.337, 0.706, 0.914},
                                          {0.25, 0.25, 0.25}};
    return colours[index % (int)(sizeof colours / sizeof *colours)];
}

static double gamma_encoded(double linear) {
    linear = smaller(larger(linear, 0), 1);
    return linear <= 0.0031308 ? 12.92 * linear : 1.055 * pow(linear, 1 / 2.4) - 0.055;
}

/* Ottosson's Oklab (2020), in which equal distances look about equally different. */
static stir_colour from_oklab(double lightness, cplx chroma) {
    const double a = creal(chroma), b = cimag(chroma);
    const double l = pow(lightness + 0.3963377774 * a + 0.2158037573 * b, 3);
    const double m = pow(lightness - 0.1055613458 * a - 0.0638541728 * b, 3);
    const double s = pow(lightness - 0.0894841775 * a - 1.2914855480 * b, 3);
    return (stir_colour){gamma_encoded(4.0767416621 * l - 3.3077115913 * m + 0.2309699292 * s),
                         gamma_encoded(-1.2684380046 * l + 2.6097574011 * m - 0.3413193965 * s),
                         gamma_encoded(-0.0041960863 * l - 0.7034186147 * m + 1.7076147010 * s)};
}

/* A helix in Oklab, so both lightness and colour change at a steady rate: cream, green, teal, blue. */
stir_colour stir_speed_colour(double level) {
    const cplx axis = complex_of(-0.004, -0.052);
    return from_oklab(0.985 - 0.46 * level, axis + 0.086 * unit_at(1.62 + 2.65 * level));
}

stir_colour stir_diverging_colour(double level) {
    const double depth = fabs(level), hue = level < 0 ? 4.05 + 0.4 * depth : 1.15 - 0.6 * depth;
    return from_oklab(0.98 - 0.42 * depth, 0.15 * depth * (1.45 - 0.5 * depth) * unit_at(hue));
}

stir_colour stir_blend(stir_colour from, stir_colour to, double share) {
    return (stir_colour){from.red + share * (to.red - from.red), from.green + share * (to.green - from.green),
                         from.blue + share * (to.blue - from.blue)};
}

static uint32_t byte_of(double channel) {
    return (uint32_t)(510 * channel + 1) / 2;
}

uint32_t stir_pixel_of(stir_colour colour) {
    return 0xFF000000U | byte_of(colour.red) << 16 | byte_of(colour.green) << 8 | byte_of(colour.blue);
}
