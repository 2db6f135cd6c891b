#include "model/known_routes.h"

/* Routes go by the cost column, else by lengths before any scale is applied. */
static bool same_costs(const Topology *a, const Topology *b) {
    for (uint32_t i = 0; i < a->link_count; i++) {
        const Link *link = &a->links[i];
        const bool same_length =
            link->length_nm == b->links[i].length_nm && link->delay_fs == b->links[i].delay_fs;
        if (!same_length && isnan(link->field[LINK_COST])) {
            return false;
        }
    }
    return true;
}

Error *network_build_like(Pool *pool, const Topology *topology, const Model *model,
                          const Network *known, Network *network) {
    const bool costs_hold = same_costs(topology, known->topology);
    const bool paths_hold = costs_hold && known->sole_paths.before;
    const bool routes_hold = known->policy_routes && model->routing == known->model.routing &&
                             model->tie_rank == known->model.tie_rank &&
                             (costs_hold || model->routing == ROUTING_EXTENDED);
    Model remaining = *model;
    if (paths_hold) {
        remaining.header = HEADER_PORTS;
    }
    if (routes_hold) {
        remaining.route_data = NULL;
    }
    TRY(network_build_untimed(pool, topology, &remaining, network));
    network->model = *model;
    if (paths_hold) {
        network->sole_paths = known->sole_paths;
    }
    if (routes_hold) {
        network->policy_routes = known->policy_routes;
        network->most_steps = known->most_steps;
    }
    return NULL;
}
