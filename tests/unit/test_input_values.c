#include "tests/support/check.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

#include "models/input/cell_date.h"
#include "models/input/cell_number.h"
#include "models/input/quantity.h"
#include "sim/stream.h"
#include "sim/vector.h"

/* 2024-03-05 00:00 UTC is second 1709596800 of Unix time. */
#define MARCH_5 (1709596800.0 / 3600)

typedef struct {
    const char *text;
    double value;
} example;

TEST(numbers_round_as_the_c_library_rounds_them)
{
    tl_stream stream = tl_stream_open((tl_seed){2, 0}, 0, 0, 0);
    for (int trial = 0; trial < 20000; trial++) {
        double scale = pow(10, (double)(tl_stream_bits(&stream) % 60) - 30);
        double drawn = (tl_stream_uniform(&stream) - 0.5) * scale;
        char text[80];
        snprintf(text, sizeof text, trial % 2 ? "%.*g" : "%.*f", trial / 2 % 20, drawn);
        double value = NAN;
        assert_true(tl_parse_number(text, &value));
        assert_near(value, strtod(text, NULL), 0);
        assert_true(tl_cell_number(text, TL_MARK_POINT, &value));
        assert_near(value, strtod(text, NULL), 0);
    }
}

TEST(what_only_starts_like_a_number_is_none)
{
    const char *const texts[] = {"",    "nan",   "inf", "-inf", "0x10", "08:30", "12abc",
                                 "1e",  "1e999", ".",   "-",    "--1",  "1__0",  "1_",
                                 "1 2", "1.2.3", "12%", "$",    "(5",   "1$2",   "5 h"};
    for (size_t i = 0; i < TL_COUNT(texts); i++) {
        double value = 0;
        assert_false(tl_parse_number(texts[i], &value));
        assert_false(tl_cell_number(texts[i], TL_MARK_POINT, &value));
        assert_false(tl_cell_number(texts[i], TL_MARK_COMMA, &value));
    }
}

TEST(counts_are_exact_over_all_64_bits)
{
    const struct {
        const char *text;
        uint64_t count;
    } counts[] = {{"0", 0},      {"30.0", 30},   {"1_000", 1000},
                  {"1e3", 1000}, {"250e-1", 25}, {"18446744073709551615", UINT64_MAX}};
    uint64_t count = 1;
    for (size_t i = 0; i < TL_COUNT(counts); i++) {
        assert_true(tl_parse_count(counts[i].text, &count));
        assert_int_equal(count, counts[i].count);
    }
    const char *const others[] = {"18446744073709551616", "-1", "1.5", "0.05", "1e20", "ten"};
    for (size_t i = 0; i < TL_COUNT(others); i++)
        assert_false(tl_parse_count(others[i], &count));
}

TEST(durations_are_hours_or_have_a_unit)
{
    const example durations[] = {{"1.5", 1.5},     {"90 s", 0.025},    {"6 min", 0.1},
                                 {"34h", 34},      {"14 Days", 336},   {"52 weeks", 8736},
                                 {"1 year", 8766}, {"2\u00A0hours", 2}};
    double hours = 0;
    for (size_t i = 0; i < TL_COUNT(durations); i++) {
        assert_true(tl_parse_duration(durations[i].text, &hours));
        assert_near(hours, durations[i].value, 0);
    }
    const char *const others[] = {"h", "3 m", "2 months", "1 h 30 min", "1e308 years", "1:30"};
    for (size_t i = 0; i < TL_COUNT(others); i++)
        assert_false(tl_parse_duration(others[i], &hours));
}

TEST(a_formatted_number_shows_its_decimal_mark)
{
    const example numbers[] = {
        {"$1,234.50", 1234.5},   {"1.234,50 €", 1234.5},  {"1\u202F234,5", 1234.5},
        {"CHF 1'234.5", 1234.5}, {"($12.5)", -12.5},      {"-$0.125", -0.125},
        {"\u22120,125", -0.125}, {"₹12,34,567", 1234567}, {"1.234.567", 1234567},
        {"1234,567", 1234.567},  {"1,5E+03", 1500},       {"12.5 USD", 12.5},
        {"12,5-", -12.5}};
    for (size_t i = 0; i < TL_COUNT(numbers); i++) {
        tl_decimal_mark mark = tl_cell_mark(numbers[i].text);
        double value = 0;
        assert_int_not_equal(mark, TL_MARK_UNKNOWN);
        assert_true(tl_cell_number(numbers[i].text, mark, &value));
        assert_near(value, numbers[i].value, 0);
    }
    const char *const silent[] = {"1,234", "1.234", "12", "1,23,4", "5.3.2024", "Dallas, TX"};
    for (size_t i = 0; i < TL_COUNT(silent); i++)
        assert_int_equal(tl_cell_mark(silent[i]), TL_MARK_UNKNOWN);
}

