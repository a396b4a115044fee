/* Tables of points as people save them, and as they get them wrong. */
#include "reading.h"

#include "io/tables/points.h"

/* Each holds the points (0.5, -1.25) and (2, 0.75). */
static const char *const ORDINARY[] = {
    "0.5,-1.25\n2,0.75",
    "x,y\n0.5,-1.25\n2,0.75\n",
    " X , Y \n 0.5 , -1.25 \n 2 , 0.75 \n",
    "\"x\",\"y\"\n\"0.5\",\"-1.25\"\n\"2\",\"0.75\"\n",
    "x,y\n\"0,5\",\"-1,25\"\n2,\"0,75\"\n",
    "sep=;\nx;y\n0,5;-1,25\n2;0,75\n",
    "0,5;-1,250\n2;0,750\n",
    "0.5;-1.25;\n2;0.75;\n;;\n",
    "0,5\t-1,25\n2\t0,75\n",
    "0,5 -1,25\n2 0,75\n",
    "0.5\t-1.25\n2   0.75\n",
    "  0.5\t\t-1.25\n\t2 \t0.75\t\n",
    "0.5,\t-1.25\n2,\t0.75\n",
    "0.5\u00a0\u22121.25\u00a0\n2\u00a00.75\n",
    " 5.0D-01 -1.25d+00\n .2E1 +.75\n",
    "| x | y |\n|---|---|\n| 0.5 | -1.25 |\n| 2 | 0.75 |\n",
    "y,x\n-1.25,0.5\n0.75,2\n",
    "id,Y (m),note,X (m)\n1,-1.25,\"a, \"\"b\"\"\",0.5\n2,0.75,,2\n",
    ",x,y\n0,0.5,-1.25\n1,2,0.75\n",
    "name\tx\ty\nprobe A\t0.5\t-1.25\n\t2\t0.75\n",
    "note,x,y\n\"two\nlines\",0.5,-1.25\nProbe #2,2,0.75\n",
    "x,y,note\n0.5,-1.25,\"two\nlines\"\n2,0.75\n",
    "x,y,note\n0.5,-1.25,one, two\n2,0.75,\n",
    "n x [mm] y [mm]\n1 0.5 -1.25\n2 2 0.75\n",
    "speed,Points:0,Points:1,Points:2\n7,0.5,-1.25,0\n8,2,0.75,0\n",
    "label,x0,y0\n\"#1\",0.5,-1.25\n# off,7,7\n\"# a comment, quoted\",,\n\"#2\",2,0.75\n",
    "x_error,pos_x,pos_y\n7,0.5,-1.25\n8,2,0.75\n",
    "# t y x\n0 -1.25 0.5\n1 0.75 2\n",
    "# columns: t x y\n0 0.5 -1.25\n1 2 0.75\n",
    "# x and y in metres\n0.5 -1.25 7 8 9\n2 0.75 7 8 9\n",
    "lon,lat\n0.5,-1.25\n2,0.75\n",
    "x,y\n[m],[m]\n0.5,-1.25\n2,0.75\n",
    "x,y\n-,-\n0.5,-1.25\n2,0.75\n",
    "Run 3\n2024 survey\nReynolds,1000\n\nx,y\n0.5,-1.25\n2,0.75\n",
    "Run 3\n2024-01-05 12:00\n0.5 -1.25\n2 0.75\n",
    "Probes, tank 2,\n0.5,-1.25,\n2,0.75,\n",
    "24.12.2025\n0.5 -1.25\n2 0.75\n",
    "2\n0.5 -1.25\n2 0.75\n",
    "# a\n% b\n! c\n// d\n0.5,-1.25 # e\n\n,\n#1,2\n  \n2,0.75 % f\n",
    "x,y\n0.5,-1.25\n\xEF\xBB\xBFx,y\n2,0.75\n",
    "x,y,u,v,psi\n0.5,-1.25,nan,nan,nan\n2,0.75,1,2,3\n",
};

