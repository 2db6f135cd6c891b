#include "simulation/experiment.h"

#include "analysis/sampling.h"
#include "base/parallel.h"
#include "base/text.h"
#include "model/setup.h"
#include "routing/multicast.h"
#include "simulation/footprint.h"

#include <stdatomic.h>
#include <stdio.h>

#define BATCH_BYTES 64e6
/* A value's share of a row of its table, with the names and intervals. */
#define TABLE_BYTES_A_VALUE 38.0
/* The rest is for the program, the network and what a footprint leaves out. */
#define SHARE_OF_MEMORY_TO_FILL 0.9
/* Runs go side by side only if each may take this many times its estimate, which errs low. */
#define HEADROOM 2.0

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
    size_t workers;
    size_t runs;           /* at most */
    double bytes_for_runs; /* of all workers together */
    atomic_bool ran_out;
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
    TRY(run_simulate(run, plan, variant, index, batch->bytes_for_runs / (double)batch->workers));
    TRY(measures_take(run, values));
    TRY(run_drain(run));
    return measures_take_setups(run, values);
}

static Error *run_task(void *context, size_t item, size_t worker) {
    (void)worker;
    Pool pool = {0};
    Run run = {0};
    Batch *batch = context;
    Error *error = run_item(&pool, batch, item, &run);
    const Footprint reached = run.plan ? run_footprint(&run) : (Footprint){0};
    pool_free(&run.pool);
    pool_free(&pool);
    if (error != error_no_memory()) {
        return error;
    }
    batch->ran_out = true;
    if (reached.flows == 0) {
        return error;
    }
    return footprint_outgrown(&batch->experiment->plan.scenario, reached, run.now);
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

static double batch_bytes(const Experiment *experiment, const Batch *batch) {
    return (double)(batch->runs * experiment->variant_count * batch->length * sizeof(double));
}

/* What lasts through all runs: the plan, the totals and the details. */
static double kept_bytes(const Experiment *experiment, double detail_values) {
    const double of_a_flow = sizeof(FlowEnds) + SCHEME_COUNT * sizeof(double);
    const double totals = (double)experiment->variant_count * MEASURE_COUNT * experiment->runs;
    return of_a_flow * experiment->plan.flow_count +
           (double)experiment->plan.sender_count * sizeof(Sender) + totals * sizeof(double) +
           detail_values * sizeof(Running);
}

static Error *require_room_for_tables(const Scenario *scenario, double bytes) {
    char remedy[160];
    (void)snprintf(remedy, sizeof remedy, "%s, or leave out --out, --db and --table flows",
                   footprint_fewer_flows(scenario));
    return memory_require(bytes, "a table of so many flows", remedy);
}

/* Takes as many workers as fit in memory, and refuses the experiment if not even one does. */
static Error *size_batch(const Experiment *experiment, bool detailed, Batch *batch) {
    const Plan *plan = &experiment->plan;
    const size_t variants = experiment->variant_count;
    batch->experiment = experiment;
    batch->length = sheet_start(plan, SHEET_COUNT);
    const double detail_values = detailed ? (double)(variants * batch->length) : 0;
    const double kept = kept_bytes(experiment, detail_values);
    if (plan->scenario.measures_each_flow) {
        TRY(require_room_for_tables(&plan->scenario, kept + detail_values * TABLE_BYTES_A_VALUE));
    }
    Footprint footprint;
    TRY(footprint_estimate(plan, &footprint));
    const double free_bytes = SHARE_OF_MEMORY_TO_FILL * memory_limit_bytes() - kept;
    batch->workers =
        (size_t)fmin((double)parallel_workers(INFINITY), (double)variants * experiment->runs);
    for (;; batch->workers--) {
        batch->runs = runs_in_a_batch(experiment, batch->length, batch->workers);
        batch->bytes_for_runs = free_bytes - batch_bytes(experiment, batch);
        const double wanted = HEADROOM * (double)batch->workers * footprint_bytes(footprint);
        if (batch->workers == 1 || wanted <= batch->bytes_for_runs) {
            break;
        }
    }
    return footprint_require(&plan->scenario, footprint, kept + batch_bytes(experiment, batch));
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

/* A run gives the same whenever it is made, so those that did not fit side by side start again. */
static Error *run_items(Batch *batch, size_t count) {
    for (;;) {
        batch->ran_out = false;
        Error *error = parallel_for("simulating", count, batch->workers, run_task, batch);
        if (!batch->ran_out || batch->workers == 1) {
            return error;
        }
        error_free(error);
        batch->workers /= 2;
    }
}

static Error *run_batch(const Experiment *experiment, Batch *batch, uint32_t runs) {
    const size_t variants = experiment->variant_count;
    TRY(run_items(batch, runs * variants));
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
    Batch batch = {0};
    TRY(size_batch(experiment, detailed, &batch));
    TRY(make_room_for_results(pool, experiment, batch.length, detailed));
    const size_t at_once = batch.runs;
    batch.values = POOL_ARRAY(scratch, double, at_once * experiment->variant_count * batch.length);
    TRY(pool_check(scratch));
    Stage stage;
    Error *error = NULL;
    stage_begin(&stage, "simulating", experiment->runs);
    for (; batch.first_run < experiment->runs && !error; batch.first_run += (uint32_t)at_once) {
        const uint32_t runs = (uint32_t)fmin((double)at_once, experiment->runs - batch.first_run);
        stage_step(&stage, runs);
        error = run_batch(experiment, &batch, runs);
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

Error *experiment_check(const Scenario *scenario, uint32_t runs) {
    Pool scratch = {0};
    Experiment experiment = {.runs = runs};
    Error *error = plan_build(&scratch, scenario, &experiment.plan);
    if (!error) {
        list_variants(&scratch, &experiment);
        error = size_batch(&experiment, false, &(Batch){0});
    }
    pool_free(&scratch);
    return error;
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
