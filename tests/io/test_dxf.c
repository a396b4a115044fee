/* DXF, judged by exact areas and bounds. Drawings here have a space for each line end. */
#include "drawings.h"

#define PI STIR_PI
#define SECTION(name, records) "0 SECTION 2 " name " " records "0 ENDSEC "
#define DXF(entities) SECTION("ENTITIES", entities) "0 EOF "
#define BLOCK(name, base, entities) "0 BLOCK 2 " name " " base entities "0 ENDBLK "
#define AT(x, y) "10 " #x " 20 " #y " "
#define FIT(x, y) "11 " #x " 21 " #y " "
#define LINE(x0, y0, x1, y1) "0 LINE " AT(x0, y0) FIT(x1, y1)
#define FILLET "42 0.41421356 "
#define BELOW "210 0 220 0 230 -1 "
#define BOX "0 LWPOLYLINE 70 1 " AT(0, 0) AT(2, 0) AT(2, 1) AT(0, 1)
#define DECOY "0 CIRCLE " AT(9, 0) "40 3 "
#define HALF_DISK "0 LWPOLYLINE 70 1 " AT(1, 0) "42 1 " AT(-1, 0)
#define SCENE BODIES("d.dxf", "")
/* clang-format off */
#define THE_BOX 2, {0, 0, 2, 1}

static const figure FIGURES[] = {
    {DXF(BOX), THE_BOX},
    {"999 comment " DXF(BOX BOX LINE(0, 0, 2, 0)), THE_BOX},
    {DXF(LINE(2, 1, 2, 0) LINE(0, 1, 0, 0) LINE(2, 0, 0, 0) LINE(0, 0, 2, 0) LINE(1, 1, 1, 1) LINE(0, 1, 2, 1)), THE_BOX},
    {DXF(LINE(0, 0, 1000, 0) LINE(1000, 0, 1000, 0.05) LINE(0, 0.05, 1000, 0.05) LINE(0, 0, 0, 0.05)), 50, {0, 0, 1000, 0.05}},
    {DXF("0 LINE 10 0,5 20 0 11 2,5 21 1 "), 0, {0.5, 0, 2.5, 1}},
    {DXF(HALF_DISK), PI / 2, {-1, 0, 1, 1}},
    {DXF("0 POLYLINE 70 1 " BELOW "0 VERTEX " AT(3, 0) "42 -1 0 VERTEX " AT(1, 0) "0 SEQEND "), PI / 2, {-3, -1, -1, 0}},
    {DXF("0 ARC " AT(0, 0) "40 1 50 270 51 90 " LINE(0, 1, 0, -1)), PI / 2, {0, -1, 1, 1}},
    {DXF("0 ARC " AT(-2, 0) "40 1 " BELOW "50 0 51 90 "), 0, {1, 0, 2, 1}},
    {DXF("0 CIRCLE " AT(-2, 1) "40 1 " BELOW), PI, {1, 0, 3, 2}},
    {DXF("0 ELLIPSE " AT(1, 0) FIT(0, 2) "40 0.5 41 0 42 6.283185 "), 2 * PI, {0, -2, 2, 2}},
    {DXF("0 ELLIPSE " AT(1, 0) FIT(2, 0) BELOW "40 0.5 41 0 42 3.141592653589793 "), 0, {-1, -1, 3, 0}},
    /* A parabola in two spans, a quarter circle by weights, and a periodic spline of four parabolas. */
    {DXF("0 SPLINE 71 2 40 0 40 0 40 0 40 1 40 2 40 2 40 2 " AT(0, 0) AT(0.5, 1) AT(1.5, 1) AT(2, 0) LINE(0, 0, 2, 0)), 4.0 / 3, {0, 0, 2, 1}},
    {DXF("0 SPLINE 71 2 40 0 40 0 40 0 40 1 40 1 40 1 41 1 41 0.7071067811865476 41 1 " AT(1, 0) AT(1, 1) AT(0, 1)
         LINE(0, 0, 1, 0) LINE(0, 0, 0, 1)), PI / 4, {0, 0, 1, 1}},
    {DXF("0 SPLINE 70 3 71 2 40 0 40 1 40 2 40 3 40 4 40 5 40 6 40 7 40 8 " AT(1, 1) AT(-1, 1) AT(-1, -1) AT(1, -1)
         AT(1, 1) AT(-1, 1)), 10.0 / 3, {-1, -1, 1, 1}},
    /* By fit points: y = 1 - 3x^2/2 + |x|^3/2, and four cubics with handles of 1/2. */
    {DXF("0 SPLINE " FIT(-1, 0) FIT(0, 1) FIT(1, 0) LINE(-1, 0, 1, 0)), 1.25, {-1, 0, 1, 1}},
    {DXF("0 SPLINE 70 1 " FIT(1, 0) FIT(0, 1) FIT(-1, 0) FIT(0, -1)), 3.05, {-1, -1, 1, 1}},
    {SECTION("BLOCKS", BLOCK("a", AT(1, 0), HALF_DISK) BLOCK("b", "", "0 INSERT 2 A 41 2 42 -1 "))
     DXF("0 INSERT 2 b " AT(5, 0) "50 90 " BELOW), PI, {-6, -4, -5, 0}},
    {SECTION("TABLES", "0 LAYER 2 off 62 -7 0 LAYER 2 cold 70 1 0 LAYER 2 axes 6 CENTER2 ")
     DXF(BOX DECOY "8 Off " DECOY "8 cold " DECOY "8 axes " DECOY "67 1 " DECOY "60 1 "), THE_BOX},
};
/* clang-format on */

