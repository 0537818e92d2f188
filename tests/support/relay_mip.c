#include "tests/support/relay_mip.h"

#include <math.h>

/* The rows of one lane, and the column that is being written. */
typedef struct {
    glp_prob *mip;
    const tl_relay_problem *problem;
    int leaves, length;  /* one row each */
    int balance, passes; /* a row for each site */
    int *indices;
    double *values;
    int count;
} lane_model;

static int add_rows(glp_prob *mip, size_t count, int type, double bound)
{
    int first = glp_add_rows(mip, (int)count);
    for (int i = 0; i < (int)count; i++)
        glp_set_row_bnds(mip, first + i, type, bound, bound);
    return first;
}

static void put(lane_model *model, int index, double value)
{
    model->indices[++model->count] = index;
    model->values[model->count] = value;
}

static int add_arc(lane_model *model, double cost, double length)
{
    int column = glp_add_cols(model->mip, 1);
    glp_set_col_bnds(model->mip, column, GLP_LO, 0, 0);
    if (model->length) {
        put(model, model->length, length);
        glp_set_col_kind(model->mip, column, GLP_BV);
    }
    glp_set_obj_coef(model->mip, column, cost);
    glp_set_mat_col(model->mip, column, model->count, model->indices, model->values);
    model->count = 0;
    return column;
}

static void put_arrival(lane_model *model, int site)
{
    put(model, model->balance + site, 1);
    put(model, model->passes + site, 1);
}

/* The leg to a site may be used only if every nearer site is closed. */
static void forbid_passing_over(lane_model *model, int leg, tl_place place, int site)
{
    const tl_relay_problem *problem = model->problem;
    double distance = tl_distance(problem->geography, place, problem->sites[site].place);
    for (int other = 0; problem->single_assignment && other < (int)problem->site_count; other++) {
        double rival = tl_distance(problem->geography, place, problem->sites[other].place);
        if (rival < distance || (rival == distance && other < site))
            glp_set_mat_row(model->mip, add_rows(model->mip, 1, GLP_UP, 1), 2,
                            (int[]){0, leg, other + 1}, (double[]){0, 1, 1});
    }
}

static void add_site_arcs(lane_model *model, const tl_relay_lane *lane, int site)
{
    const tl_relay_problem *problem = model->problem;
    tl_place here = problem->sites[site].place;
    double local_rate = lane->loads_per_week * problem->cost_per_distance.local;
    double entry = tl_distance(problem->geography, lane->origin, here);
    double exit = tl_distance(problem->geography, here, lane->destination);
    if (tl_within(entry, problem->max_local_distance)) {
        put(model, model->leaves, 1);
        put_arrival(model, site);
        forbid_passing_over(model, add_arc(model, local_rate * entry, entry), lane->origin, site);
    }
    if (tl_within(exit, problem->max_local_distance)) {
        put(model, model->balance + site, -1);
        forbid_passing_over(model, add_arc(model, local_rate * exit, exit), lane->destination,
                            site);
    }
    for (int next = 0; next < (int)problem->site_count; next++) {
        double hop = tl_distance(problem->geography, here, problem->sites[next].place);
        if (next == site || !tl_within(hop, problem->max_lane_distance))
            continue;
        put(model, model->balance + site, -1);
        put_arrival(model, next);
        add_arc(model, lane->loads_per_week * problem->cost_per_distance.lane * hop, hop);
    }
}

glp_prob *relay_mip(const tl_relay_problem *problem, tl_arena *arena)
{
    lane_model model = {
        .mip = glp_create_prob(),
        .problem = problem,
        .indices = tl_arena_array(arena, int, problem->lane_count + 8),
        .values = tl_arena_array(arena, double, problem->lane_count + 8),
    };
    int sites = (int)problem->site_count;
    glp_add_cols(model.mip, sites);
    int passes = add_rows(model.mip, problem->lane_count * problem->site_count, GLP_UP, 0);
    for (int site = 0; site < sites; site++) {
        for (int lane = 0; lane < (int)problem->lane_count; lane++)
            put(&model, passes + lane * sites + site, -1);
        glp_set_mat_col(model.mip, site + 1, model.count, model.indices, model.values);
        glp_set_col_kind(model.mip, site + 1, GLP_BV);
        glp_set_obj_coef(model.mip, site + 1, problem->sites[site].cost_per_week);
        model.count = 0;
    }
    for (int i = 0; i < (int)problem->lane_count; i++) {
        const tl_relay_lane *lane = &problem->lanes[i];
        model.passes = passes + i * sites;
        model.leaves = add_rows(model.mip, 1, GLP_FX, 1);
        model.balance = add_rows(model.mip, problem->site_count, GLP_FX, 0);
        if (isfinite(problem->max_circuity))
            model.length =
                add_rows(model.mip, 1, GLP_UP, (1 + problem->max_circuity) * lane->direct_distance);
        if (problem->allow_direct) {
            put(&model, model.leaves, 1);
            add_arc(&model,
                    lane->loads_per_week * problem->cost_per_distance.direct *
                        lane->direct_distance,
                    0);
        }
        for (int site = 0; site < sites; site++)
            add_site_arcs(&model, lane, site);
    }
    return model.mip;
}
