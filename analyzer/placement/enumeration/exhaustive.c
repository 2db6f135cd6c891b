#include "placement/enumeration/exhaustive.h"

#include "placement/budget.h"
#include "placement/objectives/list.h"

#include <string.h>

/* The last release that changed what a checkpoint's bytes mean. Raising it makes enumerations start
 * afresh, as they must if a score or the packed tally changes. */
#define CHECKPOINTS_SINCE "1.0.0"

/* For each rank, whatever its threads; fewer where the clock is watched. */
enum { CHUNKS_A_ROUND = 128, CHUNKS_A_TIMED_ROUND = 32 };

typedef struct {
    _Alignas(64) Pool pool;
    Tally tally;
} Worker;

typedef struct {
    Pool *pool;
    const ExhaustiveRequest *request;
    const Host *host;
    Enumerated *enumerated;
    Worker *workers;
    size_t worker_count;
    uint32_t ranks;
    Tally own; /* this rank's part of a round */
    Tally received;
    Text bytes;
    Checksum key;
    bool saves_checkpoints;
    uint64_t first_chunk; /* of the chunks in hand, `stride` apart */
    uint64_t stride;
    double chunk_operations;
} Job;

/* Adds nothing where every pair of nodes is a flow of the same rate, so older checkpoints hold. */
static void add_traffic(ChecksumState *state, const Flows *flows) {
    if (!flows_are_uniform(flows)) {
        const Checksum traffic = flows_checksum(flows);
        checksum_add_text(state, traffic.hex);
    }
}

/* Adds nothing where a header holds any route, for the same reason. */
static void add_depth(ChecksumState *state, const Model *model) {
    if (model->max_depth != NO_DEPTH_LIMIT) {
        const double depth[] = {model->max_depth, model->header};
        checksum_add_text(state, "depth");
        checksum_add(state, depth, sizeof depth);
    }
}

/* Its number does not tell one sum from another, nor what the sites cost. */
static void add_details(ChecksumState *state, const Problem *problem, const Objective *objective) {
    if (objective->term_count > 0) {
        checksum_add_text(state, objective->name);
    }
    if (objective->needs & NEEDS_SITE_COSTS) {
        checksum_add(state, problem->site_cost, problem->sites.count * sizeof(double));
    }
}

static void add_limits(ChecksumState *state, const Problem *problem) {
    const Limits *limits = &problem->limits;
    for (size_t i = 0; i < limits->count; i++) {
        const double limit[] = {objective_number(limits->items[i].objective),
                                limits->items[i].most};
        checksum_add_text(state, "at most");
        checksum_add(state, limit, sizeof limit);
        add_details(state, problem, limits->items[i].objective);
    }
}

/* Of all that decides the result, so that no checkpoint is used for another problem or layout. */
static Checksum job_key(const Problem *problem, const ExhaustiveRequest *request,
                        const Enumeration *enumeration) {
    const Model *model = &problem->network->model;
    const ProblemTerms *terms = &problem->terms;
    const double numbers[] = {request->k,
                              request->keeps_front,
                              (double)enumeration_chunks(enumeration),
                              sizeof(ScoreTally),
                              model->routing,
                              model->controller_delay_ms,
                              model->install_delay_ms,
                              terms->controller_failures,
                              terms->outages.count,
                              terms->outages.failing,
                              problem->required_rows.count};
    const Checksum topology = topology_checksum(problem->network->topology);
    ChecksumState state = checksum_start();
    checksum_add_text(&state, CHECKPOINTS_SINCE);
    checksum_add_text(&state, topology.hex);
    checksum_add(&state, numbers, sizeof numbers);
    for (size_t i = 0; i < request->objectives.count; i++) {
        const uint32_t number = objective_number(request->objectives.items[i]);
        checksum_add(&state, &number, sizeof number);
        add_details(&state, problem, request->objectives.items[i]);
    }
    checksum_add(&state, problem->network->data_ms,
                 problem->network->graph.link_count * sizeof(double));
    checksum_add(&state, problem->network->control_ms,
                 problem->network->graph.link_count * sizeof(double));
    checksum_add(&state, problem->sites.nodes, problem->sites.count * sizeof(uint32_t));
    checksum_add(&state, problem->required_rows.rows,
                 problem->required_rows.count * sizeof(uint32_t));
    checksum_add(&state, problem->free_rows.rows, problem->free_rows.count * sizeof(uint32_t));
    add_traffic(&state, &problem->network->flows);
    add_depth(&state, model);
    add_limits(&state, problem);
    if (terms->outages.ignores_lone_nodes) {
        checksum_add_text(&state, "lone nodes ignored");
    }
    return checksum_finish(&state);
}

