/* All that sdnscope knows of an objective is one row of this type. The rows are in objectives/.
 *
 * A row must have a name, a title, a unit, a scorer, a cost and a ceiling, which is enough for
 * enumeration, the heuristics, fronts and figures. With `separable` or `barrier` it also gets the
 * exact solvers, and with `beneath` or `least` a lower bound above 0.
 * tests/placement/test_objectives.c holds every row to what it declares. */
#ifndef SDNSCOPE_PLACEMENT_OBJECTIVE_H
#define SDNSCOPE_PLACEMENT_OBJECTIVE_H

#include "placement/problem.h"

typedef struct Objective Objective;
typedef struct Placed Placed; /* see scorer.h */

typedef enum {
    MEASURED_IN_MS = 1, /* or the problem's metric; from 1, so that a row without a unit shows */
    MEASURED_IN_SWITCHES,
    MEASURED_IN_LOAD, /* switches, or their weight where they have one */
    MEASURED_IN_COST,
    MEASURED_IN_MIXED_UNITS, /* only a sum is */
} ObjectiveUnit;

/* A score in which each switch pays for its nearest site alone: offset + scale * (the sum or the
 * maximum of the switches' costs). A sum is solved as a p-median problem, a maximum as a p-center.
 */
typedef struct {
    bool is_sum;
    double scale;
    double offset;
    /* Turns a latency for each node into its cost, in place; a longer latency never costs less.
     * NULL where the cost is the latency. */
    void (*to_costs)(const Problem *problem, double *by_node);
} SeparableForm;

/* The mean or the worst set-up time of a scheme whose flows wait for switches; see setup_time/. */
typedef struct {
    Scheme scheme;
    bool is_sum;
} BarrierForm;

/* What the reader must be told at some values of k. */
typedef struct {
    bool (*applies)(const ProblemTerms *terms, uint32_t k);
    const char *note_id;
    const char *note;
    /* Set if the objective has no score at such a k and is left out. It gives the error for a
     * request that then has nothing left. */
    Error *(*refusal)(const ProblemTerms *terms);
} Caveat;

/* What a further site does to a placement's score. */
typedef enum { MAY_RISE_OR_FALL, NEVER_RISES, NEVER_FALLS } Trend;

typedef struct {
    const Objective *objective;
    double factor; /* from 0 */
} Term;

struct Objective {
    const char *name;
    const char *title; /* as a figure's axis has it, without the unit */
    bool outside_all;  /* `--objective all` leaves it out */
    ObjectiveUnit unit;
    Needs needs;
    bool counts_node_weights;
    Trend trend; /* a separable score never rises, and need not say so */
    /* From 0 to the ceiling, and lower is better; infinite where the caveat leaves it out. */
    double (*score)(Placed *placed);
    /* About how many operations `score` takes. */
    double (*cost)(const Problem *problem, uint32_t k);
    double (*ceiling)(const Problem *problem);

    /* The rest may be NULL. */
    SeparableForm (*separable)(const Problem *problem);
    const BarrierForm *barrier; /* with NEEDS_FLOW_ROUTES or NEEDS_RELAYS */
    /* A separable objective that scores no placement above this one, with no further needs. */
    const Objective *beneath;
    /* How many sites fewer `beneath` may be given, and still be no higher. */
    uint32_t (*sites_lost)(const Problem *problem);
    /* A score that no placement of k is under, and that never falls as k grows. */
    double (*least)(const Problem *problem, uint32_t k);
    const Caveat *caveat;

    /* A weighted sum has terms in place of the functions above; see objectives/sum.h. */
    const Term *terms;
    size_t term_count;
};

enum { MOST_OBJECTIVES = 16 };

typedef struct {
    const Objective *items[MOST_OBJECTIVES];
    size_t count;
} Objectives;

static inline Objectives objective_alone(const Objective *objective) {
    return (Objectives){{objective}, 1};
}
bool objectives_include(const Objectives *objectives, const Objective *objective);
/* The same, but also as a term of a sum. */
bool objectives_use(const Objectives *objectives, const Objective *objective);
Needs objectives_needs(const Objectives *objectives);

double objective_score(const Objective *objective, Placed *placed);
double objective_cost(const Objective *objective, const Problem *problem, uint32_t k);
double objective_ceiling(const Objective *objective, const Problem *problem);

const char *objective_unit(const Objective *objective, const Problem *problem);
/* A name and a unit as the name of a column. */
const char *score_column(Pool *pool, const char *name, const char *unit);
/* Its column in a front, such as latency_mean_ms. */
const char *objective_column(Pool *pool, const Objective *objective, const Problem *problem);
bool objective_counts_switches(const Objective *objective, const Problem *problem);
/* Whether it has a solver of its own, for a problem without limits. */
bool objective_has_solver(const Objective *objective);
/* Itself if it has a solver, else the one beneath it; or NULL. */
const Objective *objective_relaxed(const Objective *objective);
bool objective_never_rises(const Objective *objective);
bool objective_has_caveat(const Objective *objective, const ProblemTerms *terms, uint32_t k);
bool objective_is_defined(const Objective *objective, const ProblemTerms *terms, uint32_t k);

/* A cost and a ceiling that suit many rows. */
double cost_of_one_pass(const Problem *problem, uint32_t k);
double ceiling_of_latency(const Problem *problem);

#endif
