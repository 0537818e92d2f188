#include "tests/support/check.h"

#include <math.h>
#include <stdio.h>
#include <string.h>
#include <unistr.h>

#include "models/input/csv.h"
#include "models/input/table.h"
#include "models/input/yaml.h"
#include "sim/stream.h"
#include "sim/vector.h"

enum {
    ORIGIN,
    VOLUME,
    READY
};

static const tl_column columns[] = {
    {"origin", true, {"from", "source"}}, {"loads_per_week", true, {0}}, {"ready", false, {0}}};

#define HEADER "origin,loads_per_week\n"
#define DATED "origin,loads_per_week,ready\n"
#define CLEAN "A=1250.5 B=3 "

/* 2024-03-01 00:00 UTC is second 1709251200 of Unix time. */
#define MARCH_1 (1709251200.0 / 3600)

static tl_file csv_file(const char *csv)
{
    return (tl_file){.name = "t.csv", .path = "t.csv", .bytes = csv, .size = strlen(csv)};
}

static const tl_table *read_table(const char *source, const char *csv, size_t column_count,
                                  tl_arena *arena)
{
    tl_file file = csv_file(csv);
    tl_files files = {.arena = arena, .folder = "", .first = &file};
    tl_file yaml = {.path = "s.yaml", .bytes = source, .size = strlen(source)};
    return tl_table_read(tl_yaml_read(&yaml, arena), columns, column_count, &files, arena);
}

/* The rows as "origin=loads@ready ", with dates in hours since MARCH_1; or else the error. */
static const char *outcome(const char *source, const char *csv, tl_arena *arena)
{
    const tl_table *table = read_table(source, csv, TL_COUNT(columns), arena);
    const char *rows = "";
    for (size_t row = 0; table && row < tl_table_rows(table); row++) {
        double loads = 0;
        tl_moment ready = {0};
        tl_table_number(table, row, VOLUME, 0, INFINITY, &loads);
        rows = tl_arena_printf(arena, "%s%s=%.12g", rows, tl_table_text(table, row, ORIGIN), loads);
        if (!tl_table_is_blank(table, row, READY) && tl_table_moment(table, row, READY, &ready))
            rows = tl_arena_printf(arena, "%s@%g", rows, ready.hours - ready.is_date * MARCH_1);
        rows = tl_arena_printf(arena, "%s ", rows);
    }
    return arena->error->status == TL_OK ? rows : arena->error->message;
}

static void expect(const char *source, const char *csv, tl_status status, const char *want)
{
    tl_error error = {0};
    tl_arena arena = {.error = &error};
    const char *got = outcome(source, csv, &arena);
    if (status == TL_OK)
        assert_string_equal(got, want);
    else
        assert_contains(got, want);
    assert_int_equal(error.status, status);
    tl_arena_free(&arena);
}

static void expect_rows(const char *csv, const char *rows)
{
    expect("t.csv", csv, TL_OK, rows);
}

static void expect_refused(const char *csv, const char *message)
{
    expect("t.csv", csv, TL_BAD_INPUT, message);
}

TEST(every_dialect_gives_the_clean_files_rows)
{
    expect_rows(HEADER "A,1250.5\nB,3", CLEAN);
    expect_rows("origin;loads_per_week\r\nA;1.250,5\r\nB;3,0\r\n", CLEAN);
    expect_rows("x\torigin\tloads_per_week\n\tA\t1,250.50\n\t\"B\"\t3\n", CLEAN);
    expect_rows("sep=|\norigin|loads_per_week\nA|1 250,5 €\nB|3 €\n", CLEAN);
    expect_rows(HEADER " \"A\" , \"$1,250.50\",\n=\"B\",\u00A03 ,\n", CLEAN);
    expect_rows(" ORIGIN\u00A0,Loads per-week,,\nA,1250.5,,note\nB,3,,\n", CLEAN);
    expect_rows("# origin,loads_per_week\nA,1250.5\nB,3", CLEAN);
    expect_rows(DATED "A,1250.5,NULL\nB,3,n/a\n", CLEAN);
    expect_rows(HEADER "NA,1\n48\" pallet,2\n", "NA=1 48\" pallet=2 ");
    expect_rows(HEADER, "");
}

