#include "models/optimizers/siting/two_stage/master.h"

#include <math.h>
#include <stdint.h>

#include "models/optimizers/lp/lp.h"

#define SCALED_OBJECTIVE 1e4 /* large beside GLPK's tolerances of 1e-7 */
#define DEAREST_ASSET 1e5    /* prohibitive already; more would blunt GLPK's tolerances */
#define HIGHEST_CUT 1e7
#define VIOLATION 2e-6
#define NEGLIGIBLE_SLOPE 1e-7
#define NO_CUT SIZE_MAX

typedef struct {
    size_t estimate; /* estimate_count for a feasibility cut */
    bool in_program;
} pooled_cut;

struct tl_master {
    const double *fixed_costs;
    double *lower, *upper; /* by asset */
    size_t asset_count, estimate_count;
    double cost_unit;
    tl_lp *lp;
    tl_error *error;

    pooled_cut *pool;
    double *coefficients; /* asset_count + 1 for each place in the pool */
    size_t pool_count, pool_capacity, next_place;
    size_t *row_cuts; /* the place of each row of the program */
    size_t row_count;

    double *heights; /* by estimate, and then one for all feasibility cuts */
    size_t *highest;
    size_t *slack_rows;
    tl_lp_term *terms;
    double *scratch_cut;
};

static size_t row_limit(const tl_master *master)
{
    return 2 * (master->asset_count + master->estimate_count) + 10;
}

tl_master *tl_master_create(const tl_two_stage_problem *problem, size_t estimate_count,
                            double typical_cost, tl_arena *arena)
{
    tl_master *master = tl_arena_array(arena, tl_master, 1);
    if (!master)
        return NULL;
    size_t width = problem->asset_count + 1;
    *master = (tl_master){.fixed_costs = problem->fixed_costs,
                          .asset_count = problem->asset_count,
                          .estimate_count = estimate_count,
                          .cost_unit = typical_cost > 0 ? typical_cost / SCALED_OBJECTIVE : 1,
                          .error = arena->error};
    size_t capacity = master->pool_capacity = 2000 + row_limit(master) + 30 * estimate_count;
    master->pool = tl_arena_array(arena, pooled_cut, capacity);
    master->coefficients = tl_arena_array(arena, double, capacity *width);
    master->row_cuts = tl_arena_array(arena, size_t, capacity);
    master->slack_rows = tl_arena_array(arena, size_t, capacity);
    master->heights = tl_arena_array(arena, double, estimate_count + 1);
    master->highest = tl_arena_array(arena, size_t, estimate_count + 1);
    master->terms = tl_arena_array(arena, tl_lp_term, width);
    master->scratch_cut = tl_arena_array(arena, double, width);
    master->lower = tl_arena_array(arena, double, width);
    master->upper = tl_arena_array(arena, double, width);
    if (arena->error->status != TL_OK || !(master->lp = tl_lp_create(arena->error)))
        return NULL;
    for (size_t j = 0; j < problem->asset_count; j++) {
        double cost = fmin(problem->fixed_costs[j] / master->cost_unit, DEAREST_ASSET);
        tl_lp_add_column(master->lp, cost, 0, 1, NULL, 0);
        master->upper[j] = 1;
    }
    for (size_t e = 0; e < estimate_count; e++)
        tl_lp_add_column(master->lp, 1, 0, INFINITY, NULL, 0);
    return master;
}

void tl_master_free(tl_master *master)
{
    if (master)
        tl_lp_free(master->lp);
}

static double *cut_at(const tl_master *master, size_t place)
{
    return master->coefficients + place * (master->asset_count + 1);
}

static size_t take_place(tl_master *master)
{
    if (master->pool_count < master->pool_capacity)
        return master->pool_count++;
    do
        master->next_place = (master->next_place + 1) % master->pool_capacity;
    while (master->pool[master->next_place].in_program);
    return master->next_place;
}

/* The most that a cut can be, at any design. */
static double peak(const double *cut, size_t asset_count)
{
    double most = cut[asset_count];
    for (size_t j = 0; j < asset_count; j++)
        most += fmax(0, cut[j]);
    return most;
}

/* A cut says nothing once it is below 0, so no asset needs a slope steeper than takes it there from
 * its peak. That holds for every design and is tighter between them. */
static void store(tl_master *master, size_t estimate, const double *cut, double unit)
{
    size_t count = master->asset_count, place = take_place(master);
    double *stored = cut_at(master, place), most = peak(cut, count);
    master->pool[place] = (pooled_cut){.estimate = estimate};
    stored[count] = cut[count] / unit;
    for (size_t j = 0; j < count; j++) {
        stored[j] = fmax(cut[j], -most) / unit;
        if (fabs(stored[j]) < NEGLIGIBLE_SLOPE) {
            stored[count] += fmin(0, stored[j]);
            stored[j] = 0;
        }
    }
}

/* An enormous cut could make GLPK misjudge feasibility. A fraction of it is valid too. */
void tl_master_add_cut(tl_master *master, size_t estimate, const double *cut)
{
    double most = peak(cut, master->asset_count);
    if (most > 0)
        store(master, estimate, cut, fmax(master->cost_unit, most / HIGHEST_CUT));
}

/* Scaled to a peak of 1, unless it is so low that scaling would make a rule of rounding. */
static void require(tl_master *master, const double *cut)
{
    double most = peak(cut, master->asset_count), size = fabs(cut[master->asset_count]);
    for (size_t j = 0; j < master->asset_count; j++)
        size = fmax(size, fabs(cut[j]));
    if (most > 1e-9 * size)
        store(master, master->estimate_count, cut, fmax(most, 1e-3 * size));
}

void tl_cuts_require(tl_cuts *cuts, const double *cut)
{
    require(cuts->master, cut);
}

