#include "simulation/experiment.h"

#include "base/parallel.h"
#include "base/text.h"
#include "routing/multicast.h"

#define BATCH_BYTES 64e6
#define BYTES_OF_A_FLOW_AT_WORK 1000.0

static void list_variants(Pool *pool, Experiment *experiment) {
    const Scenario *scenario = &experiment->plan.scenario;
    const char *choices = scenario->multicast ? TREE_CHOICES : BALANCE_CHOICES;
    int count = scenario->multicast ? TREE_KINDS : scenario->balance ? BALANCE_KINDS : 1;
    for (uint32_t node = 0; scenario->multicast && node < scenario->network->node_count; node++) {
        count = isnan(experiment->plan.switch_mbps[node]) ? TREE_EXTENDED : count;
    }
    for (int choice = 0; choice < count; choice++) {
        for (Scheme scheme = 0; scheme < SCHEME_COUNT; scheme++) {
            if (scenario->schemes[scheme]) {
                experiment->variants[experiment->variant_count++] =
                    (Variant){scheme, choice,
                              count > 1 ? word_at(pool, choices, choice)
                                        : word_at(pool, ROUTING_CHOICES, (int)scenario->routing)};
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

static Error *run_task(void *context, size_t item, size_t worker) {
    (void)worker;
    const Batch *batch = context;
    const Experiment *experiment = batch->experiment;
    Run run;
    Error *error = run_simulate(&run, &experiment->plan,
                                experiment->variants[item % experiment->variant_count],
                                batch->first_run + (uint32_t)(item / experiment->variant_count));
    error = error ? error : measures_take(&run, batch->values + item * batch->length);
    error = error ? error : run_drain(&run);
    error = error ? error : measures_take_setups(&run, batch->values + item * batch->length);
    pool_free(&run.pool);
    return error;
}

/* The thesis's figure for flow tables: the mean over switches of each one's own reduction. */
static double mean_switch_reduction(const Plan *plan, const double *before, const double *after) {
    double sum = 0;
    double count = 0;
    for (size_t at = sheet_start(plan, SHEET_SWITCHES); at < sheet_start(plan, SHEET_LINKS);
         at += SHEET_FORMS[SHEET_SWITCHES].width) {
        sum += before[at] > 0 ? reduction_pct(before[at], after[at]) : 0;
        count += before[at] > 0;
    }
    return count > 0 ? sum / count : NAN;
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
    for (size_t i = 0; experiment->details[variant] && i < length; i++) {
        Running *running = &experiment->details[variant][i];
        if (!isnan(values[i])) {
            const double distance = values[i] - running->mean;
            running->mean += distance / ++running->count;
            running->squares += distance * (values[i] - running->mean);
        }
    }
}

/* Runs are taken in batches and absorbed in order, so neither memory nor any sum depends on how
 * many runs or threads there are. */
static Error *run_all(Pool *pool, Pool *scratch, Experiment *experiment, bool detailed) {
    const size_t variants = experiment->variant_count;
    const size_t length = sheet_start(&experiment->plan, SHEET_COUNT);
    const size_t workers =
        (size_t)fmin((double)parallel_workers(INFINITY), (double)variants * experiment->runs);
    const size_t at_once = (size_t)fmin(
        experiment->runs,
        ceil(fmax((double)workers, BATCH_BYTES / 8 / (double)length) / (double)variants));
    TRY(memory_require((double)(variants * length) * (80.0 + 8.0 * (double)at_once) +
                           BYTES_OF_A_FLOW_AT_WORK * (double)workers * experiment->plan.flow_count,
                       "simulating so many flows", "choose fewer with --sources, --from or --to"));
    Batch batch = {experiment, 0, length, POOL_ARRAY(scratch, double, at_once *variants *length)};
    experiment->totals = POOL_ARRAY(pool, double, variants *MEASURE_COUNT * experiment->runs);
    for (size_t i = 0; i < variants; i++) {
        experiment->details[i] = detailed ? POOL_ARRAY(pool, Running, length) : NULL;
        experiment->switch_reduction[i] = POOL_ARRAY(pool, double, experiment->runs);
    }
    TRY(pool_check(pool));
    TRY(pool_check(scratch));
    for (; batch.first_run < experiment->runs; batch.first_run += (uint32_t)at_once) {
        const uint32_t runs = (uint32_t)fmin((double)at_once, experiment->runs - batch.first_run);
        TRY(parallel_for("simulating", runs * variants, workers, run_task, &batch));
        for (uint32_t run = 0; run < runs; run++) {
            for (size_t i = 0; i < variants; i++) {
                absorb(experiment, i, batch.first_run + run,
                       batch.values + (run * variants + i) * length, length);
            }
        }
    }
    return NULL;
}

static Error *analyse_flows(Pool *pool, Pool *scratch, Experiment *experiment) {
    const Plan *plan = &experiment->plan;
    const Scenario *scenario = &plan->scenario;
    const bool known =
        scenario->routing <= ROUTING_LENGTH && !scenario->multicast && !scenario->balance;
    SourceFlows *found = source_flows_make(scratch, scenario->network, 1);
    for (Scheme scheme = 0; scheme < SCHEME_COUNT; scheme++) {
        double *ms = experiment->analysed_ms[scheme] = POOL_ARRAY(pool, double, plan->flow_count);
        double worst = NAN;
        TRY(pool_check(pool));
        TRY(pool_check(scratch));
        for (uint32_t i = 0; i < plan->flow_count; i++) {
            const FlowEnds ends = plan->flows[i];
            if (known && (i == 0 || ends.source != plan->flows[i - 1].source)) {
                source_flows_find(found, scenario->network, &plan->channels[0].plane, ends.source);
            }
            ms[i] = known ? found->ms[scheme][flow_to(ends.source, ends.target)] : NAN;
            worst = fmax(worst, ms[i]);
        }
        experiment->analysed[METRIC_MEAN][scheme] = mean_of(ms, plan->flow_count);
        experiment->analysed[METRIC_WORST][scheme] = worst;
        experiment->analysed[METRIC_SD][scheme] = sd_of(ms, plan->flow_count);
    }
    return NULL;
}

static Error *run_with(Pool *pool, Pool *scratch, const Scenario *scenario, bool detailed,
                       Experiment *experiment) {
    TRY(plan_build(detailed ? pool : scratch, scenario, &experiment->plan));
    list_variants(pool, experiment);
    TRY(run_all(pool, scratch, experiment, detailed));
    return analyse_flows(detailed ? pool : scratch, scratch, experiment);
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
