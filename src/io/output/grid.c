/* The binary forms are version 1.0 of NumPy's .npy, and VTK's XML image data with raw appended arrays. Both
 * declare this machine's byte order. */
#include "io/output/grid.h"

#include "base/memory.h"
#include "base/number.h"
#include "io/output/output.h"
#include "io/text/decimal.h"

#include <inttypes.h>
#include <string.h>

enum {
    NPY_HEADER_BYTES = 128,
    NPY_PREFIX_BYTES = 10,
    VECTOR_COLUMNS = 4,
    VTK_COMPONENTS = 3,
    BLOCK_POINTS = 1024
};

static const bool LITTLE_ENDIAN_MACHINE = __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__;

bool stir_grid_format_of(const char *path, stir_grid_format *format) {
    static const char *const extensions[] = {
        [STIR_GRID_CSV] = ".csv", [STIR_GRID_NPY] = ".npy", [STIR_GRID_VTI] = ".vti"};
    for (int i = 0; i <= STIR_GRID_VTI; i++)
        if (stir_has_extension(path, extensions[i])) {
            *format = (stir_grid_format)i;
            return true;
        }
    return false;
}

static double coordinate(double low, double high, int64_t i, int64_t count) {
    if (count == 1)
        return (low + high) / 2;
    return i == count - 1 ? high : low + (high - low) * (double)i / (double)(count - 1);
}

void stir_grid_points(const stir_grid *grid, int64_t first, int64_t count, stir_complex *points) {
    for (int64_t i = 0; i < count; i++)
        points[i] = (stir_complex){coordinate(grid->low.re, grid->high.re, (first + i) % grid->nx, grid->nx),
                                   coordinate(grid->low.im, grid->high.im, (first + i) / grid->nx, grid->ny)};
}

static void begin_npy(const stir_grid *grid, int columns, FILE *file) {
    char fields[NPY_HEADER_BYTES];
    (void)snprintf(fields, sizeof fields,
                   "{'descr': '%cf8', 'fortran_order': False, 'shape': (%" PRId64 ", %" PRId64 ", %d), }",
                   LITTLE_ENDIAN_MACHINE ? '<' : '>', grid->ny, grid->nx, columns);
    const int length = NPY_HEADER_BYTES - NPY_PREFIX_BYTES;
    (void)fprintf(file, "\x93NUMPY%c%c%c%c%-*s\n", 1, 0, length, 0, length - 1, fields);
}

static void put_attribute(FILE *file, const char *name, double x, double y, int z) {
    char first[STIR_DECIMAL_CAPACITY], second[STIR_DECIMAL_CAPACITY];
    *stir_format_decimal(x, first) = '\0';
    *stir_format_decimal(y, second) = '\0';
    (void)fprintf(file, " %s=\"%s %s %d\"", name, first, second, z);
}

/* Each appended array follows a count of its bytes. */
static void declare_scalars(const stir_grid *grid, const stir_samples *like, FILE *file) {
    const uint64_t bytes = (uint64_t)(grid->nx * grid->ny) * sizeof(double);
    uint64_t offset = like->velocity ? sizeof bytes + VTK_COMPONENTS * bytes : 0;
    for (int k = 0; k < STIR_SCALAR_COUNT; k++)
        if (like->scalars[k]) {
            (void)fprintf(file,
                          "<DataArray type=\"Float64\" Name=\"%s\" format=\"appended\" offset=\"%" PRIu64
                          "\"/>\n",
                          stir_scalar_names[k], offset);
            offset += sizeof bytes + bytes;
        }
}

static void open_point_data(const stir_samples *like, FILE *file) {
    int first = 0;
    while (first + 1 < STIR_SCALAR_COUNT && !like->scalars[first])
        first++;
    (void)fprintf(file, "<PointData Scalars=\"%s\"", stir_scalar_names[first]);
    (void)fputs(like->velocity ? " Vectors=\"velocity\">\n<DataArray type=\"Float64\" Name=\"velocity\" "
                                 "NumberOfComponents=\"3\" format=\"appended\" offset=\"0\"/>\n"
                               : ">\n",
                file);
}

