#ifndef TL_SECTION_AIR_CARGO_H
#define TL_SECTION_AIR_CARGO_H

#include "models/scenario/sections/section.h"

typedef struct {
    bool unused;
} tl_air_cargo_section;

#endif
