/* Output files, CSV and JSON. */
#include "reading.h"

#include "base/memory.h"
#include "base/status.h"
#include "io/output/csv.h"
#include "io/output/json_writer.h"
#include "io/output/output.h"
#include "io/tables/points.h"
#include "scene/scene.h"
#include "stirflow/io.h"

#include <sys/stat.h>

static stir_status replace(const char *path, const char *content, stir_error *error) {
    stir_output output;
    STIR_TRY(stir_output_open(path, &output, error));
    (void)fputs(content, output.file);
    const stir_status status = stir_output_commit(&output, error);
    stir_output_clear(&output);
    return status;
}

static void a_file_is_replaced_only_when_complete(void **state) {
    (void)state;
    write_file("out.csv", "old");
    assert_ok(chmod("out.csv", 0640));
    stir_output output;
    assert_ok(stir_output_open("out.csv", &output, NULL));
    assert_true(fputs("half", output.file) >= 0 && fflush(output.file) == 0);
    assert_file_holds("out.csv", "old");
    stir_output_clear(&output);
    assert_file_holds("out.csv", "old");

    assert_ok(replace("out.csv", "new", NULL));
    assert_file_holds("out.csv", "new");
    struct stat about;
    assert_ok(stat("out.csv", &about));
    assert_int_equal(about.st_mode & 0777, 0640);
    assert_int_equal(empty_working_folder(), 1);
}

static stir_status replace_through_link(void *context) {
    (void)context;
    return replace("link", "new", NULL);
}

static void a_link_stays_a_link(void **state) {
    (void)state;
    assert_ok(symlink("target", "link"));
    assert_survives_failed_allocations(replace_through_link, NULL, 1);
    assert_file_holds("target", "new");
    assert_int_equal(empty_working_folder(), 2);
}

static void bad_paths_and_full_disks_are_told_apart(void **state) {
    (void)state;
    stir_error error;
    const refusal cases[] = {{"absent/out.csv", "absent/out.csv: its folder does not exist"},
                             {".", "cannot write ."},
                             {"", "empty"}};
    for (size_t i = 0; i < COUNT(cases); i++)
        assert_refused(cases[i], replace(cases[i].input, "", &error), &error);
    if (access("/dev/full", W_OK) == 0)
        assert_int_equal(replace("/dev/full", "more", &error), STIR_IO_ERROR);
}

static void many_points_come_back_exactly_and_in_order(void **state) {
    (void)state;
    enum { POINTS = 120001 };
    static stir_complex points[POINTS];
    uint64_t seed = 3;
    for (int i = 0; i < POINTS; i++)
        points[i] = to_public(random_point(&seed, pow(10, i % 20 - 10)) / 3);
    FILE *file = fopen("points.csv", "w");
    assert_ok(stir_csv_write_points(file, POINTS, points));
    assert_ok(fclose(file));
    stir_points again;
    assert_ok(stir_points_read("points.csv", &again, NULL));
    assert_int_equal(again.count, POINTS);
    assert_memory_equal(again.items, points, sizeof points);
    free(again.items);
}

static void a_name_stays_one_cell_of_text(void **state) {
    (void)state;
    const char *const cases[][2] = {{NULL, "7,,"},
                                    {"rod", "7,\"rod\","},
                                    {"a,\"b\"\r\nc", "7,\"a,\"\"b\"\"  c\","},
                                    {"=1+1", "7,\"'=1+1\","},
                                    {"\t@x", "7,\"' @x\","},
                                    {"-2", "7,\"'-2\","}};
    for (size_t i = 0; i < COUNT(cases); i++) {
        char *lead = stir_csv_body_lead(7, cases[i][0]);
        assert_string_equal(lead, cases[i][1]);
        free(lead);
    }
}

static void json_has_null_for_what_is_not_finite(void **state) {
    (void)state;
    FILE *file = fopen("out.json", "w");
    stir_json_writer json = stir_json_begin(file);
    stir_json_count(&json, "n", 3);
    stir_json_number(&json, "e", INFINITY);
    stir_json_list(&json, "l", 2, (double[]){0.1, NAN});
    stir_json_matrix(&json, "m", 2, 1, (double[]){1, -2e-9});
    stir_json_end(&json);
    assert_ok(fclose(file));
    assert_file_holds("out.json", "{\n  \"n\": 3,\n  \"e\": null,\n  \"l\": [0.1, null],\n  \"m\": [\n    "
                                  "[1],\n    [-2e-09]\n  ]\n}\n");
}

static void written_bodies_read_back_as_a_scene(void **state) {
    (void)state;
    stir_scene *scene, *again;
    assert_ok(stir_scene_parse(
        "{\"bodies\": [{\"name\": \"\\\"a\\\\\\n\u00e9\", \"shape\": \"slit\", \"from\": [0.1, 0.2], \"to\": "
        "[1, 0.7]},"
        "{\"shape\": \"ellipse\", \"center\": [5, 0], \"semi_axes\": [0.3, 2], \"angle_deg\": 20},"
        "{\"shape\": \"polygon\", \"vertices\": [[-5, 0], [-5, 3], [-2, 0]]},"
        "{\"shape\": \"outline\", \"points\": [[0, 5], [1, 5], [1, 6], [0, 7]], \"corner_deg\": 180}]}",
        NULL, &scene, NULL));
    FILE *file = fopen("bodies.json", "w");
    stir_json_writer json = stir_json_begin(file);
    assert_ok(stir_json_bodies(&json, "bodies", scene));
    stir_json_end(&json);
    assert_ok(fclose(file));
    assert_ok(stir_scene_read("bodies.json", &again, NULL));
    assert_string_equal(again->bodies[0].name, "\"a\\\n\u00e9");
    for (int body = 0; body < 3; body++)
        assert_near(stir_shape_point(&again->bodies[body].shape, 1, NULL),
                    stir_shape_point(&scene->bodies[body].shape, 1, NULL), 1e-14);
    assert_near(again->bodies[3].shape.area, scene->bodies[3].shape.area, 1e-4);
    stir_scene_free(scene);
    stir_scene_free(again);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_file_is_replaced_only_when_complete),
        cmocka_unit_test(a_link_stays_a_link),
        cmocka_unit_test(bad_paths_and_full_disks_are_told_apart),
        cmocka_unit_test(many_points_come_back_exactly_and_in_order),
        cmocka_unit_test(a_name_stays_one_cell_of_text),
        cmocka_unit_test(json_has_null_for_what_is_not_finite),
        cmocka_unit_test(written_bodies_read_back_as_a_scene),
    };
    return cmocka_run_group_tests(tests, enter_scratch_folder, leave_scratch_folder);
}
