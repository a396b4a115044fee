#include "io/drawings/svg/document.h"

#include "base/memory.h"
#include "stirflow/limits.h"

#include <expat.h>
#include <inttypes.h>
#include <string.h>

typedef struct {
    XML_Parser parser;
    stir_document *document;
    int64_t open[STIR_MAX_DRAWING_NESTING];
    int depth;
    int64_t lines_before;
    int64_t allowance; /* of bytes, which entities may multiply */
    stir_excerpt prefix;
    stir_status status;
    stir_error *error;
} xml_reader;

static int64_t line_of(const xml_reader *reader) {
    return reader->lines_before + (int64_t)XML_GetCurrentLineNumber(reader->parser);
}

static void stop_unless_ok(xml_reader *reader, stir_status status) {
    if (status == STIR_OK)
        return;
    reader->status = stir_at_line(line_of(reader), status, reader->error);
    XML_StopParser(reader->parser, XML_FALSE);
}

static stir_status spend(xml_reader *reader, int64_t bytes) {
    reader->allowance -= bytes;
    if (reader->allowance < 0)
        return STIR_REFUSE(reader->error, "entities expand the drawing by more than the limit of %d MB",
                           STIR_MAX_DRAWING_EXPANSION / 1000000);
    return STIR_OK;
}

static const char *without_prefix(xml_reader *reader, const char *tag) {
    const char *colon = strchr(tag, ':');
    if (reader->depth == 0 && colon)
        reader->prefix = stir_excerpt_of(tag, colon + 1);
    const size_t length = strlen(reader->prefix.text);
    return strncmp(tag, reader->prefix.text, length) == 0 ? tag + length : tag;
}

static stir_status add_element(xml_reader *reader, const char *tag, const char **attributes) {
    stir_document *document = reader->document;
    if (reader->depth == STIR_MAX_DRAWING_NESTING)
        return STIR_REFUSE(reader->error, "elements are nested deeper than the limit of %d",
                           STIR_MAX_DRAWING_NESTING);
    int64_t bytes = (int64_t)strlen(tag) + 2;
    for (const char **word = attributes; *word; word++)
        bytes += (int64_t)strlen(*word) + 1;
    STIR_TRY(spend(reader, bytes));
    char *words = STIR_RESERVE(document->elements, document->capacity, document->count + 1)
                      ? malloc((size_t)bytes)
                      : NULL;
    if (!words)
        return STIR_NO_MEMORY;
    reader->open[reader->depth++] = document->count;
    document->elements[document->count++] = (stir_element){words, bytes, line_of(reader), 1};
    words = stpcpy(words, tag) + 1;
    for (const char **word = attributes; *word; word++)
        words = stpcpy(words, *word) + 1;
    *words = '\0';
    const char *id = stir_attribute(document->elements + document->count - 1, "id");
    return id ? stir_index_add(&document->ids, id, document->count - 1) : STIR_OK;
}

static void on_start(void *context, const char *tag, const char **attributes) {
    xml_reader *reader = context;
    if (reader->status == STIR_OK)
        stop_unless_ok(reader, add_element(reader, without_prefix(reader, tag), attributes));
}

static void on_end(void *context, const char *tag) {
    (void)tag;
    xml_reader *reader = context;
    if (reader->status != STIR_OK)
        return;
    const int64_t index = reader->open[--reader->depth];
    reader->document->elements[index].extent = reader->document->count - index;
}

static stir_status add_css(xml_reader *reader, const char *text, int length) {
    stir_document *document = reader->document;
    STIR_TRY(spend(reader, length));
    if (!STIR_RESERVE(document->css, document->css_capacity, document->css_size + length + 1))
        return STIR_NO_MEMORY;
    memcpy(document->css + document->css_size, text, (size_t)length);
    document->css_size += length;
    document->css[document->css_size] = '\0';
    return STIR_OK;
}

static void on_text(void *context, const char *text, int length) {
    xml_reader *reader = context;
    if (reader->status == STIR_OK && reader->depth > 0 &&
        stir_has_tag(reader->document->elements + reader->open[reader->depth - 1], "style"))
        stop_unless_ok(reader, add_css(reader, text, length));
}

static int on_external_entity(XML_Parser parser, const char *context, const char *base, const char *system,
                              const char *public) {
    (void)context, (void)base, (void)public;
    xml_reader *reader = XML_GetUserData(parser);
    stop_unless_ok(reader,
                   STIR_REFUSE(reader->error,
                               "the external entity \"%s\" is never read: put its contents in the file",
                               stir_excerpt_of_string(system).text));
    return XML_STATUS_ERROR;
}

static stir_status explain_failure(const xml_reader *reader) {
    const enum XML_Error code = XML_GetErrorCode(reader->parser);
    if (reader->status != STIR_OK || code == XML_ERROR_NO_MEMORY)
        return reader->status != STIR_OK ? reader->status : STIR_NO_MEMORY;
    const bool is_cut = code == XML_ERROR_NO_ELEMENTS || code == XML_ERROR_UNCLOSED_TOKEN;
    return STIR_REFUSE(reader->error, "line %" PRId64 ", column %" PRId64 ": this is not valid XML: %s",
                       line_of(reader), (int64_t)XML_GetCurrentColumnNumber(reader->parser) + 1,
                       is_cut ? "the file is empty or cut short" : XML_ErrorString(code));
}

stir_status stir_document_parse(const stir_text *text, stir_document *document, stir_error *error) {
    *document = (stir_document){0};
    /* XML allows nothing before its declaration, but a pasted file often has a blank line there. */
    const char *start = text->chars + strspn(text->chars, " \t\n");
    xml_reader reader = {.document = document,
                         .lines_before = stir_line_number(text, start) - 1,
                         .allowance = text->size + STIR_MAX_DRAWING_EXPANSION,
                         .error = error};
    reader.parser = XML_ParserCreate_MM("UTF-8", &(XML_Memory_Handling_Suite){malloc, realloc, free}, NULL);
    if (!reader.parser)
        return STIR_NO_MEMORY;
    XML_SetUserData(reader.parser, &reader);
    XML_SetElementHandler(reader.parser, on_start, on_end);
    XML_SetCharacterDataHandler(reader.parser, on_text);
    XML_SetExternalEntityRefHandler(reader.parser, on_external_entity);
    const bool parsed =
        XML_Parse(reader.parser, start, (int)(text->chars + text->size - start), XML_TRUE) == XML_STATUS_OK;
    const stir_status status = parsed ? reader.status : explain_failure(&reader);
    XML_ParserFree(reader.parser);
    stir_index_sort(&document->ids);
    return status;
}

void stir_document_clear(stir_document *document) {
    for (int64_t i = 0; i < document->count; i++)
        free(document->elements[i].tag);
    free(document->elements);
    free(document->css);
    free(document->ids.entries);
}

const char *stir_attribute(const stir_element *element, const char *name) {
    for (const char *at = element->tag + strlen(element->tag) + 1; *at;) {
        const char *value = at + strlen(at) + 1, *own = *name == ':' ? strchr(at, ':') : at;
        if (own && strcmp(own, name) == 0)
            return value;
        at = value + strlen(value) + 1;
    }
    return NULL;
}

bool stir_has_tag(const stir_element *element, const char *tag) {
    return strcmp(element->tag, tag) == 0;
}
