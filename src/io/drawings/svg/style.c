#include "io/drawings/svg/style.h"

#include "base/memory.h"

#include <string.h>
#include <strings.h>

#define SPACE " \t\n\r"

static const char *const PROPERTIES[STIR_CSS_PROPERTIES] = {"display", "visibility", "opacity",
                                                            "fill",    "stroke",     "clip-path",
                                                            "mask",    "transform",  "transform-origin"};

bool stir_css_is(const char *value, const char *word) {
    if (!value)
        return false;
    value += strspn(value, SPACE);
    return strcspn(value, SPACE ":;!") == strlen(word) && strncasecmp(value, word, strlen(word)) == 0;
}

/* Returns whether any property of ours was there. */
static bool read_declarations(const char *at, stir_style *style) {
    bool found = false;
    while (*at) {
        const char *colon = at + strcspn(at, ":;");
        for (int k = 0; *colon == ':' && k < STIR_CSS_PROPERTIES; k++)
            if (stir_css_is(at, PROPERTIES[k])) {
                style->values[k] = colon + 1;
                found = true;
            }
        at = colon + strcspn(colon, ";");
        at += *at == ';';
    }
    return found;
}

static void blank_comments(char *css) {
    for (char *at = css; (at = strstr(at, "/*"));) {
        const char *end = strstr(at + 2, "*/");
        const size_t length = end ? (size_t)(end + 2 - at) : strlen(at);
        memset(at, ' ', length);
        at += length;
    }
}

static stir_status add_rule(stir_style_sheet *sheet, char *selector, const stir_style *style,
                            stir_drawing *drawing) {
    selector += strspn(selector, SPACE);
    char *end = selector + strcspn(selector, SPACE ">+~[:"), *mark = selector + strcspn(selector, ".#");
    if (end[strspn(end, SPACE)] || (*mark && strpbrk(mark + 1, ".#"))) {
        stir_drawing_skip(drawing, "compound CSS selector");
        return STIR_OK;
    }
    if (!STIR_RESERVE(sheet->rules, sheet->capacity, sheet->count + 1))
        return STIR_NO_MEMORY;
    sheet->rules[sheet->count++] =
        (stir_css_rule){selector + (*selector == '*'), mark + (*mark != 0), *mark, *style};
    *end = *mark = '\0';
    return STIR_OK;
}

/* From an opening brace to the one that closes it, or to the end. */
static char *end_of_block(char *at) {
    for (int64_t depth = 0; *at; at++) {
        depth += (*at == '{') - (*at == '}');
        if (depth == 0)
            break;
    }
    return at;
}

stir_status stir_style_sheet_parse(char *css, stir_style_sheet *sheet, stir_drawing *drawing) {
    *sheet = (stir_style_sheet){0};
    if (css)
        blank_comments(css);
    for (char *block; css && (block = strchr(css, '{'));) {
        char *end = end_of_block(block), *next = end + (*end != 0), *rest;
        *block = *end = '\0';
        stir_style style = {0};
        char *statement = strrchr(css, ';');
        css = statement ? statement + 1 : css;
        if (!strchr(css, '@') && read_declarations(block + 1, &style))
            for (char *selector = strtok_r(css, ",", &rest); selector; selector = strtok_r(NULL, ",", &rest))
                STIR_TRY(add_rule(sheet, selector, &style, drawing));
        css = next;
    }
    return STIR_OK;
}

static bool has_word(const char *words, const char *word) {
    for (size_t length; words && *(words += strspn(words, SPACE)); words += length) {
        length = strcspn(words, SPACE);
        if (strncmp(words, word, length) == 0 && !word[length])
            return true;
    }
    return false;
}

stir_style stir_style_of(const stir_style_sheet *sheet, const stir_element *element) {
    stir_style style;
    int weights[STIR_CSS_PROPERTIES] = {0};
    for (int k = 0; k < STIR_CSS_PROPERTIES; k++)
        style.values[k] = stir_attribute(element, PROPERTIES[k]);
    const char *classes = stir_attribute(element, "class"), *id = stir_attribute(element, "id");
    for (int64_t i = 0; i < sheet->count; i++) {
        const stir_css_rule *rule = sheet->rules + i;
        if ((*rule->tag && !stir_has_tag(element, rule->tag)) ||
            (rule->mark && !has_word(rule->mark == '.' ? classes : id, rule->name)))
            continue;
        const int weight = (*rule->tag != 0) + 2 * (rule->mark == '.') + 4 * (rule->mark == '#');
        for (int k = 0; k < STIR_CSS_PROPERTIES; k++)
            if (rule->style.values[k] && weight >= weights[k]) {
                style.values[k] = rule->style.values[k];
                weights[k] = weight;
            }
    }
    const char *own = stir_attribute(element, "style");
    if (own)
        read_declarations(own, &style);
    return style;
}
