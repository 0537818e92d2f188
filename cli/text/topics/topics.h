/* What the program writes about itself for other programs, from its tables. */
#ifndef TLSIM_TOPICS_H
#define TLSIM_TOPICS_H

#include <stdio.h>

void cli_write_man_page(FILE *out);
void cli_write_completion(FILE *out);
void cli_write_schema(FILE *out);

#endif