TEST(titles_comments_and_repeated_headers_are_left_out)
{
    expect_rows("Lanes, by week\nNorth, 2024\n\norigin;loads_per_week\nA;1250,5\n;\nB;3", CLEAN);
    expect_rows("Origin\n# a, b\n" HEADER "A,1250.5\n# seasonal\nB,3\n", CLEAN);
    expect_rows("Lanes\n" HEADER "A,1250.5\nTotal,1250.5\nLanes\nOrigin,Loads per week\nB,3",
                CLEAN);
    expect_rows(HEADER "#12,1\n# 13,2\norigin,3\n", "#12=1 # 13=2 origin=3 ");
}

TEST(a_totals_row_is_left_out_but_a_place_called_total_is_not)
{
    expect_rows(HEADER "A,1250.5\nB,3\nTOTAL:,\"1,253.50\"\n", CLEAN);
    expect_rows(HEADER "A,1250.5\nB,3\n,1253.5\n", CLEAN);
    expect_rows("to,origin,loads_per_week\nX,A,1250.5\nX,B,3\nGrand total,,9\n", CLEAN);
    expect_rows(HEADER "A,1\nB,2\nTotal,7\n", "A=1 B=2 Total=7 ");
    expect_rows(HEADER "A,1\nB,2\nC,3\n", "A=1 B=2 C=3 ");
    expect_rows(HEADER "A,1\nTotal,1\nB,2\n", "A=1 Total=1 B=2 ");
    expect_refused(HEADER "A,1\nB", "t.csv:3: loads_per_week is empty");
}

TEST(the_column_and_the_delimiter_settle_the_decimal_mark)
{
    expect_rows(HEADER "A,1.234\nB,3\n", "A=1.234 B=3 ");
    expect_rows(HEADER "A,\"1,234\"\nB,3\n", "A=1234 B=3 ");
    expect_rows(HEADER "A,\"1,234\"\nB,\"0,5\"\n", "A=1.234 B=0.5 ");
    expect_rows("origin;loads_per_week\nA;1,234\n", "A=1.234 ");
    expect_rows("origin;loads_per_week\nA;1.234\nB;2,5\n", "A=1234 B=2.5 ");
    expect_rows("origin;loads_per_week\nA;1.234\nB;2.5\n", "A=1.234 B=2.5 ");
    expect_rows("origin;loads_per_week;ready\nA;1.234;1,5 days\n", "A=1234@36 ");
    expect_refused("origin;loads_per_week\nA;1.234\n",
                   "t.csv:2: loads_per_week \"1.234\" is ambig");
    expect_refused("origin;loads_per_week\nA;980\nB;1,250\n",
                   "t.csv:3: loads_per_week \"1,250\" is am");
    expect_refused("origin\tloads_per_week\nA\t1,234\n", "is ambiguous");
    expect_refused(HEADER "A,1.5\nB,\"12,34\"\n", "another decimal mark than \"1.5\" on line 2");
}

TEST(a_latitude_has_no_thousands)
{
    tl_error error = {0};
    tl_arena arena = {.error = &error};
    const tl_table *table = read_table("t.csv", "origin\tloads_per_week\nA\t32.776\n", 2, &arena);
    double value = 0;
    assert_true(tl_table_number(table, 0, VOLUME, -90, 90, &value));
    assert_near(value, 32.776, 0);
    assert_false(tl_table_number(table, 0, VOLUME, -1, 1, &value));
    assert_contains(error.message, "must be from -1 to 1.");
    tl_arena_free(&arena);
}

