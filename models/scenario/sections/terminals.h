#ifndef TL_SECTION_TERMINALS_H
#define TL_SECTION_TERMINALS_H

#include "models/scenario/sections/section.h"

typedef struct {
    bool unused;
} tl_terminals_section;

#endif
