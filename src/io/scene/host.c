#include "io/scene/host.h"

#include "base/status.h"
#include "io/scene/drawing_file.h"

#include <string.h>
#include <sys/stat.h>

stir_status stir_read_outline_text(const stir_scene_host *host, const char *path, stir_text *text,
                                   stir_error *error) {
    for (int64_t i = 0; host && i < host->file_count; i++)
        if (strcmp(host->files[i].path, path) == 0)
            return stir_text_decode_as(host->files[i].bytes, host->files[i].size, stir_outline_format(path),
                                       text, error);
    /* A pipe or a device could keep the reader waiting for ever. */
    struct stat about;
    if (stat(path, &about) == 0 && !S_ISREG(about.st_mode))
        return STIR_REFUSE(error, "this is not an ordinary file");
    return stir_text_read_as(path, stir_outline_format(path), text, error);
}