static const refusal BAD[] = {
    {"", "no ENTITIES section"},
    {"hello world ", "line 1: \"hello\" is no group code"},
    {"0 SECTION 2 ENTITIES " BOX, "cut short"},
    {DXF("0 TEXT 0 DIMENSION 0 TEXT "), "no curves, only 2 TEXT, 1 DIMENSION"},
    {DXF("0 CIRCLE " AT(0, 0) "40 wide "), "line 6: CIRCLE: \"wide\", on line 12, is not a finite number"},
    {DXF(DECOY "210 1 230 0 "), "tilted"},
    {DXF("0 SPLINE 71 3 40 0 40 1 " AT(0, 0) AT(1, 1)), "do not make a spline"},
    {DXF("0 INSERT 2 lost "), "the block \"lost\" is not in this file"},
    {SECTION("BLOCKS", BLOCK("a", "", "0 INSERT 2 a ")) DXF("0 INSERT 2 a "), "contain itself"},
    {SECTION("BLOCKS", BLOCK("a", "", "")) DXF("0 INSERT 2 a 70 30000 71 30000 "),
     "expand the drawing by more than the limit"},
    {DXF(LINE(0, 0, 2, 0) LINE(2, 0.01, 0, 1) LINE(0, 1, 0, 0)), "gap of 0.01 at (2, 0"},
    {DXF(LINE(0, 0, 2, 0) LINE(2, 0, 0, 1) LINE(0, 1, 0, 0) LINE(2, 0, 5, 5)), "branches at (2, 0)"},
    {DXF(LINE(0, 0, 2, 2) LINE(2, 2, 2, 0) LINE(2, 0, 0, 2) LINE(0, 2, 0, 0)), "itself near (1, 1)"},
};

static void write_drawing(const char *drawing) {
    FILE *file = fopen("d.dxf", "w");
    for (const char *at = drawing; *at; at++)
        (void)fputc(*at == ' ' ? '\n' : *at, file);
    assert_ok(fclose(file));
}

static void figures_have_their_areas_and_bounds(void **state) {
    (void)state;
    for (size_t i = 0; i < COUNT(FIGURES); i++) {
        write_drawing(FIGURES[i].drawing);
        assert_figure(SCENE, FIGURES[i], 1e-12);
    }
}

static void bulges_make_fillets(void **state) {
    (void)state;
    const figure square = {DXF("0 LWPOLYLINE 70 1 " AT(0.5, 0) AT(1.5, 0) FILLET AT(2, 0.5) AT(2, 1.5)
                                   FILLET AT(1.5, 2) AT(0.5, 2) FILLET AT(0, 1.5) AT(0, 0.5) FILLET),
                           3.785398,
                           {0, 0, 2, 2}};
    write_drawing(square.drawing);
    assert_figure(SCENE, square, 5e-7);
}

static void mistakes_are_refused_with_their_place(void **state) {
    (void)state;
    for (size_t i = 0; i < COUNT(BAD); i++) {
        write_drawing(BAD[i].input);
        assert_scene_refused(SCENE, BAD[i]);
    }
    write_file("d.dxf", "AutoCAD Binary DXF\r\n\x1A");
    assert_scene_refused(SCENE, (refusal){"", "save it as ASCII DXF"});
    assert_scene_refused(BODIES("d.dwg", ""), (refusal){"", "save the drawing as DXF"});
}

enum { SIDES = 61 };

/* The sides of a regular polygon, out of order, in either direction, some twice, and with their ends astray.
 */
static void scatter_sides(uint64_t *seed, cplx center, double error) {
    FILE *file = fopen("d.dxf", "w");
    (void)fputs("0\nSECTION\n2\nENTITIES\n", file);
    for (int i = 0; i < SIDES + 9; i++) {
        const int side = i * 17 % SIDES, flip = creal(random_point(seed, 1)) > 0;
        const cplx from = center + unit_at(2 * PI * (side + flip) / SIDES) + random_point(seed, error);
        const cplx to = center + unit_at(2 * PI * (side + !flip) / SIDES) + random_point(seed, error);
        (void)fprintf(file, "0\nLINE\n10\n%.17g\n20\n%.17g\n11\n%.17g\n21\n%.17g\n", creal(from), cimag(from),
                      creal(to), cimag(to));
    }
    assert_true(fputs("0\nENDSEC\n", file) >= 0 && fclose(file) == 0);
}

