/* If a set of sites is over such a limit, so is each of its subsets. Every good placement thus has
 * a site outside that set, and we call those outside sites a need. The larger the failing set is
 * grown, the smaller and more telling its need. Needs with no open site in common each take a
 * controller of their own, so a branch with more of them than controllers left is hopeless.
 *
 * Take cut-off at most 0 on the chain A-B-C-D, where one link fails. {B, C, D} fails, which gives
 * the need {A}, and {A, B, C} gives {D}. So one controller cannot do. */
#include "placement/side_constraints/needs.h"

#include "base/sort.h"

#include <string.h>

/* Needs only speed the search up, so all are forgotten when there are too many. */
enum { MOST_KEPT = 1024, MOST_MEMBERS_A_SITE = 256 };

struct SiteNeeds {
    uint32_t count;
    size_t *first; /* count + 1 offsets into `members` */
    uint32_t *members;
    Keyed *unmet;      /* by their number of open sites */
    bool *packed;      /* by site: it is open, and in one of the disjoint needs */
    uint32_t *outside; /* the sites that a failing set may yet take in */
};

SiteNeeds *site_needs_make(Pool *pool, uint32_t sites) {
    /* One call adds needs whose open sites are disjoint, and stops at the first that has none. */
    const size_t most = (size_t)MOST_KEPT + sites + 2;
    const SiteNeeds needs = {
        .first = POOL_ARRAY(pool, size_t, most + 1),
        .members = POOL_ARRAY(pool, uint32_t, (size_t)sites * (MOST_MEMBERS_A_SITE + 1)),
        .unmet = POOL_ARRAY(pool, Keyed, most),
        .packed = POOL_ARRAY(pool, bool, sites),
        .outside = POOL_ARRAY(pool, uint32_t, sites)};
    SiteNeeds *made = pool_copy(pool, &needs, 1, sizeof needs);
    return pool->failed ? NULL : made;
}

static bool has_room(const SiteNeeds *needs, const Branch *branch) {
    return needs->first[needs->count] <= (size_t)branch->sites * MOST_MEMBERS_A_SITE;
}

static uint32_t members_in_state(const SiteNeeds *needs, const Branch *branch, uint32_t need,
                                 SiteState state) {
    uint32_t count = 0;
    for (size_t at = needs->first[need]; at < needs->first[need + 1]; at++) {
        count += branch->state[needs->members[at]] == state;
    }
    return count;
}

static uint32_t list_unmet(SiteNeeds *needs, Branch *branch) {
    const double a_member = 4;
    const double sorting_a_need = 60;
    uint32_t count = 0;
    for (uint32_t need = 0; need < needs->count; need++) {
        if (members_in_state(needs, branch, need, SITE_CHOSEN) == 0) {
            needs->unmet[count++] =
                (Keyed){members_in_state(needs, branch, need, SITE_UNDECIDED), need};
        }
    }
    sort_keyed(needs->unmet, count);
    branch->budget.operations -=
        a_member * (double)needs->first[needs->count] + sorting_a_need * count;
    return count;
}

/* Returns whether the need shares no open site with those packed before. */
static bool pack(SiteNeeds *needs, const Branch *branch, uint32_t need) {
    for (size_t at = needs->first[need]; at < needs->first[need + 1]; at++) {
        if (needs->packed[needs->members[at]]) {
            return false;
        }
    }
    for (size_t at = needs->first[need]; at < needs->first[need + 1]; at++) {
        needs->packed[needs->members[at]] = branch->state[needs->members[at]] == SITE_UNDECIDED;
    }
    return true;
}

/* Banned sites go first, so that the need keeps those that can still be chosen. */
static uint32_t list_outside(SiteNeeds *needs, const Branch *branch) {
    const SiteState order[] = {SITE_EXCLUDED, SITE_UNDECIDED};
    uint32_t count = 0;
    for (size_t i = 0; i < COUNT_OF(order); i++) {
        for (uint32_t site = 0; site < branch->sites; site++) {
            if (!branch->in_set[site] && branch->state[site] == order[i]) {
                needs->outside[count++] = site;
            }
        }
    }
    return count;
}

