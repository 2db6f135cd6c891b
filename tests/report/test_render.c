#include "report/render.h"
#include "support/check.h"

#include <stdlib.h>

static const char *rendered(TableFormat format) {
    Table *table = results_add(new_results(), "t", "site:text mean_ms n:int");
    TABLE_ROW(table, cell_text("=a_b,\"50%\""), cell_real(-1.0 / 3), cell_int(7));
    TABLE_ROW(table, cell_text("<\x1B\xC3\xB6"), cell_real(NAN), cell_int(10));
    char *bytes = NULL;
    size_t size = 0;
    FILE *out = open_memstream(&bytes, &size);
    assert_ok(render_table(out, table, format));
    assert_int_equal(fclose(out), 0);
    const char *text = pool_string(&test_pool, bytes);
    free(bytes);
    return text;
}

TEST(csv_keeps_digits_and_disarms_formulas) {
    assert_string_equal(
        rendered(FORMAT_CSV),
        "site,mean_ms,n\n\"'=a_b,\"\"50%\"\"\",-0.333333333333,7\n\"<\x1B\xC3\xB6\",,10\n");
}

TEST(json_is_an_array_of_objects) {
    assert_string_equal(
        rendered(FORMAT_JSON),
        "[\n{\"site\": \"=a_b,\\\"50%\\\"\", \"mean_ms\": -0.333333333333, \"n\": 7},\n{\"site\": "
        "\"\\u003c\\u001b\xC3\xB6\", \"mean_ms\": null, \"n\": 10}\n]\n");
}

TEST(text_is_aligned_and_inert) {
    assert_string_equal(
        rendered(FORMAT_TEXT),
        "site        mean_ms   n\n=a_b,\"50%\"   -0.333   7\n<\\x1B\xC3\xB6               10\n");
}

TEST(latex_is_booktabs) {
    assert_non_null(strstr(
        rendered(FORMAT_LATEX),
        "{lrr}\n\\toprule\nSite & Mean (ms) & N "
        "\\\\\n\\midrule\n=a\\_b,\\texttt{\\char34}50\\%\\texttt{\\char34} & $-$0.333 & 7 \\\\\n"));
}

RUN_TESTS(CASE(csv_keeps_digits_and_disarms_formulas), CASE(json_is_an_array_of_objects),
          CASE(text_is_aligned_and_inert), CASE(latex_is_booktabs))
