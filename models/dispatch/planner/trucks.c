#include <string.h>

#include "models/dispatch/planner/homing.h"
#include "models/dispatch/planner/quitting.h"
#include "models/fleet/market/market.h"
#include "models/fleet/service.h"

/* A time is in doubt by so many usual delays, and by more for each hour that it is off. */
#define LEAST_DOUBT 4.0
#define DOUBT_PER_HOUR 0.1

/* A driver who stands still gains hours in ways that the pace does not foresee. */
#define PACE_HOLDS_HOURS 12

/* A driver who goes on as before is looked at again after so long: one who moves, and one who is
 * free, and so may have sat out a stay at home. */
#define MOVING_LOOK_HOURS 24.0
#define FREE_LOOK_HOURS 2.0

/* A smaller shift of a planned time leaves the prices of a truck's pairs as they are. */
#define NOTED_SHIFT_HOURS 3.0

typedef struct {
    tl_pace *pace;
    int step;
    double driven_hours;
} pacing;

static void note_spell(void *context, int seat, tl_duty_status status, tl_time start, tl_time end)
{
    (void)seat;
    pacing *self = context;
    if (status != TL_DRIVING)
        return;
    double before = self->driven_hours;
    self->driven_hours += end - start;
    for (; self->step <= TL_PACE_STEPS &&
           self->step * TL_PACE_STEP_HOURS <= self->driven_hours + TL_ROUNDING_HOURS;
         self->step++)
        self->pace->hours[self->step] =
            (float)(start - self->pace->from + self->step * TL_PACE_STEP_HOURS - before);
}

static void keep_pace(const tl_world *world, const tl_driver *driver, tl_truck *truck)
{
    tl_pace *pace = &truck->pace;
    if (pace->stretch > 0 && pace->made_for == driver->expected_free_at &&
        truck->free_at < pace->from + PACE_HOLDS_HOURS)
        return;
    tl_duty duty;
    tl_duty_copy(&duty, tl_known_duty(world, driver));
    tl_time at =
        tl_duty_work(&duty, driver->rules, truck->free_at, world->hitch_hours[TL_LEG_DIRECT], NULL);
    *pace = (tl_pace){at, driver->expected_free_at, tl_duty_calendar_stretch(driver->rules), {0}};
    tl_logbook logbook = {note_spell, &(pacing){pace, .step = 1}};
    at = tl_duty_drive(&duty, driver->rules, at, TL_PACE_STEPS * TL_PACE_STEP_HOURS, &logbook);
    pace->hours[TL_PACE_STEPS + 1] = (float)(at - pace->from + TL_PACE_STEP_HOURS * pace->stretch);
    truck->has_news = true;
}

static void add_haul(const tl_world *world, const tl_planner *self, const tl_load *load,
                     tl_truck *truck)
{
    double distance = tl_distance(world->map, truck->place, tl_load_link(load)->from) +
                      tl_leg_distance(world, load);
    truck->place = tl_leg_end(load);
    truck->is_exact = false;
    truck->used_hours += tl_drive_hours(world, distance) + self->atlas->handling_hours;
}

/* The carrier's own load to which the driver's spot load is the way, or NULL. */
static const tl_load *load_after_spot(const tl_driver *driver)
{
    return driver->load && driver->load->spot ? driver->load->spot->then : NULL;
}

/* When the hauls that the driver has yet to begin will have been unloaded. */
static tl_time end_of_hauls(const tl_world *world, const tl_driver *driver)
{
    const tl_load *then = load_after_spot(driver), *last = then ? then : driver->load;
    if (!then || driver->state == TL_DRIVER_HAULING)
        return tl_estimate_haul(world, driver, last, true).end +
               tl_mean_unloading_hours(world, last);
    tl_driver after = *driver;
    tl_foresee_delivery(world, driver->load, &after);
    tl_foresee_delivery(world, then, &after);
    return after.free_at;
}

