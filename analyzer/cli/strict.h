/* --strict. Every warning passes through terminal_warn, which counts it, and these checks turn the
 * count into an error before the run leaves anything behind. Without the option they do nothing. */
#ifndef SDNSCOPE_CLI_STRICT_H
#define SDNSCOPE_CLI_STRICT_H

#include "cli/session.h"

/* Fails if a warning has been shown. */
MUST_CHECK Error *strict_check(const Session *session);
/* The same, once it has shown the warnings among `pending`. */
MUST_CHECK Error *strict_check_notes(const Session *session, const Notes *pending);
/* For a command that has read all its options and is about to write: it first shows the session's
 * notes and the options that had no effect. */
MUST_CHECK Error *strict_check_run(Session *session);
/* Before the session's `stored` topology is saved. */
MUST_CHECK Error *strict_check_saving(Session *session);

#endif
