#include "placement/p_center/row_generation.h"

#include "base/sort.h"

#include <assert.h>

static const double READING_ACROSS_ROWS = 8; /* operations */

Error *active_rows_start(Pool *pool, const Costs *costs, ActiveRows *rows) {
    *rows = (ActiveRows){.pool = pool,
                         .costs = costs,
                         .client = POOL_ARRAY(pool, uint32_t, costs->clients),
                         .column = POOL_ARRAY(pool, double *, costs->clients),
                         .lists = {.first = POOL_ARRAY(pool, size_t, costs->clients + 1)}};
    return pool_check(pool);
}

Error *active_rows_add(ActiveRows *rows, uint32_t client, Budget *budget) {
    const Costs *costs = rows->costs;
    assert(rows->count < costs->clients);
    double *column = POOL_ARRAY(rows->pool, double, costs->sites);
    TRY(pool_check(rows->pool));
    for (uint32_t site = 0; site < costs->sites; site++) {
        column[site] = costs_row(costs, site)[client];
    }
    budget->operations -= READING_ACROSS_ROWS * costs->sites;
    rows->client[rows->count] = client;
    rows->column[rows->count++] = column;
    return NULL;
}

Error *active_rows_sets(Pool *pool, ActiveRows *rows, double radius, Budget *budget,
                        CoverSets *sets) {
    const uint32_t sites = rows->costs->sites;
    CoverLists *lists = &rows->lists;
    if (radius != rows->radius) {
        rows->radius = radius;
        lists->count = 0;
    }
    for (; lists->count < rows->count; lists->count++) {
        const double *column = rows->column[lists->count];
        size_t end = lists->first[lists->count];
        TRY(POOL_RESERVE(rows->pool, lists->entry, rows->list_capacity, end + sites));
        for (uint32_t site = 0; site < sites; site++) {
            lists->entry[end] = site;
            end += column[site] <= radius;
        }
        lists->first[lists->count + 1] = end;
        budget->operations -= sites;
    }
    return cover_sets_reduce(pool, lists, sites, (CoverOmissions){0}, budget, sets);
}

double active_rows_next_cost(const ActiveRows *rows, double radius, Budget *budget) {
    double next = INFINITY;
    for (uint32_t i = 0; i < rows->count; i++) {
        const double *column = rows->column[i];
        for (uint32_t site = 0; site < rows->costs->sites; site++) {
            next = smaller(column[site] > radius ? column[site] : INFINITY, next);
        }
    }
    budget->operations -= (double)rows->count * rows->costs->sites;
    return next;
}

/* Many sites are alike to the active clients, and a cover of those takes any of them. Choosing the
 * one that is best for all of a pick's clients leaves fewer to be added next. */
enum { MOST_PASSES = 3 };
static const double TRYING_A_SITE = 3; /* operations */

typedef struct {
    const ActiveRows *rows;
    double radius;
    uint32_t k;
    Budget *budget;
    bool *is_picked; /* by site */
    /* By client. */
    double *paid;
    uint32_t *server; /* a position among the picks */
    /* Of the group at hand. */
    uint32_t *members;
    const double **active_columns;
} Groups;

static void assign(Groups *groups, const uint32_t *picks) {
    const Costs *costs = groups->rows->costs;
    for (uint32_t position = 0; position < groups->k; position++) {
        const double *cost = costs_row(costs, picks[position]);
        for (uint32_t client = 0; client < costs->clients; client++) {
            if (position == 0 || cost[client] < groups->paid[client]) {
                groups->paid[client] = cost[client];
                groups->server[client] = position;
            }
        }
    }
    groups->budget->operations -= 2.0 * groups->k * costs->clients;
}

/* The members' worst cost, or `to_beat` if it is no less. A member that rules one site out is
 * likely to rule out the next, so it moves to the front. */
