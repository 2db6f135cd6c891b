#include "support/naive_objectives.h"

#include "base/sort.h"
#include "support/check.h"

/* A part that can fail is a node, or else the link of this number. */
static uint32_t link_part(const Naive *naive, uint32_t a, uint32_t b) {
    const uint32_t n = naive->n;
    return n + (a < b ? a * n + b : b * n + a);
}

static bool has_failed(const uint32_t *failed, uint32_t part) {
    return part == failed[0] || part == failed[1];
}

static bool is_lone(const Naive *naive, uint32_t a, const uint32_t *failed) {
    for (uint32_t b = 0; b < naive->n; b++) {
        if (b != a && naive->tenths[a][b] >= 0 && !has_failed(failed, b) &&
            !has_failed(failed, link_part(naive, a, b))) {
            return false;
        }
    }
    return true;
}

static uint32_t stranded(const Naive *naive, NodeSet sites, const uint32_t *failed,
                         bool ignores_lone, const bool *is_mere_site) {
    bool reached[NAIVE_MOST] = {false};
    uint32_t queue[NAIVE_MOST];
    uint32_t count = 0;
    for (uint32_t i = 0; i < sites.count; i++) {
        if (!has_failed(failed, sites.nodes[i])) {
            reached[sites.nodes[i]] = true;
            queue[count++] = sites.nodes[i];
        }
    }
    for (uint32_t at = 0; at < count; at++) {
        for (uint32_t a = queue[at], b = 0; b < naive->n; b++) {
            const bool linked =
                naive->tenths[a][b] >= 0 && !has_failed(failed, link_part(naive, a, b));
            if (linked && !reached[b] && !has_failed(failed, b)) {
                reached[b] = true;
                queue[count++] = b;
            }
        }
    }
    uint32_t lost = 0;
    for (uint32_t node = 0; node < naive->n; node++) {
        const bool counts = !is_mere_site[node] && !(ignores_lone && is_lone(naive, node, failed));
        if (!reached[node] && !has_failed(failed, node) && counts) {
            lost++;
        }
    }
    return lost;
}

double naive_cut_off_without(const Naive *naive, NodeSet sites, Outages outages,
                             const bool *is_mere_site) {
    uint32_t parts[4 * NAIVE_MOST];
    uint32_t count = 0;
    for (uint32_t a = 0; a < naive->n; a++) {
        if (outages.failing != FAILING_LINKS) {
            parts[count++] = a;
        }
        for (uint32_t b = 0; b < a && outages.failing != FAILING_NODES; b++) {
            if (naive->tenths[a][b] >= 0) {
                parts[count++] = link_part(naive, a, b);
            }
        }
    }
    double most = 0;
    for (uint32_t i = 0; i < count; i++) {
        const uint32_t end = outages.count > 1 ? count : i + 1;
        for (uint32_t j = i; j < end; j++) {
            most = fmax(most, stranded(naive, sites, (const uint32_t[]){parts[i], parts[j]},
                                       outages.ignores_lone_nodes, is_mere_site));
        }
    }
    return most;
}

double naive_cut_off(const Naive *naive, NodeSet sites, Outages outages) {
    return naive_cut_off_without(naive, sites, outages, (const bool[NAIVE_MOST]){false});
}

static double cut_off(const NaivePlacement *placement) {
    return naive_cut_off(placement->naive, placement->sites, placement->terms->outages);
}

/* `lost` has a bit for each site. */
static double worst_latency_without(const NaivePlacement *placement, uint32_t lost) {
    double worst = 0;
    for (uint32_t node = 0; node < placement->naive->n; node++) {
        double nearest = INFINITY;
        for (uint32_t i = 0; i < placement->sites.count; i++) {
            if (!(lost & 1U << i)) {
                nearest =
                    fmin(nearest, placement->naive->control_ms[placement->sites.nodes[i]][node]);
            }
        }
        worst = fmax(worst, nearest);
    }
    return worst;
}

static double latency_worst(const NaivePlacement *placement) {
    return worst_latency_without(placement, 0);
}

static double failover(const NaivePlacement *placement) {
    double worst = 0;
    for (uint32_t lost = 0; lost < 1U << placement->sites.count; lost++) {
        if ((uint32_t)__builtin_popcount(lost) == placement->terms->controller_failures) {
            worst = fmax(worst, worst_latency_without(placement, lost));
        }
    }
    return worst;
}

static double weight_of(const NaivePlacement *placement, uint32_t node) {
    const double given = placement->topology->nodes[node].field[NODE_WEIGHT];
    return isnan(given) ? 1 : given;
}

static double latency_mean(const NaivePlacement *placement) {
    const Naive *naive = placement->naive;
    double sum = 0;
    double total = 0;
    for (uint32_t node = 0; node < naive->n; node++) {
        sum += weight_of(placement, node) *
               naive->control_ms[naive_master(naive, placement->sites, node)][node];
        total += weight_of(placement, node);
    }
    return sum / total;
}

