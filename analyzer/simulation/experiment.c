#include "simulation/experiment.h"

#include "analysis/sampling.h"
#include "base/parallel.h"
#include "base/text.h"
#include "model/setup.h"
#include "routing/multicast.h"

#define BATCH_BYTES 64e6
/* Rough sizes, for refusing work that would not fit in memory. */
#define BYTES_OF_A_FLOW_AT_WORK 1000.0
#define BYTES_OF_A_VALUE_KEPT 80.0

static bool all_switches_have_capacity(const Plan *plan) {
    for (uint32_t node = 0; node < plan->scenario.network->node_count; node++) {
        if (isnan(plan->switch_mbps[node])) {
            return false;
        }
    }
    return true;
}

/* How many kinds of tree or of balance are compared. */
static int choice_count(const Plan *plan) {
    if (plan->scenario.multicast) {
        /* The extended tree is the last kind, and needs the capacities. */
        return all_switches_have_capacity(plan) ? TREE_KINDS : TREE_EXTENDED;
    }
    return plan->scenario.balance ? BALANCE_KINDS : 1;
}

static const char *choice_name(Pool *pool, const Scenario *scenario, int choice) {
    if (scenario->multicast) {
        return word_at(pool, TREE_CHOICES, choice);
    }
    if (scenario->balance) {
        return word_at(pool, BALANCE_CHOICES, choice);
    }
    return word_at(pool, ROUTING_CHOICES, (int)scenario->routing);
}

static void list_variants(Pool *pool, Experiment *experiment) {
    const Scenario *scenario = &experiment->plan.scenario;
    const int count = choice_count(&experiment->plan);
    for (int choice = 0; choice < count; choice++) {
        for (Scheme scheme = 0; scheme < SCHEME_COUNT; scheme++) {
            if (scenario->schemes[scheme]) {
                assert(experiment->variant_count < MAX_VARIANTS);
                experiment->variants[experiment->variant_count++] =
                    (Variant){scheme, choice, choice_name(pool, scenario, choice)};
            }
        }
    }
}

typedef struct {
    const Experiment *experiment;
    uint32_t first_run;
    size_t length; /* of one run's values */
    double *values;
} Batch;

/* The shared plan, or with random ties the run's own: control routes and detours are part of it. */
static Error *plan_of_run(Pool *pool, const Plan *shared, uint32_t run, const Plan **plan) {
    Scenario scenario = shared->scenario;
    *plan = shared;
    if (!scenario.random_ties) {
        return NULL;
    }
    Network *network = pool_copy(pool, scenario.network, 1, sizeof(Network));
    Plan *own = POOL_ARRAY(pool, Plan, 1);
    const uint32_t *rank =
        sampling_tie_rank(pool, scenario.seed, run, scenario.network->node_count);
    TRY(pool_check(pool));
    network->model.tie_rank = rank;
    network->graph.tie_rank = rank;
    scenario.network = network;
    *plan = own;
    return plan_build(pool, &scenario, own);
}

/* An item is one variant of one run. */
static Error *run_item(Pool *pool, const Batch *batch, size_t item, Run *run) {
    const Experiment *experiment = batch->experiment;
    const Variant variant = experiment->variants[item % experiment->variant_count];
    const uint32_t index = batch->first_run + (uint32_t)(item / experiment->variant_count);
    double *values = batch->values + item * batch->length;
    const Plan *plan = NULL;
    TRY(plan_of_run(pool, &experiment->plan, index, &plan));
    TRY(run_simulate(run, plan, variant, index));
    TRY(measures_take(run, values));
    TRY(run_drain(run));
    return measures_take_setups(run, values);
}

static Error *run_task(void *context, size_t item, size_t worker) {
    (void)worker;
    Pool pool = {0};
    Run run = {0};
    Error *error = run_item(&pool, context, item, &run);
    pool_free(&run.pool);
    pool_free(&pool);
    return error;
}

