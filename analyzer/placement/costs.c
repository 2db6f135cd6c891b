#include "placement/costs.h"

Error *costs_build(Pool *pool, const Problem *problem, const Objective *objective, Costs *costs) {
    const uint32_t n = problem->node_count;
    const SeparableForm form = objective->separable(problem);
    *costs = (Costs){.sites = problem->free_rows.count,
                     .clients = n,
                     .is_sum = form.is_sum,
                     .scale = form.scale,
                     .offset = form.offset};
    if (!form.to_costs && problem->free_rows.count == problem->sites.count) {
        costs->cost = problem->latency_ms;
        return NULL;
    }
    double *table = pool_alloc_aligned(pool, (size_t)costs->sites * n, sizeof(double));
    costs->cost = table;
    double *to_required = POOL_ARRAY(pool, double, n);
    TRY(pool_check(pool));
    for (uint32_t node = 0; node < n; node++) {
        to_required[node] = problem_nearest_ms(problem, problem->required_rows, node);
    }
    for (uint32_t site = 0; site < costs->sites; site++) {
        const double *latency = problem_row(problem, problem->free_rows.rows[site]);
        double *cost = table + (size_t)site * n;
        for (uint32_t node = 0; node < n; node++) {
            cost[node] = smaller(latency[node], to_required[node]);
        }
        if (form.to_costs) {
            form.to_costs(problem, cost);
        }
    }
    return NULL;
}

double costs_total(const Costs *costs, const uint32_t *picks, uint32_t count) {
    double total = 0;
    for (uint32_t client = 0; client < costs->clients; client++) {
        double least = INFINITY;
        for (uint32_t i = 0; i < count; i++) {
            least = smaller(costs_row(costs, picks[i])[client], least);
        }
        total = costs->is_sum ? total + least : fmax(total, least);
    }
    return total;
}

void picks_pad(uint32_t *picks, uint32_t count, uint32_t k) {
    const uint32_t given = count;
    for (uint32_t site = 0; count < k; site++) {
        uint32_t at = 0;
        while (at < given && picks[at] != site) {
            at++;
        }
        if (at == given) {
            picks[count++] = site;
        }
    }
}
