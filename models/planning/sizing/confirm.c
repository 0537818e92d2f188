#include "models/planning/sizing/confirm.h"

#include <math.h>

#include "models/planning/sizing/slack.h"

#define MOST_CONFIRMATIONS 5
#define LOADS_TO_JUDGE 16000
#define WEEKS_TO_JUDGE_LONG_SPELLS 72
#define MOST_RUNS_FOR_LONG_SPELLS 12

/* Near a goal, a fleet that is smaller by a share misses at most about e^(this x share) as much. */
#define STEEPNESS 20

/* A fleet that still misses with the market after so many rounds is tried far larger. */
#define ROUNDS_BEFORE_BLAMING_MARKET 2

/* Where the usual loads were harder than most, the search has kept too many. So a fleet that has
 * much room over all its pilots is tried smaller on the fresh loads, whose result is `last`. */
static bool use_room(tl_fleet_search *s, tl_pilot_result *last)
{
    const tl_slack *r = s->drivers.total_span > 0 ? &s->drivers : &s->tractors;
    double fresh = tl_strain(&s->goals, last, 1);
    double overall = (tl_strain(&s->goals, &s->best.result, 1) + 2 * fresh) / 3;
    double share = fmin(-log(overall) / STEEPNESS, 2 * TL_SIZE_RESOLUTION);
    tl_tried_fleet fleet;
    if (!r->is_set_by_goals || fresh == 0 || share < TL_SIZE_RESOLUTION / 2 ||
        !tl_copy_counts(s, tl_size_tried(&s->best), &fleet))
        return s->arena->error->status == TL_OK;
    tl_cut_back(s, r, share, &fleet);
    if (tl_count_searched(s, r, &fleet) >= tl_count_searched(s, r, &s->best))
        return true;
    if (!tl_try_on_fresh_loads(s, &fleet))
        return false;
    if (tl_strain(&s->goals, &fleet.result, 1) * fmax(1, overall / fresh) <= 1 &&
        (s->options.fewest || s->pilots.plan.market || fleet.result.cost < last->cost)) {
        s->best = fleet;
        *last = fleet.result;
    }
    return true;
}

/* Late loads come in spells, so a few thousand loads cannot judge a fleet that is near its goal.
 * Where one spell makes hundreds late, a few runs without any say little. */
static double runs_lacking(tl_fleet_search *s, const tl_pilot_result *fresh)
{
    double runs = (double)s->pilots.fresh_runs, loads = fmax(1, fresh->chances[TL_MISS_LATE]);
    double strain = tl_strain(&s->goals, fresh, 1);
    if (s->has_looked_closer || strain > 1.6)
        return 0;
    if (!tl_has_long_spells(&s->goals, fmax(loads, LOADS_TO_JUDGE)))
        return strain < 0.6 ? 0 : round(runs * fmin(LOADS_TO_JUDGE / loads - 1, 1.5));
    tl_allow_for_long_spells(&s->goals);
    double weeks = s->pilots.scenario.run.length_hours / TL_HOURS_PER_WEEK;
    return fmin(ceil(WEEKS_TO_JUDGE_LONG_SPELLS / weeks), MOST_RUNS_FOR_LONG_SPELLS) - runs;
}

static bool look_closer(tl_fleet_search *s, tl_tried_fleet *fleet)
{
    double runs = (double)s->pilots.fresh_runs, more = runs_lacking(s, &fleet->result);
    if (more < 1)
        return true;
    tl_pilot_result first = fleet->result;
    tl_pilot_result mean = {.cells = tl_arena_array(s->arena, tl_cell_use, s->cell_count)};
    if (!mean.cells ||
        !tl_try_on_runs(s, fleet, s->pilots.runs + s->pilots.fresh_runs, (size_t)more))
        return false;
    tl_discount_luck(&s->goals, &fleet->result);
    tl_add_pilot(&first, runs / (runs + more), s->cell_count, &mean);
    tl_add_pilot(&fleet->result, more / (runs + more), s->cell_count, &mean);
    fleet->result = mean;
    s->pilots.fresh_runs += (size_t)more;
    s->has_looked_closer = true;
    return true;
}

/* A truck under a spot load is not there for a load that is booked later. Where no number of
 * drivers makes up for that, the goal is out of reach with the market. */
static bool find_reach_with_market(tl_fleet_search *s)
{
    tl_tried_fleet larger;
    if (!tl_copy_counts(s, tl_size_tried(&s->best), &larger))
        return false;
    if (!tl_enlarge(s, &larger))
        return true;
    for (size_t cell = 0; cell < s->cell_count; cell++)
        if (s->given.tractors[cell] == TL_TO_BE_FOUND)
            larger.tractors[cell] = TL_ONE_EACH;
    if (!tl_try_on_fresh_loads(s, &larger))
        return false;
    for (tl_miss miss = TL_MISS_LATE; miss <= TL_MISS_HOME; miss++)
        if (larger.result.misses[miss] > s->goals.allowed[miss] &&
            s->goals.least[miss] <= s->goals.allowed[miss]) {
            s->goals.least[miss] = larger.result.misses[miss];
            s->goals.is_lost_to_market = true;
        }
    return true;
}

bool tl_confirm_fleet(tl_fleet_search *s, tl_pilot_result *last)
{
    for (size_t round = 0; round < MOST_CONFIRMATIONS; round++) {
        tl_tried_fleet fleet;
        if (!tl_copy_counts(s, tl_size_tried(&s->best), &fleet) ||
            !tl_try_on_fresh_loads(s, &fleet) || !look_closer(s, &fleet))
            return false;
        if (!fleet.result.fell_behind)
            *last = fleet.result;
        if (tl_is_confirmed(&s->goals, &fleet.result))
            return round > 0 || use_room(s, last);
        if (round == ROUNDS_BEFORE_BLAMING_MARKET && s->pilots.plan.market &&
            !tl_is_allowed(&s->goals, &fleet.result)) {
            if (!find_reach_with_market(s))
                return false;
            if (tl_is_confirmed(&s->goals, &fleet.result))
                break;
        }
        bool lacks_only_margin = tl_is_allowed(&s->goals, &fleet.result);
        double share = TL_SIZE_RESOLUTION * (tl_strain(&s->goals, &fleet.result, 1) > 3 ? 2 : 1);
        share /= lacks_only_margin ? 2 : 1;
        if (s->drivers.total_span > 0)
            tl_reinforce(s, &s->drivers, share, &fleet);
        if (s->tractors.total_span > 0)
            tl_reinforce(s, &s->tractors, share, &fleet);
        s->best = fleet;
        if (lacks_only_margin)
            break;
    }
    return s->arena->error->status == TL_OK;
}
