/* Numbers and durations as a scenario writes them. None depends on the locale; each refuses what
 * is not finite. On a fault they return false and leave the message to the caller. */
#ifndef TL_INPUT_QUANTITY_H
#define TL_INPUT_QUANTITY_H

#include <stdbool.h>
#include <stdint.h>

/* "-12", "0.5", "1e3", "1_000". */
bool tl_parse_number(const char *text, double *value);

/* A whole number that is not negative, exact over all 64 bits: "30", "1_000", "30.0", "1e3". */
bool tl_parse_count(const char *text, uint64_t *count);

/* Hours, or a number and a unit: "1.5", "90 s", "6 min", "34h", "14 days", "52 weeks", "1 year". */
bool tl_parse_duration(const char *text, double *hours);

#endif
