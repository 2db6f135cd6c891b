/* Runs and their tables. A row is stored as one JSON object, so a new table or column needs no
 * migration, and a real number keeps every bit. */
#include "store/runs.h"

#include "base/text.h"
#include "store/note_rows.h"
#include "store/write.h"

#include <jansson.h>
#include <stdlib.h>

typedef struct {
    Store *store;
    const Table *table;
    int64_t table_id;
    size_t position;
} RowSaver;

static json_t *cell_json(Cell cell) {
    switch (cell.type) {
    case CELL_INT:
        return json_integer(cell.integer);
    case CELL_REAL:
        return json_real(cell.real);
    case CELL_TEXT:
        return json_string_nocheck(cell.text);
    default:
        return json_null();
    }
}

static Error *save_row(void *context, const Cell *cells) {
    RowSaver *saver = context;
    json_t *object = json_object();
    int failures = 0;
    for (size_t i = 0; i < saver->table->column_count; i++) {
        failures |=
            json_object_set_new_nocheck(object, saver->table->columns[i].name, cell_json(cells[i]));
    }
    char *data = failures == 0 ? json_dumps(object, JSON_COMPACT) : NULL;
    json_decref(object);
    if (!data) {
        return error_new("a row of '%s' cannot be stored: out of memory, or text that is not UTF-8",
                         saver->table->name);
    }
    Error *error = STATEMENT_DO(saver->store, "insert-result-row", cell_int(saver->table_id),
                                cell_count(saver->position++), cell_text(data));
    free(data);
    return error;
}

static Error *save_table(Store *store, int64_t run_id, const Results *part, const Table *table) {
    const char *columns = table_column_list(part->pool, table);
    TRY(pool_check(part->pool));
    TRY(STATEMENT_DO(store, "insert-result-table", cell_int(run_id), cell_text(part->command),
                     cell_text(table->name), cell_text(columns)));
    RowSaver saver = {
        .store = store, .table = table, .table_id = sqlite3_last_insert_rowid(store->database)};
    return table_each_row(table, save_row, &saver);
}

typedef struct {
    RunRecord *run;
    const RunResults *run_results;
    size_t most_streamed_rows;
} Saving;

static Error *save(Store *store, void *context) {
    const Saving *saving = context;
    RunRecord *run = saving->run;
    const RunResults *run_results = saving->run_results;
    TRY(STATEMENT_DO(store, "insert-run", cell_int(run->topology_id), cell_text(run->command),
                     cell_text(run->command_line), cell_int(run->seed), cell_text(run->version),
                     cell_text(run->input_sha256)));
    run->id = sqlite3_last_insert_rowid(store->database);
    for (size_t i = 0; i < run->parameter_count; i++) {
        TRY(STATEMENT_DO(store, "insert-run-parameter", cell_int(run->id), cell_count(i),
                         cell_text(run->parameters[i].name), cell_text(run->parameters[i].value)));
    }
    TRY(notes_save(store, "insert-run-note", run->id, &run->notes));
    for (const Results *part = run_results->parts; part < run_results->parts + run_results->count;
         part++) {
        for (const Table *table = part->tables; table < part->tables + part->table_count; table++) {
            if (table->produce && table->row_count > saving->most_streamed_rows) {
                continue;
            }
            TRY(save_table(store, run->id, part, table));
        }
    }
    return NULL;
}

Error *store_save_run(Store *store, RunRecord *run, const RunResults *run_results,
                      size_t most_streamed_rows) {
    return store_write(store, save, &(Saving){run, run_results, most_streamed_rows});
}

typedef struct {
    Store *store;
    RunRecord *run;
    RunResults *run_results;
    size_t parameter_capacity;
    Table *table;
    Cell *cells;
} Loading;

static Error *read_run(void *context, sqlite3_stmt *row) {
    const Loading *loading = context;
    Pool *pool = loading->run_results->pool;
    *loading->run = (RunRecord){.topology_id = sqlite3_column_int64(row, 0),
                                .command = column_string(pool, row, 1),
                                .command_line = column_string(pool, row, 2),
                                .seed = sqlite3_column_int64(row, 3),
                                .version = column_string(pool, row, 4),
                                .input_sha256 = column_string(pool, row, 5),
                                .id = sqlite3_column_int64(row, 6)};
    return NULL;
}

