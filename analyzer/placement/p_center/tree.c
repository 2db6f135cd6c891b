/* Some site must cover the client that has the fewest, so each of those is tried in turn, and is
 * excluded once it has failed. Every branch is reduced afresh and bounded, and the bound excludes
 * the sites that would take it past k. A problem that falls into parts with no site in common, as a
 * network of several continents does, has each part solved alone.
 *
 * Take five clients in a ring, a site for each two neighbours, and k = 3. Client 1 has the sites
 * {5, 1} and {1, 2}. Taking the first leaves clients 2, 3 and 4, of which 3 is needless: once 2 and
 * 4 have their best sites, it is covered. They are two parts of one site each, which makes 3. */
#include "placement/p_center/tree.h"

#include "base/sort.h"
#include "placement/branch_and_bound/subgradient.h"

/* The Lagrangian bound for set covering. Give each client a multiplier, and let a site collect the
 * multipliers of its clients. A cover collects every multiplier at least once. So its size is at
 * least the sum of the multipliers, less all that any site collects beyond 1.
 *
 * Take three clients, and a site for each pair of them. At multipliers of 1/2 every site collects
 * 1, so a cover has at least 3/2 sites, and one is too few.
 *
 * Any multipliers give a true bound. Subgradient steps with momentum look for good ones. */
typedef struct {
    double sites;         /* no cover has fewer */
    double *reduced_cost; /* by site: if positive, a cover with it has so many more */
} CoverBound;

/* The margin is far more than rounding can add to a bound. */
static double cover_cutoff(uint32_t k) {
    const double margin = 1e-6;
    return k + margin;
}

static bool cover_bound_exceeds(double sites, uint32_t k) {
    return sites > cover_cutoff(k);
}

static const StepRule RULE = {.steps = 400,
                              .step_size = 1,
                              .patience = 12,
                              .shrink = 0.5,
                              .least_step_size = 0.03,
                              .momentum = 0.7};
static const double TARGET_PAST_K = 0.1;
static const double VISITING_A_MEMBER = 4; /* operations */

typedef struct {
    const CoverSets *sets;
    uint32_t k;
    double *reduced_cost;
    Budget *budget;
} Relaxation;

static double evaluate(const CoverSets *sets, const double *multipliers, double *reduced_cost,
                       Budget *budget) {
    const CoverLists *clients = &sets->clients;
    double bound = 0;
    size_t entries = 0;
    for (uint32_t site = 0; site < sets->sites.count; site++) {
        reduced_cost[site] = 1;
    }
    for (uint32_t client = 0; client < clients->count; client++) {
        const double multiplier = multipliers[client];
        if (multiplier == 0) {
            continue;
        }
        bound += multiplier;
        entries += cover_list_size(clients, client);
        for (size_t at = clients->first[client]; at < clients->first[client + 1]; at++) {
            reduced_cost[clients->entry[at]] -= multiplier;
        }
    }
    for (uint32_t site = 0; site < sets->sites.count; site++) {
        bound += reduced_cost[site] < 0 ? reduced_cost[site] : 0;
    }
    budget->operations -=
        (double)entries + VISITING_A_MEMBER * (clients->count + sets->sites.count);
    return bound;
}

/* A multiplier should rise where no site of negative reduced cost covers the client, and fall where
 * several do. */
static DualValue solve_relaxation(void *context, const double *multipliers, double *subgradient) {
    const Relaxation *relaxation = context;
    const CoverSets *sets = relaxation->sets;
    const CoverLists *sites = &sets->sites;
    const double bound = evaluate(sets, multipliers, relaxation->reduced_cost, relaxation->budget);
    for (uint32_t client = 0; client < sets->clients.count; client++) {
        subgradient[client] = 1;
    }
    for (uint32_t site = 0; site < sites->count; site++) {
        if (relaxation->reduced_cost[site] >= 0) {
            continue;
        }
        for (size_t at = sites->first[site]; at < sites->first[site + 1]; at++) {
            subgradient[sites->entry[at]]--;
        }
    }
    return (DualValue){.bound = bound,
                       .target = relaxation->k + TARGET_PAST_K,
                       .cutoff = cover_cutoff(relaxation->k)};
}

