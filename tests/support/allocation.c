#include "support/allocation.h"

#include "support/check.h"

#include <stdatomic.h>

/* Allocations left before the one that fails; negative when none will. */
static atomic_llong countdown = -1;

static bool fails_now(void) {
    return atomic_load(&countdown) >= 0 && atomic_fetch_sub(&countdown, 1) == 0;
}

/* The linker's --wrap option fixes these names. */
/* NOLINTBEGIN(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp) */
void *__real_malloc(size_t size);
void *__real_calloc(size_t count, size_t size);
void *__real_realloc(void *block, size_t size);
void *__real_aligned_alloc(size_t alignment, size_t size);

void *__wrap_malloc(size_t size) {
    return fails_now() ? NULL : __real_malloc(size);
}

void *__wrap_calloc(size_t count, size_t size) {
    return fails_now() ? NULL : __real_calloc(count, size);
}

void *__wrap_realloc(void *block, size_t size) {
    return fails_now() ? NULL : __real_realloc(block, size);
}

void *__wrap_aligned_alloc(size_t alignment, size_t size) {
    return fails_now() ? NULL : __real_aligned_alloc(alignment, size);
}
/* NOLINTEND(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp) */

void assert_survives_failed_allocations(stir_status (*work)(void *context), void *context, int64_t stride) {
    for (int64_t allowed = 0;; allowed += stride) {
        atomic_store(&countdown, allowed);
        const stir_status status = work(context);
        const bool failed = atomic_exchange(&countdown, -1) < 0;
        if (status != (failed ? STIR_NO_MEMORY : STIR_OK))
            fail_msg("status %d with allocation %lld set to fail", (int)status, (long long)allowed);
        if (!failed) {
            assert_true(allowed > 0);
            return;
        }
    }
}
