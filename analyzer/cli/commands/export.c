#include "cli/commands/export.h"

#include "base/text.h"
#include "cli/strict.h"
#include "cli/terminal.h"
#include "formats/export.h"

#include <unistd.h>

typedef struct {
    TopologyWriter write;
    const Topology *topology;
} Job;

static Error *write_job(FILE *out, const void *context) {
    const Job *job = context;
    return job->write(out, job->topology);
}

static Error *choose_format(const Session *session, const char *name, ExportFormat *format) {
    const char *dot = strrchr(name, '.');
    const char *extension = dot ? dot + 1 : "";
    *format = (ExportFormat)option_whole(session, OPT_EXPORT_FORMAT);
    if (*format != EXPORT_AUTO) {
        return NULL;
    }
    if (word_in(extension, "gml|xlsx|xls")) {
        return error_usage("sdnscope reads .%s but does not write it; name a .csv, .matrix.csv, "
                           ".graphml or .json file",
                           extension);
    }
    if (word_in(extension, "graphml|xml")) {
        *format = EXPORT_GRAPHML;
    } else if (word_in(extension, "json")) {
        *format = EXPORT_JSON;
    } else if (strcasestr(name, "matrix")) {
        *format = EXPORT_MATRIX;
    } else {
        *format = EXPORT_EDGES;
    }
    return NULL;
}

/* A file left by an earlier export is rewritten too, or import would apply it to this one. */
static Error *stage_beside(Session *session, const char *name, const char *suffix, bool needed,
                           const Job *job) {
    const char *beside = path_beside(&session->pool, name, suffix);
    if (!needed &&
        access(path_beside(&session->pool, option_text(session, OPT_TO_FILE), suffix), F_OK) != 0) {
        return NULL;
    }
    SESSION_NOTE(session, "file-beside", "%s goes with it; keep them together", beside);
    return staging_write(&session->staging, beside, write_job, job);
}

static Error *stage_files(Session *session, const char *name, ExportFormat format, const Job *job) {
    const Topology *topology = job->topology;
    TRY(staging_write(&session->staging, name, write_job, job));
    SESSION_NOTE(session, "exported", "wrote %u nodes and %u links to %s as %s",
                 topology->node_count, topology->link_count, option_text(session, OPT_TO_FILE),
                 word_at(&session->pool, EXPORT_FORMAT_CHOICES, (int)format));
    if (format == EXPORT_MATRIX || format == EXPORT_EDGES) {
        TRY(stage_beside(session, name, NODES_SUFFIX, export_needs_nodes(topology),
                         &(Job){export_nodes, topology}));
    }
    if (format == EXPORT_MATRIX) {
        TRY(stage_beside(session, name, LINK_COLUMNS_SUFFIX, export_needs_link_columns(topology),
                         &(Job){export_link_columns, topology}));
    }
    return NULL;
}

static const char *folder_of(Pool *pool, const char *path) {
    const char *slash = strrchr(path, '/');
    if (!slash) {
        return ".";
    }
    if (slash == path) {
        return "/";
    }
    return pool_substring(pool, path, (size_t)(slash - path));
}

static bool is_standard_output(const char *path) {
    return same_text(path, "-") || same_text(path, "/dev/stdout");
}

Error *plan_topology_file(Session *session, const Topology *topology, TopologyFile *file) {
    const char *path = option_given(session, OPT_TO_FILE) ? option_text(session, OPT_TO_FILE) : "-";
    const char *slash = strrchr(path, '/');
    const char *name = slash ? slash + 1 : path;
    ExportFormat format = EXPORT_AUTO;
    *file = (TopologyFile){.topology = topology, .path = path, .name = name};
    if (*name == '\0') {
        return error_usage("--to takes a file, not the folder %s", path);
    }
    TRY(choose_format(session, name, &format));
    if (topology->demands.count > 0 && format != EXPORT_JSON) {
        SESSION_WARN(session, "demands-left-out",
                     "the network's demands were left out, as only JSON holds them; export a .json "
                     "file, or list them with `info --table demands --format csv`");
    }
    const bool partial = (format == EXPORT_MATRIX && export_needs_link_columns(topology)) ||
                         (format <= EXPORT_EDGES && export_needs_nodes(topology));
    if (partial && is_standard_output(path)) {
        SESSION_WARN(session, "columns-left-out",
                     "some columns, such as coordinates, go in files beside "
                     "a CSV and were left out; write a file, or give --as json");
    }
    file->format = format;
    return NULL;
}

Error *write_topology_file(Session *session, const TopologyFile *file) {
    static const TopologyWriter writers[] = {[EXPORT_AUTO] = export_edges,
                                             [EXPORT_MATRIX] = export_matrix,
                                             [EXPORT_EDGES] = export_edges,
                                             [EXPORT_GRAPHML] = export_graphml,
                                             [EXPORT_JSON] = export_json};
    const Job job = {writers[file->format], file->topology};
    TRY(strict_check_run(session));
    if (is_standard_output(file->path)) {
        terminal_begin_output();
        return write_job(stdout, &job);
    }
    terminal_defer_interrupts();
    Error *error = staging_begin(&session->staging, folder_of(&session->pool, file->path));
    if (!error) {
        error = stage_files(session, file->name, file->format, &job);
    }
    return staging_end(&session->staging, error);
}

static Error *run_export(Session *session, Results *results) {
    (void)results;
    if (!option_given(session, OPT_TO_FILE)) {
        return error_usage("name the file to write with --to, such as --to network.graphml");
    }
    TopologyFile file = {0};
    TRY(plan_topology_file(session, &session->topology, &file));
    return write_topology_file(session, &file);
}

const Command EXPORT_COMMAND = {
    .name = "export",
    .usage = "TOPOLOGY --to FILE [--as FORMAT]",
    .summary = "Write a topology as a matrix, an edge list, GraphML or JSON",
    .example = "sdnscope export os3e --to os3e.graphml",
    .operand = OPERAND_TOPOLOGY,
    .groups = IN_GROUP(GROUP_IMPORT),
    .options = (const OptionId[]){OPT_TO_FILE, OPT_EXPORT_FORMAT, OPT_END},
    .run = run_export};
