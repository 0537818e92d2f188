#include "sim/arena.h"

#include <stdalign.h>
#include <stdarg.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#ifndef __has_feature
#define __has_feature(feature) 0
#endif

/* AddressSanitizer sees an overrun only where each allocation is a block of its own. */
#if defined(__SANITIZE_ADDRESS__) || __has_feature(address_sanitizer)
#define BLOCK_BYTES ((size_t)0)
#else
#define BLOCK_BYTES ((size_t)64 * 1024)
#endif
#define ALIGNMENT alignof(max_align_t)

struct tl_arena_block {
    struct tl_arena_block *next;
    alignas(max_align_t) char bytes[];
};

static char *add_block(tl_arena *arena, size_t bytes)
{
    struct tl_arena_block *block = calloc(1, sizeof *block + bytes);
    if (!block) {
        tl_out_of_memory(arena->error);
        return NULL;
    }
    block->next = arena->blocks;
    arena->blocks = block;
    return block->bytes;
}

void *tl_arena_alloc(tl_arena *arena, size_t count, size_t size)
{
    if (size > 0 && count > SIZE_MAX / 2 / size) {
        tl_out_of_memory(arena->error);
        return NULL;
    }
    size_t bytes = count * size;
    if (bytes + 1 > BLOCK_BYTES / 4)
        return add_block(arena, bytes);

    bytes = bytes == 0 ? ALIGNMENT : (bytes + ALIGNMENT - 1) / ALIGNMENT * ALIGNMENT;
    if (bytes > arena->room) {
        arena->next = add_block(arena, BLOCK_BYTES);
        arena->room = arena->next ? BLOCK_BYTES : 0;
        if (!arena->next)
            return NULL;
    }
    char *start = arena->next;
    arena->next += bytes;
    arena->room -= bytes;
    return start;
}

void *tl_arena_copy(tl_arena *arena, const void *bytes, size_t size)
{
    void *copy = tl_arena_alloc(arena, size + 1, 1);
    if (copy && size > 0)
        memcpy(copy, bytes, size);
    return copy;
}

char *tl_arena_vprintf(tl_arena *arena, const char *format, va_list arguments)
{
    va_list trial;
    va_copy(trial, arguments);
    size_t size = (size_t)vsnprintf(NULL, 0, format, trial) + 1;
    va_end(trial);

    char *text = tl_arena_alloc(arena, size, 1);
    if (text)
        vsnprintf(text, size, format, arguments);
    return text;
}

char *tl_arena_printf(tl_arena *arena, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    char *text = tl_arena_vprintf(arena, format, arguments);
    va_end(arguments);
    return text;
}

void tl_arena_free(tl_arena *arena)
{
    while (arena->blocks) {
        struct tl_arena_block *next = arena->blocks->next;
        free(arena->blocks);
        arena->blocks = next;
    }
    arena->next = NULL;
    arena->room = 0;
}
