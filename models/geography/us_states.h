/* The states of the US, with the District of Columbia and Puerto Rico, numbered from 1. */
#ifndef TL_GEOGRAPHY_US_STATES_H
#define TL_GEOGRAPHY_US_STATES_H

#define TL_US_STATES 52

/* From a postal code or a name, in any case and with or without dots. 0 if it is neither. */
int tl_us_state(const char *text);

const char *tl_us_state_code(int state);
const char *tl_us_state_name(int state);

#endif
