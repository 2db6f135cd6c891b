/* Writers whose files import to the same topology. The caller checks the stream for errors. */
#ifndef SDNSCOPE_FORMATS_EXPORT_H
#define SDNSCOPE_FORMATS_EXPORT_H

#include "graph/topology.h"

#include <stdio.h>

typedef enum { EXPORT_AUTO, EXPORT_MATRIX, EXPORT_EDGES, EXPORT_GRAPHML, EXPORT_JSON } ExportFormat;
#define EXPORT_FORMAT_CHOICES "auto|matrix|edges|graphml|json"

typedef Error *(*TopologyWriter)(FILE *out, const Topology *topology);

MUST_CHECK Error *export_matrix(FILE *out, const Topology *topology);
MUST_CHECK Error *export_edges(FILE *out, const Topology *topology);
MUST_CHECK Error *export_graphml(FILE *out, const Topology *topology);
MUST_CHECK Error *export_json(FILE *out, const Topology *topology);

/* The files that go beside a CSV, and whether they would have anything to hold. */
MUST_CHECK Error *export_nodes(FILE *out, const Topology *topology);
MUST_CHECK Error *export_link_columns(FILE *out, const Topology *topology);
bool export_needs_nodes(const Topology *topology);
bool export_needs_link_columns(const Topology *topology);

#endif