TEST(the_usual_spellings_give_the_same_moment)
{
    const example dates[] = {{"2024-03-05", 0},
                             {"2024/3/5 14:30", 14.5},
                             {"2024-03-05T14:30:00.000Z", 14.5},
                             {"2024-03-05T08:30-06:00", 14.5},
                             {"2024-03-05 08:30:00-0600", 14.5},
                             {"2024-03-05 20:00 +05:30", 14.5},
                             {"2024-03-05 9:30 am EST", 14.5},
                             {"20240305T143000", 14.5},
                             {"5.3.2024 14.30", 14.5},
                             {"05.03.24", 0},
                             {"05-Mar-24 2:30:45 PM", 14.5125},
                             {"March 5th, 2024 at 2 p.m.", 14},
                             {"Tue, 5 Mar 2024 14:30 GMT", 14.5},
                             {"Mar. 5, 2024, 12:15 AM", 0.25},
                             {"05MAR2024 12:00PM", 12},
                             {"2024-03-05 24:00", 24}};
    for (size_t i = 0; i < TL_COUNT(dates); i++) {
        double hours = 0;
        assert_int_equal(tl_cell_date(dates[i].text, TL_ANY_ORDER, &hours), TL_DATE_READ);
        assert_near(hours, MARCH_5 + dates[i].value, 1e-9);
    }
}

TEST(every_day_from_1900_to_2199_agrees_with_the_c_library)
{
    for (time_t day = -25567; day < 84006; day++) {
        time_t second = day * 86400;
        struct tm parts;
        char text[32];
        strftime(text, sizeof text, day % 2 ? "%m/%d/%Y" : "%d %B %Y", gmtime_r(&second, &parts));
        double hours = NAN;
        assert_int_equal(tl_cell_date(text, TL_MONTH_FIRST, &hours), TL_DATE_READ);
        assert_near(hours, (double)day * 24, 0);
    }
}

static void expect_readings(const char *const *cells, size_t count, tl_date_reading reading)
{
    double hours = 0;
    for (size_t i = 0; i < count; i++)
        assert_int_equal(tl_cell_date(cells[i], TL_ANY_ORDER, &hours), reading);
}

TEST(no_date_is_guessed_or_rolled_over)
{
    const char *const impossible[] = {"2023-02-29", "2100-02-29",       "31 Apr 2024",
                                      "13/13/2024", "2024-03-05 25:00", "2024-03-05 13:00 PM",
                                      "9999-12-31", "2024-03-05 10:60"};
    expect_readings(impossible, TL_COUNT(impossible), TL_DATE_IMPOSSIBLE);
    const char *const ambiguous[] = {"3/5/2024", "03-05-2024 8:00", "24-03-15"};
    expect_readings(ambiguous, TL_COUNT(ambiguous), TL_DATE_AMBIGUOUS);
    const char *const others[] = {"36.5",           "08:30",       "3/5", "2024-03-05 08:00-10:00",
                                  "Mar 5 14:10:00", "2024-03-05x", "",    "2024-03-05 14:30 XYZ"};
    expect_readings(others, TL_COUNT(others), TL_DATE_NONE);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(numbers_round_as_the_c_library_rounds_them),
        cmocka_unit_test(what_only_starts_like_a_number_is_none),
        cmocka_unit_test(counts_are_exact_over_all_64_bits),
        cmocka_unit_test(durations_are_hours_or_have_a_unit),
        cmocka_unit_test(a_formatted_number_shows_its_decimal_mark),
        cmocka_unit_test(the_usual_spellings_give_the_same_moment),
        cmocka_unit_test(every_day_from_1900_to_2199_agrees_with_the_c_library),
        cmocka_unit_test(no_date_is_guessed_or_rolled_over),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
