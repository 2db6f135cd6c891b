#include "routing/aftermath.h"

#include <assert.h>
#include <string.h>

static const uint32_t UNVISITED = NO_INDEX - 1;

/* Spreads the part of `first`, and returns how many of `left` nodes then still have none. It stops
 * when all have one, which in a dense network is long before all links are seen. */
static uint32_t spread_part(const FailureRoutes *routes, uint32_t first, uint32_t left,
                            uint32_t *part) {
    const Graph *graph = &routes->network->graph;
    uint32_t *waiting = routes->spare;
    uint32_t count = 0;
    waiting[count++] = first;
    while (count > 0 && left > 0) {
        const uint32_t node = waiting[--count];
        for (const Arc *arc = arcs_begin(graph, node); arc < arcs_end(graph, node); arc++) {
            if (part[arc->node] == UNVISITED && routes->usable[arc->link]) {
                part[arc->node] = part[first];
                waiting[count++] = arc->node;
                left--;
            }
        }
    }
    return left;
}

/* Numbers the parts from 0, and returns how many there are. */
static uint32_t find_parts(const FailureRoutes *routes, uint32_t *part) {
    const uint32_t n = routes->network->node_count;
    const NodeSet failed = routes->outage.nodes;
    for (uint32_t node = 0; node < n; node++) {
        part[node] = UNVISITED;
    }
    uint32_t left = n;
    for (uint32_t i = 0; i < failed.count; i++) {
        left -= part[failed.nodes[i]] == UNVISITED;
        part[failed.nodes[i]] = NO_INDEX;
    }
    uint32_t count = 0;
    for (uint32_t first = 0; first < n && left > 0; first++) {
        if (part[first] == UNVISITED) {
            part[first] = count++;
            left = spread_part(routes, first, left - 1, part);
        }
    }
    return count;
}

/* Whether the controller at position `site`, which reaches the node in `ms`, becomes its master. */
static bool takes_over(const Aftermath *after, uint32_t site, uint32_t node, double ms) {
    const ControlPlane *control = &after->control;
    const uint32_t assigned = control->assigned ? control->assigned[node] : NO_INDEX;
    if (assigned != NO_INDEX && after->part[assigned] == after->part[node]) {
        return assigned == control->sites.nodes[site];
    }
    return control->master[node] == NO_INDEX || clearly_less(ms, control->latency_ms[node]);
}

static void offer_master(Aftermath *after, uint32_t site, const double *ms_by_node) {
    ControlPlane *control = &after->control;
    const uint32_t part = after->part[control->sites.nodes[site]];
    for (uint32_t node = 0; node < after->network->node_count; node++) {
        if (after->part[node] == part && takes_over(after, site, node, ms_by_node[node])) {
            control->master[node] = site;
            control->latency_ms[node] = ms_by_node[node];
        }
    }
    for (uint32_t other = 0; other < control->sites.count; other++) {
        control->between_ms[(size_t)site * control->sites.count + other] =
            ms_by_node[control->sites.nodes[other]];
    }
}

static void find_masters(Aftermath *after, FailureRoutes *routes, const Intact *intact,
                         double *ms_by_node) {
    const Network *network = after->network;
    ControlPlane *control = &after->control;
    for (uint32_t node = 0; node < network->node_count; node++) {
        control->master[node] = NO_INDEX;
        control->latency_ms[node] = NAN;
    }
    for (uint32_t site = 0; site < control->sites.count; site++) {
        const uint32_t node = control->sites.nodes[site];
        if (aftermath_works(after, node)) {
            failure_routes_sum(routes, &intact->site_routes[node], network->control_ms, ms_by_node);
            offer_master(after, site, ms_by_node);
        }
    }
}

Error *intact_find(Pool *pool, FailureRoutes *routes, const ControlPlane *control, Intact *intact) {
    const Network *network = routes->network;
    OrderedTree *site_routes = ordered_trees_make(pool, network->node_count, control->sites);
    *intact = (Intact){control, site_routes, POOL_ARRAY(pool, uint32_t, network->node_count)};
    TRY(pool_check(pool));
    for (uint32_t site = 0; site < control->sites.count; site++) {
        const uint32_t node = control->sites.nodes[site];
        (void)network_control_routes(network, &routes->search, node);
        ordered_tree_fill(&site_routes[node], &routes->search, routes->spare);
    }
    return NULL;
}

static bool breaks_control_routes(const Intact *intact, const Topology *topology, Outage outage) {
    const NodeSet sites = intact->control->sites;
    assert(sites.count > 0); /* whose whole tree shows that the network hangs together */
    for (uint32_t site = 0; site < sites.count; site++) {
        if (ordered_tree_is_cut(&intact->site_routes[sites.nodes[site]], topology, outage)) {
            return true;
        }
    }
    return false;
}

Error *aftermath_find(Pool *pool, FailureRoutes *routes, const Intact *intact, Outage outage,
                      Aftermath *after) {
    const Network *network = routes->network;
    failure_routes_begin(routes, outage);
    *after = (Aftermath){.outage = outage,
                         .network = network,
                         .as_intact = !breaks_control_routes(intact, network->topology, outage),
                         .part = intact->part,
                         .part_count = 1,
                         .control = *intact->control};
    if (after->as_intact) {
        return NULL;
    }
    const uint32_t n = network->node_count;
    const size_t site_pairs = (size_t)after->control.sites.count * after->control.sites.count;
    after->control.master = POOL_ARRAY(pool, uint32_t, n);
    after->control.latency_ms = POOL_ARRAY(pool, double, n);
    after->control.between_ms = POOL_ARRAY(pool, double, site_pairs);
    uint32_t *part = POOL_ARRAY(pool, uint32_t, n);
    double *ms_by_node = POOL_ARRAY(pool, double, n);
    TRY(pool_check(pool));
    after->part = part;
    after->part_count = find_parts(routes, part);
    find_masters(after, routes, intact, ms_by_node);
    return NULL;
}

bool aftermath_changes_master(const Aftermath *after, const ControlPlane *before, uint32_t node) {
    return flows_is_switch(&after->network->flows, node) && aftermath_works(after, node) &&
           after->control.master[node] != before->master[node];
}

/* The first step that the outage cuts off from its parent, or else the number of steps. */
static uint32_t first_cut(const Aftermath *after, const Tree *before) {
    const Outage outage = after->outage;
    uint32_t first = before->step_count;
    for (uint32_t i = 0; i < outage.links.count; i++) {
        const uint32_t link = outage.links.links[i];
        const Link *ends = &after->network->topology->links[link];
        const uint32_t at_source = before->step_of[ends->source];
        const uint32_t at_target = before->step_of[ends->target];
        const uint32_t later = at_source > at_target ? at_source : at_target;
        if (before->steps[later].link == link && later < first) {
            first = later;
        }
    }
    for (uint32_t i = 0; i < outage.nodes.count; i++) {
        const uint32_t at = before->step_of[outage.nodes.nodes[i]];
        if (at < first) {
            first = at;
        }
    }
    /* A source that fails is cut off from all its children, and step 1 is one of them. */
    return first == 0 ? 1 : first;
}

void aftermath_mark_hit(const Aftermath *after, const bool *usable, const Tree *before, bool *hit) {
    const uint32_t first = first_cut(after, before);
    memset(hit, 0, first);
    for (uint32_t at = first; at < before->step_count; at++) {
        const Step step = before->steps[at];
        const bool broken = !usable[step.link];
        hit[at] = hit[step.parent] | broken; /* a branch here mispredicts */
    }
}
