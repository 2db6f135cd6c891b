#include "placement/enumeration/enumerate.h"

#include "base/simd.h"
#include "base/sort.h"
#include "placement/constraints.h"

enum { BATCH = 1024, MOST_ENDING_BYTES = 2 << 20, MOST_TABLES = MOST_OBJECTIVES };
/* Spare entries that keep two threads' small arrays out of one cache line. */
enum { PADDING = 16 };

typedef struct {
    Costs costs;
    double *endings; /* [group][client][GROUP] */
} CostTable;

typedef struct {
    uint32_t *digits; /* positions from the end of the free sites, rising */
    uint32_t *picks;
    uint32_t *rows;
    Scorer *scorer;
    double *paid[MOST_TABLES]; /* by level: the costs under the digits from there up */
    double *sums[MOST_TABLES];
    double *maxima[MOST_TABLES];
    BatchColumn columns[MOST_OBJECTIVES];
} Visitor;

struct Enumeration {
    const Problem *problem;
    const EnumerateKernel *kernel;
    Objectives objectives;
    uint32_t sites;      /* free ones */
    uint32_t picked;     /* of them, in each placement */
    uint32_t ending;     /* of those; 0 where each placement is scored alone */
    size_t clients;      /* made even */
    uint64_t *binomials; /* n * (picked + 1) + k, saturating */
    uint64_t chunk_size;
    CostTable tables[MOST_TABLES];
    size_t table_count;
    size_t table_of[MOST_OBJECTIVES];
    SeparableForm forms[MOST_OBJECTIVES];
    Visitor *visitors;
};

double choices(uint32_t n, uint32_t k) {
    double count = 1;
    for (uint32_t i = 0; i < k && i < n - k; i++) {
        count = count * (n - i) / (i + 1);
    }
    return count;
}

static bool suits_tables(const Problem *problem, const Objectives *objectives) {
    for (size_t i = 0; i < objectives->count; i++) {
        if (!objectives->items[i]->separable) {
            return false;
        }
    }
    return problem->limits.count == 0;
}

/* It sets the size of a chunk, and so is part of a checkpoint's key. */
static double placement_cost(const Problem *problem, const Objectives *objectives, uint32_t k) {
    if (!suits_tables(problem, objectives)) {
        return scoring_cost(problem, objectives, k) + limits_cost(problem, k);
    }
    const double a_node = 0.12;
    const double an_objective = 2;
    const uint32_t most_nodes_in_cache = 200;
    const double slowdown = problem->node_count > most_nodes_in_cache ? 3 : 1;
    return a_node * problem->node_count * slowdown + an_objective * (double)objectives->count;
}

double enumeration_cost(const Problem *problem, const Objectives *objectives, uint32_t k) {
    return choices(problem->free_rows.count, k - problem->required_rows.count) *
           placement_cost(problem, objectives, k);
}

static uint64_t binomial(const Enumeration *enumeration, uint32_t n, uint32_t k) {
    return enumeration->binomials[(size_t)n * (enumeration->picked + 1) + k];
}

uint64_t enumeration_placements(const Enumeration *enumeration) {
    return binomial(enumeration, enumeration->sites, enumeration->picked);
}

uint64_t enumeration_chunks(const Enumeration *enumeration) {
    return (enumeration_placements(enumeration) - 1) / enumeration->chunk_size + 1;
}

static void unrank(const Enumeration *enumeration, uint64_t rank, uint32_t count,
                   uint32_t *digits) {
    for (uint32_t level = count, digit = enumeration->sites; level-- > 0;) {
        do {
            digit--;
        } while (binomial(enumeration, digit, level + 1) > rank);
        digits[level] = digit;
        rank -= binomial(enumeration, digit, level + 1);
    }
}

/* Moves digits[from..count) to the next subset that leaves room below; returns the highest level
 * that changed, or `count` at the end. */
