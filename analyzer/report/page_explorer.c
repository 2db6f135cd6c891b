#include "report/page_explorer.h"

#include "base/resource.h"
#include "formats/text/quoting.h"
#include "report/figure_data.h"
#include "report/render.h"
#include "study/explorer_table.h"
#include "sweep/sweep.h"

static const Table *run_table(const Folder *folder, const char *command, const char *name) {
    return run_results_table(folder->report->run_results, command, name);
}

static void write_what_is_off(FILE *out, const Folder *folder) {
    if (!run_table(folder, "study", "headline") || run_table(folder, "study", "explorer")) {
        return;
    }
    fputs("<p id=\"explorer-off\">Adding controllers, following a flow and choosing from the "
          "Pareto front are off, because ",
          out);
    if (folder->report->topology->node_count > MOST_EXPLORED_NODES) {
        fprintf(out,
                "the network has more than %d nodes. <code>sdnscope analyze</code> times any "
                "controllers that you name.",
                MOST_EXPLORED_NODES);
    } else {
        fputs("this run was stored without its routes. Run the study again to have them.", out);
    }
    fputs(" You can still move the map and click a site for its figures.</p>\n", out);
}

void page_explorer_open(FILE *out, const Folder *folder) {
    fprintf(out, "<style>\n%s</style>\n<div id=\"explorer\">\n",
            resource_text("reports/templates/explorer.css"));
    write_what_is_off(out, folder);
}

static Error *write_member(FILE *out, const char *name, const Table *table) {
    fprintf(out, ",\n\"%s\":", name);
    if (!table) {
        fputs("[]", out);
        return NULL;
    }
    return render_table(out, table, FORMAT_JSON);
}

static Error *write_sites(FILE *out, const Folder *folder) {
    const Table *placements = run_table(folder, "sweep", "placements");
    if (!placements) {
        return write_member(out, "sites", NULL);
    }
    /* The candidates come first, and the map scores no other site. */
    Table candidates = *placements;
    while (candidates.row_count > 0 &&
           !figure_row_is_candidate(&candidates, candidates.row_count - 1)) {
        candidates.row_count--;
    }
    Table sites;
    TRY(table_select(folder->pool, &candidates,
                     "controller,rank,hop_by_hop_mean_ms,source_routed_mean_ms,"
                     "hop_by_hop_worst_ms,source_routed_worst_ms,latency_mean_ms,latency_worst_ms",
                     &sites));
    return write_member(out, "sites", &sites);
}

static void write_masters(FILE *out, const Folder *folder) {
    const MasterRows masters = folder_master_rows(folder);
    fputs(",\n\"masters\":[", out);
    for (size_t i = 0; i < masters.count; i++) {
        fputs(i > 0 ? ",[" : "[", out);
        write_json_text(out, table_text(masters.table, masters.first + i, "switch"));
        fputc(',', out);
        write_json_text(out, table_text(masters.table, masters.first + i, "controller"));
        fputc(']', out);
    }
    fputc(']', out);
}

static Error *write_model(FILE *out, const Folder *folder) {
    const Table *model = run_table(folder, "study", "explorer");
    const Table *summary = run_table(folder, "analyze", "summary");
    if (!model || !summary) {
        return NULL;
    }
    fputs(",\n\"controllers\":", out);
    write_json_text(out, table_text(summary, 0, "controllers"));
    fputs(",\n\"commandLine\":", out);
    write_json_text(out, folder->report->command_line);
    TRY(write_member(out, "best", run_table(folder, "place", "best")));
    TRY(write_member(out, "pareto", run_table(folder, "place", "pareto")));
    return write_member(out, "model", model);
}

static Error *write_data(FILE *out, const Folder *folder) {
    const Topology *topology = folder->report->topology;
    fputs("<script type=\"application/json\" id=\"explorer-data\">{\"names\":[", out);
    for (uint32_t node = 0; node < topology->node_count; node++) {
        fputs(node > 0 ? "," : "", out);
        write_json_text(out, topology->nodes[node].name);
    }
    fputc(']', out);
    write_masters(out, folder);
    TRY(write_sites(out, folder));
    if (notes_find(folder->report->assumptions, NOTE_TOP_SITES)) {
        fputs(",\n\"onlyTop\":true", out);
    }
    TRY(write_model(out, folder));
    fputs("}</script>\n", out);
    return NULL;
}

Error *page_explorer_close(FILE *out, const Folder *folder) {
    static const char *const scripts[] = {
        "reports/templates/explorer_elements.js", "reports/templates/explorer_model.js",
        "reports/templates/explorer_map.js",      "reports/templates/explorer_flow.js",
        "reports/templates/explorer_front.js",    "reports/templates/explorer_search.js",
        "reports/templates/explorer_command.js",  "reports/templates/explorer_address.js",
        "reports/templates/explorer_panels.js"};
    fputs(resource_text("reports/templates/explorer.html"), out);
    TRY(write_data(out, folder));
    fputs("<script>\n\"use strict\";\n", out);
    for (size_t i = 0; i < COUNT_OF(scripts); i++) {
        fputs(resource_text(scripts[i]), out);
    }
    fputs("</script>\n</div>\n", out);
    return NULL;
}
