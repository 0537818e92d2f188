#include "cli/solve/kinds.h"

static bool run(const cli_call *call)
{
    return tl_reject(call->arena->error, TL_NOWHERE, "this kind is not built yet.");
}

static const char *const options[] = {NULL};

const cli_kind cli_solve_air_cargo = {options, run};
