/* The sleeper split, 49 CFR 395.1(g)(1): two rests stand for the 10 hours if one has 7 hours, the
 * other 2, and both together 10. The limits are then counted from the end of the first, and neither
 * counts against the 14 hours.
 *
 * A first half is left out of the 14 hours at once. That is safe, because the shift is renewed only
 * by a rest that pairs with it, as one of 10 hours always does. */
#include "models/fleet/duty/us_clock.h"

#define LONG_HALF_HOURS 7.0

double tl_split_rest_hours(const tl_us_shift *shift)
{
    bool has_long_half = shift->half_hours + TL_GRACE_HOURS >= LONG_HALF_HOURS;
    return fmax(has_long_half ? TL_US_SHORT_HALF_HOURS : LONG_HALF_HOURS,
                TL_US_REST_HOURS - shift->half_hours);
}

/* A first half must be kept once the driver has driven in the time that it added to the window. */
static bool half_is_owed(const tl_us_clock *us)
{
    return !us->shift.half_is_paired && us->shift.half_hours > 0 &&
           us->last_driving_end > us->shift.window_end - us->shift.half_hours + TL_GRACE_HOURS;
}

tl_us_shift tl_split_after_rest(const tl_clock *clock, tl_time now)
{
    tl_us_shift shift = clock->us.shift;
    double rest_hours = now - clock->last_work_end;
    bool pairs = tl_us_off_for(clock, now, tl_split_rest_hours(&shift));
    if (pairs) {
        shift.window_end = shift.half_end + TL_US_WINDOW_HOURS;
        shift.driven_hours -= shift.driven_before_half_hours;
    } else if (rest_hours < shift.half_hours || half_is_owed(&clock->us)) {
        return shift;
    } else if (!shift.half_is_paired) {
        shift.window_end -= shift.half_hours;
    }
    shift.window_end += rest_hours;
    shift.half_end = now;
    shift.half_hours = rest_hours;
    shift.half_is_paired = pairs;
    shift.driven_before_half_hours = shift.driven_hours;
    return shift;
}
