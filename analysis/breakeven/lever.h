/* The lever of a what-if: the turnover key that is varied, and the values that it takes. */
#ifndef TL_BREAKEVEN_LEVER_H
#define TL_BREAKEVEN_LEVER_H

#include "models/scenario/keys.h"
#include "models/scenario/study.h"

#define TL_LEVER_POINTS 11

typedef struct {
    const tl_key *key;
    enum {
        TL_VARY_SCALE,
        TL_VARY_EFFECT,
        TL_VARY_COST
    } kind;
    const tl_scenario *model; /* the first case in which the key matters */
    double values[TL_LEVER_POINTS];
} tl_lever;

/* `name` is a key, with or without its sections, and `range` is "FROM,TO". Each may be NULL. */
bool tl_choose_lever(const tl_study *study, const char *name, const char *range, tl_arena *arena,
                     tl_lever *lever);

double tl_lever_value(const tl_lever *lever, const tl_scenario *scenario);

/* A copy of the scenario with the key at `value`. */
tl_scenario tl_lever_set(const tl_lever *lever, const tl_scenario *scenario, double value);

/* The key of an effect, by its place in tl_turnover_section. */
const tl_key *tl_effect_key(int thing);

/* An effect's change in the log of the hazard with the lever at `value`; 0 if it does not move. */
double tl_lever_effect(const tl_lever *lever, int thing, double value);

#endif
