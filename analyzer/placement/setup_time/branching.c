/* Each node of the tree opens a site, or closes it, and fills the floors again, as every decision
 * raises them. A node ends when its Lagrangian bound reaches the cutoff, and closes the sites that
 * would take it there. For a worst case the costs are first made 0 under the cutoff and 1 from it
 * on, so that any bound over 0 shows that some source is left too slow.
 *
 * A depth-first search says nothing until it ends, so under a budget it runs in rounds with rising
 * targets. With a bound of 36 and a best of 40, the first round shows that nothing is under 36.25,
 * which is far less work than the whole proof, and the last round that ends gives the bound. */
#include "placement/setup_time/branching.h"

#include "placement/setup_time/prices.h"
#include "placement/setup_time/tally.h"

#include <string.h>

enum { FIRST_PRICE_STEPS = 200, PRICE_STEPS = 15 };
static const double SURELY_OVER_ZERO = 1e-6;
static const double FIRST_SHARE_OF_GAP = 1.0 / 16;
/* Targets rise so that each round is about this many times the work of the last. */
static const double ROUND_GROWTH = 3;

/* An open site whose other branch is still to come, or a closed one. */
typedef struct {
    uint32_t row;
    bool is_open;
} Decision;

typedef struct {
    Floors *floors;
    BarrierBest *best;
    Budget budget;
    BarrierTally tally;
    Prices prices;
    double *kept_prices; /* open_count * node_count + source: as they were before each opening */
    Decision *path;
    uint32_t depth;
    uint32_t open_count;
    uint32_t free_count;
    uint32_t *rows;
    double target;
    uint64_t nodes; /* of this round */
} Branching;

static double cutoff_of(const Branching *tree) {
    return smaller(tree->target, goal_cutoff(tree->best));
}

static uint32_t picks_left(const Branching *tree) {
    return tree->floors->goal->k - tree->open_count;
}

static double *kept_prices(const Branching *tree) {
    return tree->kept_prices + (size_t)tree->open_count * tree->floors->costs.clients;
}

static void close_row(Branching *tree, uint32_t row) {
    if (tree->floors->states[row] == ROW_FREE) {
        tree->floors->states[row] = ROW_CLOSED;
        tree->free_count--;
        tree->path[tree->depth++] = (Decision){row, false};
    }
}

static void open_row(Branching *tree, uint32_t row) {
    memcpy(kept_prices(tree), tree->prices.price, tree->floors->costs.clients * sizeof(double));
    tree->floors->states[row] = ROW_OPEN;
    tree->free_count--;
    tree->open_count++;
    tree->path[tree->depth++] = (Decision){row, true};
}

/* Undoes the path back to the last opening, and closes that site instead. Returns false if there
 * is none. */
static bool take_next_branch(Branching *tree) {
    while (tree->depth > 0) {
        const Decision last = tree->path[--tree->depth];
        tree->floors->states[last.row] = ROW_FREE;
        tree->free_count++;
        if (last.is_open) {
            tree->open_count--;
            memcpy(tree->prices.price, kept_prices(tree),
                   tree->floors->costs.clients * sizeof(double));
            close_row(tree, last.row);
            return true;
        }
    }
    return false;
}

/* Offers the open sites with as many as are lacking of those ranked from `first` on. */
static void offer_ranked(Branching *tree, uint32_t first) {
    const Floors *floors = tree->floors;
    memcpy(tree->rows, floors->rows + floors->free_count, floors->open_count * sizeof(uint32_t));
    for (uint32_t i = 0; i < picks_left(tree); i++) {
        tree->rows[floors->open_count + i] = floors->rows[tree->prices.worths[first + i].index];
    }
    sort_indices(tree->rows, floors->goal->k);
    barrier_tally_offer(&tree->tally, tree->rows, &tree->budget, tree->best);
}

/* A site that is nearer to a source than every master fast enough for it would take it from them.
 */
static void close_slow_masters(Branching *tree, double cutoff) {
    const Floors *floors = tree->floors;
    const Problem *problem = floors->goal->problem;
    for (uint32_t source = 0; source < problem->node_count; source++) {
        double nearest_fast_ms = INFINITY;
        for (uint32_t i = 0; i < floors->free_count + floors->open_count; i++) {
            const uint32_t row = floors->rows[i];
            if (floors_row(floors, row)[source] < cutoff) {
                nearest_fast_ms = smaller(nearest_fast_ms, problem_row(problem, row)[source]);
            }
        }
        for (uint32_t i = 0; i < floors->free_count; i++) {
            if (tying_latency_ms(problem_row(problem, floors->rows[i])[source]) < nearest_fast_ms) {
                close_row(tree, floors->rows[i]);
            }
        }
    }
}

