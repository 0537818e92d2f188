/* A generated relay instance as a scenario, with numbers that read back exactly. */
#ifndef TLSIM_SOLVE_RELAYS_INSTANCE_H
#define TLSIM_SOLVE_RELAYS_INSTANCE_H

#include <stdio.h>

#include "models/optimizers/siting/relay_generator.h"

typedef struct {
    tl_relay_instance instance;
    const tl_relay_recipe *recipe;
    uint64_t seed;
    bool self_contained; /* if not, the tables are files beside the scenario */
} cli_relay_instance;

/* The file's name, or NULL past the last. The first is the scenario itself. */
const char *cli_instance_file(const cli_relay_instance *made, size_t index);

void cli_write_instance_file(FILE *out, const cli_relay_instance *made, size_t index);

#endif
