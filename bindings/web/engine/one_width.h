/* Included ahead of every file. WebAssembly's vectors hold two doubles, so the wider kernels are left out. */
#ifndef STIR_WEB_ONE_WIDTH_H
#define STIR_WEB_ONE_WIDTH_H

#include "base/isa.h"

#undef STIR_KERNEL_LIST
#define STIR_KERNEL_LIST(name)                                                                               \
    { &name##_portable2, &name##_portable2, &name##_portable2, &name##_portable2, &name##_portable2 }

#endif