static void count_slow_sources(const Floors *floors, double cutoff) {
    for (size_t i = 0; i < (size_t)floors->costs.sites * floors->costs.clients; i++) {
        floors->folded[i] = floors->folded[i] >= cutoff;
    }
}

/* Bounds the node and closes what it can. Returns whether anything may be left under the cutoff. */
static bool narrow(Branching *tree) {
    Floors *floors = tree->floors;
    const double cutoff = cutoff_of(tree);
    const uint32_t left = picks_left(tree);
    PricesRequest request = {.k = left,
                             .steps = tree->depth == 0 ? FIRST_PRICE_STEPS : PRICE_STEPS,
                             .aim = tree->best->total,
                             .enough = cutoff};
    if (!floors->goal->is_sum) {
        close_slow_masters(tree, cutoff);
        count_slow_sources(floors, cutoff);
        request.aim = 1;
        request.enough = SURELY_OVER_ZERO;
    }
    prices_raise(&tree->prices, &floors->costs, request, &tree->budget);
    if (tree->prices.bound >= request.enough) {
        return false;
    }
    for (uint32_t rank = left; rank < floors->free_count; rank++) {
        if (prices_bound_with(&tree->prices, left, rank) >= request.enough) {
            close_row(tree, floors->rows[tree->prices.worths[rank].index]);
        }
    }
    return tree->free_count >= left;
}

static bool is_rank_free(const Branching *tree, uint32_t rank) {
    return tree->floors->states[tree->floors->rows[tree->prices.worths[rank].index]] == ROW_FREE;
}

/* Sets `row` to the site to open next, or to NO_INDEX where the node is done with. */
static Error *examine(Branching *tree, uint32_t *row) {
    const Floors *floors = tree->floors;
    const uint32_t left = picks_left(tree);
    *row = NO_INDEX;
    if (tree->free_count < left) {
        return NULL;
    }
    /* Closing sites raises the floors, which may close more. */
    do {
        tree->nodes++;
        TRY(floors_fill(tree->floors, &tree->budget));
        if (!narrow(tree)) {
            return NULL;
        }
    } while (tree->free_count < floors->free_count && left > 1 && !budget_spent(&tree->budget));
    if (left == 1) {
        for (uint32_t rank = 0; rank < floors->free_count && !budget_spent(&tree->budget); rank++) {
            if (is_rank_free(tree, rank)) {
                offer_ranked(tree, rank);
            }
        }
        return NULL;
    }
    offer_ranked(tree, 0);
    if (floors->free_count > left) {
        *row = floors->rows[tree->prices.worths[0].index];
    }
    return NULL;
}

/* A round that leaves some budget has found all that is under the cutoff. */
static Error *run_round(Branching *tree) {
    tree->nodes = 0;
    while (true) {
        uint32_t row = NO_INDEX;
        TRY(examine(tree, &row));
        if (budget_spent(&tree->budget)) {
            return NULL;
        }
        if (row != NO_INDEX) {
            open_row(tree, row);
        } else if (!take_next_branch(tree)) {
            return NULL;
        }
    }
}

static Error *run_rounds(Branching *tree, double *bound) {
    const bool is_endless = isinf(tree->budget.operations) && isinf(tree->budget.deadline_s);
    double rise = is_endless ? INFINITY : (tree->best->total - *bound) * FIRST_SHARE_OF_GAP;
    double nodes_before = 1;
    while (*bound < goal_cutoff(tree->best)) {
        tree->target = *bound + rise;
        TRY(run_round(tree));
        if (budget_spent(&tree->budget)) {
            break;
        }
        *bound = cutoff_of(tree);
        const double growth = (double)tree->nodes / nodes_before;
        if (growth < sqrt(ROUND_GROWTH)) {
            rise *= 2;
        } else if (growth > 2 * ROUND_GROWTH) {
            rise /= 2;
        }
        nodes_before = (double)tree->nodes;
    }
    return NULL;
}

Error *barrier_branch(Pool *pool, Floors *floors, Budget budget, BarrierBest *best, double *bound) {
    const Problem *problem = floors->goal->problem;
    const uint32_t k = floors->goal->k;
    Branching tree = {.floors = floors,
                      .best = best,
                      .budget = budget,
                      .prices = prices_make(pool, problem->free_rows.count, problem->node_count),
                      .kept_prices = POOL_ARRAY(pool, double, (size_t)k * problem->node_count),
                      .path = POOL_ARRAY(pool, Decision, problem->free_rows.count),
                      .open_count = problem->required_rows.count,
                      .free_count = problem->free_rows.count,
                      .rows = POOL_ARRAY(pool, uint32_t, k)};
    TRY(barrier_tally_make(pool, floors, &tree.tally));
    Stage stage;
    stage_begin(&stage, "proving", 1);
    Error *error = run_rounds(&tree, bound);
    stage_end(&stage);
    return error;
}
