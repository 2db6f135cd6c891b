#include "cli/commands/place_capacity.h"

#include "placement/capacitated/place.h"

#include <stdlib.h>

static bool has_own_capacity(const Node *node) {
    return !isnan(node->field[NODE_CONTROLLER_CAPACITY]);
}

static bool has_capacities(const Topology *topology) {
    for (uint32_t node = 0; node < topology->node_count; node++) {
        if (has_own_capacity(&topology->nodes[node])) {
            return true;
        }
    }
    return false;
}

static bool lacks_a_capacity(const Topology *topology) {
    for (uint32_t node = 0; node < topology->node_count; node++) {
        if (!has_own_capacity(&topology->nodes[node])) {
            return true;
        }
    }
    return false;
}

bool capacity_applies(const Session *session) {
    const char *text = option_text(session, OPT_CAPACITY);
    const bool has_column = has_capacities(&session->topology);
    if (text && same_text(text, "none")) {
        option_needs(session, OPT_CAPACITY, has_column, "a controller_capacity column to ignore");
        return false;
    }
    return text || has_column;
}

Error *run_place_capacity(const Session *session, const Network *network,
                          const PlaceRequest *request, Results *results) {
    const char *text = option_text(session, OPT_CAPACITY);
    double capacity = INFINITY;
    if (text) {
        char *end = NULL;
        capacity = strtod(text, &end);
        if (*end != '\0' || !isfinite(capacity) || capacity <= 0) {
            return error_usage("--capacity takes a number of requests above 0, or none, not '%s'",
                               text);
        }
    }
    option_needs(session, OPT_CAPACITY, lacks_a_capacity(network->topology),
                 "a site without a controller_capacity of its own");
    return place_with_capacity(network, request, capacity, results);
}

void capacity_note_ignored(const Session *session, Results *results) {
    if (has_capacities(&session->topology)) {
        RESULTS_WARN(results, "capacities-ignored",
                     "these placements ignore the controller_capacity column; place keeps to it");
    }
}
