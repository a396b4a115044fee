/* SVG, judged by exact areas and bounds. Its y runs down, so the bounds here have it negated. */
#include "drawings.h"

#include "stirflow/limits.h"

#define PI STIR_PI
#define SVG(inside) "<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 50 20'>" inside "</svg>"
#define PATH(d) SVG("<path d='" d "'/>")
#define LINES(d) SVG("<path fill='none' stroke='red' d='" d "'/>")
#define BOX "<rect width='2' height='1'/>"
#define DECOY "cx='9' r='3'"
#define HALF_DISK "<path d='M1 0A1 1 0 0 1 -1 0Z'/>"
#define SCENE BODIES("d.svg", "")
/* clang-format off */
#define THE_BOX 2, {0, -1, 2, 0}

static const figure FIGURES[] = {
    {PATH("M0 0H2V1H0Z"), THE_BOX},
    {PATH("m0,0 2,0 0,1-2,0z"), THE_BOX},
    {PATH("M0 0L.2e1-0l0 .5.0.5H+0.V0"), THE_BOX},
    {PATH("M5 5zm-5-5h2v1h-2z"), THE_BOX},
    {PATH("M0 0h1000v1H0z"), 1000, {0, -1, 1000, 0}},
    {PATH("M0 0Q1 2 2 0Z"), 4.0 / 3, {0, -1, 2, 0}},
    {PATH("M0 0q1 2 2 0t2 0V-2H0z"), 8, {0, -1, 4, 2}},
    {PATH("M0 0C0 1 1 1 1 0Z"), 0.6, {0, -0.75, 1, 0}},
    {PATH("M0 0c0 1 1 1 1 0s-1-1-1 0"), 1.2, {0, -0.75, 1, 0.75}},
    {PATH("M0 0a1 1 0 012 0 1 1 0 01-2 0"), PI, {0, -1, 2, 1}},
    {PATH("M0 0A.1 .2 0 0 0 2 0z"), PI, {0, -2, 2, 0}},
    {PATH("M1 0A1 1 0 1 0 0 1L0 0z"), 0.75 * PI, {-1, -1, 1, 1}},
    {PATH("M1 0A1 1 0 0 1 0 1L0 0z"), 0.25 * PI, {0, -1, 1, 0}},
    {PATH("M1 0A2 1 90 0 1 0 2L0 0z"), 0.5 * PI, {0, -2, 1, 0}},
    {PATH("M0 0H2A0 1 0 0 0 2 1H0z"), THE_BOX},
    {LINES("M0 0Q1 2 2 0"), 0, {0, -1, 2, 0}},
    {LINES("M0 0H2M0 1V0M2 1V0M0 1H2M2 0H0"), THE_BOX},
    {SVG("<path fill='red' d='M0 0H2V1H0'/>"), THE_BOX},
    {SVG("<line x2='2' y2='1'/>"), 0, {0, -1, 2, 0}},
    {SVG("<polyline points='0,0 2,0 2,1'/>"), 0, {0, -1, 2, 0}},
    {SVG("<polygon points='0,0 2,0 2,1 0,1'/>"), THE_BOX},
    {SVG("<rect width='4' height='2' rx='.5'/>"), 7 + PI / 4, {0, -2, 4, 0}},
    {SVG("<rect width='4' height='2' rx='9' ry='9'/>"), 2 * PI, {0, -2, 4, 0}},
    {SVG("<rect width='4%' height='.75pt'/>"), THE_BOX},
    {SVG("<ellipse cx='1' cy='2' rx='3' ry='1'/>"), 3 * PI, {-2, -3, 4, -1}},
    {SVG(HALF_DISK), PI / 2, {-1, -1, 1, 0}},
    {SVG("<g transform='scale(1,-1)'>" HALF_DISK "</g>"), PI / 2, {-1, 0, 1, 1}},
    {SVG("<g transform='translate(5) rotate(90)'><a transform='scale(-3 2)'>" HALF_DISK "</a></g>"), 3 * PI, {3, -3, 5, 3}},
    {SVG("<g transform='rotate(180 1 .5),matrix(1 0 0 1 0 0)'>" BOX "</g>"), THE_BOX},
    {SVG("<g style='transform: skewX(45deg)'>" BOX "</g>"), 2, {0, -1, 3, 0}},
    {SVG("<g transform='skewY(45)'>" BOX "</g>"), 2, {0, -3, 2, 0}},
    {SVG("<use href='#a' x='1' transform='scale(2)'/><defs><g id='a'>" BOX "</g></defs>"), 8, {2, -2, 6, 0}},
    {SVG("<symbol id='a' viewBox='0 0 2 1'>" BOX "</symbol><use xlink:href='#a' width='4' height='4'/>"), 8, {0, -3, 4, -1}},
    {SVG("<svg x='1' width='4' height='4' viewBox='0 0 2 1' preserveAspectRatio='none'>" BOX "</svg>"), 16, {1, -4, 5, 0}},
    {SVG(BOX "<g display='none'><circle display='inline' " DECOY "/></g><circle opacity='0' " DECOY "/>"), THE_BOX},
    {SVG("<g style='visibility : hidden'><circle " DECOY "/><g visibility='visible'>" BOX "</g></g>"), THE_BOX},
    {SVG(BOX "<circle class='x st0' " DECOY "/><style>/**/.st1,.st0{display:none;}circle{display:block}</style>"), THE_BOX},
    {SVG(BOX "<clipPath><circle " DECOY "/></clipPath><circle fill='none' " DECOY "/>"), THE_BOX},
    {SVG("<switch><foreignObject requiredExtensions='x'/>" BOX "<circle " DECOY "/></switch>"), THE_BOX},
    {"\n<?xml version='1.0'?><!DOCTYPE svg PUBLIC 'x' 'absent.dtd' [<!ENTITY w '2'>]>"
     "<s:svg><s:rect width='&w;' height='1'/></s:svg>", THE_BOX},
};
/* clang-format on */

