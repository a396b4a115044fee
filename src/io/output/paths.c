#include "io/output/paths.h"

#include "base/memory.h"

#include <fnmatch.h>
#include <limits.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>
#include <unistd.h>

enum { MOST_LINKS = 40 };

int stir_folder_length(const char *path) {
    const char *slash = strrchr(path, '/');
    return slash ? (int)(slash - path) + 1 : 0;
}

bool stir_has_extension(const char *path, const char *extension) {
    const char *dot = strrchr(path, '.');
    return dot && strcasecmp(dot, extension) == 0;
}

static bool stat_folder(const char *path, struct stat *about) {
    char folder[PATH_MAX];
    (void)snprintf(folder, sizeof folder, "%.*s.", stir_folder_length(path), path);
    return stat(folder, about) == 0;
}

bool stir_is_same_folder(const char *path, const char *other) {
    struct stat first, second;
    return stat_folder(path, &first) && stat_folder(other, &second) && stir_is_same_node(&first, &second);
}

bool stir_names_descriptor(const char *path) {
    const char *name = path + stir_folder_length(path);
    return *name && !name[strspn(name, "0123456789")] &&
           (stir_is_same_folder(path, "/dev/fd/") || fnmatch("/proc/*/fd/*", path, 0) == 0);
}

char *stir_follow_links(const char *path) {
    char *target = stir_duplicate(path, (int64_t)strlen(path) + 1, 1);
    for (int hops = 0; target && hops < MOST_LINKS && !stir_names_descriptor(target); hops++) {
        char link[PATH_MAX];
        const int length = (int)readlink(target, link, sizeof link);
        if (length <= 0)
            break;
        const int kept = link[0] == '/' ? 0 : stir_folder_length(target), size = kept + length + 1;
        char *next = STIR_NEW(char, size);
        if (next)
            (void)snprintf(next, (size_t)size, "%.*s%.*s", kept, target, length, link);
        free(target);
        target = next;
    }
    return target;
}
