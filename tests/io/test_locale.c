/* A caller's locale with decimal commas changes nothing that is read or written, and is left in force. */
#include "reading.h"

#include "io/output/json_writer.h"
#include "io/tables/points.h"
#include "scene/scene.h"
#include "stirflow/io.h"

#include <locale.h>
#include <pthread.h>
#include <spawn.h>
#include <stdatomic.h>
#include <sys/wait.h>

extern char **environ;

/* Few machines have such a locale installed, so the test makes its folder one. */
static bool enter_comma_locale(const char *folder) {
    write_file("comma", "LC_NUMERIC\ndecimal_point \",\"\nthousands_sep \"\"\ngrouping -1\nEND LC_NUMERIC\n");
    char *const arguments[] = {"localedef", "--force", "--quiet", "--inputfile=comma", "./", NULL};
    pid_t child;
    if (posix_spawnp(&child, *arguments, NULL, NULL, arguments, environ) != 0 || waitpid(child, NULL, 0) < 0)
        return false;
    unlink("LC_MESSAGES/SYS_LC_MESSAGES");
    rmdir("LC_MESSAGES");
    setenv("LOCPATH", "/tmp", 1);
    return setlocale(LC_NUMERIC, strrchr(folder, '/') + 1) != NULL;
}

static void *ask_for_conventions(void *stop) {
    while (!atomic_load((atomic_bool *)stop))
        (void)localeconv();
    return NULL;
}

/* localeconv fills one buffer for all threads, so a reader that consults it sees another thread's answer. */
static void read_beside_localeconv(void) {
    atomic_bool stop = false;
    pthread_t other;
    int right = 0;
    assert_ok(pthread_create(&other, NULL, ask_for_conventions, &stop));
    for (int i = 0; i < 20000; i++) {
        stir_scene *scene;
        right += stir_scene_parse("{\"stream\": [1.5, 0.25]}", NULL, &scene, NULL) == STIR_OK &&
                 scene->stream == complex_of(1.5, 0.25);
        stir_scene_free(scene);
    }
    stop = true;
    assert_ok(pthread_join(other, NULL));
    assert_int_equal(right, 20000);
}

static void numbers_keep_their_points(void **state) {
    if (!enter_comma_locale(*state))
        skip();
    stir_scene *scene;
    stir_error error;
    assert_ok(stir_scene_parse("{\"stream\": [1.5, 0]}", NULL, &scene, NULL));
    assert_near(scene->stream, 1.5, 0);
    stir_scene_free(scene);
    assert_refused((refusal){"", "1.5e+99"},
                   stir_scene_parse("{\"stream\": [1.5e99, 0]}", NULL, &scene, &error), &error);

    read_beside_localeconv();

    stir_text text = text_of("1.5e-50,2.5e50\n");
    stir_points points;
    assert_ok(stir_points_parse(&text, &points, NULL));
    FILE *file = fopen("out.json", "w");
    stir_json_writer json = stir_json_begin(file);
    stir_json_list(&json, "z", 3, (double[]){points.items->re, points.items->im, 0.5});
    stir_json_end(&json);
    assert_ok(fclose(file));
    assert_file_holds("out.json", "{\n  \"z\": [1.5e-50, 2.5e+50, 0.5]\n}\n");
    free(text.chars);
    free(points.items);
    assert_string_equal(localeconv()->decimal_point, ",");
    assert_non_null(setlocale(LC_NUMERIC, "C"));
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(numbers_keep_their_points)};
    return cmocka_run_group_tests(tests, enter_scratch_folder, leave_scratch_folder);
}
