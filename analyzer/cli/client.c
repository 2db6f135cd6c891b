#include "cli/client.h"

#include "base/text.h"
#include "cli/catalogue.h"
#include "formats/text/quoting.h"
#include "report/figures.h"
#include "report/render.h"

#include <dirent.h>
#include <errno.h>
#include <stdlib.h>
#include <unistd.h>

#define RECORD_SEPARATOR "\x1e"

/* A table of all pairs that nobody asked for must not cost more than the analysis. */
enum { MOST_UNASKED_ROWS = 100000 };

static const char *json_truth(bool value) {
    return value ? "true" : "false";
}

bool client_is_listening(void) {
    const char *client = getenv("SDNSCOPE_CLIENT");
    return client && *client;
}

static void print_options(const Command *command) {
    const char *comma = "";
    for (OptionId id = OPT_HELP; id < OPTION_COUNT; id++) {
        const Option *option = &OPTIONS[id];
        if (!command_takes(command, id)) {
            continue;
        }
        printf("%s\"%s\": {\"flag\": %s, \"repeats\": %s, \"files_only\": %s, \"value\": ", comma,
               option->name, json_truth(option->kind == KIND_FLAG), json_truth(option->repeats),
               json_truth(option->files_only));
        write_json_text(stdout, option->value ? option->value : "");
        putchar('}');
        comma = ", ";
    }
}

static void print_member(const char *before, const char *name, const char *text) {
    fputs(before, stdout);
    write_json_text(stdout, name);
    fputs(": ", stdout);
    write_json_text(stdout, text ? text : "");
}

static void print_option_manual(const Command *command, OptionId id) {
    static const char *const kinds[] = {
        [KIND_FLAG] = "flag",     [KIND_TEXT] = "text",      [KIND_CHOICE] = "choice",
        [KIND_WHOLE] = "whole",   [KIND_NUMBER] = "number",  [KIND_MS] = "time",
        [KIND_SECONDS] = "time",  [KIND_KM] = "length",      [KIND_RATE] = "quantity",
        [KIND_MBPS] = "quantity", [KIND_SPEED] = "quantity", [KIND_SHARE] = "quantity"};
    const Option *option = &OPTIONS[id];
    print_member("{", "name", option->name);
    print_member(", ", "kind", kinds[option->kind]);
    print_member(", ", "group", option->group == GROUP_NONE ? "" : GROUP_TITLES[option->group]);
    print_member(", ", "default", command_default(command, id));
    print_member(", ", "help", command_option_help(command, id));
    putchar('}');
}

/* What the module's signatures and docstrings are made from. */
static void print_manual(const Command *command) {
    print_member("{", "name", command->name);
    print_member(", ", "summary", command->summary);
    print_member(", ", "tables", command->tables);
    print_member(", ", "table_notes", command->table_notes);
    fputs(", \"options\": [", stdout);
    const char *comma = "";
    for (OptionId id = OPT_HELP; id < OPTION_COUNT; id++) {
        if (command_takes(command, id)) {
            fputs(comma, stdout);
            print_option_manual(command, id);
            comma = ", ";
        }
    }
    fputs("]}", stdout);
}

void client_print_commands(void) {
    fputs(RECORD_SEPARATOR "{", stdout);
    for (size_t i = 0; i < COMMAND_COUNT; i++) {
        printf("%s\"%s\": {", i > 0 ? ",\n" : "", COMMANDS[i]->name);
        print_options(COMMANDS[i]);
        putchar('}');
    }
    fputs("}\n" RECORD_SEPARATOR "[", stdout);
    for (size_t i = 0; i < COMMAND_COUNT; i++) {
        fputs(i > 0 ? ",\n" : "", stdout);
        print_manual(COMMANDS[i]);
    }
    puts("]");
}

static void print_heading(const char *label, const Table *table, bool is_main) {
    static const char *const types[] = {
        [CELL_EMPTY] = "any", [CELL_INT] = "int", [CELL_REAL] = "real", [CELL_TEXT] = "text"};
    fputs(RECORD_SEPARATOR "{\"name\": ", stdout);
    write_json_text(stdout, label);
    printf(", \"main\": %s, \"rows\": %zu, \"columns\": [", json_truth(is_main), table->row_count);
    for (size_t i = 0; i < table->column_count; i++) {
        fputs(i > 0 ? ", [" : "[", stdout);
        write_json_text(stdout, table->columns[i].name);
        printf(", \"%s\"]", types[table->columns[i].type]);
    }
    puts("]}");
}

