/* The turns that the planner times, and how often the run kept each. A hop without them gets its
 * usual departures: as many as it has in a mean week, at the times that divide its departures of
 * all weeks into equal parts. */
#include <string.h>

#include "analysis/operating/parts.h"
#include "sim/ranking.h"

#define STEP_HOURS 0.5
/* A thinner hop leaves when it has a trailer, and by no timetable. */
#define LEAST_DEPARTURES_PER_WEEK 5

typedef struct {
    tl_place from, to;
    double hour_of_week, hours;
    double clock_change_hours; /* from the one end's time to the other's */
    bool is_outward;           /* from the driver's home */
    size_t week;
} departure;

static int by_hop_and_hour(const void *first, const void *second)
{
    const departure *a = first, *b = second;
    if (a->from != b->from || a->to != b->to)
        return (a->from != b->from ? a->from < b->from : a->to < b->to) ? -1 : 1;
    return (a->hour_of_week > b->hour_of_week) - (a->hour_of_week < b->hour_of_week);
}

/* So that no weekday counts more often than another. */
static double whole_weeks(const tl_operation *run)
{
    return floor(tl_measured_weeks(run) + 1e-9);
}

static size_t list_departures(const tl_operation *run, departure *all)
{
    double weeks = whole_weeks(run);
    tl_time end = weeks > 0 ? run->measured.start + weeks * TL_HOURS_PER_WEEK : run->measured.end;
    size_t count = 0;
    for (size_t i = 0; i < run->trace->legs.count; i++) {
        const tl_leg_record *leg = &run->trace->legs.items[i];
        if (strcmp(leg->kind, "hop") != 0 || leg->start < run->measured.start || leg->start >= end)
            continue;
        tl_place from = (tl_place)leg->origin, to = (tl_place)leg->destination;
        double hour = tl_hour_of_week(run->plan, from, leg->start + TL_ROUNDING_HOURS);
        all[count++] = (departure){
            from,
            to,
            hour,
            leg->end - leg->start,
            remainder(tl_hour_of_week(run->plan, to, leg->start) - hour, TL_HOURS_PER_WEEK),
            run->trace->drivers.items[leg->driver].home == leg->origin,
            (size_t)((leg->start - run->measured.start) / TL_HOURS_PER_WEEK)};
    }
    qsort(all, count, sizeof *all, by_hop_and_hour);
    return count;
}

static double nth_time(const departure *hop, size_t count, size_t n, size_t per_week)
{
    return STEP_HOURS * floor(hop[(2 * n + 1) * count / (2 * per_week)].hour_of_week / STEP_HOURS);
}

/* The departures of one hop, by the hour of the week. */
typedef struct {
    const departure *all;
    size_t count;
    double mean_hours;
} hop_log;

/* `kept_share` is NaN for a departure that is usual, and not timed. */
static void add_row(const tl_operation *run, const hop_log *hop, double time, size_t trailers,
                    double kept_share, json_t *rows)
{
    double arrival = time + hop->mean_hours + hop->all->clock_change_hours + TL_HOURS_PER_WEEK;
    json_array_append_new(rows, json_pack("[s s s s s I s o]", tl_place_name(run, hop->all->from),
                                          tl_place_name(run, hop->all->to), tl_weekday_name(time),
                                          tl_hour_text(time, run->scratch),
                                          tl_hour_text(arrival, run->scratch), (json_int_t)trailers,
                                          isnan(kept_share) ? "usual" : "timed",
                                          tl_rounded(kept_share, 2)));
}

static void add_usual_departures(const tl_operation *run, const hop_log *hop, json_t *rows)
{
    size_t per_week = (size_t)lround((double)hop->count / fmax(1, whole_weeks(run)));
    for (size_t n = 0, next = 0; per_week >= LEAST_DEPARTURES_PER_WEEK && n < per_week; n = next) {
        double time = nth_time(hop->all, hop->count, n, per_week);
        while (next < per_week && nth_time(hop->all, hop->count, next, per_week) == time)
            next++;
        add_row(run, hop, time, next - n, NAN, rows);
    }
}

/* An extra in one week makes up for no turn that was cancelled in another. */
static void add_timed_turns(const tl_operation *run, const hop_log *hop, const tl_timed_hop *timed,
                            json_t *rows)
{
    size_t weeks = (size_t)fmax(1, whole_weeks(run));
    uint16_t *left = tl_arena_array(run->scratch, uint16_t, weeks * TL_TIMETABLE_HOURS);
    double kept[TL_TIMETABLE_HOURS] = {0};
    for (const departure *one = hop->all; left && one < hop->all + hop->count; one++) {
        size_t hour = (size_t)one->hour_of_week;
        if (one->is_outward && left[one->week * TL_TIMETABLE_HOURS + hour]++ < timed->turns[hour])
            kept[hour]++;
    }
    for (size_t hour = 0; hour < TL_TIMETABLE_HOURS; hour++)
        if (timed->turns[hour] > 0)
            add_row(run, hop, (double)hour, timed->turns[hour],
                    kept[hour] / (double)(weeks * timed->turns[hour]), rows);
}

static void add_hop(const tl_operation *run, const tl_hop_timetable *timetable, hop_log hop,
                    json_t *rows)
{
    for (size_t i = 0; i < hop.count; i++)
        hop.mean_hours += hop.all[i].hours / (double)hop.count;
    for (size_t i = 0; i < timetable->hop_count; i++) {
        const tl_network_link *link = &run->plan->network->links[timetable->hops[i].link];
        if (link->from == hop.all->from && link->to == hop.all->to) {
            add_timed_turns(run, &hop, &timetable->hops[i], rows);
            return;
        }
    }
    add_usual_departures(run, &hop, rows);
}

void tl_list_timetables(const tl_operation *run, json_t *rows)
{
    departure *all = tl_arena_array(run->scratch, departure, run->trace->legs.count);
    size_t count = all ? list_departures(run, all) : 0, hop_count = 0;
    tl_ranked *hops = tl_arena_array(run->scratch, tl_ranked, count);
    for (size_t first = 0, end = 0; hops && first < count; first = end) {
        while (end < count && all[end].from == all[first].from && all[end].to == all[first].to)
            end++;
        hops[hop_count++] = (tl_ranked){(double)(end - first), first};
    }
    if (hop_count > 0)
        tl_rank(hops, hop_count);
    tl_hop_timetable timetable;
    if (!tl_draw_timetable(run->plan, run->scratch, &timetable))
        return;
    for (size_t i = 0; i < hop_count; i++)
        add_hop(run, &timetable, (hop_log){all + hops[i].index, .count = (size_t)hops[i].weight},
                rows);
}
