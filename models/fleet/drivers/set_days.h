/* Set days: weekly home time, and shifts.
 *
 * Both divide a driver's calendar into spells of work, in the home's local time. A driver takes
 * only what should let them be home when the present spell ends, which is `home_time.due`, and
 * stays there until the next begins. For the fleet's own use, and for drivers whose fleet
 * has_set_days. */
#ifndef TL_FLEET_SET_DAYS_H
#define TL_FLEET_SET_DAYS_H

#include "models/fleet/policy.h"

typedef struct {
    tl_time start, end;
} tl_spell;

/* The present one, or the next for a driver who is at home between two. */
tl_spell tl_set_days_ahead(const tl_world *world, const tl_driver *driver);

/* When the days on begin for the n-th of a crew of `count`, from the first Monday's midnight. */
double tl_rostered_start_hours(const tl_shifts_section *shifts, size_t n, size_t count);

/* Gives that driver their days and hour. */
void tl_set_days_assign(const tl_world *world, tl_driver *driver, size_t n, size_t count);

/* Moves on to the spell of work that holds the present time, or else to the next. */
void tl_set_days_renew(const tl_world *world, tl_driver *driver);

/* When a driver who has come home from the present spell is back at work. */
tl_time tl_set_days_back_at(const tl_world *world, const tl_driver *driver);

/* Whether days off follow the present spell, and not just a night. */
bool tl_set_days_end_week(const tl_world *world, const tl_driver *driver);

/* Whether the driver should be home in time after this leg; or must take it all the same, because
 * no driver could be. */
bool tl_fits_set_days(const tl_world *world, const tl_driver *driver, const tl_load *load);

/* When a free driver must set out for home, as the duty clocks stand. Rest makes that later. */
tl_time tl_set_days_leave_by(const tl_world *world, const tl_driver *driver);

#endif
