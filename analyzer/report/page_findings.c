/* Sentences about the headline numbers. In each, {key} is a headline's value, {key.site} its site,
 * {key.range} its range, {key.level} that range's share of the runs, and {key.interval} its
 * interval where it has one. A sentence with a missing value or range is left out. */
#include "report/page_findings.h"

#include "base/text.h"
#include "formats/text/quoting.h"
#include "model/header.h"
#include "report/readable.h"
#include "study/headline.h"
#include "sweep/sweep.h"

typedef struct {
    const char *section;
    const char *text;
} Sentence;

/* Each opens with the value that the page shows large. */
static const Sentence ANSWERS[] = {
    {"set-up", "{mean_reduction.range} less mean set-up time with source routing, in "
               "{mean_reduction.level} of the runs"},
    {"set-up", "{mean_reduction} less mean set-up time with source routing: {source_routed_mean} "
               "against {hop_by_hop_mean}, with control at {source_routed_mean.site}"},
    {"best-site", "{best_hop_by_hop_mean.site} is the best site for one controller, by the mean "
                  "set-up time hop by hop"},
    {"wrong-site", "{hop_by_hop_penalty} more mean set-up time hop by hop at the worst site, "
                   "{hop_by_hop_penalty.site}"},
    {"state", "{state_reduction} less state in the switches with source routing"},
};

static const Sentence SENTENCES[] = {
    {"set-up",
     "In {mean_reduction.level} of the runs, source routing cuts the mean set-up time by "
     "{mean_reduction.range}. The mean ranges over {hop_by_hop_mean.range} hop by hop, and "
     "{source_routed_mean.range} with source routing."},
    {"set-up",
     "With control at {source_routed_mean.site}, a new flow takes {hop_by_hop_mean} to set up on "
     "average hop by hop, and {source_routed_mean} with source routing. That is a reduction of "
     "{mean_reduction}{mean_reduction.interval}."},
    {"best-site",
     "The best site for one controller is {best_hop_by_hop_mean.site} for the mean "
     "({best_hop_by_hop_mean} hop by hop), and {best_hop_by_hop_worst.site} for the worst case "
     "({best_hop_by_hop_worst}). With source routing the best sites are "
     "{best_source_routed_mean.site} and {best_source_routed_worst.site}."},
    {"wrong-site",
     "The worst site makes the mean {hop_by_hop_penalty} slower than the best hop by hop "
     "({hop_by_hop_penalty.site}), and {source_routed_penalty} slower with source routing "
     "({source_routed_penalty.site})."},
    {"state",
     "Routes have {mean_hops} hops on average, so source routing needs {state_reduction} less "
     "state, and a switch's flow table is {table_reduction} smaller on average."},
    {"growth",
     "As all distances grow, set-up time grows {distance_growth_reduction} more slowly with source "
     "routing."},
};

/* The headline's row for what follows a "{", or its row count. */
static size_t row_of(Pool *pool, const Table *headline, const char *slot) {
    return table_find_row(headline, "key", pool_substring(pool, slot, strcspn(slot, ".}")));
}

static bool has_every_value(Pool *pool, const Table *headline, const char *sentence) {
    for (const char *brace = strchr(sentence, '{'); brace; brace = strchr(brace + 1, '{')) {
        const size_t row = row_of(pool, headline, brace + 1);
        const bool needs_range = starts_with(brace + strcspn(brace, ".}"), ".range");
        if (row == headline->row_count ||
            (needs_range && isnan(table_number(headline, row, "range_low")))) {
            return false;
        }
    }
    return true;
}

static const char *what_varies(const char *ci_method) {
    if (same_text(ci_method, "runs")) {
        return "Monte Carlo runs, of their mean alone";
    }
    if (same_text(ci_method, "sample")) {
        return "the sampled sources";
    }
    return "ingress sites";
}