/* False for a driver whom no plan can count on. */
static bool locate(const tl_world *world, const tl_planner *self, tl_truck *truck)
{
    const tl_driver *driver = truck->driver;
    truck->place = driver->place;
    truck->is_exact = true;
    truck->free_at = tl_known_free_at(world, driver);
    truck->used_hours = 0;
    switch (driver->state) {
    case TL_DRIVER_HOME_TIME:
        truck->free_at = tl_home_time_ends(world, driver);
        truck->is_exact = false;
        return true;
    case TL_DRIVER_TO_LOAD:
    case TL_DRIVER_HAULING:
        if (driver->load && tl_tour_of(driver->load))
            return driver->ticket.line != NULL;
        if (driver->load && driver->state == TL_DRIVER_TO_LOAD) {
            truck->place = tl_load_link(driver->load)->from;
            add_haul(world, self, driver->load, truck);
        }
        if (load_after_spot(driver))
            add_haul(world, self, load_after_spot(driver), truck);
        return true;
    case TL_DRIVER_TO_HOME:
        return !tl_is_due_home(world, driver);
    default:
        return driver->state == TL_DRIVER_FREE;
    }
}

static void look_at(const tl_world *world, const tl_planner *self, tl_driver_memo *memo,
                    tl_truck *truck)
{
    const tl_driver *driver = truck->driver;
    if (driver->state == TL_DRIVER_HAULING)
        memo->expected_free_at = driver->expected_free_at;
    memo->seen_state = driver->state;
    memo->seen_place = driver->place;
    memo->seen_free_at = driver->expected_free_at;
    /* A tour's driver comes on the board with no other sign of it. */
    memo->looks_again_at = driver->load && tl_tour_of(driver->load) ? tl_now(world)
                           : driver->state == TL_DRIVER_FREE ? tl_now(world) + FREE_LOOK_HOURS
                                                             : tl_now(world) + MOVING_LOOK_HOURS;
    tl_place place = truck->place;
    truck->is_located = locate(world, self, truck);
    truck->has_changed = truck->place != place;
    truck->region = self->atlas->region_of[truck->place];
    truck->is_priced = false;
}

void tl_locate_drivers(const tl_world *world, tl_planner *self, const tl_pool *pool)
{
    memset(self->worths.trucks, 0, sizeof self->worths.trucks);
    for (size_t i = 0; i < world->driver_count; i++) {
        tl_driver *driver = &world->drivers[i];
        tl_driver_memo *memo = &self->driver_memos[i];
        tl_truck *truck = &self->trucks.items[i];
        truck->driver = driver;
        truck->has_changed = false;
        truck->has_news = memo->looks_again_at == -INFINITY || memo->seen_state != driver->state ||
                          memo->seen_place != driver->place ||
                          memo->seen_free_at != driver->expected_free_at;
        if (driver->pool != pool)
            truck->is_located = false, memo->looks_again_at = -INFINITY;
        else if (truck->has_news || memo->looks_again_at <= tl_now(world))
            look_at(world, self, memo, truck);
        /* Those on home time are left out: about as many leave for home as come back. */
        self->worths.trucks[truck->region] +=
            truck->is_located && driver->state != TL_DRIVER_HOME_TIME;
    }
}

static double margin_hours(const tl_world *world, const tl_planner *self, tl_time free_at)
{
    return self->delay_hours * (LEAST_DOUBT + DOUBT_PER_HOUR * (free_at - tl_now(world)));
}

/* Works out all that holds until the driver is looked at again. */
static void study(const tl_world *world, const tl_planner *self, tl_truck *truck)
{
    tl_time home_by = truck->home_by;
    bool was_due = truck->is_due;
    keep_pace(world, truck->driver, truck);
    if (truck->used_hours > 0)
        truck->free_at = end_of_hauls(world, truck->driver);
    truck->quit_cost_per_hour = tl_quit_cost_per_hour(world, self, truck->driver);
    truck->is_due = tl_is_due_home(world, truck->driver);
    tl_set_home_date(world, self, truck);
    truck->has_changed |=
        truck->is_due != was_due || fabs(truck->home_by - home_by) > PACE_HOLDS_HOURS ||
        (truck->has_news && fabs(truck->free_at - truck->noted_free_at) > NOTED_SHIFT_HOURS);
    if (truck->has_changed)
        truck->noted_free_at = truck->free_at;
    truck->has_news |= truck->has_changed;
    truck->is_priced = true;
}

