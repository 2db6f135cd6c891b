/* Horowitz and Sahni's depth-first search: take items in order of profit for their weight, and turn
 * back where even a fraction of an item could not beat the best set so far. */
#include "placement/capacitated/knapsack.h"

#include <math.h>

/* Shell's sort, which is insertion for the short lists that are usual here. */
static void sort_densest_first(Item *items, uint32_t count) {
    static const uint32_t GAPS[] = {1750, 301, 57, 13, 1};
    for (uint32_t pass = 0; pass < sizeof GAPS / sizeof *GAPS; pass++) {
        const uint32_t gap = GAPS[pass];
        for (uint32_t i = gap; i < count; i++) {
            const Item item = items[i];
            uint32_t at = i;
            for (; at >= gap && items[at - gap].density < item.density; at -= gap) {
                items[at] = items[at - gap];
            }
            items[at] = item;
        }
    }
}

static void search(Item *items, uint32_t count, double room, Packing *packing) {
    const uint32_t most_steps = 2000 + 4 * count;
    double profit = 0;
    double best = 0;
    uint32_t next = 0;
    while (packing->steps < most_steps) {
        /* Written so that an item without weight, whose density is infinite, passes. */
        for (; next < count && !(profit + room * items[next].density <= best); next++) {
            items[next].trying = items[next].weight <= room;
            if (items[next].trying) {
                room -= items[next].weight;
                profit += items[next].profit;
            }
            packing->steps++;
        }
        if (profit > best) {
            best = profit;
            for (uint32_t i = 0; i < count; i++) {
                items[i].taken = items[i].trying;
            }
        }
        while (next > 0 && !items[next - 1].trying) {
            next--;
        }
        if (next == 0 || items[next - 1].weight == 0) {
            packing->profit = best;
            return;
        }
        items[next - 1].trying = false;
        room += items[next - 1].weight;
        profit -= items[next - 1].profit;
    }
    packing->profit = packing->fractional;
}

Packing knapsack_solve(Item *items, uint32_t count, double room) {
    double weight = 0;
    double profit = 0;
    for (uint32_t i = 0; i < count; i++) {
        weight += items[i].weight;
        profit += items[i].profit;
        items[i].taken = true;
    }
    if (weight <= room) {
        return (Packing){.profit = profit, .fractional = profit};
    }
    for (uint32_t i = 0; i < count; i++) {
        items[i].density = items[i].weight > 0 ? items[i].profit / items[i].weight : INFINITY;
        items[i].trying = false;
        items[i].taken = false;
    }
    sort_densest_first(items, count);
    Packing packing = {0};
    double left = room;
    for (uint32_t i = 0; i < count; i++) {
        if (items[i].weight > left) {
            packing.multiplier = items[i].density;
            packing.fractional += left * packing.multiplier;
            break;
        }
        left -= items[i].weight;
        packing.fractional += items[i].profit;
    }
    search(items, count, room, &packing);
    return packing;
}