TEST(the_whole_column_settles_the_order_of_day_and_month)
{
    expect_rows(DATED "A,1,3/2/2024 8:00\nB,1,3/13/24\n", "A=1@32 B=1@288 ");
    expect_rows(DATED "A,1,2/3/2024 8:00\nB,1,13/3/2024\n", "A=1@32 B=1@288 ");
    expect_rows(DATED "A,1,2.3.2024\nB,1,3/3/2024\n", "A=1@24 B=1@48 ");
    expect_refused(DATED "A,1,2/3/2024\n", "t.csv:2: ready \"2/3/2024\" is ambiguous");
    expect_refused(DATED "A,1,13/3/2024\nB,1,3/14/2024\n", "month than \"13/3/2024\" on line 2");
    expect_refused(DATED "A,1,2024-02-30\n", "t.csv:2: ready \"2024-02-30\" is not a real date");
}

TEST(a_date_serial_is_not_taken_for_hours)
{
    expect_rows(DATED "A,1,45352.5\nB,1,45353\n", "A=1@12 B=1@24 ");
    expect_refused(DATED "A,1,1709649000\n", "Format the column as dates");
    expect_rows(DATED "A,1,45356 h\n", "A=1@45356 ");
    expect_rows(DATED "A,1,0\nB,1,45356\n", "A=1@0 B=1@45356 ");
}

TEST(a_columns_own_name_wins_over_its_others)
{
    expect_rows("from,source,origin,loads_per_week\nX,Y,A,1\n", "A=1 ");
    expect_rows("From,loads_per_week\nX,1\n", "X=1 ");
    expect_refused("from,source,loads_per_week\n", "stands twice, as \"from\" (column 1) and");
}

TEST(each_fault_names_its_line_and_cause)
{
    expect_refused("\n", "t.csv: the file is empty");
    expect_refused("origin,loads_per_week,Origin\n", "t.csv:1: the column \"origin\" stands twice");
    expect_refused("Lanes\norgin;loads_per_week\n",
                   "t.csv:2: there is no column \"origin\". The header has \"orgin\", "
                   "\"loads_per_week\". If \"orgin\" is meant");
    expect_refused(HEADER "A,1,250\n", "t.csv:2: this row has 3 cells");
    expect_refused(DATED "A,1,\nB,1,250,\n", "t.csv:3: this row has 4 cells");
    expect_refused(HEADER "A,1\n\"B,2\nC,3\n", "t.csv:3: a quote opens");
    expect_refused(HEADER "\"A,1\n\"B\",2\n", "t.csv:2: a quote opens");
    expect_refused("sep=,\r" HEADER "\"A\r\nB\",1\r\n\r\nC,x",
                   "t.csv:6: loads_per_week \"x\" is not a");
    expect_refused(HEADER "A,-1\n",
                   "t.csv:2: loads_per_week \"-1\" must not be negative. Use 0 or more.");
    expect_refused(DATED "A,1,-2 h\n",
                   "t.csv:2: ready \"-2 h\" must not be negative. Use 0 or more.");
    expect_refused("A,1\n" HEADER "Z,2\n", "t.csv:1: this row looks like data");
    expect_refused(HEADER "A,1\nloads_per_week,origin\n2,3\n", "t.csv:3: this header has its");
    expect_refused("PK\3\4", "s.yaml:1: \"t.csv\" is a damaged workbook");
}

TEST(a_table_of_one_column_keeps_its_commas)
{
    tl_error error = {0};
    tl_arena arena = {.error = &error};
    const tl_table *table = read_table("t.csv", "origin\nTulsa, OK\nORIGIN\nTotal\n", 1, &arena);
    assert_int_equal(tl_table_rows(table), 3);
    assert_string_equal(tl_table_text(table, 0, ORIGIN), "Tulsa, OK");
    assert_int_equal(tl_table_where(table, 2).line, 4);
    tl_arena_free(&arena);
}

