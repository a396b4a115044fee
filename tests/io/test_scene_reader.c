/* Scene files: what each key sets, and what each mistake is told. Scenes here have ' for ". */
#include "reading.h"

#include "scene/scene.h"
#include "stirflow/io.h"
#include "stirflow/limits.h"

#include <pthread.h>

#define DISK "'shape': 'circle', 'center': [0, 0], 'radius': 1"
#define BODY(keys) "{'bodies': [{" keys "}]}"
#define LEG(keys) BODY(DISK ", 'path': [{'duration': 1}, {" keys "}]")
#define TRIANGLE "'shape': 'outline', 'points': [[0, 0], [1, 0], [0, 1]]"

static const char FULL[] =
    "{'$schema': 'scene.schema.json', 'wall': {'y': -9}, 'stream': [2.00000000000000000000000000000000000, "
    "0],\n"
    " 'vortices': [{'position': [0, 8], 'circulation': -3}],\n"
    " 'bodies': [{'name': 'R\u00fchrer', " DISK
    ", 'velocity': [1, -2], 'angular_velocity': 3, 'circulation': 4},\n"
    "  {'shape': 'ellipse', 'center': [5, 0], 'semi_axes': [2, 0.5], 'angle_deg': 30, 'pivot': [6, 1]},\n"
    "  {'shape': 'slit', 'from': [0, 3], 'to': [2, 3], 'velocity': [9, 9], 'path': [\n"
    "    {'duration': 2, 'shift': [1, 0], 'turn_deg': 180},\n"
    "    {'duration': 1, 'orbit': {'center': [1, 2], 'angle_deg': -90}}]},\n"
    "  {'shape': 'polygon', 'vertices': [[-5, 0], [-5, 3], [-2, 0], [-5, 0]]},\n"
    "  {'shape': 'outline', 'file': 'pair.dat', 'corner_deg': 0, 'scale': 2, 'angle_deg': 90, 'offset': [20, "
    "0], 'circulation': 5}]}";
static const char PAIR[] = "Two squares\n0 0\n1 0\n1 1\n0 1\n\n2 0\n3 0\n3 1\n2 1\n";

