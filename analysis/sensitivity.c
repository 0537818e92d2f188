#include "analysis/sensitivity.h"

#include <math.h>
#include <string.h>

#include <gsl/gsl_cblas.h>
#include <gsl/gsl_cdf.h>

#include "analysis/statistics/regression.h"
#include "models/input/quantity.h"

#define MAX_COLUMNS 128

/* Stricter than usual, since a summary tests every input on every metric. */
#define SIGNIFICANCE 0.01

/* With fewer degrees of freedom, ranks fit by luck too often: those of 2 x 2 cases one time in 3.
 */
#define MIN_FREEDOM 5

/* An input of numbers is one column. Any other has a column of 0 and 1 for each value but one. */
typedef struct {
    tl_arena *scratch;
    const char *metric;
    const tl_case_results **cases;
    size_t rows;
    double *output;
    double *columns[MAX_COLUMNS];
    size_t input_of[MAX_COLUMNS];
    size_t column_count;
} design;

/* The input after the last factor is the family. */
static const char *value_of(const tl_case_results *row, size_t input)
{
    return input < row->factor_count ? row->factors[input].value : row->family;
}

static double *add_column(design *fit, size_t input)
{
    if (fit->column_count == MAX_COLUMNS)
        return NULL;
    fit->input_of[fit->column_count] = input;
    return fit->columns[fit->column_count++] = tl_arena_array(fit->scratch, double, fit->rows);
}

static bool is_numeric(const design *fit, size_t input)
{
    double value = 0;
    for (size_t r = 0; r < fit->rows; r++)
        if (input == fit->cases[r]->factor_count ||
            !tl_parse_duration(value_of(fit->cases[r], input), &value))
            return false;
    return true;
}

static bool add_numbers(design *fit, size_t input)
{
    double *column = add_column(fit, input);
    bool varies = false;
    for (size_t r = 0; column && r < fit->rows; r++) {
        tl_parse_duration(value_of(fit->cases[r], input), &column[r]);
        varies = varies || column[r] != column[0];
    }
    fit->column_count -= column && !varies;
    return column != NULL;
}

static bool add_categories(design *fit, size_t input)
{
    const char *first = value_of(fit->cases[0], input);
    size_t start = fit->column_count;
    for (size_t r = 1; r < fit->rows; r++) {
        const char *value = value_of(fit->cases[r], input);
        bool seen = strcmp(value, first) == 0;
        for (size_t c = start; c < fit->column_count; c++)
            seen = seen || fit->columns[c][r] != 0;
        double *column = seen ? NULL : add_column(fit, input);
        if (!seen && !column)
            return false;
        for (size_t other = r; column && other < fit->rows; other++)
            column[other] = strcmp(value_of(fit->cases[other], input), value) == 0;
    }
    return true;
}

/* False if there is nothing to fit. */
static bool lay_out(const tl_results *results, design *fit)
{
    size_t factors = results->cases[0].factor_count;
    fit->cases = tl_arena_array(fit->scratch, const tl_case_results *, results->case_count);
    fit->output = tl_arena_array(fit->scratch, double, results->case_count);
    if (!fit->cases || !fit->output)
        return false;
    bool varies = false;
    for (size_t c = 0; c < results->case_count; c++) {
        double mean = tl_estimate_of(&results->cases[c], fit->metric).mean;
        if (isnan(mean))
            continue;
        fit->cases[fit->rows] = &results->cases[c];
        fit->output[fit->rows++] = mean;
        varies = varies || fabs(mean - fit->output[0]) > 1e-9 * fabs(mean);
    }
    for (size_t input = 0; varies && input <= factors; input++)
        if (!(is_numeric(fit, input) ? add_numbers(fit, input) : add_categories(fit, input)))
            return false;
    if (fit->column_count == 0 || fit->rows < fit->column_count + 2)
        return false;
    for (size_t c = 0; c < fit->column_count; c++)
        tl_standardize_ranks(fit->columns[c], fit->rows, fit->scratch);
    return tl_standardize_ranks(fit->output, fit->rows, fit->scratch);
}