static void put_in_set(Branch *branch, const uint32_t *sites, uint32_t count, bool is_in) {
    for (uint32_t i = 0; i < count; i++) {
        branch->in_set[sites[i]] = is_in;
    }
}

/* Grows the failing `in_set`, by runs of sites that double while it still fails. */
static void learn_need(SiteNeeds *needs, Branch *branch, Limit goal) {
    const uint32_t count = list_outside(needs, branch);
    uint32_t run = 1;
    for (uint32_t at = 0; at < count && !budget_spent(&branch->budget);) {
        run = run < count - at ? run : count - at;
        put_in_set(branch, needs->outside + at, run, true);
        if (branch_set_exceeds(branch, goal, true)) {
            at += run;
            run *= 2;
            continue;
        }
        put_in_set(branch, needs->outside + at, run, false);
        if (run == 1) {
            at++;
        } else {
            run /= 2;
        }
    }
    size_t end = needs->first[needs->count];
    for (uint32_t i = 0; i < count; i++) {
        if (!branch->in_set[needs->outside[i]]) {
            needs->members[end++] = needs->outside[i];
        }
    }
    needs->first[++needs->count] = end;
}

/* Learns a need if the chosen and the packed sites together still miss the goal. */
static bool finds_need(SiteNeeds *needs, Branch *branch, Limit goal) {
    if (!has_room(needs, branch) || budget_spent(&branch->budget)) {
        return false;
    }
    for (uint32_t site = 0; site < branch->sites; site++) {
        branch->in_set[site] = branch->state[site] == SITE_CHOSEN || needs->packed[site];
    }
    if (!branch_set_exceeds(branch, goal, true)) {
        return false;
    }
    learn_need(needs, branch, goal);
    return true;
}

static void mark_urgent(const SiteNeeds *needs, const Branch *branch, uint32_t need, bool *urgent) {
    for (uint32_t site = 0; site < branch->sites; site++) {
        urgent[site] = need == NO_INDEX;
    }
    if (need == NO_INDEX) {
        return;
    }
    for (size_t at = needs->first[need]; at < needs->first[need + 1]; at++) {
        urgent[needs->members[at]] = true;
    }
}

bool site_needs_allow(SiteNeeds *needs, Branch *branch, const Limit *goals, size_t goal_count,
                      bool *urgent) {
    if (needs->count > MOST_KEPT || !has_room(needs, branch)) {
        needs->count = 0;
    }
    memset(needs->packed, 0, branch->sites);
    const uint32_t unmet = list_unmet(needs, branch);
    Keyed tightest = unmet > 0 ? needs->unmet[0] : (Keyed){INFINITY, NO_INDEX};
    uint32_t disjoint = 0;
    for (uint32_t i = 0; i < unmet; i++) {
        disjoint += pack(needs, branch, needs->unmet[i].index);
    }
    for (size_t i = 0; i < goal_count; i++) {
        while (tightest.key > 0 && disjoint <= branch->wanted &&
               finds_need(needs, branch, goals[i])) {
            const uint32_t need = needs->count - 1;
            const uint32_t open = members_in_state(needs, branch, need, SITE_UNDECIDED);
            disjoint += pack(needs, branch, need);
            if (open < tightest.key) {
                tightest = (Keyed){open, need};
            }
        }
    }
    if (tightest.key == 0 || disjoint > branch->wanted) {
        return false;
    }
    const bool none_to_spare = disjoint == branch->wanted;
    for (uint32_t site = 0; none_to_spare && site < branch->sites; site++) {
        if (branch->state[site] == SITE_UNDECIDED && !needs->packed[site]) {
            branch_ban(branch, site);
        }
    }
    mark_urgent(needs, branch, tightest.index, urgent);
    return true;
}
