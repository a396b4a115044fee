/* The instruction sets for which every *_kernel.c file is compiled, and the choice among them. */
#ifndef STIR_BASE_ISA_H
#define STIR_BASE_ISA_H

#include <stdbool.h>

/* The portable ones run anywhere, which lets any machine test the code of every vector width. */
typedef enum {
    STIR_ISA_PORTABLE2,
    STIR_ISA_PORTABLE4,
    STIR_ISA_PORTABLE8,
    STIR_ISA_AVX2,
    STIR_ISA_AVX512,
    STIR_ISA_COUNT
} stir_isa;

bool stir_isa_runs_here(stir_isa isa);
stir_isa stir_best_isa(void);
const char *stir_isa_name(stir_isa isa);

/* A kernel file defines one table of functions, STIR_KERNEL(name). These declare its copies and list them in
 * the order of stir_isa. */
#ifdef STIR_X86_KERNELS
#define STIR_DECLARE_KERNELS(type, name)                                                                     \
    extern const type name##_portable2, name##_portable4, name##_portable8, name##_avx2, name##_avx512
#define STIR_KERNEL_LIST(name)                                                                               \
    { &name##_portable2, &name##_portable4, &name##_portable8, &name##_avx2, &name##_avx512 }
#else
#define STIR_DECLARE_KERNELS(type, name)                                                                     \
    extern const type name##_portable2, name##_portable4, name##_portable8
#define STIR_KERNEL_LIST(name)                                                                               \
    { &name##_portable2, &name##_portable4, &name##_portable8, &name##_portable4, &name##_portable8 }
#endif

#endif
