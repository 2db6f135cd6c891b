/* In a sentence, {column} is the row's cell with its unit, and {?column} only requires that cell.
 * A part in [brackets] that lacks a cell is left out, and so is a sentence that lacks one outside
 * them. So "takes {mean_ms}[ at {site}]" reads "takes 4.20 ms" for a row without a site.
 * {<column} is the cell of the previous row with the sentence's key, to compare the two. */
#include "report/page_row_findings.h"

#include "base/text.h"
#include "formats/text/quoting.h"
#include "report/readable.h"

/* Of one sentence. The table below it has the other rows. */
enum { MOST_REPEATS = 6 };

typedef struct {
    const char *section;
    const char *table;
    /* Each of these three, where it is set, narrows the rows. */
    const char *key_column; /* holds `key` */
    const char *key;
    const char *greatest; /* a column in which the row has the greatest value, above 0 */
    const char *text;
} RowSentence;

#define WITHIN_LIMITS "[ within the limits{?status}]"
#define EVALUATED "[ The placement that you gave scores {evaluated}&nbsp;{unit}.]"
#define RECOVERS                                                                                   \
    "{flows_recovered} of the broken flows recover[, in {mean_ms} on average and {worst_ms} at "   \
    "worst], and {flows_cut_off} do not."
#define ACROSS_NETWORKS                                                                            \
    "{mean_pct} on average[ ({confidence_pct} interval: {ci_low_pct} to {ci_high_pct})], and by "  \
    "{min_pct} to {max_pct} in a single network."
#define STEERING_COSTS                                                                             \
    "the flow tables hold {<entries} entries on direct routes and {entries} with steering.[ With " \
    "control at {controllers}, the mean set-up time goes from {<mean_ms} to {mean_ms}.][ For the " \
    "steered flows alone, it goes from {<steered_flows_mean_ms} to {steered_flows_mean_ms}.]"

