/* Each driver's shifts: as rostered, or for a driver on call as the duty log has them. */
#include "analysis/operating/parts.h"
#include "models/fleet/drivers/set_days.h"
#include "models/fleet/ledger/metrics.h"

/* Time off that ends a shift. It is shorter than any daily rest, and longer than any wait. */
#define BETWEEN_SHIFTS_HOURS 8.0
/* A start is steady if it lies this near the last one's time of day. */
#define STEADY_HOURS 2.0
#define RADIANS_PER_HOUR (2 * M_PI / TL_HOURS_PER_DAY)

typedef struct {
    tl_time start, end; /* of the shift so far; `end` is 0 before the first */
    double last_hour;   /* of the week, at which the one before began */
    double shifts, steady_shifts;
    double east, north; /* the starts, summed as points on a clock's face */
    bool is_rostered;
    const char *days[7];
} roster;

static void end_shift(const tl_operation *run, tl_place home, roster *own)
{
    if (own->end == 0 || own->start < run->measured.start || own->start > run->measured.end)
        return;
    double hour = tl_hour_of_week(run->plan, home, own->start);
    own->steady_shifts += own->shifts++ > 0 &&
                          fabs(remainder(hour - own->last_hour, TL_HOURS_PER_DAY)) <= STEADY_HOURS;
    own->last_hour = hour;
    own->east += cos(hour * RADIANS_PER_HOUR);
    own->north += sin(hour * RADIANS_PER_HOUR);

    /* The last day is left out, since its shifts may not have ended. */
    tl_time week_end =
        fmax(run->measured.end - TL_HOURS_PER_DAY, run->measured.start + TL_HOURS_PER_WEEK);
    if (own->start < week_end - TL_HOURS_PER_WEEK || own->start >= week_end)
        return;
    const char **day = &own->days[(int)(hour / TL_HOURS_PER_DAY) % 7];
    *day = tl_words(run->scratch, "%s%s%s-%s", *day ? *day : "", *day ? " " : "",
                    tl_hour_text(hour, run->scratch),
                    tl_hour_text(hour + own->end - own->start, run->scratch));
}

/* The roster's first week, in place of the one that was worked. */
static void post_shifts(const tl_operation *run, const tl_shifts_section *shifts,
                        double start_hours, roster *own)
{
    uint64_t cycle = shifts->days_on + shifts->days_off;
    uint64_t first_day = (uint64_t)(start_hours / TL_HOURS_PER_DAY) % cycle;
    const char *text = tl_words(run->scratch, "%s-%s", tl_hour_text(start_hours, run->scratch),
                                tl_hour_text(start_hours + shifts->length_hours, run->scratch));
    for (uint64_t day = 0; day < TL_COUNT(own->days); day++)
        own->days[day] = (day + cycle - first_day) % cycle < shifts->days_on ? text : NULL;
    own->is_rostered = true;
}

/* Drivers are numbered crew by crew. */
static void post_rosters(const tl_operation *run, roster *own)
{
    const tl_roster *all = &run->plan->roster;
    for (const tl_crew *crew = all->crews; crew < all->crews + all->crew_count; crew++) {
        const tl_shifts_section *shifts = &tl_fleet_terms(run->plan->scenario, crew->fleet)->shifts;
        for (size_t n = 0; shifts->days_on > 0 && n < crew->members; n++)
            post_shifts(run, shifts, tl_rostered_start_hours(shifts, n, crew->members), own + n);
        own += crew->members;
    }
}

static json_t *row_of(const tl_operation *run, const tl_driver_record *driver, const roster *own)
{
    double weeks = tl_measured_weeks(run);
    double usual_hour = atan2(own->north, own->east) / RADIANS_PER_HOUR + TL_HOURS_PER_DAY;
    json_t *row =
        json_pack("[i s s s s o o o o]", driver->driver, tl_place_name(run, (tl_place)driver->home),
                  driver->role, own->is_rostered ? "rostered" : "on call",
                  own->shifts > 0 ? tl_hour_text(round(4 * usual_hour) / 4, run->scratch) : "",
                  tl_rounded(own->shifts > 1 ? own->steady_shifts / (own->shifts - 1) : NAN, 2),
                  tl_rounded(tl_ratio(own->shifts, weeks), 1),
                  tl_rounded(tl_ratio(driver->on_duty_hours, weeks), 1),
                  tl_rounded(tl_ratio(driver->nights_away, weeks), 1));
    for (int day = 0; day < 7; day++)
        json_array_append_new(row, json_string(own->days[day] ? own->days[day] : "off"));
    return row;
}

void tl_list_rosters(const tl_operation *run, json_t *rows)
{
    const tl_trace *trace = run->trace;
    roster *rosters = tl_arena_array(run->scratch, roster, trace->drivers.count);
    for (size_t i = 0; rosters && i < trace->duty.count; i++) {
        const tl_duty_record *spell = &trace->duty.items[i];
        roster *own = &rosters[spell->driver];
        if (spell->seat > 0)
            continue;
        if (own->end == 0 || spell->start >= own->end + BETWEEN_SHIFTS_HOURS) {
            end_shift(run, (tl_place)trace->drivers.items[spell->driver].home, own);
            own->start = spell->start;
        }
        own->end = spell->end;
    }
    if (!rosters)
        return;
    for (size_t i = 0; i < trace->drivers.count; i++)
        end_shift(run, (tl_place)trace->drivers.items[i].home, &rosters[i]);
    post_rosters(run, rosters);
    for (size_t i = 0; i < trace->drivers.count; i++)
        json_array_append_new(rows, row_of(run, &trace->drivers.items[i], &rosters[i]));
}
