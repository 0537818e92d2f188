#include "models/dispatch/policies.h"

#include "models/scenario/values.h"

#define ADDRESS_OF(policy) &(policy),
const tl_policy *const tl_policies[] = {TL_POLICIES(ADDRESS_OF)};
const size_t tl_policy_count = TL_COUNT(tl_policies);

const tl_policy *tl_policy_of(const tl_scenario *scenario, tl_error *error)
{
    const char *names[TL_COUNT(tl_policies)];
    for (size_t i = 0; i < tl_policy_count; i++)
        names[i] = tl_policies[i]->name;
    const tl_key *key = tl_key_find("dispatch.policy");
    tl_node wanted = {TL_NODE_TEXT, tl_scenario_where(scenario, key->path),
                      .text = scenario->dispatch.policy};
    int choice = 0;
    return tl_read_word(key, &wanted, names, tl_policy_count, &choice, error) ? tl_policies[choice]
                                                                              : NULL;
}
