/* What a path names, however it is spelt. */
#ifndef STIR_IO_OUTPUT_PATHS_H
#define STIR_IO_OUTPUT_PATHS_H

#include <stdbool.h>
#include <sys/stat.h>

/* Of the folder that opens the path, with its final slash. */
int stir_folder_length(const char *path);
/* The extension includes its dot and matches in either letter case. */
bool stir_has_extension(const char *path, const char *extension);

static inline bool stir_is_same_node(const struct stat *a, const struct stat *b) {
    return a->st_dev == b->st_dev && a->st_ino == b->st_ino;
}

bool stir_is_same_folder(const char *path, const char *other);

/* Whether the path is an entry in some process's table of descriptors, as /dev/fd/3 is. */
bool stir_names_descriptor(const char *path);

/* Unlike realpath, this follows a link to a file that does not exist yet, and stops at a descriptor. The
 * caller frees the result, which is NULL if memory ran out. */
char *stir_follow_links(const char *path);

#endif
