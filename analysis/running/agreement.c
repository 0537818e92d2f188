#include "analysis/running/agreement.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

static void compare_metric(tl_agreement *agreement, const tl_case_results *original,
                           const tl_metric_values *before, const tl_case_results *again,
                           tl_arena *arena)
{
    const tl_metric_values *now = again ? tl_case_metric(again, before->name) : NULL;
    for (uint64_t r = 0; r < original->replications; r++) {
        double was = before->values[r];
        bool present = now && r < again->replications;
        agreement->compared++;
        if (present && (now->values[r] == was || (isnan(now->values[r]) && isnan(was))))
            continue;
        if (agreement->differing++ > 0)
            continue;
        const char *is = present ? tl_arena_printf(arena, "%.17g", now->values[r]) : "missing";
        agreement->first_difference = tl_arena_printf(
            arena, "in case \"%s\", value %" PRIu64 " of %s was %.17g and is now %s",
            original->name, r + 1, before->name, was, is ? is : "another");
    }
}

tl_agreement tl_agreement_of(const tl_results *original, const tl_results *again, bool unfinished,
                             tl_arena *arena)
{
    tl_agreement agreement = {0};
    for (size_t c = 0; c < original->case_count; c++) {
        const tl_case_results *before = &original->cases[c];
        bool present = c < again->case_count && strcmp(again->cases[c].name, before->name) == 0;
        for (size_t m = 0; m < before->metric_count; m++)
            compare_metric(&agreement, before, &before->metrics[m],
                           present ? &again->cases[c] : NULL, arena);
    }
    uint64_t had = original->cases[0].replications, has = again->cases[0].replications;
    if (!agreement.first_difference && !unfinished && had != has)
        agreement.first_difference = tl_arena_printf(
            arena, "there were %" PRIu64 " replications and are now %" PRIu64, had, has);
    return agreement;
}