static const refusal BAD[] = {
    {"", "empty or cut short"},
    {"<svg>\n<g></svg>", "line 2, column 6: this is not valid XML"},
    {"<html/>", "this is not SVG"},
    {SVG("<text>A</text>"), "no curves, only 1 text"},
    {SVG("\n<path d='M0 0L1 x'/>"), "line 2: \"d\" cannot be read from \"x\""},
    {PATH("M0 0L1"), "ends too early"},
    {PATH("L1 1"), "cannot be read"},
    {PATH("M0 0L1e99 1"), "limit"},
    {SVG("<circle r='2em'/>"), "\"r\" is \"2em\""},
    {SVG("<g transform='twist(3)'/>"), "twist(3)"},
    {SVG("<use href='other.svg#a'/>"), "not in this file"},
    {SVG("<g id='a'><use href='#a'/></g>"), "contain itself"},
    {"<!DOCTYPE svg [<!ENTITY e SYSTEM 'part.xml'>]><svg>&e;</svg>",
     "external entity \"part.xml\" is never read"},
    {PATH("M0 0L2 2V0L0 2z"), "crosses or touches itself near (1, -1)"},
    {PATH("M0 0Q1 0 1 1Q1 0 2 0V-1H0z"), "cusp at (1, -1)"},
    {LINES("M0 0H2V1H0V.05"), "gap of 0.05 at (0, "},
    {LINES("M0 0H2M2 0V1M2 0L3 -1"), "branches at (2, 0)"},
};

static void figures_have_their_areas_and_bounds(void **state) {
    (void)state;
    for (size_t i = 0; i < COUNT(FIGURES); i++) {
        write_file("d.svg", FIGURES[i].drawing);
        assert_figure(SCENE, FIGURES[i], 1e-12);
    }
}

static void mistakes_are_refused_with_their_place(void **state) {
    (void)state;
    write_file("part.xml", BOX);
    for (size_t i = 0; i < COUNT(BAD); i++) {
        write_file("d.svg", BAD[i].input);
        assert_scene_refused(SCENE, BAD[i]);
    }
}

/* Rounded relative coordinates end beyond the start, so that a closing line would double back. */
static void a_path_closes_across_its_rounding(void **state) {
    (void)state;
    const figure disk = {
        PATH("M0 0a3 3 0 0 1 3 3 3 3 0 0 1-3 3 3 3 0 0 1-3-3A3 3 0 0 1 .002 0z"), 9 * PI, {-3, -6, 3, 0}};
    write_file("d.svg", disk.drawing);
    assert_figure(SCENE, disk, 0.02);
}

#define TANK OUTLINE("tank.svg", "")
static const char TANK_DRAWING[] =
    SVG("<circle id='tank' r='10'/><circle r='10'/><text>Tank</text>"
        "<g inkscape:label='Two rods' id='g1'><circle cx='-5' r='1'/><circle cx='5' r='2'/><path d='M4 0h2M5 "
        "0v1M5 0v-1'/></g>"
        "<g id='spare' display='none'><rect x='20' width='2' height='1'/></g>");

