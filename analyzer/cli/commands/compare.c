#include "cli/parameters.h"
#include "cli/session.h"
#include "cli/source.h"
#include "cli/terminal.h"
#include "cli/ties.h"

#include "base/parallel.h"
#include "study/compare.h"

typedef struct {
    Session *session;
    Comparing comparing;
} Job;

static Error *compare_one(Pool *pool, Job *job, const char *operand) {
    Model model = session_model(job->session);
    Flows flows;
    Topology topology;
    Network network;
    TRY(session_read_operand(job->session, pool, operand, &topology));
    const size_t demands = topology.demands.count;
    TRY(session_choose_nodes(job->session, pool, &topology));
    option_flows_warn_left_out(job->session, pool, &topology.notes, topology.demands.count,
                               demands);
    const double inferred_pct = compare_inferred_lengths_pct(&topology);
    TRY(session_fill_lengths(job->session, pool, &topology));
    TRY(option_flows_of(job->session, pool, &topology, &topology.notes, &flows));
    model.flows = &flows;
    TRY(network_build(pool, &topology, &model, &network));
    TRY(ties_warn(job->session, &network));
    return compare_add(&job->comparing, &network, inferred_pct, operand);
}

static Error *compare_operand(void *context, size_t item, size_t worker) {
    (void)worker;
    Job *job = context;
    const char *operand = job->session->arguments.operands.texts[item];
    Pool pool = {0};
    Error *error = compare_one(&pool, job, operand);
    pool_free(&pool);
    if (error) {
        compare_add_failure(&job->comparing, operand, error);
    }
    error_free(error);
    return NULL;
}

static Error *run_compare(Session *session, Results *results) {
    if (option_given(session, OPT_NAME) || option_given(session, OPT_NODES)) {
        return error_usage(
            "--name and --nodes suit one file; compare reads X.nodes.csv beside each X");
    }
    Job job = {session, compare_begin(results)};
    session_note_traffic(session);
    session_note_model(session, NULL);
    TRY(parallel_for("comparing", session->arguments.operands.count, 1, compare_operand, &job));
    if (job.comparing.networks->row_count == 0) {
        session_show_notes(session);
        return error_new("none of the networks could be analysed");
    }
    SESSION_NOTE(session, "networks-compared",
                 "%zu analysed and %zu left out; each reduction is at its network's best site, and "
                 "--table summary has the intervals across networks",
                 job.comparing.networks->row_count, job.comparing.failed->row_count);
    return compare_finish(&job.comparing, option_number(session, OPT_CONFIDENCE));
}

const Command COMPARE_COMMAND = {
    .name = "compare",
    .usage = "FILE... [--out DIR]",
    .summary = "Set many networks side by side, with intervals across them",
    .example = "sdnscope compare os3e abilene --out compared",
    .tables = "networks|summary|failed|repairs",
    .operand = OPERAND_WORDS,
    .groups = MODEL_GROUPS,
    .options = (const OptionId[]){OPT_CONFIDENCE, OPT_FLOWS, OPT_BOTH_WAYS, OPT_MAX_DEPTH,
                                  OPT_HEADER, OPT_TIES, OPT_END},
    .own_help = (const OptionHelp[]){TIES_HELP_WITHOUT_RUNS, {OPT_END, NULL}},
    .run = run_compare};
