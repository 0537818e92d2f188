/* The optional sections of a scenario. Each has three files here: its fields (.h), its rows of the
 * table of keys (.def), and its reader (.c), which is called after the places and the freight are
 * read, and only if the scenario gives one of the section's keys. */
#ifndef TL_SCENARIO_SECTION_H
#define TL_SCENARIO_SECTION_H

#include "models/geography/geography.h"
#include "sim/clock.h"
#include "sim/distribution.h"

/* In the order in which they are read. */
#define TL_SECTIONS(ROW)                                                                           \
    ROW(traffic)                                                                                   \
    ROW(flows)                                                                                     \
    ROW(boxes)                                                                                     \
    ROW(tours) ROW(warehouses) ROW(terminals) ROW(air_cargo) ROW(outages) ROW(renewals) ROW(history)

/* Their names, and then NULL. */
extern const char *const tl_section_names[];

/* The one that a key lies under, or NULL. */
const char *tl_section_of(const char *path);

#endif
