#include "analysis/statistics/selection.h"

#include <math.h>

#include "sim/tally.h"

typedef struct {
    const tl_selection_problem *problem;
    tl_selection *selection;
    double *values, *sums; /* by system */
    bool *beaten;
    tl_tally *gaps; /* by pair, over the first stage */
    double h_squared;
} contest;

static bool observe(contest *state, uint64_t index)
{
    const tl_selection_problem *problem = state->problem;
    bool *still_in = state->selection->still_in;
    if (!problem->observe(problem->context, still_in, index, state->values))
        return false;
    for (size_t i = 0; i < problem->systems; i++) {
        state->selection->observations[i] += still_in[i];
        still_in[i] = still_in[i] && isfinite(state->values[i]);
        state->sums[i] += still_in[i] ? state->values[i] : 0;
        for (size_t l = 0; l < problem->systems && index < problem->first_observations; l++)
            tl_tally_add(&state->gaps[i * problem->systems + l],
                         state->values[i] - state->values[l]);
    }
    return true;
}

/* How far one sum may trail another after `count` observations: a triangle that closes. */
static double allowance(const contest *state, size_t i, size_t l, uint64_t count)
{
    double variance = tl_tally_variance(&state->gaps[i * state->problem->systems + l]);
    double delta = state->problem->indifference;
    if (variance == 0)
        return 0;
    return fmax(0, state->h_squared * variance / (2 * delta) - delta * (double)count / 2);
}

/* Returns whether more observations could still change the outcome. */
static bool screen(contest *state, uint64_t count)
{
    size_t systems = state->problem->systems;
    bool *still_in = state->selection->still_in, open = false;
    for (size_t i = 0; i < systems; i++)
        for (size_t l = 0; l < systems && still_in[i]; l++)
            if (still_in[l] && state->sums[i] < state->sums[l] - allowance(state, i, l, count))
                state->beaten[i] = true;
    for (size_t i = 0; i < systems; i++) {
        still_in[i] = still_in[i] && !state->beaten[i];
        for (size_t l = 0; l < i && still_in[i]; l++)
            open = open || (still_in[l] && allowance(state, i, l, count) > 0);
    }
    return open;
}

bool tl_select_best(const tl_selection_problem *problem, tl_arena *arena, tl_selection *selection)
{
    size_t systems = problem->systems;
    double freedom = (double)problem->first_observations - 1;
    double risk_a_rival = (1 - problem->confidence) / fmax(1, (double)systems - 1);
    *selection = (tl_selection){.still_in = tl_arena_array(arena, bool, systems),
                                .observations = tl_arena_array(arena, uint64_t, systems)};
    contest state = {
        .problem = problem,
        .selection = selection,
        .values = tl_arena_array(arena, double, systems),
        .sums = tl_arena_array(arena, double, systems),
        .beaten = tl_arena_array(arena, bool, systems),
        .gaps = tl_arena_array(arena, tl_tally, (systems * systems)),
        .h_squared = freedom * (pow(2 * risk_a_rival, -2 / freedom) - 1),
    };
    if (arena->error->status != TL_OK)
        return false;
    for (size_t i = 0; i < systems; i++)
        selection->still_in[i] = true;

    bool open = true;
    for (uint64_t count = 1; open && count <= problem->max_observations; count++) {
        if (!observe(&state, count - 1))
            return false;
        open = count < problem->first_observations || screen(&state, count);
    }
    for (size_t i = 1; i < systems; i++)
        if (selection->still_in[i] &&
            (!selection->still_in[selection->best] || state.sums[i] > state.sums[selection->best]))
            selection->best = i;
    selection->guaranteed = !open && selection->still_in[selection->best];
    return true;
}