static void begin_vti(const stir_grid *grid, const stir_samples *like, FILE *file) {
    const uint64_t velocity_bytes = (uint64_t)(grid->nx * grid->ny) * VTK_COMPONENTS * sizeof(double);
    char extent[64];
    (void)snprintf(extent, sizeof extent, "0 %" PRId64 " 0 %" PRId64 " 0 0", grid->nx - 1, grid->ny - 1);
    (void)fprintf(file,
                  "<?xml version=\"1.0\"?>\n"
                  "<VTKFile type=\"ImageData\" version=\"1.0\" byte_order=\"%s\" header_type=\"UInt64\">\n"
                  "<ImageData WholeExtent=\"%s\"",
                  LITTLE_ENDIAN_MACHINE ? "LittleEndian" : "BigEndian", extent);
    stir_complex origin;
    stir_grid_points(grid, 0, 1, &origin);
    put_attribute(file, "Origin", origin.re, origin.im, 0);
    put_attribute(file, "Spacing", (grid->high.re - grid->low.re) / (double)max_count(grid->nx - 1, 1),
                  (grid->high.im - grid->low.im) / (double)max_count(grid->ny - 1, 1), 1);
    (void)fprintf(file, ">\n<Piece Extent=\"%s\">\n", extent);
    open_point_data(like, file);
    declare_scalars(grid, like, file);
    (void)fputs("</PointData>\n</Piece>\n</ImageData>\n<AppendedData encoding=\"raw\">\n_", file);
    if (like->velocity)
        (void)fwrite(&velocity_bytes, sizeof velocity_bytes, 1, file);
}

static stir_status status_of(FILE *file) {
    return ferror(file) ? STIR_IO_ERROR : STIR_OK;
}

stir_status stir_grid_begin(const stir_grid *grid, const stir_samples *like, FILE *file,
                            stir_grid_writer *writer) {
    *writer = (stir_grid_writer){.grid = *grid, .file = file};
    for (int k = 0; k < STIR_SCALAR_COUNT; k++)
        writer->scalar_count += like->scalars[k] != NULL;
    if (grid->format == STIR_GRID_CSV) {
        stir_csv_write_header(file, like);
    } else if (grid->format == STIR_GRID_NPY) {
        begin_npy(grid, (like->velocity ? VECTOR_COLUMNS : 2) + writer->scalar_count, file);
    } else {
        writer->held = STIR_NEW(double, grid->nx * grid->ny * writer->scalar_count);
        if (!writer->held)
            return STIR_NO_MEMORY;
        begin_vti(grid, like, file);
    }
    return status_of(file);
}

static double *put_pair(double *at, stir_complex z) {
    *at++ = z.re;
    *at++ = z.im;
    return at;
}

static void add_binary(const stir_grid_writer *writer, const stir_samples *samples, int64_t first,
                       int64_t end) {
    double block[BLOCK_POINTS * (VECTOR_COLUMNS + STIR_SCALAR_COUNT)], *at = block;
    for (int64_t i = first; i < end; i++) {
        if (writer->grid.format == STIR_GRID_VTI) {
            if (!samples->velocity)
                return;
            at = put_pair(at, samples->velocity[i]);
            *at++ = 0;
            continue;
        }
        at = put_pair(at, samples->points[i]);
        if (samples->velocity)
            at = put_pair(at, samples->velocity[i]);
        for (int k = 0; k < STIR_SCALAR_COUNT; k++)
            if (samples->scalars[k])
                *at++ = samples->scalars[k][i];
    }
    (void)fwrite(block, sizeof *block, (size_t)(at - block), writer->file);
}

stir_status stir_grid_add(stir_grid_writer *writer, const stir_samples *samples) {
    if (writer->grid.format == STIR_GRID_CSV)
        return stir_csv_write_samples(writer->file, "", samples);
    for (int64_t first = 0; first < samples->count && !ferror(writer->file); first += BLOCK_POINTS)
        add_binary(writer, samples, first, min_count(first + BLOCK_POINTS, samples->count));
    for (int64_t k = 0, held = 0; writer->held && k < STIR_SCALAR_COUNT; k++)
        if (samples->scalars[k])
            memcpy(writer->held + held++ * writer->grid.nx * writer->grid.ny + writer->added,
                   samples->scalars[k], (size_t)samples->count * sizeof(double));
    writer->added += samples->count;
    return status_of(writer->file);
}

stir_status stir_grid_end(stir_grid_writer *writer) {
    if (!writer->held)
        return status_of(writer->file);
    const uint64_t bytes = (uint64_t)writer->added * sizeof(double);
    for (int k = 0; k < writer->scalar_count; k++) {
        (void)fwrite(&bytes, sizeof bytes, 1, writer->file);
        (void)fwrite(writer->held + k * writer->added, 1, bytes, writer->file);
    }
    (void)fputs("\n</AppendedData>\n</VTKFile>\n", writer->file);
    return status_of(writer->file);
}
