#include "analysis/report/figures.h"

#include <math.h>
#include <string.h>

#include "analysis/backlog.h"
#include "analysis/contrast.h"
#include "analysis/summary.h"
#include "models/fleet/ledger/metrics.h"
#include "sim/vector.h"

/* Beyond these a page would be too large to mail. */
#define MAX_BASELINES 24
#define MAX_CASES_WITH_ALL_METRICS 200

enum {
    COST,
    PROFIT,
    SERVICE,
    DRIVERS,
    TOPICS
};
static const char *const topic_names[TOPICS] = {"cost", "profit", "service", "drivers"};

typedef struct {
    const char *metric;
    double sign;                 /* of what is better */
    const tl_case_results *best; /* NULL if no case has a value */
    bool is_service;
} standing;

/* Loads that are left waiting cost nothing, and those that are passed on are never late. */
static bool tells_all(const standing *by, const tl_case_results *results)
{
    return results->drivers_needed == 0 && tl_share_stranded(results) == 0 &&
           !(by->is_service && tl_share_passed_on(results) > 0);
}

/* A case whose figure leaves freight out can lead only its like. */
static bool is_ahead(const standing *by, const tl_case_results *one, const tl_case_results *other)
{
    double mean = tl_estimate_of(one, by->metric).mean;
    if (isnan(mean) || !other)
        return !isnan(mean);
    if (tells_all(by, one) != tells_all(by, other))
        return tells_all(by, one);
    return by->sign * mean > by->sign * tl_estimate_of(other, by->metric).mean;
}

/* A share tells nothing if it is always whole, as where no load has a due time, or if the cases are
 * alike in it. */
static bool share_tells(const tl_results *results, const char *metric)
{
    double least = NAN, most = NAN;
    for (size_t c = 0; c < results->case_count; c++) {
        least = fmin(least, tl_estimate_of(&results->cases[c], metric).mean);
        most = fmax(most, tl_estimate_of(&results->cases[c], metric).mean);
    }
    return results->case_count == 1 ? least < 1 : least < most;
}

static bool has_value(const tl_results *results, const char *metric)
{
    for (size_t c = 0; c < results->case_count; c++)
        if (tl_estimate_of(&results->cases[c], metric).count > 0)
            return true;
    return false;
}

/* The first that the study has. Where a section forms the loads, its customers wait for their own
 * freight, and how fast the trucks go is not their service. */
static standing service_yardstick(const tl_results *results)
{
    static const struct {
        const char *share; /* preferred if it tells; may be NULL */
        standing other;
    } choices[] = {
        {"part_load_on_time_share", {"part_load_transit_hours", -1, .best = NULL}},
        {NULL, {"fill_rate", 1, .best = NULL}},
        {NULL, {"order_transit_hours", -1, .best = NULL}},
        {NULL, {"missed_cutoffs", -1, .best = NULL}},
        {"on_time_share", {"transit_hours", -1, .best = NULL}},
    };
    size_t at = 0;
    while (at + 1 < TL_COUNT(choices) && !has_value(results, choices[at].other.metric))
        at++;
    const char *share = choices[at].share;
    return share && share_tells(results, share) ? (standing){share, 1, .best = NULL}
                                                : choices[at].other;
}

static standing yardstick_for(const tl_results *results, size_t topic)
{
    if (topic == COST)
        return (standing){tl_cost_yardstick(results->cases), -1, .best = NULL};
    if (topic == SERVICE)
        return service_yardstick(results);
    return (standing){topic == PROFIT ? "profit" : "nights_home_share", 1, .best = NULL};
}

static standing standing_in(const tl_results *results, size_t topic)
{
    standing found = yardstick_for(results, topic);
    found.is_service = topic == SERVICE;
    for (const tl_case_results *at = results->cases; at < results->cases + results->case_count;
         at++)
        if (is_ahead(&found, at, found.best))
            found.best = at;
    return found;
}

tl_featured tl_feature_cases(const tl_results *results)
{
    const tl_case_results *leaders[TOPICS];
    for (size_t topic = 0; topic < TOPICS; topic++)
        leaders[topic] = standing_in(results, topic).best;
    tl_featured featured = {0};
    for (size_t c = 0; c < results->case_count; c++) {
        bool chosen = c == 0 || results->case_count <= TL_MAX_FEATURED;
        for (size_t topic = 0; topic < TOPICS; topic++)
            chosen = chosen || leaders[topic] == &results->cases[c];
        if (chosen)
            featured.cases[featured.count++] = c;
    }
    return featured;
}

/* The leader was picked from the data, so any pair of cases might have been the one compared. The
 * finding is corrected for its `tests` rivals; this widens that to all pairs among them. */
static const char *verdict_on(const tl_finding *finding, size_t tests)
{
    if (finding->verdict == TL_SAME || finding->verdict == TL_UNKNOWN)
        return finding->verdict == TL_SAME ? "same" : "unknown";
    bool holds = finding->verdict != TL_NOT_SHOWN &&
                 finding->p_value * (double)(tests + 1) / 2 <= 1 - TL_CONTRAST_CONFIDENCE;
    return holds ? "behind" : "close";
}

