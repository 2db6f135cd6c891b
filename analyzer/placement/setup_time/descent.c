/* Swaps one site at a time, nearest first, and times only as many sources as it takes to see that
 * a swap is no help.
 *
 * For a worst case one slow source is enough, and those that sank earlier swaps go first. For a
 * mean, the change in the lower bounds is known at once, and the change in the excess over them is
 * estimated from the sources timed so far, in a random order. If the lower bounds rise by 40 and 32
 * of 800 sources each lose 0.01 +- 0.002 of excess, the total will rise by about 32, and the swap
 * is dropped. That can miss a good swap, but a swap that is taken has been timed in full. */
#include "placement/setup_time/descent.h"

#include "placement/setup_time/evaluation.h"

#include <string.h>

enum { SAMPLE_STEP = 32, MOST_RANDOM_CHANGES = 3 };
static const double STANDARD_ERRORS = 2;

typedef struct {
    const BarrierProblem *barrier;
    Walk walk;
    Evaluation evaluation;
    uint32_t *order; /* of the sources */
    /* Of the placement that the walk stands on. */
    double total;
    double bound_sum;
    double *excess;
} Descent;

static bool lowers_sum(Descent *descent) {
    Evaluation *evaluation = &descent->evaluation;
    const uint32_t n = descent->barrier->problem->node_count;
    double changes = 0;
    double squares = 0;
    for (uint32_t timed = 1; timed <= n && clearly_less(evaluation->total, descent->total);
         timed++) {
        const uint32_t source = descent->order[timed - 1];
        evaluation_time(evaluation, source, &descent->walk.budget);
        const double change = evaluation->excess[source] - descent->excess[source];
        changes += change;
        squares += change * change;
        if (timed % SAMPLE_STEP == 0 && isfinite(descent->total)) {
            const double mean = changes / timed;
            const double variance = larger(0, squares / timed - mean * mean);
            const double standard_error = sqrt(variance * n * (n - timed) / timed);
            const double rise = evaluation->bound_sum - descent->bound_sum + mean * n;
            if (rise > STANDARD_ERRORS * standard_error) {
                return false;
            }
        }
    }
    return clearly_less(evaluation->total, descent->total);
}

/* The sum of the lower bounds breaks ties, which leads the search across plateaus. */
static bool is_lower_worst(const Descent *descent) {
    const Evaluation *evaluation = &descent->evaluation;
    return clearly_less(evaluation->total, descent->total) ||
           (evaluation->total <= descent->total &&
            clearly_less(evaluation->bound_sum, descent->bound_sum));
}

static bool lowers_worst(Descent *descent) {
    if (!is_lower_worst(descent)) {
        return false;
    }
    for (uint32_t at = 0; at < descent->barrier->problem->node_count; at++) {
        const uint32_t source = descent->order[at];
        evaluation_time(&descent->evaluation, source, &descent->walk.budget);
        if (!is_lower_worst(descent)) {
            memmove(descent->order + 1, descent->order, at * sizeof source);
            descent->order[0] = source;
            return false;
        }
    }
    return true;
}

/* Stands on the walk's picks if they are better, and returns whether they were. */
static bool try_picks(Descent *descent) {
    const Problem *problem = descent->barrier->problem;
    Walk *walk = &descent->walk;
    (void)problem_placement(problem, walk->picks, walk->request->picked, walk->rows);
    evaluation_begin(&descent->evaluation, walk->rows, &walk->budget);
    const bool is_better = descent->barrier->is_sum ? lowers_sum(descent) : lowers_worst(descent);
    if (is_better) {
        descent->total = descent->evaluation.total;
        descent->bound_sum = descent->evaluation.bound_sum;
        memcpy(descent->excess, descent->evaluation.excess, problem->node_count * sizeof(double));
    }
    return is_better;
}

static void descend(Descent *descent, double bound) {
    Walk *walk = &descent->walk;
    const uint32_t picked = walk->request->picked;
    const size_t moves = (size_t)descent->barrier->problem->free_rows.count * picked;
    descent->total = INFINITY;
    (void)try_picks(descent);
    for (size_t move = 0;
         move < moves && clearly_less(bound, descent->total) && !budget_spent(&walk->budget);) {
        const uint32_t position = (uint32_t)(move % picked);
        const uint32_t out = walk->picks[position];
        const uint32_t in = walk_neighbour(walk, position, move / picked);
        move++;
        if (walk->is_picked[in]) {
            continue;
        }
        walk->picks[position] = in;
        if (try_picks(descent)) {
            walk->is_picked[out] = false;
            walk->is_picked[in] = true;
            walk_list_nearest(walk, position);
            move = 0;
        } else {
            walk->picks[position] = out;
        }
    }
}

static void change_at_random(Walk *walk, uint32_t changes) {
    for (uint32_t i = 0; i < changes; i++) {
        const uint32_t position = random_below(walk->random, walk->request->picked);
        const uint32_t in = random_below(walk->random, walk->request->problem->free_rows.count);
        if (!walk->is_picked[in]) {
            walk->is_picked[walk->picks[position]] = false;
            walk->is_picked[in] = true;
            walk->picks[position] = in;
            walk_list_nearest(walk, position);
        }
    }
}

Error *barrier_descend(Pool *pool, const SourceBounds *bounds, HeuristicRequest *request,
                       double bound, BarrierIncumbent *incumbent) {
    const Problem *problem = request->problem;
    const uint32_t n = problem->node_count;
    Descent descent = {.barrier = bounds->barrier,
                       .order = index_range(pool, n),
                       .excess = POOL_ARRAY(pool, double, n)};
    Walk *walk = &descent.walk;
    uint32_t *home = pool_copy(pool, request->start, request->picked, sizeof(uint32_t));
    TRY(evaluation_make(pool, bounds, &descent.evaluation));
    TRY(walk_make(pool, request, 0, walk));
    walk->budget = request->budget;
    random_choose(walk->random, descent.order, n, n);
    const double started_s = clock_seconds();
    incumbent->total = INFINITY;
    for (uint32_t restart = 0; restart < request->restarts; restart++) {
        walk_take_picks(walk, home);
        if (restart > 0) {
            change_at_random(walk, 1 + restart % MOST_RANDOM_CHANGES);
        }
        descend(&descent, bound);
        if (descent.total <= incumbent->total) {
            incumbent->total = descent.total;
            memcpy(home, walk->picks, request->picked * sizeof *home);
        }
        TRY(interruption_check());
        if (budget_spent(&walk->budget) || barrier_cutoff(incumbent) <= bound) {
            break;
        }
        progress_report("searching", (double)restart / request->restarts, started_s);
    }
    progress_report("searching", 1, started_s);
    (void)problem_placement(problem, home, request->picked, incumbent->rows);
    request->budget = walk->budget;
    return NULL;
}
