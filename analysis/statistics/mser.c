#include "analysis/statistics/mser.h"

#include <assert.h>
#include <math.h>

#include "sim/tally.h"

/* The rule is erratic over the last few batches, which may lie close by chance. */
#define LEAST_KEPT 5

/* The rule cuts something from many a series that has no transient, and a study has many series.
 * So a cut counts only if what it drops stands out from the rest, in both these ways. */
#define STANDARD_ERRORS 4.0
#define RELATIVE_GAP 0.005

static tl_tally tally_of(const double *batches, size_t from, size_t to)
{
    tl_tally tally = {0};
    for (size_t i = from; i < to; i++)
        tl_tally_add(&tally, batches[i]);
    return tally;
}

static size_t best_cut(const double *batches, size_t count, size_t longest)
{
    size_t best = 0;
    double least = INFINITY;
    for (size_t cut = 0; cut <= longest; cut++) {
        double kept = (double)(count - cut);
        double statistic = tally_of(batches, cut, count).squares / (kept * kept);
        if (statistic < least) {
            least = statistic;
            best = cut;
        }
    }
    return best;
}

static bool stands_out(const double *batches, size_t count, size_t from, size_t to, size_t cut)
{
    tl_tally head = tally_of(batches, from, to), tail = tally_of(batches, cut, count);
    double gap = fabs(head.mean - tail.mean);
    double variance = tl_tally_variance(&tail) * (1 / (double)head.count + 1 / (double)tail.count);
    return gap > STANDARD_ERRORS * sqrt(variance) && gap > RELATIVE_GAP * fabs(tail.mean);
}

tl_transient tl_mser(const double *series, size_t count, size_t batch_size)
{
    double batches[TL_MSER_MAX_BATCHES];
    count /= batch_size;
    assert(count >= TL_MSER_MIN_BATCHES && count <= TL_MSER_MAX_BATCHES);
    for (size_t b = 0; b < count; b++)
        batches[b] = tally_of(series, b * batch_size, (b + 1) * batch_size).mean;

    size_t half = count / 2, cut = best_cut(batches, count, count - LEAST_KEPT);
    if (cut > half && stands_out(batches, count, half / 2, cut, cut))
        return (tl_transient){half * batch_size, false};
    cut = best_cut(batches, count, half);
    /* A short, sharp transient would be lost in the mean of all that is dropped. */
    bool real = cut > 0 &&
                (stands_out(batches, count, 0, cut, cut) || stands_out(batches, count, 0, 1, cut));
    return (tl_transient){real ? cut * batch_size : 0, true};
}