static const RowSentence SENTENCES[] = {
    {.section = "placement",
     .table = "best",
     .key_column = "proven",
     .key = "1",
     .text = "With k&nbsp;=&nbsp;{k}, the best placement for {objective}" WITHIN_LIMITS
             " is {controllers}, at {best}&nbsp;{unit}. It is proven best." EVALUATED},
    {.section = "placement",
     .table = "best",
     .key_column = "proven",
     .key = "0",
     .text = "With k&nbsp;=&nbsp;{k}, the best placement found for {objective}" WITHIN_LIMITS
             " is {controllers}, at {best}&nbsp;{unit}. It is not proven best[, but none can beat "
             "{bound}&nbsp;{unit}]." EVALUATED},
    {.section = "placement",
     .table = "best",
     .key_column = "status",
     .key = "impossible",
     .text = "With k&nbsp;=&nbsp;{k}, no placement for {objective} can meet the limits."},
    {.section = "placement",
     .table = "best",
     .key_column = "status",
     .key = "none found",
     .text = "With k&nbsp;=&nbsp;{k}, the search for {objective} found no placement within the "
             "limits, though one may exist."},
    {.section = "placement",
     .table = "fewest",
     .text = "With k&nbsp;=&nbsp;{k}, the controllers can meet the limits[ and keep every switch "
             "within {max_latency_ms}][, and fewer than {k_bound} cannot]."},
    {.section = "gaps",
     .table = "summary",
     .text = "On {objective}, the gap of {label} is {mean_gap_pct} on average[ ({confidence_pct} "
             "interval over the networks: {ci_low_pct} to {ci_high_pct})] and {worst_gap_pct} at "
             "worst. It equals the best in {optimal_pct} of its placements, and that best is "
             "proven for {proven_pct} of them."},
    {.section = "scores",
     .table = "scores",
     .greatest = "gap_pct",
     .text = "No gap is larger than that of {label} on {network} with k&nbsp;=&nbsp;{k}. Its "
             "{objective} is {value}[&nbsp;{unit}], which is {gap_pct} above the best."},
    {.section = "under-load",
     .table = "sweep",
     .text = "With routes by {routing}[ and {load_mbps} from each source][ and {sources} of the "
             "nodes sending][ and control at {controller}], a new flow takes {hop_by_hop_mean_ms} "
             "to set up on average hop by hop, and {source_routed_mean_ms} with source routing. "
             "That is a reduction of {reduction_pct}[ (interval over the runs: {ci_low_pct} to "
             "{ci_high_pct})]."},
    {.section = "packets",
     .table = "summary",
     .text = "The scheme {scheme}, with routes by {routing}[, {sources} of the nodes sending "
             "{load_mbps} each,][ and control at {controllers}], loses {loss_pct} of the packets[, "
             "delivers the others in {delay_ms} on average][ and sets a flow up in {mean_ms}]."},
    {.section = "agreement",
     .table = "analysis",
     .key_column = "metric",
     .key = "mean",
     .text = "In the first case simulated, source routing cuts the mean set-up time by "
             "{simulated_reduction_pct}[ (interval over the runs: {ci_low_pct} to {ci_high_pct})]. "
             "The analysis gives {analysed_reduction_pct}."},
    {.section = "across-networks",
     .table = "summary",
     .key_column = "metric",
     .key = "mean",
     .text = "Over the distinct networks, {networks} in all, each with its controller at the best "
             "site for the mean, source routing cuts the mean set-up time by " ACROSS_NETWORKS},
    {.section = "across-networks",
     .table = "summary",
     .key_column = "metric",
     .key = "worst",
     .text = "With each controller at the best site for the worst case, it cuts that "
             "by " ACROSS_NETWORKS},
    {.section = "across-networks",
     .table = "summary",
     .key_column = "metric",
     .key = "state",
     .text = "It cuts the state in the switches by " ACROSS_NETWORKS},
    {.section = "each-network",
     .table = "networks",
     .greatest = "mean_reduction_pct",
     .text = "No network gains more than {network}, whose mean set-up time falls by "
             "{mean_reduction_pct} with control at {best_mean_site}."},
    {.section = "recovery",
     .table = "summary",
     .key_column = "recovery",
     .key = "hop-by-hop",
     .text = "These counts add up all outages, {outages} in all. Hop by hop, " RECOVERS},
    {.section = "recovery",
     .table = "summary",
     .key_column = "recovery",
     .key = "source-routed",
     .text = "With source routing, " RECOVERS},
    {.section = "recovery",
     .table = "summary",
     .key_column = "recovery",
     .key = "local-repair",
     .text = "With local repair, which needs no controller, " RECOVERS},
    {.section = "outages",
     .table = "outages",
     .greatest = "lost_pct",
     .text = "No outage loses more traffic than that of {failed}, which loses {lost_pct} of it."},
    {.section = "outages",
     .table = "outages",
     .greatest = "hop_by_hop_worst_ms",
     .text = "Hop by hop, the slowest recovery takes {hop_by_hop_worst_ms}, after the outage of "
             "{failed}."},
    {.section = "steering",
     .table = "steering",
     .greatest = "steered_flows",
     .text = "Steering {steered_flows} of the {flows} flows, with {steered_mbps} in all, lowers "
             "the peak utilisation from {direct_peak_pct} to {steered_peak_pct}. The limit on a "
             "flow's waypoints is {waypoints}.[ No steered flow's propagation delay is more than "
             "{max_detour} times that of its direct route.]"},
    {.section = "steering",
     .table = "steering",
     .key_column = "steered_flows",
     .key = "0",
     .text = "No flow is steered, as the search found no waypoints that lower the peak "
             "utilisation of {direct_peak_pct}."},
    {.section = "steering",
     .table = "steering",
     .key_column = "proven",
     .key = "1",
     .text = "This peak is proven to be the least that the allowed waypoints can give. Even flows "
             "that split among them could not bring it under {bound_pct}."},
    {.section = "steering",
     .table = "steering",
     .key_column = "proven",
     .key = "0",
     .text = "This peak is not proven to be the least, but no allowed waypoints can bring it "
             "under {bound_pct}[, and it exceeds that bound by {gap_pct} of it]."},
    {.section = "steering-cost",
     .table = "setup",
     .key_column = "scheme",
     .key = "hop-by-hop",
     .text = "Hop by hop, " STEERING_COSTS " The mean route goes from {<mean_hops} to {mean_hops} "
             "hops."},
    {.section = "steering-cost",
     .table = "setup",
     .key_column = "scheme",
     .key = "source-routed",
     .text = "With source routing, " STEERING_COSTS " The mean header goes from {<mean_segments} "
             "to {mean_segments} segments, and the longest has {max_segments}."},
    {.section = "loads",
     .table = "steering",
     .greatest = "steered_flows",
     .text = "These are the loads after steering."},
    {.section = "loads",
     .table = "summary",
     .text = "The links carry {placed} of the {flows} flows, and {placed_mbps} of the "
             "{offered_mbps} offered."},
    {.section = "loads",
     .table = "summary",
     .greatest = "max_utilisation_pct",
     .text = "No link is fuller than that between {busiest_source} and {busiest_target}, at "
             "{max_utilisation_pct} of its bandwidth."},
    {.section = "policies",
     .table = "policies",
     .greatest = "reduction_pct",
     .text = "Under no policy does source routing gain more than under {policy}, where it cuts the "
             "mean set-up time from {hop_by_hop_mean_ms} to {source_routed_mean_ms}, or by "
             "{reduction_pct}."},
    {.section = "trees",
     .table = "summary",
     .text = "The {tree} tree[ is set up in {setup_ms}, and] reaches every subscriber within "
             "{max_delay_ms}[. It saves {copies_saved_pct} of the copies that unicast would send "
             "along it]."},
    {.section = "domain-paths",
     .table = "paths",
     .key_column = "chosen",
     .key = "1",
     .text = "The chosen path crosses {domains}[, with a load metric of {load_metric}]."},
    {.section = "domain-balance",
     .table = "balance",
     .text = "With the strategy {strategy}, the peak utilisation is {peak_utilisation_pct}."},
};

