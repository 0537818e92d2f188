#include "models/input/yaml_fault.h"

#include <string.h>

#include "models/input/decode.h"
#include "sim/vector.h"

typedef struct {
    const char *complaint; /* a part of libyaml's problem or context */
    bool blames_opening;   /* the fault is where the construct began, not where it showed */
    const char *advice;
} known_fault;

static const known_fault known_faults[] = {
    {"escape", false,
     "between double quotes a \\ starts an escape. Use single quotes, or / in a file's name."},
    {"hexdecimal", false,
     "between double quotes a \\ starts an escape. Use single quotes, or / in a file's name."},
    {"quoted scalar", true, "a quote opens here and is never closed. Add the closing quote."},
    {"expected ',' or ']'", true, "the list that opens here with [ lacks a comma or its ]."},
    {"expected ',' or '}'", true, "the mapping that opens here with { lacks a comma or its }."},
    {"expected ':'", true,
     "this line is not \"key: value\". Put a colon and a space after the key."},
    {"mapping values are not allowed", false,
     "a colon stands where no key can. Check this line's indentation and that the key above has "
     "a colon and a space; put a value that holds \": \" in quotes."},
    {"expected key", false,
     "a key was expected here. Indent the keys of one mapping alike, and check the quotes and "
     "brackets."},
    {"expected '-'", false,
     "a list item was expected here. Indent the items of one list alike, each after \"- \"."},
    {"cannot start any token", false, "a value cannot start with @, ` or %. Put it in quotes."},
    {"alphabetic or numeric", false, "a value that starts with * or & must be put in quotes."},
    {"control characters", false, "this line holds an invisible control character. Retype it."},
};

static const known_fault *recognise(const yaml_parser_t *parser)
{
    for (size_t i = 0; i < TL_COUNT(known_faults); i++) {
        const char *complaint = known_faults[i].complaint;
        if ((parser->problem && strstr(parser->problem, complaint)) ||
            (parser->context && strstr(parser->context, complaint)))
            return &known_faults[i];
    }
    return NULL;
}

static bool stopped_at_tab(const yaml_parser_t *parser, const char *text)
{
    if (parser->error != YAML_SCANNER_ERROR)
        return false;
    /* A mark counts characters, not bytes. */
    for (size_t left = parser->problem_mark.index; left > 0 && *text;)
        left -= ((unsigned char)*++text & 0xC0U) != 0x80U;
    return *text == '\t';
}

/* One in place of the space after a colon or a dash, at or just above the fault. Else NULL. */
static const char *misplaced_no_break_space(const yaml_parser_t *parser, const char *text)
{
    size_t line = 0;
    for (const char *c = text; *c && line <= parser->problem_mark.line; line += *c++ == '\n')
        if (line + 1 >= parser->problem_mark.line && (*c == ':' || *c == '-') &&
            strncmp(c + 1, TL_NO_BREAK_SPACE, strlen(TL_NO_BREAK_SPACE)) == 0)
            return c;
    return NULL;
}

bool tl_yaml_reject_no_break_space(tl_where where, tl_error *error)
{
    return tl_reject(error, where,
                     "this line has a no-break space where YAML needs a plain one. Retype its "
                     "spaces.");
}

int tl_yaml_fault_line(const yaml_parser_t *parser, const char *text)
{
    if (parser->error == YAML_READER_ERROR)
        return tl_line_at(text, parser->problem_offset);
    const char *space = misplaced_no_break_space(parser, text);
    if (space)
        return tl_line_at(text, (size_t)(space - text));
    const known_fault *fault = recognise(parser);
    bool at_opening = fault && fault->blames_opening;
    return (int)(at_opening ? parser->context_mark : parser->problem_mark).line + 1;
}

void tl_yaml_explain_fault(const yaml_parser_t *parser, const char *text, tl_where where,
                           tl_error *error)
{
    const known_fault *fault = recognise(parser);
    if (parser->error == YAML_MEMORY_ERROR)
        tl_out_of_memory(error);
    else if (parser->error != YAML_READER_ERROR && misplaced_no_break_space(parser, text))
        tl_yaml_reject_no_break_space(where, error);
    else if (stopped_at_tab(parser, text))
        tl_reject(error, where, "YAML does not allow a tab for indentation. Use spaces.");
    else if (fault)
        tl_reject(error, where, "%s", fault->advice);
    else
        tl_reject(error, where, "this is not valid YAML: %s. Check the quotes and brackets.",
                  parser->problem);
}