static Error *read_parameter(void *context, sqlite3_stmt *row) {
    Loading *loading = context;
    Pool *pool = loading->run_results->pool;
    RunRecord *run = loading->run;
    TRY(POOL_RESERVE(pool, run->parameters, loading->parameter_capacity, run->parameter_count + 1));
    run->parameters[run->parameter_count++] =
        (Parameter){column_string(pool, row, 0), column_string(pool, row, 1)};
    return NULL;
}

static Cell json_cell(const json_t *value) {
    if (json_is_integer(value)) {
        return cell_int(json_integer_value(value));
    }
    if (json_is_real(value)) {
        return cell_real(json_real_value(value));
    }
    return cell_text(json_string_value(value));
}

static Error *read_row(void *context, sqlite3_stmt *row) {
    const Loading *loading = context;
    json_t *object = json_loads((const char *)sqlite3_column_text(row, 0), 0, NULL);
    if (!object) {
        return error_new("%s: a stored row of '%s' is damaged", loading->store->path,
                         loading->table->name);
    }
    for (size_t i = 0; i < loading->table->column_count; i++) {
        const json_t *value = json_object_get(object, loading->table->columns[i].name);
        loading->cells[i] = json_cell(value);
    }
    table_add_row(loading->table, loading->cells, loading->table->column_count);
    json_decref(object);
    return pool_check(loading->run_results->pool);
}

/* The tables of one command come together, so only the last part can be this command's. */
static Results *part_for(RunResults *run_results, const char *command) {
    if (run_results->count > 0) {
        Results *last = &run_results->parts[run_results->count - 1];
        if (same_text(last->command, command)) {
            return last;
        }
    }
    return run_results_add(run_results, command);
}

static Error *read_table(void *context, sqlite3_stmt *row) {
    Loading *loading = context;
    RunResults *run_results = loading->run_results;
    const char *command = column_string(run_results->pool, row, 1);
    const char *name = column_string(run_results->pool, row, 2);
    /* These become the names of files. */
    const char *const plain = "abcdefghijklmnopqrstuvwxyz0123456789_-";
    if (command[strspn(command, plain)] || name[strspn(name, plain)]) {
        return error_new("%s: the name of a stored table is damaged", loading->store->path);
    }
    Results *part = part_for(run_results, command);
    loading->table = results_add(part, name, column_string(run_results->pool, row, 3));
    loading->cells = POOL_ARRAY(run_results->pool, Cell, loading->table->column_count);
    TRY(pool_check(run_results->pool));
    TRY(statement_run(loading->store, "select-result-rows", CELLS(column_cell(row, 0)), read_row,
                      loading));
    return results_check(part);
}

static Error *no_such_run(const Store *store, int64_t id) {
    if (id == 0) {
        return error_new("%s holds no runs", store->path);
    }
    return error_new("%s holds no run %lld; `sdnscope query runs` lists them", store->path,
                     (long long)id);
}

static Error *load(Loading *loading, int64_t id) {
    Store *store = loading->store;
    RunRecord *run = loading->run;
    *run = (RunRecord){0};
    TRY(statement_run(store, "select-run", CELLS(id == 0 ? cell_empty() : cell_int(id)), read_run,
                      loading));
    if (!run->command) {
        return no_such_run(store, id);
    }
    TRY(statement_run(store, "select-run-parameters", CELLS(cell_int(run->id)), read_parameter,
                      loading));
    TRY(statement_run(store, "select-run-notes", CELLS(cell_int(run->id)), read_note,
                      &(NotesReader){loading->run_results->pool, &run->notes}));
    return statement_run(store, "select-result-tables", CELLS(cell_int(run->id)), read_table,
                         loading);
}

Error *store_load_run(Store *store, int64_t id, RunRecord *run, RunResults *run_results) {
    TRY(store_script(store, "begin-read"));
    return transaction_end(
        store, load(&(Loading){.store = store, .run = run, .run_results = run_results}, id));
}

static Error *remove_run(Store *store, void *context) {
    const int64_t id = *(const int64_t *)context;
    int64_t count = 0;
    TRY(statement_run(store, "count-runs", CELLS(cell_int(id)), read_integer, &count));
    if (count == 0) {
        return no_such_run(store, id);
    }
    return STATEMENT_DO(store, "delete-run", cell_int(id));
}

Error *store_remove_run(Store *store, int64_t id) {
    return store_write(store, remove_run, &id);
}
