#include "routing/domain_map.h"

#include "base/text.h"

#include <stdlib.h>

static int by_text(const void *a, const void *b) {
    return strcmp(*(const char *const *)a, *(const char *const *)b);
}

Error *domain_map_refresh(DomainMap *map) {
    const Network *network = map->metrics->network;
    Pool pool = {0};
    bool *internal = POOL_ARRAY(&pool, bool, network->graph.link_count);
    TRY(pool_check(&pool));
    map->external_count = 0;
    for (uint32_t i = 0; i < network->graph.link_count; i++) {
        const bool same = map->of_node[network->topology->links[i].source] ==
                          map->of_node[network->topology->links[i].target];
        internal[i] = same && map->usable[i];
        if (!same && map->usable[i]) {
            map->external[map->external_count++] = i;
        }
    }
    graph_filter(&network->graph, internal, &map->inside);
    pool_free(&pool);
    return NULL;
}

Error *domain_map_build(Pool *pool, const Metrics *metrics, DomainMap *map) {
    const Network *network = metrics->network;
    const Node *nodes = network->topology->nodes;
    const uint32_t n = network->node_count;
    const uint32_t links = network->graph.link_count;
    *map = (DomainMap){.metrics = metrics,
                       .names = POOL_ARRAY(pool, const char *, n),
                       .of_node = POOL_ARRAY(pool, uint32_t, n),
                       .left_out = POOL_ARRAY(pool, bool, n),
                       .usable = POOL_ARRAY(pool, bool, links),
                       .external = POOL_ARRAY(pool, uint32_t, links),
                       .inside = graph_room(pool, &network->graph),
                       .search = tree_search_make(pool, &network->graph)};
    TRY(pool_check(pool));
    for (uint32_t node = 0; node < n; node++) {
        map->names[node] = nodes[node].domain;
        if (!nodes[node].domain) {
            return error_new("routing between domains needs the node column domain, which %s "
                             "lacks; add it in the nodes file",
                             nodes[node].name);
        }
    }
    qsort(map->names, n, sizeof(const char *), by_text);
    for (uint32_t node = 0; node < n; node++) {
        if (node == 0 || !same_text(map->names[node], map->names[map->count - 1])) {
            map->names[map->count++] = map->names[node];
        }
    }
    for (uint32_t node = 0; node < n; node++) {
        const char **name =
            bsearch(&nodes[node].domain, map->names, map->count, sizeof(const char *), by_text);
        map->of_node[node] = (uint32_t)(name - map->names);
    }
    memset(map->usable, true, links);
    return domain_map_refresh(map);
}

Error *domain_named(const DomainMap *map, const char *name, uint32_t *domain) {
    *domain = NO_INDEX;
    for (uint32_t i = 0; i < map->count; i++) {
        if (same_text(map->names[i], name)) {
            *domain = i;
            return NULL;
        }
        if (*domain == NO_INDEX && strcasecmp(map->names[i], name) == 0) {
            *domain = i;
        }
    }
    if (*domain == NO_INDEX) {
        return error_new("there is no domain '%s'; they run from %s to %s, and "
                         "--table graph shows them",
                         name, map->names[0], map->names[map->count - 1]);
    }
    return NULL;
}

/* A link between domains, taken in one direction. */
typedef struct {
    uint32_t from;
    uint32_t to;
    uint32_t link;
} Crossing;

static uint32_t crossing_count(const DomainMap *map) {
    return 2 * map->external_count;
}

static Crossing crossing_at(const DomainMap *map, uint32_t index) {
    const uint32_t link = map->external[index / 2];
    const Link *ends = &map->metrics->network->topology->links[link];
    if (index % 2 == 0) {
        return (Crossing){ends->source, ends->target, link};
    }
    return (Crossing){ends->target, ends->source, link};
}

/* A domain's own routes from a switch. */
static const Tree *inside_from(DomainMap *map, uint32_t node) {
    return tree_search(&map->search, &map->inside, model_route_order(&map->metrics->network->model),
                       node);
}

/* A way into a domain of the chain, with the answer to the inquiry that arrives over it. */
typedef struct {
    Crossing crossing;
    double answer; /* the least metric from here to the target */
    size_t next;   /* the ingress that gives it, in the next domain; 0 in the last */
} Ingress;

/* The search for the best path along one chain of domains. */
typedef struct {
    Pool *pool;
    DomainMap *map;
    uint32_t source;
    uint32_t target;
    bool by_load;
    Ingress *ingresses; /* the source, then each later domain's */
    size_t *first;      /* by place in the chain: where its ingresses start */
} Inquiry;

