#include "analysis/report/profile.h"

#include <math.h>
#include <string.h>

#include <gsl/gsl_sort.h>
#include <gsl/gsl_statistics_double.h>

#include "analysis/summary.h"
#include "models/optimizers/survival/kaplan_meier.h"
#include "sim/ranking.h"

#define MAX_EMPTY_LANES 300
#define RETENTION_DAYS 730
#define RETENTION_STEP_DAYS 5

/* Sorts the values. */
static json_t *spread_json(double *values, size_t count)
{
    static const double shares[] = {0.05, 0.25, 0.5, 0.75, 0.95};
    if (!values || count == 0)
        return NULL;
    gsl_sort(values, 1, count);
    json_t *quantiles = json_array();
    for (size_t q = 0; q < TL_COUNT(shares); q++)
        json_array_append_new(quantiles, tl_json_number(gsl_stats_quantile_from_sorted_data(
                                             values, 1, count, shares[q])));
    return json_pack("{sI so so}", "count", (json_int_t)count, "mean",
                     tl_json_number(gsl_stats_mean(values, 1, count)), "quantiles", quantiles);
}

static json_t *transit_json(const tl_trace *trace, tl_period measured, tl_arena *scratch)
{
    double *hours = tl_arena_array(scratch, double, trace->loads.count);
    size_t count = 0;
    for (size_t i = 0; hours && i < trace->loads.count; i++)
        if (trace->loads.items[i].delivered >= measured.start)
            hours[count++] = trace->loads.items[i].delivered - trace->loads.items[i].ready;
    return spread_json(hours, count);
}

static json_t *nights_json(const tl_trace *trace, tl_period measured, tl_arena *scratch)
{
    double nights = (measured.end - measured.start) / TL_HOURS_PER_DAY;
    double *shares = tl_arena_array(scratch, double, trace->drivers.count);
    for (size_t d = 0; shares && d < trace->drivers.count; d++)
        shares[d] = fmax(0, 1 - trace->drivers.items[d].nights_away / nights);
    return spread_json(shares, trace->drivers.count);
}

typedef struct {
    int32_t origin, destination;
    double distance;
} empty_run;

static int by_ends(const void *first, const void *second)
{
    const empty_run *a = first, *b = second;
    if (a->origin != b->origin)
        return a->origin < b->origin ? -1 : 1;
    return (a->destination > b->destination) - (a->destination < b->destination);
}

/* Sums each stretch of sorted runs that have the same ends. Gives how many are left. */
static size_t fold(empty_run *runs, size_t count)
{
    size_t kept = 0;
    for (size_t i = 0; i < count; i++)
        if (kept > 0 && by_ends(&runs[kept - 1], &runs[i]) == 0)
            runs[kept - 1].distance += runs[i].distance;
        else
            runs[kept++] = runs[i];
    return kept;
}

static json_t *longest_json(const empty_run *runs, size_t count, size_t most, tl_arena *scratch)
{
    tl_ranked *order = tl_arena_array(scratch, tl_ranked, count);
    if (!order)
        return NULL;
    for (size_t i = 0; i < count; i++)
        order[i] = (tl_ranked){runs[i].distance, i};
    tl_rank(order, count);
    json_t *list = json_array();
    for (size_t i = 0; i < count && i < most; i++) {
        const empty_run *run = &runs[order[i].index];
        json_array_append_new(list,
                              json_pack("[iif]", run->origin, run->destination, run->distance));
    }
    return list;
}

static json_t *empties_json(const tl_trace *trace, tl_period measured, tl_arena *scratch)
{
    double weeks = (measured.end - measured.start) / TL_HOURS_PER_WEEK;
    empty_run *runs = tl_arena_array(scratch, empty_run, trace->legs.count);
    size_t count = 0;
    for (size_t i = 0; runs && i < trace->legs.count; i++) {
        const tl_leg_record *leg = &trace->legs.items[i];
        bool empty = leg->load < 0 || strcmp(leg->kind, "tour_empty") == 0;
        if (empty && leg->distance > 0 && leg->start >= measured.start)
            runs[count++] = (empty_run){leg->origin, leg->destination, leg->distance / weeks};
    }
    if (count == 0)
        return NULL;
    qsort(runs, count, sizeof *runs, by_ends);
    count = fold(runs, count);
    json_t *lanes = longest_json(runs, count, MAX_EMPTY_LANES, scratch);
    for (size_t i = 0; i < count; i++)
        runs[i].destination = runs[i].origin;
    count = fold(runs, count);
    return json_pack("{so so}", "lanes", lanes, "origins",
                     longest_json(runs, count, count, scratch));
}

/* [days since hiring, the share still there, its standard error], by Kaplan and Meier with late
 * entry. */
static json_t *retention_json(const tl_trace *trace, tl_arena *scratch)
{
    tl_lifetime *rows = tl_arena_array(scratch, tl_lifetime, trace->tenures.count);
    tl_lifetimes tenures = {.rows = rows};
    for (size_t i = 0; rows && i < trace->tenures.count; i++) {
        const tl_tenure_record *row = &trace->tenures.items[i];
        if (row->entry_days >= 0 && row->exit_days > row->entry_days)
            rows[tenures.count++] = (tl_lifetime){row->entry_days, row->exit_days, row->quit};
    }
    size_t quits = tl_lifetimes_ended(&tenures);
    tl_survival_curve curve;
    if (quits == 0 || !tl_kaplan_meier(&tenures, scratch, &curve))
        return NULL;
    json_t *points = json_array();
    for (int day = 0; day <= RETENTION_DAYS; day += RETENTION_STEP_DAYS) {
        tl_fitted share = tl_survival_at(&curve, day);
        json_array_append_new(points,
                              json_pack("[ifo]", day, share.value, tl_json_number(share.se)));
    }
    return json_pack("{sI so}", "quits", (json_int_t)quits, "points", points);
}

json_t *tl_profile_json(const tl_trace *trace, tl_period measured, tl_arena *scratch)
{
    if (!(measured.end > measured.start))
        return json_object();
    json_t *spreads =
        json_pack("{so* so* so*}", "transit_hours", transit_json(trace, measured, scratch),
                  "tour_hours", spread_json(trace->tour_hours.items, trace->tour_hours.count),
                  "nights_home_share", nights_json(trace, measured, scratch));
    return json_pack("{so so* so*}", "spreads", spreads, "empties",
                     empties_json(trace, measured, scratch), "retention",
                     retention_json(trace, scratch));
}
