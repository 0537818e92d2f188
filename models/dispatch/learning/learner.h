/* A policy that dispatches as `lookahead` does, and improves its values as it goes. */
#ifndef TL_LEARNING_LEARNER_H
#define TL_LEARNING_LEARNER_H

#include "models/dispatch/learning/values.h"

/* Runs the plan once, with a policy of its own in place of the plan's. The values end as their
 * means over the later part of the run, whose length must be finite. */
bool tl_learn(const tl_plan *plan, tl_seed seed, tl_values *values, tl_error *error);

#endif