static double link_metric(const Inquiry *inquiry, uint32_t direction) {
    return inquiry->by_load ? metrics_link_load(inquiry->map->metrics, direction) : 1;
}

static double inside_metric(const Inquiry *inquiry, const Tree *tree, uint32_t to) {
    if (!tree_reaches(tree, to)) {
        return INFINITY;
    }
    double sum = 0;
    for (uint32_t at = tree->step_of[to]; at > 0; at = tree->steps[at].parent) {
        sum += link_metric(inquiry, tree_direction(tree, at));
    }
    return sum;
}

static void list_ingresses(const Inquiry *inquiry, const DomainRoute *route) {
    const DomainMap *map = inquiry->map;
    const Crossing start = {inquiry->source, inquiry->source, NO_INDEX};
    size_t count = 0;
    inquiry->first[0] = count;
    inquiry->ingresses[count++] = (Ingress){start, INFINITY, 0};
    for (uint32_t place = 1; place < route->domain_count; place++) {
        inquiry->first[place] = count;
        for (uint32_t i = 0; i < crossing_count(map); i++) {
            const Crossing crossing = crossing_at(map, i);
            if (map->of_node[crossing.from] == route->domains[place - 1] &&
                map->of_node[crossing.to] == route->domains[place]) {
                inquiry->ingresses[count++] = (Ingress){crossing, INFINITY, 0};
            }
        }
    }
    inquiry->first[route->domain_count] = count;
}

/* The domain at `place` adds its own part to the least answer from downstream. */
static void answer_ingress(const Inquiry *inquiry, uint32_t place, bool last, Ingress *ingress) {
    const Tree *tree = inside_from(inquiry->map, ingress->crossing.to);
    if (last) {
        ingress->answer = inside_metric(inquiry, tree, inquiry->target);
        return;
    }
    for (size_t next = inquiry->first[place + 1]; next < inquiry->first[place + 2]; next++) {
        const Ingress *onward = &inquiry->ingresses[next];
        const Crossing crossing = onward->crossing;
        const double answer =
            inside_metric(inquiry, tree, crossing.from) +
            link_metric(inquiry, direction_of(crossing.link, crossing.from, crossing.to)) +
            onward->answer;
        if (clearly_less(answer, ingress->answer)) {
            ingress->answer = answer;
            ingress->next = next;
        }
    }
}

/* Adds to `path` a domain's own route between two of its switches. */
static Error *add_leg(const Inquiry *inquiry, uint32_t from, uint32_t to, Path *path) {
    const Path leg = path_from_tree(inquiry->pool, inside_from(inquiry->map, from), to);
    TRY(pool_check(inquiry->pool));
    memcpy(path->nodes + path->hops, leg.nodes, (leg.hops + 1) * sizeof(uint32_t));
    memcpy(path->links + path->hops, leg.links, leg.hops * sizeof(uint32_t));
    path->hops += leg.hops;
    return NULL;
}

static Error *trace(const Inquiry *inquiry, Path *path) {
    *path = path_make(inquiry->pool, inquiry->map->inside.node_count);
    TRY(pool_check(inquiry->pool));
    path->hops = 0;
    const Ingress *ingress = inquiry->ingresses;
    while (ingress->next > 0) {
        const Ingress *onward = &inquiry->ingresses[ingress->next];
        TRY(add_leg(inquiry, ingress->crossing.to, onward->crossing.from, path));
        path->links[path->hops++] = onward->crossing.link;
        ingress = onward;
    }
    return add_leg(inquiry, ingress->crossing.to, inquiry->target, path);
}

/* Finds a chain's metric and path. The answers travel from the target's domain back. */
static Error *inquire(const Inquiry *inquiry, DomainRoute *route) {
    list_ingresses(inquiry, route);
    for (uint32_t place = route->domain_count; place-- > 0;) {
        const bool last = place + 1 == route->domain_count;
        for (size_t i = inquiry->first[place]; i < inquiry->first[place + 1]; i++) {
            answer_ingress(inquiry, place, last, &inquiry->ingresses[i]);
        }
    }
    route->metric = inquiry->ingresses[0].answer;
    if (!isfinite(route->metric)) {
        return NULL;
    }
    return trace(inquiry, &route->path);
}

/* By domain: the crossings to `last`, or NO_INDEX. */
static void find_domain_hops(const DomainMap *map, uint32_t last, uint32_t *to_go) {
    memset(to_go, 0xFF, map->count * sizeof *to_go);
    if (map->left_out[last]) {
        return;
    }
    to_go[last] = 0;
    bool spreading = true;
    for (uint32_t hops = 0; spreading; hops++) {
        spreading = false;
        for (uint32_t i = 0; i < crossing_count(map); i++) {
            const Crossing crossing = crossing_at(map, i);
            const uint32_t from = map->of_node[crossing.from];
            const bool open = to_go[from] == NO_INDEX && !map->left_out[from];
            if (open && to_go[map->of_node[crossing.to]] == hops) {
                to_go[from] = hops + 1;
                spreading = true;
            }
        }
    }
}

