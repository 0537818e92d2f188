#include "analysis/contrast.h"

#include <math.h>
#include <string.h>

#include "analysis/store/reader.h"
#include "models/input/names.h"
#include "models/input/text.h"

/* Sums taken in another order differ by this much, and that is no finding. */
#define ROUNDING 1e-11

static const tl_case_results *case_named(const tl_results *results, const char *name)
{
    for (size_t c = 0; c < results->case_count; c++)
        if (strcmp(results->cases[c].name, name) == 0)
            return &results->cases[c];
    return NULL;
}

static bool reject_baseline(const tl_results *results, const char *name, tl_arena *arena)
{
    const char **names = tl_arena_array(arena, const char *, (2 * results->case_count));
    if (!names)
        return false;
    const char *example = results->cases[0].name;
    size_t count = 0;
    for (size_t c = 0; c < results->case_count; c++) {
        names[count++] = results->cases[c].name;
        if (tl_has_families(results))
            names[count++] = results->cases[c].family;
    }
    tl_reject(arena->error, TL_NOWHERE, "--baseline: there is no case \"%s\".",
              tl_excerpt_of(name).text);
    if (!tl_suggest(names, count, name, arena->error))
        tl_error_append(arena->error, " Name one as the file does, such as \"%s\".", example);
    return false;
}

static bool same_point(const tl_case_results *a, const tl_case_results *b)
{
    bool same = a->factor_count == b->factor_count;
    for (size_t f = 0; same && f < a->factor_count; f++)
        same = strcmp(a->factors[f].path, b->factors[f].path) == 0 &&
               strcmp(a->factors[f].value, b->factors[f].value) == 0;
    return same;
}

/* Families stand one after the other, each with all the points of the sweep in the same order. */
static const tl_case_results *find_family(const tl_results *results, const char *name,
                                          size_t *points)
{
    const tl_case_results *first = NULL;
    *points = 0;
    for (size_t c = 0; tl_has_families(results) && c < results->case_count; c++)
        if (strcmp(results->cases[c].family, name ? name : results->cases[0].family) == 0) {
            first = first ? first : &results->cases[c];
            ++*points;
        }
    return first;
}

bool tl_contrast_cases(const tl_results *results, const char *baseline, tl_arena *arena,
                       tl_contrasts *contrasts)
{
    *contrasts = (tl_contrasts){.items = tl_arena_array(arena, tl_contrast, results->case_count)};
    size_t points = 0;
    const tl_case_results *family = find_family(results, baseline, &points);
    const tl_case_results *first = family ? family : results->cases;
    points = family ? points : 1;
    if (baseline && !family)
        first = case_named(results, baseline);
    if (baseline && !first)
        return reject_baseline(results, baseline, arena);
    for (size_t c = 0; contrasts->items && c < results->case_count; c++)
        if (&first[c % points] != &results->cases[c])
            contrasts->items[contrasts->count++] =
                (tl_contrast){&results->cases[c], &first[c % points], TL_PAIRED, NULL};
    return contrasts->count > 0 ||
           tl_reject(arena->error, TL_NOWHERE,
                     "this file has only one case. Name a second file, or list experiment.cases "
                     "in the scenario.");
}

/* Equal lanes under one seed give equal loads, as long as they are counted over the same time and
 * nothing else shapes their arrival. The loads offered show that. */
static tl_pairing pairing_of(const tl_contrast *contrast, bool same_seed, bool same_lanes)
{
    tl_tally gaps = tl_paired_tally(contrast->subject, contrast->baseline, "loads_offered");
    if (!same_seed)
        return TL_OTHER_SEED;
    if (!same_lanes || gaps.mean != 0 || gaps.squares != 0)
        return TL_OTHER_FREIGHT;
    return gaps.count > 1 ? TL_PAIRED : TL_OTHER_REPLICATIONS;
}

/* Samples of two seeds share their names, but not their values. */
static void match_by_name(const tl_results *first, const tl_results *other, tl_contrasts *contrasts)
{
    for (const tl_case_results *row = other->cases; row < other->cases + other->case_count; row++) {
        const tl_case_results *namesake = case_named(first, row->name);
        if (namesake && same_point(row, namesake))
            contrasts->items[contrasts->count++] = (tl_contrast){row, namesake, TL_PAIRED, NULL};
    }
}

