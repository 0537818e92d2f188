#include "models/scenario/readers.h"

/* The table of keys checks each number, and none depends on another. */
bool tl_read_history(const tl_reader *reader)
{
    return reader->error->status == TL_OK;
}
