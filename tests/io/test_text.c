/* Encodings, line ends, and files that are no text. */
#include "reading.h"

#define BYTES(literal)                                                                                       \
    { (literal), sizeof(literal) - 1 }

typedef struct {
    const char *bytes;
    int64_t size;
} saved;

static const char CLEAN[] = "x\u00e9\u20ac\ny\n";

static const saved FORMS[] = {
    BYTES("x\u00e9\u20ac\r\ny\r\n"),
    BYTES("x\u00e9\u20ac\ry\r"),
    BYTES("x\u00e9\u20ac\r\r\ny\n\x1A"),
    BYTES("\xEF\xBB\xBFx\u00e9\u20ac\ny\n"),
    BYTES("x\xE9\x80\r\ny\r\n"),
    BYTES("x\xE9\u20ac\ny\n"),
    BYTES("\xFF\xFEx\0\xE9\0\xAC\x20\r\0\n\0y\0\n\0"),
    BYTES("\xFE\xFF\0x\0\xE9\x20\xAC\0\n\0y\0\n"),
    BYTES("x\0\xE9\0\xAC\x20\n\0y\0\n\0"),
    BYTES("\0x\0\xE9\x20\xAC\0\n\0y\0\n"),
    BYTES("\xFF\xFE\0\0x\0\0\0\xE9\0\0\0\xAC\x20\0\0\n\0\0\0y\0\0\0\n\0\0\0"),
};

static stir_status decode_all_forms(void *context) {
    (void)context;
    for (size_t i = 0; i < COUNT(FORMS); i++) {
        stir_text text;
        const stir_status status = stir_text_decode(FORMS[i].bytes, FORMS[i].size, &text, NULL);
        if (status != STIR_OK)
            return status;
        assert_string_equal(text.chars, CLEAN);
        assert_int_equal(text.size, strlen(CLEAN));
        free(text.chars);
    }
    return STIR_OK;
}

static void every_form_gives_the_clean_text(void **state) {
    (void)state;
    assert_survives_failed_allocations(decode_all_forms, NULL, 1);
}

static void other_files_are_refused_by_kind(void **state) {
    (void)state;
    const struct {
        saved file;
        const char *message;
    } cases[] = {{BYTES("PK\x03\x04 sheet"), "workbook"},
                 {BYTES("\x1F\x8B\x08"), "compressed"},
                 {BYTES("1,2\n3,4\n5\0,6\n"), "not a text file"},
                 {BYTES("\xFF\xFEx\0y"), "cut short"}};
    for (size_t i = 0; i < COUNT(cases); i++) {
        stir_text text;
        stir_error error;
        assert_refused((refusal){cases[i].file.bytes, cases[i].message},
                       stir_text_decode(cases[i].file.bytes, cases[i].file.size, &text, &error), &error);
        assert_null(text.chars);
    }
}

static void bad_paths_and_large_files_are_refused_at_once(void **state) {
    (void)state;
    write_file("large", "1,2\n");
    assert_ok(truncate("large", 3000001));
    const refusal cases[] = {{"absent", "cannot open"},
                             {".", "folder"},
                             {"large", "limit of 3 MB"},
                             {"/dev/zero", "not a text file"}};
    for (size_t i = 0; i < COUNT(cases); i++) {
        stir_text text;
        stir_error error;
        assert_refused(cases[i], stir_text_read(cases[i].input, 3000000, &text, &error), &error);
    }
}

static void excerpts_are_short_whole_and_harmless(void **state) {
    (void)state;
    assert_string_equal(stir_excerpt_of_string("a\033[2J\tb\xC3").text, "a [2J b?");
    char accents[402] = "a", *end = accents + 1;
    for (int i = 0; i < 200; i++)
        end = stpcpy(end, "\u00e9");
    assert_non_null(strstr(stir_excerpt_of_string(accents).text, "\u00e9..."));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_form_gives_the_clean_text),
        cmocka_unit_test(other_files_are_refused_by_kind),
        cmocka_unit_test(bad_paths_and_large_files_are_refused_at_once),
        cmocka_unit_test(excerpts_are_short_whole_and_harmless),
    };
    return cmocka_run_group_tests(tests, enter_scratch_folder, leave_scratch_folder);
}
