#include "drawing.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    return read_drawing("drawing.dxf", data, size);
}