/* The leader against each of its rivals, with verdicts that hold together. */
static json_t *leader_json(const tl_results *results, size_t topic, tl_arena *arena)
{
    standing found = standing_in(results, topic);
    tl_contrasts rivals = {.items = tl_arena_array(arena, tl_contrast, results->case_count)};
    if (!found.best || !rivals.items)
        return NULL;
    for (const tl_case_results *at = results->cases; at < results->cases + results->case_count;
         at++)
        if (at != found.best && tells_all(&found, at) == tells_all(&found, found.best) &&
            is_ahead(&found, at, NULL))
            rivals.items[rivals.count++] = (tl_contrast){at, found.best, TL_PAIRED, NULL};
    if (!tl_judge_contrasts(&rivals, &found.metric, 1, arena))
        return NULL;
    json_t *list = json_array();
    for (const tl_contrast *rival = rivals.items; rival < rivals.items + rivals.count; rival++)
        json_array_append_new(
            list, json_pack("{sI ss}", "case", (json_int_t)(rival->subject - results->cases),
                            "verdict", verdict_on(rival->findings, rivals.tests)));
    return json_pack("{ss ss sb sI so}", "topic", topic_names[topic], "metric", found.metric,
                     "maximize", found.sign > 0, "case", (json_int_t)(found.best - results->cases),
                     "rivals", list);
}

static json_t *describe(const tl_case_results *results, const tl_metric_values *stored)
{
    static const char *const ranks[] = {
        [TL_DETAIL] = "detail", [TL_HEADLINE] = "headline", [TL_HEADLINE_IF_USED] = "if used"};
    const tl_metric *known = tl_metric_find(stored->name);
    return json_pack("{ss ss ss ss ss ss* sb sI}", "name", stored->name, "label",
                     known ? known->label : stored->name, "unit", stored->unit, "description",
                     stored->description, "rank",
                     ranks[known ? tl_prominence_in(results, known) : TL_DETAIL], "section",
                     known ? known->section : NULL, "money", known && known->unit[0] == '$',
                     "order", (json_int_t)(known ? (size_t)(known - tl_metrics) : tl_metric_count));
}

json_t *tl_metric_catalog(const tl_case_results *results)
{
    json_t *catalog = json_array();
    for (size_t m = 0; m < results->metric_count; m++)
        json_array_append_new(catalog, describe(results, &results->metrics[m]));
    return catalog;
}

static bool is_shown(const tl_results *results, const char *metric)
{
    static const char *const needed[] = {"run_hours", "drivers", "cost_per_week",
                                         "loaded_distance"};
    const tl_metric *known = tl_metric_find(metric);
    bool wanted = results->case_count <= MAX_CASES_WITH_ALL_METRICS ||
                  (known && known->prominence != TL_DETAIL) || strstr(metric, "_cost");
    for (size_t i = 0; i < TL_COUNT(needed); i++)
        wanted = wanted || strcmp(metric, needed[i]) == 0;
    return wanted && has_value(results, metric);
}

/* [mean, half width] for each metric of the catalog: the case's own, or less the baseline's. */
static json_t *estimates_json(const json_t *catalog, const tl_case_results *results,
                              const tl_case_results *baseline)
{
    json_t *list = json_array();
    for (size_t m = 0; m < json_array_size(catalog); m++) {
        const char *name = json_string_value(json_object_get(json_array_get(catalog, m), "name"));
        tl_estimate estimate = baseline ? tl_paired_difference(results, baseline, name)
                                        : tl_estimate_of(results, name);
        json_array_append_new(list, json_pack("[oo]", tl_json_number(estimate.mean),
                                              tl_json_number(estimate.half_width)));
    }
    return list;
}

static json_t *differences_json(const json_t *catalog, const tl_results *results,
                                const tl_featured *featured)
{
    bool all = results->case_count <= MAX_BASELINES;
    json_t *baselines = json_array();
    for (size_t b = 0; b < (all ? results->case_count : featured->count); b++) {
        size_t baseline = all ? b : featured->cases[b];
        json_t *cases = json_array();
        for (size_t c = 0; c < results->case_count; c++)
            json_array_append_new(
                cases, estimates_json(catalog, &results->cases[c], &results->cases[baseline]));
        json_array_append_new(
            baselines, json_pack("{sI so}", "baseline", (json_int_t)baseline, "cases", cases));
    }
    return baselines;
}

/* Starts from the summary, so that whatever it says of a case is on the page too. */
json_t *tl_figures_json(const tl_results *results, const tl_featured *featured, tl_arena *arena)
{
    json_t *figures = tl_summary_json(results, arena), *catalog = json_array();
    json_t *leaders = json_array();
    for (size_t m = 0; m < results->cases[0].metric_count; m++)
        if (is_shown(results, results->cases[0].metrics[m].name))
            json_array_append_new(catalog, describe(results->cases, &results->cases[0].metrics[m]));
    for (size_t c = 0; c < results->case_count; c++) {
        json_t *row = json_array_get(json_object_get(figures, "cases"), c);
        json_object_del(row, "differences");
        json_object_set_new(row, "metrics", estimates_json(catalog, &results->cases[c], NULL));
    }
    for (size_t topic = 0; topic < TOPICS; topic++)
        json_array_append_new(leaders, leader_json(results, topic, arena));
    json_object_set_new(figures, "differences", differences_json(catalog, results, featured));
    json_object_set_new(figures, "leaders", leaders);
    json_object_set_new(figures, "metrics", catalog);
    return figures;
}
