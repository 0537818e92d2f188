#include "analysis/search/account.h"

#include "analysis/summary.h"

typedef struct {
    const tl_study *study;
    const tl_search *search;
    tl_arena *arena;
} account;

static json_t *setting_json(const account *all, const tl_trial *trial)
{
    const tl_ranges *ranges = &all->search->brief->ranges;
    json_t *values = json_object();
    for (size_t i = 0; i < ranges->count; i++)
        json_object_set_new(values, ranges->items[i].path, tl_json_setting(trial->values[i]));
    return json_pack("{ss ss so}", "name", trial->scenario.case_name, "case",
                     all->study->cases[trial->case_index].case_name, "values", values);
}

static json_t *trial_json(const account *all, const tl_trial *trial, tl_stage stage)
{
    const tl_case_results *results = &trial->results[stage];
    const char *names[TL_MAX_CRITERIA];
    size_t count = results->replications > 0 ? tl_criteria_metrics(all->search->brief, names) : 0;
    json_t *json = setting_json(all, trial), *metrics = json_object();
    for (size_t m = 0; m < count; m++)
        json_object_set_new(metrics, names[m],
                            tl_json_estimate(tl_estimate_of(results, names[m]),
                                             tl_case_metric(results, names[m])->unit));
    if (stage == TL_SEARCHING)
        json_object_set_new(json, "status", json_string(tl_standing_name(trial->standing)));
    if (trial->fault)
        json_object_set_new(json, "reason", json_string(trial->fault));
    json_object_set_new(json, "replications", json_integer((json_int_t)results->replications));
    json_object_set_new(json, "metrics", metrics);
    return json;
}

static json_t *selection_json(const account *all)
{
    const tl_search_brief *brief = all->search->brief;
    const tl_choice *choice = &all->search->choice;
    json_t *shortlist = json_array(), *undecided = json_array();
    for (size_t s = 0; s < choice->shortlist_count; s++) {
        json_t *json = trial_json(all, choice->shortlist[s], TL_SELECTING);
        json_object_set_new(json, "eliminated", json_boolean(!choice->still_in[s]));
        json_array_append_new(shortlist, json);
    }
    for (size_t s = 0; s < choice->undecided_count; s++)
        json_array_append_new(undecided, trial_json(all, choice->undecided[s], TL_SELECTING));
    return json_pack("{ss sb so sf sb so so}", "metric", brief->select_by.metric, "maximize",
                     brief->select_by.maximize, "indifference",
                     choice->best ? tl_json_number(choice->indifference) : json_null(),
                     "confidence", brief->confidence, "guaranteed", choice->guaranteed, "shortlist",
                     shortlist, "undecided", undecided);
}

static json_t *best_json(const account *all)
{
    static const char *const verdicts[] = {"met", "unclear", "broken"};
    const tl_search_brief *brief = all->search->brief;
    const tl_choice *choice = &all->search->choice;
    const tl_case_results *fresh = &choice->best->results[TL_CONFIRMING];
    json_t *json = setting_json(all, choice->best), *constraints = json_array();
    for (const tl_limit *limit = brief->limits; limit < brief->limits + brief->limit_count; limit++)
        json_array_append_new(
            constraints,
            json_pack("{ss sf ss}", "metric", limit->metric,
                      limit->at_least ? "at_least" : "at_most", limit->bound, "verdict",
                      verdicts[tl_limit_standing(limit, fresh, brief->confidence)]));
    json_object_update_new(
        json,
        json_pack("{sb so so sI so}", "confirmed", choice->confirmed == TL_FEASIBLE, "constraints",
                  constraints, "warnings", tl_json_warnings(fresh, all->arena), "replications",
                  (json_int_t)fresh->replications, "metrics", tl_json_metrics(fresh)));
    return json;
}

json_t *tl_search_json(const tl_study *study, const tl_search *search, tl_arena *arena)
{
    const account all = {study, search, arena};
    json_t *front = json_array(), *settings = json_array();
    for (const tl_trial *trial = search->trials; trial < search->trials + search->trial_count;
         trial++) {
        json_array_append_new(settings, trial_json(&all, trial, TL_SEARCHING));
        if (!trial->on_front)
            continue;
        json_t *json = trial_json(&all, trial, TL_SEARCHING);
        json_object_set_new(json, "warnings", tl_json_warnings(trial->results, arena));
        json_array_append_new(front, json);
    }
    bool selects = search->brief->select_by.metric;
    bool found = selects ? search->choice.best != NULL : json_array_size(front) > 0;
    return json_pack(
        "{ss sI ss sb sI so so so so so}", "name", study->cases[0].name, "seed",
        (json_int_t)study->cases[0].run.seed, "status", found ? "feasible" : "infeasible",
        "exhaustive", search->exhaustive, "replications_run", (json_int_t)search->replications_run,
        "warmup_hours", tl_json_number(search->closest->scenario.run.warmup_hours), "best",
        search->choice.best ? best_json(&all) : json_null(), "selection",
        selects ? selection_json(&all) : json_null(), "front", front, "settings", settings);
}
