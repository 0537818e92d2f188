/* Grows a largest matching, costs aside, by a breadth-first search from each row. What a failed
 * search has reached is crowded, and no later search need enter it. */
#include "models/optimizers/matching/crowding.h"

#include <math.h>

#include "models/optimizers/matching/reshape.h"

typedef struct {
    const tl_assignment_problem *problem;
    int *column_of_row, *row_of_column;
    int *via; /* the row from which each column was reached, or TL_UNMATCHED */
    int *reached, reached_count;
    int *vacant, vacant_count; /* the unmatched columns, kept for a dense problem */
} search;

/* An unmatched column that the row may take, or TL_UNMATCHED. */
static int claim_vacancy(search *s, int row)
{
    const tl_assignment_problem *problem = s->problem;
    if (problem->first) {
        /* Backwards, because a column of the row's own tends to be listed last. */
        for (size_t a = problem->first[row + 1]; a-- > problem->first[row];) {
            tl_assignment_arc arc = problem->arcs[a];
            if (s->row_of_column[arc.column] == TL_UNMATCHED && arc.cost < INFINITY)
                return arc.column;
        }
        return TL_UNMATCHED;
    }
    for (int k = s->vacant_count - 1; k >= 0; k--) {
        int column = s->vacant[k];
        if (tl_dense_row(problem, row)[column] < INFINITY) {
            s->vacant[k] = s->vacant[--s->vacant_count];
            return column;
        }
    }
    return TL_UNMATCHED;
}

static void reach(search *s, int row, int column, double cost)
{
    if (s->via[column] == TL_UNMATCHED && cost < INFINITY) {
        s->via[column] = row;
        s->reached[s->reached_count++] = column;
    }
}

static void reach_from(search *s, int row)
{
    const tl_assignment_problem *problem = s->problem;
    if (problem->first)
        for (size_t a = problem->first[row]; a < problem->first[row + 1]; a++)
            reach(s, row, problem->arcs[a].column, problem->arcs[a].cost);
    else
        for (int column = 0; column < problem->columns; column++)
            reach(s, row, column, tl_dense_row(problem, row)[column]);
}

static bool match_row(search *s, int source)
{
    s->reached_count = 0;
    int row = source, column = claim_vacancy(s, source);
    /* Every row in the queue is asked for a vacancy before another is expanded. */
    for (int asked = 0, expanded = -1; column == TL_UNMATCHED;) {
        if (asked < s->reached_count) {
            row = s->row_of_column[s->reached[asked++]];
            column = claim_vacancy(s, row);
        } else if (expanded < s->reached_count) {
            reach_from(s, expanded < 0 ? source : s->row_of_column[s->reached[expanded]]);
            expanded++;
        } else {
            return false;
        }
    }
    for (s->via[column] = row, s->reached[s->reached_count++] = column; column != TL_UNMATCHED;) {
        row = s->via[column];
        int vacated = s->column_of_row[row];
        s->column_of_row[row] = column;
        s->row_of_column[column] = row;
        column = vacated;
    }
    for (int k = 0; k < s->reached_count; k++)
        s->via[s->reached[k]] = TL_UNMATCHED;
    return true;
}

bool tl_crowding_find(tl_matching_workspace *workspace, const tl_assignment_problem *problem,
                      const int *start, tl_crowding *crowding)
{
    crowding->rows = tl_matching_array(workspace, bool, problem->rows);
    crowding->columns = tl_matching_array(workspace, bool, problem->columns);
    size_t mark = workspace->taken;
    search s = {.problem = problem, .vacant_count = problem->first ? 0 : problem->columns};
    s.column_of_row = tl_matching_ints(workspace, problem->rows, TL_UNMATCHED);
    s.row_of_column = tl_matching_ints(workspace, problem->columns, TL_UNMATCHED);
    s.via = tl_matching_ints(workspace, problem->columns, TL_UNMATCHED);
    s.reached = tl_matching_array(workspace, int, problem->columns);
    s.vacant = tl_matching_array(workspace, int, s.vacant_count);
    if (workspace->exhausted)
        return false;
    for (int k = 0; k < s.vacant_count; k++)
        s.vacant[k] = s.vacant_count - 1 - k;
    for (int row = 0; row < problem->rows; row++)
        if (start[row] != TL_UNMATCHED) {
            s.column_of_row[row] = start[row];
            s.row_of_column[start[row]] = row;
        }

    crowding->any = false;
    for (int row = 0; row < problem->rows; row++) {
        crowding->rows[row] = start[row] == TL_UNMATCHED && !match_row(&s, row);
        crowding->any |= crowding->rows[row];
    }
    for (int column = 0; column < problem->columns; column++) {
        crowding->columns[column] = s.via[column] != TL_UNMATCHED;
        if (crowding->columns[column])
            crowding->rows[s.row_of_column[column]] = true;
    }
    workspace->taken = mark;
    return true;
}
