#ifndef TL_SECTION_TRAFFIC_H
#define TL_SECTION_TRAFFIC_H

#include "models/scenario/sections/section.h"

typedef struct {
    bool unused;
} tl_traffic_section;

#endif
