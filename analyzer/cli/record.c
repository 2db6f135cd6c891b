#include "cli/record.h"

#include "base/text.h"
#include "cli/terminal.h"

/* Without --keep-flows, longer streamed tables are not stored. */
enum { MOST_STORED_FLOWS = 50000 };

/* Even --quiet shows it, since it is said only once. It is no warning, as no result is in doubt. */
static void announce_upgrade(const char *line) {
    terminal_say_note(line);
}

Error *record_open_store(const char *path, StoreMode mode, Store **store) {
    TRY(store_open(path, mode, store));
    store_announce_upgrade(*store, announce_upgrade);
    return NULL;
}

static void add_parameter(Session *session, size_t *capacity, const char *name, const char *value) {
    RunRecord *run = &session->run;
    run->parameters = pool_grow(&session->pool, run->parameters, capacity, run->parameter_count + 1,
                                sizeof *run->parameters);
    if (!session->pool.failed) {
        run->parameters[run->parameter_count++] = (Parameter){name, value};
    }
}

Error *record_describe(Session *session) {
    const Arguments *arguments = &session->arguments;
    session->run = (RunRecord){.command = arguments->command->name,
                               .command_line = session->command_line,
                               .seed = (int64_t)session_seed(session),
                               .version = SDNSCOPE_VERSION,
                               .input_sha256 = session->stored.input.hex,
                               .notes = session->notes};
    size_t capacity = 0;
    for (OptionId id = OPT_HELP + 1; id < OPTION_COUNT; id++) {
        const Given *given = &arguments->options[id];
        if (!command_takes(arguments->command, id)) {
            continue;
        }
        if (given->count == 0) {
            add_parameter(session, &capacity, OPTIONS[id].name, option_text(session, id));
        }
        for (size_t i = 0; i < given->count; i++) {
            add_parameter(session, &capacity, OPTIONS[id].name, given->texts[i]);
        }
    }
    if (*session->flows_input.hex) {
        add_parameter(session, &capacity, "flows-sha256", session->flows_input.hex);
    }
    if (flows_have_rates(&session->flows)) {
        const Checksum weights = flows_checksum(&session->flows);
        add_parameter(session, &capacity, "flow-weights-sha256",
                      pool_string(&session->pool, weights.hex));
    }
    if (*session->masters_input.hex) {
        add_parameter(session, &capacity, "masters-sha256", session->masters_input.hex);
    }
    if (*session->nodes_input.hex) {
        add_parameter(session, &capacity, "nodes-sha256", session->nodes_input.hex);
    }
    return pool_check(&session->pool);
}

Error *record_excuse(Session *session, Error *error) {
    if (!error_is_unwritable(error)) {
        return error;
    }
    terminal_warn(session,
                  pool_format(&session->pool,
                              "the store cannot be written, so this run was not recorded (%s)",
                              error_message(error)));
    error_free(error);
    return NULL;
}

/* What follows "recorded as run 3 in sdnscope.db". */
static const char *what_is_left_out(Session *session, size_t most_rows) {
    const RunResults *run_results = &session->run_results;
    Text names = {.pool = &session->pool};
    for (const Results *part = run_results->parts; part < run_results->parts + run_results->count;
         part++) {
        for (const Table *table = part->tables; table < part->tables + part->table_count; table++) {
            /* A topology's own nodes and links are stored with it. */
            const bool is_kept_anyway = word_in(part->command, "info|import");
            if (table->produce && table->row_count > most_rows && !is_kept_anyway) {
                text_join(&names, " and ", table->name);
            }
        }
    }
    const char *tables = text_string(&names);
    if (!*tables) {
        return "";
    }
    const bool may_keep = command_takes(session->arguments.command, OPT_KEEP_FLOWS);
    return pool_format(&session->pool, ", without %s %s%s",
                       same_text(tables, "flows") ? "its many" : "the many rows of", tables,
                       may_keep ? "; --keep-flows stores them" : "");
}

Error *record_run(Session *session, Store *store, int64_t topology_id, const char *path) {
    if (!store_writable(store)) {
        terminal_warn(session, "the store is read-only, so this run was not recorded");
        return NULL;
    }
    const size_t most_rows = option_given(session, OPT_KEEP_FLOWS) ? SIZE_MAX : MOST_STORED_FLOWS;
    session->run.topology_id = topology_id;
    Error *error = store_save_run(store, &session->run, &session->run_results, most_rows);
    if (error) {
        return record_excuse(session, error);
    }
    const char *left_out = what_is_left_out(session, most_rows);
    terminal_note(session, pool_format(&session->pool, "recorded as run %lld in %s%s",
                                       (long long)session->run.id, path, left_out));
    return NULL;
}

Error *record_in_folder(Session *session) {
    const char *path = pool_format(&session->pool, "%s/study.db", option_text(session, OPT_OUT));
    if (option_given(session, OPT_DB) && same_file(path, option_text(session, OPT_DB))) {
        return NULL;
    }
    Store *store = NULL;
    int64_t id = 0;
    SaveOutcome outcome = SAVED_NEW;
    Error *error = record_open_store(path, STORE_CREATE, &store);
    if (!error) {
        error = store_save_topology(store, &session->stored, true, &id, &outcome);
    }
    if (!error) {
        error = record_run(session, store, id, path);
    }
    store_close(store);
    return record_excuse(session, error);
}