static const refusal BAD[] = {
    {"", "nothing in it"},
    {"[]", "line 1: expected an object"},
    {"{}, {}", "line 1, column 3: end of file expected"},
    {"{\n'bodies': [],\n}", "line 3, column 1: string or '}' expected near '}': remove the comma"},
    {"{'bodies': [] // none\n}", "no comments"},
    {"{'stream': [NaN, 0]}", "finite"},
    /* Code page 932, with a second byte that is a backslash before a letter and before the quote, and with
       none. */
    {"{'$schema': '\x83\\\x8C\x5E'}", "line 1: the text is in a code page other"},
    {"{'$schema': '\x95\\',\n'bodies': []}", "line 1: the text is in a code page other"},
    {"{'$schema': '\x83p\x83h\x83\x8B'}", "code page other"},
    {"{'$schema': '\x89H\x8D\xAA'}", "code page other"},
    /* Big5 */
    {"{'$schema': '\xBB\\ 1'}", "code page other"},
    {"{'$schema': 'C:\\data'}", "line 1, column 17: invalid escape near '\"C:\\d': in a path"},
    {"{'$schema': '\\ud83d'}", "half of a character"},
    {"{'stream': [1e999, 0]}", "'1e999': numbers must be finite"},
    {"{'$schema': 'a\\u0000'}", "remove that character"},
    {"{'stream': [1, 0]}, 'bodies': []}", "closes it too early"},
    {"{\n'$schema': '\xCC\xE5\xF8\xE0\xEB\xEA\xE0'}", "line 2: the text is in a code page other"},
    {"{'stream': [1e99, 0]}", "\"stream\" holds 1e+99, which is larger than the limit"},
    {"{'stream': [.5, 0]}", "as in 0.5"},
    {"{'stream': [\u22121, 0]}", "hyphen"},
    {"{'stream': [1, 0] 'bodies': []}", "a comma or a bracket is missing"},
    {"{'bodies': [", "not closed"},
    {"{'stream': [1, 0],\n'stream': [2, 0]}", "line 2, column 8: duplicate object key near '\"stream\"'"},
    {"[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[", "nested deeper than the limit"},
    {"{'$schema': 'a:[{\\'', 'stream': [1, 0],\n\n'bodys': []}",
     "line 3: unknown key \"bodys\": did you mean \"bodies\"?"},
    {"{'Vessel': 1}", "did you mean \"vessel\"?"},
    {"{'colour': 1}", "the keys here are vessel, wall, bodies"},
    {"{'bodies': {}}", "\"bodies\" must be a list"},
    {"{'bodies': [7]}", "body 0: expected an object"},
    {"{'bodies': [{" DISK "},\n{'name': 'rod', 'shape': 'circle',\n'raduis': 1}]}",
     "line 3: body 1 (\"rod\"): unknown key \"raduis\": did you mean \"radius\"?"},
    {BODY(DISK ", 'omega': 1"), "did you mean \"angular_velocity\"?"},
    {BODY(TRIANGLE ", 'angle': 1"), "did you mean \"angle_deg\"?"},
    {BODY("'shape': 'circle', 'centre': [0, 0]"), "did you mean \"center\"?"},
    {BODY("'type': 'circle'"), "did you mean \"shape\"?"},
    {BODY("'radius': 1"), "with a \"shape\""},
    {BODY("'shape': 'elipse'"), "did you mean \"ellipse\"?"},
    {BODY("'shape': 'square'"), "use circle, ellipse, polygon, slit, outline or union"},
    {BODY("'shape': 'circle', 'center': [0, 0]"), "body 0: \"radius\" is missing"},
    {BODY("'shape': 'circle', 'center': [0, 0], 'radius': '1'"), "\"radius\" must be a number, not text"},
    {BODY("'shape': 'circle', 'center': [0, 0], 'radius': -1"),
     "line 1: body 0: the radius must be positive"},
    {"{'stream': [0, 0],\n'bodies': [{" DISK ", 'circulation': null}]}",
     "line 2: body 0: \"circulation\" must be"},
    {BODY(DISK ", 'velocity': [1, 0, 0]"), "\"velocity\" must be a list of two numbers"},
    {BODY(DISK ", 'name': 7"), "\"name\" must be text"},
    {BODY("'shape': 'polygon', 'vertices': [[0, 0],\n[1, 0],\n[1]]"),
     "line 3: body 0: entry 2 of \"vertices\""},
    {BODY("'name': 'bow', 'shape': 'polygon', 'vertices': [[0, 0], [2, 1], [2, 0], [0, 2]]"),
     "body 0 (\"bow\"): the polygon crosses"},
    {BODY("'shape': 'outline'"), "needs \"points\" or \"file\""},
    {BODY(TRIANGLE ", 'file': 'pair.dat'"), "not both"},
    {BODY(TRIANGLE ", 'corner_deg': -1"), "between 0 and 180"},
    {BODY(TRIANGLE ", 'scale': 0"), "\"scale\" must be positive"},
    {BODY("'shape': 'outline', 'file': 'absent.dat'"), "body 0: absent.dat: cannot open it"},
    {BODY("'shape': 'outline', 'file': '.'"), "not an ordinary file"},
    {BODY("'shape': 'outline', 'file': 'bad.dat'"), "line 1: body 0: bad.dat: line 3: y is \"one\""},
    {BODY("'shape': 'outline', 'file': 'bow.dat'"), "bow.dat: the ring from line 2: "},
    {BODY(DISK ", 'path': []"), "at least one leg"},
    {LEG("'shift': [1, 0]"), "body 0: leg 1: \"duration\" is missing"},
    {LEG("'duration': 0"), "leg 1: the leg's duration must be positive"},
    {LEG("'duration': 1, 'shift': [1, 0], 'orbit': {}"), "not both"},
    {LEG("'duration': 1, 'orbit': {'center': [0, 0]}"), "leg 1: orbit: \"angle_deg\" is missing"},
    {"{'vessel': {" DISK ", 'velocity': [1, 0]}}", "the vessel: it is at rest"},
    {"{'vessel': {'shape': 'outline', 'file': 'pair.dat'}}", "pair.dat has 2 rings"},
    {"{'vessel': {" DISK "}, 'wall': {'y': -2}}", "not both"},
    {"{'wall': 0}", "the wall: expected an object"},
    {"{'vortices': [{'position': [0, 0]}]}", "vortex 0: \"circulation\" is missing"},
    {"{'bodies': [{" DISK "}, {'name': 'twin', " DISK "}]}", "body 1 (\"twin\")"},
};