typedef struct {
    Pool *pool;
    const Table *table;
    size_t index;
    size_t previous; /* with the same key; the row count where there is none */
} Row;

/* The column that is named after the "{" at `brace`. */
static const char *column_at(Pool *pool, const char *brace) {
    const char *name = brace + strspn(brace, "{?<");
    return pool_substring(pool, name, strcspn(name, "}"));
}

static Cell cell_at(const Row *row, const char *brace) {
    const size_t index = brace[1] == '<' ? row->previous : row->index;
    return table_cell(row->table, index, column_at(row->pool, brace));
}

/* Whether the row has each cell that `text` names up to its end or a "]", brackets aside. */
static bool has_cells(const Row *row, const char *text) {
    for (const char *at = text; *at && *at != ']'; at++) {
        if (*at == '[') {
            at += strcspn(at, "]");
        } else if (*at == '{' && cell_at(row, at).type == CELL_EMPTY) {
            return false;
        }
    }
    return true;
}

static void write_nodes(FILE *out, Pool *pool, const char *list) {
    /* "Washington, DC, Denver" would read as three sites. */
    const char *separator = strchr(list, ',') ? "; " : ", ";
    while (*list) {
        const size_t length = text_node_length(list);
        fputs("<strong>", out);
        write_xml_text(out, text_node_name(pool, list, length));
        fputs("</strong>", out);
        list += length;
        if (*list) {
            fputs(separator, out);
            list++;
        }
    }
}

