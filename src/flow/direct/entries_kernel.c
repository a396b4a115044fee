/* Plain entries, with a column in each lane. */
#include "flow/direct/entries.h"
#include "fmm/complex_vector.h"

typedef struct {
    cvec at, rest, factor;
} column_lanes;

SPECIALISED void set_lane(cvec *z, int lane, cplx value) {
    z->re[lane] = creal(value);
    z->im[lane] = cimag(value);
}

/* Mirroring the columns instead of the rows only conjugates each term. */
static void load_columns(const stir_matrix_line *lines, int count, double sign, bool mirrored,
                         column_lanes *lanes) {
    for (int lane = 0; lane < STIR_WIDTH; lane++) {
        const stir_matrix_line *line = lines + (lane < count ? lane : 0);
        set_lane(&lanes->at, lane, mirrored ? conj(line->point.at) : line->point.at);
        set_lane(&lanes->rest, lane, mirrored ? conj(line->point.rest) : line->point.rest);
        set_lane(&lanes->factor, lane, sign * (mirrored ? conj(line->factor) : line->factor));
    }
}

SPECIALISED vec entries_of(const stir_matrix_line *row, const column_lanes *columns) {
    const cvec offset = cvec_plus(cvec_minus(cvec_splat(row->point.at), columns->at),
                                  cvec_minus(cvec_splat(row->point.rest), columns->rest));
    const cvec factor = cvec_times(cvec_splat(row->factor), columns->factor);
    return (factor.re * offset.re + factor.im * offset.im) / guarded_square(offset);
}

static void add_plain(stir_lines rows, stir_lines columns, double sign, bool mirrored, stir_matrix block) {
    for (int64_t j = 0; j < columns.count; j += STIR_WIDTH) {
        /* The last vector ends with the row, if the row is that long. */
        const int64_t first = max_count(min_count(j, columns.count - STIR_WIDTH), 0);
        const int count = (int)min_count(STIR_WIDTH, columns.count);
        const lane_mask fresh = ~first_lanes(j - first);
        column_lanes loaded = {.at = cvec_splat(0)};
        load_columns(columns.lines + first, count, sign, mirrored, &loaded);
        const column_lanes lanes = loaded;
        for (int64_t i = 0; i < rows.count; i++) {
            double *to = stir_block(block, i, first).at;
            const vec entries = vec_where(fresh, entries_of(rows.lines + i, &lanes));
            if (count == STIR_WIDTH)
                vec_store(to, vec_load(to) + entries);
            else
                for (int lane = 0; lane < count; lane++)
                    to[lane] += entries[lane];
        }
    }
}

const stir_entry_kernel STIR_KERNEL(stir_entry_kernel) = {add_plain};
