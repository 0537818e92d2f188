/* A break-even for its readers: what they must know before trusting it, and the JSON. */
#ifndef TL_BREAKEVEN_ACCOUNT_H
#define TL_BREAKEVEN_ACCOUNT_H

#include <jansson.h>

#include "analysis/breakeven/breakeven.h"
#include "analysis/warnings.h"

tl_warnings tl_breakeven_warnings(const tl_breakeven *pair, const tl_lever *lever, tl_arena *arena);

/* Whether any effect is in play that was not fitted to a roster. */
bool tl_effects_are_assumed(const tl_breakeven *pairs, size_t count);

/* NULL if memory runs out. */
json_t *tl_breakeven_json(const tl_breakeven *pairs, size_t count, const tl_lever *lever,
                          tl_arena *arena);

#endif
