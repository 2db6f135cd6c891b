/* If a set of sites is over such a limit, so is each of its subsets. Every good placement thus has
 * a site outside that set, which is a covering cut over those outside sites. The larger the failing
 * set is grown, the smaller and more telling its cut. Cuts with no undecided site in common each
 * take a controller of their own, so a branch with more of them than controllers left is hopeless.
 *
 * Take cut-off at most 0 on the chain A-B-C-D, where one link fails. {B, C, D} fails, which gives
 * the cut {A}, and {A, B, C} gives {D}. So one controller cannot do. */
#include "placement/side_constraints/cuts.h"

#include "base/sort.h"

#include <string.h>

/* Cuts only speed the search up, so all are forgotten when there are too many. */
enum { MOST_KEPT = 1024, MOST_MEMBERS_A_SITE = 256 };

struct CoverCuts {
    uint32_t count;
    size_t *first; /* count + 1 offsets into `members` */
    uint32_t *members;
    Keyed *unmet;      /* by their number of undecided sites */
    bool *packed;      /* by site: it is undecided, and in one of the disjoint cuts */
    uint32_t *outside; /* the sites that a failing set may yet take in */
};

CoverCuts *cover_cuts_make(Pool *pool, uint32_t sites) {
    /* One call adds cuts whose undecided sites are disjoint, and stops at the first that has none.
     */
    const size_t most = (size_t)MOST_KEPT + sites + 2;
    const CoverCuts cuts = {
        .first = POOL_ARRAY(pool, size_t, most + 1),
        .members = POOL_ARRAY(pool, uint32_t, (size_t)sites * (MOST_MEMBERS_A_SITE + 1)),
        .unmet = POOL_ARRAY(pool, Keyed, most),
        .packed = POOL_ARRAY(pool, bool, sites),
        .outside = POOL_ARRAY(pool, uint32_t, sites)};
    CoverCuts *made = pool_copy(pool, &cuts, 1, sizeof cuts);
    return pool->failed ? NULL : made;
}

static bool has_room(const CoverCuts *cuts, const Branch *branch) {
    return cuts->first[cuts->count] <= (size_t)branch->sites * MOST_MEMBERS_A_SITE;
}

static uint32_t members_in_state(const CoverCuts *cuts, const Branch *branch, uint32_t cut,
                                 SiteState state) {
    uint32_t count = 0;
    for (size_t at = cuts->first[cut]; at < cuts->first[cut + 1]; at++) {
        count += branch->tree.state[cuts->members[at]] == state;
    }
    return count;
}

static uint32_t list_unmet(CoverCuts *cuts, Branch *branch) {
    const double a_member = 4;
    const double sorting_a_cut = 60;
    uint32_t count = 0;
    for (uint32_t cut = 0; cut < cuts->count; cut++) {
        if (members_in_state(cuts, branch, cut, SITE_CHOSEN) == 0) {
            cuts->unmet[count++] =
                (Keyed){members_in_state(cuts, branch, cut, SITE_UNDECIDED), cut};
        }
    }
    sort_keyed(cuts->unmet, count);
    branch->budget.operations -=
        a_member * (double)cuts->first[cuts->count] + sorting_a_cut * count;
    return count;
}

/* Returns whether the cut shares no undecided site with those packed before. */
static bool pack(CoverCuts *cuts, const Branch *branch, uint32_t cut) {
    for (size_t at = cuts->first[cut]; at < cuts->first[cut + 1]; at++) {
        if (cuts->packed[cuts->members[at]]) {
            return false;
        }
    }
    for (size_t at = cuts->first[cut]; at < cuts->first[cut + 1]; at++) {
        cuts->packed[cuts->members[at]] = branch->tree.state[cuts->members[at]] == SITE_UNDECIDED;
    }
    return true;
}