TEST(inline_rows_read_like_a_file_but_allow_no_stray_key)
{
    expect(
        "- {origin: ' A ', loads_per_week: 1.234}\n- {Loads per week: 1_000, from: B, ready: 2 h}",
        "", TL_OK, "A=1.234 B=1000@2 ");
    expect("[]", "", TL_OK, "");
    expect("- {origin: A, loads_per_week: 1}\n- {origin: B}", "", TL_BAD_INPUT,
           "s.yaml:2: this row has no \"loads_per_week\"");
    expect("- {origin: A, redy: 1}", "", TL_BAD_INPUT, "\"redy\". Did you mean \"ready\"?");
    expect("- {origin: Tulsa, OK}", "", TL_BAD_INPUT, "holds a comma in quotes");
    expect("- {origin: [A], loads_per_week: 1}", "", TL_BAD_INPUT, "must be a single value");
    expect("- A", "", TL_BAD_INPUT, "a row must be a mapping");
    expect("origin: A", "", TL_BAD_INPUT, "a table is expected here");
}

TEST(a_grid_needs_no_known_header)
{
    tl_error error = {0};
    tl_arena arena = {.error = &error};
    tl_file file = csv_file("1,5;2,5\n\n3;inf;\n4,5;6\n");
    tl_grid grid;
    assert_true(tl_csv_read(&file, TL_NOWHERE, NULL, &arena, &grid));
    assert_int_equal(grid.delimiter, ';');
    assert_int_equal(grid.row_count, 3);
    assert_string_equal(tl_grid_cell(&grid.rows[1], 1), "inf");
    assert_int_equal(grid.rows[1].where.line, 3);
    tl_arena_free(&arena);
}

TEST(any_text_gives_rows_or_a_message_in_valid_utf8)
{
    static const char *const pieces[] = {
        HEADER, DATED,   ",",  ",",  ";",      "\n",    "\n",    "\"", "A,1\n", "1",
        ".",    "Total", "\t", "# ", "3/4/24", " 8:00", "sep=;", "=",  "\xE9",  "€€€€€€€€€€€€€€"};
    tl_stream stream = tl_stream_open((tl_seed){4, 0}, 0, 0, 0);
    int read = 0;
    for (int trial = 0; trial < 5000; trial++) {
        tl_error error = {0};
        tl_arena arena = {.error = &error};
        const char *csv = trial % 2 ? DATED : "";
        for (int i = 0; i < trial % 15; i++)
            csv = tl_arena_printf(&arena, "%s%s", csv,
                                  pieces[tl_stream_bits(&stream) % TL_COUNT(pieces)]);
        const char *got = outcome("t.csv", csv, &arena);
        assert_int_not_equal(error.status, TL_FAILED);
        assert_null(u8_check((const uint8_t *)got, strlen(got)));
        read += error.status == TL_OK;
        tl_arena_free(&arena);
    }
    assert_in_range(read, 100, 4900);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_dialect_gives_the_clean_files_rows),
        cmocka_unit_test(titles_comments_and_repeated_headers_are_left_out),
        cmocka_unit_test(a_totals_row_is_left_out_but_a_place_called_total_is_not),
        cmocka_unit_test(the_column_and_the_delimiter_settle_the_decimal_mark),
        cmocka_unit_test(a_latitude_has_no_thousands),
        cmocka_unit_test(the_whole_column_settles_the_order_of_day_and_month),
        cmocka_unit_test(a_date_serial_is_not_taken_for_hours),
        cmocka_unit_test(a_columns_own_name_wins_over_its_others),
        cmocka_unit_test(each_fault_names_its_line_and_cause),
        cmocka_unit_test(a_table_of_one_column_keeps_its_commas),
        cmocka_unit_test(inline_rows_read_like_a_file_but_allow_no_stray_key),
        cmocka_unit_test(a_grid_needs_no_known_header),
        cmocka_unit_test(any_text_gives_rows_or_a_message_in_valid_utf8),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
