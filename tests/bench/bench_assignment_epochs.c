/* Sparse problems as dispatch poses them, one epoch after another in one workspace: each load
 * lists its nearest drivers and a column of its own for waiting. Between epochs some of the loads
 * and drivers are replaced. Prints CPU microseconds an epoch. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

#include "sim/arena.h"
#include "tests/support/matching_cases.h"

enum {
    NEAREST = 16,
    EPOCHS = 20
};

#define WAITING_COST 0.3

typedef struct {
    double x, y;
} point;

typedef struct {
    int loads, drivers;
    point *places; /* of the drivers and then the loads, which is the order of the columns */
    double *duals;
    size_t *first;
    tl_assignment_arc *arcs;
} yard;

static void list_arcs(yard *y, int load)
{
    tl_assignment_arc *arcs = y->arcs + y->first[load];
    point origin = y->places[y->drivers + load];
    int count = 0;
    for (int driver = 0; driver < y->drivers; driver++) {
        double dx = y->places[driver].x - origin.x, dy = y->places[driver].y - origin.y;
        double cost = sqrt(dx * dx + dy * dy);
        int at = count < NEAREST ? count++ : NEAREST;
        for (; at > 0 && cost < arcs[at - 1].cost; at--)
            arcs[at] = arcs[at - 1];
        arcs[at] = (tl_assignment_arc){driver, cost};
    }
    arcs[count] = (tl_assignment_arc){y->drivers + load, WAITING_COST};
    y->first[load + 1] = y->first[load] + (size_t)count + 1;
}

static void next_epoch(yard *y, tl_stream *stream, double replaced_share)
{
    for (int k = 0; k < y->drivers + y->loads; k++)
        if (tl_stream_uniform(stream) < replaced_share) {
            y->places[k].x = tl_stream_uniform(stream);
            y->places[k].y = tl_stream_uniform(stream);
            y->duals[k] = 0;
        }
    for (int load = 0; load < y->loads; load++)
        list_arcs(y, load);
}

static double microseconds_each(clock_t start, int repeats)
{
    return (double)(clock() - start) * 1e6 / CLOCKS_PER_SEC / repeats / EPOCHS;
}

static bool run(yard *y, double replaced_share, tl_error *error)
{
    tl_matching_workspace workspace = {0};
    tl_stream stream = case_stream(1);
    tl_assignment_problem problem = {y->loads, y->drivers + y->loads, .first = y->first,
                                     .arcs = y->arcs};
    double cold = 0, warm = 0, margins = 0;
    int repeats = 1 + 2000 / y->loads;
    for (int epoch = -1; epoch < EPOCHS && !error->status; epoch++) {
        next_epoch(y, &stream, epoch < 0 ? 1 : replaced_share);
        tl_assignment_solution from_cold = {0}, from_warm = {0};
        clock_t start = clock();
        for (int k = 0; k < repeats; k++)
            from_cold = must_solve(&workspace, &problem, NULL);
        cold += epoch < 0 ? 0 : microseconds_each(start, repeats);
        start = clock();
        for (int k = 0; k < repeats; k++)
            from_warm =
                must_solve(&workspace, &problem, &(tl_assignment_options){.start_duals = y->duals});
        warm += epoch < 0 ? 0 : microseconds_each(start, repeats);
        start = clock();
        for (int k = 0; k < repeats; k++)
            tl_assignment_find_margins(&workspace, &problem, &from_warm,
                                       &(tl_assignment_margins){0}, error);
        margins += epoch < 0 ? 0 : microseconds_each(start, repeats);
        if (fabs(from_cold.cost - from_warm.cost) > 1e-12 * from_cold.cost)
            (void)tl_fail(error, "the warm and cold optima differ");
        for (int column = 0; from_warm.column_duals && column < problem.columns; column++)
            y->duals[column] = from_warm.column_duals[column];
    }
    printf("%5d %7d %7.0f%% %9.1f %9.1f %9.1f\n", y->loads, y->drivers, 100 * replaced_share, cold,
           warm, margins);
    tl_matching_workspace_free(&workspace);
    return !error->status;
}

int main(void)
{
    static const int sizes[][2] = {{5, 5},       {50, 50},     {500, 500},  {3000, 100},
                                   {3000, 1500}, {3000, 3000}, {3000, 6000}};
    tl_error error = {0};
    tl_arena arena = {.error = &error};
    printf("loads drivers replaced      cold      warm   margins\n");
    for (size_t k = 0; k < TL_COUNT(sizes) && !error.status; k++) {
        size_t loads = (size_t)sizes[k][0], columns = loads + (size_t)sizes[k][1];
        yard y = {.loads = sizes[k][0], .drivers = sizes[k][1]};
        y.places = tl_arena_array(&arena, point, columns);
        y.duals = tl_arena_array(&arena, double, columns);
        y.first = tl_arena_array(&arena, size_t, loads + 1);
        y.arcs = tl_arena_array(&arena, tl_assignment_arc, (loads * (NEAREST + 1)));
        if (!error.status && run(&y, 0.01, &error))
            run(&y, 0.2, &error);
    }
    tl_arena_free(&arena);
    if (error.status)
        fprintf(stderr, "%s\n", error.message);
    return (int)error.status;
}
