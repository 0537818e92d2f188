#include "models/planning/sizing/slack.h"

#include <math.h>

#include "models/fleet/ledger/costs.h"

#define USUAL_LEVEL 0.55
#define ENLARGEMENT 1.5
#define MOST_STEPS 8
#define MOST_CLIMBS 4

/* A trial that misses by no more than this may have done so by chance. */
#define NARROW_MISS 1.15
#define FAR_MORE_TRACTORS 1.06

bool tl_measure_slack(tl_fleet_search *s, bool of_tractors, tl_slack *r)
{
    *r = (tl_slack){of_tractors, .base = tl_arena_array(s->arena, double, s->cell_count),
                    tl_arena_array(s->arena, double, s->cell_count),
                    tl_arena_array(s->arena, double, s->cell_count)};
    if (!r->base || !r->span || !r->lean)
        return false;
    for (size_t cell = 0; cell < s->cell_count; cell++) {
        const tl_cell_use *use = &s->best.result.cells[cell];
        if ((of_tractors ? s->given.tractors : s->given.drivers)[cell] != TL_TO_BE_FOUND)
            continue;
        r->base[cell] = of_tractors ? use->under_way : use->workload;
        r->span[cell] =
            of_tractors ? 2 * use->under_way_spread + 0.5 : tl_slack_span(use->workload);
        r->total_base += r->base[cell];
        r->total_span += r->span[cell];
    }
    return true;
}

static void set_level(const tl_fleet_search *s, const tl_slack *r, double level,
                      tl_tried_fleet *fleet)
{
    for (size_t cell = 0; cell < s->cell_count; cell++) {
        if (r->span[cell] == 0)
            continue;
        size_t count = tl_whole_count(r->base[cell] + r->span[cell] * (level + r->lean[cell]));
        if (r->of_tractors)
            fleet->tractors[cell] = count < fleet->drivers[cell] ? count : fleet->drivers[cell];
        else
            fleet->drivers[cell] = count;
    }
}

double tl_count_searched(const tl_fleet_search *s, const tl_slack *r, const tl_tried_fleet *fleet)
{
    double count = 0;
    for (size_t cell = 0; cell < s->cell_count; cell++)
        if (r->span[cell] > 0)
            count += (double)(r->of_tractors && fleet->tractors[cell] != TL_ONE_EACH
                                  ? fleet->tractors[cell]
                                  : fleet->drivers[cell]);
    return count;
}

/* A queue shrinks about exponentially with the slack, so the least waiting for the money leaves
 * each pool a queue in proportion to its span. Returns the largest lean that was added. */
static double rebalance(const tl_fleet_search *s, tl_slack *r, const tl_pilot_result *result)
{
    const tl_cell_use *now = result->cells, *ample = s->ample.result.cells;
    double mean = 0, shift = 0, most = 0;
    for (size_t cell = 0; cell < s->cell_count; cell++)
        if (r->span[cell] > 0)
            mean += fmax(0, now[cell].queue - ample[cell].queue) / r->total_span;
    for (size_t cell = 0; mean > 0 && cell < s->cell_count; cell++) {
        if (r->span[cell] == 0)
            continue;
        double own = fmax(0, now[cell].queue - ample[cell].queue) / r->span[cell];
        double step = 0.15 * log((own + mean / 2 + 0.05) / (1.5 * mean + 0.05));
        r->lean[cell] += step;
        shift += step * r->span[cell] / r->total_span;
        most = fmax(most, step);
    }
    for (size_t cell = 0; cell < s->cell_count; cell++)
        r->lean[cell] -= shift;
    return most - shift;
}

/* While drivers are searched, those who will share tractors are priced without one. */
static double cost_of(const tl_fleet_search *s, const tl_slack *r, const tl_tried_fleet *fleet)
{
    if (s->options.fewest)
        return tl_count_searched(s, r, fleet);
    double unpriced = 0;
    for (size_t cell = 0; !r->of_tractors && cell < s->cell_count; cell++)
        if (s->given.tractors[cell] == TL_TO_BE_FOUND)
            unpriced += (double)fleet->drivers[cell] *
                        tl_fleet_costs(s->plan->scenario, cell / s->plan->network->pool_count)
                            ->tractor_per_week;
    const tl_pilot_result *result = &fleet->result;
    return result->cost -
           (unpriced > 0 ? fabs(result->cost) * unpriced / result->cost_per_week : 0);
}