static void vessel_and_bodies_come_from_one_file(void **state) {
    (void)state;
    write_file("tank.svg", TANK_DRAWING);
    stir_scene *scene = scene_of("{'vessel': " TANK ", 'bodies': [" OUTLINE("./tank.svg", "") "]}", 2);
    assert_true(scene->vessel.kind == STIR_ELLIPSE && scene->vessel.a == 10 && scene->vessel.b == 10);
    assert_near(scene->bodies[1].shape.area, 4 * PI, 1e-14);
    assert_string_equal(scene->bodies[1].name, "tank.svg 2");
    assert_note(scene, 0, "tank.svg: skipped 1 text");
    assert_note(scene, 2, "left out 2 curves inside the bodies");
    assert_note(scene, 3, NULL);
    stir_scene_free(scene);

    scene = scene_of("{'vessel': " TANK "}", 0);
    assert_note(scene, 1, "left out 4 curves inside the vessel");
    stir_scene_free(scene);
    assert_figure(BODIES("tank.svg", ""), (figure){"outermost", 100 * PI, {-10, -10, 10, 10}}, 1e-12);
}

static void parts_are_selected_by_name(void **state) {
    (void)state;
    write_file("tank.svg", TANK_DRAWING);
    stir_scene_free(scene_of(BODIES("tank.svg", ", 'select': 'Two rods'"), 2));
    assert_figure(
        "{'vessel': " TANK ", 'bodies': [" OUTLINE(
            "tank.svg", ", 'select': 'spare', 'scale': 2, 'angle_deg': 90, 'offset': [0, -40]") "]}",
        (figure){"spare", 8, {0, 0, 2, 4}}, 1e-12);
    assert_scene_refused(BODIES("tank.svg", ", 'select': 'rod'"),
                         (refusal){"", "the names are tank, Two rods, spare"});
    assert_scene_refused(BODIES("a.dat", ", 'select': 'rod'"), (refusal){"", ".svg or .dxf"});
    assert_scene_refused("{'vessel': " OUTLINE("tank.svg", ", 'select': 'g1'") "}",
                         (refusal){"", "no curve encloses the rest"});
    write_file("d.svg", "<?xml version='1.0' encoding='Shift_JIS'?>" SVG("<g id='\x95\\'>" BOX "</g>"));
    assert_figure(BODIES("d.svg", ", 'select': '\u8868'"), (figure){"Shift_JIS", THE_BOX}, 0);
}

static void a_curve_that_pokes_out_is_not_left_out(void **state) {
    (void)state;
    write_file("d.svg", SVG("<circle r='10'/><circle cx='7' cy='5.7' r='1'/>"));
    assert_scene_refused(SCENE, (refusal){"", "overlap"});
    stir_scene_free(scene_of("{'bodies': [{'shape': 'union', 'parts': [" OUTLINE("d.svg", "") "]}]}", 1));
}

static void references_cannot_multiply_without_limit(void **state) {
    (void)state;
    FILE *file = fopen("d.svg", "w");
    (void)fprintf(file, "<svg><g id='0' x='%1000s'/>", "");
    for (int level = 1; level < 40; level++)
        (void)fprintf(file, "<g id='%d'><use href='#%d'/><use href='#%d'/></g>", level, level - 1, level - 1);
    assert_true(fputs("</svg>", file) >= 0 && fclose(file) == 0);
    assert_scene_refused(SCENE, (refusal){"", "references expand the drawing by more than the limit"});

    file = fopen("d.svg", "w");
    for (int level = 0; level <= STIR_MAX_DRAWING_NESTING; level++)
        (void)fputs("<svg>", file);
    assert_ok(fclose(file));
    assert_scene_refused(SCENE, (refusal){"", "nested deeper than the limit"});
}

static void memory_may_run_out_anywhere(void **state) {
    (void)state;
    write_file("tank.svg",
               SVG("<style>a{fill:red}</style><circle id='a' r='9'/><path d='M0 0H2M0 0Q1 2 2 0'/><text/>"));
    assert_survives_failed_allocations(read_and_free, "{'vessel': " TANK ", 'bodies': [" TANK "]}", 1);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(figures_have_their_areas_and_bounds),
        cmocka_unit_test(mistakes_are_refused_with_their_place),
        cmocka_unit_test(a_path_closes_across_its_rounding),
        cmocka_unit_test(vessel_and_bodies_come_from_one_file),
        cmocka_unit_test(parts_are_selected_by_name),
        cmocka_unit_test(a_curve_that_pokes_out_is_not_left_out),
        cmocka_unit_test(references_cannot_multiply_without_limit),
        cmocka_unit_test(memory_may_run_out_anywhere),
    };
    return cmocka_run_group_tests(tests, enter_scratch_folder, leave_scratch_folder);
}
