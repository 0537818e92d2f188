#ifndef TL_SECTION_TOURS_H
#define TL_SECTION_TOURS_H

#include "models/scenario/sections/section.h"

typedef struct {
    bool unused;
} tl_tours_section;

#endif
