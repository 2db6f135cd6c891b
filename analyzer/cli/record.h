/* Keeping a run in a store. */
#ifndef SDNSCOPE_CLI_RECORD_H
#define SDNSCOPE_CLI_RECORD_H

#include "cli/session.h"

/* As store_open, and the user is told if the store is later upgraded. */
MUST_CHECK Error *record_open_store(const char *path, StoreMode mode, Store **store);
/* Fills `session->run`, with the value or the default of each option that the command takes. */
MUST_CHECK Error *record_describe(Session *session);
/* Takes `error`. One that says that a store cannot be written becomes a warning, as the results
 * matter more than their record; any other is returned. */
MUST_CHECK Error *record_excuse(Session *session, Error *error);
/* `path` names the store in the note. A store that cannot be written gets a warning. */
MUST_CHECK Error *record_run(Session *session, Store *store, int64_t topology_id, const char *path);
/* A study's folder has a store of its own, which keeps the earlier studies written there. */
MUST_CHECK Error *record_in_folder(Session *session);

#endif
