/* Random streams, keyed by what they are for.
 *
 * The n-th draw of a stream is a pure function of (seed, replication, purpose, entity, item, n),
 * so no stream can disturb another. That is what lets two cases share their loads whatever else
 * they draw. Opening a stream costs nothing.
 *
 * Philox 4x64-10: Salmon, Moraes, Dror and Shaw (2011), "Parallel random numbers: as easy as
 * 1, 2, 3". */
#ifndef TL_SIM_STREAM_H
#define TL_SIM_STREAM_H

#include <stdint.h>

#include <gsl/gsl_rng.h>

typedef struct {
    uint64_t seed, replication;
} tl_seed;

typedef struct {
    tl_seed seed;
    uint64_t counter[4]; /* block, item, entity, purpose */
    uint64_t block[4];
    unsigned unread;
} tl_stream;

/* `item` tells apart the streams of one entity, such as the loads of a lane. */
tl_stream tl_stream_open(tl_seed seed, uint64_t purpose, uint64_t entity, uint64_t item);

uint64_t tl_stream_bits(tl_stream *stream);

/* Strictly between 0 and 1. */
double tl_stream_uniform(tl_stream *stream);

/* The stream as GSL's samplers want it. Valid while the stream stays put; never freed. */
gsl_rng tl_stream_as_gsl(tl_stream *stream);

/* Folds a name into an entity's key, starting from 0, so that a stream follows the entity's name
 * and not its row in a table. */
uint64_t tl_stream_key(uint64_t key, const char *name);

#endif
