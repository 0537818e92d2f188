#include "analysis/preparation.h"

#include <math.h>

#include "analysis/search/criteria.h"
#include "analysis/warmup.h"

const tl_plan *tl_prepare_study(tl_study *study, tl_planner *planner)
{
    tl_arena *arena = planner->arena;
    if (study->search && !tl_check_criteria(study->search, arena))
        return NULL;
    const tl_plan *drafts = tl_plan_study(planner, study);
    tl_plan *plans =
        drafts ? tl_arena_copy(arena, drafts, study->case_count * sizeof *drafts) : NULL;
    bool *unsettled = tl_arena_array(arena, bool, study->case_count);
    double hours = NAN;
    if (!plans || !unsettled ||
        !tl_find_warmup(plans, study->case_count, planner->threads, &hours, unsettled,
                        arena->error))
        return NULL;
    for (size_t c = 0; c < study->case_count; c++)
        if (!tl_settle_warmup(planner, &study->cases[c], &plans[c], hours, unsettled[c]))
            return NULL;
    return plans;
}
