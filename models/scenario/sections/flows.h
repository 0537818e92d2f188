#ifndef TL_SECTION_FLOWS_H
#define TL_SECTION_FLOWS_H

#include "models/scenario/sections/section.h"

typedef struct {
    bool unused;
} tl_flows_section;

#endif
