#include "support/check.h"

#include <stdlib.h>

Pool test_pool;

int release_test_pool(void **state) {
    (void)state;
    pool_free(&test_pool);
    return 0;
}

void fail_at(const char *file, int line, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    print_error("%s\n", pool_vformat(&test_pool, format, arguments));
    va_end(arguments);
    _fail(file, line);
    abort();
}

void check_ok(Error *error, const char *file, int line) {
    if (error) {
        fail_at(file, line, "unexpected error: %s", error_message(error));
    }
}

void check_fails(Error *error, const char *fragment, const char *file, int line) {
    if (!error || !strstr(error_message(error), fragment)) {
        fail_at(file, line, "expected an error with '%s', got: %s", fragment,
                error ? error_message(error) : "success");
    }
    error_free(error);
}

void check_near(double actual, double expected, double tolerance, const char *file, int line) {
    const double allowed = isnan(tolerance) ? 1e-9 * fabs(expected) + 1e-11 : tolerance;
    if (!(fabs(actual - expected) <= allowed) && !(isnan(actual) && isnan(expected))) {
        fail_at(file, line, "%.15g is not within %g of %.15g", actual, allowed, expected);
    }
}

Error *import_text(const char *text, const ImportOptions *options, Topology *topology) {
    const ImportOptions detect = {0};
    return import_topology(&test_pool, &(InputFiles){.network = {"net.txt", text, strlen(text)}},
                           options ? options : &detect, topology);
}

const Topology *topology_of(const char *text) {
    Topology *topology = POOL_ARRAY(&test_pool, Topology, 1);
    assert_ok(import_text(text, NULL, topology));
    return topology;
}

const Topology *bundled(const char *name) {
    const ImportOptions detect = {0};
    Topology *topology = POOL_ARRAY(&test_pool, Topology, 1);
    InputFiles files;
    assert_ok(input_files_bundled(&test_pool, name, &detect, &files));
    assert_ok(import_topology(&test_pool, &files, &detect, topology));
    return topology;
}

uint32_t node_named(const Topology *topology, const char *name) {
    uint32_t node = 0;
    assert_ok(topology_find_node(topology, name, &node));
    return node;
}

Results *new_results(void) {
    return pool_copy(&test_pool, &(Results){.pool = &test_pool}, 1, sizeof(Results));
}

static Error *gather_row(void *table, const Cell *cells) {
    table_add_row(table, cells, ((Table *)table)->column_count);
    return NULL;
}

const Table *table_of(const Results *results, const char *name) {
    const Table *table = results_find(results, name);
    if (!table) {
        fail_at(__FILE__, __LINE__, "no table '%s'", name);
    }
    Table *held = results_add(new_results(), name, table_column_list(&test_pool, table));
    assert_ok(table_each_row(table, gather_row, held));
    assert_false(held->malformed);
    assert_int_equal(held->row_count, table->row_count);
    return held;
}

double number_where(const Table *table, const char *key_column, const char *key,
                    const char *column) {
    const size_t row = table_find_row(table, key_column, key);
    assert_true(row < table->row_count);
    return table_number(table, row, column);
}
