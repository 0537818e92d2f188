#include "models/dispatch/relaying/timetable.h"

#include "models/dispatch/policies.h"
#include "models/fleet/drivers/people.h"

/* Of the lighter direction's mean volume. More would too often leave or come back empty. */
#define TIMED_SHARE 0.5
/* The drivers also have local work, extras and days off. */
#define MOST_TURNS_A_DRIVER_WEEK 4.0
#define MOST_TURNS_A_DRIVERLESS_WEEK 12.0
#define DAY_HOURS 24
#define WEEK_DAYS 7

static const tl_site_hours *hours_at(const tl_plan *plan, tl_place place)
{
    const tl_timetable *all = &plan->timetable;
    return all->sites ? &all->sites[plan->network->map->places[place].site] : &all->usual;
}

static double monday_hours(const tl_plan *plan)
{
    return -plan->scenario->demand.freight.start_weekday * TL_HOURS_PER_DAY;
}

double tl_hour_of_week(const tl_plan *plan, tl_place place, tl_time time)
{
    double local = tl_local_time(hours_at(plan, place)->customers.zone, time);
    return fmod(local - monday_hours(plan) + TL_HOURS_PER_WEEK, TL_HOURS_PER_WEEK);
}

/* A day's freight against the mean day's, over the year. */
static double weekday_volume(const tl_plan *plan, int day)
{
    const int weeks = 52;
    double hours = 0;
    for (int week = 1; week <= weeks; week++) {
        double start = monday_hours(plan) + (week * WEEK_DAYS + day) * TL_HOURS_PER_DAY;
        hours += tl_busy_time(&plan->timetable, start + TL_HOURS_PER_DAY) -
                 tl_busy_time(&plan->timetable, start);
    }
    return hours / (weeks * TL_HOURS_PER_DAY);
}

static size_t pool_of(const tl_plan *plan, const tl_network_link *link)
{
    return (size_t)(link->pool - plan->network->pools);
}

/* From each end. */
static double turns_a_day(const tl_plan *plan, const tl_network_link *link)
{
    if (link->kind != TL_LEG_HOP || !link->back)
        return 0;
    double loads_per_week = fmin(link->loads_per_week, link->back->loads_per_week);
    return loads_per_week >= plan->scenario->dispatch.planner.timetable_loads_per_week
               ? TIMED_SHARE * loads_per_week / (2 * WEEK_DAYS)
               : 0;
}

/* Bit h stands for the hour h of the day. */
static uint32_t hours_of_starts(const tl_shifts_section *shifts)
{
    uint32_t hours = shifts->start_count > 0 ? 0 : UINT32_MAX;
    for (size_t i = 0; i < shifts->start_count; i++)
        hours |= UINT32_C(1) << ((int)ceil(shifts->start_hours[i]) % DAY_HOURS);
    return hours;
}

/* What a pool can staff. */
typedef struct {
    double turns_a_week, most_turns_a_week;
    uint32_t hours;
    unsigned days; /* bit d stands for the day d from Monday */
} staff;

static unsigned days_of_work(const tl_shifts_section *shifts)
{
    if (shifts->days_on + shifts->days_off != WEEK_DAYS || shifts->first_weekday < 0)
        return UINT8_MAX;
    unsigned days = ((1U << shifts->days_on) - 1) << shifts->first_weekday;
    return days | days >> WEEK_DAYS;
}

static staff *count_staff(const tl_plan *plan, tl_arena *arena)
{
    const tl_network *network = plan->network;
    staff *pools = tl_arena_array(arena, staff, network->pool_count);
    for (size_t i = 0; pools && i < plan->roster.crew_count; i++) {
        const tl_crew *crew = &plan->roster.crews[i];
        const tl_fleet_section *terms = tl_fleet_terms(plan->scenario, crew->fleet);
        pools[crew->pool].most_turns_a_week +=
            (double)crew->members *
            (terms->driverless.is_on ? MOST_TURNS_A_DRIVERLESS_WEEK : MOST_TURNS_A_DRIVER_WEEK);
        pools[crew->pool].hours |= hours_of_starts(&terms->shifts);
        pools[crew->pool].days |= days_of_work(&terms->shifts);
    }
    for (const tl_network_link *link = network->links;
         pools && link < network->links + network->link_count; link++)
        pools[pool_of(plan, link)].turns_a_week += WEEK_DAYS * turns_a_day(plan, link);
    return pools;
}

