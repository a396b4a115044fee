/* Round numbers along an axis. */
#ifndef STIR_PLOT_CANVAS_TICKS_H
#define STIR_PLOT_CANVAS_TICKS_H

#include <stdbool.h>

enum { STIR_MAX_TICKS = 96 };

typedef struct {
    double place;   /* from 0 at the axis's low end to 1 at its high end */
    char label[32]; /* empty on a minor tick */
} stir_tick;

/* Labels stay short in any unit and at any zoom, because the title takes over what they have in common:
 * "(x − 4096) / 10⁻⁶". */
typedef struct {
    char title[160];
    int count;
    stir_tick ticks[STIR_MAX_TICKS];
} stir_axis;

/* About the given number of labels, which is at most 12, between low < high. */
stir_axis stir_linear_axis(const char *name, double low, double high, double labels);
stir_axis stir_logarithmic_axis(const char *name, double low, double high, double labels);

/* The characters in the longest label. */
int stir_axis_label_length(const stir_axis *axis);

/* The greatest of 1, 2 and 5 times a power of ten that does not exceed a positive value. */
double stir_round_down(double value);

typedef struct {
    char text[32];
} stir_numeral;

/* A positive number to three digits, as it is printed in a book. */
stir_numeral stir_numeral_of(double value);

#endif
