#include "cli/catalogue.h"
#include "cli/cluster.h"
#include "cli/help.h"
#include "cli/man_page.h"
#include "cli/output.h"
#include "cli/session.h"
#include "cli/source.h"
#include "cli/strict.h"
#include "cli/terminal.h"
#include "cli/ties.h"
#include "cli/unused.h"

#include "base/parallel.h"
#include "base/simd.h"
#include "base/text.h"
#include "report/stream.h"

#include <gsl/gsl_errno.h>
#include <signal.h>
#include <stdlib.h>

static bool needs_quotes(const char *word) {
    for (const char *c = word; *c; c++) {
        if (!is_letter(*c) && !is_digit(*c) && !strchr("-_./=,:%+@", *c)) {
            return true;
        }
    }
    return *word == '\0';
}

static void add_quoted(Text *line, const char *word) {
    text_add(line, "'");
    for (const char *c = word; *c; c++) {
        if (*c == '\'') {
            text_add(line, "'\\''");
        } else {
            text_append(line, c, 1);
        }
    }
    text_add(line, "'");
}

/* As a shell would read it back. */
static const char *quoted_command_line(Pool *pool, int count, char **words) {
    Text line = {.pool = pool};
    text_add(&line, "sdnscope");
    for (int i = 1; i < count; i++) {
        text_add(&line, " ");
        if (needs_quotes(words[i])) {
            add_quoted(&line, words[i]);
        } else {
            text_add(&line, words[i]);
        }
    }
    return text_string(&line);
}

static Error *configure(const Session *session) {
    const char *simd = getenv("SDNSCOPE_SIMD");
    if (simd && *simd) {
        if (!word_in(simd, SIMD_CHOICES)) {
            return error_usage("SDNSCOPE_SIMD takes one of " SIMD_CHOICES ", not '%s'", simd);
        }
        simd_limit((SimdLevel)word_index(simd, SIMD_CHOICES));
    }
    (void)gsl_set_error_handler_off();
    if (option_given(session, OPT_QUIET) && option_given(session, OPT_VERBOSE)) {
        return error_usage("--quiet hides the notes and --verbose shows them all; give only one");
    }
    parallel_set_threads(option_whole(session, OPT_THREADS));
    if (!option_given(session, OPT_QUIET)) {
        terminal_show_progress();
    }
    return NULL;
}

static Error *run_command(Session *session, const Command *command) {
    TRY(configure(session));
    TRY(ties_check_usage(session));
    TRY(cluster_join(session));
    TRY(strict_check(session));
    /* A long run must not end at a folder that it cannot write in. */
    if (session->rank == 0 && option_given(session, OPT_OUT)) {
        TRY(staging_try(&session->staging, option_text(session, OPT_OUT)));
    }
    if (command->operand == OPERAND_TOPOLOGY) {
        TRY(session_load_topology(session));
    }
    TRY(strict_check(session));
    TRY(cluster_agree(session));
    session_claim_output_options(session);
    TRY(command->run(session, run_results_add(&session->run_results, command->name)));
    /* The shared work is done. Failing later must not abort ranks that are already leaving. */
    cluster_leave(EXIT_SUCCESS);
    if (session->rank > 0) {
        return NULL;
    }
    if (command->recorded && command != &STUDY_COMMAND) {
        /* No table of these commands shows the topology's name. */
        option_needs(session, OPT_NAME, session->store || option_given(session, OPT_OUT),
                     "--db or --out");
    }
    TRY(session_deliver(session));
    (void)fflush(stdout); /* so that the warnings follow the table */
    warn_of_unused_options(session);
    return strict_check(session);
}

static Error *print_help_on(const char *topic) {
    if (same_text(topic, "--man")) {
        man_page_print(stdout);
        return NULL;
    }
    const Command *command = NULL;
    TRY(command_find(topic, &command));
    help_print_command(stdout, command, HELP_FULL);
    return NULL;
}

static Error *run(Session *session, int count, char **words) {
    if (count < 2) {
        help_print_overview(stderr);
        return error_usage("name a command");
    }
    const bool wants_help = word_in(words[1], "--help|-h|help");
    if (word_in(words[1], "--version|-V|version")) {
        puts("sdnscope " SDNSCOPE_VERSION);
        return NULL;
    }
    if (wants_help && count == 2) {
        help_print_overview(stdout);
        return NULL;
    }
    if (wants_help) {
        return print_help_on(words[2]);
    }
    const Command *command = NULL;
    TRY(command_find(words[1], &command));
    TRY(arguments_parse(&session->pool, command, count - 2, words + 2, &session->arguments));
    if (option_given(session, OPT_HELP)) {
        help_print_command(stdout, command, HELP_BRIEF);
        return NULL;
    }
    session->command_line = quoted_command_line(&session->pool, count, words);
    return run_command(session, command);
}

/* For a lack of memory that no estimate foresaw. It allocates nothing. */
static void say_out_of_memory(void) {
    char message[160];
    (void)snprintf(message, sizeof message,
                   "out of memory, of which %.2f GB is allowed here; use fewer --threads or a "
                   "smaller network, or allow more",
                   memory_limit_bytes() / 1e9);
    terminal_say_error(message);
}

int main(int count, char **words) {
    static Session session;
    session.started_s = clock_seconds();
    session.run_results.pool = &session.pool;
    session.staging.pool = &session.pool;
    /* A file-size limit must fail a write, not end the program. */
    (void)signal(SIGXFSZ, SIG_IGN);
    (void)setvbuf(stderr, NULL, _IOLBF, 0);
    Error *error = run(&session, count, words);
    (void)fflush(stdout);
    if (!error) {
        error = stream_check(stdout);
    }
    if (error == error_no_memory()) {
        say_out_of_memory();
    } else if (error) {
        terminal_say_error(error_message(error));
    }
    const int status = error_exit_status(error);
    error_free(error);
    store_close(session.store);
    pool_free(&session.pool);
    cluster_leave(status);
    terminal_finish();
    return status;
}
