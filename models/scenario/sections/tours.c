#include "models/scenario/readers.h"

bool tl_read_tours(const tl_reader *reader)
{
    return reader->error->status == TL_OK;
}
