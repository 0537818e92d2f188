#include "models/scenario/readers.h"

bool tl_read_air_cargo(const tl_reader *reader)
{
    return reader->error->status == TL_OK;
}
