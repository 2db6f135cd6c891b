/* The problem "open k sites; each client pays for its cheapest open one, or its cap". */
#ifndef SDNSCOPE_PLACEMENT_P_MEDIAN_OFFERS_H
#define SDNSCOPE_PLACEMENT_P_MEDIAN_OFFERS_H

#include <stddef.h>
#include <stdint.h>

typedef struct {
    uint32_t sites;
    uint32_t clients;
    size_t *first; /* clients + 1 offsets into the two lists */
    uint32_t *site;
    double *cost; /* each client's in rising order, and none above its cap */
    double *cap;
} Offers;

#endif
