/* Tractors change hands only at home. A driver who gets there parks, and the tractor goes to the
 * driver who has waited longest for one; where there are enough, that is the same driver again. */
#include "models/fleet/operations.h"

void tl_tractor_park(tl_world *world, tl_driver *driver)
{
    tl_yard *yard = driver->yard;
    tl_tractor *tractor = driver->tractor;
    driver->tractor = NULL;
    /* Whoever came due while waiting starts home time instead. */
    while (yard->unseated.first) {
        tl_driver *next = yard->unseated.first->holder;
        tl_line_leave(&next->ticket);
        if (!tl_home_time_begin(world, next)) {
            next->tractor = tractor;
            tl_driver_offer(world, next);
            return;
        }
    }
    tractor->next_parked = yard->parked;
    yard->parked = tractor;
}

void tl_tractor_seat(tl_world *world, tl_driver *driver)
{
    tl_yard *yard = driver->yard;
    driver->tractor = yard->parked;
    if (!driver->tractor) {
        driver->state = TL_DRIVER_UNSEATED;
        tl_line_join(&yard->unseated, &driver->ticket);
        return;
    }
    yard->parked = driver->tractor->next_parked;
    tl_driver_offer(world, driver);
}