/* The number in `column`, as prose. */
static void write_number(FILE *out, const Table *headline, size_t row, const char *column) {
    char buffer[CELL_TEXT_SIZE];
    const bool percent = same_text(table_text(headline, row, "unit"), "%");
    fputs(number_for_prose(table_number(headline, row, column), percent, buffer), out);
}

static void write_unit(FILE *out, const Table *headline, size_t row) {
    const char *unit = table_text(headline, row, "unit");
    if (*unit) {
        fputs("&nbsp;", out);
        write_xml_text(out, unit);
    }
}

static void write_span(FILE *out, const Table *headline, size_t row, const char *low,
                       const char *high) {
    write_number(out, headline, row, low);
    fputs(" to ", out);
    write_number(out, headline, row, high);
    write_unit(out, headline, row);
}

static void write_value(FILE *out, Folder *folder, const Table *headline, const char *slot) {
    const size_t row = row_of(folder->pool, headline, slot);
    const char *part = slot + strcspn(slot, ".}");
    const double level_pct = table_number(
        run_results_table(folder->report->run_results, "analyze", "summary"), 0, "confidence_pct");
    if (starts_with(part, ".level")) {
        fprintf(out, "%g&nbsp;%%", level_pct);
        return;
    }
    if (starts_with(part, ".interval")) {
        if (!isnan(table_number(headline, row, "ci_low"))) {
            fprintf(out, " (%g&nbsp;%% interval over %s: ", level_pct,
                    what_varies(table_text(headline, row, "ci_method")));
            write_span(out, headline, row, "ci_low", "ci_high");
            fputc(')', out);
        }
        return;
    }
    fputs("<strong>", out);
    if (starts_with(part, ".site")) {
        write_xml_text(out, table_text(headline, row, "site"));
    } else if (starts_with(part, ".range")) {
        write_span(out, headline, row, "range_low", "range_high");
    } else {
        write_number(out, headline, row, "value");
        write_unit(out, headline, row);
    }
    fputs("</strong>", out);
}

static void write_sentence(FILE *out, Folder *folder, const Table *headline, const char *sentence) {
    for (const char *brace = strchr(sentence, '{'); brace; brace = strchr(sentence, '{')) {
        fwrite(sentence, 1, (size_t)(brace - sentence), out);
        write_value(out, folder, headline, brace + 1);
        sentence = brace + strcspn(brace, "}") + 1;
    }
    fputs(sentence, out);
}

/* What the shallowest header of real switches keeps of the gain. */
static void write_depths(FILE *out, const Folder *folder) {
    const size_t usual_depth = 3;
    const Table *depths = run_results_table(folder->report->run_results, "depth", "depths");
    if (!depths || depths->row_count == 0) {
        return;
    }
    const size_t deepest = depths->row_count;
    const Header header = header_named(table_text(depths, 0, "header"));
    fputs("<li>", out);
    const bool has_other_sections = folder->report->run_results->count > 1;
    if (has_other_sections && !notes_find(folder->report->assumptions, NOTE_HEADER)) {
        fputs("The other sections assume that a header holds any route. ", out);
    }
    fprintf(out, "A header of <strong>%zu</strong> %s%s holds every route that was timed.", deepest,
            header_label_noun(header), plural(deepest));
    const double kept_pct = table_number(depths, usual_depth - 1, "reduction_pct");
    if (deepest > usual_depth && !isnan(kept_pct)) {
        char buffer[CELL_TEXT_SIZE];
        fprintf(out, " With %zu, the reduction of the mean is <strong>%s&nbsp;%%</strong>.",
                usual_depth, number_for_prose(kept_pct, true, buffer));
    }
    fputs("</li>\n", out);
}

