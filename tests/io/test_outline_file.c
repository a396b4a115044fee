/* The forms that outline files come in, judged by the areas of their rings. */
#include "reading.h"

#include "io/outlines/outline_file.h"

/* A blade of area 0.12, by its two sides, and a square of area 1. */
#define UPPER_TO_NOSE "1 0\n.8 .1\n.6 .1\n.4 .1\n.2 .1\n0 0\n"
#define UPPER_FROM_NOSE "0 0\n.2 .1\n.4 .1\n.6 .1\n.8 .1\n1 0\n"
#define LOWER_MIDDLE ".2 -.05\n.4 -.05\n.6 -.05\n.8 -.05\n"
#define LOWER "0 0\n" LOWER_MIDDLE "1 0\n"
#define BLADE UPPER_TO_NOSE LOWER_MIDDLE "1 0\n"
#define SQUARE "2 0\n3 0\n3 1\n2 1\n"

static const struct {
    const char *file;
    double areas[2]; /* 0 where there is no ring */
} FORMS[] = {
    {BLADE, {0.12}},
    {"NACA 0012\n" BLADE, {0.12}},
    {"4412\n" BLADE, {0.12}},
    {"20-32C AIRFOIL\n# by hand\n" BLADE, {0.12}},
    {"BLADE 1.5\n" BLADE, {0.12}},
    {"BLADE\n x/c y/c\n" BLADE, {0.12}},
    {"BLADE\n 11\n" BLADE, {0.12}},
    {"BLADE\n -2.0 3.0 -2.5 3.5\n" BLADE, {0.12}},
    {"BLADE\n" BLADE "\nChanged on 02/06/2013 .0999=1.0\n12.5 % thick\n", {0.12}},
    {"BLADE\n" BLADE "Thickness 0.15\n", {0.12}},
    {"BLADE\n" UPPER_TO_NOSE LOWER_MIDDLE "\nChanges:\n0.0 0.1 -> 0.2 0.1\n0.9 0.1 was removed\n", {0.12}},
    {"BLADE\n" BLADE "999 999\n", {0.12}},
    {"LEDNICER\n 6. 6.\n\n" UPPER_FROM_NOSE "\n" LOWER, {0.12}},
    {"LEDNICER\n6 6\n" UPPER_FROM_NOSE LOWER, {0.12}},
    {"COUNTED SELIG\n6 5\n" BLADE, {0.12}},
    {"NO COUNTS\n" UPPER_FROM_NOSE "\n" LOWER, {0.12}},
    {"# upper\n" UPPER_TO_NOSE "# lower\n" LOWER, {0.12}},
    {"BLUNT\n1 .05\n.5 .1\n0 0\n0 0\n.5 -.1\n1 -.05\n", {0.125}},
    {UPPER_TO_NOSE "\n" LOWER_MIDDLE, {0.12}},
    {"2 0\n\n3 0\n\n3 1\n\n2 1\n\n\n5 0\n\n7 0\n\n7 2\n\n", {1, 2}},
    {"2 0\n3 0\n# the top\n3 1\n2 1\n", {1}},
    {BLADE "\n" SQUARE, {0.12, 1}},
    {SQUARE "\n\n" BLADE, {1, 0.12}},
    {"# Main\n" BLADE "# Flap\n" SQUARE, {0.12, 1}},
    {"Main\n" BLADE "Flap 2\n" SQUARE, {0.12, 1}},
    {"TWO\n-2 3 -2.5 3.5\n" SQUARE "999.0 999.0\n" BLADE, {1, 0.12}},
    {SQUARE "\n1.9 1\n0.9 1\n0.9 0\n1.9 0\n", {1, 1}},
    {"x;y\n2;0\n3,5;0\n2;2\n;\n5;0\n6;0\n6;1\n", {1.5, 0.5}},
    {"BLADE\n1.0   0.0,\n0.5   0.06,\n0.0   0.0,\n0.5  -0.06\n", {0.06}},
    {"y x ,\n0 2 ,\n0\t3,\n1 3;\n1 2 ,\n", {1}},
    {"2, 0;\n3, 0;\n3, 1.5;\n2, 1.5\n", {1.5}},
    {"2\t0,\n3\t0,\n3\t1,5,\n2\t1,5,\n", {1.5}},
    {"0 0\n999 0\n999 999\n0 999\n", {999 * 999}},
    {"2 2\n4 2\n4 4\n3 5\n2 4\n", {5}},
};

