/* The nodes that one cell lists, as people and programs write them:
 *
 *     A|B     A, B     A; B     A B     ['A', 'B']     {3, 7}     [3 7]     array([3, 7])        */
#ifndef SDNSCOPE_FORMATS_TABLE_NODE_LIST_H
#define SDNSCOPE_FORMATS_TABLE_NODE_LIST_H

#include "formats/table/grid/cell.h"
#include "graph/topology.h"

/* `names` indexes the topology's nodes. The sites come sorted. Refuses an unknown or a repeated
 * name, and a list with none. */
MUST_CHECK Error *node_list_read(Pool *pool, const Topology *topology, const NameIndex *names,
                                 const char *cell, NodeSet *sites);

#endif