static Error *visit_chunk(void *context, size_t item, size_t worker) {
    const Job *job = context;
    enumeration_visit(job->enumerated->enumeration, job->first_chunk + item * job->stride, worker,
                      &job->workers[worker].tally);
    return pool_check(&job->workers[worker].pool);
}

/* Visits `count` chunks into `own`. */
static Error *visit_chunks(Job *job, uint64_t first, uint64_t stride, size_t count) {
    job->first_chunk = first;
    job->stride = stride;
    tally_reset(&job->own, &job->enumerated->tally);
    for (size_t i = 0; i < job->worker_count; i++) {
        tally_reset(&job->workers[i].tally, &job->own);
    }
    TRY(parallel_for(NULL, count, job->worker_count, visit_chunk, job));
    for (size_t i = 0; i < job->worker_count; i++) {
        tally_merge(&job->own, &job->workers[i].tally);
    }
    return pool_check(job->pool);
}

/* Every rank gets rank `from`'s `sent` as `received`. */
static Error *share(Job *job, uint32_t from, const Tally *sent, Tally *received) {
    Pool scratch = {0};
    tally_pack(sent, &job->bytes);
    TRY(pool_check(job->pool));
    const void *bytes = job->bytes.data;
    size_t size = job->bytes.length;
    Error *error = NULL;
    if (job->ranks > 1) {
        error = job->host->broadcast(job->host->context, &scratch, from, &bytes, &size);
    }
    if (!error && !tally_unpack(bytes, size, received)) {
        error = error_new(
            "rank %u sent a tally of another size; run the same sdnscope on every node", from);
    }
    pool_free(&scratch);
    return error;
}

/* Scores of different problems must never be merged. */
static Error *check_same_problem(Job *job) {
    for (uint32_t from = 0; job->ranks > 1 && from < job->ranks; from++) {
        const void *key = job->key.hex;
        size_t size = sizeof job->key.hex;
        TRY(job->host->broadcast(job->host->context, job->pool, from, &key, &size));
        if (size != sizeof job->key.hex || memcmp(key, job->key.hex, size) != 0) {
            return error_new("ranks %u and %u have different problems; give every rank the same "
                             "files, lists of sites included",
                             job->host->rank, from);
        }
    }
    return NULL;
}

static Error *resume(Job *job) {
    const Host *host = job->host;
    Tally *tally = &job->enumerated->tally;
    const void *bytes = NULL;
    size_t size = 0;
    if (host->load) {
        TRY(host->load(host->context, job->pool, job->key.hex, &bytes, &size));
    }
    const bool resumed = bytes && tally_unpack(bytes, size, tally);
    tally->stop = false;
    if (resumed && host->announce) {
        host->announce(host->context,
                       pool_format(job->pool,
                                   "k = %u: resuming from a checkpoint, with %.1f %% done",
                                   job->request->k,
                                   100.0 * (double)tally->chunks_done /
                                       (double)enumeration_chunks(job->enumerated->enumeration)));
    }
    return share(job, 0, tally, tally);
}

/* About how many fit before the deadline. Ranks must agree on a round, so they take no count. */
static double chunks_in_time(const Job *job) {
    if (job->ranks > 1) {
        return INFINITY;
    }
    return (job->request->deadline_s - clock_seconds()) * OPERATIONS_A_SECOND /
           job->chunk_operations;
}

