#ifndef TL_SECTION_RENEWALS_H
#define TL_SECTION_RENEWALS_H

#include "models/scenario/sections/section.h"

typedef struct {
    bool unused;
} tl_renewals_section;

#endif
