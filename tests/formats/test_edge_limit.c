#include "formats/table/links.h"
#include "support/check.h"

static bool refused(const char *text, size_t most) {
    Pool pool = {0};
    const ImportOptions options = {.no_link = "999"};
    Draft draft = side_draft(&pool, &options);
    Document document = {.draft = &draft, .schema = &LINKS_SCHEMA};
    Frame frame;
    assert_ok(document_open_text(&document, text));
    assert_ok(document_choose(&document, pairs_fit, &frame));
    assert_ok(frame_outline(&frame));
    assert_ok(frame_complete(&frame));
    Error *error = links_check_limit(&frame, most);
    const bool failed = error != NULL;
    error_free(error);
    pool_free(&pool);
    return failed;
}

static void only_distinct_links_count(void **state) {
    (void)state;
    const char *three_links = "A,B,1\nB,A,1\nA,B,2\nA,A,1\nA,C,0\nA,D,Inf\nA,E,999\nB,C,1\nC,D,1\n";
    assert_false(refused(three_links, 3));
    assert_true(refused(three_links, 2));
}

RUN_TESTS(CASE(only_distinct_links_count))
