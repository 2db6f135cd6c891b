#include "cli/commands/score_inputs.h"
#include "cli/parameters.h"
#include "cli/placement_options.h"
#include "cli/strict.h"
#include "cli/terminal.h"
#include "cli/ties.h"

#include "base/parallel.h"
#include "base/progress.h"
#include "base/text.h"

typedef struct {
    Session *session;
    Results *results;
    ScoreInputs inputs;
    ScoredMethods methods;
    ScoreRows scores;
    Results remarks; /* holds the two tables below until those of the scores are made */
    Table *failed;
    Table *repairs;
    size_t scored; /* networks */
} Job;

static bool file_has_label(const ScoreInputs *inputs, const char *label) {
    for (const ScoreInput *input = inputs->items; input < inputs->items + inputs->count; input++) {
        for (size_t i = 0; i < input->given.count; i++) {
            if (same_text(input->given.items[i].label, label)) {
                return true;
            }
        }
    }
    return false;
}

/* The user's "greedy" and ours must not be averaged together. */
static void label_methods(Job *job) {
    Pool *pool = &job->session->pool;
    for (size_t i = 0; i < job->methods.count; i++) {
        const char *name = word_at(pool, METHOD_CHOICES, (int)job->methods.items[i]);
        job->methods.labels[i] =
            file_has_label(&job->inputs, name) ? pool_format(pool, "%s (sdnscope)", name) : name;
    }
}

static void add_remarks(Job *job, const ScoreInput *input, const Notes *notes) {
    if (job->inputs.count == 1) {
        notes_add_all(&job->results->notes, job->results->pool, notes);
        return;
    }
    for (size_t i = 0; i < notes->count; i++) {
        const Note *note = &notes->items[i];
        TABLE_ROW(job->repairs, cell_text(input->operand),
                  cell_text(note_line(job->results->pool, note)));
        if (note->severity == SEVERITY_WARNING) {
            RESULTS_WARN(job->results, "network-warning", "%s: %s", input->operand, note->text);
        } else if (word_in(note->id, "hops-or-length|capacities|" NOTE_SEVERAL_CONTROLLERS) &&
                   !notes_find(&job->results->notes, note->id)) {
            /* These change what the optimum is, so the first of each is shown. */
            RESULTS_NOTE(job->results, note->id, "%s: %s", input->operand, note->text);
        }
    }
}

static void leave_out(Job *job, const ScoreInput *input, const char *why) {
    const size_t rows = input->given.count;
    TABLE_ROW(job->failed, cell_text(input->operand), cell_text(why));
    RESULTS_WARN(
        job->results, "network-left-out", "left out %s%s: %s", input->operand,
        rows > 0 ? pool_format(job->results->pool, " and its %zu placement%s", rows, plural(rows))
                 : "",
        why);
}

/* The options that name nodes or flows are read anew for each network. */
static void make_current(Session *session, const ScoreInput *input) {
    session->stored = input->stored;
    session->topology = input->topology;
    session->network = (Network){0};
    session->flows = (Flows){0};
}

static Error *read_request(const Job *job, const ScoreInput *input, PlaceRequest *request) {
    Session *session = job->session;
    TRY(placement_request_read(session, request));
    TRY(placement_counts_read(session, request));
    if (isfinite(request->deadline_s)) {
        request->deadline_s = clock_seconds() + option_number(session, OPT_TIME_LIMIT);
    }
    const bool uses_counts = job->methods.count > 0 || request->first_k == K_ANY;
    option_needs(session, OPT_CONTROLLERS, uses_counts,
                 "--method, since a given placement has its own size");
    /* The problem is prepared for single sites only where k starts at 1. */
    for (size_t i = 0; i < input->given.count && !uses_counts; i++) {
        if (input->given.items[i].sites.count == 1) {
            request->first_k = 1;
            request->last_k = 1;
        }
    }
    return NULL;
}

static Error *open_placer(Job *job, const ScoreInput *input, Pool *pool, Results *notes,
                          Placer **placer) {
    Session *session = job->session;
    const Network *network = NULL;
    PlaceRequest request;
    TRY(read_request(job, input, &request));
    TRY(session_network(session, &network));
    if (placement_depends_on_ties(network, &request, job->methods.items, job->methods.count)) {
        TRY(ties_warn(session, network));
    }
    placement_options_need(session, network, &request);
    return placer_open(pool, network, &request, notes, placer);
}

static Error *score_input(Job *job, Pool *pool, size_t index) {
    const ScoreInput *input = &job->inputs.items[index];
    Results notes = {.pool = pool};
    Placer *placer = NULL;
    make_current(job->session, input);
    Error *error = open_placer(job, input, pool, &notes, &placer);
    if (error && (job->inputs.count == 1 || error_exit_status(error) != 1)) {
        return error;
    }
    if (error) {
        leave_out(job, input, error_message(error));
        error_free(error);
        return strict_check_notes(job->session, &job->results->notes);
    }
    const ScoreRequest request = {.network = input->name,
                                  .sample = input->twin,
                                  .is_twin = input->twin != index,
                                  .given = input->given,
                                  .methods = &job->methods};
    const size_t before = job->scores.count;
    Notes skipped = {0};
    TRY(score_network(job->results->pool, placer, &request, &job->scores, &skipped));
    job->scored += job->scores.count > before;
    for (size_t i = 0; i < skipped.count; i++) {
        const Note *note = &skipped.items[i];
        TABLE_ROW(job->failed, cell_text(input->operand), cell_text(note->text));
        RESULTS_WARN(job->results, note->id, "%s: %s", input->operand, note->text);
    }
    if (request.is_twin) {
        RESULTS_NOTE(job->results, "same-network",
                     "%s is the same network as %s, and the two count as one in the summary",
                     input->operand, job->inputs.items[input->twin].operand);
    }
    add_remarks(job, input, &notes.notes);
    return NULL;
}