static uint32_t advance(uint32_t *digits, uint32_t from, uint32_t count, uint32_t sites) {
    for (uint32_t level = from; level < count; level++) {
        const uint32_t limit = level + 1 < count ? digits[level + 1] : sites;
        if (digits[level] + 1 < limit) {
            digits[level]++;
            return level;
        }
        digits[level] = level;
    }
    return count;
}

static uint32_t rows_of_digits(const Enumeration *enumeration, const Visitor *visitor,
                               uint32_t *rows) {
    for (uint32_t i = 0; i < enumeration->picked; i++) {
        visitor->picks[i] = enumeration->sites - 1 - visitor->digits[enumeration->picked - 1 - i];
    }
    return problem_placement(enumeration->problem, visitor->picks, enumeration->picked, rows);
}

void enumeration_placement(const Enumeration *enumeration, uint64_t rank, uint32_t *rows) {
    unrank(enumeration, rank, enumeration->picked, enumeration->visitors[0].digits);
    (void)rows_of_digits(enumeration, &enumeration->visitors[0], rows);
}

static const double *row_of_digit(const Enumeration *enumeration, const CostTable *table,
                                  uint32_t digit) {
    return costs_row(&table->costs, enumeration->sites - 1 - digit);
}

static Error *fill_endings(Pool *pool, const Enumeration *enumeration, CostTable *table) {
    const uint64_t count = binomial(enumeration, enumeration->sites, enumeration->ending);
    uint32_t *digits = index_range(pool, enumeration->ending);
    table->endings =
        pool_alloc_aligned(pool, (count + GROUP) * enumeration->clients, sizeof(double));
    TRY(pool_check(pool));
    for (uint64_t rank = 0; rank < count; rank++) {
        for (size_t client = 0; client < table->costs.clients; client++) {
            double least = INFINITY;
            for (uint32_t i = 0; i < enumeration->ending; i++) {
                least = fmin(least, row_of_digit(enumeration, table, digits[i])[client]);
            }
            table->endings[(rank / GROUP * enumeration->clients + client) * GROUP + rank % GROUP] =
                least;
        }
        (void)advance(digits, 0, enumeration->ending, enumeration->sites);
    }
    return NULL;
}

/* The first objective with the same costs as number `i`, which may be itself. */
static size_t first_alike(const Enumeration *enumeration, size_t i) {
    size_t first = 0;
    while (enumeration->forms[first].to_costs != enumeration->forms[i].to_costs) {
        first++;
    }
    return first;
}

/* Objectives with the same costs share one table. */
static Error *make_tables(Pool *pool, Enumeration *enumeration) {

    enumeration->ending = 1;
    while (enumeration->ending < enumeration->picked &&
           choices(enumeration->sites, enumeration->ending + 1) *
                   (double)(enumeration->clients * sizeof(double)) <=
               MOST_ENDING_BYTES) {
        enumeration->ending++;
    }
    for (size_t i = 0; i < enumeration->objectives.count; i++) {
        const Objective *objective = enumeration->objectives.items[i];
        enumeration->forms[i] = objective->separable(enumeration->problem);
        const size_t alike = first_alike(enumeration, i);
        if (alike < i) {
            enumeration->table_of[i] = enumeration->table_of[alike];
            continue;
        }
        enumeration->table_of[i] = enumeration->table_count;
        CostTable *table = &enumeration->tables[enumeration->table_count++];
        TRY(costs_build(pool, enumeration->problem, objective, &table->costs));
        TRY(fill_endings(pool, enumeration, table));
    }
    return NULL;
}

static double *batch_array(Pool *pool) {
    return pool_alloc_aligned(pool, (size_t)2 * BATCH + GROUP, sizeof(double));
}

