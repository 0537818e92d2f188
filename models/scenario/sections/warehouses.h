#ifndef TL_SECTION_WAREHOUSES_H
#define TL_SECTION_WAREHOUSES_H

#include "models/scenario/sections/section.h"

typedef struct {
    bool unused;
} tl_warehouses_section;

#endif
