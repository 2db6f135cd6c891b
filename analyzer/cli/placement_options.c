#include "cli/placement_options.h"

#include "cli/model_needs.h"
#include "cli/node_options.h"
#include "cli/option_values.h"
#include "placement/constraints.h"
#include "placement/objectives/list.h"
#include "placement/objectives/sum.h"
#include "routing/tied_routes.h"

#include <stdlib.h>

static uint32_t nodes_with(const Topology *topology, NodeField field) {
    uint32_t count = 0;
    for (uint32_t node = 0; node < topology->node_count; node++) {
        count += isnan(topology->nodes[node].field[field]) == 0;
    }
    return count;
}

bool topology_has_capacities(const Topology *topology) {
    return nodes_with(topology, NODE_CONTROLLER_CAPACITY) > 0;
}

static Error *read_capacity(const Session *session, ProblemTerms *terms) {
    const Topology *topology = &session->topology;
    const char *text = option_text(session, OPT_CAPACITY);
    terms->has_capacities = topology_has_capacities(topology);
    terms->capacity = INFINITY;
    if (!text) {
        return NULL;
    }
    if (same_text(text, "none")) {
        option_needs(session, OPT_CAPACITY, terms->has_capacities,
                     "a controller_capacity column to ignore");
        terms->has_capacities = false;
        return NULL;
    }
    char *end = NULL;
    terms->has_capacities = true;
    terms->capacity = strtod(text, &end);
    if (*end != '\0' || !isfinite(terms->capacity) || terms->capacity <= 0) {
        return error_usage("--capacity takes a number of requests above 0, or none, not '%s'",
                           text);
    }
    option_needs(session, OPT_CAPACITY,
                 nodes_with(topology, NODE_CONTROLLER_CAPACITY) < topology->node_count,
                 "a site without a controller_capacity of its own");
    return NULL;
}

static bool has_named(const Objectives *objectives, const Objective *objective) {
    for (size_t i = 0; i < objectives->count; i++) {
        if (same_text(objectives->items[i]->name, objective->name)) {
            return true;
        }
    }
    return false;
}

static Error *include_objectives(Objectives *objectives, Objectives more) {
    for (size_t i = 0; i < more.count; i++) {
        if (has_named(objectives, more.items[i])) {
            continue;
        }
        if (objectives->count == MOST_OBJECTIVES) {
            return error_usage(
                "--objective takes at most %d at a time; ask for the rest in a second run",
                MOST_OBJECTIVES);
        }
        objectives->items[objectives->count++] = more.items[i];
    }
    return NULL;
}

Objectives placement_all_objectives(const ProblemTerms *terms) {
    const Objectives general = objectives_general();
    Objectives allowed = {.count = 0};
    for (size_t i = 0; i < general.count; i++) {
        if (terms->metric == METRIC_MS || !(general.items[i]->needs & NEEDS_FLOWS)) {
            allowed.items[allowed.count++] = general.items[i];
        }
    }
    return allowed;
}

static const char SEPARATORS[] = ",| ";

/* Of the first item of a list. A space beside a + or a * is part of a sum. */
static size_t item_length(const char *list) {
    size_t length = strcspn(list, SEPARATORS);
    while (list[length] == ' ') {
        const size_t next = length + strspn(list + length, " ");
        const bool is_joined = (length > 0 && strchr("+*", list[length - 1])) ||
                               list[next] == '+' || list[next] == '*';
        if (!is_joined) {
            break;
        }
        length = next + strcspn(list + next, SEPARATORS);
    }
    return length;
}

static Error *add_objectives(Pool *pool, const char *list, PlaceRequest *request) {
    while (*list) {
        const size_t length = item_length(list);
        const char *item = pool_substring(pool, list, length);
        Objectives named = placement_all_objectives(&request->terms);
        if (!same_text(item, "all")) {
            named.count = 1;
            TRY(objective_parse(pool, item, "--objective", &named.items[0]));
        }
        TRY(include_objectives(&request->objectives, named));
        list += length;
        list += strspn(list, SEPARATORS);
    }
    return pool_check(pool);
}

