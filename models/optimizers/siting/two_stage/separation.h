/* Separation: asks the recourse for its cuts at a point, and bundles them for the master.
 *
 * The expected cost has one estimate for each bundle. CVaR has one more, whose cut weighs the
 * scenarios that are dearest at the point: Kuenzi-Bay and Mayer (2006), "Computational aspects of
 * minimizing conditional value-at-risk". */
#ifndef TL_TWO_STAGE_SEPARATION_H
#define TL_TWO_STAGE_SEPARATION_H

#include "models/optimizers/siting/two_stage/master.h"
#include "models/optimizers/siting/two_stage/search.h"

typedef enum {
    TL_ONE_CUT,
    TL_CUT_BY_GROUP,
    TL_CUT_BY_SCENARIO,
} tl_cut_bundling;

/* All that tells one exact method from another. */
typedef struct {
    tl_cut_bundling bundling;
    bool by_part;        /* each bundle is split further by the parts of the recourse */
    bool pareto_optimal; /* of the cuts that are tight at a point, take the highest at the core */
} tl_cut_plan;

typedef struct {
    tl_two_stage_search *search;
    tl_cut_plan plan;
    tl_master *master; /* the caller frees it */
    double scale;      /* the cost that the master was scaled for */
    tl_cuts cuts;
    size_t bundle_count, estimate_count;
    double *sums;    /* a cut for each estimate */
    double *heights; /* by scenario */
} tl_separator;

bool tl_separator_init(tl_separator *separator, tl_two_stage_search *search, tl_cut_plan plan);
bool tl_separate(tl_separator *separator, const double *point);

/* Whether the best design has become so much cheaper that the master cannot tell it from others. */
bool tl_separator_is_too_coarse(const tl_separator *separator);

#endif