/* Times a few chunks from all over the range. */
static Error *announce_duration(Job *job) {
    const uint64_t chunks = enumeration_chunks(job->enumerated->enumeration);
    const size_t chunks_a_worker = 6;
    const size_t fewest_samples_worth_timing = 8;
    const double long_s = 60;
    const size_t sample = chunks_a_worker * job->worker_count;
    if (!job->host->announce ||
        chunks_in_time(job) < (double)(fewest_samples_worth_timing * sample)) {
        return NULL;
    }
    double seconds = 0;
    if (chunks > fewest_samples_worth_timing * sample) {
        const double started = clock_seconds();
        TRY(visit_chunks(job, chunks / sample / 2, chunks / sample, sample));
        seconds = (clock_seconds() - started) / (double)sample *
                  (double)(chunks - job->enumerated->tally.chunks_done) / job->ranks;
    }
    const char *advice = "";
    if (seconds > long_s && !job->host->save) {
        advice = "; with --db it can resume after a kill";
    }
    char duration[DURATION_TEXT_SIZE];
    job->host->announce(
        job->host->context,
        pool_format(job->pool, "k = %u: listing %llu placements will take %s %s%s", job->request->k,
                    (unsigned long long)enumeration_placements(job->enumerated->enumeration),
                    seconds < 1 ? "under" : "about", duration_text(duration, seconds), advice));
    return NULL;
}

static Error *checkpoint(Job *job) {
    tally_pack(&job->enumerated->tally, &job->bytes);
    TRY(pool_check(job->pool));
    const Host *host = job->host;
    Error *error = host->save(host->context, job->key.hex, job->bytes.data, job->bytes.length);
    if (!error_is_unwritable(error)) {
        return error;
    }
    if (host->announce) {
        host->announce(host->context, pool_format(job->pool, "going on without checkpoints (%s)",
                                                  error_message(error)));
    }
    error_free(error);
    job->saves_checkpoints = false;
    return NULL;
}

/* The ranks take turns at the next `count` chunks, and each merges what all found. */
static Error *run_round(Job *job, uint64_t count) {
    Tally *tally = &job->enumerated->tally;
    const uint64_t ranks = job->ranks;
    TRY(visit_chunks(job, tally->chunks_done + job->host->rank, job->ranks,
                     (count + ranks - 1 - job->host->rank) / ranks));
    job->own.stop = clock_seconds() >= job->request->deadline_s;
    for (uint32_t from = 0; from < job->ranks; from++) {
        TRY(share(job, from, &job->own, &job->received));
        tally_merge(tally, &job->received);
    }
    tally->chunks_done += count;
    return NULL;
}

static Error *run_rounds(Job *job) {
    const bool is_timed = isfinite(job->request->deadline_s);
    const double longest_round =
        (double)job->ranks * (is_timed ? CHUNKS_A_TIMED_ROUND : CHUNKS_A_ROUND);
    const uint64_t chunks = enumeration_chunks(job->enumerated->enumeration);
    Tally *tally = &job->enumerated->tally;
    const uint64_t resumed_at = tally->chunks_done;
    const double started = clock_seconds();
    double saved_s = started;
    while (tally->chunks_done < chunks && !tally->stop) {
        const uint64_t round =
            (uint64_t)fmin(longest_round, fmax((double)job->worker_count, chunks_in_time(job)));
        const uint64_t count =
            chunks - tally->chunks_done < round ? chunks - tally->chunks_done : round;
        TRY(run_round(job, count));
        const bool was_long = tally->chunks_done == chunks && saved_s > started;
        const bool is_due = clock_seconds() - saved_s >= job->host->checkpoint_every_s;
        if (job->saves_checkpoints && (tally->stop || was_long || is_due)) {
            TRY(checkpoint(job));
            saved_s = clock_seconds();
        }
        const double done =
            (double)(tally->chunks_done - resumed_at) / (double)(chunks - resumed_at);
        progress_report("listing placements", tally->stop ? 1 : done, started);
    }
    return NULL;
}

