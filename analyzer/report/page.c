#include "report/page.h"

#include "base/resource.h"
#include "base/text.h"
#include "formats/text/quoting.h"
#include "report/manifest.h"
#include "report/page_cautions.h"
#include "report/page_findings.h"
#include "report/page_map.h"
#include "report/page_sections.h"

#include <unistd.h>

static const char INDEX[] = "index.html";
static const char COMMANDS_WITH_SCHEMES[] =
    "study|analyze|state|sweep|scale|depth|compare|failures";

static const char *command_of(const Folder *folder) {
    return folder->report->run_results->parts[0].command;
}

static bool is_study(const Folder *folder) {
    return same_text(command_of(folder), "study");
}

static void write_element(FILE *out, const char *tag, const char *text) {
    fprintf(out, "<%s>", tag);
    write_xml_text(out, text);
    fprintf(out, "</%s>\n", tag);
}

static Error *write_name(FILE *out, Folder *folder) {
    const char *name = folder->report->topology->name;
    const Table *networks = run_results_table(folder->report->run_results, "compare", "networks");
    if (networks) {
        fprintf(out, "Source routing on %zu network%s", networks->row_count,
                plural(networks->row_count));
    } else if (same_text(command_of(folder), "score")) {
        fputs("Placements against the best", out);
    } else {
        write_xml_text(out, name ? name : "sdnscope");
    }
    return NULL;
}

static Error *write_subject(FILE *out, Folder *folder) {
    if (is_study(folder)) {
        fputs("A study of flow set-up and controller placement", out);
    } else {
        fprintf(out, "The results of sdnscope %s", command_of(folder));
    }
    return NULL;
}

static bool column_mentions(const Table *table, const char *column, const char *text) {
    for (size_t row = 0; table && row < table->row_count; row++) {
        if (strstr(table_text(table, row, column), text)) {
            return true;
        }
    }
    return false;
}

static bool names_both_schemes(const Table *table, const char *column) {
    return column_mentions(table, column, "hop-by-hop") &&
           column_mentions(table, column, "source-routed");
}

static bool compares_schemes(const Folder *folder) {
    const RunResults *run = folder->report->run_results;
    return word_in(command_of(folder), COMMANDS_WITH_SCHEMES) ||
           names_both_schemes(run_results_table(run, "traffic", "setup"), "scheme") ||
           names_both_schemes(run_results_table(run, "simulate", "summary"), "scheme") ||
           names_both_schemes(run_results_table(run, "place", "best"), "objective");
}

static Error *write_schemes(FILE *out, Folder *folder) {
    if (compares_schemes(folder)) {
        fputs(resource_text("reports/templates/schemes.html"), out);
    }
    return NULL;
}

/* The page of any other command is short, and opens with its first finding. */
static Error *write_answers(FILE *out, Folder *folder) {
    return is_study(folder) ? page_write_answers(out, folder) : NULL;
}

static Error *write_undrawn(FILE *out, Folder *folder) {
    if (!folder->drawn && folder->figure_count > 0) {
        fputs("<p class=\"hint\">The figures have not been drawn. To get them as files, run "
              "<code>gnuplot fig-*.gp</code> in this folder.</p>\n",
              out);
    }
    return NULL;
}

static Error *write_explorer(FILE *out, Folder *folder) {
    if (!is_study(folder)) {
        return NULL;
    }
    fputs("<section id=\"explore\">\n<h2>Try it yourself</h2>\n", out);
    TRY(page_write_map(out, folder));
    fputs("</section>\n", out);
    return NULL;
}

static void write_notes(FILE *out, Pool *pool, const char *title, const Notes *notes) {
    if (notes->count == 0) {
        return;
    }
    write_element(out, "h2", title);
    fputs("<ul>\n", out);
    for (size_t i = 0; i < notes->count; i++) {
        write_element(out, "li", note_line(pool, &notes->items[i]));
    }
    fputs("</ul>\n", out);
}

static Error *write_assumptions(FILE *out, Folder *folder) {
    write_notes(out, folder->pool, "Assumptions", folder->report->assumptions);
    write_notes(out, folder->pool, "How the file was read", &folder->report->topology->notes);
    return NULL;
}

static Error *write_command(FILE *out, Folder *folder) {
    const Report *report = folder->report;
    const char *origin = report->topology->origin;
    Text credit = {.pool = folder->pool};
    text_format(&credit, "Made by sdnscope %s", report->version);
    if (origin) {
        text_format(&credit, " from %s",
                    same_text(origin, "bundled") ? "a bundled network" : origin);
    }
    if (origin && report->input_sha256 && *report->input_sha256) {
        text_format(&credit, ", whose SHA-256 is %s", report->input_sha256);
    }
    text_add(&credit, ".");
    write_element(out, "pre", report->command_line);
    write_element(out, "p", text_string(&credit));
    return NULL;
}

static const struct {
    const char *name;
    Error *(*write)(FILE *out, Folder *folder);
} SLOTS[] = {
    {"name", write_name},
    {"subject", write_subject},
    {"warnings", page_write_warnings},
    {"schemes", write_schemes},
    {"conditions", page_write_conditions},
    {"answers", write_answers},
    {"contents", page_write_contents},
    {"undrawn", write_undrawn},
    {"sections", page_write_sections},
    {"map", write_explorer},
    {"unclaimed", page_write_unclaimed},
    {"assumptions", write_assumptions},
    {"command", write_command},
};

/* A slot names a row above, or a template to include, such as page.css. */
static Error *fill_slot(FILE *out, Folder *folder, const char *name) {
    for (size_t i = 0; i < COUNT_OF(SLOTS); i++) {
        if (same_text(name, SLOTS[i].name)) {
            return SLOTS[i].write(out, folder);
        }
    }
    const char *included = resource_text(pool_format(folder->pool, "reports/templates/%s", name));
    if (included) {
        fputs(included, out);
    }
    return NULL;
}

static Error *write_page(FILE *out, const void *context) {
    Folder *folder = *(Folder *const *)context;
    const char *rest = resource_text("reports/templates/page.html");
    for (const char *slot = strstr(rest, "{{"); slot; slot = strstr(rest, "{{")) {
        const char *name = slot + strlen("{{");
        fwrite(rest, 1, (size_t)(slot - rest), out);
        TRY(fill_slot(out, folder, pool_substring(folder->pool, name, strcspn(name, "}"))));
        rest = strstr(slot, "}}") + strlen("}}");
    }
    fputs(rest, out);
    return NULL;
}

const char *page_choose_name(Staging *staging) {
    Pool *pool = staging->pool;
    const Manifest manifest = manifest_read(pool, staging->destination);
    const ManifestEntry *earlier = manifest_find(&manifest, INDEX);
    const bool is_free = access(pool_format(pool, "%s/%s", staging->destination, INDEX), F_OK) != 0;
    if (is_free || (earlier && same_text(earlier->command, staging->command))) {
        return INDEX;
    }
    if (!same_text(staging->command, "study")) {
        return pool_format(pool, "%s.html", staging->command);
    }
    if (earlier) {
        notes_add(&staging->notes, pool, SEVERITY_WARNING, "page-replaced",
                  "%s was the page of %s and is now the study's; run %s again to get %s.html",
                  INDEX, earlier->command, earlier->command, earlier->command);
    }
    return INDEX;
}

Error *page_stage(Folder *folder) {
    return staging_write(folder->staging, folder->report->page, write_page, &folder);
}
