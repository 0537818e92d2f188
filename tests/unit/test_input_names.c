#include "tests/support/check.h"

#include "models/input/names.h"
#include "sim/vector.h"

static const char *const places[] = {"Dallas",    "Fort Worth", "Montréal", "Gießen",
                                     "St. Louis", "Dock 1 12",  "17",       "DC-3",
                                     "02134",     "LA",         "La"};

static size_t find(const char *name)
{
    tl_error error = {0};
    tl_arena arena = {.error = &error};
    tl_names *names = tl_names_create(&arena, TL_COUNT(places));
    for (size_t i = 0; i < TL_COUNT(places); i++)
        tl_names_add(names, places[i]);
    size_t number = tl_names_find(names, name);
    tl_arena_free(&arena);
    return number;
}

static const char *suggestion(const char *wrong)
{
    size_t closest = tl_closest(places, TL_COUNT(places), wrong);
    return closest == TL_NOT_FOUND ? "" : places[closest];
}

TEST(case_spacing_and_the_encoding_of_accents_do_not_matter)
{
    assert_int_equal(find(" DALLAS "), 0);
    assert_int_equal(find("fort\u00A0 worth"), 1);
    assert_int_equal(find("MONTRE\u0301AL"), 2);
    assert_int_equal(find("GIESSEN"), 3);
    assert_int_equal(find("St.Louis"), 4);
    assert_int_equal(find("dock 1  12"), 5);
}

TEST(accents_and_the_breaks_between_numbers_do_matter)
{
    assert_int_equal(find("Montreal"), TL_NOT_FOUND);
    assert_int_equal(find("Dock 11 2"), TL_NOT_FOUND);
}

TEST(names_that_differ_only_in_case_must_be_spelled_exactly)
{
    assert_int_equal(find("LA"), 9);
    assert_int_equal(find("La"), 10);
    assert_int_equal(find("la"), TL_NOT_FOUND);
}

TEST(names_keep_their_numbers_as_the_index_grows)
{
    tl_error error = {0};
    tl_arena arena = {.error = &error};
    tl_names *names = tl_names_create(&arena, 0);
    for (size_t i = 0; i < 5000; i++)
        assert_int_equal(tl_names_add(names, tl_arena_printf(&arena, "Yard %zu", i)), i);
    for (size_t i = 0; i < 5000; i++) {
        assert_int_equal(tl_names_add(names, tl_arena_printf(&arena, "Yard %zu", i)), i);
        assert_int_equal(tl_names_find(names, tl_arena_printf(&arena, "YARD%zu", i)), i);
    }
    tl_reject(&error, TL_NOWHERE, "No.");
    assert_true(tl_names_suggest(names, "Yrad 3", &error));
    assert_string_equal(error.message, "No. Did you mean \"Yard 3\"?");
    tl_arena_free(&arena);
}

TEST(slips_prefixes_and_lost_accents_get_a_suggestion)
{
    assert_string_equal(suggestion("Dalas"), "Dallas");
    assert_string_equal(suggestion("Dlalsa"), "Dallas");
    assert_string_equal(suggestion("Dallas, Texas"), "Dallas");
    assert_string_equal(suggestion("Fort"), "Fort Worth");
    assert_string_equal(suggestion("montreal"), "Montréal");
    assert_string_equal(suggestion("2134"), "02134");
}

TEST(other_ids_and_other_words_get_none)
{
    const char *const strangers[] = {"18", "170", "DC-4", "02135", "Tulsa", "LB", "D", ""};
    for (size_t i = 0; i < TL_COUNT(strangers); i++)
        assert_string_equal(suggestion(strangers[i]), "");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(case_spacing_and_the_encoding_of_accents_do_not_matter),
        cmocka_unit_test(accents_and_the_breaks_between_numbers_do_matter),
        cmocka_unit_test(names_that_differ_only_in_case_must_be_spelled_exactly),
        cmocka_unit_test(names_keep_their_numbers_as_the_index_grows),
        cmocka_unit_test(slips_prefixes_and_lost_accents_get_a_suggestion),
        cmocka_unit_test(other_ids_and_other_words_get_none),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
