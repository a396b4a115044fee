/* The topological entropy of a braid is the rate at which it lengthens a loop drawn among its strands. A loop
 * is given by its Dynnikov coordinates, a pair (a, b) for each strand, on which each generator acts piecewise
 * linearly (Dynnikov, Russian Math. Surveys 57, 2002; Thiffeault, Chaos 20, 2010). With a further fixed
 * puncture at each end, one rule serves all generators, and the loops (0, 1) are caught by every part of the
 * braid. */
#include "mix/chaos/entropy.h"

#include "base/memory.h"
#include "base/number.h"

/* Coordinates are scaled by this power of 2 before they can overflow. Whole numbers stay exact until then. */
enum { RESCALING = 256 };

/* Loops settle within a few dozen passes, unless two parts of the braid stretch almost alike. */
enum { PASSES_A_STRAND = 32, MORE_PASSES = 4000 };
#define MOST_STEPS 2e7
#define SETTLED 1e-13

typedef struct {
    double a, b;
} coordinates;

static double plus(double x) {
    return larger(x, 0);
}

static double minus(double x) {
    return smaller(x, 0);
}

/* The inverse generator is the same in a mirror, which negates a. */
static void cross_over(coordinates *pair, double sign) {
    const double a = sign * pair[0].a, b = pair[0].b, c = sign * pair[1].a, d = pair[1].b;
    const double z = a - minus(b) - c + plus(d);
    pair[0] = (coordinates){sign * (a + plus(b) + plus(plus(d) - z)), d - plus(z)};
    pair[1] = (coordinates){sign * (c + minus(d) + minus(minus(b) + z)), b + plus(z)};
}

static double length_of(int64_t count, const coordinates *loop) {
    double length = 0;
    for (int64_t k = 0; k < count; k++)
        length += fabs(loop[k].a) + fabs(loop[k].b);
    return length;
}

/* Returns the logarithm of the factor by which the loop grew. */
static double apply(int64_t strands, int64_t length, const int64_t *word, coordinates *loop) {
    const double before = length_of(strands, loop), large = ldexp(1, RESCALING);
    double growth = 0;
    for (int64_t k = 0; k < length; k++) {
        coordinates *pair = loop + llabs(word[k]) - 1;
        cross_over(pair, word[k] > 0 ? 1 : -1);
        if (length_of(2, pair) < large)
            continue;
        for (int64_t s = 0; s < strands; s++)
            loop[s] = (coordinates){loop[s].a / large, loop[s].b / large};
        growth += log(large);
    }
    return growth + log(length_of(strands, loop) / before);
}

static double mean_of_last(const double *growths, int64_t count, int64_t last) {
    double sum = 0;
    for (int64_t k = count - last; k < count; k++)
        sum += growths[k];
    return sum / (double)last;
}

/* Where the braid passes its parts round in a cycle, the growths repeat with that cycle. Returns 0 if they do
 * not. */
static int64_t settled_cycle(const double *growths, int64_t count, int64_t strands) {
    for (int64_t cycle = 1; cycle <= strands && 2 * (cycle + strands) <= count; cycle++) {
        int64_t k = 1;
        while (k <= cycle + strands && fabs(growths[count - k] - growths[count - k - cycle]) <=
                                           SETTLED * larger(growths[count - k], 1))
            k++;
        if (k > cycle + strands)
            return cycle;
    }
    return 0;
}

static double growth_rate(int64_t strands, int64_t length, const int64_t *word, coordinates *loop,
                          int64_t passes, double *growths) {
    for (int64_t count = 1; count <= passes; count++) {
        growths[count - 1] = apply(strands, length, word, loop);
        const int64_t cycle = settled_cycle(growths, count, strands);
        if (cycle > 0)
            return mean_of_last(growths, count, cycle);
    }
    return mean_of_last(growths, passes, passes / 2);
}

/* A braid of no entropy lengthens loops linearly, which shows as a rate of at most log(2) / (passes / 2).
 * That is half the threshold, and no positive entropy is below twice it (Penner, Proc. Amer. Math. Soc. 113,
 * 1991). */
stir_status stir_word_entropy(int64_t strands, int64_t length, const int64_t *word, double *entropy) {
    *entropy = 0;
    if (strands < 3 || length == 0)
        return STIR_OK;
    const int64_t passes =
        PASSES_A_STRAND * (strands + 2) + (int64_t)smaller(MORE_PASSES, MOST_STEPS / (double)length);
    coordinates *loop = STIR_NEW(coordinates, strands);
    double *growths = STIR_NEW(double, passes);
    const stir_status status = loop && growths ? STIR_OK : STIR_NO_MEMORY;
    if (status == STIR_OK) {
        for (int64_t s = 0; s < strands; s++)
            loop[s] = (coordinates){0, 1};
        const double rate = growth_rate(strands, length, word, loop, passes, growths);
        *entropy = rate > log(2) / (8 * (double)(strands + 2)) ? rate : 0;
    }
    free(loop);
    free(growths);
    return status;
}