/* The levels that are known to be too low and to be enough, with their strains. */
typedef struct {
    double low, high;
    double low_strain, high_strain;
    bool is_wide; /* `low` is from before the search, and the answer may lie anywhere above it */
    double room;  /* below `high`, if the strain goes on growing as it last did */
} bracket;

static void lower_high(bracket *known, double level, double strain)
{
    double growth = known->high_strain > 0 ? log(strain / known->high_strain) : 0;
    known->room = (known->high - level) * (growth > 0 ? fmin(-log(strain) / growth, 3) : 3);
    known->high = level;
    known->high_strain = strain;
}

/* Starts from the usual level, in steps that lengthen, until both ends of the bracket are near. */
static double next_level(const bracket *known, int step, double least_step)
{
    if (isinf(known->low))
        return step == 0
                   ? fmin(USUAL_LEVEL, known->high - 0.2)
                   : known->high - fmin(fmin(0.2 * step, 0.35), fmax(known->room, least_step));
    if (!known->is_wide && known->high - known->low > 0.8 * step)
        return known->low + 0.3 * step;
    double share = 0.5;
    if (isfinite(known->low_strain) && known->low_strain > 1 && known->high_strain > 0)
        share = log(known->low_strain) / log(known->low_strain / known->high_strain);
    return known->low + fmin(fmax(share, 0.3), 0.6) * (known->high - known->low);
}

/* Where drivers save more in empty distance or penalties than they cost, the cheapest fleet may be
 * larger than the one that was thought to be ample. */
static bool climb(tl_fleet_search *s, const tl_slack *r, double level)
{
    for (int step = 1; step <= MOST_CLIMBS; step++) {
        tl_tried_fleet fleet;
        if (!tl_copy_counts(s, tl_size_tried(&s->best), &fleet))
            return false;
        set_level(s, r, level + 0.3 * step, &fleet);
        if (!tl_try_on_usual_loads(s, &fleet))
            return false;
        if (cost_of(s, r, &fleet) >= cost_of(s, r, &s->best) ||
            tl_strain(&s->goals, &fleet.result, 1) > 1)
            break;
        s->best = fleet;
    }
    return true;
}

/* Where the first fleet had to be enlarged, those before the last were too small. Among several
 * pools that proves nothing, as their shares may have been wrong. Returns the largest such count.
 */
static double recall_too_few(const tl_fleet_search *s, tl_slack *r, double share_of_room,
                             bracket *known)
{
    double too_few = 0, count = tl_count_searched(s, r, &s->best);
    if (s->cell_count > 1 || r->of_tractors)
        return 0;
    for (const tl_past_trial *trial = s->past; trial; trial = trial->earlier) {
        tl_pilot_result result = trial->result;
        tl_discount_luck(&s->goals, &result);
        double strain = tl_strain(&s->goals, &result, share_of_room),
               drivers = (double)trial->drivers;
        if (strain <= 1 || drivers >= count || drivers <= too_few)
            continue;
        too_few = drivers;
        known->low = (drivers - r->total_base) / r->total_span;
        known->low_strain = strain;
        known->is_wide = r->is_set_by_goals = true;
    }
    return too_few;
}

/* Where drivers set the service, more tractors hardly change it, and chance decides which count
 * passes. The pilots that confirm the fleet then judge the smaller. */
static void prefer_narrow_miss(tl_fleet_search *s, const tl_slack *r, const tl_tried_fleet *narrow)
{
    if (r->of_tractors && narrow->tractors &&
        tl_count_searched(s, r, &s->best) > FAR_MORE_TRACTORS * tl_count_searched(s, r, narrow))
        s->best = *narrow;
}

