#include "base/isa.h"

bool stir_isa_runs_here(stir_isa isa) {
#ifdef STIR_X86_KERNELS
    if (isa == STIR_ISA_AVX2)
        return __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma");
    if (isa == STIR_ISA_AVX512)
        return __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512dq");
#endif
    return isa <= STIR_ISA_PORTABLE8;
}

stir_isa stir_best_isa(void) {
    if (stir_isa_runs_here(STIR_ISA_AVX512))
        return STIR_ISA_AVX512;
    return stir_isa_runs_here(STIR_ISA_AVX2) ? STIR_ISA_AVX2 : STIR_ISA_PORTABLE2;
}

const char *stir_isa_name(stir_isa isa) {
    static const char *const names[] = {"portable2", "portable4", "portable8", "avx2", "avx512"};
    return names[isa];
}
