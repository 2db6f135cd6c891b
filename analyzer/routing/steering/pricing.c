#include "routing/steering/pricing.h"

#include "base/parallel.h"
#include "routing/steering/penalty.h"

enum { FLOWS_A_BLOCK = 256 };
/* Sums along a row take less time than the other operations that a budget counts. */
#define OPERATIONS_A_SUM 0.5

static size_t block_count(const Instance *instance) {
    return ((size_t)instance->flow_count + FLOWS_A_BLOCK - 1) / FLOWS_A_BLOCK;
}

/* The least of a[i] + b[i], in four chains that the processor can run side by side. */
static double least_sum(const double *a, const double *b, uint32_t count) {
    enum { CHAINS = 4 };
    double least[CHAINS] = {INFINITY, INFINITY, INFINITY, INFINITY};
    uint32_t i = 0;
    for (; i + CHAINS <= count; i += CHAINS) {
        for (uint32_t chain = 0; chain < CHAINS; chain++) {
            const double sum = a[i + chain] + b[i + chain];
            least[chain] = sum < least[chain] ? sum : least[chain];
        }
    }
    for (; i < count; i++) {
        least[0] = fmin(least[0], a[i] + b[i]);
    }
    return fmin(fmin(least[0], least[1]), fmin(least[2], least[3]));
}

typedef struct {
    const Pricing *pricing;
    const double *of_leg;
    double *const *toward;
} Closure;

/* A leg from a node to itself is 0, so the ways of fewer waypoints are among those tried. */
static Error *close_toward(void *context, size_t target, size_t worker) {
    (void)worker;
    const Closure *work = context;
    const uint32_t n = work->pricing->instance->node_count;
    for (size_t from = 0; from < n; from++) {
        work->toward[0][target * n + from] = work->of_leg[from * n + target];
    }
    for (uint32_t k = 1; k < work->pricing->most_waypoints; k++) {
        for (size_t from = 0; from < n; from++) {
            work->toward[k][target * n + from] =
                least_sum(&work->of_leg[from * n], &work->toward[k - 1][target * n], n);
        }
    }
    return NULL;
}

static double closure_operations(const Pricing *pricing) {
    const double n = pricing->instance->node_count;
    return n * n * (1 + OPERATIONS_A_SUM * n * (pricing->most_waypoints - 1));
}

static Error *find_toward(const Pricing *pricing, const double *of_leg, double *const *toward) {
    Closure work = {pricing, of_leg, toward};
    return parallel_for(NULL, pricing->instance->node_count,
                        parallel_workers(closure_operations(pricing)), close_toward, &work);
}

Error *pricing_make(Pool *pool, const Instance *instance, uint32_t most_waypoints,
                    Pricing *pricing) {
    const size_t pairs = (size_t)instance->node_count * instance->node_count;
    *pricing = (Pricing){.instance = instance,
                         .most_waypoints = most_waypoints,
                         .cheapest = POOL_ARRAY(pool, Way, instance->flow_count),
                         .least_price = POOL_ARRAY(pool, double, instance->flow_count),
                         .leg_price = POOL_ARRAY(pool, double, pairs),
                         .scans = POOL_ARRAY(pool, uint64_t, block_count(instance))};
    for (uint32_t k = 0; k < most_waypoints; k++) {
        pricing->price_toward[k] = POOL_ARRAY(pool, double, pairs);
        pricing->delay_toward[k] = POOL_ARRAY(pool, double, pairs);
    }
    TRY(pool_check(pool));
    return find_toward(pricing, instance->delay_ms, pricing->delay_toward);
}

/* A depth-first search over one flow's waypoints, cut by the least price and delay of the rest. */
typedef struct {
    const Pricing *pricing;
    const SteeredFlow *flow;
    Way best;
    double best_price;
    uint64_t scans;
} WaySearch;

