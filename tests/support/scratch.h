/* Files that a test writes, in a folder of their own. A fault fails the test. */
#ifndef TESTS_SCRATCH_H
#define TESTS_SCRATCH_H

#include <stddef.h>

typedef struct {
    char folder[256];
} scratch;

scratch scratch_create(void);
void scratch_write(const scratch *place, const char *name, const char *bytes, size_t size);

/* Removes the folder and all in it. */
void scratch_remove(const scratch *place);

#endif
