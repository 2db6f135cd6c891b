#include "cli/output.h"

#include "base/text.h"
#include "cli/catalogue.h"
#include "cli/client.h"
#include "cli/record.h"
#include "cli/screen_table.h"
#include "cli/source.h"
#include "cli/strict.h"
#include "cli/terminal.h"
#include "report/findings_text.h"
#include "report/page.h"
#include "report/render.h"
#include "report/report.h"
#include "report/screen.h"

static Error *chosen_table(Session *session, const Table **chosen) {
    const RunResults *run_results = &session->run_results;
    const char *wanted = option_text(session, OPT_TABLE);
    Text labels = {.pool = &session->pool};
    for (const Results *part = run_results->parts; part < run_results->parts + run_results->count;
         part++) {
        for (*chosen = part->tables; *chosen < part->tables + part->table_count; ++*chosen) {
            const char *label = folder_table_label(run_results, part, *chosen);
            if (!wanted || strcasecmp(wanted, label) == 0) {
                return NULL;
            }
            /* A study's own tables also answer to their bare names. */
            if (part == run_results->parts && strcasecmp(wanted, (*chosen)->name) == 0) {
                return NULL;
            }
            text_join(&labels, "|", label);
        }
    }
    *chosen = NULL;
    if (!wanted) {
        return NULL;
    }
    return error_usage("with these options there is no table '%s', only %s; --help says "
                       "what adds the others",
                       wanted, text_string(&labels));
}

static Report report_of(const Session *session, const Table *chosen) {
    const RunRecord *run = &session->run;
    return (Report){.run_results = &session->run_results,
                    .topology = &session->topology,
                    .command_line = run->command_line,
                    .version = run->version,
                    .input_sha256 = run->input_sha256,
                    .assumptions = &run->notes,
                    .wanted = chosen};
}

static Error *write_folder(Session *session, const Table *chosen) {
    const RunRecord *run = &session->run;
    Report report = report_of(session, chosen);
    report.all_flows = option_given(session, OPT_KEEP_FLOWS);
    report.draw = !option_given(session, OPT_NO_FIGURES);
    Staging *staging = &session->staging;
    if (same_text(run->command, "rules") && !session->stage_files) {
        return error_usage("a run of rules keeps its tables but not its files; leave --out off to "
                           "see the tables, or run this again: %s",
                           run->command_line);
    }
    terminal_defer_interrupts();
    staging->command = run->command;
    Error *error = staging_begin(staging, option_text(session, OPT_OUT));
    if (!error) {
        report.page = page_choose_name(staging);
        error = report_stage(staging, &report, &staging->notes);
    }
    if (!error && session->stage_files) {
        error = session->stage_files(staging, session->files);
    }
    if (!error) {
        error = strict_check_notes(session, &staging->notes);
    }
    if (!error && session->arguments.command == &STUDY_COMMAND) {
        error = record_in_folder(session);
    }
    if (!error) {
        error = strict_check(session);
    }
    TRY(staging_end(staging, error));
    terminal_notes(session, &staging->notes);
    terminal_note(session, pool_format(&session->pool, "the results are in %s; open %s there",
                                       option_text(session, OPT_OUT), report.page));
    return strict_check(session);
}

/* One that stays in a store that cannot be written does no harm. */
static Error *remove_checkpoints(const Session *session) {
    Error *error = NULL;
    for (size_t i = 0; !error && i < session->checkpoint_keys.count; i++) {
        error = store_remove_checkpoint(session->store, session->checkpoint_keys.items[i]);
    }
    if (error_is_unwritable(error)) {
        error_free(error);
        return NULL;
    }
    return error;
}

static bool records_run(const Session *session) {
    return session->store && session->arguments.command->recorded;
}

void session_claim_output_options(const Session *session) {
    const bool writes_folder = option_given(session, OPT_OUT);
    option_will_read(session, OPT_TABLE);
    option_will_read(session, OPT_COLUMNS);
    option_will_read(session, OPT_FORMAT);
    if (writes_folder || client_is_listening()) {
        option_will_read(session, OPT_NO_FIGURES);
    }
    if (writes_folder || records_run(session) || client_is_listening()) {
        option_will_read(session, OPT_KEEP_FLOWS);
    }
}

static Error *print_table(Session *session, const Table *chosen, const Table *printed) {
    terminal_begin_output();
    if (client_is_listening()) {
        return client_print_tables(session, chosen, printed);
    }
    const TableFormat format = (TableFormat)option_whole(session, OPT_FORMAT);
    if (format != FORMAT_TEXT || screen_width(stdout) == 0) {
        return render_table(stdout, printed, format);
    }
    TRY(screen_table_print(session, chosen, printed));
    const Report report = report_of(session, chosen);
    return findings_print(stdout, &session->pool, &report);
}

Error *session_deliver(Session *session) {
    const Table *chosen = NULL;
    Table narrowed;
    for (size_t i = 0; i < session->run_results.count; i++) {
        TRY(results_check(&session->run_results.parts[i]));
    }
    session_show_notes(session);
    TRY(chosen_table(session, &chosen));
    const Table *printed = chosen;
    if (chosen && option_given(session, OPT_COLUMNS)) {
        TRY(table_select(&session->pool, chosen, option_text(session, OPT_COLUMNS), &narrowed));
        printed = &narrowed;
    }
    TRY(strict_check_run(session));
    if (!session->run.command) {
        TRY(record_describe(session));
    }
    if (option_given(session, OPT_OUT)) {
        TRY(write_folder(session, chosen));
    }
    if (records_run(session)) {
        TRY(record_run(session, session->store, session->stored_id, session_store_path(session)));
    }
    TRY(strict_check(session));
    TRY(remove_checkpoints(session));
    return printed ? print_table(session, chosen, printed) : NULL;
}
