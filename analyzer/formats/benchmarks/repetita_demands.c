/* A demand's ends are positions in the .graph file's list of nodes, from 0, and its rate is in
 * kbit/s.
 *
 *     DEMANDS 1
 *     label src dest bw
 *     demand_0 0 1 300632 */
#include "formats/benchmarks/repetita_demands.h"

#include "base/text.h"
#include "formats/benchmarks/entries.h"

enum { DEMAND_LABEL, DEMAND_SOURCE, DEMAND_TARGET, DEMAND_KBPS, DEMAND_WORDS };
static const double KBPS_PER_MBPS = 1000;

typedef struct {
    const Topology *topology;
    NameMap node_at; /* by its position, as text */
} Positions;

static bool take_count(WordLine *line, uint32_t *count) {
    return line_advance(line) && line->count == 2 && word_is(line->word[0], "DEMANDS") &&
           word_whole(line->word[1], count);
}

bool text_is_repetita_demands(const char *text) {
    uint32_t count = 0;
    return take_count(&(WordLine){.rest = text}, &count);
}

static Error *list_positions(Pool *pool, const Topology *topology, Positions *positions) {
    *positions = (Positions){.topology = topology, .node_at = {.pool = pool}};
    for (uint32_t node = 0; node < topology->node_count; node++) {
        const uint32_t order = topology->nodes[node].file_order;
        if (order == 0) {
            return error_new("REPETITA's demands number the nodes as their .graph file lists them, "
                             "but %s was not read from one; name that file as the topology",
                             topology->name);
        }
        TRY(name_map_put(&positions->node_at, pool_format(pool, "%u", order - 1), node));
    }
    return pool_check(pool);
}

static Error *find_end(const Positions *positions, Word word, uint32_t *node) {
    char position[SHORT_WORD_SIZE];
    *node = name_map_get(&positions->node_at, word_copy(position, word));
    if (*node == NO_INDEX) {
        return error_new("%s has no node at position '%s', counting from 0; check that the "
                         "demands go with this .graph file, and that no option left the node out",
                         positions->topology->name, position);
    }
    return NULL;
}

static Error *read_demand(const Positions *positions, const WordLine *line, Demand *demand) {
    *demand = (Demand){.duration_s = INFINITY};
    if (line->count != DEMAND_WORDS) {
        return entry_expected(line, "a demand (label src dest bw)");
    }
    TRY(entry_at(line, find_end(positions, line->word[DEMAND_SOURCE], &demand->source)));
    TRY(entry_at(line, find_end(positions, line->word[DEMAND_TARGET], &demand->target)));
    TRY(entry_amount(line, line->word[DEMAND_KBPS], &demand->rate_mbps));
    return NULL;
}

Error *repetita_demands_read(Draft *draft, const char *text, const Topology *topology, Pool *pool,
                             FlowList *flows) {
    WordLine line = {.rest = text};
    uint32_t count = 0;
    const bool opens = take_count(&line, &count) && line_advance(&line) &&
                       word_is(line.word[DEMAND_SOURCE], "src") &&
                       word_is(line.word[DEMAND_TARGET], "dest");
    if (!opens) {
        return entry_expected(&line, "'DEMANDS' and their count, above 'label src dest bw'");
    }
    const double given_mbps = draft->options->rate_mbps;
    import_use(draft->options, USE_UNIT);
    Positions positions;
    TRY(list_positions(draft->pool, topology, &positions));
    for (uint32_t i = 0; i < count; i++) {
        Demand demand;
        line_advance(&line);
        TRY(read_demand(&positions, &line, &demand));
        demand.rate_mbps =
            given_mbps > 0 ? demand.rate_mbps * given_mbps : demand.rate_mbps / KBPS_PER_MBPS;
        if (demand.source != demand.target) {
            TRY(POOL_RESERVE(pool, flows->items, flows->capacity, flows->count + 1));
            flows->items[flows->count++] = demand;
        }
    }
    DRAFT_NOTE(draft, "flows-unit", "rates are in %s",
               given_mbps > 0 ? "the unit of --flows-unit" : "kbit/s, as REPETITA writes them");
    const size_t loops = count - flows->count;
    if (loops > 0) {
        DRAFT_NOTE(draft, "demand-loops", "%zu demand%s from a node to itself left out", loops,
                   plural(loops));
    }
    return entries_end(&line);
}