static const refusal BAD[] = {
    {"", "no points"},
    {"# a comment alone\n", "no points"},
    {"A,0.5,1\nB,2,3\n", "no points in it: line 1"},
    {"x,y\n1,2\n3,abc\n5,6\n", "line 3: y is \"abc\", which is not a number"},
    {"x,y\nabc,def\n5,6\n", "line 2: x is \"abc\""},
    {"x,y\nabc,def\n", "line 2"},
    {"1,2\n\n# c\n3\n", "line 4: \"3\" is not an x and a y parted by commas"},
    {"1,2\n3,4\nend\n", "line 3"},
    {"1,2\n,4\n", "line 2: x is missing"},
    {"1,2\n3;4\n", "line 2"},
    {"x;y\n1,5\n", "line 2"},
    {"0.5,abc\n1,2\n", "line 1"},
    {"O.5,0.25\n1,2\n", "line 1"},
    {"0.5.1 0.25\n1 2\n", "line 1"},
    {"0.5\n1 2\n", "line 1"},
    {"0.5;abc\n1,2\n", "line 1"},
    {"NA,NA\n1,2\n", "line 1"},
    {"lon,lat\nabc,0.5\n1,2\n", "line 2"},
    {"1,2\n#N/A,#N/A\n", "line 2"},
    {"1,2\n#####,4\n", "line 2"},
    {"nan,nan\n1,2\n", "line 1: x is \"nan\", but must be finite"},
    {"1,2\n3,1e999\n", "line 2: y is \"1e999\", but must be finite"},
    {"x,y\n\"1,234.5\",2\n", "no thousands separators"},
    {"1 234,5\t2\n3\t4\n", "line 1"},
    {"x,y,note\n1,2,\"a\n3,4,b\"\n", "line 2: a quote is never closed"},
    {"x,y,note\n1,2,\"a", "line 2: a quote is never closed"},
    {"x,y\n0,5,1,25\n", "line 2: \"0,5,1,25\" is ambiguous"},
    {"0,5,1,25\n2,0,75\n", "line 1: \"0,5,1,25\" is ambiguous"},
    {"1 2\n3 4 5\n", "line 2: \"3 4 5\" is ambiguous"},
    {"1 2 0\n4 0\n", "line 2: \"4 0\" is ambiguous"},
    {"x,y\n\"1,234\",2\n", "line 2: \"1,234\" is ambiguous"},
    {"0.5\t1,234\n", "\"1,234\" is ambiguous"},
    {"0,5;2\n1.234;3\n", "line 2: \"1.234\" is ambiguous"},
    {"x,y,X\n1,2,3\n", "names x or y twice"},
    {"\"x\" \"y\"\n\"1\" 0.5 2\n", "one name for each cell"},
    {"# x y\n1 0.5 2\n", "one name for each cell"},
    {"id,lon,lat\n1,0.5,2\n", "name the columns of the points x and y"},
    {"t,x,z\n1,0.5,2\n", "only one of x and y"},
    {"id,x,y\na,1,2\n#2,3,4\n", "line 3: \"#2,3,4\" is ambiguous"},
    {"id,x,y\na,1,2\nb,3,4\nTotal,4,6\n", "line 4: \"Total,4,6\" is ambiguous"},
};

static stir_status parse(const char *table, stir_points *points, stir_error *error) {
    stir_text text = text_of(table);
    const stir_status status = stir_points_parse(&text, points, error);
    free(text.chars);
    return status;
}

static void ordinary_tables_give_the_same_points(void **state) {
    (void)state;
    for (size_t i = 0; i < COUNT(ORDINARY); i++) {
        stir_points points;
        stir_error error = {""};
        if (parse(ORDINARY[i], &points, &error) != STIR_OK || points.count != 2 ||
            from_public(points.items[0]) != complex_of(0.5, -1.25) ||
            from_public(points.items[1]) != complex_of(2, 0.75))
            fail_msg("misread (%s):\n%s", error.message, ORDINARY[i]);
        free(points.items);
    }
}

static void bad_and_ambiguous_tables_are_refused_with_their_line(void **state) {
    (void)state;
    for (size_t i = 0; i < COUNT(BAD); i++) {
        stir_points points;
        stir_error error;
        assert_refused(BAD[i], parse(BAD[i].input, &points, &error), &error);
        assert_null(points.items);
    }
}

static void a_header_alone_is_a_table_of_no_points(void **state) {
    (void)state;
    stir_points points;
    assert_ok(parse("x,y\n", &points, NULL));
    assert_int_equal(points.count, 0);
    free(points.items);
}

/* One character of one row is replaced. The table must be refused, or keep its other rows where they were. */
static void damage_to_a_row_never_loses_it(void **state) {
    (void)state;
    const char *const tables[] = {"x,y\n1.5,2.5\n3.5,4.5\n5.5,6.5\n", "1.5 2.5\n3.5 4.5\n5.5 6.5\n",
                                  "1,5;2,5\n3,5;4,5\n5,5;6,5\n", "1.5,2.5\n3.5,4.5\n5.5,6.5\n"};
    for (size_t t = 0; t < COUNT(tables); t++)
        for (size_t at = strcspn(tables[t], "1"); tables[t][at]; at++)
            for (const char *slip = "aO.,; \t-\"'e7"; *slip && tables[t][at] != '\n'; slip++) {
                char damaged[64];
                (void)snprintf(damaged, sizeof damaged, "%s", tables[t]);
                damaged[at] = *slip;
                stir_points points;
                if (parse(damaged, &points, NULL) != STIR_OK)
                    continue;
                int intact = 0;
                for (int i = 0; i < points.count; i++)
                    intact += from_public(points.items[i]) == complex_of(2 * i + 1.5, 2 * i + 2.5);
                if (points.count != 3 || intact < 2)
                    fail_msg("rows are lost from:\n%s", damaged);
                free(points.items);
            }
}

static stir_status read_saved_table(void *path) {
    stir_points points;
    const stir_status status = stir_points_read(path, &points, NULL);
    free(points.items);
    return status;
}

static void files_are_named_and_memory_may_run_out(void **state) {
    (void)state;
    write_file("probes.csv", "1,2\nx\n");
    stir_points points;
    stir_error error;
    assert_refused((refusal){"", "probes.csv: line 2"}, stir_points_read("probes.csv", &points, &error),
                   &error);
    write_file("probes.csv", "\xE9\n1,2\n1,2\n1,2\n1,2\n1,2\n1,2\n1,2\n1,2\n1,2\n");
    assert_survives_failed_allocations(read_saved_table, "probes.csv", 1);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(ordinary_tables_give_the_same_points),
        cmocka_unit_test(bad_and_ambiguous_tables_are_refused_with_their_line),
        cmocka_unit_test(a_header_alone_is_a_table_of_no_points),
        cmocka_unit_test(damage_to_a_row_never_loses_it),
        cmocka_unit_test(files_are_named_and_memory_may_run_out),
    };
    return cmocka_run_group_tests(tests, enter_scratch_folder, leave_scratch_folder);
}
