#include "models/fleet/warm.h"
#include "models/fleet/ledger/book_pages.h"
#include "models/fleet/loads/loads.h"
#include "sim/prefetch.h"

void tl_warm_driver(const tl_driver *driver)
{
    tl_prefetch(driver, offsetof(tl_driver, duty) + sizeof driver->duty.seats[0]);
    tl_prefetch(&driver->yard, offsetof(tl_driver, experience) - offsetof(tl_driver, yard));
}

void tl_warm_subject(void *context, void *subject)
{
    const tl_world *world = context;
    if (!tl_lies_in(subject, world->drivers, world->driver_count * sizeof(tl_driver))) {
        tl_arrivals_warm(world, subject);
        return;
    }
    const tl_driver *driver =
        &world->drivers[(size_t)((char *)subject - (char *)world->drivers) / sizeof(tl_driver)];
    tl_warm_driver(driver);
    tl_prefetch(&world->ledger.books->bookmarks[driver - world->drivers], sizeof(tl_bookmark));
    if (driver->load)
        tl_prefetch(driver->load, sizeof *driver->load);
}