/* Improves `multipliers`, which are by client and not negative, until the bound exceeds k or
 * stalls. */
static Error *cover_bound(Pool *pool, const CoverSets *sets, uint32_t k, double *multipliers,
                          Budget *budget, CoverBound *bound) {
    const uint32_t clients = sets->clients.count;
    const Subgradient work = subgradient_make(pool, clients);
    double *most = POOL_ARRAY(pool, double, clients);
    Relaxation relaxation = {sets, k, POOL_ARRAY(pool, double, sets->sites.count), budget};
    TRY(pool_check(pool));
    /* No multiplier needs to pass 1, and that keeps rounding small. */
    for (uint32_t client = 0; client < clients; client++) {
        most[client] = 1;
    }
    const Lagrangian lagrangian = {
        .solve = solve_relaxation, .context = &relaxation, .least = 0, .most = most};
    /* An ascent is short, and finishing it may still decide the question. */
    const Budget unlimited = {INFINITY, INFINITY};
    (void)subgradient_ascend(&work, &lagrangian, RULE, &unlimited, multipliers);
    *bound = (CoverBound){evaluate(sets, multipliers, relaxation.reduced_cost, budget),
                          relaxation.reduced_cost};
    return NULL;
}

/* Where the bound excludes this share of the sites, reducing again does more than branching. */
static const double WORTH_REDUCING = 0.2;

typedef struct {
    const CoverSets *sets;
    uint32_t k;
    Budget *budget;
    double *multipliers; /* by client */
    bool *is_omitted;    /* by client: no concern of the next branch */
    bool *is_excluded;   /* by site */
} Branch;

/* NOLINTBEGIN(misc-no-recursion): each level takes a site, or leaves out a part or many sites. */
static Error *solve(Pool *pool, Branch *node, CoverAnswer *answer);

static Error *descend_with(Pool *pool, const Branch *parent, uint32_t k, CoverAnswer *answer) {
    CoverSets sets;
    TRY(cover_sets_reduce(pool, &parent->sets->clients, parent->sets->sites.count,
                          (CoverOmissions){parent->is_omitted, parent->is_excluded}, parent->budget,
                          &sets));
    Branch node = {.sets = &sets,
                   .k = k,
                   .budget = parent->budget,
                   .multipliers = POOL_ARRAY(pool, double, sets.clients.count)};
    TRY(pool_check(pool));
    for (uint32_t client = 0; client < sets.clients.count; client++) {
        node.multipliers[client] = parent->multipliers[sets.clients.origin[client]];
    }
    CoverAnswer below = {.picks = answer->picks + answer->count};
    TRY(solve(pool, &node, &below));
    answer->cover = below.cover;
    for (uint32_t i = 0; below.cover == COVER_FOUND && i < below.count; i++) {
        answer->picks[answer->count++] = sets.sites.origin[below.picks[i]];
    }
    return NULL;
}

/* Adds to the answer up to k sites that are not excluded and cover the clients not omitted. */
static Error *descend(const Branch *parent, uint32_t k, CoverAnswer *answer) {
    Pool pool = {0};
    Error *error = descend_with(&pool, parent, k, answer);
    pool_free(&pool);
    return error;
}

static uint32_t first_site(const CoverSets *sets, uint32_t client) {
    return sets->clients.entry[sets->clients.first[client]];
}

static uint32_t leader_of(uint32_t *leader, uint32_t client) {
    while (leader[client] != client) {
        leader[client] = leader[leader[client]];
        client = leader[client];
    }
    return client;
}

/* A part is known by one of its clients, the leader. */
typedef struct {
    uint32_t *leader; /* by client */
    uint32_t *size;   /* by leader; 0 for the other clients */
    uint32_t largest;
} Parts;

