/* What is agreed with a load's customer: its appointments, when it is due, and what it pays. */
#include "models/fleet/itinerary.h"
#include "models/fleet/loads/loads.h"

/* A driverless fleet makes the promises that one with drivers would, so that the two compare. */
static tl_duty_rules promised_rules(const tl_world *world)
{
    const tl_fleet *fleet = tl_fleet_for(world, TL_LEG_DIRECT);
    if (!fleet->terms->driverless.is_on)
        return fleet->rules[TL_ROLE_SOLO];
    tl_fleet_section manned = *fleet->terms;
    manned.hours_of_service = manned.driverless.peoples_rules;
    return tl_duty_rules_for(&manned, TL_ROLE_SOLO);
}

/* Ends with the drive, and then the wait to be let in. */
static const tl_step *plan_leg(const tl_world *world, const tl_load *load, const tl_link *link,
                               tl_time time, tl_itinerary *way)
{
    tl_place to = link->kind == TL_LEG_DIRECT ? load->lane->destination : link->to;
    way->count = 0;
    tl_step *pickup = tl_add_pickup(way, world, link, load, NULL);
    /* The promise is the same whatever becomes of the trailer. */
    if (tl_leg_starts_at_customer(link->kind))
        pickup->dwell.handling_hours = tl_hours_at(world, link->from)->loading_hours;
    const tl_step *let_in =
        tl_add_haul(way, world, link->kind, load, to, tl_link_distance(world, link, load->lane));
    tl_duty_rules rules = promised_rules(world);
    tl_estimate(world, way, &tl_rested_duty, &rules, time, NULL);
    return let_in;
}

tl_time tl_nominal_arrival(const tl_world *world, const tl_load *load, const tl_link *link,
                           tl_time time)
{
    tl_itinerary way;
    return plan_leg(world, load, link, time, &way)->end;
}

static void make_appointments(const tl_world *world, const tl_order *order, const tl_link *direct,
                              tl_load *load)
{
    const tl_demand_section *demand = &world->scenario->demand;
    const tl_lane *lane = load->lane;
    if (order->logged) {
        load->pickup_appointment = order->logged->pickup_appointment;
        load->delivery_appointment = order->logged->delivery_appointment;
    }
    /* A service keeps times of its own. */
    if (order->consignment ||
        demand->appointments.pickup_share + demand->appointments.delivery_share == 0)
        return;
    tl_stream stream =
        tl_stream_open(world->seed, TL_DRAW_APPOINTMENTS, lane->stream_key, load->serial);
    bool at_origin = tl_stream_uniform(&stream) < demand->appointments.pickup_share;
    bool at_destination = tl_stream_uniform(&stream) < demand->appointments.delivery_share;
    if (at_origin && isnan(load->pickup_appointment))
        load->pickup_appointment = tl_next_slot(tl_doors(world, lane->origin, true), load->ready);
    if (!at_destination || !isnan(load->delivery_appointment))
        return;
    tl_itinerary way;
    tl_time arrival = plan_leg(world, load, direct, load->ready, &way)->start;
    tl_time slot = tl_next_slot(tl_doors(world, lane->destination, true),
                                arrival + demand->appointments.slack_hours);
    /* Nobody books a slot that would make the load late. */
    if (!(slot > order->due))
        load->delivery_appointment = slot;
}

static void set_due_times(const tl_world *world, const tl_order *order, const tl_link *direct,
                          tl_load *load)
{
    const tl_demand_section *demand = &world->scenario->demand;
    double grace_hours = demand->appointments.grace_hours;
    load->pickup_due = isnan(load->pickup_appointment)
                           ? tl_next_open(tl_doors(world, direct->from, true), load->ready) +
                                 demand->pickup_window_hours
                           : load->pickup_appointment + grace_hours;
    load->due = fmax(order->due, load->delivery_appointment + grace_hours);
    if (isnan(load->due))
        load->due = isfinite(demand->delivery_window_hours)
                        ? tl_nominal_arrival(world, load, direct, load->ready) +
                              demand->delivery_window_hours
                        : INFINITY;
}

static double revenue_of(const tl_world *world, const tl_order *order, const tl_lane *lane)
{
    const tl_demand_section *demand = &world->scenario->demand;
    /* A service decides how many loads its freight makes, so they cannot be what is paid for. */
    if (order->consignment)
        return 0;
    double revenue = isnan(order->revenue) ? lane->revenue : order->revenue;
    if (isnan(revenue))
        revenue = demand->revenue.per_load + demand->revenue.per_distance * lane->distance;
    double excess =
        world->scenario->costs.fuel_per_distance - demand->revenue.surcharge_base_per_distance;
    return excess > 0 ? revenue + demand->revenue.surcharge_share * excess * lane->distance
                      : revenue;
}

void tl_promise(const tl_world *world, const tl_order *order, tl_load *load)
{
    tl_link direct; /* Only what a leg's steps read, since this is done for every load. */
    direct.kind = TL_LEG_DIRECT;
    direct.from = load->lane->origin;
    direct.to = load->lane->destination;
    make_appointments(world, order, &direct, load);
    set_due_times(world, order, &direct, load);
    load->revenue = revenue_of(world, order, load->lane);
}