/* The caller frees the result. */
static char *with_quotes(const char *json) {
    char *text = strdup(json);
    for (char *at = text; at && (at = strchr(at, '\''));)
        *at = '"';
    return text;
}

static stir_status parse(const char *json, const char *folder, stir_scene **scene, stir_error *error) {
    char *text = with_quotes(json);
    const stir_status status = stir_scene_parse(text, folder, scene, error);
    free(text);
    return status;
}

static int save_files(void **state) {
    enter_scratch_folder(state);
    char *full = with_quotes(FULL);
    write_file("full.json", full);
    free(full);
    write_file("pair.dat", PAIR);
    write_file("bad.dat", "0 0\n1 0\n1.0 one\n0 1\n");
    write_file("bow.dat", "Bow\n0 0\n2 1\n2 0\n0 2\n");
    return 0;
}

static void assert_paths_and_rings(const stir_body *bodies) {
    assert_int_equal(bodies[2].path.count, 2);
    assert_near(bodies[2].velocity, 0.5, 0);
    assert_near(bodies[2].angular_velocity, STIR_PI / 2, 0);
    assert_near(bodies[2].path.legs[1].orbit_center, complex_of(1, 2), 0);
    assert_near(bodies[2].path.legs[1].orbit_angle, -STIR_PI / 2, 0);
    assert_string_equal(bodies[5].name, "pair.dat 2");
    assert_near(bodies[4].pivot, complex_of(19, 1), 1e-14);
    assert_near(bodies[5].pivot, complex_of(19, 5), 1e-14);
    assert_near(bodies[5].shape.area, 4, 1e-13);
    assert_near(bodies[5].circulation, 5, 0);
}

static void every_key_reaches_the_scene(void **state) {
    (void)state;
    stir_scene *scene;
    assert_ok(stir_scene_read("full.json", &scene, NULL));
    assert_true(scene->domain.wall_count > 0 && scene->domain.walls[0].y == -9 && scene->stream == 2);
    assert_true(scene->vortex_count == 1 && scene->vortices->position == 8 * I &&
                scene->vortices->circulation == -3);
    assert_int_equal(scene->body_count, 6);
    const stir_body *bodies = scene->bodies;
    assert_string_equal(bodies[0].name, "R\u00fchrer");
    assert_true(bodies[0].velocity == complex_of(1, -2) && bodies[0].angular_velocity == 3 &&
                bodies[0].circulation == 4);
    assert_true(bodies[1].shape.a == 2 && bodies[1].shape.b == 0.5 && bodies[1].pivot == complex_of(6, 1));
    assert_near(bodies[1].shape.axis, unit_at(STIR_PI / 6), 1e-15);
    assert_near(bodies[3].pivot, complex_of(-4, 1), 1e-14);
    assert_paths_and_rings(bodies);
    stir_scene_free(scene);
}

static void outline_files_are_found_beside_the_scene(void **state) {
    char path[128];
    (void)snprintf(path, sizeof path, "%s/full.json", (const char *)*state);
    stir_scene *from_file, *from_text, *lost;
    assert_ok(chdir(STIR_SOURCE_DIR));
    const stir_status statuses[] = {stir_scene_read(path, &from_file, NULL),
                                    parse(FULL, *state, &from_text, NULL), parse(FULL, NULL, &lost, NULL)};
    if (chdir(*state) != 0)
        abort();
    assert_true(statuses[0] == STIR_OK && statuses[1] == STIR_OK && statuses[2] == STIR_BAD_INPUT);
    stir_scene_free(from_file);
    stir_scene_free(from_text);
}

static void mistakes_are_named(void **state) {
    (void)state;
    stir_scene *scene;
    stir_error error;
    for (size_t i = 0; i < COUNT(BAD); i++) {
        assert_refused(BAD[i], parse(BAD[i].input, NULL, &scene, &error), &error);
        assert_null(scene);
        assert_int_equal(parse(BAD[i].input, NULL, &scene, NULL), STIR_BAD_INPUT);
    }
    assert_refused((refusal){"", "pair.dat: line 1"}, stir_scene_read("pair.dat", &scene, &error), &error);
    assert_refused((refusal){"", "NULL"}, stir_scene_read(NULL, &scene, &error), &error);
    assert_refused((refusal){"", "NULL"}, stir_scene_parse("{}", NULL, NULL, &error), &error);
}

