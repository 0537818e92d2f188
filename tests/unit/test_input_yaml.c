#include "tests/support/check.h"

#include <stdio.h>
#include <string.h>

#include "models/input/yaml.h"
#include "sim/stream.h"
#include "sim/vector.h"

static const tl_node *read_yaml(const char *text, tl_arena *arena)
{
    return tl_yaml_read(&(tl_file){.path = "s.yaml", .bytes = text, .size = strlen(text)}, arena);
}

static void expect_rewritten(const char *text, const char *want)
{
    tl_error error = {0};
    tl_arena arena = {.error = &error};
    const tl_node *root = read_yaml(text, &arena);
    assert_string_equal(error.message, "");
    assert_string_equal(tl_yaml_write(root, &arena), want);
    tl_arena_free(&arena);
}

static void expect_refused(const char *text, const char *message)
{
    tl_error error = {0};
    tl_arena arena = {.error = &error};
    assert_null(read_yaml(text, &arena));
    assert_int_equal(error.status, TL_BAD_INPUT);
    assert_contains(error.message, message);
    tl_arena_free(&arena);
}

TEST(every_value_knows_its_line_in_a_file_from_windows)
{
    tl_error error = {0};
    tl_arena arena = {.error = &error};
    const tl_node *root = read_yaml("# caf\xE9\r\nhomes:\r\n  - A\r\n\r\n  - Li\xE8ge\r\n", &arena);
    const tl_node *home = tl_node_get(root, "homes")->items[1];
    assert_string_equal(home->text, "Liège");
    assert_string_equal(home->where.file, "s.yaml");
    assert_int_equal(home->where.line, 5);
    assert_int_equal(read_yaml("# nothing\n", &arena)->kind, TL_NODE_NULL);

    const tl_node *value = tl_yaml_read_value("[a,\n b]", (tl_where){"--set", 0}, &arena);
    assert_string_equal(value->items[1]->where.file, "--set");
    assert_int_equal(value->items[1]->where.line, 0);
    tl_arena_free(&arena);
}

TEST(short_collections_are_written_on_one_line)
{
    const char *text =
        "name: né\nfleet:\n  homes: [A, B]\n  dwell: {dist: exponential, mean: 2 h}\n"
        "lanes:\n- {origin: A, count: null}\n- {origin: \"null\", count: \"\"}\n";
    expect_rewritten(text, text);
    expect_rewritten("---\n{a: ~, b: !!str ~}\n---\n", "a: null\nb: \"~\"\n");
}

TEST(written_keys_win_over_merged_ones_and_earlier_merges_over_later)
{
    expect_rewritten("- &a {x: 1, y: 1}\n- &b {y: 2, z: 2}\n- {<<: [*a, *b], x: 3}\n- {'<<': 4}",
                     "- {x: 1, y: 1}\n- {y: 2, z: 2}\n- {y: 1, z: 2, x: 3}\n- {\"<<\": 4}\n");
}

TEST(each_fault_names_its_line_and_cause)
{
    expect_refused("a: 1\nb: 2\na: 3", "s.yaml:3: the key \"a\" stands twice, here and on line 1");
    expect_refused("a: &x\n  b: *x", "s.yaml:2: the alias *x stands inside its own anchor");
    expect_refused("a: *x", "s.yaml:1: the alias *x has no anchor");
    expect_refused("a: 1\n---\na: 2", "s.yaml:2: a second document");
    expect_refused("é:\n\tb: 1", "s.yaml:2: YAML does not allow a tab");
    expect_refused("a:\n  b: 1\n\tc: 2", "s.yaml:3: YAML does not allow a tab");
    expect_refused("a: 1\n[b]: 2", "s.yaml:2: a key must be a text");
    expect_refused("a: !!python/object x", "s.yaml:1: the tag");
    expect_refused("a: !include [x]", "s.yaml:1: the tag \"!include\"");
    expect_refused("a: 1\nb: 'open\nc: 2\n", "s.yaml:2: a quote opens here");
    expect_refused("a: [1, 2\nb: 3\n", "s.yaml:1: the list that opens here");
    expect_refused("a: 1\nb:2\nc: 3\n", "s.yaml:2: this line is not \"key: value\"");
    expect_refused("a: \"C:\\data\"", "s.yaml:1: between double quotes");
    expect_refused("a: \"x\\0\"", "s.yaml:1: a text cannot hold");
    expect_refused("a: 1\nb: \a", "s.yaml:2: this line holds an invisible");
    expect_refused("a: {<<: 3}", "s.yaml:1: << merges a mapping");
    expect_refused("a:\u00A01\nb: 2", "s.yaml:1: this line has a no-break space");
    expect_refused("a:\n\u00A0\u00A0b: 2", "s.yaml:2: this line has a no-break space");
}

