#include "report/findings_text.h"

#include "base/text.h"
#include "formats/graphs/entities.h"
#include "report/page_findings.h"
#include "report/page_row_findings.h"
#include "report/screen.h"

#include <stdlib.h>

/* The sections of the page that answer a command's main question. */
static const struct {
    const char *section;
    const char *command;
    const char *table; /* which must have rows */
    bool in_study;     /* a study has too many findings to give all */
} MAIN_SECTIONS[] = {
    {"set-up", "analyze", "summary", true},
    {"best-site", "sweep", "placements", true},
    {"state", "state", "summary", true},
    {"growth", "scale", "scale", false},
    {"placement", "place", "best", false},
    {"front", "place", "pareto", false},
    {"gaps", "score", "summary", false},
    {"depth", "depth", "depths", false},
    {"under-load", "simulate", "sweep", false},
    {"across-networks", "compare", "summary", false},
    {"policies", "policies", "policies", false},
    {"recovery", "failures", "summary", false},
    {"steering", "traffic", "steering", false},
    {"loads", "traffic", "summary", false},
    {"trees", "multicast", "summary", false},
    {"domain-paths", "domains", "paths", false},
    {"domain-balance", "domains", "balance", false},
};

static Error *write_items(FILE *html, Folder *folder) {
    const RunResults *run_results = folder->report->run_results;
    const bool is_study = run_results_table(run_results, "study", "headline") != NULL;
    for (size_t i = 0; i < COUNT_OF(MAIN_SECTIONS); i++) {
        const char *section = MAIN_SECTIONS[i].section;
        const char *command = MAIN_SECTIONS[i].command;
        const Table *table = run_results_table(run_results, command, MAIN_SECTIONS[i].table);
        if (table && table->row_count > 0 && (!is_study || MAIN_SECTIONS[i].in_study)) {
            TRY(page_write_findings(html, folder, section));
            page_write_row_findings(html, folder, section, command);
        }
    }
    return NULL;
}

/* Users' text is escaped there, so each "<" opens a tag. */
static const char *without_markup(Pool *pool, const char *html, const char *end) {
    Text text = {.pool = pool};
    while (html < end) {
        const size_t entity = *html == '&' ? entity_length(html) : 0;
        if (*html == '<') {
            html += strcspn(html, ">") + 1;
        } else if (entity > 0 && entity_decode(html, entity, &text)) {
            html += entity;
        } else {
            text_append(&text, html++, 1);
        }
    }
    return text_string(&text);
}

static void print_items(FILE *out, Pool *pool, const char *html) {
    if (strstr(html, "<li")) {
        fputc('\n', out);
    }
    for (const char *item = strstr(html, "<li"); item; item = strstr(item + 1, "<li")) {
        screen_paragraph(out, 0, 0, without_markup(pool, item, strstr(item, "</li>")));
    }
}

Error *findings_print(FILE *out, Pool *pool, const Report *report) {
    char *html = NULL;
    size_t size = 0;
    FILE *memory = open_memstream(&html, &size);
    if (!memory) {
        return error_no_memory();
    }
    Folder folder = {.pool = pool, .report = report};
    Error *error = write_items(memory, &folder);
    const bool was_cut_short = ferror(memory) != 0;
    if ((fclose(memory) != 0 || was_cut_short) && !error) {
        error = error_no_memory();
    }
    if (!error) {
        print_items(out, pool, html);
        error = pool_check(pool);
    }
    free(html);
    return error;
}
