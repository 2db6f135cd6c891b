#include "cli/flow_options.h"

#include "base/text.h"
#include "cli/file_options.h"
#include "formats/flows_formats.h"
#include "formats/table/masters.h"

#include <sys/stat.h>

typedef enum { ORIGIN_NONE, ORIGIN_FILE, ORIGIN_INCLUDED, ORIGIN_GRAVITY } Origin;

/* A file of that name wins over a keyword. */
static Origin flows_origin(const Session *session) {
    if (!option_given(session, OPT_FLOWS)) {
        return ORIGIN_NONE;
    }
    const char *word = option_text(session, OPT_FLOWS);
    struct stat status;
    if (stat(word, &status) == 0 && !S_ISDIR(status.st_mode)) {
        return ORIGIN_FILE;
    }
    if (same_text(word, "included")) {
        return ORIGIN_INCLUDED;
    }
    return same_text(word, "gravity") ? ORIGIN_GRAVITY : ORIGIN_FILE;
}

void session_note_traffic(Session *session) {
    const Origin origin = flows_origin(session);
    if (origin == ORIGIN_NONE) {
        return;
    }
    const char *name = option_text(session, OPT_FLOWS);
    if (origin == ORIGIN_INCLUDED) {
        name = "the included demands";
    }
    SESSION_NOTE(session, NOTE_TRAFFIC, NOTE_TRAFFIC_OPENING "%s%s%s",
                 origin == ORIGIN_FILE ? "the file " : "", name,
                 option_given(session, OPT_BOTH_WAYS) ? ", both ways" : "");
}

static Error *read_input(Session *session, OptionId id, InputFile *file, Checksum *checksum) {
    TRY(input_file_read(&session->pool, option_text(session, id), file));
    string_set_add(&session->staging.protected_paths, &session->pool, file->path);
    *checksum = checksum_of(file->bytes, file->size);
    return NULL;
}

static Error *read_listed(Session *session, Pool *pool, const Topology *topology, Notes *notes,
                          FlowList *listed) {
    /* The bytes are kept, since a pipe can be read only once. */
    if (!*session->flows_input.hex) {
        TRY(read_input(session, OPT_FLOWS, &session->flows_file, &session->flows_input));
    }
    bool used[USE_COUNT] = {false};
    ImportOptions options;
    TRY(flows_options(session, pool, used, &options));
    TRY(flows_read(pool, &session->flows_file, topology, &options, notes, listed));
    flows_options_need(session, used);
    return NULL;
}

static Error *read_rule(Session *session, Pool *pool, const Topology *topology, Notes *notes,
                        FlowsRule *rule) {
    const Origin origin = flows_origin(session);
    option_needs(session, OPT_BOTH_WAYS, origin != ORIGIN_NONE, "--flows");
    for (OptionId id = OPT_HELP; id < OPTION_COUNT && origin != ORIGIN_FILE; id++) {
        if (OPTIONS[id].group == GROUP_FLOWS) {
            option_needs(session, id, false, "a file for --flows");
        }
    }
    *rule = (FlowsRule){.kind = FLOWS_LISTED, .both_ways = option_given(session, OPT_BOTH_WAYS)};
    switch (origin) {
    case ORIGIN_FILE:
        return read_listed(session, pool, topology, notes, &rule->listed);
    case ORIGIN_INCLUDED:
        rule->listed = topology->demands;
        if (rule->listed.count == 0) {
            return error_new("%s includes no demands; give --flows a file, or gravity",
                             topology->name);
        }
        return NULL;
    case ORIGIN_GRAVITY:
        rule->kind = FLOWS_GRAVITY;
        return NULL;
    default:
        *rule = (FlowsRule){.kind = FLOWS_ALL_PAIRS};
        return NULL;
    }
}

static bool has_node_weights(const Topology *topology) {
    for (uint32_t node = 0; node < topology->node_count; node++) {
        if (!isnan(topology->nodes[node].field[NODE_WEIGHT])) {
            return true;
        }
    }
    return false;
}

static Error *build_flows(Pool *pool, const Topology *topology, const FlowsRule *rule, Notes *notes,
                          Flows *flows) {
    TRY(flows_build(pool, topology, rule, flows));
    if (rule->kind == FLOWS_GRAVITY && !has_node_weights(topology)) {
        notes_add(notes, pool, SEVERITY_WARNING, "gravity-without-weights",
                  "no node has a weight, so gravity gives every pair the same rate; add the "
                  "column weight in a nodes file");
    }
    if (flows->switches.count < flows->node_count) {
        notes_add(notes, pool, SEVERITY_NOTE, "site-nodes",
                  "the role of %u of the %u nodes is site: routes may cross them, but they have no "
                  "flows and count in no latency or load",
                  flows->node_count - flows->switches.count, flows->node_count);
    }
    return NULL;
}

static Error *require_flows(const Flows *flows, const Topology *topology) {
    /* A single node is refused with the network, in plainer words. */
    return topology->node_count < 2 ? NULL : flows_require_any(flows, topology);
}

Error *option_flows_of(Session *session, Pool *pool, const Topology *topology, Notes *notes,
                       Flows *flows) {
    FlowsRule rule;
    TRY(read_rule(session, pool, topology, notes, &rule));
    TRY(build_flows(pool, topology, &rule, notes, flows));
    return require_flows(flows, topology);
}

