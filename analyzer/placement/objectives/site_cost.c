/* What the chosen sites cost together. */
#include "placement/objectives/list.h"
#include "placement/scorer.h"

static double cost_of_rows(const Problem *problem, RowSet sites) {
    double sum = 0;
    for (uint32_t i = 0; i < sites.count; i++) {
        sum += problem->site_cost[sites.rows[i]];
    }
    return sum;
}

static double site_cost(Placed *placed) {
    return cost_of_rows(placed->problem, (RowSet){placed->rows, placed->count});
}

static double one_step_a_site(const Problem *problem, uint32_t k) {
    (void)problem;
    return k;
}

static double cheapest_sites(const Problem *problem, uint32_t k) {
    const RowSet required = problem->required_rows;
    return cost_of_rows(problem, required) + problem->cheapest_free_cost[k - required.count];
}

static double every_site(const Problem *problem) {
    double sum = 0;
    for (uint32_t row = 0; row < problem->sites.count; row++) {
        sum += problem->site_cost[row];
    }
    return sum;
}

const Objective OBJECTIVE_SITE_COST = {
    .name = "site-cost",
    .title = "Cost of the sites",
    .outside_all = true,
    .unit = MEASURED_IN_COST,
    .needs = NEEDS_SITE_COSTS,
    .trend = NEVER_FALLS,
    .score = site_cost,
    .cost = one_step_a_site,
    .ceiling = every_site,
    .least = cheapest_sites,
};
