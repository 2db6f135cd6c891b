#include "routing/domains.h"

#include "base/progress.h"
#include "base/text.h"
#include "routing/domain_map.h"
#include "routing/source_route.h"

typedef struct {
    Pool *pool;
    const Network *network;
    const DomainRequest *request;
    Results *results;
    Metrics metrics;
    DomainMap map;
    Ports ports;
} Domains;

static const char *domain_list(Pool *pool, const Domains *work, const DomainRoute *route) {
    Text list = {.pool = pool};
    for (uint32_t i = 0; i < route->domain_count; i++) {
        text_join_node(&list, work->map.names[route->domains[i]]);
    }
    return text_string(&list);
}

static Error *no_route(const Domains *work, uint32_t source, uint32_t target) {
    return error_new("no route from %s to %s crosses the fewest domains; check --unreachable and "
                     "--through, and that each domain is connected inside",
                     network_name(work->network, source), network_name(work->network, target));
}

static void add_graph(const Domains *work) {
    const DomainMap *map = &work->map;
    Table *table = results_add(work->results, "graph",
                               "source_domain:text target_domain:text source:text source_port:int "
                               "target:text target_port:int bandwidth_mbps load_mbps "
                               "reverse_bandwidth_mbps reverse_load_mbps");
    for (uint32_t i = 0; i < map->external_count; i++) {
        const uint32_t link = map->external[i];
        const size_t forward = 2 * (size_t)link;
        const Link *ends = &work->network->topology->links[link];
        TABLE_ROW(table, cell_text(map->names[map->of_node[ends->source]]),
                  cell_text(map->names[map->of_node[ends->target]]),
                  cell_text(network_name(work->network, ends->source)),
                  cell_int(port_at(&work->ports, link, ends->source)),
                  cell_text(network_name(work->network, ends->target)),
                  cell_int(port_at(&work->ports, link, ends->target)),
                  cell_real(work->metrics.bandwidth_mbps[forward]),
                  cell_real(work->metrics.load_mbps[forward]),
                  cell_real(work->metrics.bandwidth_mbps[forward + 1]),
                  cell_real(work->metrics.load_mbps[forward + 1]));
    }
}

/* Whether the path enters or leaves a domain at its i-th node. */
static bool at_border(const DomainMap *map, const Path *path, uint32_t i) {
    const uint32_t domain = map->of_node[path->nodes[i]];
    const bool enters = i > 0 && map->of_node[path->nodes[i - 1]] != domain;
    const bool leaves = i < path->hops && map->of_node[path->nodes[i + 1]] != domain;
    return enters || leaves;
}

static void add_rules(const Domains *work, const Path *path) {
    const Cell source = cell_text(network_name(work->network, path->nodes[0]));
    const Cell target = cell_text(network_name(work->network, path->nodes[path->hops]));
    Table *table = results_add(work->results, "rules",
                               "domain:text switch:text direction:text source:text "
                               "destination:text in_port:int out_port:int");
    for (uint32_t i = 0; i <= path->hops; i++) {
        if (!at_border(&work->map, path, i)) {
            continue;
        }
        const uint32_t node = path->nodes[i];
        const Cell domain = cell_text(work->map.names[work->map.of_node[node]]);
        const Cell name = cell_text(network_name(work->network, node));
        /* A port toward a host is left empty. */
        Cell to_source = cell_empty();
        Cell to_target = cell_empty();
        if (i > 0) {
            to_source = cell_int(port_at(&work->ports, path->links[i - 1], node));
        }
        if (i < path->hops) {
            to_target = cell_int(port_at(&work->ports, path->links[i], node));
        }
        TABLE_ROW(table, domain, name, cell_text("forward"), source, target, to_source, to_target);
        TABLE_ROW(table, domain, name, cell_text("reverse"), target, source, to_target, to_source);
    }
}

static Error *choose_route(Domains *work, DomainRoutes *found, const DomainRoute **chosen) {
    const DomainRequest *request = work->request;
    uint32_t through = NO_INDEX;
    if (request->through) {
        TRY(error_wrap(domain_named(&work->map, request->through, &through), "--through"));
    }
    TRY(domain_routes(work->pool, &work->map, request->source, request->target, true, found));
    *chosen = domain_least_metric(found, through);
    if (!*chosen) {
        return no_route(work, request->source, request->target);
    }
    return NULL;
}