static void write_real(FILE *out, const char *column, double value) {
    char buffer[CELL_TEXT_SIZE];
    const char *unit = column_unit(column);
    /* One decimal would show a small loss as none, and a fall from 0.22 % to 0.15 % as no fall. */
    const double rounding_noise = 1e-7;
    const bool is_utilisation =
        strstr(column, "utilisation") || strstr(column, "peak") || same_text(column, "bound_pct");
    const bool is_small = fabs(value) > rounding_noise && fabs(value) < (is_utilisation ? 10 : 0.1);
    const bool one_decimal = unit && same_text(unit, "%") && !is_small;
    if (word_in(column, "confidence_pct|load_mbps")) {
        fprintf(out, "%g", value);
    } else {
        fputs(number_for_prose(value, one_decimal, buffer), out);
    }
    if (unit) {
        fprintf(out, "&nbsp;%s", unit);
    }
}

static void write_cell(FILE *out, const Row *row, const char *brace) {
    const char *column = column_at(row->pool, brace);
    const Cell cell = cell_at(row, brace);
    if (cell.type == CELL_TEXT && word_in(column, "controller|controllers|domains")) {
        write_nodes(out, row->pool, cell.text);
        return;
    }
    const bool is_stressed = !word_in(column, "routing|confidence_pct|ci_low_pct|ci_high_pct");
    char buffer[CELL_TEXT_SIZE];
    fputs(is_stressed ? "<strong>" : "", out);
    if (cell.type == CELL_REAL) {
        write_real(out, column, cell.real);
    } else {
        write_xml_text(out, cell_for_reader(cell, buffer));
    }
    fputs(is_stressed ? "</strong>" : "", out);
}

static void write_sentence(FILE *out, const Row *row, const char *text) {
    fputs("<li>", out);
    for (const char *at = text; *at; at++) {
        if (*at == '[' && !has_cells(row, at + 1)) {
            at += strcspn(at, "]");
        } else if (*at == '{') {
            if (at[1] != '?') {
                write_cell(out, row, at);
            }
            at += strcspn(at, "}");
        } else if (*at != '[' && *at != ']') {
            fputc(*at, out);
        }
    }
    fputs("</li>\n", out);
}

/* The first such row, or the row count where no value is above 0. */
static size_t row_of_greatest(const Table *table, const char *column) {
    size_t found = table->row_count;
    double greatest = 0;
    for (size_t row = 0; row < table->row_count; row++) {
        if (table_number(table, row, column) > greatest) {
            greatest = table_number(table, row, column);
            found = row;
        }
    }
    return found;
}

static bool has_key(const Row *row, const RowSentence *sentence) {
    if (!sentence->key) {
        return true;
    }
    char buffer[CELL_TEXT_SIZE];
    const Cell cell = table_cell(row->table, row->index, sentence->key_column);
    return same_text(cell_for_reader(cell, buffer), sentence->key);
}

static void write_rows(FILE *out, Pool *pool, const Table *table, const RowSentence *sentence) {
    /* Of several numbers of controllers, the words are for the last. */
    const double last_k = table_number(table, table->row_count - 1, "k");
    size_t count = 0;
    for (Row row = {pool, table, 0, table->row_count}; row.index < table->row_count; row.index++) {
        const bool is_earlier_k = table_number(table, row.index, "k") < last_k;
        if (is_earlier_k || !has_key(&row, sentence)) {
            continue;
        }
        if (has_cells(&row, sentence->text)) {
            if (++count > MOST_REPEATS) {
                fputs("<li>The table has the other cases.</li>\n", out);
                return;
            }
            write_sentence(out, &row, sentence->text);
        }
        row.previous = row.index;
    }
}

void page_write_row_findings(FILE *out, const Folder *folder, const char *section,
                             const char *command) {
    for (const RowSentence *sentence = SENTENCES; sentence < SENTENCES + COUNT_OF(SENTENCES);
         sentence++) {
        const Table *table =
            run_results_table(folder->report->run_results, command, sentence->table);
        if (!table || !same_text(sentence->section, section)) {
            continue;
        }
        if (!sentence->greatest) {
            write_rows(out, folder->pool, table, sentence);
            continue;
        }
        const Row row = {folder->pool, table, row_of_greatest(table, sentence->greatest),
                         table->row_count};
        if (row.index < table->row_count && has_cells(&row, sentence->text)) {
            write_sentence(out, &row, sentence->text);
        }
    }
}