void tl_master_exclude(tl_master *master, const bool *open)
{
    double *cut = master->scratch_cut;
    cut[master->asset_count] = 1;
    for (size_t j = 0; j < master->asset_count; j++) {
        cut[j] = open[j] ? 1 : -1;
        cut[master->asset_count] -= open[j];
    }
    require(master, cut);
}

void tl_master_set_range(tl_master *master, size_t asset, double lower, double upper)
{
    tl_lp_set_bounds(master->lp, asset, lower, upper);
    master->lower[asset] = lower;
    master->upper[asset] = upper;
}

/* Raises each height to that of its highest cut at the point. */
static void find_highest(tl_master *master, const double *point, bool skip_program)
{
    for (size_t place = 0; place < master->pool_count; place++) {
        const pooled_cut *pooled = &master->pool[place];
        if (skip_program && pooled->in_program)
            continue;
        const double *cut = cut_at(master, place);
        double height = cut[master->asset_count];
        for (size_t j = 0; j < master->asset_count; j++)
            height += cut[j] * point[j];
        if (height > master->heights[pooled->estimate]) {
            master->heights[pooled->estimate] = height;
            master->highest[pooled->estimate] = place;
        }
    }
}

double tl_master_value_at(tl_master *master, const double *point)
{
    for (size_t e = 0; e <= master->estimate_count; e++)
        master->heights[e] = 0;
    find_highest(master, point, false);
    if (master->heights[master->estimate_count] > VIOLATION)
        return INFINITY;
    double value = 0;
    for (size_t e = 0; e < master->estimate_count; e++)
        value += master->heights[e] * master->cost_unit;
    for (size_t j = 0; j < master->asset_count; j++)
        value += master->fixed_costs[j] * point[j];
    return value;
}

static void add_row(tl_master *master, size_t place)
{
    const double *cut = cut_at(master, place);
    size_t count = 0, estimate = master->pool[place].estimate;
    for (size_t j = 0; j < master->asset_count; j++)
        if (cut[j] != 0)
            master->terms[count++] = (tl_lp_term){j, -cut[j]};
    if (estimate < master->estimate_count)
        master->terms[count++] = (tl_lp_term){master->asset_count + estimate, 1};
    tl_lp_add_row(master->lp, cut[master->asset_count], INFINITY, master->terms, count);
    master->pool[place].in_program = true;
    master->row_cuts[master->row_count++] = place;
}

static bool add_violated_rows(tl_master *master, const double *point)
{
    for (size_t e = 0; e <= master->estimate_count; e++) {
        bool feasibility = e == master->estimate_count;
        master->heights[e] =
            VIOLATION + (feasibility ? 0 : tl_lp_value(master->lp, master->asset_count + e));
        master->highest[e] = NO_CUT;
    }
    find_highest(master, point, true);
    size_t before = master->row_count;
    for (size_t e = 0; e <= master->estimate_count; e++)
        if (master->highest[e] != NO_CUT)
            add_row(master, master->highest[e]);
    return master->row_count > before;
}

static void remove_slack_rows(tl_master *master)
{
    size_t kept = 0, removed = 0;
    for (size_t row = 0; row < master->row_count; row++) {
        size_t place = master->row_cuts[row];
        if (tl_lp_row_is_slack(master->lp, row)) {
            master->pool[place].in_program = false;
            master->slack_rows[removed++] = row;
        } else {
            master->row_cuts[kept++] = place;
        }
    }
    tl_lp_remove_rows(master->lp, master->slack_rows, removed);
    master->row_count = kept;
}

/* GLPK's optimum is only within its tolerances, and may be too high. Any sum of cuts whose weights
 * for one estimate add up to at most 1 is a bound, so the duals give one that is safe: Neumaier and
 * Shcherbina (2004), "Safe bounds in linear and mixed-integer linear programming". */
static double safe_bound(tl_master *master)
{
    size_t count = master->asset_count;
    double *sum = master->scratch_cut, *total_weights = master->heights;
    for (size_t e = 0; e <= master->estimate_count; e++)
        total_weights[e] = 0;
    for (size_t row = 0; row < master->row_count; row++)
        total_weights[master->pool[master->row_cuts[row]].estimate] +=
            fmax(0, tl_lp_dual(master->lp, row));
    total_weights[master->estimate_count] = 1; /* feasibility cuts may weigh anything */

    for (size_t j = 0; j <= count; j++)
        sum[j] = j < count ? master->fixed_costs[j] : 0;
    for (size_t row = 0; row < master->row_count; row++) {
        size_t place = master->row_cuts[row];
        double weight = master->cost_unit * tl_lp_dual(master->lp, row) /
                        fmax(1, total_weights[master->pool[place].estimate]);
        for (size_t j = 0; weight > 0 && j <= count; j++)
            sum[j] += weight * cut_at(master, place)[j];
    }
    double bound = sum[count];
    for (size_t j = 0; j < count; j++)
        bound += sum[j] * (sum[j] > 0 ? master->lower[j] : master->upper[j]);
    return bound;
}

bool tl_master_solve(tl_master *master, double *point, double *value)
{
    tl_lp_status status;
    while ((status = tl_lp_solve(master->lp)) == TL_LP_OPTIMAL) {
        for (size_t j = 0; j < master->asset_count; j++)
            point[j] = fmin(1, fmax(0, tl_lp_value(master->lp, j)));
        if (!add_violated_rows(master, point))
            break;
    }
    if (status == TL_LP_FAILED || status == TL_LP_UNBOUNDED)
        return tl_fail(master->error, "the master problem could not be solved");
    *value = status == TL_LP_OPTIMAL ? safe_bound(master) : INFINITY;
    if (master->row_count > row_limit(master))
        remove_slack_rows(master);
    return true;
}
