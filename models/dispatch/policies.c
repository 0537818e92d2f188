#include "models/dispatch/policies.h"

#include <strings.h>

#include "models/dispatch/plugins/plugins.h"
#include "models/scenario/values.h"

#define ADDRESS_OF(policy) &(policy),
const tl_policy *const tl_policies[] = {TL_POLICIES(ADDRESS_OF)};
const size_t tl_policy_count = TL_COUNT(tl_policies);

static void reject_unknown(const tl_scenario *scenario, const tl_plugin_policy *list,
                           tl_error *error)
{
    TL_VECTOR(const char *) names = {0};
    bool listed = true;
    for (size_t i = 0; listed && i < tl_policy_count; i++)
        listed = tl_vector_push(&names, tl_policies[i]->name);
    for (; listed && list; list = list->next)
        listed = tl_vector_push(&names, list->policy.name);
    const tl_key *key = tl_key_find("dispatch.policy");
    tl_node wanted = {TL_NODE_TEXT, tl_scenario_where(scenario, key->path),
                      .text = scenario->dispatch.policy};
    int choice = 0;
    if (!listed)
        tl_out_of_memory(error);
    else if (!tl_read_word(key, &wanted, names.items, names.count, &choice, error))
        tl_error_append(error, " For a policy of your own, give its file with --plugin FILE.so.");
    tl_vector_free(&names);
}

const tl_policy *tl_policy_among(const tl_scenario *scenario, const tl_plugin_policy *list,
                                 tl_error *error)
{
    for (size_t i = 0; i < tl_policy_count; i++)
        if (strcasecmp(tl_policies[i]->name, scenario->dispatch.policy) == 0)
            return tl_policies[i];
    for (const tl_plugin_policy *plugin = list; plugin; plugin = plugin->next)
        if (strcasecmp(plugin->policy.name, scenario->dispatch.policy) == 0)
            return &plugin->policy;
    reject_unknown(scenario, list, error);
    return NULL;
}
