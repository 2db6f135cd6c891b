#include "report/page_sections.h"

#include "base/text.h"
#include "report/outage_order.h"
#include "report/page_exhibits.h"
#include "report/page_findings.h"
#include "report/page_row_findings.h"
#include "report/table_titles.h"

typedef struct {
    const char *id; /* of its element; its sentences name it too */
    const char *question;
    const char *command;
    const char *tables;  /* of that command. The first starts open. */
    const char *figures; /* without "fig-" */
} Section;

/* In the order of the page. A section appears where one of its tables has rows. */
static const Section SECTIONS[] = {
    {"set-up", "How much sooner is a new flow set up?", "analyze",
     "reduction|summary|sources|destinations|masters", "cdf|density|sources|destinations"},
    {"best-site", "Where should one controller go?", "sweep", "placements|reduction|robustness",
     "map|placements-mean|placements-worst"},
    {"wrong-site", "What does a poor site cost?", "sweep", "summary|tradeoff",
     "tradeoff|tradeoff-cdf"},
    {"state", "How much less do the switches store?", "state", "summary|sources|switches",
     "state|flow-tables"},
    {"growth", "What happens as the network grows?", "scale", "slopes|scale",
     "scale-factor|ratio-factor|scale-radius|ratio-radius"},
    {"placement", "Where should several controllers go?", "place",
     "best|stability|fewest|limits|controllers|assignment", "masters|controllers"},
    {"front", "Does one placement serve every objective?", "place", "pareto", "pareto"},
    {"gaps", "How far from the best are the placements?", "score", "summary|sizes", "gaps"},
    {"scores", "Which placement is furthest from the best?", "score", "scores|failed|repairs", ""},
    {"depth", "How deep must the header be?", "depth", "depths", "depth"},
    {"under-load", "How much sooner is a flow set up under load?", "simulate", "sweep|reduction",
     "simulated-load|simulated-reduction|simulated-sites|simulated-tables|simulated-largest-table|"
     "simulated-table-reductions"},
    {"packets", "What happens to the packets?", "simulate",
     "summary|metrics|controller|switches|links", ""},
    {"agreement", "Does the simulation agree with the analysis?", "simulate", "analysis|sources",
     "agreement"},
    {"across-networks", "Does the gain hold across networks?", "compare", "summary", ""},
    {"each-network", "Which network gains most?", "compare", "networks|failed|repairs",
     "reduction"},
    {"recovery", "How soon do flows recover from a failure?", "failures", "summary", ""},
    {"outages", "Which outage does most harm?", "failures", "outages|links|masters",
     "outage-loss|outage-recovery"},
    {"steering", "How far do waypoints lower the peak?", "traffic", "steering|waypoints",
     "traffic-direct|traffic|utilisation"},
    {"steering-cost", "What does steering cost each scheme?", "traffic", "setup", ""},
    {"loads", "How full are the links?", "traffic", "summary|links", "traffic"},
    {"policies", "Under which routing policy is the gain largest?", "policies", "policies",
     "policy-hops|policy-cost"},
    {"trees", "How do the multicast trees compare?", "multicast", "summary|tree|subscribers", ""},
    {"domain-paths", "Which way leads through the domains?", "domains", "paths|rules", ""},
    {"domain-balance", "How evenly do the flows spread?", "domains", "balance|links", ""},
};

/* These are data for a figure or a script, and too long to read. */
static const char UNREAD_TABLES[] = "flows|lost|cdf|density|distribution|cloud|runs|explorer";
static const char FIGURE_PREFIX[] = "fig-";

static bool is_shown(const Table *table) {
    return table && table->row_count > 0 && !word_in(table->name, UNREAD_TABLES);
}

static const Results *part_of(const Folder *folder, const Section *section) {
    const RunResults *run_results = folder->report->run_results;
    for (size_t i = 0; i < run_results->count; i++) {
        if (same_text(run_results->parts[i].command, section->command)) {
            return &run_results->parts[i];
        }
    }
    return NULL;
}

static bool is_answered(const Folder *folder, const Section *section) {
    const Results *part = part_of(folder, section);
    for (size_t i = 0; part && i < part->table_count; i++) {
        if (is_shown(&part->tables[i]) && word_in(part->tables[i].name, section->tables)) {
            return true;
        }
    }
    return false;
}

/* NULL where no section claims it. */
static const Section *section_of_figure(const Folder *folder, const StagedFigure *figure) {
    const char *name = figure->name + strlen(FIGURE_PREFIX);
    for (const Section *section = SECTIONS; section < SECTIONS + COUNT_OF(SECTIONS); section++) {
        if (word_in(name, section->figures) && is_answered(folder, section)) {
            return section;
        }
    }
    return NULL;
}

