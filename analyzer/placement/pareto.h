/* The Pareto front of a round, from its enumeration or else from a search. */
#ifndef SDNSCOPE_PLACEMENT_PARETO_H
#define SDNSCOPE_PLACEMENT_PARETO_H

#include "placement/place_tables.h"
#include "placement/round.h"

/* A searched front may improve the round's answers. */
MUST_CHECK Error *pareto_add(Placer *placer, Round *round, const PlaceTables *tables);

#endif
