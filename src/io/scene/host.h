/* What a program in another language adds to a scene's JSON: its functions as curves, and files from memory.
 */
#ifndef STIR_IO_SCENE_HOST_H
#define STIR_IO_SCENE_HOST_H

#include "io/text/text.h"
#include "stirflow/scene.h"

typedef struct {
    const char *path, *bytes;
    int64_t size;
} stir_host_file;

/* With a host, a real number is a point on the x axis, and messages give no line. */
typedef struct {
    /* {"shape": "curve", "function": k} is this curve with the k-th context. */
    stir_curve curve;
    void *const *contexts;
    int64_t curve_count;
    /* These stand in for outline files at the same paths. */
    const stir_host_file *files;
    int64_t file_count;
} stir_scene_host;

/* From the host, which may be NULL, if it has the file. */
stir_status stir_read_outline_text(const stir_scene_host *host, const char *path, stir_text *text,
                                   stir_error *error);

/* stir_scene_parse, of bytes in any encoding that a file may have. */
stir_status stir_scene_parse_for(const stir_scene_host *host, const char *bytes, int64_t size,
                                 const char *folder, stir_scene **scene, stir_error *error);

#endif
