/* Hints to the processor's cache. */
#ifndef TL_SIM_PREFETCH_H
#define TL_SIM_PREFETCH_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define TL_CACHE_LINE_BYTES 64

/* Always inline, because GCC drops a call to a function that only prefetches. */
static inline __attribute__((always_inline)) void tl_prefetch(const void *start, size_t bytes)
{
#pragma GCC unroll 8
    for (size_t at = 0; at < bytes; at += TL_CACHE_LINE_BYTES)
        __builtin_prefetch((const char *)start + at);
    __builtin_prefetch((const char *)start + bytes - 1);
}

static inline bool tl_lies_in(const void *pointer, const void *start, size_t bytes)
{
    return (uintptr_t)pointer - (uintptr_t)start < bytes;
}

#endif
