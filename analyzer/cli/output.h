/* What becomes of the results: files, the store and the printed table. */
#ifndef SDNSCOPE_CLI_OUTPUT_H
#define SDNSCOPE_CLI_OUTPUT_H

#include "cli/session.h"

/* Writes --out, records the run, and prints the table. */
MUST_CHECK Error *session_deliver(Session *session);
/* Counts as read the options that session_deliver will have a use for. */
void session_claim_output_options(const Session *session);

#endif