/* Excluded sites go first, so that the cut keeps those that can still be chosen. */
static uint32_t list_outside(CoverCuts *cuts, const Branch *branch) {
    const SiteState order[] = {SITE_EXCLUDED, SITE_UNDECIDED};
    uint32_t count = 0;
    for (size_t i = 0; i < COUNT_OF(order); i++) {
        for (uint32_t site = 0; site < branch->sites; site++) {
            if (!branch->in_set[site] && branch->tree.state[site] == order[i]) {
                cuts->outside[count++] = site;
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
static void learn_cut(CoverCuts *cuts, Branch *branch, Limit constraint) {
    const uint32_t count = list_outside(cuts, branch);
    uint32_t run = 1;
    for (uint32_t at = 0; at < count && !budget_spent(&branch->budget);) {
        run = run < count - at ? run : count - at;
        put_in_set(branch, cuts->outside + at, run, true);
        if (branch_set_exceeds(branch, constraint, true)) {
            at += run;
            run *= 2;
            continue;
        }
        put_in_set(branch, cuts->outside + at, run, false);
        if (run == 1) {
            at++;
        } else {
            run /= 2;
        }
    }
    size_t end = cuts->first[cuts->count];
    for (uint32_t i = 0; i < count; i++) {
        if (!branch->in_set[cuts->outside[i]]) {
            cuts->members[end++] = cuts->outside[i];
        }
    }
    cuts->first[++cuts->count] = end;
}

/* Learns a cut if the chosen and the packed sites together still miss the side constraint. */
static bool finds_cut(CoverCuts *cuts, Branch *branch, Limit constraint) {
    if (!has_room(cuts, branch) || budget_spent(&branch->budget)) {
        return false;
    }
    for (uint32_t site = 0; site < branch->sites; site++) {
        branch->in_set[site] = branch->tree.state[site] == SITE_CHOSEN || cuts->packed[site];
    }
    if (!branch_set_exceeds(branch, constraint, true)) {
        return false;
    }
    learn_cut(cuts, branch, constraint);
    return true;
}

static void mark_candidates(const CoverCuts *cuts, const Branch *branch, uint32_t cut,
                            bool *is_candidate) {
    for (uint32_t site = 0; site < branch->sites; site++) {
        is_candidate[site] = cut == NO_INDEX;
    }
    if (cut == NO_INDEX) {
        return;
    }
    for (size_t at = cuts->first[cut]; at < cuts->first[cut + 1]; at++) {
        is_candidate[cuts->members[at]] = true;
    }
}

bool cover_cuts_allow(CoverCuts *cuts, Branch *branch, const Limit *constraints,
                      size_t constraint_count, bool *is_candidate) {
    if (cuts->count > MOST_KEPT || !has_room(cuts, branch)) {
        cuts->count = 0;
    }
    memset(cuts->packed, 0, branch->sites);
    const uint32_t unmet = list_unmet(cuts, branch);
    Keyed tightest = unmet > 0 ? cuts->unmet[0] : (Keyed){INFINITY, NO_INDEX};
    uint32_t disjoint = 0;
    for (uint32_t i = 0; i < unmet; i++) {
        disjoint += pack(cuts, branch, cuts->unmet[i].index);
    }
    for (size_t i = 0; i < constraint_count; i++) {
        while (tightest.key > 0 && disjoint <= branch->tree.wanted &&
               finds_cut(cuts, branch, constraints[i])) {
            const uint32_t cut = cuts->count - 1;
            const uint32_t undecided = members_in_state(cuts, branch, cut, SITE_UNDECIDED);
            disjoint += pack(cuts, branch, cut);
            if (undecided < tightest.key) {
                tightest = (Keyed){undecided, cut};
            }
        }
    }
    if (tightest.key == 0 || disjoint > branch->tree.wanted) {
        return false;
    }
    const bool none_to_spare = disjoint == branch->tree.wanted;
    for (uint32_t site = 0; none_to_spare && site < branch->sites; site++) {
        if (branch->tree.state[site] == SITE_UNDECIDED && !cuts->packed[site]) {
            site_tree_exclude(&branch->tree, site);
        }
    }
    mark_candidates(cuts, branch, tightest.index, is_candidate);
    return true;
}
