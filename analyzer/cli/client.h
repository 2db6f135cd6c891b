/* What the Python module reads. It sets SDNSCOPE_CLIENT, and gets JSON texts that each begin with
 * a record separator (RFC 7464). The two are installed together, so the form is no promise. */
#ifndef SDNSCOPE_CLI_CLIENT_H
#define SDNSCOPE_CLI_CLIENT_H

#include "cli/session.h"

bool client_is_listening(void);

/* Every command with its options: one text for calling them, and one with their help. */
void client_print_commands(void);

/* Two texts for each table of the run: its heading, then its rows, or null where they are too many.
 * `printed` stands in for `chosen`, and also comes first in the form of any --format.
 * A last text holds the figures' data and scripts. */
MUST_CHECK Error *client_print_tables(const Session *session, const Table *chosen,
                                      const Table *printed);

#endif