TEST(documents_past_the_limits_are_refused)
{
    char text[4096] = "";
    memset(text, '[', sizeof text - 1);
    expect_refused(text, "nested more than 64 deep");

    int used = sprintf(text, "- &n0 x\n");
    for (int i = 1; i < 40; i++)
        used += sprintf(text + used, "- &n%d [*n%d, *n%d]\n", i, i - 1, i - 1);
    expect_refused(text, "aliases expand to more than");

    used = sprintf(text, "- &n0 x\n");
    for (int i = 1; i < 100; i++)
        used += sprintf(text + used, "- &n%d [*n%d]\n", i, i - 1);
    expect_refused(text, "s.yaml:65: lists and mappings are nested");
}

TEST(a_changed_copy_leaves_the_original_as_it_was)
{
    tl_error error = {0};
    tl_arena arena = {.error = &error};
    const tl_node *map = read_yaml("{a: 1, b: 2}", &arena);
    const tl_node *a = tl_node_text(&arena, "a", TL_NOWHERE);
    assert_true(tl_node_equal(tl_node_with(&arena, map, a, a), read_yaml("{b: 2, a: a}", &arena)));
    assert_true(tl_node_equal(tl_node_with(&arena, NULL, a, a), read_yaml("a: a", &arena)));
    assert_string_equal(tl_node_get(map, "a")->text, "1");
    assert_false(tl_node_equal(map, read_yaml("{a: 1, c: 2}", &arena)));
    assert_false(tl_node_equal(map, read_yaml("{a: 1, b: 3}", &arena)));
    assert_false(tl_node_equal(map, read_yaml("[1, 2]", &arena)));
    assert_false(tl_node_equal(map, NULL));
    tl_arena_free(&arena);
}

static const tl_node *awkward_text(tl_stream *stream, tl_arena *arena)
{
    static const char *const pieces[] = {"null", "~",  "<<", " ", ":",   "#",      "-",       "\n",
                                         "'",    "\"", "é",  "[", "*",   "\u00A0", "\u2028",  ",",
                                         "\\",   "\t", "\r", "?", "---", "a",      "\xC2\x85"};
    const char *text = "";
    for (uint64_t left = tl_stream_bits(stream) % 4; left > 0; left--)
        text =
            tl_arena_printf(arena, "%s%s", text, pieces[tl_stream_bits(stream) % TL_COUNT(pieces)]);
    return tl_node_text(arena, text, TL_NOWHERE);
}

static const tl_node *awkward_tree(tl_stream *stream, int depth, tl_arena *arena)
{
    if (depth == 0 || tl_stream_bits(stream) % 4 == 0)
        return awkward_text(stream, arena);
    const tl_node *map = NULL;
    for (int i = 0; i < 3; i++) {
        const tl_node *key = awkward_text(stream, arena);
        map = tl_node_with(arena, map, key, awkward_tree(stream, depth - 1, arena));
    }
    tl_node *tree = tl_arena_copy(arena, map, sizeof *map);
    tree->kind = tl_stream_bits(stream) % 2 ? TL_NODE_MAP : TL_NODE_LIST;
    return tree;
}

TEST(any_tree_reads_back_as_it_was_written)
{
    tl_stream stream = tl_stream_open((tl_seed){3, 0}, 0, 0, 0);
    for (int trial = 0; trial < 3000; trial++) {
        tl_error error = {0};
        tl_arena arena = {.error = &error};
        const tl_node *tree = awkward_tree(&stream, 3, &arena);
        const char *text = tl_yaml_write(tree, &arena);
        if (!tl_node_equal(read_yaml(text, &arena), tree))
            fail_msg("%s\n%s", error.message, text);
        tl_arena_free(&arena);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_value_knows_its_line_in_a_file_from_windows),
        cmocka_unit_test(short_collections_are_written_on_one_line),
        cmocka_unit_test(written_keys_win_over_merged_ones_and_earlier_merges_over_later),
        cmocka_unit_test(each_fault_names_its_line_and_cause),
        cmocka_unit_test(documents_past_the_limits_are_refused),
        cmocka_unit_test(a_changed_copy_leaves_the_original_as_it_was),
        cmocka_unit_test(any_tree_reads_back_as_it_was_written),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
