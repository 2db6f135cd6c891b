/* Assertions and small helpers that the tests share. */
#ifndef SDNSCOPE_TESTS_SUPPORT_CHECK_H
#define SDNSCOPE_TESTS_SUPPORT_CHECK_H

#include "base/table.h"
#include "base/text.h"
#include "formats/import.h"

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

/* Emptied by each test's teardown. */
extern Pool test_pool;
int release_test_pool(void **state);

#define TEST(name) static void name(void **state __attribute__((unused)))
#define CASE(name) cmocka_unit_test_teardown(name, release_test_pool)
#define RUN_TESTS(...)                                                                             \
    int main(void) {                                                                               \
        const struct CMUnitTest tests[] = {__VA_ARGS__};                                           \
        return cmocka_run_group_tests(tests, NULL, NULL);                                          \
    }

_Noreturn void fail_at(const char *file, int line, const char *format, ...) PRINTF_LIKE(3);
void check_ok(Error *error, const char *file, int line);
void check_fails(Error *error, const char *fragment, const char *file, int line);
void check_near(double actual, double expected, double tolerance, const char *file, int line);

#define assert_ok(call) check_ok(call, __FILE__, __LINE__)
#define assert_fails(call, fragment) check_fails(call, fragment, __FILE__, __LINE__)
#define assert_within(actual, expected, tolerance)                                                 \
    check_near(actual, expected, tolerance, __FILE__, __LINE__)
/* Equal but for rounding. */
#define assert_close(actual, expected) check_near(actual, expected, NAN, __FILE__, __LINE__)

/* `options` may be NULL. */
MUST_CHECK Error *import_text(const char *text, const ImportOptions *options, Topology *topology);
const Topology *topology_of(const char *text);
const Topology *bundled(const char *name);
uint32_t node_named(const Topology *topology, const char *name);
Results *new_results(void);
/* The named table, with a streamed one's rows gathered. */
const Table *table_of(const Results *results, const char *name);
/* The number in `column` of the first row whose `key_column` is `key`. */
double number_where(const Table *table, const char *key_column, const char *key,
                    const char *column);

#endif
