#ifndef TL_SECTION_OUTAGES_H
#define TL_SECTION_OUTAGES_H

#include "models/scenario/sections/section.h"

typedef struct {
    bool unused;
} tl_outages_section;

#endif
