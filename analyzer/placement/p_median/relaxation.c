/* The bound drops the rule that each client is served once, and pays each client a multiplier
 * instead (Beasley, "A note on solving large p-median problems", 1985). A site's gain is then the
 * sum, over the clients, of max(0, multiplier - cost). For any multipliers up to the caps, their
 * sum less the k highest gains is a lower bound on every total. A gain is minus a reduced cost.
 *
 * Take k = 1 and three clients, whom site A serves for 0, 2 and 5, B for 2, 0 and 3, and C for 5, 3
 * and 0. At multipliers 2, 2, 2 each site gains 2, so the bound is 6 - 2 = 4. At 2, 3, 3 each gains
 * 3 and the bound is 8 - 3 = 5. That is the total of B, which is so proven best.
 *
 * The best multipliers are a saddle point of a game in which sites may be partly open. Shares move
 * toward the sites that gain most, and a multiplier rises while the shares on arcs under it add up
 * to less than 1. These are the primal-dual steps of Chambolle and Pock (2011), restarted from
 * their mean and rebalanced as by Applegate and others (2021). The steps decide only how soon the
 * bound is good: it is worked out from the multipliers alone, and holds whatever they are. */
#include "placement/p_median/relaxation.h"

#include "base/sort.h"
#include "placement/branch_and_bound/variable_fixing.h"

#include <assert.h>
#include <string.h>

enum { STEPS_A_RUN = 40, STEPS_A_BOUND = 4, MOST_LEVEL_TRIES = 60 };
static const double FIRST_BALANCE = 0.1;
static const double LEAST_BALANCE = 0.003;
static const double MOST_BALANCE = 1;
static const double REBALANCING = 0.3;  /* how far a run moves the balance toward its own */
static const double CROWD_MEMORY = 0.9; /* the part of a crowd that still counts a step later */
static const double LEAST_SCALE = 0.1;  /* of a client's mean cost */
static const double SHARE_SLACK = 1e-9;

/* In operations. */
static const double STEPPING_AN_ARC = 2.5;
static const double STEPPING_A_CLIENT_OR_SITE = 20;

struct MedianRelaxation {
    Budget *budget;
    /* By client. */
    double *scale; /* of its multiplier, so that heavy and light clients move alike */
    double *crowd; /* the partly open sites under its multiplier, lately */
    double *first_multiplier;
    double *multiplier_sum;
    /* By site. */
    double *gain;
    double *last_gain;
    double *step_size; /* of its share, for each unit of gain */
    double *first_share;
    double *share_sum;
    double *rise;
    Keyed *ranking;
    double level; /* the gain at which a share stays as it is */
};

MedianRelaxation *median_relaxation_make(Pool *pool, const Arcs *arcs, Budget *budget) {
    const MedianRelaxation relaxation = {.budget = budget,
                                         .scale = POOL_ARRAY(pool, double, arcs->clients),
                                         .crowd = POOL_ARRAY(pool, double, arcs->clients),
                                         .first_multiplier =
                                             POOL_ARRAY(pool, double, arcs->clients),
                                         .multiplier_sum = POOL_ARRAY(pool, double, arcs->clients),
                                         .gain = POOL_ARRAY(pool, double, arcs->sites),
                                         .last_gain = POOL_ARRAY(pool, double, arcs->sites),
                                         .step_size = POOL_ARRAY(pool, double, arcs->sites),
                                         .first_share = POOL_ARRAY(pool, double, arcs->sites),
                                         .share_sum = POOL_ARRAY(pool, double, arcs->sites),
                                         .rise = POOL_ARRAY(pool, double, arcs->sites),
                                         .ranking = POOL_ARRAY(pool, Keyed, arcs->sites)};
    MedianRelaxation *made = pool_copy(pool, &relaxation, 1, sizeof relaxation);
    return pool->failed ? NULL : made;
}