static const refusal BAD[] = {
    {"A title alone\n", "no points"},
    {"x y\n", "no points"},
    {"BLADE\n1 0\n0 0\n", "line 2: the ring that starts here has two points"},
    {SQUARE "\n9 9\n", "line 6: the ring that starts here has one point"},
    {"BLADE\n" UPPER_TO_NOSE "oops\n" LOWER_MIDDLE, "line 8"},
    {"BLADE\n" UPPER_TO_NOSE ".1 -.O3\n" LOWER_MIDDLE, "line 8: y is \"-.O3\""},
    {"BLADE\n1.0 ......\n" BLADE, "line 2"},
    {"BLADE\n" UPPER_TO_NOSE LOWER_MIDDLE "1.0 (0.002)\n", "line 12"},
    {"BLADE\n" UPPER_TO_NOSE LOWER_MIDDLE "l.0 0.002\n", "line 12"},
    {BLADE "\nO.5 0.5\n" SQUARE, "line 13"},
    {"LEDNICER\n7. 6.\n\n" UPPER_FROM_NOSE "\n" LOWER,
     "line 2: the two sides should have 7 and 6 points, but 12"},
    {BLADE "\n2 0 corner\n3 0\n3 1\n", "line 13: \"2 0 corner\" is ambiguous"},
    {BLADE "nan 0\n", "line 12"},
};

static stir_status parse(const char *file, stir_outline *outline, stir_error *error) {
    stir_text text = text_of(file);
    const stir_status status = stir_outline_parse(&text, outline, error);
    free(text.chars);
    return status;
}

static double ring_area(const stir_outline *outline, int64_t index) {
    if (index >= outline->ring_count)
        return 0;
    const stir_outline_ring ring = outline->rings[index];
    const stir_complex *points = outline->points.items + ring.first;
    double twice = 0;
    for (int64_t i = 0; i < ring.count; i++)
        twice += cross(from_public(points[i]), from_public(points[(i + 1) % ring.count]));
    return fabs(twice) / 2;
}

static void each_form_gives_its_rings(void **state) {
    (void)state;
    for (size_t i = 0; i < COUNT(FORMS); i++) {
        stir_outline outline;
        stir_error error = {""};
        if (parse(FORMS[i].file, &outline, &error) != STIR_OK ||
            outline.ring_count != (FORMS[i].areas[1] > 0 ? 2 : 1) ||
            fabs(ring_area(&outline, 0) - FORMS[i].areas[0]) > 1e-14 ||
            fabs(ring_area(&outline, 1) - FORMS[i].areas[1]) > 1e-14)
            fail_msg("misread (%s):\n%s", error.message, FORMS[i].file);
        stir_outline_clear(&outline);
    }
}

static void bad_files_are_refused_with_their_line(void **state) {
    (void)state;
    for (size_t i = 0; i < COUNT(BAD); i++) {
        stir_outline outline;
        stir_error error;
        assert_refused(BAD[i], parse(BAD[i].input, &outline, &error), &error);
        stir_outline_clear(&outline);
    }
}

/* Wherever a blank line strays into a finely drawn ring, closed or not, the ring stays one. */
static void a_stray_blank_line_does_not_cut_a_ring(void **state) {
    (void)state;
    enum { POINTS = 40 };
    for (int rows = POINTS; rows <= POINTS + 1; rows++)
        for (int blank = 1; blank < rows; blank++) {
            char file[2048], *end = file;
            for (int i = 0; i < rows; i++) {
                const cplx z = unit_at(2 * STIR_PI * (i % POINTS) / POINTS);
                end += sprintf(end, "%s%.6f %.6f\n", i == blank ? "\n" : "", creal(z), cimag(z) / 8);
            }
            stir_outline outline;
            if (parse(file, &outline, NULL) != STIR_OK || outline.ring_count != 1)
                fail_msg("cut after %d of %d rows", blank, rows);
            stir_outline_clear(&outline);
        }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_form_gives_its_rings),
        cmocka_unit_test(bad_files_are_refused_with_their_line),
        cmocka_unit_test(a_stray_blank_line_does_not_cut_a_ring),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
