/* Commits the fault that its argument names, to prove that .ci/sanitize would see one. Without a
 * fault, its threads still share memory across a barrier, which must not be taken for a race. */
#include <limits.h>
#include <omp.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

enum {
    THREADS = 2,
    LEAKS = 100 /* a stale pointer on the stack could hide just one */
};

int main(int argc, char **argv)
{
    const char *fault = argc > 1 ? argv[1] : "";
    int *counts = calloc(THREADS, sizeof *counts);
    if (!counts)
        return 1;
    bool race = strcmp(fault, "race") == 0;
#pragma omp parallel num_threads(THREADS)
    {
        counts[race ? 0 : omp_get_thread_num()]++;
#pragma omp barrier
        counts[THREADS - 1 - omp_get_thread_num()]++;
    }
    if (strcmp(fault, "overrun") == 0)
        counts[THREADS]++;
    if (strcmp(fault, "overflow") == 0)
        counts[0] += INT_MAX;
    for (int i = 0; strcmp(fault, "leak") == 0 && i < LEAKS; i++)
        counts[0] += strdup(fault) != NULL; // NOLINT(clang-analyzer-unix.Malloc)
    free(counts);
    return 0;
}