static void write_front(FILE *out, const Folder *folder) {
    const Table *front = run_results_table(folder->report->run_results, "place", "pareto");
    const size_t last = front->row_count - 1;
    const double k = table_number(front, last, "k");
    size_t points = 0;
    for (size_t row = 0; row < front->row_count; row++) {
        points += table_number(front, row, "k") == k;
    }
    const char *scope = table_number(front, last, "exact") > 0 ? "" : " that the search found";
    fprintf(out, "<li>With k&nbsp;=&nbsp;<strong>%.0f</strong>, ", k);
    if (points == 1) {
        fprintf(out, "one placement%s is best on every objective at once.</li>\n", scope);
        return;
    }
    fprintf(out,
            "no placement%s is best on every objective. The Pareto front has <strong>%zu</strong> "
            "points, and a step from one to another gains on one objective and loses on "
            "another.</li>\n",
            scope, points);
}

/* The top of a ranking has no summary, and so no headline. */
static void write_top_sites(FILE *out, const Report *report) {
    const Note *note = notes_find(report->assumptions, NOTE_TOP_SITES);
    const Table *sites = run_results_table(report->run_results, "sweep", "placements");
    if (!note || !sites || sites->row_count == 0) {
        return;
    }
    fputs("<li>The first site of the ranking is <strong>", out);
    write_xml_text(out, table_text(sites, 0, "controller"));
    fputs("</strong>. Here ", out);
    write_xml_text(out, note->text);
    fputs(".</li>\n", out);
}

/* A placement that is best under a restriction must not read as the best of all. */
static void write_restrictions(FILE *out, const Report *report) {
    static const struct {
        const char *option;
        const char *text;
    } options[] = {
        {" --candidates", "The choice of sites is limited by <code>--candidates</code>."},
        {" --require", "Every placement must include the sites of <code>--require</code>."},
        {" --exclude", "No placement may use the sites of <code>--exclude</code>."},
    };
    for (size_t i = 0; i < COUNT_OF(options); i++) {
        if (strstr(report->command_line, options[i].option)) {
            fprintf(out, "<li>%s</li>\n", options[i].text);
        }
    }
    if (notes_find(report->assumptions, "non-candidates")) {
        fputs("<li>Some nodes are not candidates for a controller.</li>\n", out);
    }
    if (notes_find(report->assumptions, "capacities")) {
        fputs("<li>Only placements within the controllers' capacities count.</li>\n", out);
    }
}

Error *page_write_answers(FILE *out, Folder *folder) {
    Results picked = {.pool = folder->pool};
    headline_add(folder->report->run_results, folder->report->assumptions, &picked);
    TRY(results_check(&picked));
    fputs("<ul id=\"answers\" aria-label=\"Answers\">", out);
    for (const Sentence *answer = ANSWERS; answer < ANSWERS + COUNT_OF(ANSWERS); answer++) {
        if (has_every_value(folder->pool, &picked.tables[0], answer->text)) {
            fprintf(out, "<li><a href=\"#%s\">", answer->section);
            write_sentence(out, folder, &picked.tables[0], answer->text);
            fputs("</a></li>\n", out);
        }
    }
    fputs("</ul>\n", out);
    return NULL;
}

Error *page_write_findings(FILE *out, Folder *folder, const char *section) {
    Results picked = {.pool = folder->pool};
    headline_add(folder->report->run_results, folder->report->assumptions, &picked);
    TRY(results_check(&picked));
    const Table *headline = &picked.tables[0];
    for (size_t i = 0; i < COUNT_OF(SENTENCES); i++) {
        if (same_text(SENTENCES[i].section, section) &&
            has_every_value(folder->pool, headline, SENTENCES[i].text)) {
            fputs("<li>", out);
            write_sentence(out, folder, headline, SENTENCES[i].text);
            fputs("</li>\n", out);
        }
    }
    if (same_text(section, "depth")) {
        write_depths(out, folder);
    } else if (same_text(section, "best-site")) {
        write_top_sites(out, folder->report);
    } else if (same_text(section, "front")) {
        write_front(out, folder);
    } else if (word_in(section, "placement|gaps")) {
        write_restrictions(out, folder->report);
    }
    return NULL;
}