/* A first multiplier is what a client pays if each open site serves its share of its neighbours. */
void median_relaxation_start(MedianBranch *root) {
    const Arcs *arcs = &root->arcs;
    for (uint32_t client = 0; client < arcs->clients; client++) {
        const size_t at = arcs->first[client] + root->free_count / root->wanted;
        root->multiplier[client] =
            at < arcs->first[client + 1] ? arcs->cost[at] : arcs->cap[client];
    }
    for (uint32_t site = 0; site < arcs->sites; site++) {
        root->share[site] = (double)root->wanted / root->free_count;
    }
    root->balance = FIRST_BALANCE;
}

void median_relaxation_resume(MedianBranch *root, const MedianBranch *earlier) {
    for (uint32_t client = 0; client < root->arcs.clients; client++) {
        root->multiplier[client] = smaller(earlier->multiplier[client], root->arcs.cap[client]);
    }
    for (uint32_t i = 0; i < earlier->free_count; i++) {
        root->share[earlier->free_sites[i]] = earlier->share[earlier->free_sites[i]];
    }
    root->balance = earlier->balance;
}

static void charge(const MedianRelaxation *relaxation, const MedianBranch *branch,
                   size_t arcs_read) {
    relaxation->budget->operations -=
        STEPPING_AN_ARC * (double)arcs_read +
        STEPPING_A_CLIENT_OR_SITE * (branch->arcs.clients + branch->free_count);
}

static void find_gains(MedianRelaxation *relaxation, const MedianBranch *branch) {
    const Arcs *arcs = &branch->arcs;
    size_t read = 0;
    memset(relaxation->gain, 0, arcs->sites * sizeof(double));
    for (uint32_t client = 0; client < arcs->clients; client++) {
        const double multiplier = branch->multiplier[client];
        const size_t end = arcs->first[client + 1];
        size_t at = arcs->first[client];
        for (; at < end && arcs->cost[at] < multiplier; at++) {
            relaxation->gain[arcs->site[at]] += multiplier - arcs->cost[at];
        }
        read += at - arcs->first[client];
    }
    charge(relaxation, branch, read);
}

/* From the gains. Leaves the wanted sites first in the ranking, and the next best after them. */
static double bound_of(MedianRelaxation *relaxation, const MedianBranch *branch) {
    assert(branch->wanted > 0 && branch->wanted < branch->free_count);
    double bound = 0;
    for (uint32_t client = 0; client < branch->arcs.clients; client++) {
        bound += smaller(branch->multiplier[client], branch->arcs.cap[client]);
    }
    for (uint32_t i = 0; i < branch->free_count; i++) {
        const uint32_t site = branch->free_sites[i];
        relaxation->ranking[i] = (Keyed){-relaxation->gain[site], site};
    }
    select_keyed(relaxation->ranking, branch->free_count, branch->wanted);
    for (uint32_t i = 0; i < branch->wanted; i++) {
        bound += relaxation->ranking[i].key;
    }
    return bound;
}

/* What the clients pay if each takes its cheapest shares until they add up to 1. */
static double total_of_shares(const MedianRelaxation *relaxation, const MedianBranch *branch) {
    const Arcs *arcs = &branch->arcs;
    double total = 0;
    size_t read = 0;
    for (uint32_t client = 0; client < arcs->clients; client++) {
        const size_t end = arcs->first[client + 1];
        size_t at = arcs->first[client];
        double unserved = 1;
        for (; at < end && unserved > 0; at++) {
            const double taken = smaller(unserved, branch->share[arcs->site[at]]);
            total += taken * arcs->cost[at];
            unserved -= taken;
        }
        /* A cap may be a whole total, which would drown the rest for a sliver of a share. */
        const double greatest = at > arcs->first[client] ? arcs->cost[at - 1] : 0;
        total +=
            unserved * smaller(arcs->cap[client], 2 * larger(greatest, branch->multiplier[client]));
        read += at - arcs->first[client];
    }
    charge(relaxation, branch, read);
    return total;
}

/* A share that many multipliers depend on takes short steps, and so does a multiplier over many
 * shares. */