static bool is_unclaimed(const Results *part, const Table *table) {
    for (const Section *section = SECTIONS; section < SECTIONS + COUNT_OF(SECTIONS); section++) {
        if (same_text(part->command, section->command) && word_in(table->name, section->tables)) {
            return false;
        }
    }
    return is_shown(table);
}

/* With a NULL `section`, those that none claims. */
static Error *write_figures(FILE *out, Folder *folder, const Section *section) {
    fputs("<div class=\"figures\">\n", out);
    for (size_t i = 0; folder->drawn && i < folder->figure_count; i++) {
        if (section_of_figure(folder, &folder->figures[i]) == section) {
            TRY(page_write_figure(out, folder, &folder->figures[i]));
        }
    }
    fputs("</div>\n", out);
    return NULL;
}

static Error *write_table(FILE *out, Folder *folder, const Results *part, const Table *table,
                          bool starts_open) {
    const char *label = folder_table_label(folder->report->run_results, part, table);
    Table ordered = *table;
    if (same_text(part->command, "failures") && same_text(table->name, "outages")) {
        TRY(outages_worst_first(folder->pool, table, &ordered));
    }
    return page_write_table(out, folder->pool,
                            table_title(folder->pool, part->command, table->name), label, &ordered,
                            starts_open);
}

static Error *write_section(FILE *out, Folder *folder, const Section *section) {
    fprintf(out, "<section id=\"%s\">\n<h2>%s</h2>\n<ul class=\"finding\">\n", section->id,
            section->question);
    TRY(page_write_findings(out, folder, section->id));
    page_write_row_findings(out, folder, section->id, section->command);
    fputs("</ul>\n", out);
    TRY(write_figures(out, folder, section));
    const Results *part = part_of(folder, section);
    bool is_first = true;
    for (const char *rest = section->tables; *rest; rest += strspn(rest, "|")) {
        const size_t length = strcspn(rest, "|");
        const Table *table = results_find(part, pool_substring(folder->pool, rest, length));
        if (is_shown(table)) {
            TRY(write_table(out, folder, part, table, is_first));
            is_first = false;
        }
        rest += length;
    }
    fputs("</section>\n", out);
    return NULL;
}

static size_t question_count(const Folder *folder) {
    size_t count = 0;
    for (size_t i = 0; i < COUNT_OF(SECTIONS); i++) {
        count += is_answered(folder, &SECTIONS[i]);
    }
    return count;
}

Error *page_write_contents(FILE *out, Folder *folder) {
    if (question_count(folder) < 2) {
        return NULL;
    }
    fputs("<nav aria-label=\"Questions\">\n", out);
    for (const Section *section = SECTIONS; section < SECTIONS + COUNT_OF(SECTIONS); section++) {
        if (is_answered(folder, section)) {
            fprintf(out, "<a href=\"#%s\">%s</a>\n", section->id, section->question);
        }
    }
    fputs("</nav>\n", out);
    return NULL;
}

Error *page_write_sections(FILE *out, Folder *folder) {
    for (const Section *section = SECTIONS; section < SECTIONS + COUNT_OF(SECTIONS); section++) {
        if (is_answered(folder, section)) {
            TRY(write_section(out, folder, section));
        }
    }
    return NULL;
}

static bool leaves_anything_unclaimed(const Folder *folder) {
    const RunResults *run_results = folder->report->run_results;
    bool found = false;
    for (size_t i = 0; folder->drawn && i < folder->figure_count; i++) {
        found |= !section_of_figure(folder, &folder->figures[i]);
    }
    for (const Results *part = run_results->parts; part < run_results->parts + run_results->count;
         part++) {
        for (size_t i = 0; i < part->table_count; i++) {
            found |= is_unclaimed(part, &part->tables[i]);
        }
    }
    return found;
}

Error *page_write_unclaimed(FILE *out, Folder *folder) {
    if (!leaves_anything_unclaimed(folder)) {
        return NULL;
    }
    const RunResults *run_results = folder->report->run_results;
    const bool is_all = question_count(folder) == 0;
    fprintf(out, "<section id=\"results\">\n<h2>%s</h2>\n", is_all ? "Results" : "Further results");
    TRY(write_figures(out, folder, NULL));
    for (const Results *part = run_results->parts; part < run_results->parts + run_results->count;
         part++) {
        for (const Table *table = part->tables; table < part->tables + part->table_count; table++) {
            if (is_unclaimed(part, table)) {
                TRY(write_table(out, folder, part, table, is_all));
            }
        }
    }
    fputs("</section>\n", out);
    return NULL;
}
