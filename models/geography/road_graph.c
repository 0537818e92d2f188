#include "models/geography/road_graph.h"

#include <math.h>
#include <string.h>

#include "sim/stream.h"

#define SETTLING_DAYS 100
#define SETTLED 1e-12

const tl_arc_band *tl_arc_band_at(const tl_arc *arc, tl_time time)
{
    if (arc->band_count == 1)
        return arc->bands;
    double hour = time - TL_HOURS_PER_DAY * (double)tl_spans_before(time, TL_HOURS_PER_DAY);
    size_t begun = 0, ahead = arc->band_count;
    while (begun < ahead) {
        size_t middle = (begun + ahead) / 2;
        if (arc->bands[middle].start_hours <= hour + 1e-8)
            begun = middle + 1;
        else
            ahead = middle;
    }
    return &arc->bands[(begun ? begun : arc->band_count) - 1];
}

const double *tl_arc_shares(const tl_road_graph *graph, const tl_arc *arc, size_t period)
{
    static const double certain = 1;
    return arc->shares ? &arc->shares[period % graph->periods_per_day * arc->state_count]
                       : &certain;
}

static const tl_arc_band *band_of_period(const tl_road_graph *graph, const tl_arc *arc,
                                         size_t period)
{
    return tl_arc_band_at(arc, (double)(period * graph->ticks_per_period) * graph->tick_hours);
}

const double *tl_arc_step(const tl_road_graph *graph, const tl_arc *arc, size_t period,
                          size_t state)
{
    period %= graph->periods_per_day;
    return period + 1 == graph->periods_per_day ? tl_arc_shares(graph, arc, 0)
                                                : band_of_period(graph, arc, period)->next[state];
}

static double mean_hours_at(const tl_road_graph *graph, const tl_arc *arc, tl_time time)
{
    const tl_arc_band *band = tl_arc_band_at(arc, time);
    const double *shares = tl_arc_shares(graph, arc, tl_road_period(graph, time));
    double hours = 0;
    for (size_t state = 0; state < arc->state_count; state++)
        hours += shares[state] * band->time[state].mean_hours;
    return hours;
}

/* Fills a day of shares from the first row, and one more row for the next midnight. */
static void run_chain(const tl_road_graph *graph, const tl_arc *arc, double *shares)
{
    size_t states = arc->state_count;
    for (size_t period = 0; period < graph->periods_per_day; period++, shares += states) {
        const tl_arc_band *band = band_of_period(graph, arc, period);
        for (size_t to = 0; to < states; to++) {
            shares[states + to] = 0;
            for (size_t from = 0; from < states; from++)
                shares[states + to] += shares[from] * band->next[from][to];
        }
    }
}

static bool find_shares(const tl_road_graph *graph, tl_arc *arc, tl_arena *arena)
{
    size_t states = arc->state_count;
    double *shares = tl_arena_array(arena, double, (graph->periods_per_day + 1) * states);
    if (!shares)
        return false;
    const double *next_midnight = &shares[graph->periods_per_day * states];
    double given = 0;
    for (size_t state = 0; state < states; state++)
        given += shares[state] = arc->midnight_shares[state];
    if (given == 0)
        shares[0] = 1;
    run_chain(graph, arc, shares);
    for (int day = 0; given == 0 && day < SETTLING_DAYS; day++) {
        double change = 0;
        for (size_t state = 0; state < states; state++)
            change += fabs(next_midnight[state] - shares[state]);
        if (change < SETTLED)
            break;
        memcpy(shares, next_midnight, states * sizeof *shares);
        run_chain(graph, arc, shares);
    }
    arc->shares = shares;
    return true;
}

static double mean_over_day(const tl_road_graph *graph, const tl_arc *arc)
{
    if (arc->band_count == 1 && arc->state_count == 1)
        return arc->bands[0].time[0].mean_hours;
    double hours = 0;
    for (size_t tick = 0; tick < graph->ticks_per_day; tick++)
        hours += mean_hours_at(graph, arc, (double)tick * graph->tick_hours);
    return hours / (double)graph->ticks_per_day;
}

static bool list_arcs(const tl_road_graph *graph, bool leaving, tl_arena *arena,
                      tl_arc_lists *lists)
{
    uint32_t *first = tl_arena_array(arena, uint32_t, graph->node_count + 1);
    uint32_t *arcs = tl_arena_array(arena, uint32_t, graph->arc_count);
    if (!first || !arcs)
        return false;
    for (size_t a = 0; a < graph->arc_count; a++)
        first[leaving ? graph->arcs[a].from : graph->arcs[a].to]++;
    for (size_t node = 0; node < graph->node_count; node++)
        first[node + 1] += first[node];
    for (size_t a = graph->arc_count; a-- > 0;)
        arcs[--first[leaving ? graph->arcs[a].from : graph->arcs[a].to]] = (uint32_t)a;
    *lists = (tl_arc_lists){first, arcs};
    return true;
}

bool tl_road_graph_finish(tl_road_graph *graph, tl_arena *arena)
{
    graph->ticks_per_day = graph->ticks_per_period * graph->periods_per_day;
    graph->tick_hours = TL_HOURS_PER_DAY / (double)graph->ticks_per_day;
    for (tl_arc *arc = graph->arcs; arc < graph->arcs + graph->arc_count; arc++) {
        if (arc->state_count > 1 && !find_shares(graph, arc, arena))
            return false;
        arc->usual_hours = mean_over_day(graph, arc);
        arc->stream_key =
            tl_stream_key(tl_stream_key(0, graph->node_ids[arc->from]), graph->node_ids[arc->to]);
    }
    return list_arcs(graph, true, arena, &graph->leaving) &&
           list_arcs(graph, false, arena, &graph->entering);
}

const tl_road_graph *tl_road_graph_of_links(const char *const *node_ids, size_t node_count,
                                            const tl_timed_link *links, size_t link_count,
                                            const double *band_start_hours, size_t band_count,
                                            tl_arena *arena)
{
    tl_road_graph *graph = tl_arena_array(arena, tl_road_graph, 1);
    tl_arc *arcs = tl_arena_array(arena, tl_arc, link_count);
    tl_arc_band *bands = tl_arena_array(arena, tl_arc_band, link_count * band_count);
    if (!graph || !arcs || !bands)
        return NULL;
    for (size_t a = 0; a < link_count; a++, bands += band_count) {
        arcs[a] = (tl_arc){links[a].from,
                           links[a].to,
                           links[a].distance,
                           .state_count = 1,
                           .band_count = band_count,
                           .bands = bands};
        for (size_t band = 0; band < band_count; band++) {
            bands[band].start_hours = band_start_hours[band];
            bands[band].time[0].mean_hours = links[a].hours[band];
        }
    }
    *graph = (tl_road_graph){
        .node_ids = node_ids,
        .node_count = node_count,
        .arcs = arcs,
        .arc_count = link_count,
        .ticks_per_period = tl_spans_before(TL_ROAD_PERIOD_HOURS, TL_ROAD_TICK_HOURS),
        .periods_per_day = tl_spans_before(TL_HOURS_PER_DAY, TL_ROAD_PERIOD_HOURS),
    };
    return tl_road_graph_finish(graph, arena) ? graph : NULL;
}
