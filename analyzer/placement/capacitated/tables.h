/* The tables of `place` under capacities. */
#ifndef SDNSCOPE_PLACEMENT_CAPACITATED_TABLES_H
#define SDNSCOPE_PLACEMENT_CAPACITATED_TABLES_H

#include "placement/capacitated/branch.h"
#include "placement/capacitated/loads.h"

/* One objective at one k. The rest is set only where the verdict is that a plan was found. */
typedef struct {
    Verdict verdict;
    Plan plan;
    double value;
    double bound;
    bool proven;
} Outcome;

typedef struct {
    const Loads *loads;
    Results *results;
    Table *best;
    Table *assignment;
    Table *controllers;
    Table *limits; /* NULL without --at-most */
} CapacityTables;

CapacityTables capacity_tables_make(const Loads *loads, const PlaceRequest *request,
                                    Results *results);
/* `evaluated` is the score of the sites of --evaluate, or NaN. */
void capacity_tables_add_best(const CapacityTables *tables, uint32_t k, const Objective *objective,
                              const Outcome *outcome, double evaluated);
/* To assignment and controllers. */
void capacity_tables_add_plan(const CapacityTables *tables, uint32_t k, const char *label,
                              const Plan *plan);

#endif
