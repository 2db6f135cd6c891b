/* A libFuzzer target for the reader that SDNSCOPE_FUZZ_READER names: an input format, "nodes",
 * "flows" or "masters". Beyond not crashing, whatever is accepted must be a canonical topology that
 * survives an export and a second import unchanged. */
#include "base/text.h"
#include "formats/export.h"
#include "formats/flows_formats.h"
#include "formats/import.h"
#include "formats/table/masters.h"

#include <stdlib.h>
#include <zip.h>

/* An export keeps a length to about one part in this many. */
static const int64_t LENGTH_PRECISION = 1000000000000000;

static const char *reader;

static void require(bool holds, const char *what) {
    if (!holds) {
        fprintf(stderr, "broken: %s\n", what);
        abort();
    }
}

static void check_flows(const Topology *topology, const FlowList *flows) {
    for (size_t i = 0; i < flows->count; i++) {
        const Demand flow = flows->items[i];
        require(flow.source != flow.target && flow.source < topology->node_count &&
                    flow.target < topology->node_count,
                "a flow's ends");
        require(flow.rate_mbps >= 0 && flow.start_s >= 0 && flow.duration_s >= 0,
                "a flow's amounts");
    }
}

static void check_canonical(const Topology *topology) {
    for (uint32_t i = 1; i < topology->node_count; i++) {
        require(strcmp(topology->nodes[i - 1].name, topology->nodes[i].name) < 0, "names in order");
    }
    for (uint32_t i = 0; i < topology->link_count; i++) {
        const Link *link = &topology->links[i];
        require(link->source < link->target && link->target < topology->node_count, "ends");
        require(i == 0 || link_compare_ends(link - 1, link) < 0, "links in order");
        require(link->length_nm >= NOT_GIVEN && link->delay_fs >= NOT_GIVEN, "measures");
        for (LinkField field = LINK_BANDWIDTH; field <= LINK_COST; field++) {
            const double reverse = link->field[link_reverse_field(field)];
            require(!(link->field[field] < 0), "no negative value");
            require(isnan(reverse) || (reverse >= 0 && islessgreater(reverse, link->field[field])),
                    "a reverse value only where it differs");
        }
    }
    check_flows(topology, &topology->demands);
}

static void check_round_trip(Pool *pool, const Topology *topology, TopologyWriter write) {
    char *bytes = NULL;
    size_t size = 0;
    FILE *out = open_memstream(&bytes, &size);
    require(out && !write(out, topology) && fclose(out) == 0, "export");
    Topology again;
    Error *error = import_topology(pool, &(InputFiles){.network = {"export", bytes, size}},
                                   &(ImportOptions){0}, &again);
    require(!error, error ? error_message(error) : "");
    require(again.node_count == topology->node_count && again.link_count == topology->link_count,
            "the same counts after export");
    require(write != export_json || again.demands.count == topology->demands.count,
            "the same demands after export");
    for (uint32_t i = 0; i < again.node_count; i++) {
        require(same_text(again.nodes[i].name, topology->nodes[i].name),
                "the same names after export");
    }
    for (uint32_t i = 0; i < again.link_count; i++) {
        require(link_compare_ends(&again.links[i], &topology->links[i]) == 0 &&
                    llabs(again.links[i].length_nm - topology->links[i].length_nm) <=
                        topology->links[i].length_nm / LENGTH_PRECISION + 1,
                "the same links after export");
        require(write == export_matrix || link_directions_differ(&again.links[i]) ==
                                              link_directions_differ(&topology->links[i]),
                "the same directions after export");
    }
    free(bytes);
}

/* Random bytes never pass a zip's checksums, so the input becomes the parts of a sound one. */
static InputFile zipped(Pool *pool, const char *data, size_t size) {
    static const char *const names[] = {"xl/worksheets/sheet1.xml", "xl/sharedStrings.xml",
                                        "xl/styles.xml", "xl/workbook.xml",
                                        "xl/_rels/workbook.xml.rels"};
    static const char *const usual[] = {"<a/>", "<a/>", "<a/>", "<a><sheet name='a' id='r'/></a>",
                                        "<a Id='r' Target='worksheets/sheet1.xml'/>"};
    zip_source_t *buffer = zip_source_buffer_create(NULL, 0, 0, NULL);
    zip_source_keep(buffer);
    zip_t *archive = zip_open_from_source(buffer, ZIP_TRUNCATE, NULL);
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        const char *end = memchr(data, '\f', size);
        const size_t length = end ? (size_t)(end - data) : size;
        const char *part = length > 0 ? data : usual[i];
        const size_t part_size = length > 0 ? length : strlen(usual[i]);
        const zip_int64_t index =
            zip_file_add(archive, names[i], zip_source_buffer(archive, part, part_size, 0), 0);
        require(index >= 0 &&
                    zip_set_file_compression(archive, (zip_uint64_t)index, ZIP_CM_STORE, 0) == 0,
                "zip");
        const size_t used = end ? length + 1 : length;
        data += used;
        size -= used;
    }
    zip_stat_t status;
    require(zip_close(archive) == 0 && zip_source_stat(buffer, &status) == 0 &&
                zip_source_open(buffer) == 0,
            "zip");
    char *bytes = POOL_ARRAY(pool, char, status.size);
    require(zip_source_read(buffer, bytes, status.size) >= 0 && zip_source_close(buffer) == 0,
            "zip");
    zip_source_free(buffer);
    return (InputFile){"fuzz.xlsx", bytes, status.size};
}

