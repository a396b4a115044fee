#include "io/scene/drawing_file.h"

#include "geometry/bounds/input.h"
#include "io/drawings/dxf/dxf.h"
#include "io/drawings/svg/svg.h"
#include "io/output/paths.h"
#include "stirflow/limits.h"

#include <inttypes.h>
#include <string.h>

/* As a share of the drawing's size: closing a narrower gap is not worth a note. */
static const double notable_gap = 1e-6;
/* Many bodies may come from one file, each with the same notes. Only so many are looked through for a repeat.
 */
enum { RECENT_NOTES = 16 };

bool stir_is_drawing(const char *file) {
    return stir_has_extension(file, ".svg") || stir_has_extension(file, ".dxf");
}

stir_text_format stir_outline_format(const char *file) {
    return (stir_text_format){.max_bytes = STIR_MAX_SCENE_BYTES,
                              .declared_encoding = stir_has_extension(file, ".svg")   ? stir_svg_encoding
                                                   : stir_has_extension(file, ".dxf") ? stir_dxf_encoding
                                                                                      : NULL};
}

static stir_status add_note(stir_strings *notes, const char *file, stir_error note) {
    stir_prefix(&note, "%s: ", file);
    for (int64_t i = max_count(notes->count - RECENT_NOTES, 0); i < notes->count; i++)
        if (strcmp(notes->items[i], note.message) == 0)
            return STIR_OK;
    return stir_strings_add(notes, note.message);
}

stir_status stir_note_left_out(stir_strings *notes, const char *file, int64_t count, const char *where) {
    stir_error note;
    stir_explain(&note, "left out %" PRId64 " curve%s %s", count, count == 1 ? "" : "s", where);
    return count > 0 ? add_note(notes, file, note) : STIR_OK;
}

static stir_status take_notes(const char *file, const stir_drawing *drawing, const stir_drawn_curves *curves,
                              stir_strings *notes) {
    stir_error note = stir_list_tallies(drawing->skipped, STIR_MOST_KINDS_SKIPPED, true);
    if (note.message[0] && curves->count == 0)
        return STIR_REFUSE(drawing->error, "it shows no curves, only %s", note.message);
    if (curves->count == 0)
        return STIR_REFUSE(drawing->error, "%s shows no curves", drawing->select ? "what is selected" : "it");
    if (note.message[0]) {
        stir_prefix(&note, "skipped ");
        STIR_TRY(add_note(notes, file, note));
    }
    if (curves->widest_gap <= notable_gap * curves->size)
        return STIR_OK;
    stir_explain(&note, "joined loose ends up to %.2g apart, as at %s", curves->widest_gap,
                 stir_show_point(curves->widest_at, curves->size).text);
    return add_note(notes, file, note);
}

static stir_status check_selection(const stir_drawing *drawing) {
    if (!drawing->select || drawing->has_selection)
        return STIR_OK;
    const stir_error names = stir_list_tallies(drawing->names, STIR_MOST_NAMES_SHOWN, false);
    return STIR_REFUSE(drawing->error, "nothing that it draws is named \"%s\": %s%s",
                       stir_excerpt_of_string(drawing->select).text,
                       names.message[0] ? "the names are " : "it has no names", names.message);
}

stir_status stir_drawing_parse(const char *file, stir_text *text, const char *select,
                               stir_drawn_curves *curves, stir_strings *notes, stir_error *error) {
    *curves = (stir_drawn_curves){0};
    stir_drawing drawing = {.select = select, .error = error};
    stir_status status =
        stir_has_extension(file, ".svg") ? stir_svg_read(text, &drawing) : stir_dxf_read(text, &drawing);
    if (status == STIR_OK)
        status = check_selection(&drawing);
    if (status == STIR_OK)
        status = stir_find_drawn_curves(&drawing, curves);
    if (status == STIR_OK)
        status = take_notes(file, &drawing, curves, notes);
    stir_drawing_clear(&drawing);
    return status;
}
