#include "placement/facility_location/relaxation.h"

#include "base/number.h"
#include "placement/branch_and_bound/variable_fixing.h"

#include <string.h>

/* The weight of the newest solution in `mean_selected`. */
static const double NEWEST_SHARE = 0.05;

FacilityRelaxation facility_relaxation_make(Facilities *instance) {
    Pool *pool = instance->pool;
    const uint32_t sites = instance->costs->sites;
    return (FacilityRelaxation){.instance = instance,
                                .most = POOL_ARRAY(pool, double, instance->costs->clients),
                                .reduced_cost = POOL_ARRAY(pool, double, sites),
                                .selected = POOL_ARRAY(pool, double, sites),
                                .mean_selected = POOL_ARRAY(pool, double, sites),
                                .picks = POOL_ARRAY(pool, uint32_t, sites),
                                .undecided = POOL_ARRAY(pool, Keyed, sites)};
}

bool facility_relaxation_enter(FacilityRelaxation *relaxation, SiteState *state,
                               double *multipliers) {
    Facilities *instance = relaxation->instance;
    const Costs *costs = instance->costs;
    relaxation->state = state;
    relaxation->chosen_count = 0;
    relaxation->undecided_count = 0;
    memcpy(relaxation->most, instance->greatest_cost, costs->clients * sizeof(double));
    for (uint32_t site = 0; site < costs->sites; site++) {
        relaxation->selected[site] = state[site] == SITE_CHOSEN;
        if (state[site] == SITE_UNDECIDED) {
            relaxation->undecided[relaxation->undecided_count++].index = site;
        } else if (state[site] == SITE_CHOSEN) {
            relaxation->picks[relaxation->chosen_count++] = site;
            const double *cost = costs_row(costs, site);
            for (uint32_t client = 0; client < costs->clients; client++) {
                relaxation->most[client] = smaller(cost[client], relaxation->most[client]);
            }
        }
    }
    for (uint32_t client = 0; client < costs->clients; client++) {
        multipliers[client] = smaller(multipliers[client], relaxation->most[client]);
    }
    instance->budget.operations -= costs->sites + (relaxation->chosen_count + 1.0) * costs->clients;
    return relaxation->chosen_count <= instance->most_k &&
           relaxation->chosen_count + relaxation->undecided_count >= instance->least_k;
}

static void find_reduced_costs(FacilityRelaxation *relaxation, const double *multipliers) {
    Facilities *instance = relaxation->instance;
    double *reduced_cost = relaxation->reduced_cost;
    memcpy(reduced_cost, instance->opening, instance->costs->sites * sizeof(double));
    size_t visited = 0;
    for (uint32_t client = 0; client < instance->costs->clients; client++) {
        const double multiplier = multipliers[client];
        const Arcs *arcs = facilities_arcs_to(instance, client, multiplier);
        const Keyed *arc = arcs->items;
        for (const Keyed *end = arc + arcs->count; arc < end && arc->key < multiplier; arc++) {
            reduced_cost[arc->index] += arc->key - multiplier;
        }
        visited += (size_t)(arc - arcs->items) + 2;
    }
    /* This pays for the subgradient's pass too. */
    instance->budget.operations -= 2 * ((double)visited + instance->costs->sites);
}

static void select_sites(FacilityRelaxation *relaxation) {
    const Facilities *instance = relaxation->instance;
    Keyed *undecided = relaxation->undecided;
    uint32_t negative = 0;
    for (uint32_t i = 0; i < relaxation->undecided_count; i++) {
        const uint32_t site = undecided[i].index;
        const Keyed item = {relaxation->reduced_cost[site], site};
        undecided[i] = item;
        if (item.key < 0) {
            undecided[i] = undecided[negative];
            undecided[negative++] = item;
        }
    }
    uint32_t count = relaxation->chosen_count + negative;
    count = count < instance->least_k ? instance->least_k : count;
    count = count > instance->most_k ? instance->most_k : count;
    const uint32_t taken = count - relaxation->chosen_count;
    if (taken < negative) {
        select_keyed(undecided, negative, taken);
    } else if (taken > negative) {
        select_keyed(undecided + negative, relaxation->undecided_count - negative,
                     taken - negative);
    }
    relaxation->count = count;
    for (uint32_t i = 0; i < relaxation->undecided_count; i++) {
        const uint32_t site = undecided[i].index;
        relaxation->selected[site] = i < taken;
        relaxation->mean_selected[site] +=
            NEWEST_SHARE * (relaxation->selected[site] - relaxation->mean_selected[site]);
        if (i < taken) {
            relaxation->picks[relaxation->chosen_count + i] = site;
        }
    }
}

/* 1 less the times that the client is served, or 0 where its multiplier cannot follow. */
static double violation(const FacilityRelaxation *relaxation, uint32_t client, double multiplier) {
    const Arcs *arcs = &relaxation->instance->arcs[client];
    const double unserved = multiplier < relaxation->most[client];
    const Keyed *end = arcs->items + arcs->count;
    double served = 0;
    for (const Keyed *arc = arcs->items; arc < end && arc->key < multiplier; arc++) {
        served += relaxation->selected[arc->index];
    }
    return served > 0 ? 1 - served : unserved;
}

double facility_relaxation_solve(FacilityRelaxation *relaxation, const double *multipliers,
                                 double *subgradient) {
    find_reduced_costs(relaxation, multipliers);
    select_sites(relaxation);
    double bound = 0;
    for (uint32_t client = 0; client < relaxation->instance->costs->clients; client++) {
        bound += multipliers[client];
        if (subgradient) {
            subgradient[client] = violation(relaxation, client, multipliers[client]);
        }
    }
    for (uint32_t i = 0; i < relaxation->count; i++) {
        bound += relaxation->reduced_cost[relaxation->picks[i]];
    }
    relaxation->bound = bound;
    return bound;
}

uint32_t facility_relaxation_fix(FacilityRelaxation *relaxation, double cutoff) {
    const Facilities *instance = relaxation->instance;
    const uint32_t taken = relaxation->count - relaxation->chosen_count;
    FixingMargin margin = fixing_margin(relaxation->undecided, relaxation->undecided_count, taken);
    /* Within the limits on their number, a site may leave or enter with no other in exchange. */
    if (relaxation->count > instance->least_k) {
        margin.first_out = smaller(margin.first_out, 0);
    }
    if (relaxation->count < instance->most_k) {
        margin.last_in = larger(margin.last_in, 0);
    }
    uint32_t fixed = 0;
    for (uint32_t i = 0; i < relaxation->undecided_count; i++) {
        const Keyed site = relaxation->undecided[i];
        const double rise =
            i < taken ? rise_if_excluded(margin, site.key) : rise_if_chosen(margin, site.key);
        if (relaxation->bound + rise > cutoff) {
            relaxation->state[site.index] = i < taken ? SITE_CHOSEN : SITE_EXCLUDED;
            fixed++;
        }
    }
    return fixed;
}