static Error *score_operand(void *context, size_t index, size_t worker) {
    (void)worker;
    Job *job = context;
    const ScoreInput *input = &job->inputs.items[index];
    if (input->failure) {
        leave_out(job, input, input->failure);
        return NULL;
    }
    if (input->given.count + job->methods.count == 0) {
        leave_out(job, input, "no row of --placements names it");
        return NULL;
    }
    if (job->inputs.count > 1) {
        add_remarks(job, input, &input->topology.notes);
    }
    Pool pool = {0};
    Error *error = score_input(job, &pool, index);
    pool_free(&pool);
    return error;
}

/* A stored run, and a page, belong to one network or to none. */
static void forget_networks(Job *job) {
    Session *session = job->session;
    make_current(session, &(ScoreInput){0});
    if (option_given(session, OPT_DB)) {
        SESSION_WARN(session, "run-not-recorded",
                     "a stored run belongs to one network, so this one is not recorded; --out "
                     "keeps its tables");
    }
    store_close(session->store);
    session->store = NULL;
    RESULTS_NOTE(job->results, "networks-scored",
                 "%zu of %zu networks scored; --table summary has the mean gaps%s", job->scored,
                 job->inputs.count,
                 job->failed->row_count > 0 ? ", and --table failed what was left out" : "");
}

static Error *read_methods(Job *job) {
    Session *session = job->session;
    if (!option_given(session, OPT_METHODS)) {
        return option_given(session, OPT_PLACEMENTS)
                   ? NULL
                   : error_usage("say what to score: --placements FILE, or our own methods, as "
                                 "--method greedy,degree -k 1..5");
    }
    if (!option_given(session, OPT_CONTROLLERS)) {
        return error_usage("say how many controllers --method places, as -k 3 or -k 1..5");
    }
    return placement_methods_read(session, OPT_METHODS, job->methods.items, &job->methods.count);
}

static Error *run_score(Session *session, Results *results) {
    Job job = {.session = session, .results = results, .remarks = {.pool = results->pool}};
    job.failed = results_add(&job.remarks, "failed", "file:text error:text");
    job.repairs = results_add(&job.remarks, "repairs", "file:text note:text");
    TRY(read_methods(&job));
    TRY(score_inputs_read(session, &job.inputs));
    label_methods(&job);
    option_needs(session, OPT_NAME, true, "one network");
    TRY(parallel_for("scoring", job.inputs.count, 1, score_operand, &job));
    if (job.scores.count == 0) {
        session_show_notes(session);
        return error_new("nothing could be scored, as the warnings above explain");
    }
    if (job.inputs.count > 1) {
        forget_networks(&job);
    }
    TRY(score_tables_add(results, &job.scores, option_number(session, OPT_CONFIDENCE)));
    option_needs(session, OPT_RESTARTS, job.scores.used_restarts,
                 "k-medoids, random, or a local search that starts more than once");
    option_needs(session, OPT_CONFIDENCE, job.scored > 1, "two networks or more");
    results->tables[results->table_count++] = *job.failed;
    results->tables[results->table_count++] = *job.repairs;
    return results_check(&job.remarks);
}

const Command SCORE_COMMAND = {
    .name = "score",
    .usage = "TOPOLOGY... [--placements FILE] [--method A,B -k K]",
    .summary = "Give placements' gaps to the optimum, on one network or many",
    .example = "sdnscope score os3e abilene --method greedy,degree -k 1..5 --table summary",
    .tables = "scores|summary|sizes|failed|repairs",
    .operand = OPERAND_WORDS,
    .groups = MODEL_GROUPS,
    .options = (const OptionId[]){OPT_PLACEMENTS, OPT_METHODS, OPT_CONTROLLERS, OPT_CONFIDENCE,
                                  PLACEMENT_OPTIONS, OPT_TIES, OPT_END},

    .own_help =
        (const OptionHelp[]){

            {OPT_CONTROLLERS, "let each method place this many controllers, or each number of a "
                              "range such as 1..5; with any, the best may have any size"},
            {OPT_AT_MOST, "allow only placements that score at most VALUE on OBJECTIVE; a given "
                          "one that does not is infeasible, and has no gap"},
            {OPT_TIME_LIMIT, "stop searching each network after this time, and take the best so "
                             "far, with a bound on the optimum"},
            TIES_HELP_WITHOUT_RUNS,
            {OPT_END, NULL}},
    .recorded = true,
    .run = run_score};
