/* The parsers that are fuzzed. To add one, give it a row in targets.c and a sample that it reads.
 */
#ifndef TESTS_FUZZ_TARGETS_H
#define TESTS_FUZZ_TARGETS_H

#include "tests/fuzz/bundle.h"

typedef struct {
    const char *name;
    bool (*read)(tl_file *bundle, tl_arena *arena);
} fuzz_target;

/* Ends in a row without a name. */
extern const fuzz_target fuzz_targets[];

/* NULL if there is none of that name. */
const fuzz_target *fuzz_find_target(const char *name);

/* Gives a bundle to the target, which must read it, or else refuse it as bad input and say why.
 * Aborts if it does neither. */
tl_error fuzz_try(const fuzz_target *target, const char *bytes, size_t size);

bool fuzz_read_packet(tl_file *bundle, tl_arena *arena);

#endif
