/* Blocks of the matrix K that takes densities to normal velocities. */
#ifndef STIR_FLOW_DIRECT_ENTRIES_H
#define STIR_FLOW_DIRECT_ENTRIES_H

#include "base/dense.h"
#include "flow/direct/direct.h"

/* A row of K, or a column. The plain entry is Re(row's factor * column's factor / (row's point - column's)).
 */
typedef struct {
    stir_fine_point point;
    cplx factor;  /* the normal, or the charge that a density of 1 gives */
    double scale; /* times this, sums of squares are integrals along the boundary */
    int32_t node, patch;
} stir_matrix_line;

/* Those of one patch stand together. */
typedef struct {
    int64_t count;
    stir_matrix_line *lines;
} stir_lines;

enum { STIR_ROWS, STIR_COLUMNS };

/* Adds sign times the plain entries, seen from the rows' mirror images if so asked. */
void stir_add_plain_entries(stir_lines rows, stir_lines columns, double sign, bool mirrored,
                            stir_matrix block);

/* Adds the entries that the operator has before each block's plain sum over itself is put right. places has a
 * number for each patch, which is -1 before and after. */
void stir_add_entries(const stir_direct_request *request, stir_lines rows, stir_lines columns,
                      int32_t *places, stir_matrix block);

/* A vessel's equations gain this times its net charge. 0 for a line of any other boundary. */
static inline double stir_net_charge_weight(const stir_field *field, const stir_matrix_line *line) {
    return field->boundaries[field->patch_owners[line->patch]]->net_charge_weight;
}

typedef struct {
    void (*add_plain)(stir_lines rows, stir_lines columns, double sign, bool mirrored, stir_matrix block);
} stir_entry_kernel;

#endif