static double latency_total(const NaivePlacement *placement) {
    double total = 0;
    for (uint32_t node = 0; node < placement->naive->n; node++) {
        total += weight_of(placement, node);
    }
    return total * latency_mean(placement);
}

static double site_cost(const NaivePlacement *placement) {
    double sum = 0;
    for (uint32_t i = 0; i < placement->sites.count; i++) {
        const double own =
            placement->topology->nodes[placement->sites.nodes[i]].field[NODE_SITE_COST];
        sum += isnan(own) ? 1 : own;
    }
    return sum;
}

static double imbalance(const NaivePlacement *placement) {
    double load[NAIVE_MOST] = {0};
    for (uint32_t node = 0; node < placement->naive->n; node++) {
        load[naive_master(placement->naive, placement->sites, node)] += weight_of(placement, node);
    }
    double least = INFINITY;
    double most = 0;
    for (uint32_t i = 0; i < placement->sites.count; i++) {
        least = fmin(least, load[placement->sites.nodes[i]]);
        most = fmax(most, load[placement->sites.nodes[i]]);
    }
    return most - least;
}

double naive_reaction_under(const NaivePlacement *placement, uint32_t leader) {
    const Naive *naive = placement->naive;
    const NodeSet sites = placement->sites;
    double others[NAIVE_MOST];
    size_t count = 0;
    for (uint32_t i = 0; i < sites.count; i++) {
        if (sites.nodes[i] != leader) {
            others[count++] = naive->control_ms[leader][sites.nodes[i]];
        }
    }
    sort_doubles(others, count);
    const double quorum = count > 0 ? others[sites.count / 2 - 1] : 0;
    double sum = 0;
    double total = 0;
    for (uint32_t node = 0; node < naive->n; node++) {
        const double *from_master = naive->control_ms[naive_master(naive, sites, node)];
        sum += weight_of(placement, node) * 2 * (from_master[node] + from_master[leader] + quorum);
        total += weight_of(placement, node);
    }
    return sum / total;
}

static double reaction_mean(const NaivePlacement *placement) {
    double least = INFINITY;
    for (uint32_t i = 0; i < placement->sites.count; i++) {
        least = fmin(least, naive_reaction_under(placement, placement->sites.nodes[i]));
    }
    return least;
}

/* Each writes its values and returns how many. */
static size_t hop_by_hop(const NaivePlacement *placement, double *values) {
    return naive_times(placement->naive, placement->sites, HOP_BY_HOP, NO_INDEX, values);
}

static size_t source_routed(const NaivePlacement *placement, double *values) {
    return naive_times(placement->naive, placement->sites, SOURCE_ROUTED, NO_INDEX, values);
}

static size_t between(const NaivePlacement *placement, double *values) {
    const NodeSet sites = placement->sites;
    size_t count = 0;
    for (uint32_t i = 0; i < sites.count; i++) {
        for (uint32_t j = 0; j < sites.count; j++) {
            if (i != j) {
                values[count++] = placement->naive->control_ms[sites.nodes[i]][sites.nodes[j]];
            }
        }
    }
    return count;
}

/* A score is given outright, or is the mean or the worst of some values. */
typedef struct {
    const char *name;
    double (*score)(const NaivePlacement *placement);
    size_t (*mean_of)(const NaivePlacement *placement, double *values);
    size_t (*worst_of)(const NaivePlacement *placement, double *values);
} Definition;

static const Definition DEFINITIONS[] = {
    {"latency-mean", .score = latency_mean},
    {"latency-worst", .score = latency_worst},
    {"hop-by-hop-mean", .mean_of = hop_by_hop},
    {"hop-by-hop-worst", .worst_of = hop_by_hop},
    {"source-routed-mean", .mean_of = source_routed},
    {"source-routed-worst", .worst_of = source_routed},
    {"inter-controller-mean", .mean_of = between},
    {"inter-controller-worst", .worst_of = between},
    {"imbalance", .score = imbalance},
    {"failover-worst", .score = failover},
    {"cut-off", .score = cut_off},
    {"reaction-mean", .score = reaction_mean},
    {"latency-total", .score = latency_total},
    {"site-cost", .score = site_cost},
};

static double score_by(const Definition *definition, const NaivePlacement *placement) {
    static double values[NAIVE_MOST * NAIVE_MOST];
    if (definition->score) {
        return definition->score(placement);
    }
    if (definition->mean_of) {
        const size_t count = definition->mean_of(placement, values);
        return count > 0 ? mean_of(values, count) : 0;
    }
    const size_t count = definition->worst_of(placement, values);
    double worst = 0;
    for (size_t i = 0; i < count; i++) {
        worst = fmax(worst, values[i]);
    }
    return worst;
}

double naive_score(const Objective *objective, const NaivePlacement *placement) {
    for (size_t i = 0; i < COUNT_OF(DEFINITIONS); i++) {
        if (same_text(DEFINITIONS[i].name, objective->name)) {
            return score_by(&DEFINITIONS[i], placement);
        }
    }
    fail_at(__FILE__, __LINE__, "%s needs a row in DEFINITIONS", objective->name);
}