static void insert(tl_influence *influences, size_t count, tl_influence influence)
{
    for (; count > 0 && influences[count - 1].explained < influence.explained; count--)
        influences[count] = influences[count - 1];
    influences[count] = influence;
}

/* Student's test of whether the metric follows a column in one replication after another. */
static bool holds_over_replications(const design *fit, size_t column, double significance)
{
    tl_tally trend = {0};
    for (uint64_t r = 0; r < fit->cases[0]->replications; r++) {
        double sum = 0;
        for (size_t row = 0; row < fit->rows; row++) {
            const tl_case_results *results = fit->cases[row];
            sum += r < results->replications
                       ? fit->columns[column][row] * tl_case_metric(results, fit->metric)->values[r]
                       : NAN;
        }
        if (!isnan(sum))
            tl_tally_add(&trend, sum);
    }
    return fabs(tl_tally_mean(&trend)) > tl_tally_half_width(&trend, 1 - significance);
}

/* Of the input whose columns begin at `first`. */
static bool is_clear(const design *fit, double r_squared, double explained, size_t first,
                     size_t columns)
{
    double freedom = (double)(fit->rows - fit->column_count - 1);
    double misfit = fmax(1 - r_squared, 1e-6) / freedom;
    bool no_luck = freedom >= MIN_FREEDOM;
    for (size_t c = first; !no_luck && c < first + columns; c++)
        no_luck = holds_over_replications(fit, c, SIGNIFICANCE / (double)columns);
    return no_luck && gsl_cdf_fdist_Q(explained / (double)columns / misfit, (double)columns,
                                      freedom) < SIGNIFICANCE;
}

static tl_sensitivity regress(const design *fit, tl_arena *arena)
{
    size_t count = fit->column_count;
    double with_output[MAX_COLUMNS], coefficients[MAX_COLUMNS], unwanted[MAX_COLUMNS];
    bool used[MAX_COLUMNS];
    double *products = tl_arena_array(fit->scratch, double, (count * count));
    tl_influence *influences = tl_arena_array(arena, tl_influence, count);
    if (!products || !influences)
        return (tl_sensitivity){0};
    for (size_t i = 0; i < count; i++) {
        used[i] = true;
        with_output[i] = cblas_ddot((int)fit->rows, fit->columns[i], 1, fit->output, 1);
        for (size_t j = 0; j < count; j++)
            products[i * count + j] =
                cblas_ddot((int)fit->rows, fit->columns[i], 1, fit->columns[j], 1);
    }
    tl_sensitivity found = {
        tl_fit_standardized(products, with_output, used, count, coefficients, fit->scratch),
        influences, 0};
    const tl_case_results *first = fit->cases[0];
    for (size_t i = 0; i < count && !isnan(found.r_squared); i++) {
        size_t input = fit->input_of[i];
        if (i > 0 && fit->input_of[i - 1] == input)
            continue;
        size_t columns = 0;
        for (size_t j = 0; j < count; j++) {
            used[j] = fit->input_of[j] != input;
            columns += !used[j];
        }
        double explained =
            fmax(0, found.r_squared - tl_fit_standardized(products, with_output, used, count,
                                                          unwanted, fit->scratch));
        insert(influences, found.count++,
               (tl_influence){input < first->factor_count ? first->factors[input].path : "case",
                              explained, is_numeric(fit, input) ? coefficients[i] : NAN,
                              is_clear(fit, found.r_squared, explained, i, columns)});
    }
    return found;
}

tl_sensitivity tl_sensitivity_of(const tl_results *results, const char *metric, tl_arena *arena)
{
    tl_arena scratch = {.error = arena->error};
    design fit = {.scratch = &scratch, .metric = metric};
    tl_sensitivity found = {0};
    if (results->cases[0].family && lay_out(results, &fit))
        found = regress(&fit, arena);
    tl_arena_free(&scratch);
    return found;
}
