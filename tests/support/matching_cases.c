#include "tests/support/matching_cases.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "tests/support/check.h"

tl_stream case_stream(int seed)
{
    return tl_stream_open((tl_seed){.seed = (uint64_t)seed}, 0, 0, 0);
}

int draw_below(tl_stream *stream, int limit)
{
    return (int)(tl_stream_bits(stream) % (uint64_t)limit);
}

static void *must_allocate(size_t count, size_t size)
{
    void *items = calloc(count > 0 ? count : 1, size);
    if (!items)
        abort();
    return items;
}

matching_case case_from_costs(int rows, int columns, const double *costs)
{
    size_t cells = (size_t)rows * (size_t)columns, count = 0;
    double *copy = memcpy(must_allocate(cells, sizeof *copy), costs, cells * sizeof *copy);
    size_t *first = must_allocate((size_t)rows + 1, sizeof *first);
    tl_assignment_arc *arcs = must_allocate(cells, sizeof *arcs);
    for (int row = 0; row < rows; row++) {
        for (int k = 0; k < columns; k++) {
            int column = (row + columns - k) % columns;
            if (copy[row * columns + column] != INFINITY)
                arcs[count++] = (tl_assignment_arc){column, copy[row * columns + column]};
        }
        first[row + 1] = count;
    }
    return (matching_case){rows, columns, copy, .dense = {rows, columns, .costs = copy},
                           .sparse = {rows, columns, .first = first, .arcs = arcs}};
}

typedef struct {
    double x, y;
} point;

static double draw_cost(tl_stream *stream, cost_kind kind, int row, int column, point a, point b)
{
    switch (kind) {
    case COSTS_UNIFORM:
        return 2 * tl_stream_uniform(stream) - 1;
    case COSTS_TIED:
        return draw_below(stream, 5) - 2;
    case COSTS_PRODUCT:
        return (double)row * column;
    case COSTS_SHIFTED:
        return hypot(b.x + 0.3 - a.x, b.y - a.y);
    case COSTS_PENALIZED:
        return draw_below(stream, 2) ? 1e15 : hypot(b.x + 0.3 - a.x, b.y - a.y);
    default:
        return hypot(b.x - a.x, b.y - a.y);
    }
}

matching_case case_draw(tl_stream *stream, cost_kind kind, int rows, int columns,
                        double forbidden_share)
{
    point *points = must_allocate((size_t)rows + (size_t)columns, sizeof *points);
    for (int k = 0; k < rows + columns; k++) {
        points[k].x = tl_stream_uniform(stream);
        points[k].y = tl_stream_uniform(stream);
        if (kind == COSTS_CITIES && k >= 20)
            points[k] = points[draw_below(stream, 20)];
    }
    double *costs = must_allocate((size_t)rows * (size_t)columns, sizeof *costs);
    for (int row = 0; row < rows; row++)
        for (int column = 0; column < columns; column++)
            costs[row * columns + column] =
                forbidden_share > 0 && tl_stream_uniform(stream) < forbidden_share
                    ? INFINITY
                    : draw_cost(stream, kind, row, column, points[row], points[rows + column]);
    matching_case c = case_from_costs(rows, columns, costs);
    free(points);
    free(costs);
    return c;
}

matching_case case_draw_any(tl_stream *stream, int side)
{
    static const double shares[] = {0, 0.2, 0.5, 0.7, 0.85, 0.95};
    cost_kind kind = (cost_kind)draw_below(stream, COSTS_PENALIZED);
    int rows = draw_below(stream, side + 1), columns = draw_below(stream, side + 1);
    return case_draw(stream, kind, rows, columns, shares[draw_below(stream, TL_COUNT(shares))]);
}

void case_free(matching_case *c)
{
    free(c->costs);
    free((void *)c->sparse.first);
    free((void *)c->sparse.arcs);
}

tl_assignment_solution must_solve(tl_matching_workspace *workspace,
                                  const tl_assignment_problem *problem,
                                  const tl_assignment_options *options)
{
    tl_error error = {0};
    tl_assignment_solution solution = {0};
    if (!tl_assignment_solve(workspace, problem, options, &solution, &error))
        fail_msg("%s", error.message);
    return solution;
}

static best_matching best_of_rest(int rows, int columns, const double *costs, unsigned used)
{
    if (rows == 0)
        return (best_matching){0};
    best_matching best = best_of_rest(rows - 1, columns, costs + columns, used);
    for (int column = 0; column < columns; column++) {
        if (used >> column & 1 || costs[column] == INFINITY)
            continue;
        best_matching rest = best_of_rest(rows - 1, columns, costs + columns, used | 1U << column);
        rest.pairs++;
        rest.cost += costs[column];
        if (rest.pairs > best.pairs || (rest.pairs == best.pairs && rest.cost < best.cost))
            best = rest;
    }
    return best;
}

best_matching brute_force(int rows, int columns, const double *costs)
{
    return best_of_rest(rows, columns, costs, 0);
}

static void assert_is_matching(const matching_case *c, const tl_assignment_solution *solution)
{
    int pairs = 0, matched_columns = 0;
    double cost = 0;
    for (int row = 0; row < c->rows; row++) {
        int column = solution->column_of_row[row];
        if (column == TL_UNMATCHED)
            continue;
        assert_in_range(column, 0, c->columns - 1);
        assert_int_equal(solution->row_of_column[column], row);
        pairs++;
        cost += c->costs[row * c->columns + column];
    }
    for (int column = 0; column < c->columns; column++)
        matched_columns += solution->row_of_column[column] != TL_UNMATCHED;
    assert_int_equal(solution->pairs, pairs);
    assert_int_equal(matched_columns, pairs);
    assert_true(isfinite(cost) && solution->cost == cost);
}

void assert_certified(const matching_case *c, const tl_assignment_solution *solution)
{
    assert_is_matching(c, solution);
    double largest = -INFINITY, tolerance = 1e-11;
    for (int row = 0; row < c->rows; row++) {
        assert_true(isfinite(solution->row_duals[row]));
        largest = fmax(largest, solution->row_duals[row]);
        tolerance = fmax(tolerance, 1e-12 * fabs(solution->row_duals[row]));
    }
    for (int column = 0; column < c->columns; column++) {
        double dual = solution->column_duals[column];
        assert_true(solution->row_of_column[column] == TL_UNMATCHED ? dual == 0 : dual <= 0);
    }
    for (int row = 0; row < c->rows; row++) {
        if (solution->column_of_row[row] == TL_UNMATCHED)
            assert_true(solution->row_duals[row] == largest);
        for (int column = 0; column < c->columns; column++) {
            double reduced = c->costs[row * c->columns + column] - solution->row_duals[row] -
                             solution->column_duals[column];
            if (!(reduced >= -tolerance) ||
                (solution->column_of_row[row] == column && reduced > tolerance))
                fail_msg("row %d and column %d have a reduced cost of %g", row, column, reduced);
        }
    }
}
