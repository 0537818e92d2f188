/* The cheapest way to move one scenario's loads over one design, within the sites' capacities.
 *
 * Dantzig-Wolfe decomposition: a plan routes every lane at some prices for capacity, and a linear
 * program mixes the plans region by region. Its duals, smoothed as by Wentges (1997), are the next
 * prices. The program has a row for each site and region, however many lanes there are. */
#ifndef TL_UNCERTAIN_RELAYS_FLOWS_H
#define TL_UNCERTAIN_RELAYS_FLOWS_H

#include "models/optimizers/siting/uncertain_relays/model.h"

typedef enum {
    TL_FLOWS_FIT,
    TL_FLOWS_UNSERVED,   /* a lane has no way to go */
    TL_FLOWS_OVERLOADED, /* lanes that may not go direct need more capacity */
} tl_flows_status;

typedef struct tl_flow_plan {
    tl_toll_prices tariff;
    double *shares; /* by region */
    struct tl_flow_plan *next;
} tl_flow_plan;

typedef struct tl_relay_flows {
    tl_flows_status status;
    double cost; /* INFINITY unless they fit */
    double excess_loads;
    /* By site: what a load more of capacity would save, in money or else in excess loads. */
    double *prices;
    tl_flow_plan *plans;
} tl_relay_flows;

/* `group` says whose prices to start from. The flows live in the arena, and refer to `open`.
 * Once the model's clock has run out, flows that fit may not be the cheapest. */
bool tl_relay_flows_solve(tl_relay_model *model, const bool *open, const double *loads,
                          size_t group, tl_arena *arena, tl_relay_flows *flows);

/* Visits each route that carries a share of a lane, some more than once. Direct has no sites. */
typedef void tl_flow_visitor(void *context, size_t lane, const tl_path *path, double share);
void tl_relay_flows_visit(tl_relay_model *model, const tl_relay_flows *flows,
                          tl_flow_visitor *visit, void *context);

#endif