static void an_empty_scene_is_valid(void **state) {
    (void)state;
    stir_scene *scene;
    assert_ok(parse("\xEF\xBB\xBF{}\r\n", NULL, &scene, NULL));
    assert_int_equal(stir_scene_body_count(scene), 0);
    stir_scene_free(scene);
}

static void accents_in_windows_1252_are_kept(void **state) {
    (void)state;
    stir_scene *scene;
    assert_ok(parse("{'bodies': [{'name': '\xAB\xA0\xFE\xFD\xF0ing\xA0\xBB', 'shape': 'slit', 'from': [0, "
                    "0], 'to': [1, 0]}]}",
                    NULL, &scene, NULL));
    assert_string_equal(scene->bodies[0].name, "\u00ab\u00a0\u00fe\u00fd\u00f0ing\u00a0\u00bb");
    stir_scene_free(scene);
}

static void western_punctuation_is_no_other_code_page(void **state) {
    (void)state;
    stir_scene *scene;
    assert_ok(parse("{'$schema': 'rock\x92n\x92roll, X\x96Y\x96Z, \x93x\x94s, R\xFCh\xADrer, \xE9t\xE9'}",
                    NULL, &scene, NULL));
    stir_scene_free(scene);
}

static void escapes_become_utf8(void **state) {
    (void)state;
    stir_scene *scene;
    assert_ok(parse("{'bodies': [{'n\\u0061me': '\\u00e9\\u6405\\ud83d\\ude00\\/\\\\', " DISK "}]}", NULL,
                    &scene, NULL));
    assert_string_equal(scene->bodies[0].name, "\u00e9\u6405\U0001F600/\\");
    stir_scene_free(scene);
}

static void too_many_bodies_are_refused_before_any_is_read(void **state) {
    (void)state;
    static char json[2 * STIR_MAX_BODIES + 32];
    char *end = stpcpy(json, "{\"bodies\": [0");
    for (int i = 0; i < STIR_MAX_BODIES; i++)
        end = stpcpy(end, ",0");
    stpcpy(end, "]}");
    stir_scene *scene;
    stir_error error;
    assert_refused((refusal){"", "more than the limit"}, stir_scene_parse(json, NULL, &scene, &error),
                   &error);
}

static stir_status read_full(void *context) {
    (void)context;
    stir_scene *scene;
    const stir_status status = stir_scene_read("full.json", &scene, NULL);
    stir_scene_free(scene);
    return status;
}

static void memory_may_run_out_anywhere(void **state) {
    (void)state;
    assert_survives_failed_allocations(read_full, NULL, 1);
}

static void *read_repeatedly(void *failures) {
    for (int i = 0; i < 50; i++)
        *(int *)failures += read_full(NULL) != STIR_OK;
    return NULL;
}

static void threads_read_side_by_side(void **state) {
    (void)state;
    pthread_t other;
    int failures[2] = {0, 0};
    assert_ok(pthread_create(&other, NULL, read_repeatedly, &failures[0]));
    read_repeatedly(&failures[1]);
    assert_ok(pthread_join(other, NULL));
    assert_int_equal(failures[0] + failures[1], 0);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_key_reaches_the_scene),
        cmocka_unit_test(outline_files_are_found_beside_the_scene),
        cmocka_unit_test(mistakes_are_named),
        cmocka_unit_test(an_empty_scene_is_valid),
        cmocka_unit_test(accents_in_windows_1252_are_kept),
        cmocka_unit_test(western_punctuation_is_no_other_code_page),
        cmocka_unit_test(escapes_become_utf8),
        cmocka_unit_test(too_many_bodies_are_refused_before_any_is_read),
        cmocka_unit_test(memory_may_run_out_anywhere),
        cmocka_unit_test(threads_read_side_by_side),
    };
    return cmocka_run_group_tests(tests, save_files, leave_scratch_folder);
}
