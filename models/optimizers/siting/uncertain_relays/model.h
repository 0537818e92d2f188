/* Relays as a recourse: what the parts of this folder share.
 *
 * The assets are the sites and then, if they cost anything, the hops. A scenario's id is its index,
 * and the mean demand comes after the last. */
#ifndef TL_UNCERTAIN_RELAYS_MODEL_H
#define TL_UNCERTAIN_RELAYS_MODEL_H

#include "models/optimizers/siting/uncertain_relays/router.h"
#include "models/optimizers/siting/uncertain_relays/uncertain_relays.h"

/* How one design moves the loads. */
typedef struct {
    tl_arena arena;
    struct tl_relay_flows *flows; /* by position in the list of scenarios */
} tl_costed_design;

typedef struct {
    tl_two_stage_problem problem; /* without starts */
    tl_relay_network network;
    tl_router router;

    const double **loads; /* by scenario id, then lane */
    size_t *groups;       /* by scenario id; the mean is alone in the last */
    double *capacities;   /* by site; INFINITY wherever one can never bind */
    bool capacitated;
    uint32_t (*hop_ends)[2]; /* by hop, the lower site first */

    /* Lanes that start near each other are summed together, in cuts and in columns. */
    uint32_t *regions; /* by lane */
    size_t region_count;
    double typical_load_cost;

    double *design_prices; /* by group, then site: of capacity, in the last design costed */
    struct tl_relay_cutter *cutter;
    tl_costed_design latest, best;
    tl_budget clock; /* of the whole solve; at first without a limit */
} tl_relay_model;

/* Checks the uncertainty. The model must stay where it is, and starts as {0}. */
bool tl_relay_model_init(tl_relay_model *model, const tl_relay_problem *problem,
                         const tl_relay_uncertainty *uncertainty, tl_arena *arena);
void tl_relay_model_free(tl_relay_model *model);

/* Fills in the lanes' mean loads over some scenarios, equally weighted if none is at all likely. */
void tl_relay_mean_loads(const tl_relay_model *model, tl_two_stage_scenarios scenarios,
                         double *loads);

/* The plain relay problem at those mean loads. */
bool tl_relay_mean_problem(const tl_relay_model *model, tl_two_stage_scenarios scenarios,
                           tl_arena *arena, tl_relay_problem *problem);

/* The recourse's functions: in cost.c, cuts.c and polish.c. */
bool tl_relay_recourse_cost(void *context, tl_two_stage_scenarios scenarios, bool *open,
                            double *costs, tl_error *error);
void tl_relay_recourse_keep(void *context);
bool tl_relay_recourse_cut(void *context, tl_two_stage_scenarios scenarios, const double *point,
                           tl_cuts *cuts, tl_error *error);
bool tl_relay_recourse_polish(void *context, tl_two_stage_scenarios scenarios, const double *point,
                              bool *open, tl_budget *budget, tl_error *error);

#endif
