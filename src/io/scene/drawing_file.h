/* SVG and DXF files, from their text to their curves, with notes for the user on what was left out. */
#ifndef STIR_IO_SCENE_DRAWING_FILE_H
#define STIR_IO_SCENE_DRAWING_FILE_H

#include "base/string_list.h"
#include "io/drawings/nesting.h"

/* By its extension. */
bool stir_is_drawing(const char *file);
/* How any outline file with this name is read. */
stir_text_format stir_outline_format(const char *file);

/* Cuts up the text. select may be NULL. There is at least one curve; clear them whatever the status. */
stir_status stir_drawing_parse(const char *file, stir_text *text, const char *select,
                               stir_drawn_curves *curves, stir_strings *notes, stir_error *error);

/* Adds "file: left out 3 curves where", unless there are none. */
stir_status stir_note_left_out(stir_strings *notes, const char *file, int64_t count, const char *where);

#endif
