/* In place of io/scene/host.c and drawing_file.c: a page has no files beside the scene's own, so whatever a
 * scene names is refused as it is opened. */
#include "base/status.h"
#include "io/scene/drawing_file.h"
#include "io/scene/host.h"

static stir_status refuse(stir_error *error) {
    return STIR_REFUSE(error,
                       "this page lacks outline files and drawings: give \"points\" in place of \"file\", "
                       "or use the stirflow command");
}

stir_status stir_read_outline_text(const stir_scene_host *host, const char *path, stir_text *text,
                                   stir_error *error) {
    (void)host, (void)path;
    *text = (stir_text){0};
    return refuse(error);
}

/* So that "select" is not what is blamed. */
bool stir_is_drawing(const char *file) {
    (void)file;
    return true;
}

stir_status stir_drawing_parse(const char *file, stir_text *text, const char *select,
                               stir_drawn_curves *curves, stir_strings *notes, stir_error *error) {
    (void)file, (void)text, (void)select, (void)curves, (void)notes;
    return refuse(error);
}

stir_status stir_note_left_out(stir_strings *notes, const char *file, int64_t count, const char *where) {
    (void)notes, (void)file, (void)count, (void)where;
    return STIR_OK;
}
