/* MPI. */
#ifndef SDNSCOPE_CLI_CLUSTER_H
#define SDNSCOPE_CLI_CLUSTER_H

#include "cli/session.h"

/* Under a launcher, `place` joins the other ranks unless each has a job of its own. Any other
 * command gets a warning, as does a rank with more threads than processors. */
MUST_CHECK Error *cluster_join(Session *session);
/* Refuses unless every rank has the same network and options. Follows the topology's loading. */
MUST_CHECK Error *cluster_agree(Session *session);
/* A Host's broadcast. */
MUST_CHECK Error *cluster_broadcast(void *session, Pool *pool, uint32_t from, const void **bytes,
                                    size_t *size);
void cluster_leave(int status);

#endif
