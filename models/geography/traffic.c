#include "models/geography/traffic.h"

#include <math.h>
#include <string.h>

#include <gsl/gsl_cdf.h>

enum {
    DRAW_STATE,
    DRAW_TIME,
    DRAW_RUSH,
    DRAW_REGION,
    DRAW_KINDS
};

static double draw(const tl_congestion *traffic, int kind, uint64_t road_key, size_t moment)
{
    tl_stream stream = tl_stream_open(traffic->seed, traffic->purpose, road_key,
                                      moment * DRAW_KINDS + (uint64_t)kind);
    return tl_stream_uniform(&stream);
}

/* Lognormal, with a mean of 1. */
static double draw_factor(const tl_congestion *traffic, int kind, uint64_t road_key, size_t moment,
                          double spread)
{
    if (spread == 0)
        return 1;
    double log_variance = log1p(spread * spread);
    double normal = gsl_cdf_ugaussian_Pinv(draw(traffic, kind, road_key, moment));
    return exp(normal * sqrt(log_variance) - log_variance / 2);
}

static double regional_factor(const tl_congestion *traffic, tl_time time)
{
    return draw_factor(traffic, DRAW_REGION, 0, tl_spans_before(time, TL_HOURS_PER_DAY),
                       traffic->regional_spread);
}

static const tl_arc_reading *replayed(const tl_congestion *traffic, const tl_arc *arc,
                                      size_t period)
{
    if (traffic->replayed_days == 0 || !arc->history)
        return NULL;
    size_t per_day = traffic->graph->periods_per_day;
    const tl_arc_reading *reading = &arc->history[traffic->first_replayed_day * per_day +
                                                  period % (traffic->replayed_days * per_day)];
    return isnan(reading->hours) ? NULL : reading;
}

static size_t pick(const double *chances, size_t count, double uniform)
{
    size_t state = 0;
    for (; state + 1 < count && uniform >= chances[state]; state++)
        uniform -= chances[state];
    return state;
}

/* Looks back only until the state that the chain had then no longer matters, which is midnight at
 * the latest. Propp and Wilson (1996), "Exact sampling with coupled Markov chains". */
size_t tl_congestion_state(const tl_congestion *traffic, const tl_arc *arc, tl_time time)
{
    if (arc->state_count == 1)
        return 0;
    const tl_road_graph *graph = traffic->graph;
    size_t period = tl_road_period(graph, time), leads_to[TL_ROAD_STATES] = {0, 1, 2, 3};
    const tl_arc_reading *reading = replayed(traffic, arc, period);
    if (reading)
        return reading->state;
    for (;; period--) {
        double uniform = draw(traffic, DRAW_STATE, arc->stream_key, period);
        size_t earlier[TL_ROAD_STATES] = {0};
        bool settled = true;
        for (size_t state = 0; state < arc->state_count; state++) {
            const double *step =
                tl_arc_step(graph, arc, period + graph->periods_per_day - 1, state);
            earlier[state] = leads_to[pick(step, arc->state_count, uniform)];
            settled = settled && earlier[state] == earlier[0];
        }
        if (settled)
            return earlier[0];
        memcpy(leads_to, earlier, sizeof earlier);
    }
}

static double draw_hours(const tl_congestion *traffic, const tl_arc *arc, const tl_arc_time *law,
                         tl_time time)
{
    if (law->sd_hours == 0)
        return law->mean_hours;
    double tick_hours = traffic->graph->tick_hours;
    double uniform = draw(traffic, DRAW_TIME, arc->stream_key, tl_spans_before(time, tick_hours));
    if (law->timing_count == 0)
        return fmax(law->mean_hours + law->sd_hours * gsl_cdf_ugaussian_Pinv(uniform),
                    fmin(law->mean_hours, tick_hours));
    const tl_timing *timing = law->timings;
    for (; timing + 1 < law->timings + law->timing_count && uniform >= timing->chance; timing++)
        uniform -= timing->chance;
    return timing->hours;
}

double tl_congestion_hours(const tl_congestion *traffic, const tl_arc *arc, tl_time time)
{
    const tl_arc_reading *reading = replayed(traffic, arc, tl_road_period(traffic->graph, time));
    if (reading)
        return reading->hours;
    const tl_arc_time *law =
        &tl_arc_band_at(arc, time)->time[tl_congestion_state(traffic, arc, time)];
    return draw_hours(traffic, arc, law, time) * regional_factor(traffic, time);
}

tl_slowdown tl_congestion_slowdown(const tl_congestion *traffic, tl_rushes rushes,
                                   uint64_t road_key, tl_time time)
{
    size_t day = tl_spans_before(time, TL_HOURS_PER_DAY), begun = 0;
    tl_time midnight = (double)day * TL_HOURS_PER_DAY;
    while (begun < rushes.count && midnight + rushes.items[begun].start_hours <= time + 1e-8)
        begun++;
    tl_slowdown slowdown = {
        regional_factor(traffic, time),
        midnight + (begun < rushes.count ? rushes.items[begun].start_hours : TL_HOURS_PER_DAY)};
    if (rushes.count == 0)
        return slowdown;
    const tl_rush *rush = &rushes.items[(begun ? begun : rushes.count) - 1];
    slowdown.factor *= rush->factor * draw_factor(traffic, DRAW_RUSH, road_key,
                                                  day * rushes.count + begun, rush->spread);
    return slowdown;
}