void option_flows_warn_left_out(Session *session, Pool *pool, Notes *notes, size_t kept,
                                size_t all) {
    if (flows_origin(session) == ORIGIN_INCLUDED && kept < all) {
        notes_add(notes, pool, SEVERITY_WARNING, "demands-left-out",
                  "%zu of the %zu demands are left out, as a node of theirs is", all - kept, all);
    }
}

static void note_coverage(Session *session) {
    const Flows *flows = &session->flows;
    const uint64_t pairs = (uint64_t)flows->switches.count * (flows->switches.count - 1);
    if (flows_count(flows) < pairs) {
        SESSION_NOTE(session, "pairs-with-rates",
                     "%llu of the %llu ordered pairs have a rate, and the rest are no flows",
                     (unsigned long long)flows_count(flows), (unsigned long long)pairs);
    }
    option_flows_warn_left_out(session, &session->pool, &session->notes,
                               session->topology.demands.count, session->stored.demands.count);
}

static Error *load_flows(Session *session) {
    const Topology *topology = &session->topology;
    if (session->flows.node_count > 0) {
        return NULL;
    }
    TRY(read_rule(session, &session->pool, topology, &session->notes, &session->flows_rule));
    TRY(build_flows(&session->pool, topology, &session->flows_rule, &session->notes,
                    &session->flows));
    session_note_traffic(session);
    note_coverage(session);
    return NULL;
}

Error *session_flows(Session *session, const Flows **flows) {
    *flows = &session->flows;
    TRY(load_flows(session));
    return require_flows(&session->flows, &session->topology);
}

static Error *make_list(Pool *pool, uint64_t count, FlowList *list) {
    TRY(memory_require((double)count * sizeof(Demand), "listing every flow",
                       "give --flows a file of the flows that matter"));
    *list = (FlowList){.items = POOL_ARRAY(pool, Demand, count), .capacity = count};
    return pool_check(pool);
}

static void list_flow(FlowList *list, Demand flow, bool both_ways) {
    list->items[list->count++] = flow;
    if (both_ways) {
        Demand *reverse = &list->items[list->count++];
        *reverse = flow;
        reverse->source = flow.target;
        reverse->target = flow.source;
    }
}

static void list_gravity(const Flows *flows, bool both_ways, FlowList *list) {
    const double *factor = flows_factors(flows);
    for (uint32_t source = 0; source < flows->node_count; source++) {
        for (uint32_t flow = 0; flow < flows_from(flows, source); flow++) {
            const uint32_t target = flows_target(flows, source, flow);
            const Demand demand = {.source = source,
                                   .target = target,
                                   .rate_mbps = factor[source] * factor[target],
                                   .duration_s = INFINITY};
            list_flow(list, demand, both_ways);
        }
    }
}

Error *option_flows(Session *session, FlowList *flows) {
    *flows = (FlowList){0};
    option_needs(session, OPT_BOTH_WAYS, option_given(session, OPT_FLOWS), "--flows");
    if (!option_given(session, OPT_FLOWS)) {
        return NULL;
    }
    TRY(load_flows(session));
    const Flows *summed = &session->flows;
    const FlowsRule *rule = &session->flows_rule;
    const uint64_t ways = rule->both_ways ? 2 : 1;
    if (rule->kind == FLOWS_GRAVITY) {
        TRY(require_flows(summed, &session->topology));
        TRY(make_list(&session->pool, ways * flows_count(summed), flows));
        list_gravity(summed, rule->both_ways, flows);
        return NULL;
    }
    TRY(make_list(&session->pool, ways * rule->listed.count, flows));
    for (size_t i = 0; i < rule->listed.count; i++) {
        list_flow(flows, rule->listed.items[i], rule->both_ways);
    }
    return NULL;
}

static bool is_among(NodeSet set, uint32_t node) {
    for (uint32_t i = 0; i < set.count; i++) {
        if (set.nodes[i] == node) {
            return true;
        }
    }
    return false;
}

Error *option_masters(Session *session, NodeSet *controllers, const uint32_t **assigned) {
    *assigned = NULL;
    if (!option_given(session, OPT_MASTERS)) {
        return NULL;
    }
    const InputFile *file = &session->masters_file;
    Masters masters;
    const ImportOptions options = side_file_options(session);
    /* A study asks at each stage, and a pipe can be read only once. */
    if (!*session->masters_input.hex) {
        TRY(read_input(session, OPT_MASTERS, &session->masters_file, &session->masters_input));
    }
    TRY(masters_file_read(&session->pool, file, &session->topology, &options, &session->notes,
                          &masters));
    if (controllers->count == 0) {
        *controllers = masters.controllers;
    }
    for (uint32_t i = 0; i < masters.controllers.count; i++) {
        const uint32_t site = masters.controllers.nodes[i];
        if (!is_among(*controllers, site)) {
            return error_usage("%s has a controller at %s, which --controller does not name; drop "
                               "--controller, as --masters gives the sites",
                               file->path, session->topology.nodes[site].name);
        }
    }
    *assigned = masters.master_of_node;
    SESSION_NOTE(session, "given-masters",
                 "each switch obeys the controller that %s gives it, which need not be its nearest",
                 file->path);
    return NULL;
}