static bool guesses_hold(const Tally *tally) {
    const double tolerance = 1e-10;
    bool hold = true;
    for (size_t i = 0; i < tally->width; i++) {
        hold &= fabs(tally->scores[i].guess - tally->scores[i].best) <=
                tolerance * tally->scores[i].best;
    }
    return hold;
}

/* A second pass, with the true bests for guesses. If the time runs out, the first pass stands. */
static Error *count_again(Job *job) {
    Enumerated *enumerated = job->enumerated;
    const size_t width = job->request->objectives.count;
    Tally first = tally_make(job->pool, width, job->request->keeps_front);
    TRY(share(job, 0, &enumerated->tally, &first));
    for (size_t i = 0; i < width; i++) {
        enumerated->tally.scores[i].guess = enumerated->tally.scores[i].best;
    }
    tally_reset(&enumerated->tally, &enumerated->tally);
    if (job->host->announce) {
        job->host->announce(job->host->context,
                            "the best was lower than the search had found, so a second pass "
                            "counts those within 10 % of it");
    }
    TRY(run_rounds(job));
    if (enumerated->tally.chunks_done != first.chunks_done) {
        enumerated->tally = first;
    }
    return NULL;
}

static Error *run_job(Job *job, const Problem *problem) {
    const ExhaustiveRequest *request = job->request;
    Enumerated *enumerated = job->enumerated;
    const size_t width = request->objectives.count;
    TRY(enumeration_make(job->pool, problem, &request->objectives, request->k, job->worker_count,
                         &enumerated->enumeration));
    enumerated->tally = tally_make(job->pool, width, request->keeps_front);
    job->own = tally_make(job->pool, width, request->keeps_front);
    job->received = tally_make(job->pool, width, request->keeps_front);
    TRY(pool_check(job->pool));
    for (size_t i = 0; i < job->worker_count; i++) {
        job->workers[i].tally = tally_make(&job->workers[i].pool, width, request->keeps_front);
        TRY(pool_check(&job->workers[i].pool));
    }
    for (size_t i = 0; i < width; i++) {
        const Objective *objective = request->objectives.items[i];
        tally_set_scale(&enumerated->tally, i, request->guesses[i],
                        objective_ceiling(objective, problem),
                        objective_counts_switches(objective, problem));
    }
    tally_reset(&enumerated->tally, &enumerated->tally);
    job->chunk_operations = enumeration_cost(problem, &request->objectives, request->k) /
                            (double)enumeration_chunks(enumerated->enumeration);
    job->key = job_key(problem, request, enumerated->enumeration);
    TRY(check_same_problem(job));
    TRY(resume(job));
    TRY(announce_duration(job));
    TRY(run_rounds(job));
    enumerated->complete =
        enumerated->tally.chunks_done == enumeration_chunks(enumerated->enumeration);
    if (enumerated->complete && !guesses_hold(&enumerated->tally) && !enumerated->tally.stop) {
        TRY(count_again(job));
    }
    enumerated->shares_known = enumerated->complete && guesses_hold(&enumerated->tally);
    return NULL;
}

Error *exhaustive_run(Pool *pool, const Problem *problem, const ExhaustiveRequest *request,
                      const Host *host, Enumerated *enumerated) {
    const size_t workers =
        parallel_workers(enumeration_cost(problem, &request->objectives, request->k));
    Job job = {.pool = pool,
               .request = request,
               .host = host,
               .enumerated = enumerated,
               .workers = pool_alloc_aligned(pool, workers, sizeof(Worker)),
               .worker_count = workers,
               .ranks = host->ranks > 1 ? host->ranks : 1,
               .saves_checkpoints = host->save != NULL,
               .bytes = {.pool = pool}};
    TRY(pool_check(pool));
    Error *error = run_job(&job, problem);
    for (size_t i = 0; i < workers; i++) {
        pool_free(&job.workers[i].pool);
    }
    return error;
}
