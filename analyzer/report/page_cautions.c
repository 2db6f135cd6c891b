#include "report/page_cautions.h"

#include "analysis/cautions.h"
#include "analysis/controllers.h"
#include "base/text.h"
#include "formats/text/quoting.h"
#include "model/header.h"

/* The others are folded away, so that many files cannot bury the findings. */
enum { MOST_WARNINGS_SHOWN = 12 };

#define CAUTION(cautions, pool, ...)                                                               \
    notes_add(cautions, pool, SEVERITY_WARNING, "caution", __VA_ARGS__)

static void add_warnings(Notes *cautions, Pool *pool, const Notes *notes) {
    for (size_t i = 0; i < notes->count; i++) {
        if (notes->items[i].severity == SEVERITY_WARNING) {
            CAUTION(cautions, pool, "%s", notes->items[i].text);
        }
    }
}

static void add_limits_of_the_results(Notes *cautions, Pool *pool, const Report *report) {
    const Topology *topology = report->topology;
    size_t inferred = 0;
    for (uint32_t i = 0; i < topology->node_count; i++) {
        inferred += topology->nodes[i].field[NODE_INFERRED] > 0;
    }
    if (inferred > 0) {
        CAUTION(cautions, pool, "The positions of %zu node%s were inferred from their neighbours.",
                inferred, plural(inferred));
    }
    const Table *summary = run_results_table(report->run_results, "analyze", "summary");
    if (table_number(summary, 0, "max_is_lower_bound") > 0) {
        CAUTION(cautions, pool,
                "Times are estimated from a sample of sources, and worst cases are lower bounds.");
    }
    const Table *sites = run_results_table(report->run_results, "sweep", "tradeoff");
    if (sites && sites->row_count < topology->node_count) {
        CAUTION(cautions, pool, "The best and worst sites are those among %zu candidates.",
                sites->row_count);
    }
}

Error *page_write_warnings(FILE *out, Folder *folder) {
    const Report *report = folder->report;
    Notes cautions = {0};
    add_warnings(&cautions, folder->pool, &report->topology->notes);
    add_warnings(&cautions, folder->pool, report->assumptions);
    add_limits_of_the_results(&cautions, folder->pool, report);
    if (cautions.count == 0) {
        return NULL;
    }
    fprintf(out,
            "<section id=\"warnings\">\n<h2>Read this first: %zu warning%s</h2>\n<div "
            "tabindex=\"0\"><ul>\n",
            cautions.count, plural(cautions.count));
    for (size_t i = 0; i < cautions.count; i++) {
        if (i == MOST_WARNINGS_SHOWN) {
            fprintf(out, "</ul><details><summary>%zu more</summary><ul>\n", cautions.count - i);
        }
        fputs("<li class=\"caution\">", out);
        write_xml_text(out, cautions.items[i].text);
        fputs("</li>\n", out);
    }
    fprintf(out, "</ul>%s</div>\n</section>\n",
            cautions.count > MOST_WARNINGS_SHOWN ? "</details>" : "");
    return NULL;
}

Error *page_write_conditions(FILE *out, Folder *folder) {
    static const char *const ids[] = {NOTE_TRAFFIC, NOTE_HEADER, NOTE_SEVERAL_CONTROLLERS,
                                      NOTE_LENGTHS_FIXED, NOTE_FEW_RUNS};
    for (size_t i = 0; i < COUNT_OF(ids); i++) {
        const Note *note = notes_find(folder->report->assumptions, ids[i]);
        if (note && note->severity == SEVERITY_NOTE) {
            fputs("<li>Here ", out);
            write_xml_text(out, note->text);
            fputs(".</li>\n", out);
        }
    }
    return NULL;
}
