#include "base/dense.h"
#include "base/number.h"
#include "base/simd.h"

/* A tile's sums, and a row of b, fill the registers: AVX-512 has twice as many as the rest. */
enum {
    TILE_ROWS = 4,
    TILE_VECTORS = STIR_WIDTH == 8 ? 4 : 3,
    TILE_COLUMNS = TILE_VECTORS * STIR_WIDTH,
    DOT_CHAINS = 4
};

static double dot_product(int64_t count, const double *x, const double *y) {
    vec sums[DOT_CHAINS] = {{0}};
    int64_t i = 0;
    for (; i + (int64_t)DOT_CHAINS * STIR_WIDTH <= count; i += (int64_t)DOT_CHAINS * STIR_WIDTH)
        for (int64_t chain = 0; chain < DOT_CHAINS; chain++)
            sums[chain] += vec_load(x + i + chain * STIR_WIDTH) * vec_load(y + i + chain * STIR_WIDTH);
    for (; i + STIR_WIDTH <= count; i += STIR_WIDTH)
        sums[0] += vec_load(x + i) * vec_load(y + i);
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

/* Clears the lanes of a row's last vector that its whole vectors have covered. */
SPECIALISED vec last_part(int64_t columns, vec v) {
    return vec_where(~first_lanes(STIR_WIDTH - columns % STIR_WIDTH), v);
}

SPECIALISED void apply_rows(int rows, int64_t columns, const double *a, const double *x, double *y) {
    vec sums[TILE_ROWS] = {{0}};
    for (int64_t j = 0; j + STIR_WIDTH <= columns; j += STIR_WIDTH)
        for (int i = 0; i < rows; i++)
            sums[i] += vec_load(a + i * columns + j) * vec_load(x + j);
    for (int i = 0; i < rows && columns % STIR_WIDTH != 0; i++)
        sums[i] += last_part(columns, vec_load(a + (i + 1) * columns - STIR_WIDTH) *
                                          vec_load(x + columns - STIR_WIDTH));
    for (int i = 0; i < rows; i++)
        y[i] = vec_sum(sums[i]);
}

static void apply(int64_t rows, int64_t columns, const double *a, const double *x, double *y) {
    int64_t i = 0;
    for (; i + TILE_ROWS <= rows && columns >= STIR_WIDTH; i += TILE_ROWS)
        apply_rows(TILE_ROWS, columns, a + i * columns, x, y + i);
    for (; i < rows; i++)
        y[i] = dot_product(columns, a + i * columns, x);
}

/* c += scale a b, on a strip of the columns of b and c. */
typedef struct {
    int64_t columns, inner;
    double scale;
    stir_matrix a, b, c;
} strip;

/* The last vector ends with the strip, so it may overlap the one before, or the strip before. */
SPECIALISED void add_tile(int rows, int vectors, const strip *s, int64_t first) {
    const stir_matrix a = stir_block(s->a, first, 0), b = s->b, c = stir_block(s->c, first, 0);
    const int64_t last = s->columns - STIR_WIDTH;
    vec sums[TILE_ROWS][TILE_VECTORS];
    for (int i = 0; i < rows; i++)
        for (int j = 0; j < vectors; j++)
            sums[i][j] = vec_splat(0);
    for (int64_t k = 0; k < s->inner; k++)
        for (int i = 0; i < rows; i++)
            for (int64_t j = 0; j < vectors; j++)
                sums[i][j] += a.at[i * a.stride + k] *
                              vec_load(b.at + k * b.stride + (j + 1 < vectors ? j * STIR_WIDTH : last));
    const double scale = s->scale;
    const lane_mask fresh = ~first_lanes((int64_t)vectors * STIR_WIDTH - s->columns);
    for (int i = 0; i < rows; i++) {
        double *to = c.at + i * c.stride;
        const vec end = vec_load(to + last);
        vec_store(to + last, end + vec_where(fresh, scale * sums[i][vectors - 1]));
        for (int64_t j = 0; j + 1 < vectors; j++)
            vec_store(to + j * STIR_WIDTH, vec_load(to + j * STIR_WIDTH) + scale * sums[i][j]);
    }
}

SPECIALISED void add_tiles(int vectors, const strip *s, int64_t rows) {
    int64_t i = 0;
    for (; i + TILE_ROWS <= rows; i += TILE_ROWS)
        add_tile(TILE_ROWS, vectors, s, i);
    for (; i < rows; i++)
        add_tile(1, vectors, s, i);
}

static void add_strip(const strip *s, int64_t rows) {
    if (s->columns <= STIR_WIDTH)
        add_tiles(1, s, rows);
    else if (s->columns <= 2 * (int64_t)STIR_WIDTH)
        add_tiles(2, s, rows);
    else if (s->columns <= TILE_COLUMNS - STIR_WIDTH)
        add_tiles(TILE_VECTORS - 1, s, rows);
    else
        add_tiles(TILE_VECTORS, s, rows);
}

/* The rows of a wide b lie on different pages, so each strip of it is copied together before use. */
static void add_packed_strips(int64_t rows, strip whole) {
    enum { STRIP_ROWS = 96, BLOCK_ROWS = 256 };
    _Alignas(vec) double packed[STRIP_ROWS][TILE_COLUMNS];
    for (int64_t k = 0; k < whole.inner; k += STRIP_ROWS)
        for (int64_t i = 0; i < rows; i += BLOCK_ROWS)
            for (int64_t j = 0; j < whole.columns; j += TILE_COLUMNS) {
                const int64_t depth = min_count(STRIP_ROWS, whole.inner - k);
                for (int64_t l = 0; l < depth; l++)
                    memcpy(packed[l], stir_block(whole.b, k + l, j).at, sizeof packed[l]);
                add_strip(&(strip){TILE_COLUMNS,
                                   depth,
                                   whole.scale,
                                   stir_block(whole.a, i, k),
                                   {packed[0], TILE_COLUMNS},
                                   stir_block(whole.c, i, j)},
                          min_count(BLOCK_ROWS, rows - i));
            }
}

/* Rows shorter than a vector are padded. */
static void add_narrow_strip(int64_t rows, strip narrow) {
    enum { PART = 64 };
    _Alignas(vec) double b[PART][STIR_WIDTH], c[PART][STIR_WIDTH];
    for (int64_t k = 0; k < narrow.inner && narrow.columns > 0; k += PART) {
        const int64_t depth = min_count(PART, narrow.inner - k);
        memset(b, 0, (size_t)depth * sizeof *b);
        for (int64_t j = 0; j < narrow.columns; j++)
            for (int64_t l = 0; l < depth; l++)
                b[l][j] = *stir_block(narrow.b, k + l, j).at;
        for (int64_t first = 0; first < rows; first += PART) {
            const int64_t count = min_count(PART, rows - first);
            memset(c, 0, (size_t)count * sizeof *c);
            add_strip(&(strip){STIR_WIDTH,
                               depth,
                               narrow.scale,
                               stir_block(narrow.a, first, k),
                               {b[0], STIR_WIDTH},
                               {c[0], STIR_WIDTH}},
                      count);
            for (int64_t j = 0; j < narrow.columns; j++)
                for (int64_t i = 0; i < count; i++)
                    *stir_block(narrow.c, first + i, j).at += c[i][j];
        }
    }
}

static void add_product(int64_t rows, int64_t columns, int64_t inner, double scale, stir_matrix a,
                        stir_matrix b, stir_matrix c) {
    if (columns < STIR_WIDTH) {
        add_narrow_strip(rows, (strip){columns, inner, scale, a, b, c});
        return;
    }
    const int64_t packed = b.stride > 256 && rows > 32 ? columns - columns % TILE_COLUMNS : 0;
    if (packed > 0)
        add_packed_strips(rows, (strip){packed, inner, scale, a, b, c});
    for (int64_t j = packed; j < columns; j += TILE_COLUMNS)
        add_strip(&(strip){min_count(TILE_COLUMNS, columns - j), inner, scale, a, stir_block(b, 0, j),
                           stir_block(c, 0, j)},
                  rows);
}

const stir_dense_kernels STIR_KERNEL(stir_dense_kernels) = {dot_product, add_scaled, apply, add_product};
