#ifndef STIR_BASE_INTERVAL_H
#define STIR_BASE_INTERVAL_H

#include <stdint.h>

/* Of count intervals with increasing starts, the last that starts at or before x, or else the first. */
static inline int64_t stir_interval_of(int64_t count, const double *starts, double x) {
    int64_t low = 0, high = count;
    while (high - low > 1) {
        const int64_t middle = low + (high - low) / 2;
        if (starts[middle] <= x)
            low = middle;
        else
            high = middle;
    }
    return low;
}

#endif
