#include "sim/stream.h"

#include <string.h>

#include <Random123/philox.h>

tl_stream tl_stream_open(tl_seed seed, uint64_t purpose, uint64_t entity, uint64_t item)
{
    return (tl_stream){.seed = seed, .counter = {0, item, entity, purpose}};
}

static void next_block(tl_stream *stream)
{
    philox4x64_key_t key = {{stream->seed.seed, stream->seed.replication}};
    philox4x64_ctr_t counter;
    memcpy(counter.v, stream->counter, sizeof counter.v);
    philox4x64_ctr_t block = philox4x64(counter, key);
    memcpy(stream->block, block.v, sizeof stream->block);
    stream->counter[0]++;
    stream->unread = 4;
}

uint64_t tl_stream_bits(tl_stream *stream)
{
    if (stream->unread == 0)
        next_block(stream);
    return stream->block[4 - stream->unread--];
}

double tl_stream_uniform(tl_stream *stream)
{
    return ((double)(tl_stream_bits(stream) >> 12U) + 0.5) * 0x1p-52;
}

static void restart(void *state, unsigned long seed)
{
    tl_stream *stream = state;
    stream->seed.seed = seed;
    stream->counter[0] = 0;
    stream->unread = 0;
}

/* 32 bits, which `unsigned long` holds everywhere. */
static unsigned long next_integer(void *state)
{
    return (unsigned long)(tl_stream_bits(state) >> 32U);
}

static double next_uniform(void *state)
{
    return tl_stream_uniform(state);
}

static const gsl_rng_type philox = {
    .name = "philox4x64",
    .max = UINT32_MAX,
    .min = 0,
    .size = sizeof(tl_stream),
    .set = restart,
    .get = next_integer,
    .get_double = next_uniform,
};

gsl_rng tl_stream_as_gsl(tl_stream *stream)
{
    return (gsl_rng){.type = &philox, .state = stream};
}

/* FNV-1a, over the closing NUL too, so that ("ab", "c") and ("a", "bc") differ. */
uint64_t tl_stream_key(uint64_t key, const char *name)
{
    key ^= 0xcbf29ce484222325U;
    do
        key = (key ^ (unsigned char)*name) * 0x100000001b3U;
    while (*name++);
    return key;
}
