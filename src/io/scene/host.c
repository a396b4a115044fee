#include "io/scene/host.h"

#include "base/status.h"
#include "stirflow/limits.h"

#include <string.h>
#include <sys/stat.h>

stir_status stir_read_outline_text(const stir_scene_host *host, const char *path, stir_text *text,
                                   stir_error *error) {
    for (int64_t i = 0; host && i < host->file_count; i++)
        if (strcmp(host->files[i].path, path) == 0)
            return stir_text_decode(host->files[i].bytes, host->files[i].size, text, error);
    /* A pipe or a device could keep the reader waiting for ever. */
    struct stat about;
    if (stat(path, &about) == 0 && !S_ISREG(about.st_mode))
        return STIR_REFUSE(error, "this is not an ordinary file");
    return stir_text_read(path, STIR_MAX_SCENE_BYTES, text, error);
}
