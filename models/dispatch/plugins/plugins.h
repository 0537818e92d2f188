/* Policies from plugins. A plugin's code stays loaded until the process ends. */
#ifndef TL_PLUGINS_PLUGINS_H
#define TL_PLUGINS_PLUGINS_H

#include "include/tlsim/plugin.h"

#include "models/fleet/policy.h"

typedef struct tl_plugin_policy {
    tl_policy policy; /* first, so that a world's policy leads back here */
    tlsim_policy callbacks;
    const char *file;
    struct tl_plugin_policy *next;
} tl_plugin_policy;

/* Adds the file's policies to the end of a list, which starts as NULL. A relative path starts at
 * the working folder: library paths are never searched. */
bool tl_plugin_load(const char *path, tl_plugin_policy **list, tl_arena *arena);

/* The policy that the scenario names: a built-in one, or one of the list. */
const tl_policy *tl_policy_among(const tl_scenario *scenario, const tl_plugin_policy *list,
                                 tl_error *error);

#endif
