/* Reports: the HTML page that a command writes beside its answer. */
#ifndef TLSIM_REPORT_H
#define TLSIM_REPORT_H

#include "analysis/report/run_document.h"
#include "cli/command.h"

#define CLI_OPTION_REPORT                                                                          \
    {                                                                                              \
        "report", 0, "FILE.html", "also write a page to mail, which works offline"                 \
    }
#define CLI_OPTIONS_REPORT                                                                         \
    CLI_OPTION_REPORT,                                                                             \
    {                                                                                              \
        "force", 0, NULL, "replace the report"                                                     \
    }

/* Refuses, before any work is done, a report that could not be written or would take the place of
 * an operand or of one of the study's tables. `path` and `study` may be NULL. */
bool cli_check_report(const cli_call *call, const char *path, const tl_study *study);

/* Refuses a report, which may be NULL, at the place where the results are to go. */
bool cli_check_apart(const cli_call *call, const char *path, const char *results);

/* Writes the page of a results file. */
bool cli_report_results(const cli_call *call, const char *results, const char *path,
                        const tl_report_options *options);

/* Ends a command whose text, if it was wanted, has been printed: writes the page if --report asks,
 * and prints the answer if --json does. `extras` are for the page alone, and may be NULL, as may
 * `study`. Frees both documents. */
bool cli_deliver(const cli_call *call, const char *command, const tl_study *study, json_t *answer,
                 json_t *extras);

/* Unless the answer is JSON. */
void cli_announce_report(const cli_call *call, const char *path);

#endif
