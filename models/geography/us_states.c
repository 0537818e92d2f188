#include "models/geography/us_states.h"

#include "models/input/text.h"

static const struct {
    const char *code, *name;
} states[TL_US_STATES] = {
    {"AL", "Alabama"},        {"AK", "Alaska"},        {"AZ", "Arizona"},
    {"AR", "Arkansas"},       {"CA", "California"},    {"CO", "Colorado"},
    {"CT", "Connecticut"},    {"DE", "Delaware"},      {"DC", "District of Columbia"},
    {"FL", "Florida"},        {"GA", "Georgia"},       {"HI", "Hawaii"},
    {"ID", "Idaho"},          {"IL", "Illinois"},      {"IN", "Indiana"},
    {"IA", "Iowa"},           {"KS", "Kansas"},        {"KY", "Kentucky"},
    {"LA", "Louisiana"},      {"ME", "Maine"},         {"MD", "Maryland"},
    {"MA", "Massachusetts"},  {"MI", "Michigan"},      {"MN", "Minnesota"},
    {"MS", "Mississippi"},    {"MO", "Missouri"},      {"MT", "Montana"},
    {"NE", "Nebraska"},       {"NV", "Nevada"},        {"NH", "New Hampshire"},
    {"NJ", "New Jersey"},     {"NM", "New Mexico"},    {"NY", "New York"},
    {"NC", "North Carolina"}, {"ND", "North Dakota"},  {"OH", "Ohio"},
    {"OK", "Oklahoma"},       {"OR", "Oregon"},        {"PA", "Pennsylvania"},
    {"PR", "Puerto Rico"},    {"RI", "Rhode Island"},  {"SC", "South Carolina"},
    {"SD", "South Dakota"},   {"TN", "Tennessee"},     {"TX", "Texas"},
    {"UT", "Utah"},           {"VT", "Vermont"},       {"VA", "Virginia"},
    {"WA", "Washington"},     {"WV", "West Virginia"}, {"WI", "Wisconsin"},
    {"WY", "Wyoming"},
};

static bool is_spelling_of(const char *text, const char *name)
{
    for (;; text++, name++) {
        while (*text == ' ' || *text == '.')
            text++;
        name += *name == ' ';
        if (!*text || !*name)
            return *text == *name;
        if ((*text | ('a' - 'A')) != (*name | ('a' - 'A')))
            return false;
    }
}

int tl_us_state(const char *text)
{
    for (int i = 0; i < TL_US_STATES && tl_is_letter(*text); i++)
        if ((*text | ('a' - 'A')) == (states[i].code[0] | ('a' - 'A')) &&
            (is_spelling_of(text, states[i].code) || is_spelling_of(text, states[i].name)))
            return i + 1;
    return 0;
}

const char *tl_us_state_code(int state)
{
    return states[state - 1].code;
}

const char *tl_us_state_name(int state)
{
    return states[state - 1].name;
}
