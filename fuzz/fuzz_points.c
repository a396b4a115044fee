/* Any bytes as a table of points. What is read must survive being written and read again. */
#include "target.h"

#include "io/output/csv.h"
#include "io/tables/points.h"

static bool parse(const void *data, size_t size, stir_points *points) {
    stir_error error = {0};
    stir_text text;
    const bool read = succeeded(stir_text_decode(data, (int64_t)size, &text, &error), &error) &&
                      succeeded(stir_points_parse(&text, points, &error), &error);
    free(text.chars);
    return read;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    stir_points points, again;
    if (!parse(data, size, &points))
        return 0;
    char *written;
    FILE *file = open_memstream(&written, &size);
    require(file && stir_csv_write_points(file, points.count, points.items) == STIR_OK && fclose(file) == 0);
    require(parse(written, size, &again) && again.count == points.count);
    for (int64_t i = 0; i < points.count; i++)
        require(again.items[i].re == points.items[i].re && again.items[i].im == points.items[i].im);
    free(written);
    free(points.items);
    free(again.items);
    return 0;
}
