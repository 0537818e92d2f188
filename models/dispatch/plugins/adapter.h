/* Stands between the fleet and a plugin's policy, in one replication.
 *
 * The plugin sees views and ids, and nothing that it passes in is trusted. Whatever it was handed
 * stays allocated until the replication ends, so a pointer kept too long is stale but never wild.
 * Memory follows the largest backlog, and not the length of the run. */
#ifndef TL_PLUGINS_ADAPTER_H
#define TL_PLUGINS_ADAPTER_H

#include "models/dispatch/plugins/plugins.h"
#include "sim/index.h"

/* The fleet reuses a tl_load for one load after another, and its slot goes with it. An id holds the
 * slot's position in its low half, and counts the slot's uses in its high half. */
typedef struct {
    tlsim_load view;
    tl_load *load;
} tl_load_slot;

typedef struct {
    const tlsim_load **items;
    size_t capacity;
} tl_load_list;

typedef struct {
    const tlsim_driver **items;
    size_t capacity;
} tl_driver_list;

typedef struct {
    tlsim_host host; /* first, so that the plugin's pointer leads back here */
    tl_world *world;
    const tl_plugin_policy *plugin;
    void *state;
    tl_pool *pool;         /* that is being decided; NULL between decisions */
    tl_time last_progress; /* the last assignment, or the latest that a load began to wait */

    tlsim_driver *drivers; /* by number */
    tl_load_slot **slots;
    size_t slot_count, slot_capacity;
    tl_index slot_of_load;
    tl_load_list waiting_loads, loads_for;
    tl_driver_list free_drivers, drivers_for;
} tl_adapter;

/* The fleet's side. The result must lie in a tl_plugin_policy. */
tl_policy tl_plugin_adapt(const tlsim_policy *callbacks);

/* The plugin's side, without the counts. */
extern const tlsim_host tl_plugin_host;

/* Fails the run with `the policy "NAME" of FILE ...`. The fleet adds the replication and hour. */
#define tl_blame_plugin(adapter, format, ...)                                                      \
    tl_fail((adapter)->world->arena.error, "the policy \"%s\" of %s " format,                      \
            (adapter)->plugin->policy.name, (adapter)->plugin->file, __VA_ARGS__)

/* Gives a load that has begun to wait a new id. NULL if memory runs out. */
const tlsim_load *tl_view_new_load(tl_adapter *adapter, tl_load *load);

const tlsim_load *tl_view_load(tl_adapter *adapter, const tl_load *waiting);
const tlsim_driver *tl_view_driver(tl_adapter *adapter, const tl_driver *driver);

/* NULL unless the id is that of a load that waits, or of a driver. */
tl_load *tl_load_with_id(const tl_adapter *adapter, tlsim_id id);
tl_driver *tl_driver_with_id(const tl_adapter *adapter, tlsim_id id);

#endif
