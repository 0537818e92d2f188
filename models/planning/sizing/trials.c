#include "models/planning/sizing/trials.h"

#include <math.h>

#include "sim/host.h"

size_t tl_whole_count(double count)
{
    return (size_t)fmax(1, fmin(ceil(count - 0.25), TL_MAX_DRIVERS + 1));
}

double tl_slack_span(double workload)
{
    return 0.4 * workload + 2 * sqrt(workload) + 0.5;
}

bool tl_copy_counts(tl_fleet_search *s, tl_fleet_size size, tl_tried_fleet *copy)
{
    *copy = (tl_tried_fleet){
        .drivers = tl_arena_copy(s->arena, size.drivers, s->cell_count * sizeof(size_t)),
        .tractors = tl_arena_copy(s->arena, size.tractors, s->cell_count * sizeof(size_t))};
    return copy->drivers && copy->tractors;
}

tl_fleet_size tl_size_tried(const tl_tried_fleet *fleet)
{
    return (tl_fleet_size){fleet->drivers, fleet->tractors};
}

bool tl_try_on_runs(tl_fleet_search *s, tl_tried_fleet *fleet, size_t first_run, size_t runs)
{
    tl_roster roster;
    if (!tl_roster_of(s->plan, tl_size_tried(fleet), s->arena, &roster))
        return false;
    s->trials++;
    if (s->options.shows_progress)
        tl_tell_progress(s->arena->error,
                         tl_arena_printf(s->arena,
                                         "Sizing %s: pilot %zu, %zu drivers, %zu tractors",
                                         s->plan->scenario->case_name, s->trials, roster.drivers,
                                         roster.tractors),
                         0, 0);
    s->most_drivers = roster.drivers > s->most_drivers ? roster.drivers : s->most_drivers;
    if (!tl_pilots_run(&s->pilots, &roster, first_run, runs, s->arena, &fleet->result))
        return false;
    tl_note_spells(&s->goals, &fleet->result);
    if (first_run > 0 || s->pilots.plan.market)
        return true;
    tl_past_trial trial = {roster.drivers, roster.tractors, fleet->result, s->past};
    s->past = tl_arena_copy(s->arena, &trial, sizeof trial);
    return s->past != NULL;
}

bool tl_try_as_ample(tl_fleet_search *s, tl_tried_fleet *fleet)
{
    return tl_try_on_runs(s, fleet, 0, s->pilots.runs);
}

bool tl_try_on_usual_loads(tl_fleet_search *s, tl_tried_fleet *fleet)
{
    if (!tl_try_on_runs(s, fleet, 0, s->pilots.runs))
        return false;
    tl_discount_luck(&s->goals, &fleet->result);
    return true;
}

bool tl_try_on_fresh_loads(tl_fleet_search *s, tl_tried_fleet *fleet)
{
    if (!tl_try_on_runs(s, fleet, s->pilots.runs, s->pilots.fresh_runs))
        return false;
    tl_discount_luck(&s->goals, &fleet->result);
    return true;
}
