/* What the tests of the readers share: scratch folders, and checks of messages. */
#ifndef STIR_TESTS_READING_H
#define STIR_TESTS_READING_H

#include "support/allocation.h"
#include "support/check.h"

#include "io/text/text.h"

#include <dirent.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define COUNT(array) (sizeof(array) / sizeof *(array))

/* An input, and words of the message that refuses it. */
typedef struct {
    const char *input, *message;
} refusal;

static inline void assert_refused(refusal expected, stir_status status, const stir_error *error) {
    if (status != STIR_BAD_INPUT || !strstr(error->message, expected.message))
        fail_msg("status %d and \"%s\", not \"%s\", for:\n%s", (int)status, status ? error->message : "",
                 expected.message, expected.input);
}

static inline stir_text text_of(const char *string) {
    stir_text text;
    assert_ok(stir_text_decode(string, (int64_t)strlen(string), &text, NULL));
    return text;
}

static inline void write_file(const char *path, const char *content) {
    FILE *file = fopen(path, "wb");
    assert_non_null(file);
    assert_true(fputs(content, file) >= 0);
    assert_ok(fclose(file));
}

static inline void assert_file_holds(const char *path, const char *content) {
    stir_text text;
    assert_ok(stir_text_read(path, INT32_MAX, &text, NULL));
    assert_string_equal(text.chars, content);
    free(text.chars);
}

/* Returns how many files the working folder had. */
static inline int empty_working_folder(void) {
    DIR *folder = opendir(".");
    int files = 0;
    for (const struct dirent *entry; folder && (entry = readdir(folder));)
        files += unlink(entry->d_name) == 0;
    if (folder)
        closedir(folder);
    return files;
}

/* A group's setup and teardown: its tests run in a new, empty folder. */
static inline int enter_scratch_folder(void **state) {
    static char path[] = "/tmp/stirflow-test-XXXXXX";
    *state = path;
    if (!mkdtemp(path) || chdir(path) != 0)
        abort();
    return 0;
}

static inline int leave_scratch_folder(void **state) {
    empty_working_folder();
    return rmdir(*state);
}

#endif
