#include "fmm/kernels.h"

STIR_DECLARE_KERNELS(stir_pair_kernels, stir_pair_kernels);
STIR_DECLARE_KERNELS(stir_series_kernels, stir_series_kernels);
STIR_DECLARE_KERNELS(stir_reach_kernels, stir_reach_kernels);

stir_sum_kernels stir_sum_kernels_for(stir_isa isa) {
    static const stir_pair_kernels *const pairs[] = STIR_KERNEL_LIST(stir_pair_kernels);
    static const stir_series_kernels *const series[] = STIR_KERNEL_LIST(stir_series_kernels);
    static const stir_reach_kernels *const reach[] = STIR_KERNEL_LIST(stir_reach_kernels);
    return (stir_sum_kernels){pairs[isa], series[isa], reach[isa]};
}

void stir_fill_pascal(stir_pascal *pascal) {
    memset(pascal, 0, sizeof *pascal);
    double(*across)[STIR_MAX_TERMS] = pascal->at[STIR_ACROSS];
    for (int k = 0; k < STIR_MAX_TERMS; k++)
        for (int l = 0; l < STIR_MAX_TERMS; l++) {
            across[k][l] = k == 0 || l == 0 ? 1 : across[k - 1][l] + across[k][l - 1];
            if (k + l < STIR_MAX_TERMS)
                pascal->at[STIR_UP][k][k + l] = pascal->at[STIR_DOWN][k + l][k] = across[k][l];
        }
}
