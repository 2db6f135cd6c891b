#include "placement/capacitated/instance.h"

#include "base/number.h"

#include <math.h>
#include <string.h>

double instance_requests(const Instance *instance) {
    double sum = 0;
    for (uint32_t client = 0; client < instance->clients; client++) {
        sum += instance->requests[client];
    }
    return sum;
}

uint32_t instance_count(const Instance *instance, SiteState state) {
    uint32_t count = 0;
    for (uint32_t site = 0; site < instance->sites; site++) {
        count += instance->state[site] == state;
    }
    return count;
}

double instance_least_cost(const Instance *instance, uint32_t client) {
    double least = INFINITY;
    for (uint32_t site = 0; site < instance->sites; site++) {
        if (instance->state[site] != SITE_EXCLUDED &&
            instance->requests[client] <= instance->room[site]) {
            least = fmin(least, instance_row(instance, site)[client]);
        }
    }
    return least;
}

double instance_roomiest(const Instance *instance, uint32_t *sites) {
    uint32_t count = 0;
    for (uint32_t site = 0; site < instance->sites; site++) {
        if (instance->state[site] == SITE_CHOSEN) {
            sites[count++] = site;
        }
    }
    const uint32_t open = count;
    for (uint32_t site = 0; site < instance->sites; site++) {
        if (instance->state[site] != SITE_UNDECIDED) {
            continue;
        }
        uint32_t at = count;
        for (; at > open && instance->room[sites[at - 1]] < instance->room[site]; at--) {
            if (at < instance->k) {
                sites[at] = sites[at - 1];
            }
        }
        if (at < instance->k) {
            sites[at] = site;
        }
        count += count < instance->k;
    }
    double room = 0;
    for (uint32_t i = 0; i < count; i++) {
        room += instance->room[sites[i]];
    }
    return room;
}

void instance_rooms(const Instance *instance, double *capacities) {
    const double margin = 1 + ROUNDING_SHARE;
    const double all = instance_requests(instance);
    const double granularity = common_granularity(instance->requests, instance->clients);
    for (uint32_t site = 0; site < instance->sites; site++) {
        double room = fmin(capacities[site], all) * margin;
        if (granularity > 0) {
            room = floor(room / granularity) * granularity * margin;
        }
        capacities[site] = room;
    }
}

static uint64_t common_divisor(uint64_t a, uint64_t b) {
    while (b > 0) {
        const uint64_t rest = a % b;
        a = b;
        b = rest;
    }
    return a;
}

double common_granularity(const double *values, size_t count) {
    const double parts_of_one = 1e4;
    const double most_parts = 1e15;
    const double rounding = 1e-14;
    uint64_t divisor = 0;
    for (size_t i = 0; i < count; i++) {
        if (isinf(values[i])) {
            continue;
        }
        const double parts = values[i] * parts_of_one;
        if (parts > most_parts || fabs(parts - round(parts)) > rounding * parts) {
            return 0;
        }
        divisor = common_divisor((uint64_t)round(parts), divisor);
    }
    return (double)divisor / parts_of_one;
}

Plan plan_make(Pool *pool, const Instance *instance) {
    return (Plan){.open = POOL_ARRAY(pool, uint32_t, instance->sites),
                  .master = POOL_ARRAY(pool, uint32_t, instance->clients),
                  .total = INFINITY};
}

double plan_total(const Instance *instance, const uint32_t *master) {
    double total = 0;
    for (uint32_t client = 0; client < instance->clients; client++) {
        total += instance_row(instance, master[client])[client];
    }
    return total;
}

double plan_worst(const Instance *instance, const uint32_t *master) {
    double greatest = 0;
    for (uint32_t client = 0; client < instance->clients; client++) {
        greatest = fmax(greatest, instance_row(instance, master[client])[client]);
    }
    return greatest;
}

void plan_offer(Plan *plan, const Instance *instance, const uint32_t *open,
                const uint32_t *master) {
    const double total = plan_total(instance, master);
    if (total < plan->total) {
        memcpy(plan->open, open, instance->k * sizeof *open);
        memcpy(plan->master, master, instance->clients * sizeof *master);
        plan->total = total;
    }
}
