/* Each objective, straight from its definition in docs/placement.md. */
#include "placement/problem.h"

Scorer *scorer_make(Pool *pool, const Problem *problem, uint32_t most_sites) {
    const size_t n = problem->node_count;
    const Scorer scorer = {.problem = problem,
                           .rows = POOL_ARRAY(pool, uint32_t, most_sites),
                           .latency_ms = POOL_ARRAY(pool, double, most_sites *n),
                           .master = POOL_ARRAY(pool, uint32_t, most_sites * n),
                           .by_site = POOL_ARRAY(pool, double, most_sites + 1),
                           .round_trip_ms = POOL_ARRAY(pool, double, n),
                           .barrier_ms = POOL_ARRAY(pool, double, problem->network->most_steps),
                           .nodes = POOL_ARRAY(pool, uint32_t, most_sites),
                           .cut_off = problem->cut_off ? cut_off_search_make(pool, problem->cut_off)
                                                       : NULL};
    Scorer *made = pool_alloc_aligned(pool, 1, sizeof scorer);
    if (pool->failed) {
        return NULL;
    }
    *made = scorer;
    return made;
}

/* A placement with its switches assigned. */
typedef struct {
    Scorer *scorer;
    const Problem *problem;
    const uint32_t *rows;
    uint32_t count;
    const double *latency_ms;
    const uint32_t *master;
} Placed;

static Placed assign(Scorer *scorer, const uint32_t *rows, uint32_t count) {
    const size_t n = scorer->problem->node_count;
    uint32_t level = 0;
    while (level < count && level < scorer->levels && scorer->rows[level] == rows[level]) {
        level++;
    }
    for (; level < count; level++) {
        const double *offer = problem_row(scorer->problem, rows[level]);
        double *latency = scorer->latency_ms + level * n;
        uint32_t *master = scorer->master + level * n;
        const double *held = level > 0 ? latency - n : offer;
        const uint32_t *holder = level > 0 ? master - n : master;
        for (size_t node = 0; node < n; node++) {
            const uint32_t taken = 0 - (uint32_t)(offer[node] < held[node] * (1 - ROUNDING_SHARE));
            master[node] = (level & taken) | (holder[node] & ~taken);
            latency[node] = offer[node] < held[node] ? offer[node] : held[node];
        }
        scorer->rows[level] = rows[level];
    }
    scorer->levels = count;
    for (uint32_t i = 0; i < count; i++) {
        scorer->nodes[i] = scorer->problem->sites.nodes[rows[i]];
    }
    return (Placed){scorer,
                    scorer->problem,
                    rows,
                    count,
                    scorer->latency_ms + (count - 1) * n,
                    scorer->master + (count - 1) * n};
}

static double mean_latency(const Placed *placed, bool weighted) {
    const Problem *problem = placed->problem;
    double sum = 0;
    for (uint32_t node = 0; node < problem->node_count; node++) {
        sum += placed->latency_ms[node] * (weighted ? problem->weight[node] : 1);
    }
    return sum / (weighted ? problem->total_weight : problem->node_count);
}

static double worst_latency(const Placed *placed, bool with_data) {
    double worst = 0;
    for (uint32_t node = 0; node < placed->problem->node_count; node++) {
        worst = larger(worst, with_data ? 2 * placed->latency_ms[node] +
                                              placed->problem->most_data_ms[node]
                                        : placed->latency_ms[node]);
    }
    return worst;
}

typedef struct {
    double mean;
    double worst;
} MeanAndWorst;

static MeanAndWorst hop_by_hop(const Placed *placed) {
    const Problem *problem = placed->problem;
    const uint32_t n = problem->node_count;
    if (placed->count == 1 && problem->single_sites) {
        return (MeanAndWorst){problem->single_sites[placed->rows[0]].ms[SCORE_HOP_BY_HOP_MEAN],
                              problem->single_sites[placed->rows[0]].ms[SCORE_HOP_BY_HOP_WORST]};
    }
    double *const round_trip = placed->scorer->round_trip_ms;
    double *const barrier = placed->scorer->barrier_ms;
    MeanAndWorst found = {0, 0};
    for (uint32_t asked = 0; asked < placed->count; asked++) {
        const double *relay = problem_row(problem, placed->rows[asked]);
        for (uint32_t node = 0; node < n; node++) {
            round_trip[node] =
                2 * (relay[placed->scorer->nodes[placed->master[node]]] + placed->latency_ms[node]);
        }
        for (uint32_t source = 0; source < n; source++) {
            if (placed->master[source] != asked) {
                continue;
            }
            const FlowStep *steps =
                problem->flow_steps + (size_t)source * problem->network->most_steps;
            double sum = 0;
            double worst = 0;
            for (uint32_t at = 1; at < problem->step_counts[source]; at++) {
                barrier[at] = larger(barrier[steps[at].parent], round_trip[steps[at].node]);
                const double time = steps[at].data_ms < 0 ? 0 : barrier[at] + steps[at].data_ms;
                sum += time;
                worst = larger(worst, time);
            }
            found.mean += 2 * placed->latency_ms[source] + sum / (n - 1);
            found.worst = larger(found.worst, 2 * placed->latency_ms[source] + worst);
        }
    }
    const double fixed =
        model_fixed_ms(&problem->network->model) + problem->network->model.install_delay_ms;
    return (MeanAndWorst){found.mean / n + fixed, found.worst + fixed};
}

