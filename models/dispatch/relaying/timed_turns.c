#include "models/dispatch/relaying/timed_turns.h"

/* Extras leave a trailer for each timed turn that is due so soon. */
#define KEPT_FOR_TIMETABLE_HOURS 6
/* Of the volume that a timetable was drawn for. */
#define SUSPENDED_SHARE 0.6

/* In a slack season, or where loads have found other routes, timed turns would run half empty. */
static bool is_suspended(const tl_duty_market *market, const tl_link *link)
{
    const tl_link_price *lately = market->prices->links.items;
    const tl_network_link *designed = &market->world->network->links[link->number];
    return fmin(lately[link->number].loads_per_week, lately[link->back->number].loads_per_week) <
           SUSPENDED_SHARE * fmin(designed->loads_per_week, designed->back->loads_per_week);
}

int tl_call_timed_turns(const tl_duty_market *market, const tl_timed_hop *hop, double since_hours)
{
    const tl_world *world = market->world;
    const tl_link *link = world->links.items[hop->link];
    if (is_suspended(market, link))
        return 0;
    double hour = tl_hour_of_week(world->plan, link->from, tl_now(world) + TL_ROUNDING_HOURS);
    double past_hours = hour - floor(hour);
    int at = (int)hour % TL_TIMETABLE_HOURS;
    tl_link_departures *listed = &market->departures->by_link.items[hop->link];
    for (int ahead = KEPT_FOR_TIMETABLE_HOURS; ahead > 0; ahead--) {
        int turns = hop->turns[(at + ahead) % TL_TIMETABLE_HOURS];
        listed->timed_turns += turns;
        if (turns > 0)
            listed->next_timed = tl_now(world) - past_hours + ahead;
    }
    return past_hours < since_hours ? hop->turns[at] : 0;
}
