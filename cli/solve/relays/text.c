#include <math.h>

#include "cli/solve/relays/outcome.h"
#include "cli/text/output.h"
#include "models/scenario/outlook.h"

#define ROWS_SHOWN 30
#define NAME_COLUMNS 34
#define INDENT 14

static void print_more(size_t count)
{
    if (count > ROWS_SHOWN)
        printf("  ... and %s more, which --json lists.\n",
               cli_number((double)(count - ROWS_SHOWN), 0).text);
}

static void print_costs(const cli_relay_outcome *outcome)
{
    printf("  parts       sites %s, ", cli_number(outcome->site_cost, 0).text);
    if (outcome->hop_cost > 0)
        printf("hops in use %s, ", cli_number(outcome->hop_cost, 0).text);
    printf("local %s, lane %s, direct %s\n", cli_number(outcome->cost.local, 0).text,
           cli_number(outcome->cost.lane, 0).text, cli_number(outcome->cost.direct, 0).text);
    if (!outcome->task.scenario->network.design.price_empty_returns)
        return;
    printf("  pricing     ");
    cli_wrap(stdout,
             outcome->answer.plan
                 ? "Empty returns and spare drivers are paid for by average rates for distance. "
                   "The status and the bound hold at those rates."
                 : "Empty returns and spare drivers are paid for. The bound leaves them out, so a "
                   "wide gap is usual.",
             INDENT);
}

static void print_loads(const cli_relay_outcome *outcome)
{
    if (!isnan(outcome->direct_share))
        printf("  direct      %.1f%% of loads\n", 100 * outcome->direct_share);
    if (!isnan(outcome->circuity))
        printf("  relayed     %.1f relays a route, and %.1f%% longer than direct\n",
               outcome->relays_per_route, 100 * outcome->circuity);
    printf("  in a run    about %s driver%s", cli_number(outcome->drivers, 0).text,
           cli_plural(outcome->drivers));
    if (!isnan(outcome->empty_share))
        printf(", and %.0f%% of distance empty", 100 * outcome->empty_share);
    putchar('\n');
}

static void print_value(const char *label, tl_two_stage_value value, const char *meaning)
{
    printf("  %-11s %s%s: %s\n", label,
           isinf(value.value) ? "unbounded" : cli_number(value.value, 0).text,
           value.proven ? "" : " (not proven)", meaning);
}

static void print_uncertainty(const tl_design_section *design,
                              const tl_two_stage_solution *solution)
{
    size_t count = design->outlook->count;
    printf("\nOver %zu scenario%s of demand\n", count, cli_plural((double)count));
    printf("  mean cost   %s\n", cli_number(solution->expected_cost, 0).text);
    printf("  CVaR        %s: the mean cost of the worst %g%%\n",
           cli_number(solution->cvar, 0).text, 100 * (1 - design->risk_level));
    print_value("VSS", solution->vss, "what a design for mean demand would cost more");
    print_value("EVPI", solution->evpi, "what knowing the scenario beforehand would save");
    if (!isnan(solution->statistical_bound))
        printf("  sampled     no design is likely to cost less than %s\n",
               cli_number(solution->statistical_bound, 0).text);
}

static void print_sites(const cli_relay_outcome *outcome)
{
    size_t count = 0;
    for (size_t site = 0; site < outcome->task.problem.site_count; site++)
        count += outcome->open[site];
    printf("\n%zu of %zu sites open\n", count, outcome->task.problem.site_count);
    if (count > 0)
        printf("  %-12s %-*s %12s\n", "id", NAME_COLUMNS, "name", "loads a week");
    for (size_t site = 0, shown = 0; shown < count && shown < ROWS_SHOWN; site++) {
        if (!outcome->open[site])
            continue;
        const tl_place_info *place = cli_site_place(outcome, site);
        fputs("  ", stdout);
        cli_put(stdout, place->id, -12);
        putchar(' ');
        cli_put(stdout, place->name, -NAME_COLUMNS);
        printf(" %12s\n", cli_number(outcome->site_loads[site], 1).text);
        shown++;
    }
    print_more(count);
}

static void print_pools(const cli_relay_outcome *outcome)
{
    const tl_network *network = outcome->network;
    printf("\n%-*s %12s %12s\n", NAME_COLUMNS + 2, "Pools", "workload", "drivers");
    for (size_t pool = 0; pool < network->pool_count && pool < ROWS_SHOWN; pool++) {
        fputs("  ", stdout);
        cli_put(stdout, network->pools[pool].name, -NAME_COLUMNS);
        printf(" %12s %12s\n",
               cli_number(tl_predicted_pool(outcome->prediction, pool).workload, 1).text,
               cli_number(cli_pool_drivers(outcome, pool), 0).text);
    }
    print_more(network->pool_count);
}

static void print_lane(const cli_relay_outcome *outcome, size_t lane)
{
    const tl_place_info *places = outcome->task.problem.geography->places;
    const tl_relay_lane_plan *plan = &outcome->routes[lane];
    fputs("  ", stdout);
    cli_put(stdout, places[outcome->lanes[lane].origin].id, 0);
    fputs(" to ", stdout);
    cli_put(stdout, places[outcome->lanes[lane].destination].id, 0);
    for (size_t i = 0; i < plan->split_count; i++) {
        const tl_relay_route *route = &plan->splits[i].route;
        fputs(i == 0 ? ": " : "; ", stdout);
        if (plan->split_count > 1)
            printf("%.3g%% ", 100 * plan->splits[i].share);
        fputs(route->site_count == 0 ? "direct" : "by ", stdout);
        for (uint32_t stop = 0; stop < route->site_count; stop++) {
            fputs(stop > 0 ? ", " : "", stdout);
            cli_put(stdout, cli_site_place(outcome, route->sites[stop])->id, 0);
        }
    }
    putchar('\n');
}

void cli_print_relays(const cli_relay_outcome *outcome)
{
    const tl_scenario *scenario = outcome->task.scenario;
    size_t lane_count = outcome->task.problem.lane_count;
    cli_put(stdout, scenario->name, 0);
    fputs(", case ", stdout);
    cli_put(stdout, scenario->case_name, 0);
    printf(": a %s network for %s lane%s\n  method      %s\n",
           outcome->task.problem.allow_direct ? "hybrid" : "relay",
           cli_number((double)lane_count, 0).text, cli_plural((double)lane_count),
           outcome->answer.method);
    bool fears_risk = outcome->task.uncertainty.risk.weight > 0;
    cli_print_verdict(&outcome->verdict, fears_risk ? "objective" : "weekly cost", 0);
    if (!outcome->answer.design.feasible)
        return;
    print_costs(outcome);
    print_loads(outcome);
    if (scenario->network.design.outlook)
        print_uncertainty(&scenario->network.design, &outcome->answer.plan->solution);
    print_sites(outcome);
    print_pools(outcome);
    puts("\nRoutes");
    for (size_t lane = 0; lane < lane_count && lane < ROWS_SHOWN; lane++)
        print_lane(outcome, lane);
    print_more(lane_count);
}
