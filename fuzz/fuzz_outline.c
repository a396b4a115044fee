/* Any bytes as an outline file. The rings must share out the points, three or more to each. */
#include "target.h"

#include "io/outlines/outline_file.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    stir_error error = {0};
    stir_text text;
    stir_outline outline = {0};
    if (succeeded(stir_text_decode(data, (int64_t)size, &text, &error), &error) &&
        succeeded(stir_outline_parse(&text, &outline, &error), &error)) {
        int64_t next = 0;
        for (int64_t i = 0; i < outline.ring_count; next += outline.rings[i++].count)
            require(outline.rings[i].first == next && outline.rings[i].count >= 3);
        require(next > 0 && next == outline.points.count);
    }
    stir_outline_clear(&outline);
    free(text.chars);
    return 0;
}
