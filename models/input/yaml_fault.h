/* Puts libyaml's complaints in the user's words, with a cure. */
#ifndef TL_INPUT_YAML_FAULT_H
#define TL_INPUT_YAML_FAULT_H

#include <yaml.h>

#include "sim/error.h"

#define TL_NO_BREAK_SPACE "\xC2\xA0"

/* The line, from 1, to mend in the `text` that `parser` failed on. */
int tl_yaml_fault_line(const yaml_parser_t *parser, const char *text);

/* Sets the error, at `where`. */
void tl_yaml_explain_fault(const yaml_parser_t *parser, const char *text, tl_where where,
                           tl_error *error);

/* Text copied from a web page has them, and YAML takes them for letters. Returns false. */
bool tl_yaml_reject_no_break_space(tl_where where, tl_error *error);

#endif
