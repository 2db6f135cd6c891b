#include "cli/option_values.h"
#include "cli/session.h"
#include "cli/source.h"
#include "cli/terminal.h"

#include "analysis/describe.h"
#include "base/text.h"

/* The run analysed the stored topology as these options changed it. */
static Error *restore_topology(Session *session, const RunRecord *run) {
    static const OptionId shaping[] = {OPT_DEFAULT_LENGTH, OPT_LARGEST_COMPONENT, OPT_UNIT,
                                       OPT_EXTERNAL};
    for (size_t at = 0; at < run->parameter_count; at++) {
        const Parameter *parameter = &run->parameters[at];
        for (size_t i = 0; i < COUNT_OF(shaping) && parameter->value; i++) {
            Given *given = &session->arguments.options[shaping[i]];
            if (same_text(parameter->name, OPTIONS[shaping[i]].name)) {
                *given = (Given){.texts = (const char **)&parameter->value, .count = 1};
                TRY(option_parse(&OPTIONS[shaping[i]], parameter->value, &given->number));
            }
        }
    }
    TRY(store_load_topology(session->store, &session->pool, run->topology_id, &session->topology));
    return session_adjust(session, &session->pool, &session->topology);
}

static bool read_run_id(const char *text, double *id) {
    return number_parse(text, id) && *id >= 1 && *id <= OPTIONS[OPT_RUN].most && *id == floor(*id);
}

static Error *run_report(Session *session, Results *results) {
    (void)results;
    const char *wanted = session_operand(session);
    double id = 0;
    if (!same_text(wanted, "last") && !read_run_id(wanted, &id)) {
        return error_usage("name a run by its number, or as 'last', not '%s'; `sdnscope list "
                           "--table runs` shows them",
                           wanted);
    }
    RunResults *run_results = &session->run_results;
    run_results->count = 0;
    TRY(session_open_store(session, STORE_EXISTING));
    TRY(store_load_run(session->store, (int64_t)id, &session->run, run_results));
    if (run_results->count == 0) {
        return error_new("run %lld has no tables", (long long)session->run.id);
    }
    TRY(restore_topology(session, &session->run));
    for (Results *part = run_results->parts; part < run_results->parts + run_results->count;
         part++) {
        /* A large network's links are stored once, as the topology, and not again as a table. */
        const bool whole = results_find(part, "links") && results_find(part, "nodes");
        if (same_text(part->command, "info") && !whole) {
            part->table_count = 0;
            TRY(describe_topology(&session->topology, part));
        }
    }
    terminal_note(session, pool_format(&session->pool, "run %lld was: %s",
                                       (long long)session->run.id, session->run.command_line));
    /* The numbers come back with all that was said of them. */
    notes_add_all(&session->notes, &session->pool, &session->topology.notes);
    notes_add_all(&session->notes, &session->pool, &session->run.notes);
    return NULL;
}

const Command REPORT_COMMAND = {.name = "report",
                                .usage = "RUN|last --out DIR",
                                .summary = "Rebuild a stored run's tables, figures and page",
                                .example =
                                    "sdnscope report last --db results/study.db --out rebuilt",
                                .tables = "*",
                                .operand = OPERAND_WORD,
                                .groups = IN_GROUP(GROUP_OUTPUT),
                                .run = run_report};