static Error *print_table(const Session *session, const char *label, const Table *table,
                          bool is_main) {
    print_heading(label, table, is_main);
    fputs(RECORD_SEPARATOR, stdout);
    const bool is_long = table->produce && table->row_count > MOST_UNASKED_ROWS;
    if (is_long && !is_main && !option_given(session, OPT_KEEP_FLOWS)) {
        puts("null");
        return NULL;
    }
    return render_table(stdout, table, FORMAT_JSON);
}

static Error *print_file(const char *before, const char *name, const char *path) {
    FILE *file = fopen(path, "r");
    if (!file) {
        return error_new("cannot read %s: %s", path, strerror(errno));
    }
    char *text = NULL;
    size_t capacity = 0;
    const bool is_read = getdelim(&text, &capacity, '\0', file) >= 0;
    print_member(before, name, is_read ? text : "");
    free(text);
    (void)fclose(file);
    return is_read ? NULL : error_new("cannot read %s", path);
}

static int is_visible(const struct dirent *entry) {
    return entry->d_name[0] != '.';
}

/* Prints each file of the folder, and removes it. */
static Error *hand_over_files(const Staging *staging) {
    struct dirent **entries = NULL;
    const int count = scandir(staging->folder, &entries, is_visible, alphasort);
    Error *error = NULL;
    if (count < 0) {
        error = error_new("cannot list %s: %s", staging->folder, strerror(errno));
    }
    for (int i = 0; i < count; i++) {
        const char *path = staging_path(staging, entries[i]->d_name);
        error = error_first(error, print_file(i > 0 ? ", " : "", entries[i]->d_name, path));
        (void)unlink(path);
        free(entries[i]);
    }
    free(entries);
    return error;
}

static Error *print_figure_files(Folder *folder) {
    const char *parent = getenv("TMPDIR");
    Text path = {.pool = folder->pool};
    text_format(&path, "%s/sdnscope-XXXXXX", parent && *parent ? parent : P_tmpdir);
    TRY(pool_check(folder->pool));
    if (!mkdtemp(path.data)) {
        return error_new("cannot make %s: %s; set TMPDIR", path.data, strerror(errno));
    }
    folder->staging->destination = folder->staging->folder = path.data;
    Error *error = figures_stage(folder);
    error = error_first(error, hand_over_files(folder->staging));
    (void)rmdir(path.data);
    return error;
}

/* The module runs gnuplot only when a figure is looked at, so a fault here waits until then too. */
static void print_figures(const Session *session) {
    Pool pool = {0};
    Staging staging = {.pool = &pool};
    const Report report = {.run_results = &session->run_results, .topology = &session->topology};
    Folder folder = {
        .staging = &staging, .pool = &pool, .report = &report, .notes = &staging.notes};
    fputs(RECORD_SEPARATOR "{\"files\": {", stdout);
    const bool is_declined =
        !option_given(session, OPT_OUT) && option_given(session, OPT_NO_FIGURES);
    Error *error =
        is_declined ? error_new("no_figures=True left them out") : print_figure_files(&folder);
    fputs("}, \"captions\": {", stdout);
    for (size_t i = 0; i < folder.figure_count; i++) {
        print_member(i > 0 ? ", " : "", folder.figures[i].name, folder.figures[i].caption);
    }
    print_member("}, ", "error", error ? error_message(error) : "");
    puts("}");
    error_free(error);
    pool_free(&pool);
}

Error *client_print_tables(const Session *session, const Table *chosen, const Table *printed) {
    if (option_given(session, OPT_FORMAT)) {
        TRY(render_table(stdout, printed, (TableFormat)option_whole(session, OPT_FORMAT)));
    }
    const RunResults *run_results = &session->run_results;
    for (const Results *part = run_results->parts; part < run_results->parts + run_results->count;
         part++) {
        for (const Table *table = part->tables; table < part->tables + part->table_count; table++) {
            const bool is_main = table == chosen;
            TRY(print_table(session, folder_table_label(run_results, part, table),
                            is_main ? printed : table, is_main));
        }
    }
    print_figures(session);
    return NULL;
}