static void begin_run(MedianRelaxation *relaxation, const MedianBranch *branch, double to_beat) {
    const Arcs *arcs = &branch->arcs;
    const double mean_cost = to_beat / arcs->clients;
    memset(relaxation->step_size, 0, arcs->sites * sizeof(double));
    for (uint32_t client = 0; client < arcs->clients; client++) {
        const double multiplier = branch->multiplier[client];
        const double scale = branch->balance * (multiplier + LEAST_SCALE * mean_cost);
        const size_t end = arcs->first[client + 1];
        uint32_t crowd = 0;
        for (size_t at = arcs->first[client]; at < end && arcs->cost[at] <= multiplier; at++) {
            relaxation->step_size[arcs->site[at]] += scale;
            crowd += branch->share[arcs->site[at]] > 0 ? 1 : 0;
        }
        relaxation->scale[client] = scale;
        relaxation->crowd[client] = larger(1, crowd);
        relaxation->first_multiplier[client] = multiplier;
        relaxation->multiplier_sum[client] = 0;
    }
    find_gains(relaxation, branch);
    for (uint32_t i = 0; i < branch->free_count; i++) {
        const uint32_t site = branch->free_sites[i];
        relaxation->step_size[site] =
            1 / (relaxation->step_size[site] + branch->balance * mean_cost);
        relaxation->last_gain[site] = relaxation->gain[site];
        relaxation->first_share[site] = branch->share[site];
        relaxation->share_sum[site] = 0;
    }
}

/* Before it is held between 0 and 1. The gain is carried a step ahead, which damps circling. */
static double moved_share(const MedianRelaxation *relaxation, const MedianBranch *branch,
                          uint32_t site) {
    const double gain = 2 * relaxation->gain[site] - relaxation->last_gain[site];
    return branch->share[site] + relaxation->step_size[site] * (gain - relaxation->level);
}

/* Newton's method, within a bracket, for the level at which the shares add up to those wanted. */
static void find_level(MedianRelaxation *relaxation, const MedianBranch *branch) {
    double low = INFINITY;
    double high = -INFINITY;
    for (uint32_t i = 0; i < branch->free_count; i++) {
        const uint32_t site = branch->free_sites[i];
        const double gain = 2 * relaxation->gain[site] - relaxation->last_gain[site];
        const double reach = 1 / relaxation->step_size[site];
        low = smaller(low, gain - reach);
        high = larger(high, gain + reach);
    }
    for (int tries = 0; tries < MOST_LEVEL_TRIES; tries++) {
        double excess = -(double)branch->wanted;
        double slope = 0;
        for (uint32_t i = 0; i < branch->free_count; i++) {
            const uint32_t site = branch->free_sites[i];
            const double moved = moved_share(relaxation, branch, site);
            const double held = larger(0, smaller(1, moved));
            excess += held;
            slope += held == moved ? relaxation->step_size[site] : 0;
        }
        if (fabs(excess) < SHARE_SLACK) {
            return;
        }
        if (excess > 0) {
            low = relaxation->level;
        } else {
            high = relaxation->level;
        }
        const double next = slope > 0 ? relaxation->level + excess / slope : INFINITY;
        relaxation->level = next > low && next < high ? next : (low + high) / 2;
    }
}

static void step_shares(MedianRelaxation *relaxation, MedianBranch *branch) {
    find_level(relaxation, branch);
    for (uint32_t i = 0; i < branch->free_count; i++) {
        const uint32_t site = branch->free_sites[i];
        branch->share[site] = larger(0, smaller(1, moved_share(relaxation, branch, site)));
        relaxation->share_sum[site] += branch->share[site];
        relaxation->last_gain[site] = relaxation->gain[site];
        relaxation->gain[site] = 0;
    }
}

