/* What the command line says about reading files, and which of it each file had a use for. */
#ifndef SDNSCOPE_CLI_FILE_OPTIONS_H
#define SDNSCOPE_CLI_FILE_OPTIONS_H

#include "cli/session.h"
#include "formats/import_options.h"

/* UNIT_NONE without --unit. */
Unit unit_given(const Session *session);

/* The readers fill in `used`. Then the matching `need` function says what idle options lacked. */
MUST_CHECK Error *network_options(const Session *session, bool used[USE_COUNT],
                                  ImportOptions *options);
void network_options_need(const Session *session, const bool used[USE_COUNT]);
MUST_CHECK Error *flows_options(const Session *session, Pool *pool, bool used[USE_COUNT],
                                ImportOptions *options);
void flows_options_need(const Session *session, const bool used[USE_COUNT]);
/* Those that all files share. */
ImportOptions side_file_options(const Session *session);

/* Whether it applies to a file of flows or masters that is given. */
bool option_is_for_side_file(const Session *session, OptionId id);

#endif