static double worst_under(Groups *groups, uint32_t count, uint32_t site, double to_beat) {
    const double *cost = costs_row(groups->rows->costs, site);
    uint32_t *members = groups->members;
    double worst = -INFINITY;
    for (uint32_t i = 0; i < count; i++) {
        const uint32_t member = members[i];
        groups->budget->operations -= TRYING_A_SITE;
        if (cost[member] >= to_beat) {
            members[i] = members[i / 2];
            members[i / 2] = members[0];
            members[0] = member;
            return to_beat;
        }
        worst = larger(cost[member], worst);
    }
    return worst;
}

static bool keeps_active(const Groups *groups, uint32_t count, uint32_t site) {
    for (uint32_t i = 0; i < count; i++) {
        if (groups->active_columns[i][site] > groups->radius) {
            return false;
        }
    }
    return true;
}

static uint32_t best_site_for(Groups *groups, uint32_t position, uint32_t best) {
    const ActiveRows *rows = groups->rows;
    const Costs *costs = rows->costs;
    uint32_t members = 0;
    for (uint32_t client = 0; client < costs->clients; client++) {
        groups->members[members] = client;
        members += groups->server[client] == position;
    }
    uint32_t active = 0;
    for (uint32_t i = 0; i < rows->count; i++) {
        groups->active_columns[active] = rows->column[i];
        active += groups->server[rows->client[i]] == position;
    }
    double least = worst_under(groups, members, best, INFINITY);
    for (uint32_t site = 0; members > 0 && site < costs->sites; site++) {
        if (groups->is_picked[site] || !keeps_active(groups, active, site)) {
            continue;
        }
        const double worst = worst_under(groups, members, site, least);
        if (worst < least) {
            least = worst;
            best = site;
        }
    }
    groups->budget->operations -= TRYING_A_SITE * costs->sites + costs->clients;
    return best;
}

/* Returns whether any pick moved. */
static bool move_picks(Groups *groups, uint32_t *picks) {
    bool moved = false;
    for (uint32_t position = 0; position < groups->k; position++) {
        const uint32_t site = best_site_for(groups, position, picks[position]);
        moved |= site != picks[position];
        groups->is_picked[picks[position]] = false;
        groups->is_picked[site] = true;
        picks[position] = site;
    }
    return moved;
}

/* `worst` is zeroed, by position. Its keys become the excess over the radius, negated to sort. */
static uint32_t list_missed(const Groups *groups, Keyed *worst, uint32_t *missed) {
    for (uint32_t client = 0; client < groups->rows->costs->clients; client++) {
        const double room = groups->radius - groups->paid[client];
        if (room < worst[groups->server[client]].key) {
            worst[groups->server[client]] = (Keyed){room, client};
        }
    }
    sort_keyed(worst, groups->k);
    uint32_t count = 0;
    for (; count < groups->k && worst[count].key < 0; count++) {
        missed[count] = worst[count].index;
    }
    return count;
}

Error *active_rows_separate(Pool *pool, const ActiveRows *rows, double radius, uint32_t *picks,
                            uint32_t k, Budget *budget, uint32_t *missed, uint32_t *missed_count) {
    const Costs *costs = rows->costs;
    Groups groups = {.rows = rows,
                     .radius = radius,
                     .k = k,
                     .budget = budget,
                     .is_picked = POOL_ARRAY(pool, bool, costs->sites),
                     .paid = POOL_ARRAY(pool, double, costs->clients),
                     .server = POOL_ARRAY(pool, uint32_t, costs->clients),
                     .members = POOL_ARRAY(pool, uint32_t, costs->clients),
                     .active_columns = POOL_ARRAY(pool, const double *, rows->count)};
    Keyed *worst = POOL_ARRAY(pool, Keyed, k);
    TRY(pool_check(pool));
    for (uint32_t position = 0; position < k; position++) {
        groups.is_picked[picks[position]] = true;
    }
    assign(&groups, picks);
    for (uint32_t pass = 0; pass < MOST_PASSES && move_picks(&groups, picks); pass++) {
        assign(&groups, picks);
    }
    *missed_count = list_missed(&groups, worst, missed);
    return NULL;
}
