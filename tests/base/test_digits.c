#include "base/digits.h"
#include "base/random.h"
#include "support/check.h"

#include <float.h>
#include <inttypes.h>
#include <math.h>
#include <stdio.h>

enum { DRAWS = 20000 };

static void check_real(double value) {
    char expected[DIGITS_SIZE];
    char found[DIGITS_SIZE];
    snprintf(expected, sizeof expected, "%.12g", value);
    found[digits_of_real(found, value)] = '\0';
    assert_string_equal(found, expected);
}

static void check_around(double value) {
    check_real(value);
    check_real(-value);
    check_real(nextafter(value, 0));
    check_real(nextafter(value, INFINITY));
}

static void check_integer(int64_t value) {
    char expected[DIGITS_SIZE];
    char found[DIGITS_SIZE];
    snprintf(expected, sizeof expected, "%" PRId64, value);
    found[digits_of_integer(found, value)] = '\0';
    assert_string_equal(found, expected);
}

TEST(reals_at_the_edges_are_as_printf_gives) {
    const double edges[] = {0, DBL_TRUE_MIN, DBL_MIN, DBL_MAX, INFINITY, NAN};
    for (size_t i = 0; i < COUNT_OF(edges); i++) {
        check_around(edges[i]);
    }
    for (int power = -20; power <= 20; power++) {
        check_around(pow(2, 2 * power));
        for (int step = -20; step <= 20; step++) {
            check_around(pow(10, power) * (1 + step * 1e-13));
        }
    }
}

TEST(seeded_reals_are_as_printf_gives) {
    gsl_rng *random = random_stream(&test_pool, 1, RANDOM_SAMPLE, 0);
    for (int i = 0; i < DRAWS; i++) {
        const double scale = pow(10, random_below(random, 18));
        const double twelve_digits = floor(gsl_ran_flat(random, 1e11, 1e12));
        check_around(pow(10, gsl_ran_flat(random, -6, 14)));
        check_around((twelve_digits + 0.5) / scale);
        check_around(random_below(random, 100000) / scale);
    }
}

TEST(integers_are_as_printf_gives) {
    check_integer(INT64_MIN);
    check_integer(INT64_MAX);
    for (int64_t power = 1; power <= INT64_MAX / 10; power *= 10) {
        for (int64_t step = -100; step <= 100; step++) {
            check_integer(power + step);
        }
    }
}

RUN_TESTS(CASE(reals_at_the_edges_are_as_printf_gives), CASE(seeded_reals_are_as_printf_gives),
          CASE(integers_are_as_printf_gives))
