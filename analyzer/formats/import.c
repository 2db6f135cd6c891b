#include "formats/import.h"

#include "base/text.h"
#include "formats/draft/coordinates.h"
#include "formats/draft/demands.h"
#include "formats/draft/dpids.h"
#include "formats/draft/merge.h"
#include "formats/draft/samples.h"
#include "formats/draft/signature.h"
#include "formats/input_formats.h"
#include "formats/plausibility/checks.h"
#include "formats/refused/texts.h"
#include "formats/table/links.h"
#include "formats/table/nodes.h"
#include "formats/text/decode.h"

/* XML allows nothing before its declaration, but people paste it after a blank line. */
static const char *from_xml_declaration(const char *text) {
    const char *start = past_blanks(text);
    return starts_with(start, "<?xml") ? start : text;
}

/* Refuses the format, or readies the draft for its reader. */
static Error *begin_format(Draft *draft, const InputFormat *format) {
    if (format->refusal) {
        return error_new("%s", format->refusal);
    }
    draft->format = format->name;
    if (format->tabular) {
        import_use(draft->options, USE_NO_LINK);
    }
    return NULL;
}

/* Keeps the nodes file for the reader of replies, unless it is a table. */
static Error *take_more_replies(Draft *draft, const InputFile *nodes) {
    if (!nodes->bytes || input_is_zip(nodes)) {
        return NULL;
    }
    char *text = NULL;
    TRY(error_wrap(decode_text(draft->pool, nodes, draft->options->encoding, &draft->notes, &text),
                   "%s", nodes->path));
    const char first = *past_blanks(text);
    if (first == '{' || first == '[' || text_is_unread_reply(text)) {
        draft->more_replies = text;
    }
    return NULL;
}

static Error *read_network(Draft *draft, const InputFiles *files) {
    const InputFile *file = &files->network;
    const ImportOptions *options = draft->options;
    const InputFormat *named = NULL;
    TRY(input_format_named(options->format_name, &named));
    if (named) {
        draft->table_kind = named->table_kind;
    }
    const InputFormat *format = input_format_of_bytes(file, named);
    if (format) {
        TRY(begin_format(draft, format));
        return format->read_bytes(draft, file);
    }
    if (options->sheet) {
        return error_usage("--sheet is for .xlsx workbooks, and this is not one");
    }
    char *text = NULL;
    import_use(options, USE_ENCODING);
    TRY(decode_text(draft->pool, file, options->encoding, &draft->notes, &text));
    format = input_format_of_text(text, named);
    TRY(begin_format(draft, format));
    if (format->reads_replies) {
        TRY(take_more_replies(draft, &files->nodes));
    }
    return format->read(draft, from_xml_declaration(text));
}

static Error *import_with(Draft *draft, Pool *pool, const InputFiles *files, Topology *topology) {
    const char *path = files->network.path;
    TRY(error_wrap(read_network(draft, files), "%s", path));
    if (draft->node_count == 0) {
        return error_new(
            "%s: found no nodes; check the file, or name its format with --input-format", path);
    }
    if (draft->options->parallel == PARALLEL_MEDIAN) {
        TRY(draft_keep_medians(draft));
    }
    TRY(draft_settle_names(draft));
    draft_check_coordinates(draft);
    if (files->nodes.bytes && !draft->more_replies) {
        TRY(error_wrap(nodes_file_read(draft, &files->nodes), "%s", files->nodes.path));
    }
    TRY(draft_settle_dpids(draft));
    const char *slash = strrchr(path, '/');
    *topology = (Topology){.name = path_beside(pool, slash ? slash + 1 : path, ""),
                           .origin = pool_string(pool, path),
                           .format = pool_string(pool, draft->format),
                           .input = checksum_of(files->network.bytes, files->network.size)};
    TRY(error_wrap(draft_merge(draft, pool, topology), "%s", path));
    TRY(draft_settle_demands(draft, pool, topology));
    if (files->link_columns.bytes && same_text(draft->format, "matrix")) {
        TRY(error_wrap(link_columns_read(draft, &files->link_columns, topology), "%s",
                       files->link_columns.path));
    }
    const bool halved =
        draft->options->round_trip && topology_unmeasured_links(topology) < topology->link_count;
    TRY(draft_check_plausibility(draft, topology));
    TRY(error_wrap(draft_measure(draft, pool, topology), "%s", path));
    if (halved) {
        import_use(draft->options, USE_ROUND_TRIP);
        DRAFT_NOTE(draft, "round-trips-halved",
                   "the file's values are round trips and were halved");
    }
    notes_add_all(&topology->notes, pool, &draft->notes);
    notes_add(&topology->reading, pool, SEVERITY_NOTE, "format", "%s", draft->format);
    notes_add_all(&topology->reading, pool, &draft->reading);
    TRY(pool_check(draft->pool));
    return pool_check(pool);
}

Error *import_topology(Pool *pool, const InputFiles *files, const ImportOptions *options,
                       Topology *topology) {
    Pool scratch = {0};
    Draft draft = {.pool = &scratch, .options = options, .node_of_id = {.pool = &scratch}};
    Error *error = import_with(&draft, pool, files, topology);
    pool_free(&scratch);
    return error;
}
