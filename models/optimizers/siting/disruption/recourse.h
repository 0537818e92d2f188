/* The inside of a tl_disruption_recourse, for the methods that want its relaxation too. */
#ifndef TL_DISRUPTION_RECOURSE_H
#define TL_DISRUPTION_RECOURSE_H

#include "models/optimizers/siting/disruption/split.h"

struct tl_disruption_recourse {
    tl_split split;
    double *shares;     /* by site */
    tl_ranked *order;   /* the customers, largest first */
    size_t *best;       /* by customer: its outlet */
    size_t *trial;      /* the same, in the branch that is being tried */
    tl_ranked *choices; /* [customer * outlet_count + k]: its outlets and regrets, the least last */
    double best_regret;
    uint64_t last_step;
};

#endif