/* The lowest neighbour of `domain`, from `least` up, that is a hop nearer the end; or NO_INDEX. */
static uint32_t next_domain(const DomainMap *map, const uint32_t *to_go, uint32_t domain,
                            uint32_t least) {
    uint32_t found = NO_INDEX;
    for (uint32_t i = 0; i < crossing_count(map); i++) {
        const Crossing crossing = crossing_at(map, i);
        const uint32_t to = map->of_node[crossing.to];
        const bool leads_on =
            map->of_node[crossing.from] == domain && to_go[to] == to_go[domain] - 1;
        if (leads_on && to >= least && to < found) {
            found = to;
        }
    }
    return found;
}

static Error *add_route(const Inquiry *inquiry, const uint32_t *chain, uint32_t length,
                        DomainRoutes *found) {
    if (found->count == MAX_DOMAIN_PATHS) {
        return error_new("there are more than %d equal-cost domain paths; leave some "
                         "domains out with --unreachable",
                         MAX_DOMAIN_PATHS);
    }
    DomainRoute route = {.domains = pool_copy(inquiry->pool, chain, length, sizeof *chain),
                         .domain_count = length};
    TRY(POOL_RESERVE(inquiry->pool, found->routes, found->capacity, found->count + 1));
    TRY(inquire(inquiry, &route));
    found->routes[found->count++] = route;
    return NULL;
}

Error *domain_routes(Pool *pool, DomainMap *map, uint32_t source, uint32_t target, bool by_load,
                     DomainRoutes *found) {
    uint32_t *to_go = POOL_ARRAY(pool, uint32_t, map->count);
    uint32_t *chain = POOL_ARRAY(pool, uint32_t, map->count + 1);
    const Inquiry inquiry = {.pool = pool,
                             .map = map,
                             .source = source,
                             .target = target,
                             .by_load = by_load,
                             .ingresses = POOL_ARRAY(pool, Ingress, map->external_count + 1),
                             .first = POOL_ARRAY(pool, size_t, map->count + 2)};
    TRY(pool_check(pool));
    *found = (DomainRoutes){0};
    find_domain_hops(map, map->of_node[target], to_go);
    chain[0] = map->of_node[source];
    if (to_go[chain[0]] == NO_INDEX) {
        return NULL;
    }
    /* Depth first. After a step back, only domains above the one just left are tried. */
    uint32_t length = 1;
    uint32_t least = 0;
    while (length > 0) {
        const uint32_t here = chain[length - 1];
        uint32_t next = NO_INDEX;
        if (to_go[here] == 0) {
            TRY(add_route(&inquiry, chain, length, found));
        } else {
            next = next_domain(map, to_go, here, least);
        }
        if (next == NO_INDEX) {
            length--;
            least = here + 1;
        } else {
            chain[length++] = next;
            least = 0;
        }
    }
    return NULL;
}

static bool crosses(const DomainRoute *route, uint32_t domain) {
    for (uint32_t i = 0; i < route->domain_count; i++) {
        if (route->domains[i] == domain) {
            return true;
        }
    }
    return false;
}

const DomainRoute *domain_least_metric(const DomainRoutes *found, uint32_t through) {
    const DomainRoute *chosen = NULL;
    for (size_t i = 0; i < found->count; i++) {
        const DomainRoute *route = &found->routes[i];
        const bool allowed = route->path.nodes && (through == NO_INDEX || crosses(route, through));
        if (allowed && (!chosen || clearly_less(route->metric, chosen->metric))) {
            chosen = route;
        }
    }
    return chosen;
}

static const DomainRoute *in_turn(const DomainRoutes *found, size_t turn) {
    size_t usable = 0;
    for (size_t i = 0; i < found->count; i++) {
        if (found->routes[i].path.nodes) {
            usable++;
        }
    }
    size_t passed = 0;
    for (size_t i = 0; usable > 0 && i < found->count; i++) {
        if (!found->routes[i].path.nodes) {
            continue;
        }
        if (passed == turn % usable) {
            return &found->routes[i];
        }
        passed++;
    }
    return NULL;
}

const DomainRoute *domain_choice(const DomainRoutes *found, Balance balance, size_t turn) {
    if (balance == BALANCE_ROUND_ROBIN) {
        return in_turn(found, turn);
    }
    return domain_least_metric(found, NO_INDEX);
}