static void list_driver(const tl_world *world, tl_planner *self, size_t index, tl_time last_useful)
{
    tl_truck *truck = &self->trucks.items[index];
    tl_time limit = self->driver_memos[index].seen_state == TL_DRIVER_HOME_TIME
                        ? fmin(last_useful, tl_now(world) + TL_HORIZON_HOURS)
                        : last_useful;
    truck->is_listed =
        truck->is_located && truck->free_at + (truck->is_priced ? 0 : truck->used_hours) <= limit;
    if (!truck->is_listed) {
        truck->dual = 0;
        return;
    }
    double overdue_hours = tl_later(0, tl_now(world) - truck->free_at);
    truck->free_at = tl_later(truck->free_at, tl_now(world));
    truck->slack_hours -= overdue_hours;
    if (!truck->is_priced)
        study(world, self, truck);
    truck->order = -INFINITY;
    truck->listed_by = TL_UNMATCHED;
    truck->margin_hours = margin_hours(world, self, truck->free_at);
    truck->home_cost = tl_home_cost_if_kept(world, self, truck);
    truck->keep_value = tl_value_of_truck(self, truck->region, truck->free_at) - truck->home_cost;
}

static void list_truck_of_row(const tl_world *world, tl_planner *self, tl_row_of_plan *row,
                              tl_time last_useful, tl_truck *truck)
{
    truck->place = row->destination;
    truck->region = row->to;
    truck->free_at = row->end + row->unloading_hours;
    truck->is_listed =
        !row->ends_rotation && !self->sheet.is_backlog && truck->free_at <= last_useful;
    truck->has_changed = truck->has_news = fabs(row->end - row->noted_end) > NOTED_SHIFT_HOURS;
    if (truck->has_changed)
        row->noted_end = row->end;
    truck->order = row->order;
    truck->dual = row->truck_dual;
    truck->keep_value = tl_value_of_truck(self, row->to, truck->free_at);
    truck->margin_hours = margin_hours(world, self, truck->free_at);
    truck->driver = NULL;
    truck->listed_by = TL_UNMATCHED;
}

bool tl_list_trucks(const tl_world *world, tl_planner *self)
{
    tl_worksheet *sheet = &self->sheet;
    size_t first = (size_t)tl_first_row_truck(world), count = first + sheet->rows.count;
    if (!tl_vector_reserve(&self->trucks, count) ||
        !tl_vector_reserve(&sheet->truck_of_slot, world->loads.count))
        return false;
    self->trucks.count = count;
    sheet->truck_of_slot.count = world->loads.count;
    for (size_t slot = 0; slot < world->loads.count; slot++)
        sheet->truck_of_slot.items[slot] = TL_UNMATCHED;
    tl_time last_useful = tl_now(world);
    for (size_t i = 0; i < sheet->rows.count; i++)
        last_useful =
            tl_later(last_useful, sheet->rows.items[i]->can_start + TL_PUT_OFF_LOAD_HOURS);
    for (size_t i = 0; i < world->driver_count; i++)
        list_driver(world, self, i, last_useful);
    if (world->scenario->dispatch.planner.heeds_quitting)
        tl_note_usual_quit_cost(world, self);
    for (size_t i = 0, truck = first; i < sheet->rows.count; i++, truck++) {
        tl_row_of_plan *row = sheet->rows.items[i];
        sheet->truck_of_slot.items[row - self->rows_by_slot.items] = (int)truck;
        list_truck_of_row(world, self, row, last_useful, &self->trucks.items[truck]);
    }
    return true;
}
