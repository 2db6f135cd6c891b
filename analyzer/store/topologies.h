/* Topologies in the store. */
#ifndef SDNSCOPE_STORE_TOPOLOGIES_H
#define SDNSCOPE_STORE_TOPOLOGIES_H

#include "graph/topology.h"
#include "store/handle.h"

/* The warning that queries/migrations/003.sql leaves on a topology, and on its runs. */
#define NOTE_NODE_COLUMNS_IN_DOUBT "node-columns-in-doubt"
/* The id of the warning that an earlier release kept one value for a link's two directions. */
#define NOTE_DIRECTIONS_LOST "directions-lost"

/* SAVED_WITH_ROLES replaces, unasked, the same network as an older format held it: without its
 * roles or site costs. */
typedef enum { SAVED_NEW, SAVED_ALREADY, SAVED_REPLACING, SAVED_WITH_ROLES } SaveOutcome;

/* Other content under a used name needs `replace`; the earlier content stays for its runs. */
MUST_CHECK Error *store_save_topology(Store *store, const Topology *topology, bool replace,
                                      int64_t *id, SaveOutcome *outcome);
/* `id` is 0 where there is no such name. */
MUST_CHECK Error *store_find_topology(Store *store, const char *name, int64_t *id);
MUST_CHECK Error *store_load_topology(Store *store, Pool *pool, int64_t id, Topology *topology);
/* Some of the stored names, for a message; "" where there are none. */
MUST_CHECK Error *store_topology_names(Store *store, Pool *pool, const char **names);
/* With every earlier version of it and all their runs. */
MUST_CHECK Error *store_remove_topology(Store *store, const char *name, int64_t *runs);

#endif
