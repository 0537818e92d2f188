#include "models/optimizers/siting/uncertain_relays/tolls.h"

#include <math.h>

#define MAX_PIVOTS (4 * TL_TOLL_ROWS)
#define NOT_A_SLACK TL_TOLL_ROWS
#define SMALLEST_PIVOT 1e-7
#define TOLERANCE 1e-11 /* of the fallback */

typedef struct {
    tl_toll_solver *solver;
    const tl_relay_demand *lane;
    const double *point;
} lane_program;

tl_toll_solver *tl_toll_solver_create(tl_router *router, tl_arena *arena)
{
    tl_toll_solver *solver = tl_arena_array(arena, tl_toll_solver, 1);
    if (!solver)
        return NULL;
    solver->router = router;
    solver->rows = tl_arena_array(arena, size_t, router->resource_count);
    solver->tolls = tl_arena_array(arena, double, router->resource_count);
    return solver->rows && solver->tolls ? solver : NULL;
}

uint32_t tl_site_passed_over(const tl_router *router, const tl_relay_demand *lane, size_t resource)
{
    size_t exits = tl_rank_resource(router, true, 0), entries = tl_rank_resource(router, false, 0);
    if (resource >= exits)
        return router->network->exits[lane->destination].items[resource - exits].to;
    if (resource >= entries)
        return router->network->entries[lane->origin].items[resource - entries].to;
    return TL_NO_SITE;
}

/* No route in the basis uses the new row, so the inverse just grows by a 1. */
static size_t add_row(tl_toll_solver *solver, size_t resource, double limit)
{
    size_t row = solver->row_count++;
    for (size_t i = 0; i < row; i++)
        solver->inverse[i][row] = solver->inverse[row][i] = 0;
    solver->inverse[row][row] = 1;
    solver->resources[row] = resource;
    solver->slack_of[row] = row;
    solver->values[row] = solver->flows[row] = limit;
    solver->duals[row] = solver->column[row] = 0;
    return row;
}

/* Adds the resource to the entering column. False if there is no room for its row. */
static bool use(const lane_program *program, size_t resource)
{
    tl_toll_solver *solver = program->solver;
    if (solver->rows[resource] == 0) {
        if (solver->row_count == TL_TOLL_ROWS)
            return false;
        uint32_t nearer = tl_site_passed_over(solver->router, program->lane, resource);
        double limit = nearer == TL_NO_SITE ? program->point[resource] : 1 - program->point[nearer];
        solver->rows[resource] = add_row(solver, resource, limit);
    }
    for (size_t i = 0; i < solver->row_count; i++)
        solver->column[i] += solver->inverse[i][solver->rows[resource]];
    return true;
}

static void start_column(tl_toll_solver *solver, size_t row)
{
    for (size_t i = 0; i < solver->row_count; i++)
        solver->column[i] = solver->inverse[i][row];
}

static bool load_route(const lane_program *program, const tl_path *path)
{
    const tl_router *router = program->solver->router;
    start_column(program->solver, 0);
    bool fits = true;
    for (uint32_t i = 0; i < path->site_count; i++) {
        fits = fits && use(program, path->sites[i]);
        if (i > 0 && router->hops_are_assets)
            fits =
                fits && use(program, tl_hop_resource(router, path->sites[i - 1], path->sites[i]));
    }
    if (router->network->problem->single_assignment) {
        for (uint32_t rank = 0; rank < path->entry_rank; rank++)
            fits = fits && use(program, tl_rank_resource(router, false, rank));
        for (uint32_t rank = 0; rank < path->exit_rank; rank++)
            fits = fits && use(program, tl_rank_resource(router, true, rank));
    }
    return fits;
}

/* Brings in the column, each unit of which saves `gain`. */
static bool pivot(tl_toll_solver *solver, double gain, size_t slack)
{
    size_t count = solver->row_count, leaving = count;
    double step = INFINITY;
    for (size_t i = 0; i < count; i++) {
        if (solver->column[i] > SMALLEST_PIVOT && solver->values[i] < step * solver->column[i]) {
            step = solver->values[i] / solver->column[i];
            leaving = i;
        }
    }
    if (leaving == count)
        return false;
    double *pivot_row = solver->inverse[leaving], scale = 1 / solver->column[leaving];
    for (size_t j = 0; j < count; j++) {
        pivot_row[j] *= scale;
        solver->duals[j] += gain * pivot_row[j];
    }
    for (size_t i = 0; i < count; i++) {
        double factor = solver->column[i];
        if (i == leaving || factor == 0)
            continue;
        for (size_t j = 0; j < count; j++)
            solver->inverse[i][j] -= factor * pivot_row[j];
        double value = solver->values[i] - factor * step;
        solver->values[i] = value > 0 ? value : 0;
    }
    solver->values[leaving] = step;
    solver->slack_of[leaving] = slack;
    return true;
}

static size_t lowest_dual(const tl_toll_solver *solver)
{
    size_t lowest = 0;
    for (size_t i = 1; i < solver->row_count; i++)
        if (solver->duals[i] < solver->duals[lowest])
            lowest = i;
    return lowest;
}

static const double *post_tolls(tl_toll_solver *solver)
{
    for (size_t i = 1; i < solver->row_count; i++)
        solver->tolls[solver->resources[i]] = solver->duals[i] > 0 ? solver->duals[i] : 0;
    return solver->row_count > 1 ? solver->tolls : NULL;
}

/* Tells whether it reached the optimum. */
static bool optimise(const lane_program *program, double fallback)
{
    tl_toll_solver *solver = program->solver;
    double tolerance = TOLERANCE * fallback;
    for (int pivots = 0; pivots < MAX_PIVOTS; pivots++) {
        size_t row = lowest_dual(solver);
        if (solver->duals[row] < -tolerance) {
            start_column(solver, row);
            if (!pivot(solver, -solver->duals[row], row))
                return false;
            continue;
        }
        tl_path path;
        double marginal_cost = fallback - solver->duals[0];
        double cost = tl_router_find(solver->router, program->lane, post_tolls(solver),
                                     marginal_cost - tolerance, &path);
        if (path.site_count == 0)
            return true;
        if (!load_route(program, &path) || !pivot(solver, marginal_cost - cost, NOT_A_SLACK))
            return false;
    }
    return false;
}

double tl_find_tolls(tl_toll_solver *solver, const tl_relay_demand *lane, const double *point,
                     double fallback)
{
    for (size_t i = 1; i < solver->row_count; i++) {
        solver->rows[solver->resources[i]] = 0;
        solver->tolls[solver->resources[i]] = 0;
    }
    solver->row_count = 0;
    add_row(solver, 0, 1);

    tl_path path;
    double least = optimise(&(lane_program){solver, lane, point}, fallback)
                       ? fallback - solver->duals[0] - TOLERANCE * fallback
                       : tl_router_find(solver->router, lane, post_tolls(solver), fallback, &path);
    for (size_t i = 0; i < solver->row_count; i++) {
        if (solver->duals[i] < 0)
            solver->duals[i] = 0;
        if (solver->slack_of[i] != NOT_A_SLACK)
            solver->flows[solver->slack_of[i]] -= solver->values[i];
    }
    return least;
}