static Error *add_pair(Domains *work) {
    DomainRoutes found;
    const DomainRoute *chosen = NULL;
    TRY(choose_route(work, &found, &chosen));
    Table *table = results_add(work->results, "paths",
                               "domains:text load_metric chosen:int path:text hops:int");
    for (const DomainRoute *route = found.routes; route < found.routes + found.count; route++) {
        TABLE_ROW(table, cell_text(domain_list(work->pool, work, route)), cell_real(route->metric),
                  cell_int(route == chosen),
                  cell_text(path_names(work->pool, work->network->topology, &route->path)),
                  route->path.nodes ? cell_int(route->path.hops) : cell_empty());
    }
    add_rules(work, &chosen->path);
    return NULL;
}

/* The thesis gives a link one load, which flows in both directions add to. That has no meaning in a
 * network whose directions differ in bandwidth or load, so there each direction has its own. */
static void occupy(const Metrics *metrics, const Path *path, double rate_mbps) {
    for (uint32_t hop = 0; hop < path->hops; hop++) {
        const uint32_t direction = path_direction(path, hop);
        metrics->load_mbps[direction] += rate_mbps;
        if (!metrics->capacities_differ) {
            metrics->load_mbps[direction ^ 1] += rate_mbps;
        }
    }
}

/* Routes one flow, and adds its rate to the links that it takes. */
static Error *assign(Pool *pool, Domains *work, Balance balance, NameMap *turns, size_t index,
                     Table *table) {
    const Demand *flow = &work->request->flows.items[index];
    const char *pair = pool_format(work->pool, "%u %u", work->map.of_node[flow->source],
                                   work->map.of_node[flow->target]);
    const uint32_t last_turn = name_map_get(turns, pair);
    const uint32_t turn = last_turn == NO_INDEX ? 0 : last_turn + 1;
    DomainRoutes found;
    TRY(name_map_put(turns, pair, turn));
    TRY(domain_routes(pool, &work->map, flow->source, flow->target, balance == BALANCE_LEAST_LOAD,
                      &found));
    const DomainRoute *route = domain_choice(&found, balance, turn);
    if (!route) {
        return no_route(work, flow->source, flow->target);
    }
    occupy(&work->metrics, &route->path, flow->rate_mbps);
    TABLE_ROW(table, cell_text(word_at(pool, BALANCE_CHOICES, (int)balance)), cell_count(index + 1),
              cell_text(network_name(work->network, flow->source)),
              cell_text(network_name(work->network, flow->target)), cell_real(flow->rate_mbps),
              cell_text(domain_list(pool, work, route)),
              cell_text(path_names(pool, work->network->topology, &route->path)));
    return pool_check(pool);
}

/* That of its fuller direction. */
static double link_share(const Metrics *metrics, uint32_t link) {
    return fmax(metrics_link_load(metrics, 2 * link), metrics_link_load(metrics, 2 * link + 1));
}

/* The loads that one strategy has left on the links. */
static void add_loads(const Domains *work, const char *strategy, Table *links, Table *summary) {
    const Topology *topology = work->network->topology;
    const Metrics *metrics = &work->metrics;
    uint32_t busiest = 0;
    double sum = 0;
    for (uint32_t i = 0; i < topology->link_count; i++) {
        const double share = link_share(metrics, i);
        if (clearly_less(link_share(metrics, busiest), share)) {
            busiest = i;
        }
        const uint32_t forward = 2 * i;
        sum += (metrics_link_load(metrics, forward) + metrics_link_load(metrics, forward + 1)) / 2;
        TABLE_ROW(links, cell_text(strategy),
                  cell_text(network_name(work->network, topology->links[i].source)),
                  cell_text(network_name(work->network, topology->links[i].target)),
                  cell_real(metrics->load_mbps[forward]), cell_real(100 * share),
                  cell_real(metrics->load_mbps[forward + 1]));
    }
    const uint32_t ends[] = {topology->links[busiest].source, topology->links[busiest].target};
    TABLE_ROW(summary, cell_text(strategy), cell_count(work->request->flows.count),
              cell_real(100 * link_share(metrics, busiest)),
              cell_text(topology_node_list(work->pool, topology, ends, COUNT_OF(ends))),
              cell_real(100 * sum / topology->link_count));
}

