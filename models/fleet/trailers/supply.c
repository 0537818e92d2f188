/* A trailer for each load, from its shipper until its consignee has emptied it. */
#include "models/fleet/loads/loads.h"
#include "models/fleet/policy.h"
#include "models/fleet/trailers/stock.h"

void tl_trailer_preload(tl_world *world, tl_load *load)
{
    if (load->trailer || !(load->drops & TL_DROP_ORIGIN))
        return;
    tl_place shipper = load->lane->origin;
    tl_time start = load->ready - world->scenario->trailers.kept_to_load_hours;
    tl_trailer *trailer = load->trailer = tl_stock_take(
        world, tl_stock_at(world, shipper, tl_type_of_lane(world->scenario, load->lane)), start);
    if (!trailer) {
        load->lacked_trailer = true;
        load->drops &= (uint8_t)~TL_DROP_ORIGIN;
        tl_draw_stops(world, load);
        return;
    }
    tl_trailer_stand_until(world, trailer, start);
    trailer->load = (int32_t)load->number;
    tl_trailer_spell(world, trailer, TL_TRAILER_LOADING, NULL, shipper, start, load->ready);
}

/* Freight that names no equipment goes in what the truck has. */
static size_t type_for(const tl_world *world, const tl_driver *driver, const tl_load *load)
{
    const tl_stock *brought = world->trailers->claims[driver->tractor->number].at;
    return load->lane->equipment == 0 && brought ? tl_type_of_stock(world, brought)
                                                 : tl_type_of_lane(world->scenario, load->lane);
}

bool tl_trailer_is_at_hand(const tl_world *world, const tl_driver *driver, const tl_load *load)
{
    size_t type = type_for(world, driver, load);
    return tl_stock_has(tl_stock_at(world, driver->place, type), tl_now(world)) ||
           tl_stock_has(tl_stock_at(world, tl_load_link(load)->from, type), tl_now(world));
}

static tl_trailer *take_at_hand(tl_world *world, const tl_driver *driver, tl_place shipper,
                                size_t type)
{
    tl_time now = tl_now(world);
    tl_stock *here = tl_stock_at(world, driver->place, type);
    tl_stock *there = tl_stock_at(world, shipper, type);
    bool from_there = tl_stock_has(there, now) &&
                      (!tl_stock_has(here, now) || !tl_should_bring(world, driver, shipper, type));
    return tl_stock_take(world, from_there ? there : here, now);
}

/* A driver who works in turns, or on a battery, cannot go far out of the way. */
static bool can_fetch(const tl_driver *driver)
{
    return !tl_fleet_of(driver)->works_in_turns && !tl_has_battery(tl_fleet_of(driver)->terms);
}

/* The trailer that could be at the shipper soonest. Driving costs money as well as time, so its
 * hours count twice. */
static tl_trailer *soonest(const tl_world *world, const tl_driver *driver, tl_place shipper,
                           size_t type)
{
    bool fetches = can_fetch(driver);
    tl_trailer *best = NULL;
    double least = INFINITY;
    for (tl_place place = 0; place < world->map->place_count; place++) {
        tl_trailer *trailer = tl_stock_at(world, place, type)->first;
        if (!trailer)
            continue;
        double distance = tl_distance(world->map, place, shipper) +
                          (fetches ? tl_distance(world->map, driver->place, place) : 0);
        double hours =
            fmax(0, trailer->since - tl_now(world)) + 2 * tl_drive_hours(world, distance);
        if (hours < least) {
            least = hours;
            best = trailer;
        }
    }
    return best;
}

static void find_elsewhere(tl_world *world, const tl_driver *driver, tl_load *load, size_t type)
{
    load->lacked_trailer = true;
    load->trailer = soonest(world, driver, tl_load_link(load)->from, type);
    if (load->trailer)
        tl_stock_remove(world, load->trailer);
}

tl_place tl_trailer_secure(tl_world *world, tl_driver *driver, tl_load *load)
{
    tl_place start = tl_load_link(load)->from;
    tl_trailer_preload(world, load);
    if (load->trailer && load->trailer->load >= 0)
        return start;
    size_t type = type_for(world, driver, load);
    if (!load->trailer)
        load->trailer = take_at_hand(world, driver, start, type);
    if (!load->trailer)
        find_elsewhere(world, driver, load, type);
    tl_trailer *trailer = load->trailer;
    if (!trailer) {
        tl_load_hold_in(world, load, &world->trailers->wanting[type]);
        return TL_NO_PLACE;
    }
    if (!can_fetch(driver) && trailer->place != start && trailer->place != driver->place)
        tl_trailer_send(world, trailer, start);
    if (trailer->since <= tl_now(world))
        return trailer->place == driver->place ? start : trailer->place;
    tl_set_aside(world, load, trailer->since);
    return TL_NO_PLACE;
}

void tl_trailer_give_back(tl_world *world, tl_trailer *trailer)
{
    const tl_ticket *first = world->trailers->wanting[trailer->type].first;
    if (!first) {
        tl_stock_put(world, trailer);
        return;
    }
    tl_load *load = first->holder;
    load->trailer = trailer;
    tl_set_aside(world, load, tl_later(tl_now(world), trailer->since));
}

void tl_trailer_forgo(tl_world *world, tl_load *load)
{
    tl_trailer *trailer = load->trailer;
    if (!trailer || trailer->load >= 0)
        return;
    load->trailer = NULL;
    tl_trailer_give_back(world, trailer);
}

static void count_delivery(tl_world *world, const tl_load *load)
{
    tl_trailer_totals *totals = &world->trailers->totals;
    totals->loads++;
    totals->ready_loads += !load->lacked_trailer;
    totals->stops += 2;
    totals->drop_stops += !!(load->drops & TL_DROP_ORIGIN) + !!(load->drops & TL_DROP_DESTINATION);
}

static void count_service(tl_world *world, const tl_load *load, bool delivered)
{
    tl_trailer_service *sized = &world->trailers->sized;
    if (world->scenario->trailers.types[tl_type_of_lane(world->scenario, load->lane)].count > 0)
        return;
    sized->loads++;
    sized->lacked += load->lacked_trailer;
    bool is_late = !delivered || load->arrived > load->due;
    sized->late += is_late;
    sized->lacked_and_late += load->lacked_trailer && is_late;
}

/* Freight that goes on by another carrier leaves its trailer where that stands. */
void tl_trailer_release(tl_world *world, tl_load *load, bool delivered)
{
    tl_trailer *trailer = load->trailer;
    tl_time now = tl_now(world);
    if (delivered && tl_is_measuring(world))
        count_delivery(world, load);
    if (!load->declined && tl_is_measuring(world))
        count_service(world, load, delivered);
    if (!trailer)
        return;
    tl_trailer_stand_until(world, trailer, now);
    if (delivered && load->drops & TL_DROP_DESTINATION &&
        trailer->place == load->lane->destination) {
        tl_stream stream =
            tl_stream_open(world->seed, TL_DRAW_TRAILER_KEPT, load->lane->stream_key, load->serial);
        double hours = tl_distribution_draw(&world->scenario->trailers.kept_to_unload, &stream);
        tl_trailer_spell(world, trailer, TL_TRAILER_UNLOADING, NULL, trailer->place, now,
                         now + hours);
    }
    trailer->load = -1;
    tl_trailer_forgo(world, load);
}