bool tl_contrast_files(const tl_results_file *first, const tl_results_file *other,
                       const char *baseline, tl_arena *arena, tl_contrasts *contrasts)
{
    const tl_results *before = &first->results, *after = &other->results;
    const tl_case_results *named = baseline ? case_named(before, baseline) : before->cases;
    if (baseline && !named)
        return reject_baseline(before, baseline, arena);
    *contrasts = (tl_contrasts){.items = tl_arena_array(arena, tl_contrast, after->case_count)};
    const uint64_t *lanes_before = tl_read_lane_digests(first->path, before, arena);
    const uint64_t *lanes_after = tl_read_lane_digests(other->path, after, arena);
    if (!contrasts->items || !lanes_before || !lanes_after)
        return false;
    if (!baseline)
        match_by_name(before, after, contrasts);
    if (contrasts->count == 0)
        for (; contrasts->count < after->case_count; contrasts->count++)
            contrasts->items[contrasts->count] =
                (tl_contrast){&after->cases[contrasts->count], named, TL_PAIRED, NULL};
    for (tl_contrast *item = contrasts->items; item < contrasts->items + contrasts->count; item++)
        item->pairing = pairing_of(item, before->seed == after->seed,
                                   lanes_before[item->baseline - before->cases] ==
                                       lanes_after[item->subject - after->cases]);
    return true;
}

static tl_difference difference_in(const tl_contrast *contrast, const char *metric)
{
    tl_tally subject = tl_tally_of(contrast->subject, metric);
    tl_tally baseline = tl_tally_of(contrast->baseline, metric);
    tl_tally gaps = tl_paired_tally(contrast->subject, contrast->baseline, metric);
    tl_difference difference = contrast->pairing == TL_PAIRED
                                   ? tl_difference_of_pairs(&gaps)
                                   : tl_difference_of_samples(&subject, &baseline);
    double noise = ROUNDING * fabs(baseline.mean);
    if (difference.standard_error <= noise) {
        difference.standard_error = 0;
        difference.mean = fabs(difference.mean) <= noise ? 0 : difference.mean;
    }
    return difference;
}

static void conclude(tl_finding *finding, size_t tests)
{
    double share = 1 / fmax(1, (double)tests);
    tl_difference difference = finding->difference;
    double margin = tl_difference_half_width(difference, 1 - (1 - TL_CONTRAST_CONFIDENCE) * share);
    finding->low = difference.mean - margin;
    finding->high = difference.mean + margin;
    finding->p_value = isnan(margin) ? NAN : fmin(1, tl_difference_p_value(difference) / share);
    finding->verdict = isnan(margin)       ? TL_UNKNOWN
                       : finding->high < 0 ? TL_LOWER
                       : finding->low > 0  ? TL_HIGHER
                       : margin == 0       ? TL_SAME
                                           : TL_NOT_SHOWN;
}

static bool check_units(const tl_contrast *contrast, const char *metric, tl_error *error)
{
    const tl_metric_values *mine = tl_case_metric(contrast->subject, metric);
    const tl_metric_values *theirs = tl_case_metric(contrast->baseline, metric);
    return !mine || !theirs || strcmp(mine->unit, theirs->unit) == 0 ||
           tl_reject(error, TL_NOWHERE,
                     "%s is in %s in one file and in %s in the other. Choose other metrics with "
                     "--metric.",
                     metric, theirs->unit, mine->unit);
}

bool tl_judge_contrasts(tl_contrasts *contrasts, const char *const *metrics, size_t metric_count,
                        tl_arena *arena)
{
    contrasts->metric_count = metric_count;
    for (tl_contrast *item = contrasts->items; item < contrasts->items + contrasts->count; item++) {
        item->findings = tl_arena_array(arena, tl_finding, metric_count);
        for (size_t m = 0; m < metric_count; m++) {
            if (!item->findings || !check_units(item, metrics[m], arena->error))
                return false;
            item->findings[m] =
                (tl_finding){.metric = metrics[m], .difference = difference_in(item, metrics[m])};
            contrasts->tests += item->findings[m].difference.standard_error > 0;
        }
    }
    for (size_t c = 0; c < contrasts->count; c++)
        for (size_t m = 0; m < metric_count; m++)
            conclude(&contrasts->items[c].findings[m], contrasts->tests);
    return true;
}