/* Each strategy starts from the file's loads, which are also restored at the end. */
static Error *add_balance(Domains *work) {
    Table *summary = results_add(
        work->results, "balance",
        "strategy:text flows:int peak_utilisation_pct busiest_link:text mean_utilisation_pct");
    Table *flows = results_add(
        work->results, "flows",
        "strategy:text flow:int source:text destination:text rate_mbps domains:text path:text");
    Table *links = results_add(work->results, "links",
                               "strategy:text source:text target:text load_mbps utilisation_pct "
                               "reverse_load_mbps");
    if (work->metrics.capacities_differ) {
        RESULTS_NOTE(
            work->results, "loads-by-direction",
            "some links differ by direction in bandwidth or load, so a flow loads only the "
            "direction that it travels, and a link's utilisation is that of its fuller one");
    }
    Progress progress =
        progress_start("routing flows", BALANCE_KINDS * (size_t)work->request->flows.count);
    size_t routed = 0;
    for (Balance balance = 0; balance < BALANCE_KINDS; balance++) {
        const char *name = word_at(work->pool, BALANCE_CHOICES, (int)balance);
        NameMap turns = {.pool = work->pool};
        TRY(metrics_build(work->pool, work->network, &work->metrics));
        for (size_t i = 0; i < work->request->flows.count; i++) {
            Pool scratch = {0};
            Error *error = assign(&scratch, work, balance, &turns, i, flows);
            pool_free(&scratch);
            TRY(error);
            progress_at(&progress, ++routed);
        }
        add_loads(work, name, links, summary);
    }
    return metrics_build(work->pool, work->network, &work->metrics);
}

/* One domain's name, or else a list of them. */
static Error *leave_out(Domains *work, const char *names) {
    uint32_t domain = 0;
    Error *unknown = domain_named(&work->map, names, &domain);
    const char *separators = unknown ? ",|" : "";
    error_free(unknown);
    for (;;) {
        const size_t length = strcspn(names, separators);
        TRY(domain_named(&work->map, pool_substring(work->pool, names, length), &domain));
        work->map.left_out[domain] = true;
        if (names[length] == '\0') {
            return NULL;
        }
        names += length + 1;
    }
}

static Error *build_map(Domains *work) {
    const DomainRequest *request = work->request;
    TRY(metrics_build(work->pool, work->network, &work->metrics));
    TRY(domain_map_build(work->pool, &work->metrics, &work->map));
    unsigned needs = NEED_BANDWIDTH;
    if (request->flows.count == 0) {
        needs |= NEED_LINK_LOAD;
    }
    TRY(metrics_require(work->network, needs, "the load metric"));
    TRY(ports_build(work->pool, work->network, &work->ports));
    for (size_t i = 0; i < request->unreachable_count; i++) {
        TRY(error_wrap(leave_out(work, request->unreachable[i]), "--unreachable"));
    }
    return NULL;
}

Error *domains_path(Pool *pool, const Network *network, const DomainRequest *request, Path *path) {
    Domains work = {.pool = pool, .network = network, .request = request};
    DomainRoutes found;
    const DomainRoute *chosen = NULL;
    TRY(build_map(&work));
    TRY(choose_route(&work, &found, &chosen));
    *path = chosen->path;
    return NULL;
}

static Error *domains_with(Domains *work) {
    const DomainRequest *request = work->request;
    TRY(build_map(work));
    if (request->source != NO_INDEX) {
        TRY(add_pair(work));
    }
    if (request->flows.count > 0) {
        TRY(add_balance(work));
    }
    add_graph(work);
    TRY(pool_check(work->pool));
    return results_check(work->results);
}

Error *domains_analyze(const Network *network, const DomainRequest *request, Results *results) {
    Pool pool = {0};
    Error *error = domains_with(
        &(Domains){.pool = &pool, .network = network, .request = request, .results = results});
    pool_free(&pool);
    return error;
}
