/* What all solvers share: the limits that they are given, and the head of their answer. */
#ifndef TLSIM_SOLVE_VERDICT_H
#define TLSIM_SOLVE_VERDICT_H

#include "cli/solve/kinds.h"

#define CLI_LIMIT_OPTIONS "time-limit", "threads", "seed"

typedef struct {
    double seconds;
    int threads;
    uint64_t seed;
} cli_limits;

bool cli_read_limits(const cli_call *call, cli_limits *limits);

typedef struct {
    const char *status;
    double objective, bound; /* not finite where there is none */
    double seconds;          /* of solving only */
    bool time_limit_reached;
} cli_verdict;

/* An object to which a kind adds its solution. */
json_t *cli_verdict_json(const cli_verdict *verdict);

/* Prints the status, and the objective under its label. */
void cli_print_verdict(const cli_verdict *verdict, const char *label, int decimals);

/* Says on standard error that the time limit was reached, if it was. */
void cli_note_time_limit(const cli_verdict *verdict, const cli_limits *limits);

#endif
