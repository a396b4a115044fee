/* Fails the library's allocations in turn. */
#ifndef STIR_TESTS_ALLOCATION_H
#define STIR_TESTS_ALLOCATION_H

#include "stirflow/base.h"

/* Runs work again and again, failing its first allocation, then its second, and so on (every stride-th),
 * until a run meets no failure. Each failed run must return STIR_NO_MEMORY and the last STIR_OK. work frees
 * what it makes; the sanitized build finds what leaks. */
void assert_survives_failed_allocations(stir_status (*work)(void *context), void *context, int64_t stride);

#endif
