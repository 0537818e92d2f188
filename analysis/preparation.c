#include "analysis/preparation.h"

const tl_plan *tl_prepare_study(tl_study *study, tl_planner *planner)
{
    return tl_plan_study(planner, study);
}
