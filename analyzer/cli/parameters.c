#include "cli/parameters.h"

#include "analysis/cautions.h"
#include "base/text.h"
#include "cli/strict.h"
#include "cli/terminal.h"
#include "model/header.h"
#include "placement/problem.h"
#include "routing/router.h"

Model session_model(const Session *session) {
    Model model = model_default();
    model.routing = (Routing)option_whole(session, OPT_ROUTING);
    if (model.routing > ROUTING_LENGTH) {
        model.route_data = policy_route_data;
    }
    model.speed_m_per_s = option_number(session, OPT_SPEED);
    model.rate_for_all = option_given(session, OPT_RATE);
    if (model.rate_for_all) {
        model.rate_bps = option_number(session, OPT_RATE);
    }
    model.data_bytes = option_number(session, OPT_DATA_BYTES);
    model.control_bytes = option_number(session, OPT_CONTROL_BYTES);
    model.stretch = option_number(session, OPT_STRETCH);
    model.controller_delay_ms = option_number(session, OPT_CONTROLLER_DELAY);
    model.install_delay_ms = option_number(session, OPT_INSTALL_DELAY);
    if (command_takes(session->arguments.command, OPT_MAX_DEPTH)) {
        model.max_depth = option_whole(session, OPT_MAX_DEPTH);
    }
    if (command_takes(session->arguments.command, OPT_HEADER)) {
        model.header = (Header)option_whole(session, OPT_HEADER);
        option_needs(session, OPT_HEADER, model.max_depth != NO_DEPTH_LIMIT, "--max-depth");
    }
    return model;
}

Error *session_model_with_flows(Session *session, Model *model) {
    *model = session_model(session);
    return session_flows(session, &model->flows);
}

/* What follows "links at 1000 Mbit/s". */
static const char *rate_exceptions(Pool *pool, const Model *model, const Topology *topology) {
    if (model->rate_for_all) {
        return "";
    }
    if (!topology) {
        return ", or their own bandwidth";
    }
    uint32_t own_rates = 0;
    for (uint32_t i = 0; i < topology->link_count; i++) {
        if (topology->links[i].field[LINK_BANDWIDTH] > 0) {
            own_rates++;
        }
    }
    if (own_rates == 0) {
        return "";
    }
    return pool_format(pool, ", but %u at their own bandwidth", own_rates);
}

static void note_two_bandwidths(Session *session, const Topology *topology) {
    uint32_t count = 0;
    for (uint32_t i = 0; i < topology->link_count; i++) {
        count += isnan(topology->links[i].field[LINK_REVERSE_BANDWIDTH]) ? 0U : 1U;
    }
    if (count > 0) {
        SESSION_NOTE(session, "model-directions",
                     "the bandwidth differs by direction on %u of the %u links: calculated delays "
                     "take the smaller, and loads, policies and simulated packets that of the "
                     "direction travelled",
                     count, topology->link_count);
    }
}

void session_note_header(Session *session) {
    const Model model = session_model(session);
    if (model.max_depth != NO_DEPTH_LIMIT) {
        SESSION_NOTE(session, NOTE_HEADER, NOTE_HEADER_OPENING "%u %s%s", model.max_depth,
                     header_label_noun(model.header), model.max_depth == 1 ? "" : "s");
    }
}

void session_note_delays(Session *session, const Topology *topology) {
    const Model model = session_model(session);
    const char *exceptions = rate_exceptions(&session->pool, &model, topology);
    SESSION_NOTE(session, "model-links",
                 "routes by %s; signals at %g m/s; stretch %g; links at %g Mbit/s%s",
                 option_text(session, OPT_ROUTING), model.speed_m_per_s, model.stretch,
                 model.rate_bps / 1e6, exceptions);
    SESSION_NOTE(
        session, "model-packets",
        "packets of %g (data) and %g (control) bytes; controller delay %g ms; install delay %g ms",
        model.data_bytes, model.control_bytes, model.controller_delay_ms, model.install_delay_ms);
    if (topology && !model.rate_for_all) {
        note_two_bandwidths(session, topology);
    }
}

void session_note_model(Session *session, const Topology *topology) {
    session_note_delays(session, topology);
    session_note_header(session);
    session_show_notes(session);
}

Error *session_network(Session *session, const Network **network) {
    Model model;
    TRY(session_model_with_flows(session, &model));
    const bool counts_hops = command_takes(session->arguments.command, OPT_METRIC) &&
                             option_whole(session, OPT_METRIC) == METRIC_HOPS;
    if (!session->network.topology && counts_hops) {
        TRY(network_build_untimed(&session->pool, &session->topology, &model, &session->network));
    } else if (!session->network.topology) {
        TRY(network_build(&session->pool, &session->topology, &model, &session->network));
    }
    *network = &session->network;
    session_note_model(session, session->arguments.operands.count > 1 ? NULL : &session->topology);
    /* In a cluster the other ranks see no warning and go on, so rank 0 fails only at the end. */
    return session->ranks > 0 ? NULL : strict_check(session);
}

static Error *read_length_error(const char *text, Sampling *sampling) {
    Option form = {.name = "length-error", .kind = KIND_KM, .most = 1e6};
    double *number = &sampling->length_km;
    if (text[strlen(text) - 1] == '%') {
        form.kind = KIND_SHARE;
        form.most = 10;
        number = &sampling->length_share;
    }
    Error *error = option_parse(&form, text, number);
    if (!error) {
        return NULL;
    }
    error_free(error);
    return error_usage("--length-error takes a share or a length, such as 10%% or 100mi, not '%s'",
                       text);
}