/* A bare number is in the objective's unit. A time or a length may name another. */
static Error *read_most(Pool *pool, LatencyMetric metric, const char *text, Limit *limit) {
    const bool is_latency = limit->objective->unit == MEASURED_IN_MS;
    const bool names_unit = *text && is_letter(text[strlen(text) - 1]);
    const bool is_length = is_latency && names_unit && (metric == METRIC_KM || metric == METRIC_MI);
    Option form = {.name = pool_format(pool, "at-most %s", limit->objective->name),
                   .kind = KIND_NUMBER,
                   .most = 1e18};
    if (is_length) {
        form.kind = KIND_KM;
    } else if (is_latency && metric == METRIC_MS) {
        form.kind = KIND_MS;
    }
    TRY(option_parse(&form, text, &limit->most));
    if (is_length && metric == METRIC_MI) {
        limit->most /= KM_PER_MILE;
    }
    return NULL;
}

static Error *add_limit(Pool *pool, const char *text, PlaceRequest *request) {
    Limits *limits = &request->limits;
    const char *equals = strchr(text, '=');
    if (!equals) {
        return error_usage(
            "--at-most takes OBJECTIVE=VALUE, such as inter-controller-worst=10ms, not '%s'", text);
    }
    Limit limit = {0};
    TRY(objective_parse(pool, pool_substring(pool, text, (size_t)(equals - text)), "--at-most",
                        &limit.objective));
    const Objectives limited = limited_objectives(limits);
    if (has_named(&limited, limit.objective)) {
        return error_usage("--at-most limits %s twice; drop one", limit.objective->name);
    }
    if (limits->count == MOST_LIMITS) {
        return error_usage("--at-most can be given at most %d times; drop some", MOST_LIMITS);
    }
    TRY(read_most(pool, request->terms.metric, equals + 1, &limit));
    limits->items[limits->count++] = limit;
    return pool_check(pool);
}

static Error *read_terms(Session *session, ProblemTerms *terms) {
    *terms =
        (ProblemTerms){.controller_failures = option_whole(session, OPT_FAILURES),
                       .outages = {.count = option_whole(session, OPT_OUTAGES),
                                   .failing = (Failing)option_whole(session, OPT_FAILING),
                                   .ignores_lone_nodes =
                                       option_whole(session, OPT_LONE_NODES) == LONE_NODES_IGNORE},
                       .metric = (LatencyMetric)option_whole(session, OPT_METRIC),
                       .has_site_cost = option_given(session, OPT_SITE_COST),
                       .site_cost = option_number(session, OPT_SITE_COST)};
    TRY(option_node_set(session, OPT_CANDIDATES, &terms->candidates));
    TRY(option_node_set(session, OPT_REQUIRE, &terms->required));
    TRY(option_node_set(session, OPT_EXCLUDE, &terms->excluded));
    return read_capacity(session, terms);
}

Error *placement_request_read(Session *session, PlaceRequest *request) {
    *request = (PlaceRequest){.max_latency_ms = NAN,
                              .seed = session_seed(session),
                              .restarts = option_whole(session, OPT_RESTARTS),
                              .deadline_s = INFINITY};
    if (option_given(session, OPT_TIME_LIMIT)) {
        request->deadline_s = session->started_s + option_number(session, OPT_TIME_LIMIT);
    }
    TRY(read_terms(session, &request->terms));
    const Given *objectives = option_values(session, OPT_OBJECTIVE);
    for (size_t i = 0; i < objectives->count; i++) {
        TRY(add_objectives(&session->pool, objectives->texts[i], request));
    }
    if (request->objectives.count == 0) {
        request->objectives = objective_alone(&OBJECTIVE_LATENCY_MEAN);
    }
    const Given *limits = option_values(session, OPT_AT_MOST);
    for (size_t i = 0; i < limits->count; i++) {
        TRY(add_limit(&session->pool, limits->texts[i], request));
    }
    return NULL;
}

