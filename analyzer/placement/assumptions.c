#include "placement/assumptions.h"

#include "analysis/controllers.h"
#include "model/sites.h"
#include "placement/capacitated/loads.h"
#include "placement/constraints.h"
#include "placement/objectives/list.h"

enum { MOST_LINKS_VISITED = 2000000 };

/* The node whose two latencies are farthest apart, or NO_INDEX where all agree. */
static uint32_t widest_gap(const double *by_hops, const double *by_length, const Problem *problem) {
    uint32_t widest = NO_INDEX;
    double widest_ms = 0;
    for (uint32_t node = 0; node < problem->node_count; node++) {
        const bool differs = clearly_less(by_length[node], by_hops[node]) ||
                             clearly_less(by_hops[node], by_length[node]);
        const double gap_ms = fabs(by_hops[node] - by_length[node]);
        if (differs && problem->is_switch[node] && gap_ms > widest_ms) {
            widest = node;
            widest_ms = gap_ms;
        }
    }
    return widest;
}

/* Where every pair is linked, as in a distance matrix, a paper means the direct link. */
static const char *routing_advice(const Network *network) {
    const uint64_t nodes = network->node_count;
    if (network->topology->link_count == nodes * (nodes - 1) / 2) {
        return "every pair is linked, so latencies are those of the direct links, although a "
               "detour can be shorter";
    }
    return "latencies follow the route of fewest hops; placement papers mean the shortest path, "
           "which --routing length takes";
}

/* On a large network, it checks only some of the sites. */
static Error *note_routing(Pool *pool, const Problem *problem, Results *results) {
    const Network *network = problem->network;
    const uint32_t links = network->topology->link_count;
    const bool is_tree = links < network->node_count;
    if (is_tree || problem->terms.metric == METRIC_HOPS ||
        model_route_order(&network->model) == ROUTE_BY_LENGTH) {
        return NULL;
    }
    const char *unit = metric_unit(problem->terms.metric);
    Network shortest = *network;
    shortest.model.routing = ROUTING_LENGTH;
    Walker *walker = walkers_make(pool, &shortest, 1);
    TRY(pool_check(pool));
    const uint32_t stride =
        1 + (uint32_t)((uint64_t)problem->sites.count * links / MOST_LINKS_VISITED);
    for (uint32_t row = 0; row < problem->sites.count; row += stride) {
        const uint32_t site = problem->sites.nodes[row];
        const double *by_hops = problem_row(problem, row);
        const double *by_length = network_latencies(&shortest, walker, site);
        const uint32_t node = widest_gap(by_hops, by_length, problem);
        if (node != NO_INDEX) {
            RESULTS_NOTE(results, "hops-or-length",
                         "%s. Here they differ: %s to %s is %.6g %s by hops and %.6g %s by length",
                         routing_advice(network), network_name(network, site),
                         network_name(network, node), by_hops[node], unit, by_length[node], unit);
            break;
        }
    }
    return NULL;
}

static void note_loads(const Loads *loads, Results *results) {
    const Topology *topology = loads->problem->network->topology;
    uint32_t unstated = 0;
    for (uint32_t client = 0; client < loads->switches.count; client++) {
        unstated += isnan(topology->nodes[loads->switches.nodes[client]].field[NODE_REQUESTS]) != 0;
    }
    RESULTS_NOTE(results, "capacities",
                 "capacities apply to %.12g requests in all, so a master is not always the nearest "
                 "controller; place --table controllers prints the loads",
                 instance_requests(&loads->instance));
    if (unstated > 0) {
        RESULTS_NOTE(results, "requests-assumed",
                     "a switch without a value in the node column requests sends 1, whatever its "
                     "weight or traffic (%u of %u)",
                     unstated, loads->switches.count);
    }
    uint32_t unlimited = 0;
    for (uint32_t site = 0; site < loads->instance.sites; site++) {
        unlimited += isinf(loads->capacity[site]) != 0;
    }
    if (unlimited > 0) {
        RESULTS_NOTE(results, "capacity-unlimited",
                     "a site without a controller_capacity has no limit (%u of %u); --capacity "
                     "gives it one",
                     unlimited, loads->instance.sites);
    }
}

static void note_weights(const Placer *placer) {
    Results *results = placer->results;
    const Objectives all = objectives_all();
    const Objectives limited = limited_objectives(&placer->request.limits);
    Text names = {.pool = results->pool};
    for (size_t i = 0; i < all.count; i++) {
        const Objective *objective = all.items[i];
        const bool is_usual =
            !objective->outside_all && (!placer->problem.loads || objective_has_solver(objective));
        const bool is_used = objectives_use(&placer->request.objectives, objective) ||
                             objectives_use(&limited, objective);
        if (objective->counts_node_weights && (is_usual || is_used)) {
            text_join(&names, " and ", objective->name);
        }
    }
    RESULTS_NOTE(results, "node-weights", "node weights count in %s; a node without one weighs 1",
                 text_string(&names));
}

static void note_site_costs(const Problem *problem, Results *results) {
    const Node *nodes = problem->network->topology->nodes;
    uint32_t unstated = 0;
    for (uint32_t row = 0; row < problem->sites.count; row++) {
        unstated += isnan(nodes[problem->sites.nodes[row]].field[NODE_SITE_COST]) != 0;
    }
    if (unstated == 0 || problem->terms.has_site_cost) {
        return;
    }
    /* Beside stated costs, which may be in any unit, a cost of 1 is seldom what is meant. */
    notes_add(&results->notes, results->pool,
              unstated < problem->sites.count ? SEVERITY_WARNING : SEVERITY_NOTE,
              "site-costs-assumed",
              "a site without a value in the node column site_cost costs 1 (%u of %u); --site-cost "
              "gives it another",
              unstated, problem->sites.count);
}

Error *assumptions_note(const Placer *placer) {
    const Problem *problem = &placer->problem;
    if (problem->loads) {
        note_loads(problem->loads, placer->results);
    }
    if (problem->weighted) {
        note_weights(placer);
    }
    if (problem->site_cost) {
        note_site_costs(problem, placer->results);
    }
    if (problem->terms.candidates.count == 0) {
        sites_note_passed_over(problem->network->topology, "--candidates or --require",
                               placer->results);
    }
    return note_routing(placer->pool, problem, placer->results);
}

static bool use_hop_by_hop(const Objectives *objectives) {
    return objectives_use(objectives, &OBJECTIVE_HOP_BY_HOP_MEAN) ||
           objectives_use(objectives, &OBJECTIVE_HOP_BY_HOP_WORST);
}

void assumptions_note_size(const Placer *placer, uint32_t k) {
    const Objectives limited = limited_objectives(&placer->request.limits);
    if (use_hop_by_hop(&placer->request.objectives) || use_hop_by_hop(&limited)) {
        controllers_note_several(k, placer->results);
    }
}
