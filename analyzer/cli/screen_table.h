/* What each command's table needs in order to read well on a terminal. */
#ifndef SDNSCOPE_CLI_SCREEN_TABLE_H
#define SDNSCOPE_CLI_SCREEN_TABLE_H

#include "cli/session.h"

/* Prints `printed`, which is `chosen` or its --columns, within the width of standard output. */
MUST_CHECK Error *screen_table_print(Session *session, const Table *chosen, const Table *printed);

#endif