/* The input's size picks the options, so that the seeds stay ordinary files. */
static ImportOptions options_for(size_t size) {
    ImportOptions options = {.asymmetric = (Asymmetric)(size % (ASYMMETRIC_LAST + 1))};
    options.asymmetric_fields = options.asymmetric != ASYMMETRIC_ERROR && size % 2 == 0;
    if (size % 7 == 3) {
        options.no_link = "999";
    }
    if (size % 11 == 0) {
        options.missing_coordinates = MISSING_DROP;
    }
    return options;
}

static Error *import_and_check(Pool *pool, const InputFiles *files, const ImportOptions *options,
                               size_t size) {
    static const TopologyWriter writers[] = {export_edges, export_json, export_matrix};
    Topology topology;
    TRY(import_topology(pool, files, options, &topology));
    check_canonical(&topology);
    check_round_trip(pool, &topology, writers[size % COUNT_OF(writers)]);
    return NULL;
}

static Error *fuzz_network(Pool *pool, InputFile input) {
    ImportOptions options = options_for(input.size);
    options.format_name = reader;
    if (input.size % 23 <= LABELS_NONE) {
        options.labels = (Labels)(input.size % 23);
    }
    InputFiles files = {.network = input};
    const bool may_be_zip = input.size > 1 && input.bytes[0] == 'P';
    if (same_text(reader, "xlsx") && !may_be_zip) {
        files.network = zipped(pool, input.bytes, input.size);
    }
    return import_and_check(pool, &files, &options, input.size);
}

static InputFile triangle(void) {
    static const char text[] = "source,target\nA,B\nB,1\n1,A\n";
    return (InputFile){"triangle", text, strlen(text)};
}

static Error *fuzz_nodes(Pool *pool, InputFile input) {
    const ImportOptions options = options_for(input.size);
    const InputFiles files = {.network = triangle(), .nodes = input};
    return import_and_check(pool, &files, &options, input.size);
}

static Error *fuzz_flows(Pool *pool, InputFile input) {
    const ImportOptions options = options_for(input.size);
    Topology topology;
    TRY(import_topology(pool, &(InputFiles){.network = triangle()}, &options, &topology));
    for (uint32_t i = 0; i < topology.node_count; i++) {
        topology.nodes[i].file_order = i + 1;
    }
    FlowList flows;
    TRY(flows_read(pool, &input, &topology, &options, &(Notes){0}, &flows));
    check_flows(&topology, &flows);
    return NULL;
}

static Error *fuzz_masters(Pool *pool, InputFile input) {
    const ImportOptions options = {0};
    Topology topology;
    TRY(import_topology(pool, &(InputFiles){.network = triangle()}, &options, &topology));
    Masters masters;
    TRY(masters_file_read(pool, &input, &topology, &options, &(Notes){0}, &masters));
    for (uint32_t i = 0; i < topology.node_count; i++) {
        require(masters.master_of_node[i] < topology.node_count, "a master for each switch");
    }
    return NULL;
}

int LLVMFuzzerInitialize(int *argc, char ***argv) {
    (void)argc;
    (void)argv;
    reader = getenv("SDNSCOPE_FUZZ_READER");
    require(reader != NULL, "SDNSCOPE_FUZZ_READER must name a reader");
    return 0;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    const InputFile input = {"fuzz", (const char *)data, size};
    Pool pool = {0};
    if (same_text(reader, "nodes")) {
        error_free(fuzz_nodes(&pool, input));
    } else if (same_text(reader, "flows")) {
        error_free(fuzz_flows(&pool, input));
    } else if (same_text(reader, "masters")) {
        error_free(fuzz_masters(&pool, input));
    } else {
        error_free(fuzz_network(&pool, input));
    }
    pool_free(&pool);
    return 0;
}
