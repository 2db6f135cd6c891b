#include "routing/tied_routes.h"

#include "analysis/sampling.h"
#include "routing/router.h"

enum { MOST_LINK_VISITS = 250000, FEWEST_SEARCHES = 4 };

static void add_flow(TiedRoutes *count, double weight, bool tied) {
    count->flows++;
    count->weight += weight;
    if (tied) {
        count->tied++;
        count->tied_weight += weight;
    }
}

/* By step: a route is tied if any node on it had a choice of predecessor. */
static void mark_tied_routes(const TreeSearch *search, bool *tied) {
    tied[0] = false;
    for (uint32_t at = 1; at < search->tree.step_count; at++) {
        tied[at] = search->tied[at] || tied[search->tree.steps[at].parent];
    }
}

static Error *count_by_source(Pool *pool, const Network *network, const Flows *flows,
                              uint32_t searches, TiedRoutes *count) {
    NodeSet sources;
    TreeSearch search = tree_search_make(pool, &network->graph);
    bool *tied = POOL_ARRAY(pool, bool, network->node_count);
    TRY(sampling_flow_sources(pool, &(Sampling){.sample = searches}, flows, &sources));
    for (uint32_t i = 0; i < sources.count; i++) {
        const uint32_t source = sources.nodes[i];
        const Tree *tree = network_control_routes(network, &search, source);
        mark_tied_routes(&search, tied);
        for (uint32_t flow = 0; flow < flows_from(flows, source); flow++) {
            add_flow(count, flows_weight_at(flows, source, flow),
                     tied[tree->step_of[flows_target(flows, source, flow)]]);
        }
    }
    return NULL;
}

/* Under a policy each flow has a search of its own, so a sample takes flows at even intervals. */
static Error *count_by_flow(Pool *pool, const Network *network, const Flows *flows,
                            uint32_t searches, TiedRoutes *count) {
    Metrics metrics;
    TRY(metrics_build(pool, network, &metrics));
    Router *router = router_make(pool, &metrics, NULL);
    bool *tied = POOL_ARRAY(pool, bool, network->node_count);
    TRY(pool_check(pool));
    const uint64_t interval = flows_count(flows) / searches + 1;
    uint64_t next = interval / 2; /* counted from the first flow of the source */
    for (uint32_t source = 0; source < network->node_count; source++) {
        for (; next < flows_from(flows, source); next += interval) {
            const uint32_t flow = (uint32_t)next;
            const uint32_t target = flows_target(flows, source, flow);
            const Tree *tree = router_route(router, network->model.routing, source, target);
            mark_tied_routes(router_last_search(router), tied);
            add_flow(count, flows_weight_at(flows, source, flow),
                     tree_reaches(tree, target) && tied[tree->step_of[target]]);
        }
        next -= flows_from(flows, source);
    }
    return NULL;
}

Error *tied_routes_count(const Network *network, const Flows *flows, TiedRoutes *count) {
    const uint32_t affordable = MOST_LINK_VISITS / (network->graph.link_count + 1);
    const uint32_t searches = affordable > FEWEST_SEARCHES ? affordable : FEWEST_SEARCHES;
    Pool pool = {0};
    *count = (TiedRoutes){0};
    Error *error = network->model.routing > ROUTING_LENGTH
                       ? count_by_flow(&pool, network, flows, searches, count)
                       : count_by_source(&pool, network, flows, searches, count);
    pool_free(&pool);
    return error;
}

bool tied_routes_differ_in_delay(const Network *network) {
    for (uint32_t i = 0; i < network->graph.link_count; i++) {
        const Link *link = &network->topology->links[i];
        const bool delay_is_its_own = link->length_nm != NOT_GIVEN && link->delay_fs != NOT_GIVEN;
        if (delay_is_its_own || network->ms_per_byte[i] != network->ms_per_byte[0]) {
            return true;
        }
    }
    return false;
}
