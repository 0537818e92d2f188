/* The master problem: the first stage with assets open by any share, and a few estimates of the
 * recourse that cuts push up. Its optimum is a lower bound.
 *
 * Cuts are dear and rows slow the simplex, so cuts wait in a pool and enter the linear program only
 * while they matter. When the pool is full it forgets the oldest, which only weakens the bound. */
#ifndef TL_TWO_STAGE_MASTER_H
#define TL_TWO_STAGE_MASTER_H

#include "models/optimizers/siting/two_stage/recourse.h"
#include "sim/arena.h"

typedef struct tl_master tl_master;

/* `typical_cost`, about the size of the objective, sets the scale of the tolerances. */
tl_master *tl_master_create(const tl_two_stage_problem *problem, size_t estimate_count,
                            double typical_cost, tl_arena *arena);
void tl_master_free(tl_master *master); /* before its arena; NULL is fine */

/* The estimate is at least `cut`, and never below 0. */
void tl_master_add_cut(tl_master *master, size_t estimate, const double *cut);

/* Cuts off this one design. */
void tl_master_exclude(tl_master *master, const bool *open);

void tl_master_set_range(tl_master *master, size_t asset, double lower, double upper);

/* Gives the optimal point and a value that is never too high, or INFINITY if no point is left. */
bool tl_master_solve(tl_master *master, double *point, double *value);

/* The objective at a point, as far as the cuts know: INFINITY if they rule it out. */
double tl_master_value_at(tl_master *master, const double *point);

#endif