static Error *note_sample(Session *session, const Sampling *sampling) {
    const Flows *flows = NULL;
    TRY(session_flows(session, &flows));
    const uint32_t sources = flows->sources.count;
    if (sampling->sample > sources) {
        SESSION_NOTE(session, "sample-is-all",
                     "--sample %u is more than the %u nodes%s, so all are used", sampling->sample,
                     sources, sources < flows->node_count ? " that start a flow" : "");
    }
    if (sampling->sample >= sources) {
        return NULL;
    }
    const double worth = round(sampling_effective_sources(sampling, flows));
    if (sampling->sample < FEWEST_TRUSTED_SOURCES) {
        SESSION_WARN(session, "few-sources",
                     "with fewer than %d sampled sources, intervals miss the true value more often "
                     "than their level says; raise --sample",
                     FEWEST_TRUSTED_SOURCES);
    } else if (worth < FEWEST_TRUSTED_SOURCES) {
        SESSION_WARN(session, "few-sources",
                     "the sources' rates are so uneven that the sample is worth about %.0f equal "
                     "ones, and intervals miss the true value more often than their level says; "
                     "raise --sample",
                     worth);
    }
    return NULL;
}

/* Of this many runs, a placement that is best only 9 times in 10 will nearly always lose one. */
enum { FEWEST_TRUSTED_RUNS = 30 };

static void note_limits_of_runs(Session *session, const Sampling *sampling) {
    if (sampling->length_share == 0 && sampling->length_km == 0 && sampling->bias_share == 0) {
        SESSION_NOTE(session, NOTE_LENGTHS_FIXED,
                     "lengths did not move in the runs, which therefore show no robustness to "
                     "errors in them; --length-error and --length-bias vary them");
    }
    const bool prints_ranges = command_takes(session->arguments.command, OPT_CONFIDENCE);
    if (prints_ranges) {
        caution_few_runs(&session->notes, &session->pool, SEVERITY_WARNING, sampling->runs,
                         sampling->level);
    } else if (sampling->runs < FEWEST_TRUSTED_RUNS) {
        SESSION_WARN(
            session, NOTE_FEW_RUNS,
            "%u run%s cannot show how often a placement stays best; give --runs %d or more",
            sampling->runs, plural(sampling->runs), FEWEST_TRUSTED_RUNS);
    }
}

Error *session_sampling(Session *session, Sampling *sampling) {
    const char *length_error = option_text(session, OPT_LENGTH_ERROR);
    *sampling = (Sampling){.level = option_number(session, OPT_CONFIDENCE),
                           .sample = option_whole(session, OPT_SAMPLE),
                           .runs = option_whole(session, OPT_RUNS),
                           .size_share = option_number(session, OPT_SIZE_ERROR)};
    if (length_error) {
        TRY(read_length_error(length_error, sampling));
    }
    const bool biased = option_given(session, OPT_LENGTH_BIAS);
    if (biased) {
        sampling->bias_share = option_number(session, OPT_LENGTH_BIAS);
    }
    sampling->ties = (Ties)option_whole(session, OPT_TIES);
    const bool implies_runs = length_error || biased || option_given(session, OPT_SIZE_ERROR) ||
                              sampling->ties == TIES_RANDOM;
    if (sampling->runs == 0 && implies_runs) {
        sampling->runs = USUAL_RUNS;
    }
    if (sampling->runs > 0 && sampling->sample > 0) {
        return error_usage("an interval varies over runs or over sampled sources, not both; drop "
                           "--sample or --runs");
    }
    if (sampling->runs > 0 || sampling->sample > 0) {
        sampling->seed = session_seed(session);
    }
    if (sampling->sample > 0) {
        TRY(note_sample(session, sampling));
    }
    if (sampling->runs > 0) {
        SESSION_NOTE(session, "monte-carlo-runs",
                     "%u runs with seed %s; packet sizes vary by %g %% and lengths by %s (standard "
                     "deviations)",
                     sampling->runs, option_text(session, OPT_SEED), 100 * sampling->size_share,
                     length_error ? length_error : "0");
        note_limits_of_runs(session, sampling);
    }
    if (biased) {
        SESSION_NOTE(session, "length-bias",
                     "in each run, all lengths also vary together by %g %% (standard deviation)",
                     100 * sampling->bias_share);
    }
    return NULL;
}

Error *option_controllers(Session *session, NodeSet *nodes) {
    const Table *sites = run_results_table(&session->run_results, "sweep", "summary");
    const bool named = option_given(session, OPT_CONTROLLER) || option_given(session, OPT_MASTERS);
    if (!sites || !option_given(session, OPT_CANDIDATES) || named) {
        return option_node_set(session, OPT_CONTROLLER, nodes);
    }
    uint32_t *best = POOL_ARRAY(&session->pool, uint32_t, 1);
    TRY(pool_check(&session->pool));
    *nodes = (NodeSet){best, 1};
    return topology_find_node(
        &session->topology,
        table_text(sites, table_find_row(sites, "metric", "latency-mean"), "best_controller"),
        best);
}

Error *option_numbers(Session *session, OptionId id, Option item, const char *bare_unit,
                      double **numbers, size_t *count) {
    const char *text = option_text(session, id);
    item.name = OPTIONS[id].name;
    *count = 0;
    *numbers = NULL;
    if (!text) {
        return NULL;
    }
    *numbers = POOL_ARRAY(&session->pool, double, strlen(text) + 1);
    for (;;) {
        const size_t length = strcspn(text, ",");
        const bool bare = length > 0 && !is_letter(text[length - 1]);
        const char *word =
            pool_format(&session->pool, "%.*s%s", (int)length, text, bare ? bare_unit : "");
        TRY(pool_check(&session->pool));
        TRY(option_parse(&item, word, &(*numbers)[(*count)++]));
        if (text[length] != ',') {
            return NULL;
        }
        text += length + 1;
    }
}