static Error *find_parts(Pool *pool, const CoverSets *sets, Parts *parts) {
    const CoverLists *sites = &sets->sites;
    *parts = (Parts){.leader = index_range(pool, sets->clients.count),
                     .size = POOL_ARRAY(pool, uint32_t, sets->clients.count)};
    TRY(pool_check(pool));
    for (uint32_t site = 0; site < sites->count; site++) {
        const uint32_t leader = leader_of(parts->leader, sites->entry[sites->first[site]]);
        for (size_t at = sites->first[site] + 1; at < sites->first[site + 1]; at++) {
            parts->leader[leader_of(parts->leader, sites->entry[at])] = leader;
        }
    }
    for (uint32_t client = 0; client < sets->clients.count; client++) {
        const uint32_t leader = leader_of(parts->leader, client);
        parts->leader[client] = leader;
        if (++parts->size[leader] > parts->size[parts->largest]) {
            parts->largest = leader;
        }
    }
    return NULL;
}

static void omit_all_but(const Branch *node, const Parts *parts, uint32_t leader) {
    for (uint32_t client = 0; client < node->sets->clients.count; client++) {
        node->is_omitted[client] = parts->leader[client] != leader;
    }
}

/* The bound is a sum over the parts, and this is one part's term, rounded up. */
static uint32_t least_for_part(const Branch *node, const Parts *parts, const CoverBound *bound,
                               uint32_t leader) {
    const CoverLists *sites = &node->sets->sites;
    double term = 0;
    for (uint32_t client = 0; client < node->sets->clients.count; client++) {
        term += parts->leader[client] == leader ? node->multipliers[client] : 0;
    }
    for (uint32_t site = 0; site < sites->count; site++) {
        if (parts->leader[sites->entry[sites->first[site]]] == leader) {
            term += fmin(bound->reduced_cost[site], 0);
        }
    }
    uint32_t least = 1;
    while (cover_bound_exceeds(term, least)) {
        least++;
    }
    return least;
}

/* Each smaller part gets the fewest sites that cover it, and the largest gets what is left. */
static Error *solve_parts(const Branch *node, const Parts *parts, const CoverBound *bound,
                          CoverAnswer *answer) {
    const uint32_t kept_back = least_for_part(node, parts, bound, parts->largest);
    for (uint32_t leader = 0; leader < node->sets->clients.count; leader++) {
        if (parts->size[leader] == 0 || leader == parts->largest) {
            continue;
        }
        answer->cover = COVER_IMPOSSIBLE;
        if (parts->size[leader] == 1 && answer->count + kept_back < node->k) {
            answer->picks[answer->count++] = first_site(node->sets, leader);
            continue;
        }
        omit_all_but(node, parts, leader);
        for (uint32_t k = least_for_part(node, parts, bound, leader);
             answer->cover == COVER_IMPOSSIBLE && answer->count + k + kept_back <= node->k; k++) {
            TRY(descend(node, k, answer));
        }
        if (answer->cover != COVER_FOUND) {
            return NULL;
        }
    }
    omit_all_but(node, parts, parts->largest);
    return descend(node, node->k - answer->count, answer);
}

static uint32_t fix_by_reduced_cost(const Branch *node, const CoverBound *bound) {
    uint32_t excluded = 0;
    for (uint32_t site = 0; site < node->sets->sites.count; site++) {
        node->is_excluded[site] =
            cover_bound_exceeds(bound->sites + bound->reduced_cost[site], node->k);
        excluded += node->is_excluded[site];
    }
    return excluded;
}

/* Few sites make few branches, and a high multiplier marks a client that the bound rests on. */
static uint32_t tightest_client(const Branch *node) {
    const double multiplier_of_any = 0.1;
    const CoverLists *clients = &node->sets->clients;
    uint32_t tightest = 0;
    double least = INFINITY;
    for (uint32_t client = 0; client < clients->count; client++) {
        uint32_t choices = 0;
        for (size_t at = clients->first[client]; at < clients->first[client + 1]; at++) {
            choices += !node->is_excluded[clients->entry[at]];
        }
        const double slack = choices / (node->multipliers[client] + multiplier_of_any);
        if (slack < least) {
            least = slack;
            tightest = client;
        }
    }
    return tightest;
}

