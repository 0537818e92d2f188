/* One lane's relaxation, in which it may send through each asset no more than the share that is
 * open. The duals are the lane's tolls: what it would pay for more of each asset.
 *
 * A revised simplex whose columns are routes, found by the router as they are needed. It has a few
 * dozen rows and is solved millions of times, which is why it is not left to GLPK. */
#ifndef TL_UNCERTAIN_RELAYS_TOLLS_H
#define TL_UNCERTAIN_RELAYS_TOLLS_H

#include "models/optimizers/siting/uncertain_relays/router.h"

#define TL_TOLL_ROWS 160

/* Row 0 shares out the lane. Each other row limits one of the router's resources. */
typedef struct {
    tl_router *router;
    size_t row_count;
    size_t resources[TL_TOLL_ROWS];
    double duals[TL_TOLL_ROWS]; /* at least 0: the tolls */
    double flows[TL_TOLL_ROWS]; /* the share of the lane that uses the resource, or any route */

    size_t slack_of[TL_TOLL_ROWS]; /* the row whose slack is basic here, or TL_TOLL_ROWS */
    double values[TL_TOLL_ROWS], column[TL_TOLL_ROWS];
    double inverse[TL_TOLL_ROWS][TL_TOLL_ROWS];
    size_t *rows;  /* by resource; 0 for none */
    double *tolls; /* by resource */
} tl_toll_solver;

tl_toll_solver *tl_toll_solver_create(tl_router *router, tl_arena *arena);

/* The router must be prepared with nothing closed. A load with no route costs `fallback`. Gives the
 * least that a load can cost with the tolls that were found, even if it stopped short of the best.
 */
double tl_find_tolls(tl_toll_solver *solver, const tl_relay_demand *lane, const double *point,
                     double fallback);

/* For a rank resource, the site that must be closed; else TL_NO_SITE. */
uint32_t tl_site_passed_over(const tl_router *router, const tl_relay_demand *lane, size_t resource);

#endif
