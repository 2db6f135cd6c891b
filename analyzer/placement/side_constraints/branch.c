#include "placement/side_constraints/branch.h"

Error *branch_make(Pool *pool, const Problem *problem, uint32_t picked, Budget budget,
                   Branch *branch) {
    const uint32_t sites = problem->free_rows.count;
    const uint32_t most_sites = sites + problem->required_rows.count;
    *branch =
        (Branch){.problem = problem,
                 .sites = sites,
                 .tree = site_tree_make(pool, POOL_ARRAY(pool, SiteState, sites), sites, picked),
                 .in_set = POOL_ARRAY(pool, bool, sites),
                 .picks = POOL_ARRAY(pool, uint32_t, sites),
                 .rows = POOL_ARRAY(pool, uint32_t, most_sites),
                 .scorer = scorer_make(pool, problem, most_sites),
                 .budget = budget};
    return pool_check(pool);
}

void branch_set_chosen(Branch *branch) {
    for (uint32_t site = 0; site < branch->sites; site++) {
        branch->in_set[site] = branch->tree.state[site] == SITE_CHOSEN;
    }
}

static uint32_t list_rows(Branch *branch) {
    uint32_t count = 0;
    for (uint32_t site = 0; site < branch->sites; site++) {
        if (branch->in_set[site]) {
            branch->picks[count++] = site;
        }
    }
    const uint32_t k = problem_placement(branch->problem, branch->picks, count, branch->rows);
    branch->budget.operations -= branch->sites + (double)k * branch->problem->node_count;
    return k;
}

Placed branch_assign_set(Branch *branch) {
    return scorer_assign(branch->scorer, branch->rows, list_rows(branch));
}

bool branch_set_exceeds(Branch *branch, Limit limit, bool if_empty) {
    const uint32_t k = list_rows(branch);
    if (k == 0) {
        return if_empty;
    }
    Placed placed = scorer_assign(branch->scorer, branch->rows, k);
    branch->budget.operations -= objective_cost(limit.objective, branch->problem, k);
    return !limit_allows(limit, objective_score(limit.objective, &placed));
}