/* The thesis's figure for flow tables: the mean over switches of each one's own reduction. */
static double mean_switch_reduction(const Plan *plan, const double *before, const double *after) {
    double sum = 0;
    double count = 0;
    for (size_t at = sheet_start(plan, SHEET_SWITCHES); at < sheet_start(plan, SHEET_LINKS);
         at += SHEET_FORMS[SHEET_SWITCHES].width) {
        if (before[at] > 0) {
            sum += reduction_pct(before[at], after[at]);
            count++;
        }
    }
    return count > 0 ? sum / count : NAN;
}

/* Welford's update. */
static void running_add(Running *running, double value) {
    const double distance = value - running->mean;
    running->count++;
    running->mean += distance / running->count;
    running->squares += distance * (value - running->mean);
}

static void absorb(const Experiment *experiment, size_t variant, uint32_t run, const double *values,
                   size_t length) {
    for (Measure measure = 0; measure < MEASURE_COUNT; measure++) {
        experiment_totals(experiment, variant, measure)[run] = values[measure];
    }
    if (experiment_pairs(experiment, variant)) {
        experiment->switch_reduction[variant][run] =
            mean_switch_reduction(&experiment->plan, values, values + length);
    }
    if (!experiment->details[variant]) {
        return;
    }
    for (size_t i = 0; i < length; i++) {
        if (!isnan(values[i])) {
            running_add(&experiment->details[variant][i], values[i]);
        }
    }
}

/* As many as fill BATCH_BYTES, and at least enough to keep the workers busy. */
static size_t runs_in_a_batch(const Experiment *experiment, size_t length, size_t workers) {
    const double items = fmax((double)workers, BATCH_BYTES / sizeof(double) / (double)length);
    return (size_t)fmin(experiment->runs, ceil(items / (double)experiment->variant_count));
}

static Error *require_memory(const Experiment *experiment, size_t length, size_t workers,
                             size_t at_once) {
    const double values = (double)(experiment->variant_count * length);
    const double value_bytes = BYTES_OF_A_VALUE_KEPT + (double)(at_once * sizeof(double));
    const double work_bytes =
        BYTES_OF_A_FLOW_AT_WORK * (double)workers * experiment->plan.flow_count;
    return memory_require(values * value_bytes + work_bytes, "simulating so many flows",
                          "choose fewer with --sources, --from or --to");
}

static Error *make_room_for_results(Pool *pool, Experiment *experiment, size_t length,
                                    bool detailed) {
    const size_t totals = experiment->variant_count * MEASURE_COUNT * experiment->runs;
    experiment->totals = POOL_ARRAY(pool, double, totals);
    for (size_t i = 0; i < experiment->variant_count; i++) {
        experiment->switch_reduction[i] = POOL_ARRAY(pool, double, experiment->runs);
        if (detailed) {
            experiment->details[i] = POOL_ARRAY(pool, Running, length);
        }
    }
    return pool_check(pool);
}

static Error *run_batch(const Experiment *experiment, Batch *batch, uint32_t runs, size_t workers) {
    const size_t variants = experiment->variant_count;
    TRY(parallel_for("simulating", runs * variants, workers, run_task, batch));
    for (uint32_t run = 0; run < runs; run++) {
        for (size_t i = 0; i < variants; i++) {
            absorb(experiment, i, batch->first_run + run,
                   batch->values + (run * variants + i) * batch->length, batch->length);
        }
    }
    return NULL;
}

/* Runs are taken in batches and absorbed in order, so neither memory nor any sum depends on how
 * many runs or threads there are. */
static Error *run_all(Pool *pool, Pool *scratch, Experiment *experiment, bool detailed) {
    const size_t variants = experiment->variant_count;
    const size_t length = sheet_start(&experiment->plan, SHEET_COUNT);
    const size_t workers =
        (size_t)fmin((double)parallel_workers(INFINITY), (double)variants * experiment->runs);
    const size_t at_once = runs_in_a_batch(experiment, length, workers);
    TRY(require_memory(experiment, length, workers, at_once));
    TRY(make_room_for_results(pool, experiment, length, detailed));
    const size_t batch_values = at_once * variants * length;
    Batch batch = {.experiment = experiment,
                   .length = length,
                   .values = POOL_ARRAY(scratch, double, batch_values)};
    TRY(pool_check(scratch));
    Stage stage;
    Error *error = NULL;
    stage_begin(&stage, "simulating", experiment->runs);
    for (; batch.first_run < experiment->runs && !error; batch.first_run += (uint32_t)at_once) {
        const uint32_t runs = (uint32_t)fmin((double)at_once, experiment->runs - batch.first_run);
        stage_step(&stage, runs);
        error = run_batch(experiment, &batch, runs, workers);
    }
    stage_end(&stage);
    return error;
}

