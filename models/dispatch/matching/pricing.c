#include "models/dispatch/matching/pricing.h"

bool tl_has_home_time(const tl_scenario *scenario)
{
    for (size_t fleet = 0; fleet < tl_fleet_count(scenario); fleet++) {
        const tl_fleet_section *terms =
            scenario->fleets.count > 0 ? tl_fleet_terms(scenario, fleet) : &scenario->fleet;
        if (tl_fleet_has_work(scenario, fleet) && terms->work & TL_WORK_DIRECT &&
            terms->when_idle == TL_IDLE_WAIT &&
            (isfinite(terms->home_time.every_hours) || isfinite(terms->home_time.after_deliveries)))
            return true;
    }
    return false;
}

double tl_myopic_cost(const tl_world *world, const tl_round *round, const tl_load *load,
                      const tl_pair *pair)
{
    return tl_myopic_leg_cost(world, round, load, tl_leg_end(load),
                              tl_drive_hours(world, tl_leg_distance(world, load)), pair);
}

tl_pair_price *tl_myopic_price(const tl_scenario *scenario)
{
    return tl_has_premiums(scenario) || scenario->fleet.when_idle == TL_IDLE_GO_HOME ||
                   tl_has_home_time(scenario)
               ? tl_myopic_cost
               : NULL;
}

double tl_cost_if_put_off(const tl_round *round, const tl_load *load, const tl_pair *pair,
                          bool may_wait)
{
    double chance =
        pair->arrival == pair->start ? 1 : exp((pair->arrival - pair->start) / TL_PUT_OFF_HOURS);
    double waited = tl_later(0, pair->start - load->waiting_since);
    /* A load that could start is passed over only where drivers are short, and then for longer. */
    double hours = may_wait ? TL_PUT_OFF_HOURS : TL_HOURS_PER_DAY;
    double more_wait = round->weights.wait * hours * (1 + (waited + hours) / TL_HOURS_PER_DAY);
    double more_late =
        pair->late_hours > TL_ROUNDING_HOURS
            ? round->weights.late * TL_PUT_OFF_HOURS
            : tl_late_cost(round, TL_PUT_OFF_HOURS) * exp(-pair->slack_hours / TL_PUT_OFF_HOURS);
    return tl_wait_cost(round, load, pair->start) + tl_late_cost(round, pair->late_hours) +
           chance * (more_wait + more_late);
}
