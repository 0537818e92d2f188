#ifndef TL_SECTION_BOXES_H
#define TL_SECTION_BOXES_H

#include "models/scenario/sections/section.h"

typedef struct {
    bool unused;
} tl_boxes_section;

#endif