static void make_visitor(Pool *pool, const Enumeration *enumeration, Visitor *visitor) {
    const uint32_t k = enumeration->picked + enumeration->problem->required_rows.count;
    *visitor = (Visitor){.digits = pool_alloc_aligned(pool, k + PADDING, sizeof(uint32_t)),
                         .picks = POOL_ARRAY(pool, uint32_t, k + PADDING),
                         .rows = POOL_ARRAY(pool, uint32_t, k + PADDING)};
    if (enumeration->ending == 0) {
        visitor->scorer = scorer_make(pool, enumeration->problem, k);
    }
    for (size_t i = 0; i < enumeration->table_count; i++) {
        visitor->paid[i] = pool_alloc_aligned(
            pool, (enumeration->picked + 1) * enumeration->clients, sizeof(double));
        visitor->sums[i] = batch_array(pool);
        visitor->maxima[i] = batch_array(pool);
        for (size_t client = 0; visitor->paid[i] && client < enumeration->clients; client++) {
            visitor->paid[i][enumeration->picked * enumeration->clients + client] = INFINITY;
        }
    }
    for (size_t i = 0; i < enumeration->objectives.count; i++) {
        double *values = batch_array(pool);
        BatchColumn *column = &visitor->columns[i];
        *column = (BatchColumn){.raw = values, .scale = 1, .values = values};
        if (enumeration->ending > 0) {
            const SeparableForm *form = &enumeration->forms[i];
            const size_t table = enumeration->table_of[i];
            column->raw = form->is_sum ? visitor->sums[table] : visitor->maxima[table];
            column->scale = form->scale;
            column->offset = form->offset;
        }
    }
}

/* Pascal's triangle, in rows of picked + 1. */
static void fill_binomials(uint64_t *binomials, uint32_t sites, uint32_t picked) {
    const size_t width = (size_t)picked + 1;
    binomials[0] = 1;
    for (size_t n = 1; n <= sites; n++) {
        uint64_t *row = binomials + n * width;
        const uint64_t *above = row - width;
        row[0] = 1;
        for (size_t j = 1; j < width; j++) {
            if (__builtin_add_overflow(above[j], above[j - 1], &row[j])) {
                row[j] = UINT64_MAX;
            }
        }
    }
}

Error *enumeration_make(Pool *pool, const Problem *problem, const Objectives *objectives,
                        uint32_t k, size_t workers, Enumeration **enumeration) {
    const double chunk_operations = 4e6;
    const uint32_t sites = problem->free_rows.count;
    const uint32_t picked = k - problem->required_rows.count;
    if (choices(sites, picked) > 0x1p63) {
        return error_new("there are %.2g placements of %u, far too many to list; use --method "
                         "auto or local-search",
                         choices(sites, picked), k);
    }
    Enumeration *made = POOL_ARRAY(pool, Enumeration, 1);
    uint64_t *binomials = POOL_ARRAY(pool, uint64_t, ((size_t)sites + 1) * (picked + 1));
    Visitor *visitors = POOL_ARRAY(pool, Visitor, workers);
    TRY(pool_check(pool));
    fill_binomials(binomials, sites, picked);
    *made = (Enumeration){
        .problem = problem,
        .kernel = SIMD_PICK(enumerate_kernel),
        .objectives = *objectives,
        .sites = sites,
        .picked = picked,
        .clients = problem->node_count + problem->node_count % 2,
        .binomials = binomials,
        .chunk_size = (uint64_t)ceil(chunk_operations / placement_cost(problem, objectives, k)),
        .visitors = visitors};
    if (picked > 0 && suits_tables(problem, objectives)) {
        TRY(make_tables(pool, made));
    }
    for (size_t i = 0; i < workers; i++) {
        make_visitor(pool, made, &visitors[i]);
    }
    *enumeration = made;
    return pool_check(pool);
}

static void refresh_paid(const Enumeration *enumeration, const Visitor *visitor, uint32_t highest) {
    for (size_t i = 0; i < enumeration->table_count; i++) {
        const CostTable *table = &enumeration->tables[i];
        for (uint32_t level = highest + 1; level-- > enumeration->ending;) {
            const double *restrict cost = row_of_digit(enumeration, table, visitor->digits[level]);
            const double *restrict above = visitor->paid[i] + (level + 1) * enumeration->clients;
            double *restrict paid = visitor->paid[i] + level * enumeration->clients;
            for (size_t client = 0; client < table->costs.clients; client++) {
                paid[client] = smaller(cost[client], above[client]);
            }
        }
    }
}

