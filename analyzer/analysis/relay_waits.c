/* A walk of the tree for each depth would take too long, but a label has a relay at few depths: the
 * sixth port has one at depths 1, 2 and 5. Such a label and depth is a "stop".
 *
 * The tree is walked once, depth first, so the stops of lower labels always hold the barriers of
 * the route at hand. Where a relay is slower than the barrier at its depth's stop before, every
 * flow below it waits longer by the difference. That takes O(steps log labels) on average.
 *
 * Next-hop segments start afresh after each relay, so they do need a walk for each depth. */
#include "analysis/relay_waits.h"

#include <string.h>

typedef struct {
    uint32_t depth;
    uint32_t before; /* the stop of the same depth's relay before, or NO_INDEX */
} Stop;

/* The flows that pass a step or end there, and the steps from it down. */
typedef struct {
    double weight;
    uint32_t flows;
    uint32_t steps;
} Below;

/* One thread's memory. */
typedef struct {
    HeaderStep *header; /* these three by step */
    Below *below;
    uint32_t *next_place;     /* in `order`, for the step's next child */
    uint32_t *order;          /* the steps, depth first */
    double *barrier_ms;       /* by stop */
    double *route_barrier_ms; /* by step, at one depth */
    RelayWait *by_depth;
} Space;

struct RelayWaits {
    const Network *network;
    const ControlPlane *control;
    uint32_t *first_stop; /* by label; its stops end where the next label's begin */
    Stop *stops;
    Space *spaces;
};

/* Lists the stops of the labels under `limit`. */
static Error *list_stops(Pool *pool, RelayWaits *waits, uint32_t limit) {
    const Header header = waits->network->model.header;
    uint32_t *first = POOL_ARRAY(pool, uint32_t, (size_t)limit + 1);
    uint32_t *filled = POOL_ARRAY(pool, uint32_t, limit);
    TRY(pool_check(pool));
    for (uint32_t depth = 1; depth < limit; depth++) {
        const uint32_t spacing = header_relay_spacing(header, depth);
        for (uint32_t label = depth + 1; label < limit; label += spacing) {
            first[label + 1]++;
        }
    }
    for (uint32_t label = 0; label < limit; label++) {
        first[label + 1] += first[label];
    }
    waits->first_stop = first;
    waits->stops = POOL_ARRAY(pool, Stop, first[limit]);
    TRY(pool_check(pool));
    for (uint32_t depth = 1; depth < limit; depth++) {
        const uint32_t spacing = header_relay_spacing(header, depth);
        uint32_t before = NO_INDEX;
        for (uint32_t label = depth + 1; label < limit; label += spacing) {
            const uint32_t stop = first[label] + filled[label]++;
            waits->stops[stop] = (Stop){depth, before};
            before = stop;
        }
    }
    return NULL;
}

Error *relay_waits_make(Pool *pool, const Network *network, const ControlPlane *control,
                        size_t workers, RelayWaits **waits) {
    const uint32_t steps = network->most_steps;
    RelayWaits *made = POOL_ARRAY(pool, RelayWaits, 1);
    Space *spaces = POOL_ARRAY(pool, Space, workers);
    TRY(pool_check(pool));
    *made = (RelayWaits){.network = network, .control = control, .spaces = spaces};
    TRY(list_stops(pool, made, steps));
    for (size_t i = 0; i < workers; i++) {
        spaces[i] = (Space){.header = POOL_ARRAY(pool, HeaderStep, steps),
                            .below = POOL_ARRAY(pool, Below, steps),
                            .next_place = POOL_ARRAY(pool, uint32_t, steps),
                            .order = POOL_ARRAY(pool, uint32_t, steps),
                            .barrier_ms = POOL_ARRAY(pool, double, made->first_stop[steps]),
                            .route_barrier_ms = POOL_ARRAY(pool, double, steps),
                            .by_depth = POOL_ARRAY(pool, RelayWait, steps)};
    }
    *waits = made;
    return pool_check(pool);
}