/* NO_INDEX where all are excluded. */
static uint32_t likeliest_site(const Branch *node, const CoverBound *bound, uint32_t client) {
    const CoverLists *clients = &node->sets->clients;
    uint32_t best = NO_INDEX;
    for (size_t at = clients->first[client]; at < clients->first[client + 1]; at++) {
        const uint32_t site = clients->entry[at];
        if (!node->is_excluded[site] &&
            (best == NO_INDEX || bound->reduced_cost[site] < bound->reduced_cost[best])) {
            best = site;
        }
    }
    return best;
}

static void omit_clients_of(const Branch *node, uint32_t site, bool is_omitted) {
    const CoverLists *sites = &node->sets->sites;
    for (size_t at = sites->first[site]; at < sites->first[site + 1]; at++) {
        node->is_omitted[sites->entry[at]] = is_omitted;
    }
}

static Error *try_each_site(const Branch *node, const CoverBound *bound, CoverAnswer *answer) {
    const uint32_t client = tightest_client(node);
    answer->cover = COVER_IMPOSSIBLE;
    while (answer->cover == COVER_IMPOSSIBLE) {
        const uint32_t site = likeliest_site(node, bound, client);
        if (site == NO_INDEX) {
            break;
        }
        answer->picks[0] = site;
        answer->count = 1;
        node->is_excluded[site] = true;
        omit_clients_of(node, site, true);
        TRY(descend(node, node->k - 1, answer));
        omit_clients_of(node, site, false);
    }
    return NULL;
}

/* The sets are reduced, so where one site covers all, one client is left. */
static Cover decide_at_sight(const Branch *node, CoverAnswer *answer) {
    const CoverSets *sets = node->sets;
    if (sets->is_infeasible) {
        return COVER_IMPOSSIBLE;
    }
    if (sets->clients.count > node->k) {
        return node->k <= 1 ? COVER_IMPOSSIBLE : COVER_UNDECIDED;
    }
    for (uint32_t client = 0; client < sets->clients.count; client++) {
        answer->picks[answer->count++] = first_site(sets, client);
    }
    return COVER_FOUND;
}

static Error *solve(Pool *pool, Branch *node, CoverAnswer *answer) {
    const CoverSets *sets = node->sets;
    answer->count = 0;
    answer->cover = decide_at_sight(node, answer);
    if (answer->cover != COVER_UNDECIDED || budget_spent(node->budget)) {
        return NULL;
    }
    TRY(interruption_check());
    CoverBound bound;
    TRY(cover_bound(pool, sets, node->k, node->multipliers, node->budget, &bound));
    if (cover_bound_exceeds(bound.sites, node->k)) {
        answer->cover = COVER_IMPOSSIBLE;
        return NULL;
    }
    node->is_omitted = POOL_ARRAY(pool, bool, sets->clients.count);
    node->is_excluded = POOL_ARRAY(pool, bool, sets->sites.count);
    Parts parts;
    TRY(find_parts(pool, sets, &parts));
    if (parts.size[parts.largest] < sets->clients.count) {
        return solve_parts(node, &parts, &bound, answer);
    }
    if (fix_by_reduced_cost(node, &bound) > WORTH_REDUCING * sets->sites.count) {
        return descend(node, node->k, answer);
    }
    return try_each_site(node, &bound, answer);
}
/* NOLINTEND(misc-no-recursion) */

Error *cover_prove(const CoverSets *sets, uint32_t k, Budget *budget, CoverAnswer *answer) {
    Pool pool = {0};
    Branch root = {.sets = sets,
                   .k = k,
                   .budget = budget,
                   .multipliers = POOL_ARRAY(&pool, double, sets->clients.count)};
    Error *error = pool_check(&pool);
    if (!error) {
        error = solve(&pool, &root, answer);
    }
    pool_free(&pool);
    return error;
}
