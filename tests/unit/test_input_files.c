#include "tests/support/check.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>
#include <unistr.h>

#include "models/input/decode.h"
#include "sim/stream.h"
#include "tests/support/scratch.h"

#define BYTES(literal) (&(tl_file){.path = "f", .bytes = (literal), .size = sizeof(literal) - 1})

static const tl_where asked_at = {"s.yaml", 7};

static void expect_text(const tl_file *file, const char *want)
{
    tl_error error = {0};
    char *text = tl_decode(file, asked_at, &error);
    assert_string_equal(error.message, "");
    assert_string_equal(text, want);
    free(text);
}

static void expect_undecodable(const tl_file *file, const char *message)
{
    tl_error error = {0};
    assert_null(tl_decode(file, asked_at, &error));
    assert_int_equal(error.status, TL_BAD_INPUT);
    assert_contains(error.message, message);
}

static void expect_unreadable(const char *folder, const char *name, const char *message)
{
    tl_error error = {0};
    tl_arena arena = {.error = &error};
    assert_null(tl_files_read(&(tl_files){.arena = &arena, .folder = folder}, name, asked_at));
    assert_int_equal(error.status, TL_BAD_INPUT);
    assert_contains(error.message, "s.yaml:7: ");
    assert_contains(error.message, message);
    tl_arena_free(&arena);
}

TEST(a_file_is_read_once_from_the_scenarios_folder)
{
    scratch place = scratch_create();
    tl_error error = {0};
    tl_arena arena = {.error = &error};
    tl_files files = {.arena = &arena, .folder = place.folder};
    scratch_write(&place, "a.csv", "old", 3);
    const tl_file *first = tl_files_read(&files, "a.csv", asked_at);
    scratch_write(&place, "a.csv", "newer", 5);
    assert_string_equal(tl_files_read(&files, "a.csv", asked_at)->bytes, "old");

    const tl_file *absolute = tl_files_read(&files, first->path, asked_at);
    assert_string_equal(absolute->path, first->path);
    assert_int_equal(absolute->size, 5);
    assert_ptr_equal(files.first->next, absolute);
    tl_arena_free(&arena);
    scratch_remove(&place);
}

TEST(a_pipe_is_read_to_its_end)
{
    int ends[2];
    assert_int_equal(pipe(ends), 0);
    assert_int_equal(write(ends[1], "id\n", 3), 3);
    close(ends[1]);
    tl_error error = {0};
    tl_arena arena = {.error = &error};
    tl_files files = {.arena = &arena, .folder = "elsewhere"};
    const char *name = tl_arena_printf(&arena, "/dev/fd/%d", ends[0]);
    assert_string_equal(tl_files_read(&files, name, asked_at)->bytes, "id\n");
    close(ends[0]);
    tl_arena_free(&arena);
}

TEST(a_file_that_cannot_be_read_is_refused_where_it_was_named)
{
    scratch place = scratch_create();
    expect_unreadable(place.folder, "none.csv", "there is no file");
    expect_unreadable(place.folder, "data\\lanes.csv", "Write / between folders");
    expect_unreadable(place.folder, ".", "is a folder");
    expect_unreadable(place.folder, "", "name is empty");

    char path[512];
    snprintf(path, sizeof path, "%s/sparse", place.folder);
    scratch_write(&place, "sparse", "", 0);
    assert_int_equal(truncate(path, ((off_t)1 << 30) + 1), 0);
    expect_unreadable(place.folder, "sparse", "limit of 1 GB");
    snprintf(path, sizeof path, "%s/loop", place.folder);
    assert_int_equal(symlink("loop", path), 0);
    expect_unreadable(place.folder, "loop", "cannot read");
    scratch_remove(&place);
}

TEST(every_encoding_gives_the_same_text)
{
    expect_text(BYTES("né €\n"), "né €\n");
    expect_text(BYTES("\xEF\xBB\xBFné €\n"), "né €\n");
    expect_text(BYTES("n\xE9 \x80\n"), "né €\n");
    expect_text(BYTES("\xFF\xFEn\0\xE9\0 \0\xAC\x20\n\0"), "né €\n");
    expect_text(BYTES("n\0\xE9\0 \0\xAC\x20\n\0"), "né €\n");
    expect_text(BYTES("\xFE\xFF\0n\0\xE9\0 \x20\xAC\0\n"), "né €\n");
    expect_text(BYTES("\0n\0\xE9\0 \x20\xAC\0\n"), "né €\n");
    expect_text(BYTES("\xFF\xFE\0\0\xE9\0\0\0"), "é");
    expect_text(BYTES(""), "");
}

TEST(a_stray_legacy_byte_does_not_garble_the_utf8_around_it)
{
    expect_text(BYTES("Zo\xEB, Montréal"), "Zoë, Montréal");
    expect_text(BYTES("CAF\xC9\x92S\nZo\xEB"), "CAFÉ’S\nZoë");
}

TEST(every_line_ending_counts_as_one)
{
    expect_text(BYTES("a\r\nb\rc\nd\r\r\ne\r\rf\x1A"), "a\nb\nc\nd\ne\n\nf");
}

TEST(what_is_not_text_is_refused_by_name)
{
    expect_undecodable(BYTES("PK\3\4rest"), "s.yaml:7: \"f\" is an xlsx workbook or a zip");
    expect_undecodable(BYTES("\xD0\xCF\x11\xE0\xA1\xB1"), "old .xls");
    expect_undecodable(BYTES("\x93\x8C\x8B\x9E"), "f:1: this line is not text in UTF-8");
    expect_undecodable(BYTES("\x89HDF\r\n"), "HDF5");
    expect_undecodable(BYTES("one\ntwo\0three"), "binary data on line 2");
    expect_undecodable(BYTES("id\n\xCC\xEE\xF1\xEA\xE2\xE0"),
                       "f:2: this line is not text in UTF-8");
    expect_undecodable(BYTES("\xFF\xFEn\0\n\0\0\xD8n\0"), "f:2: this line is not text in UTF-16LE");
}

TEST(any_bytes_give_valid_utf8_or_an_error)
{
    tl_stream stream = tl_stream_open((tl_seed){1, 0}, 0, 0, 0);
    int decoded = 0;
    for (int trial = 0; trial < 5000; trial++) {
        uint64_t bytes = tl_stream_bits(&stream);
        tl_file file = {.path = "f", .bytes = (char *)&bytes, .size = tl_stream_bits(&stream) % 9};
        tl_error error = {0};
        char *text = tl_decode(&file, asked_at, &error);
        assert_int_equal(error.status, text ? TL_OK : TL_BAD_INPUT);
        assert_true(!text || !u8_check((uint8_t *)text, strlen(text)));
        decoded += text != NULL;
        free(text);
    }
    assert_in_range(decoded, 1000, 4999);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_file_is_read_once_from_the_scenarios_folder),
        cmocka_unit_test(a_pipe_is_read_to_its_end),
        cmocka_unit_test(a_file_that_cannot_be_read_is_refused_where_it_was_named),
        cmocka_unit_test(every_encoding_gives_the_same_text),
        cmocka_unit_test(a_stray_legacy_byte_does_not_garble_the_utf8_around_it),
        cmocka_unit_test(every_line_ending_counts_as_one),
        cmocka_unit_test(what_is_not_text_is_refused_by_name),
        cmocka_unit_test(any_bytes_give_valid_utf8_or_an_error),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
