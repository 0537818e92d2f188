/* The services: one for each optional section that acts in a run. See models/fleet/service.h. */
#ifndef TL_DISPATCH_SERVICES_H
#define TL_DISPATCH_SERVICES_H

#include "models/fleet/service.h"

/* In the order in which they are prepared and opened. */
#define TL_SERVICES(ROW)                                                                           \
    ROW(flows)                                                                                     \
    ROW(traffic)                                                                                   \
    ROW(renewals) ROW(outages) ROW(boxes) ROW(tours) ROW(warehouses) ROW(terminals) ROW(air_cargo)

#define TL_DECLARE_SERVICE(section) extern const tl_service tl_service_##section;
TL_SERVICES(TL_DECLARE_SERVICE)

/* Prepares the services that plan->scenario uses, and replaces it by a copy with their lanes. */
bool tl_engage_services(tl_plan *plan, int threads, tl_arena *arena);

#endif
