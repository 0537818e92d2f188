#include "analysis/history.h"

#include <math.h>

#define PREFIX "history_"

/* NaN where the file has no such metric. */
static double value_of(const tl_case_results *results, const char *name, uint64_t replication)
{
    const tl_metric_values *metric = tl_case_metric(results, name);
    return metric ? metric->values[replication] : NAN;
}

/* A replay goes on until its last load is delivered, which is longer than the log. */
static double loads_per_week(const tl_case_results *results, uint64_t replication)
{
    return value_of(results, "loads_offered", replication) * TL_HOURS_PER_WEEK /
           value_of(results, "run_hours", replication);
}

static double length_of_haul(const tl_case_results *results, uint64_t replication)
{
    return value_of(results, "length_of_haul", replication);
}

/* A log does not know how long a load waited for its truck. */
static double pickup_to_delivery(const tl_case_results *results, uint64_t replication)
{
    return value_of(results, "transit_hours", replication) -
           value_of(results, "wait_hours", replication);
}

static double on_time_share(const tl_case_results *results, uint64_t replication)
{
    return value_of(results, "on_time_share", replication);
}

#define MEASURE(name, field) PREFIX #name, offsetof(tl_history_section, field), name

static const struct {
    const char *attribute;
    size_t offset;
    double (*simulated)(const tl_case_results *results, uint64_t replication);
    const char *label, *unit; /* no unit: that of the metric of the same name */
} measures[TL_HISTORY_MEASURES] = {
    {MEASURE(loads_per_week, loads_per_week), "Loads a week", "loads/week"},
    {MEASURE(length_of_haul, length_of_haul), "Length of haul", NULL},
    {MEASURE(pickup_to_delivery, pickup_to_delivery_hours), "Transit, pickup to delivery", "hours"},
    {MEASURE(on_time_share, on_time_share), "On time", "share"},
};

static const double *logged(const tl_history_section *history, size_t measure)
{
    return (const double *)((const char *)history + measures[measure].offset);
}

size_t tl_history_beside(const tl_case_results *results, tl_history_row rows[TL_HISTORY_MEASURES])
{
    size_t count = 0;
    for (size_t m = 0; results->history && m < TL_HISTORY_MEASURES; m++) {
        if (isnan(*logged(results->history, m)))
            continue;
        tl_tally tally = {0};
        for (uint64_t r = 0; r < results->replications; r++)
            if (isfinite(measures[m].simulated(results, r)))
                tl_tally_add(&tally, measures[m].simulated(results, r));
        const char *name = measures[m].attribute + sizeof PREFIX - 1;
        const tl_metric_values *metric = tl_case_metric(results, name);
        const char *unit = metric ? metric->unit : "";
        rows[count++] = (tl_history_row){
            name,
            measures[m].label,
            measures[m].unit ? measures[m].unit : unit,
            *logged(results->history, m),
            {tl_tally_mean(&tally), tl_tally_half_width(&tally, 0.95), tally.count},
        };
    }
    return count;
}

void tl_history_write(const tl_h5 *h5, hid_t case_group, const tl_history_section *history)
{
    for (size_t m = 0; m < TL_HISTORY_MEASURES; m++)
        if (!isnan(*logged(history, m)))
            tl_h5_set_number(h5, case_group, measures[m].attribute, H5T_NATIVE_DOUBLE,
                             logged(history, m));
}

const tl_history_section *tl_history_read(const tl_h5 *h5, hid_t case_group)
{
    tl_history_section *history = tl_arena_array(h5->arena, tl_history_section, 1);
    for (size_t m = 0; history && m < TL_HISTORY_MEASURES; m++) {
        double *value = (double *)((char *)history + measures[m].offset);
        *value = NAN;
        if (tl_h5_has(h5, case_group, measures[m].attribute))
            tl_h5_get_number(h5, case_group, measures[m].attribute, H5T_NATIVE_DOUBLE, value);
    }
    return history;
}