Error *placement_counts_read(const Session *session, PlaceRequest *request) {
    const char *text = option_text(session, OPT_CONTROLLERS);
    if (!text || same_text(text, "any")) {
        request->first_k = text ? K_ANY : 0;
        request->last_k = request->first_k;
        return NULL;
    }
    char *end = NULL;
    const long long first = strtoll(text, &end, 10);
    long long last = first;
    if (starts_with(end, "..")) {
        last = strtoll(end + strlen(".."), &end, 10);
    }
    if (*end != '\0' || first < 1 || last < first || last >= K_ANY) {
        return error_usage(
            "-k takes a number of controllers from 1, a range such as 1..8, or any, not '%s'",
            text);
    }
    request->first_k = (uint32_t)first;
    request->last_k = (uint32_t)last;
    return NULL;
}

Error *placement_methods_read(Session *session, OptionId id, Method *methods, size_t *count) {
    const Option form = {.name = OPTIONS[id].name, .kind = KIND_CHOICE, .value = METHOD_CHOICES};
    const Given *given = option_values(session, id);
    bool is_listed[METHOD_COUNT] = {false};
    *count = 0;
    for (size_t i = 0; i < given->count; i++) {
        for (const char *list = given->texts[i]; *list; list += strspn(list, SEPARATORS)) {
            const size_t length = strcspn(list, SEPARATORS);
            double position = 0;
            TRY(option_parse(&form, pool_substring(&session->pool, list, length), &position));
            const Method method = (Method)position;
            if (!is_listed[method]) {
                is_listed[method] = true;
                methods[(*count)++] = method;
            }
            list += length;
        }
    }
    return pool_check(&session->pool);
}

static bool is_scored(const PlaceRequest *request, const Objective *objective) {
    const Objectives limited = limited_objectives(&request->limits);
    return objectives_use(&request->objectives, objective) || objectives_use(&limited, objective);
}

bool placement_depends_on_ties(const Network *network, const PlaceRequest *request,
                               const Method *methods, size_t method_count) {
    for (size_t i = 0; i < method_count; i++) {
        if (methods[i] == METHOD_BETWEENNESS) {
            return true;
        }
    }
    const Objectives limited = limited_objectives(&request->limits);
    const Needs needs = objectives_needs(&request->objectives) | objectives_needs(&limited);
    const bool reads_routes = needs & (NEEDS_FLOW_ROUTES | NEEDS_RELAYS);
    const bool times_policy = (needs & NEEDS_FLOWS) && network->policy_routes;
    return reads_routes || times_policy ||
           (request->terms.metric == METRIC_MS && tied_routes_differ_in_delay(network));
}

void placement_options_need(const Session *session, const Network *network,
                            const PlaceRequest *request) {
    const Objectives limited = limited_objectives(&request->limits);
    const Needs needs = objectives_needs(&request->objectives) | objectives_needs(&limited);
    const bool cuts_off = is_scored(request, &OBJECTIVE_CUT_OFF);
    const bool times_flows = needs & NEEDS_FLOWS;
    const Topology *topology = network->topology;
    option_needs(session, OPT_FAILURES, is_scored(request, &OBJECTIVE_FAILOVER),
                 "--objective failover-worst");
    option_needs(session, OPT_OUTAGES, cuts_off, "--objective cut-off");
    option_needs(session, OPT_FAILING, cuts_off, "--objective cut-off");
    option_needs(session, OPT_LONE_NODES, cuts_off, "--objective cut-off");
    option_needs(session, OPT_SITE_COST,
                 (needs & NEEDS_SITE_COSTS) &&
                     nodes_with(topology, NODE_SITE_COST) < topology->node_count,
                 "site-cost in an objective or a limit, and a site without a site_cost of its own");
    option_needs(session, OPT_ROUTING, times_flows || !network->model.route_data,
                 "an objective that times flows, as control goes by hops");
    option_needs(session, OPT_FLOWS, times_flows, "a hop-by-hop or source-routed objective");
    const bool routes_at_source = is_scored(request, &OBJECTIVE_SOURCE_ROUTED_MEAN) ||
                                  is_scored(request, &OBJECTIVE_SOURCE_ROUTED_WORST);
    option_needs(session, OPT_MAX_DEPTH, routes_at_source, "a source-routed objective");
    unsigned terms = times_flows ? TERMS_OF_SETUP : TERMS_OF_CONTROL;
    if (request->terms.metric != METRIC_MS) {
        terms = request->terms.metric == METRIC_HOPS ? 0 : TERM_LENGTH;
    }
    model_options_need(session, terms);
}