static MeanAndWorst between_controllers(const Placed *placed) {
    MeanAndWorst found = {0, 0};
    for (uint32_t i = 0; i < placed->count; i++) {
        const double *latency = problem_row(placed->problem, placed->rows[i]);
        for (uint32_t j = 0; j < placed->count; j++) {
            found.mean += latency[placed->scorer->nodes[j]];
            found.worst = larger(found.worst, latency[placed->scorer->nodes[j]]);
        }
    }
    found.mean /= placed->count > 1 ? placed->count * (placed->count - 1.0) : 1;
    return found;
}

static double imbalance(const Placed *placed) {
    double *load = placed->scorer->by_site;
    for (uint32_t i = 0; i < placed->count; i++) {
        load[i] = 0;
    }
    for (uint32_t node = 0; node < placed->problem->node_count; node++) {
        load[placed->master[node]] += placed->problem->weight[node];
    }
    double least = load[0];
    double most = load[0];
    for (uint32_t i = 1; i < placed->count; i++) {
        least = load[i] < least ? load[i] : least;
        most = larger(most, load[i]);
    }
    return clearly_less(least, most) ? most - least : 0;
}

/* The worst that can happen to a switch is the loss of its own nearest controllers. */
static double failover(const Placed *placed) {
    const uint32_t lost = placed->problem->terms.controller_failures;
    double *nearest = placed->scorer->by_site;
    double worst = placed->count > lost ? 0 : INFINITY;
    for (uint32_t node = 0; node < placed->problem->node_count && placed->count > lost; node++) {
        for (uint32_t rank = 0; rank <= lost; rank++) {
            nearest[rank] = INFINITY;
        }
        for (uint32_t i = 0; i < placed->count; i++) {
            double carried = problem_row(placed->problem, placed->rows[i])[node];
            for (uint32_t rank = 0; rank <= lost; rank++) {
                const double held = nearest[rank];
                nearest[rank] = carried < held ? carried : held;
                carried = larger(carried, held);
            }
        }
        worst = larger(worst, nearest[lost]);
    }
    return worst;
}

void scorer_score(Scorer *scorer, const uint32_t *rows, uint32_t count,
                  const Objectives *objectives, double *values) {
    const Placed placed = assign(scorer, rows, count);
    const double fixed = model_fixed_ms(&placed.problem->network->model);
    MeanAndWorst barriers = {NAN, NAN};
    for (size_t i = 0; i < objectives->count; i++) {
        const Objective objective = objectives->items[i];
        switch (objective) {
        case OBJECTIVE_LATENCY_MEAN:
            values[i] = mean_latency(&placed, true);
            break;
        case OBJECTIVE_LATENCY_WORST:
            values[i] = worst_latency(&placed, false);
            break;
        case OBJECTIVE_HOP_BY_HOP_MEAN:
        case OBJECTIVE_HOP_BY_HOP_WORST:
            barriers = isnan(barriers.mean) ? hop_by_hop(&placed) : barriers;
            values[i] = objective == OBJECTIVE_HOP_BY_HOP_MEAN ? barriers.mean : barriers.worst;
            break;
        case OBJECTIVE_SOURCE_ROUTED_MEAN:
            values[i] = 2 * mean_latency(&placed, false) + placed.problem->mean_data_ms + fixed;
            break;
        case OBJECTIVE_SOURCE_ROUTED_WORST:
            values[i] = worst_latency(&placed, true) + fixed;
            break;
        case OBJECTIVE_BETWEEN_MEAN:
            values[i] = between_controllers(&placed).mean;
            break;
        case OBJECTIVE_BETWEEN_WORST:
            values[i] = between_controllers(&placed).worst;
            break;
        case OBJECTIVE_IMBALANCE:
            values[i] = imbalance(&placed);
            break;
        case OBJECTIVE_FAILOVER:
            values[i] = failover(&placed);
            break;
        default:
            values[i] = cut_off_most(scorer->cut_off, scorer->nodes, count);
            break;
        }
    }
}

double problem_score_cost(const Problem *problem, const Objectives *objectives, uint32_t k) {
    const double n = problem->node_count;
    double cost = 40 + 3 * n;
    for (size_t i = 0; i < objectives->count; i++) {
        switch (objectives->items[i]) {
        case OBJECTIVE_HOP_BY_HOP_MEAN:
        case OBJECTIVE_HOP_BY_HOP_WORST:
            cost += k == 1 && problem->single_sites ? 0 : n * (2.5 * n + 3.0 * k);
            break;
        case OBJECTIVE_BETWEEN_MEAN:
        case OBJECTIVE_BETWEEN_WORST:
            cost += 2.0 * k * k;
            break;
        case OBJECTIVE_FAILOVER:
            cost += 2 * n * k * (problem->terms.controller_failures + 1);
            break;
        case OBJECTIVE_CUT_OFF:
            cost += cut_off_cost(problem->cut_off);
            break;
        default:
            cost += 2 * n;
            break;
        }
    }
    return cost;
}
