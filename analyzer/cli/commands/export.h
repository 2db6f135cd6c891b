/* The part of the `export` command that `generate` shares. */
#ifndef SDNSCOPE_CLI_COMMANDS_EXPORT_H
#define SDNSCOPE_CLI_COMMANDS_EXPORT_H

#include "cli/session.h"
#include "formats/export.h"

typedef struct {
    const Topology *topology;
    const char *path;
    const char *name; /* without its folder */
    ExportFormat format;
} TopologyFile;

/* Reads --to and --as, and warns of what the file would leave out. Without --to, the file is
 * standard output. */
MUST_CHECK Error *plan_topology_file(Session *session, const Topology *topology,
                                     TopologyFile *file);
MUST_CHECK Error *write_topology_file(Session *session, const TopologyFile *file);

#endif