bool tl_search_slack(tl_fleet_search *s, tl_slack *r, double share_of_room)
{
    double least_cost = cost_of(s, r, &s->best), count = tl_count_searched(s, r, &s->best);
    double top = (count - r->total_base) / r->total_span;
    bracket known = {-INFINITY, top, INFINITY, tl_strain(&s->goals, &s->best.result, share_of_room),
                     .room = INFINITY};
    double too_few = recall_too_few(s, r, share_of_room, &known);
    tl_tried_fleet narrow = {0};
    for (int step = 0, retries = 0; step < MOST_STEPS; step++) {
        count = tl_count_searched(s, r, &s->best);
        double unknown = fmin((known.high - known.low) * r->total_span, count - too_few);
        double resolution = fmax(1, TL_SIZE_RESOLUTION * count);
        if (unknown <= resolution)
            break;
        double level = next_level(&known, step, 0.95 * resolution / r->total_span);
        tl_tried_fleet fleet;
        if (!tl_copy_counts(s, tl_size_tried(&s->best), &fleet))
            return false;
        set_level(s, r, level, &fleet);
        if (tl_count_searched(s, r, &fleet) >= count ||
            tl_count_searched(s, r, &fleet) <= too_few) {
            *(tl_count_searched(s, r, &fleet) >= count ? &known.high : &known.low) = level;
            known.room = 2 * fmax(known.room, resolution / r->total_span);
            continue;
        }
        if (!tl_try_on_usual_loads(s, &fleet))
            return false;
        double strain = tl_strain(&s->goals, &fleet.result, share_of_room);
        double cost = cost_of(s, r, &fleet), lean = rebalance(s, r, &fleet.result);
        if (strain > 1 && strain <= NARROW_MISS && !narrow.tractors)
            narrow = fleet;
        if (strain <= 1 && cost <= least_cost + TL_COST_NOISE * fabs(least_cost)) {
            s->best = fleet;
            least_cost = fmin(least_cost, cost);
            lower_high(&known, level, strain);
        } else if (strain > 1 && lean > 0.2 && retries++ < 1) {
            /* One pool may be to blame. */
            known.low = fmax(known.low, level - (known.high - level) / 2);
            known.low_strain = INFINITY;
        } else if (strain <= 1 && known.high == top && top - level < 0.4 && !r->of_tractors) {
            return climb(s, r, top);
        } else {
            known.low = level;
            known.low_strain = strain;
            too_few = tl_count_searched(s, r, &fleet);
            r->is_set_by_goals = strain > 1;
        }
    }
    prefer_narrow_miss(s, r, &narrow);
    return true;
}

bool tl_enlarge(const tl_fleet_search *s, tl_tried_fleet *fleet)
{
    size_t before = 0, after = 0;
    for (size_t cell = 0; cell < s->cell_count; cell++) {
        before += fleet->drivers[cell];
        if (s->given.drivers[cell] == TL_TO_BE_FOUND)
            fleet->drivers[cell] = tl_whole_count(ENLARGEMENT * (double)fleet->drivers[cell] + 1);
        after += fleet->drivers[cell];
    }
    return after > before && after <= TL_MAX_DRIVERS;
}

void tl_reinforce(const tl_fleet_search *s, const tl_slack *r, double share, tl_tried_fleet *fleet)
{
    size_t *counts = r->of_tractors ? fleet->tractors : fleet->drivers;
    double *weights = tl_arena_array(s->arena, double, s->cell_count);
    double extra = 0;
    for (size_t cell = 0; weights && cell < s->cell_count; cell++)
        if (r->span[cell] > 0)
            extra += weights[cell] =
                fmax(0, fleet->result.cells[cell].queue - s->ample.result.cells[cell].queue);
    for (size_t cell = 0; weights && cell < s->cell_count; cell++)
        weights[cell] = r->span[cell] / r->total_span + (extra > 0 ? weights[cell] / extra : 0);
    size_t added = (size_t)ceil(share * tl_count_searched(s, r, fleet));
    const size_t *shares =
        weights ? tl_apportion(added, weights, s->cell_count, 0, s->arena) : NULL;
    for (size_t cell = 0; shares && cell < s->cell_count; cell++)
        if (r->span[cell] > 0 && counts[cell] != TL_ONE_EACH)
            counts[cell] += shares[cell];
}

void tl_cut_back(const tl_fleet_search *s, const tl_slack *r, double share, tl_tried_fleet *fleet)
{
    double count = tl_count_searched(s, r, fleet), step = 0.25 / r->total_span;
    double level = (count - r->total_base) / r->total_span;
    for (; level > -1 && tl_count_searched(s, r, fleet) > ceil((1 - share) * count); level -= step)
        set_level(s, r, level, fleet);
    for (size_t cell = 0; cell < s->cell_count; cell++)
        if (fleet->tractors[cell] != TL_ONE_EACH && fleet->tractors[cell] > fleet->drivers[cell])
            fleet->tractors[cell] = fleet->drivers[cell];
}
