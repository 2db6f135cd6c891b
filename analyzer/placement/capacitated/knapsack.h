/* The most profit that fits in a given room, for weights that need not be whole. */
#ifndef SDNSCOPE_PLACEMENT_CAPACITATED_KNAPSACK_H
#define SDNSCOPE_PLACEMENT_CAPACITATED_KNAPSACK_H

#include <stdbool.h>
#include <stdint.h>

typedef struct {
    double profit; /* above 0 */
    double weight;
    double density; /* set by the solver */
    uint32_t client;
    bool trying; /* the solver's own */
    bool taken;
} Item;

typedef struct {
    double profit;     /* never below the optimum, and equal to it unless the search was too long */
    double fractional; /* the optimum if items could be divided */
    double multiplier; /* of a unit of room in that optimum */
    uint32_t steps;
} Packing;

/* Reorders the items, and marks as taken the best set found. */
Packing knapsack_solve(Item *items, uint32_t count, double room);

#endif
