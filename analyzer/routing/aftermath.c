#include "routing/aftermath.h"

#include <string.h>

/* Numbers the parts from 0. `waiting` has room for every node. */
static void find_parts(Aftermath *after, uint32_t *waiting) {
    const uint32_t unvisited = NO_INDEX - 1;
    const Graph *graph = &after->network->graph;
    for (uint32_t node = 0; node < graph->node_count; node++) {
        after->part[node] = unvisited;
    }
    for (uint32_t i = 0; i < after->outage.nodes.count; i++) {
        after->part[after->outage.nodes.nodes[i]] = NO_INDEX;
    }
    for (uint32_t first = 0; first < graph->node_count; first++) {
        if (after->part[first] != unvisited) {
            continue;
        }
        uint32_t count = 0;
        waiting[count++] = first;
        after->part[first] = after->part_count;
        while (count > 0) {
            const uint32_t node = waiting[--count];
            for (const Arc *arc = arcs_begin(graph, node); arc < arcs_end(graph, node); arc++) {
                if (after->part[arc->node] == unvisited) {
                    after->part[arc->node] = after->part_count;
                    waiting[count++] = arc->node;
                }
            }
        }
        after->part_count++;
    }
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

static void offer_master(Aftermath *after, uint32_t site, const Tree *tree,
                         const double *ms_by_step) {
    ControlPlane *control = &after->control;
    for (uint32_t at = 0; at < tree->step_count; at++) {
        const uint32_t node = tree->steps[at].node;
        if (takes_over(after, site, node, ms_by_step[at])) {
            control->master[node] = site;
            control->latency_ms[node] = ms_by_step[at];
        }
    }
    for (uint32_t other = 0; other < control->sites.count; other++) {
        const uint32_t at = tree->step_of[control->sites.nodes[other]];
        control->between_ms[(size_t)site * control->sites.count + other] =
            at == NO_INDEX ? NAN : ms_by_step[at];
    }
}

static void find_masters(Aftermath *after, TreeSearch *search, double *ms_by_step) {
    const Network *network = after->network;
    ControlPlane *control = &after->control;
    for (uint32_t node = 0; node < network->node_count; node++) {
        control->master[node] = NO_INDEX;
        control->latency_ms[node] = NAN;
    }
    for (uint32_t site = 0; site < control->sites.count; site++) {
        if (aftermath_works(after, control->sites.nodes[site])) {
            const Tree *tree = network_control_routes(network, search, control->sites.nodes[site]);
            tree_sum(tree, network->control_ms, ms_by_step);
            offer_master(after, site, tree, ms_by_step);
        }
    }
}

Error *aftermath_find(Pool *pool, Remainder *remainder, TreeSearch *search,
                      const ControlPlane *before, Outage outage, Aftermath *after) {
    const uint32_t n = remainder->whole->node_count;
    const size_t site_pairs = (size_t)before->sites.count * before->sites.count;
    *after = (Aftermath){.outage = outage,
                         .network = remainder_after(remainder, outage),
                         .usable = remainder->usable,
                         .part = POOL_ARRAY(pool, uint32_t, n),
                         .control = {.sites = before->sites,
                                     .assigned = before->assigned,
                                     .master = POOL_ARRAY(pool, uint32_t, n),
                                     .latency_ms = POOL_ARRAY(pool, double, n),
                                     .between_ms = POOL_ARRAY(pool, double, site_pairs)}};
    uint32_t *waiting = POOL_ARRAY(pool, uint32_t, n);
    double *ms_by_step = POOL_ARRAY(pool, double, n);
    TRY(pool_check(pool));
    find_parts(after, waiting);
    find_masters(after, search, ms_by_step);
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

void aftermath_mark_hit(const Aftermath *after, const Tree *before, bool *hit) {
    const uint32_t first = first_cut(after, before);
    const bool *usable = after->usable;
    memset(hit, 0, first);
    for (uint32_t at = first; at < before->step_count; at++) {
        const Step step = before->steps[at];
        const bool broken = !usable[step.link];
        hit[at] = hit[step.parent] | broken; /* a branch here mispredicts */
    }
}
