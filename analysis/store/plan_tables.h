/* The tables that describe a case's network in a results file. */
#ifndef TL_STORE_PLAN_TABLES_H
#define TL_STORE_PLAN_TABLES_H

#include "analysis/store/dataset.h"
#include "models/fleet/replication.h"

extern const tl_layout *const tl_plan_layouts[];
extern const size_t tl_plan_layout_count;

void tl_write_plan_tables(const tl_h5 *h5, hid_t group, const tl_plan *plan, tl_arena *scratch);

#endif