static Error *time_flows(Pool *scratch, const Experiment *experiment) {
    const Plan *plan = &experiment->plan;
    const Network *network = plan->scenario.network;
    SourceFlows *found = source_flows_make(scratch, network, 1);
    TRY(pool_check(scratch));
    Progress progress = progress_start("timing flows", plan->flow_count);
    for (uint32_t i = 0; i < plan->flow_count; i++) {
        const FlowEnds ends = plan->flows[i];
        progress_at(&progress, i + 1);
        if (i == 0 || ends.source != plan->flows[i - 1].source) {
            source_flows_find(found, network, &plan->channels[0].plane, ends.source);
        }
        const uint32_t number = flows_number(&network->flows, ends.source, ends.target);
        for (Scheme scheme = 0; number != NO_INDEX && scheme < SCHEME_COUNT; scheme++) {
            experiment->analysed_ms[scheme][i] = found->ms[scheme][number];
        }
    }
    return NULL;
}

/* `ms` has room for every flow. */
static void summarise_times(Experiment *experiment, Scheme scheme, double *ms) {
    uint32_t count = 0;
    double worst = NAN;
    for (uint32_t i = 0; i < experiment->plan.flow_count; i++) {
        if (plan_flow_sends(&experiment->plan, i)) {
            ms[count++] = experiment->analysed_ms[scheme][i];
            worst = fmax(worst, experiment->analysed_ms[scheme][i]);
        }
    }
    experiment->analysed[METRIC_MEAN][scheme] = mean_of(ms, count);
    experiment->analysed[METRIC_WORST][scheme] = worst;
    experiment->analysed[METRIC_SD][scheme] = sd_of(ms, count);
}

static Error *analyse_flows(Pool *pool, Pool *scratch, Experiment *experiment) {
    const Plan *plan = &experiment->plan;
    for (Scheme scheme = 0; scheme < SCHEME_COUNT; scheme++) {
        experiment->analysed_ms[scheme] = POOL_ARRAY(pool, double, plan->flow_count);
        TRY(pool_check(pool));
        for (uint32_t i = 0; i < plan->flow_count; i++) {
            experiment->analysed_ms[scheme][i] = NAN;
        }
    }
    if (!routes_follow_load(&plan->scenario) && !plan->scenario.multicast) {
        TRY(time_flows(scratch, experiment));
    }
    double *sent_ms = POOL_ARRAY(scratch, double, plan->flow_count);
    TRY(pool_check(scratch));
    for (Scheme scheme = 0; scheme < SCHEME_COUNT; scheme++) {
        summarise_times(experiment, scheme, sent_ms);
    }
    return NULL;
}

static Error *run_with(Pool *pool, Pool *scratch, const Scenario *scenario, bool detailed,
                       Experiment *experiment) {
    Pool *for_details = detailed ? pool : scratch;
    TRY(plan_build(for_details, scenario, &experiment->plan));
    for (uint32_t i = 0; i < experiment->plan.flow_count; i++) {
        experiment->sending_flows += plan_flow_sends(&experiment->plan, i);
    }
    list_variants(pool, experiment);
    TRY(run_all(pool, scratch, experiment, detailed));
    return analyse_flows(for_details, scratch, experiment);
}

Error *experiment_run(Pool *pool, const Scenario *scenario, uint32_t runs, bool detailed,
                      Experiment *experiment) {
    Pool scratch = {0};
    *experiment = (Experiment){.runs = runs};
    Error *error = run_with(pool, &scratch, scenario, detailed, experiment);
    pool_free(&scratch);
    if (!detailed) {
        experiment->plan = (Plan){.scenario = *scenario};
        memset(experiment->analysed_ms, 0, sizeof experiment->analysed_ms);
    }
    return error;
}
