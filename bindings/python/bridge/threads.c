#include "bridge.h"

#include "base/parallel.h"

void stir_python_set_thread_limit(int threads) {
    stir_set_thread_limit(threads);
}