/* A multiplier moves by its step size, less that much of each share that ends up under it. */
static void step_multipliers(MedianRelaxation *relaxation, MedianBranch *branch) {
    const Arcs *arcs = &branch->arcs;
    const uint32_t *sites = arcs->site;
    const double *costs = arcs->cost;
    const double *shares = branch->share;
    double *gain = relaxation->gain;
    size_t read = 0;
    for (uint32_t client = 0; client < arcs->clients; client++) {
        const size_t first = arcs->first[client];
        const size_t end = arcs->first[client + 1];
        const double step_size = relaxation->scale[client] / relaxation->crowd[client];
        double multiplier = branch->multiplier[client] + step_size;
        uint32_t crowd = 0;
        size_t at = first;
        for (; at < end && costs[at] < multiplier; at++) {
            const double share = shares[sites[at]];
            multiplier -= step_size * share;
            crowd += share > 0 ? 1 : 0;
        }
        if (at > first) {
            multiplier = larger(multiplier, costs[at - 1]);
        }
        multiplier = smaller(multiplier, arcs->cap[client]);
        for (size_t under = first; under < at; under++) {
            gain[sites[under]] += multiplier - costs[under];
        }
        branch->multiplier[client] = multiplier;
        relaxation->multiplier_sum[client] += multiplier;
        relaxation->crowd[client] =
            larger(larger(1, crowd), CROWD_MEMORY * relaxation->crowd[client]);
        read += at - first;
    }
    charge(relaxation, branch, read);
}

/* Goes to the run's mean, and gives longer steps to the side that had further to go. */
static void end_run(MedianRelaxation *relaxation, MedianBranch *branch, int steps) {
    double multiplier_travel = 0;
    double share_travel = 0;
    for (uint32_t client = 0; client < branch->arcs.clients; client++) {
        branch->multiplier[client] =
            smaller(relaxation->multiplier_sum[client] / steps, branch->arcs.cap[client]);
        const double moved = branch->multiplier[client] - relaxation->first_multiplier[client];
        multiplier_travel += moved * moved * relaxation->crowd[client] / relaxation->scale[client];
    }
    for (uint32_t i = 0; i < branch->free_count; i++) {
        const uint32_t site = branch->free_sites[i];
        branch->share[site] = relaxation->share_sum[site] / steps;
        const double moved = branch->share[site] - relaxation->first_share[site];
        share_travel += moved * moved / relaxation->step_size[site];
    }
    if (multiplier_travel > 0 && share_travel > 0) {
        const double balance =
            branch->balance * pow(multiplier_travel / share_travel, REBALANCING / 2);
        branch->balance = fmax(LEAST_BALANCE, fmin(MOST_BALANCE, balance));
    }
}

RelaxationRange median_relaxation_advance(MedianRelaxation *relaxation, MedianBranch *branch,
                                          double cutoff, double to_beat) {
    begin_run(relaxation, branch, to_beat);
    double lower_bound = -INFINITY;
    int steps = 0;
    do {
        for (int i = 0; i < STEPS_A_BOUND; i++, steps++) {
            step_shares(relaxation, branch);
            step_multipliers(relaxation, branch);
        }
        lower_bound = fmax(lower_bound, bound_of(relaxation, branch));
    } while (steps < STEPS_A_RUN && lower_bound < cutoff && !budget_spent(relaxation->budget));
    end_run(relaxation, branch, steps);
    find_gains(relaxation, branch);
    lower_bound = fmax(lower_bound, bound_of(relaxation, branch));
    branch->bound = fmax(branch->bound, lower_bound);
    return (RelaxationRange){lower_bound, total_of_shares(relaxation, branch)};
}

void median_relaxation_fix(MedianRelaxation *relaxation, MedianBranch *branch, double cutoff,
                           double to_beat) {
    find_gains(relaxation, branch);
    const double slack = cutoff - bound_of(relaxation, branch);
    if (slack <= 0) {
        branch->bound = fmax(branch->bound, cutoff);
        return;
    }
    const FixingMargin margin =
        fixing_margin(relaxation->ranking, branch->free_count, branch->wanted);
    for (uint32_t i = 0; i < branch->free_count; i++) {
        const Keyed site = relaxation->ranking[i];
        relaxation->rise[site.index] = rise_if_chosen(margin, site.key);
        if (relaxation->rise[site.index] >= slack) {
            branch->state[site.index] = SITE_EXCLUDED;
        } else if (rise_if_excluded(margin, site.key) >= slack) {
            branch->state[site.index] = SITE_CHOSEN;
        }
    }
    median_branch_reduce(branch, &(ArcTest){relaxation->rise, slack, to_beat}, relaxation->budget);
}
