/* What a page takes from the tables of a case in a results file. `group` is the case's. */
#ifndef TL_REPORT_STORED_H
#define TL_REPORT_STORED_H

#include <jansson.h>

#include "analysis/results.h"
#include "analysis/store/h5.h"
#include "models/fleet/ledger/records.h"

/* `coordinates`, `places` as [id, name, x, y, is_relay], the busiest `lanes` as [origin,
 * destination, loads a week, is_relayed], `links` likewise, and the totals over all lanes. */
json_t *tl_network_json(const tl_h5 *h5, hid_t group);

/* A series for each column of the weekly table: means over replications, of the whole weeks. */
json_t *tl_weekly_json(const tl_h5 *h5, hid_t group, const tl_case_results *results);

/* That of the first replication, in the arena of `h5`. */
tl_trace tl_stored_trace(const tl_h5 *h5, hid_t group, const tl_case_results *results);

#endif
