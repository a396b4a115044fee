#include "base/dense.h"
#include "base/number.h"
#include "base/simd.h"

enum { TILE_ROWS = 4, TILE_VECTORS = 2, TILE_COLUMNS = TILE_VECTORS * STIR_WIDTH, DOT_CHAINS = 4 };

static double dot_product(int64_t count, const double *x, const double *y) {
    vec sums[DOT_CHAINS] = {{0}};
    int64_t i = 0;
    for (; i + (int64_t)DOT_CHAINS * STIR_WIDTH <= count; i += (int64_t)DOT_CHAINS * STIR_WIDTH)
        for (int64_t chain = 0; chain < DOT_CHAINS; chain++)
            sums[chain] += vec_load(x + i + chain * STIR_WIDTH) * vec_load(y + i + chain * STIR_WIDTH);
    double sum = vec_sum((sums[0] + sums[1]) + (sums[2] + sums[3]));
    for (; i < count; i++)
        sum += x[i] * y[i];
    return sum;
}

static void add_scaled(int64_t count, double scale, const double *x, double *y) {
    int64_t i = 0;
    for (; i + STIR_WIDTH <= count; i += STIR_WIDTH)
        vec_store(y + i, vec_load(y + i) + scale * vec_load(x + i));
    for (; i < count; i++)
        y[i] += scale * x[i];
}

static void add_tile(int64_t inner, double scale, stir_matrix a, stir_matrix b, stir_matrix c) {
    vec sums[TILE_ROWS][TILE_VECTORS] = {{{0}}};
    for (int64_t k = 0; k < inner; k++)
        for (int64_t i = 0; i < TILE_ROWS; i++)
            for (int64_t j = 0; j < TILE_VECTORS; j++)
                sums[i][j] += a.at[i * a.stride + k] * vec_load(b.at + k * b.stride + j * STIR_WIDTH);
    for (int64_t i = 0; i < TILE_ROWS; i++)
        for (int64_t j = 0; j < TILE_VECTORS; j++) {
            double *to = c.at + i * c.stride + j * STIR_WIDTH;
            vec_store(to, vec_load(to) + scale * sums[i][j]);
        }
}

/* The rows of a wide b lie on different pages, so each strip of it is copied together before use. */
static void add_tiles_packed(int64_t rows, int64_t columns, int64_t inner, double scale, stir_matrix a,
                             stir_matrix b, stir_matrix c) {
    enum { STRIP_ROWS = 128, BLOCK_ROWS = 256 };
    _Alignas(vec) double strip[STRIP_ROWS][TILE_COLUMNS];
    for (int64_t k = 0; k < inner; k += STRIP_ROWS)
        for (int64_t first = 0; first < rows; first += BLOCK_ROWS)
            for (int64_t j = 0; j < columns; j += TILE_COLUMNS) {
                const int64_t depth = min_count(STRIP_ROWS, inner - k);
                for (int64_t l = 0; l < depth; l++)
                    memcpy(strip[l], stir_block(b, k + l, j).at, sizeof strip[l]);
                for (int64_t i = first; i < min_count(first + BLOCK_ROWS, rows); i += TILE_ROWS)
                    add_tile(depth, scale, stir_block(a, i, k), (stir_matrix){strip[0], TILE_COLUMNS},
                             stir_block(c, i, j));
            }
}

static void add_product(int64_t rows, int64_t columns, int64_t inner, double scale, stir_matrix a,
                        stir_matrix b, stir_matrix c) {
    const int64_t tiled_rows = rows - rows % TILE_ROWS, tiled_columns = columns - columns % TILE_COLUMNS;
    const bool large = b.stride > 256 && rows > 32;
    if (large)
        add_tiles_packed(tiled_rows, tiled_columns, inner, scale, a, b, c);
    for (int64_t i = 0; i < tiled_rows && !large; i += TILE_ROWS)
        for (int64_t j = 0; j < tiled_columns; j += TILE_COLUMNS)
            add_tile(inner, scale, stir_block(a, i, 0), stir_block(b, 0, j), stir_block(c, i, j));
    for (int64_t i = 0; i < rows; i++) {
        const int64_t done = i < tiled_rows ? tiled_columns : 0;
        for (int64_t k = 0; k < inner && done < columns; k++)
            add_scaled(columns - done, scale * a.at[i * a.stride + k], stir_block(b, k, done).at,
                       stir_block(c, i, done).at);
    }
}

const stir_dense_kernels STIR_KERNEL(stir_dense_kernels) = {dot_product, add_scaled, add_product};