static uint64_t endings_of(const Enumeration *enumeration, const uint32_t *digits) {
    const bool has_beginning = enumeration->ending < enumeration->picked;
    const uint32_t room = has_beginning ? digits[enumeration->ending] : enumeration->sites;
    return binomial(enumeration, room, enumeration->ending);
}

/* A chunk owns the beginnings whose first placement lies in its range of ranks. */
static void visit_with_tables(const Enumeration *enumeration, const Visitor *visitor, uint64_t rank,
                              uint64_t end, Tally *tally) {
    uint32_t *digits = visitor->digits;
    uint64_t into_beginning = 0;
    for (uint32_t level = 0; level < enumeration->ending; level++) {
        into_beginning += binomial(enumeration, digits[level], level + 1);
    }
    if (into_beginning > 0) {
        rank += endings_of(enumeration, digits) - into_beginning;
        (void)advance(digits, enumeration->ending, enumeration->picked, enumeration->sites);
    }
    size_t held = 0;
    for (uint32_t changed = enumeration->picked - 1; rank < end;
         changed = advance(digits, enumeration->ending, enumeration->picked, enumeration->sites)) {
        refresh_paid(enumeration, visitor, changed);
        const uint64_t endings = endings_of(enumeration, digits);
        for (size_t done = 0; done < endings; done += BATCH) {
            const size_t count = endings - done < BATCH ? endings - done : BATCH;
            for (size_t i = 0; i < enumeration->table_count; i++) {
                enumeration->kernel->combine(
                    visitor->paid[i] + enumeration->ending * enumeration->clients,
                    enumeration->clients,
                    enumeration->tables[i].endings + done * enumeration->clients,
                    (count + GROUP - 1) / GROUP, visitor->sums[i] + held,
                    visitor->maxima[i] + held);
            }
            held += count;
            rank += count;
            if (held >= BATCH || rank >= end) {
                tally_add(tally, enumeration->kernel, visitor->columns, held, rank - held);
                held = 0;
            }
        }
    }
}

static void visit_one_by_one(const Enumeration *enumeration, const Visitor *visitor, uint64_t rank,
                             uint64_t end, Tally *tally) {
    for (size_t held = 0; rank < end;
         (void)advance(visitor->digits, 0, enumeration->picked, enumeration->sites)) {
        Placed placed = scorer_assign(visitor->scorer, visitor->rows,
                                      rows_of_digits(enumeration, visitor, visitor->rows));
        const bool counts = limits_are_met(&placed);
        const uint64_t first_held = rank - held;
        if (counts) {
            for (size_t i = 0; i < enumeration->objectives.count; i++) {
                visitor->columns[i].values[held] =
                    objective_score(enumeration->objectives.items[i], &placed);
            }
            held++;
        }
        rank++;
        /* A batch's ranks must be consecutive. */
        const bool ends_batch = !counts || held == BATCH || rank == end;
        if (ends_batch && held > 0) {
            tally_add(tally, enumeration->kernel, visitor->columns, held, first_held);
            held = 0;
        }
    }
}

void enumeration_visit(const Enumeration *enumeration, uint64_t chunk, size_t worker,
                       Tally *tally) {
    const Visitor *visitor = &enumeration->visitors[worker];
    const uint64_t rank = chunk * enumeration->chunk_size;
    const uint64_t left = enumeration_placements(enumeration) - rank;
    unrank(enumeration, rank, enumeration->picked, visitor->digits);
    const uint64_t end = rank + (left < enumeration->chunk_size ? left : enumeration->chunk_size);
    if (enumeration->ending > 0) {
        visit_with_tables(enumeration, visitor, rank, end, tally);
    } else {
        visit_one_by_one(enumeration, visitor, rank, end, tally);
    }
}