/* Returns the most labels of any flow. */
static uint32_t count_below(const Space *space, const Flows *all, const SourceFlows *flows) {
    const Tree *tree = flows->tree;
    uint32_t most_labels = 0;
    for (uint32_t at = 0; at < tree->step_count; at++) {
        space->below[at] = (Below){.steps = 1};
    }
    for (uint32_t flow = 0; flow < flows->count; flow++) {
        const uint32_t at = tree->step_of[flows_target(all, flows->source, flow)];
        space->below[at].weight = flows_weight_at(all, flows->source, flow);
        space->below[at].flows = 1;
        if (space->header[at].labels > most_labels) {
            most_labels = space->header[at].labels;
        }
    }
    for (uint32_t at = tree->step_count; at-- > 1;) {
        Below *parent = &space->below[tree->steps[at].parent];
        parent->weight += space->below[at].weight;
        parent->flows += space->below[at].flows;
        parent->steps += space->below[at].steps;
    }
    return most_labels;
}

static void order_depth_first(const Space *space, const Tree *tree) {
    space->next_place[0] = 1;
    for (uint32_t at = 1; at < tree->step_count; at++) {
        const uint32_t parent = tree->steps[at].parent;
        const uint32_t place = space->next_place[parent];
        space->order[place] = at;
        space->next_place[parent] += space->below[at].steps;
        space->next_place[at] = place + 1;
    }
}

/* `own_ms` is the barrier of a flow whose only relay is the switch that reads this label. */
static void pass_stops(const RelayWaits *waits, const Space *space, uint32_t label, Below below,
                       double own_ms) {
    for (uint32_t i = waits->first_stop[label]; i < waits->first_stop[label + 1]; i++) {
        const Stop stop = waits->stops[i];
        RelayWait *wait = &space->by_depth[stop.depth];
        double before_ms = 0;
        if (stop.before == NO_INDEX) {
            wait->flows_with_relay += below.flows;
        } else {
            before_ms = space->barrier_ms[stop.before];
        }
        space->barrier_ms[i] = larger(before_ms, own_ms);
        wait->relays += below.flows;
        wait->weighted_ms += below.weight * (space->barrier_ms[i] - before_ms);
    }
}

/* Of a flow that has no other relay. */
static double barrier_for(const RelayWaits *waits, uint32_t source, uint32_t relay) {
    return setup_round_trip_to(waits->control, source, relay) +
           setup_barrier_fixed_ms(&waits->network->model);
}

static void walk_all_depths(const RelayWaits *waits, const Space *space, const SourceFlows *flows) {
    order_depth_first(space, flows->tree);
    for (uint32_t place = 1; place < flows->tree->step_count; place++) {
        const uint32_t at = space->order[place];
        const HeaderStep step = space->header[at];
        if (step.opens && space->below[at].flows > 0) {
            pass_stops(waits, space, step.labels, space->below[at],
                       barrier_for(waits, flows->source, step.start));
        }
    }
}

static RelayWait walk_one_depth(const RelayWaits *waits, const Space *space,
                                const SourceFlows *flows, uint32_t depth) {
    const Tree *tree = flows->tree;
    Network limited = *waits->network;
    limited.model.max_depth = depth;
    header_steps(&limited, tree, space->header);
    RelayWait wait = {0};
    space->route_barrier_ms[0] = 0;
    for (uint32_t at = 1; at < tree->step_count; at++) {
        const HeaderStep step = space->header[at];
        const Below below = space->below[at];
        const double before_ms = space->route_barrier_ms[tree->steps[at].parent];
        double barrier_ms = before_ms;
        if (below.flows > 0 && header_leaves_relay(limited.model.header, depth, step)) {
            const bool is_first_relay = step.labels == depth + 1;
            barrier_ms = larger(before_ms, barrier_for(waits, flows->source, step.start));
            wait.flows_with_relay += is_first_relay ? below.flows : 0;
            wait.relays += below.flows;
            wait.weighted_ms += below.weight * (barrier_ms - before_ms);
        }
        space->route_barrier_ms[at] = barrier_ms;
    }
    return wait;
}

const RelayWait *relay_waits_find(const RelayWaits *waits, size_t worker, const SourceFlows *flows,
                                  uint32_t *most_labels) {
    const Network *network = waits->network;
    const Space *space = &waits->spaces[worker];
    const Tree *tree = flows->tree;
    header_steps(network, tree, space->header);
    *most_labels = count_below(space, &network->flows, flows);
    memset(space->by_depth, 0, ((size_t)*most_labels + 1) * sizeof(RelayWait));
    if (header_restarts_at_relays(network->model.header)) {
        for (uint32_t depth = 1; depth < *most_labels; depth++) {
            space->by_depth[depth] = walk_one_depth(waits, space, flows, depth);
        }
    } else {
        walk_all_depths(waits, space, flows);
    }
    return space->by_depth;
}
