/* Runs a scenario, and prints what each case costs a week beside the first.
 *
 *     compare SCENARIO RESULTS.h5 [KEY=VALUE ...] */
#include <stdio.h>

#include <tlsim/tlsim.h>

int main(int argc, const char **argv)
{
    if (argc < 3) {
        fputs("Usage: compare SCENARIO RESULTS.h5 [KEY=VALUE ...]\n", stderr);
        return 2;
    }
    tlsim_options options = TLSIM_OPTIONS;
    options.settings = argv + 3;
    tlsim_error error;
    tlsim_results *results = tlsim_run(argv[1], argv[2], &options, &error);
    if (!results) {
        fprintf(stderr, "%s\n", error.message);
        return error.status;
    }
    for (size_t c = 0; tlsim_case_name(results, c); c++) {
        tlsim_estimate change = tlsim_difference(results, c, 0, "cost_per_week");
        printf("%s: %.2f a week, %+.2f to %+.2f\n", tlsim_case_name(results, c),
               tlsim_mean(results, c, "cost_per_week").mean, change.low, change.high);
    }
    tlsim_free(results);
    return 0;
}
