/* The summary of results as JSON; docs/results.md gives its fields. */
#ifndef TL_ANALYSIS_SUMMARY_H
#define TL_ANALYSIS_SUMMARY_H

#include <jansson.h>

#include "analysis/results.h"
#include "sim/arena.h"

/* NULL if memory runs out, or a name is not UTF-8. */
json_t *tl_summary_json(const tl_results *results, tl_arena *arena);

/* JSON has no NaN or infinity: they become null. */
json_t *tl_json_number(double value);

#endif
