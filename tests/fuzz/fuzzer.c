/* libFuzzer's entry. TLSIM_FUZZ_TARGET names the target, since the arguments are libFuzzer's. */
#include <assert.h>
#include <stdint.h>
#include <stdlib.h>

#include "tests/fuzz/targets.h"

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    const fuzz_target *target = fuzz_find_target(getenv("TLSIM_FUZZ_TARGET"));
    assert(target);
    fuzz_try(target, (const char *)bytes, size);
    return 0;
}
