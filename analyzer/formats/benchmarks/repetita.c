/* REPETITA's .graph (Gay, Schaus and Vissicchio). A link's ends are positions in the list of nodes,
 * from 0, and each direction has a line.
 *
 *     NODES 2
 *     label x y
 *     Aro 10.5 50.1
 *     Bex 12.0 51.3
 *
 *     EDGES 2
 *     label src dest weight bw delay
 *     edge_0 0 1 10 2500000 605
 *     edge_1 1 0 10 2500000 605 */
#include "formats/benchmarks/entries.h"
#include "formats/draft/input_format.h"

enum { NODE_LABEL, NODE_X, NODE_Y, NODE_WORDS };
enum { EDGE_LABEL, EDGE_SOURCE, EDGE_TARGET, EDGE_WEIGHT, EDGE_KBPS, EDGE_DELAY, EDGE_WORDS };
static const double KBPS_PER_MBPS = 1000;

/* Takes a section's count and the names of its columns. */
static bool opens(WordLine *line, const char *section, const char *second_column, uint32_t *count) {
    const bool counted = line_advance(line) && line->count == 2 &&
                         word_is(line->word[0], section) && word_whole(line->word[1], count);
    return counted && line_advance(line) && word_is(line->word[0], "label") &&
           word_is(line->word[1], second_column);
}

static Error *read_node(Draft *draft, const WordLine *line, uint32_t position) {
    double x = 0;
    double y = 0;
    if (line->count != NODE_WORDS || !word_number(line->word[NODE_X], &x) ||
        !word_number(line->word[NODE_Y], &y)) {
        return entry_expected(line, "a node (label x y)");
    }
    uint32_t index = 0;
    TRY(entry_declare(draft, position, line, &index));
    Node *node = &draft->nodes[index].node;
    node->file_order = position + 1;
    /* The collection writes 0 0 for a place that it does not know. */
    if (x != 0 || y != 0) {
        node->field[NODE_LONGITUDE] = x;
        node->field[NODE_LATITUDE] = y;
    }
    const Word label = line->word[NODE_LABEL];
    const char *name = pool_substring(draft->pool, label.start, label.length);
    return entry_at(line, draft_clean_name(draft, name, &node->name));
}

static Error *read_edge(Draft *draft, const WordLine *line, Unit unit) {
    if (line->count != EDGE_WORDS) {
        return entry_expected(line, "a link (label src dest weight bw delay)");
    }
    Link link;
    TRY(entry_link(draft, line, EDGE_SOURCE, &link));
    TRY(entry_field(line, line->word[EDGE_WEIGHT], LINK_COST, 1, &link));
    TRY(entry_field(line, line->word[EDGE_KBPS], LINK_BANDWIDTH, KBPS_PER_MBPS, &link));
    TRY(entry_measure(draft, line, line->word[EDGE_DELAY], unit, &link));
    return draft_add_link(draft, &link, (Place){line->number, 0});
}

/* The graphs from the Topology Zoo hold microseconds, but those from Rocketfuel hold ms. */
static Error *choose_unit(Draft *draft, Unit *unit) {
    const Unit given = draft->options->unit;
    if (given == UNIT_NONE) {
        *unit = UNIT_US;
        draft->assumed_delay_unit = UNIT_US;
        DRAFT_EXPLAIN(draft, "unit",
                      "REPETITA's delays are in microseconds and its rates in kbit/s");
        return NULL;
    }
    if (!unit_is_time(given)) {
        return error_new("REPETITA's links have delays, not lengths in %s; give --unit us, ms or "
                         "s, or leave it out",
                         unit_name(given));
    }
    *unit = given;
    import_use(draft->options, USE_UNIT);
    DRAFT_EXPLAIN(draft, "unit", "delays are in %s, as --unit says, and rates in kbit/s",
                  unit_name(given));
    return NULL;
}

static Error *repetita_read(Draft *draft, const char *text) {
    Unit unit = UNIT_NONE;
    TRY(choose_unit(draft, &unit));
    WordLine line = {.rest = text};
    uint32_t count = 0;
    if (!opens(&line, "NODES", "x", &count)) {
        return entry_expected(&line, "'NODES' and their count, above 'label x y'");
    }
    for (uint32_t i = 0; i < count; i++) {
        line_advance(&line);
        TRY(read_node(draft, &line, i));
    }
    if (!opens(&line, "EDGES", "src", &count)) {
        return entry_expected(&line, "'EDGES' and their count, above 'label src dest ...'");
    }
    for (uint32_t i = 0; i < count; i++) {
        line_advance(&line);
        TRY(read_edge(draft, &line, unit));
    }
    draft->pairs = PAIRS_MIRRORED;
    DRAFT_EXPLAIN(draft, "column", "x and y are longitude and latitude, and weight is the cost");
    return entries_end(&line);
}

static bool is_repetita(const char *text) {
    uint32_t count = 0;
    return opens(&(WordLine){.rest = text}, "NODES", "x", &count);
}

const InputFormat REPETITA_FORMAT = {
    .name = "repetita", .recognise = is_repetita, .read = repetita_read};
