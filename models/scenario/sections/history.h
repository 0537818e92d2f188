#ifndef TL_SECTION_HISTORY_H
#define TL_SECTION_HISTORY_H

#include "models/scenario/sections/section.h"

typedef struct {
    bool unused;
} tl_history_section;

#endif