/* Whether a turn that leaves then finds both gates open, on its way out and back. */
static bool has_open_gates(const tl_plan *plan, const tl_network_link *link, int hour_of_week)
{
    const tl_site_hours *home = hours_at(plan, link->from), *far = hours_at(plan, link->to);
    double hours =
        plan->scenario->network.swap_hours +
        tl_distance(plan->network->map, link->from, link->to) / plan->scenario->geography.speed;
    tl_time leaves =
        tl_run_time(home->customers.zone, monday_hours(plan) + TL_HOURS_PER_WEEK + hour_of_week);
    return tl_next_open(&home->relays, leaves) <= leaves &&
           tl_next_open(&far->relays, leaves + hours) <= leaves + hours &&
           tl_next_open(&home->relays, leaves + 2 * hours) <= leaves + 2 * hours;
}

/* A lighter day keeps some of the busiest day's times, so that drivers' starts stay steady. The
 * phase differs from hop to hop, which spreads a relay's tractors over the day. */
static void spread_turns(const tl_plan *plan, const staff *pool, const int turns[WEEK_DAYS],
                         tl_timed_hop *hop)
{
    const tl_network_link *link = &plan->network->links[hop->link];
    double phase = tl_stagger((int32_t)hop->link);
    int most = 0;
    for (int day = 0; day < WEEK_DAYS; day++)
        most = turns[day] > most ? turns[day] : most;
    for (int day = 0; day < WEEK_DAYS; day++) {
        int hours[DAY_HOURS], count = 0;
        for (int hour = 0; hour < DAY_HOURS; hour++)
            if ((pool->days >> day & 1) && (pool->hours >> hour & 1) &&
                has_open_gates(plan, link, day * DAY_HOURS + hour))
                hours[count++] = day * DAY_HOURS + hour;
        for (int n = 0; count > 0 && n < most; n++)
            if ((n + 1) * turns[day] / most > n * turns[day] / most)
                hop->turns[hours[(int)((n + phase) * count / most)]]++;
    }
}

/* Longer epochs cannot keep the hours, and a network that changes has no lasting volumes. */
static bool keeps_timetable(const tl_plan *plan)
{
    return plan->policy == &tl_policy_planner && plan->scenario->dispatch.epoch_hours <= 1 &&
           !plan->redesign;
}

bool tl_draw_timetable(const tl_plan *plan, tl_arena *arena, tl_hop_timetable *timetable)
{
    const tl_network *network = plan->network;
    *timetable = (tl_hop_timetable){0};
    size_t count = 0;
    for (size_t i = 0; keeps_timetable(plan) && i < network->link_count; i++)
        count += turns_a_day(plan, &network->links[i]) > 0;
    if (count == 0)
        return true;
    const staff *pools = count_staff(plan, arena);
    timetable->hops = tl_arena_array(arena, tl_timed_hop, count);
    if (!pools || !timetable->hops)
        return false;
    /* Freight takes up to a day to reach a hop, so a day counts on no more than the one before. */
    double volume[WEEK_DAYS];
    for (int day = 0; day < WEEK_DAYS; day++)
        volume[day] = fmin(weekday_volume(plan, day), weekday_volume(plan, day + WEEK_DAYS - 1));
    for (size_t i = 0; i < network->link_count; i++) {
        const staff *pool = &pools[pool_of(plan, &network->links[i])];
        double mean = turns_a_day(plan, &network->links[i]);
        if (mean == 0)
            continue;
        mean *= fmin(1, pool->most_turns_a_week / pool->turns_a_week);
        int turns[WEEK_DAYS];
        for (int day = 0; day < WEEK_DAYS; day++)
            turns[day] = (int)lround(mean * volume[day]);
        tl_timed_hop *hop = &timetable->hops[timetable->hop_count++];
        hop->link = i;
        spread_turns(plan, pool, turns, hop);
    }
    return true;
}