/* `price` and `delay_ms` are of the legs as far as the way's last waypoint. */
/* NOLINTNEXTLINE(misc-no-recursion): as deep as a way has waypoints */
static void extend(WaySearch *search, const Way *way, double price, double delay_ms) {
    const Pricing *pricing = search->pricing;
    const Instance *instance = pricing->instance;
    const SteeredFlow *flow = search->flow;
    const uint32_t left = pricing->most_waypoints - way->count - 1;
    const size_t from = instance_pair(instance, way_node(flow, way, way->count), 0);
    const size_t toward = instance_pair(instance, flow->target, 0);
    const double *leg_prices = &pricing->leg_price[from];
    const double *rest_prices = &pricing->price_toward[left][toward];
    const double least = price + least_sum(leg_prices, rest_prices, instance->node_count);
    search->scans++;
    for (uint32_t node = 0; node < instance->node_count; node++) {
        if (!clearly_less(least, search->best_price)) {
            return;
        }
        if (!clearly_less(price + leg_prices[node] + rest_prices[node], search->best_price) ||
            way_has_node(flow, way, node)) {
            continue;
        }
        const double so_far = price + leg_prices[node];
        const double so_far_ms = delay_ms + instance->delay_ms[from + node];
        if (so_far_ms + pricing->delay_toward[left][toward + node] > flow->most_delay_ms) {
            continue;
        }
        const Way longer = way_with(*way, way->count, node);
        const double whole = so_far + pricing->price_toward[0][toward + node];
        const double whole_ms = so_far_ms + pricing->delay_toward[0][toward + node];
        if (whole < search->best_price && whole_ms <= flow->most_delay_ms) {
            search->best = longer;
            search->best_price = whole;
        }
        if (left > 0) {
            extend(search, &longer, so_far, so_far_ms);
        }
    }
}

static Error *search_block(void *context, size_t block, size_t worker) {
    (void)worker;
    const Pricing *pricing = context;
    const Instance *instance = pricing->instance;
    const size_t first = block * FLOWS_A_BLOCK;
    pricing->scans[block] = 0;
    for (size_t i = first; i < first + FLOWS_A_BLOCK && i < instance->flow_count; i++) {
        const SteeredFlow *flow = &instance->flows[i];
        WaySearch search = {
            .pricing = pricing,
            .flow = flow,
            .best_price = pricing->leg_price[instance_pair(instance, flow->source, flow->target)]};
        extend(&search, &(Way){0}, 0, 0);
        pricing->cheapest[i] = search.best;
        pricing->least_price[i] = search.best_price;
        pricing->scans[block] += search.scans;
    }
    return NULL;
}

static double bound_of(const Pricing *pricing, const double *price) {
    const Instance *instance = pricing->instance;
    double paid = 0;
    double of_bandwidth = 0;
    for (uint32_t i = 0; i < instance->direction_count; i++) {
        const double of_direction = price[i] / instance->utilisation_per_mbps[i];
        of_bandwidth += of_direction;
        paid += of_direction * instance->background_utilisation[i];
    }
    for (uint32_t i = 0; i < instance->flow_count; i++) {
        paid += instance->flows[i].rate_mbps * pricing->least_price[i];
    }
    return paid / of_bandwidth;
}

Error *pricing_search(Pricing *pricing, const double *price, double *bound) {
    const Instance *instance = pricing->instance;
    const size_t n = instance->node_count;
    pricing->operations = closure_operations(pricing);
    for (size_t pair = 0; pair < n * n; pair++) {
        pricing->leg_price[pair] = leg_price(instance->legs[pair], price);
        pricing->operations += instance->legs[pair].count;
    }
    TRY(find_toward(pricing, pricing->leg_price, pricing->price_toward));
    const size_t workers = parallel_workers((double)n * instance->flow_count);
    TRY(parallel_for(NULL, block_count(instance), workers, search_block, pricing));
    for (size_t block = 0; block < block_count(instance); block++) {
        pricing->operations += OPERATIONS_A_SUM * (double)(pricing->scans[block] * n);
    }
    *bound = bound_of(pricing, price);
    return NULL;
}