static void loose_pieces_are_joined(void **state) {
    (void)state;
    uint64_t seed = 5;
    for (int trial = 0; trial < 20; trial++) {
        const double error = 5e-6 * pow(10, -(trial % 10));
        scatter_sides(&seed, trial < 10 ? 0 : complex_of(3e4, -5e4), error);
        stir_scene *scene = scene_of(SCENE, 1);
        assert_near(scene->bodies->shape.area, SIDES * sin(2 * PI / SIDES) / 2, 7 * error + 1e-10);
        assert_int_equal(scene->bodies->shape.piece_count, SIDES);
        stir_scene_free(scene);
    }
    stir_scene *smoothed = scene_of(BODIES("d.dxf", ", 'corner_deg': 30"), 1);
    assert_near(smoothed->bodies->shape.area, PI, 1e-8);
    stir_scene_free(smoothed);
}

static void a_wide_join_is_noted_and_near_slits_stay_apart(void **state) {
    (void)state;
    write_drawing(
        DXF(LINE(0, 0, 4, 0) LINE(4.001, 0, 0, 3) LINE(0, 3, 0, 0) LINE(9, 0, 9, 4) LINE(9.02, 0, 9.02, 4)));
    stir_scene *scene = scene_of(SCENE, 3);
    assert_note(scene, 0, "joined loose ends up to 0.001 apart, as at (4");
    stir_scene_free(scene);
}

static const char PLANT[] = SECTION("HEADER", "9 $DWGCODEPAGE 3 ANSI_1251 ")
    SECTION("TABLES", "0 LAYER 2 spare 70 1 ") SECTION("BLOCKS", BLOCK("blade", "", BOX))
        SECTION("ENTITIES", "0 CIRCLE 8 \xC1\xE0\xEA " AT(0, 0) "40 20 0 CIRCLE 8 \\U+00E9 " AT(
                                0, 0) "40 21 "
                                      "0 INSERT 2 blade 8 Rotor 70 3 71 2 44 3 45 2 0 CIRCLE 5 1F " AT(
                                          -5, 0) "40 1 " DECOY "8 spare "
                                                 "0 SPLINE " FIT(0, -9) FIT(1, -8) FIT(2, -9) "0 MTEXT ")
            SECTION("OBJECTS", "0 DICTIONARY 3 rods 350 A0 0 GROUP 5 A0 340 1f ") "0 EOF ";
#define IN_TANK(keys)                                                                                        \
    "{'vessel': " OUTLINE("d.dxf", ", 'select': '\u0411\u0430\u043a'") ", 'bodies': [" OUTLINE("d.dxf",      \
                                                                                               keys) "]}"

static void layers_blocks_and_groups_are_selected(void **state) {
    (void)state;
    write_drawing(PLANT);
    stir_scene *scene = scene_of(IN_TANK(""), 8);
    assert_near(scene->vessel.a, 20, 0);
    assert_near(scene->bodies[5].pivot, complex_of(7, 2.5), 1e-14);
    assert_note(scene, 0, "skipped 1 MTEXT");
    assert_note(scene, 1, "left out 1 curve outside the vessel");
    stir_scene_free(scene);
    stir_scene_free(scene_of(IN_TANK(", 'select': 'rotor'"), 6));
    stir_scene_free(scene_of(IN_TANK(", 'select': 'blade'"), 6));
    assert_figure(IN_TANK(", 'select': 'rods'"), (figure){"group", PI, {-6, -1, -4, 1}}, 1e-14);
    assert_figure(IN_TANK(", 'select': '#1f'"), (figure){"handle", PI, {-6, -1, -4, 1}}, 1e-14);
    assert_figure(IN_TANK(", 'select': 'spare'"), (figure){"frozen", 9 * PI, {6, -3, 12, 3}}, 1e-14);
    assert_figure(BODIES("d.dxf", ", 'select': '\u00e9'"), (figure){"escape", 441 * PI, {-21, -21, 21, 21}},
                  1e-12);
    assert_scene_refused(IN_TANK(", 'select': '\u0411\u0430\u043a'"),
                         (refusal){"", "no curve but the vessel"});
}

static void memory_may_run_out_anywhere(void **state) {
    (void)state;
    write_drawing(PLANT);
    assert_survives_failed_allocations(read_and_free, IN_TANK(""), 1);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(figures_have_their_areas_and_bounds),
        cmocka_unit_test(bulges_make_fillets),
        cmocka_unit_test(mistakes_are_refused_with_their_place),
        cmocka_unit_test(loose_pieces_are_joined),
        cmocka_unit_test(a_wide_join_is_noted_and_near_slits_stay_apart),
        cmocka_unit_test(layers_blocks_and_groups_are_selected),
        cmocka_unit_test(memory_may_run_out_anywhere),
    };
    return cmocka_run_group_tests(tests, enter_scratch_folder, leave_scratch_folder);
}
