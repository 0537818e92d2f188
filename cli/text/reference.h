/* The topics of `tlsim help`, made from the program's own tables. The pages under docs/reference/
 * are the output of those of the same names, which a test checks. */
#ifndef TLSIM_REFERENCE_H
#define TLSIM_REFERENCE_H

#include <stdio.h>

typedef struct {
    const char *name;
    const char *help;
    void (*write)(FILE *out);
} cli_topic;

extern const cli_topic cli_topics[];
extern const size_t cli_topic_count;

#endif
