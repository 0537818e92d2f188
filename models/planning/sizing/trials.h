/* The state of a search for a fleet, and its trials. For this folder alone.
 *
 * All trials of a search see the same "usual" loads, and those that confirm it "fresh" ones. */
#ifndef TL_SIZING_TRIALS_H
#define TL_SIZING_TRIALS_H

#include "models/planning/sizing/goals.h"
#include "models/planning/sizing/search.h"

/* A search ends when it knows the count to this share. Tractors are a sixth of a carrier's cost. */
#define TL_SIZE_RESOLUTION 0.03
/* Pilots on the same loads still differ by this share of their cost, by chance. */
#define TL_COST_NOISE 0.002

/* The drivers, or the tractors, of the pools that are searched. At a level of slack, a pool has
 * base + span * (level + lean) of them. */
typedef struct {
    bool of_tractors;
    double *base, *span, *lean; /* by cell; the span is 0 for one that is not searched */
    double total_base, total_span;
    bool is_set_by_goals; /* the next smaller count missed one, and was not merely dearer */
} tl_slack;

typedef struct {
    size_t *drivers, *tractors;
    tl_pilot_result result;
} tl_tried_fleet;

/* What is remembered of each trial on the usual loads. */
typedef struct tl_past_trial {
    size_t drivers, tractors;
    tl_pilot_result result; /* with its luck left in */
    const struct tl_past_trial *earlier;
} tl_past_trial;

typedef struct {
    const tl_plan *plan;
    tl_fleet_size given;
    tl_sizing_options options;
    tl_arena *arena;
    size_t cell_count;
    tl_pilots pilots;
    size_t trials, most_drivers;
    const tl_past_trial *past; /* the latest first */
    tl_goals goals;
    tl_tried_fleet ample, best;
    bool has_looked_closer;
    tl_slack drivers, tractors;
} tl_fleet_search;

/* At least 1. A quarter or more rounds up. */
size_t tl_whole_count(double count);

/* Peaks of the week ask for a share of the workload, and chance for its root, as in any queue. */
double tl_slack_span(double workload);

bool tl_copy_counts(tl_fleet_search *s, tl_fleet_size size, tl_tried_fleet *copy);

tl_fleet_size tl_size_tried(const tl_tried_fleet *fleet);

/* Each sets the fleet's result. The first two leave its luck in; see tl_discount_luck. */
bool tl_try_on_runs(tl_fleet_search *s, tl_tried_fleet *fleet, size_t first_run, size_t runs);
bool tl_try_as_ample(tl_fleet_search *s, tl_tried_fleet *fleet);
bool tl_try_on_usual_loads(tl_fleet_search *s, tl_tried_fleet *fleet);
bool tl_try_on_fresh_loads(tl_fleet_search *s, tl_tried_fleet *fleet);

#endif
