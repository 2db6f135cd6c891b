#include "formats/table/links_review.h"

#include "formats/draft/samples.h"
#include "formats/table/grid/delimited.h"

#include <math.h>

/* Zeros are few where they are at most one cell in this many. */
enum { FEW_ZEROS = 10 };
/* Sites in one building are as far from any other, to within this share. */
static const double SAME_PLACE = 0.05;

bool zero_is_link(const Frame *frame) {
    const Marker marker = marker_of(frame->draft->options);
    if (marker.text) {
        return !marker_matches(&marker, "0", value_read("0", '.'));
    }
    return strstr(frame->fields[FIELD_VALUE].heading, BLANK_IS_NO_LINK) != NULL;
}

static void forget_lengths(Draft *draft) {
    draft_forget_lengths(draft);
    DRAFT_WARN(draft, "adjacency-matrix", "the matrix is all 0 and 1, so it holds no distances");
    for (size_t i = 0; i < draft->link_count; i++) {
        draft->links[i].link.length_nm = NOT_GIVEN;
        draft->links[i].link.delay_fs = NOT_GIVEN;
    }
}

static int64_t measure_of(const Link *link) {
    return link->delay_fs != NOT_GIVEN ? link->delay_fs : link->length_nm;
}

/* A site is nearer to itself than to any other, so a larger value may be a shifted row's. */
static Error *drop_own_delays(const Frame *frame, const MatrixCounts *counts) {
    Draft *draft = frame->draft;
    int64_t *nearest = POOL_ARRAY(draft->pool, int64_t, draft->node_count);
    TRY(pool_check(draft->pool));
    for (size_t i = 0; i < 2 * draft->link_count; i++) {
        const Link *link = &draft->links[i / 2].link;
        int64_t *least = &nearest[i % 2 == 0 ? link->source : link->target];
        if (link->delay_fs > 0 && (*least == 0 || link->delay_fs < *least)) {
            *least = link->delay_fs;
        }
    }
    DRAFT_NOTE(draft, "own-delays", "%zu delay%s from a node to itself, on the diagonal, dropped",
               counts->diagonal_count, plural(counts->diagonal_count));
    for (const DraftLink *own = counts->diagonal; own < counts->diagonal + counts->diagonal_count;
         own++) {
        if (nearest[own->link.source] > 0 && own->link.delay_fs >= nearest[own->link.source]) {
            DRAFT_WARN(draft, "large-diagonal",
                       "the diagonal was dropped, but at %s it is %g ms, no less than a delay to "
                       "another node; check that the rows are not shifted",
                       draft_place(draft, own->place), fine_value(own->link.delay_fs));
            break;
        }
    }
    return NULL;
}

/* A measured delay to itself is no fault, but a distance is. */
static Error *settle_diagonal(const Frame *frame, const MatrixCounts *counts) {
    const Draft *draft = frame->draft;
    const DraftLink *first = counts->diagonal;
    if (counts->diagonal_count == 0) {
        return NULL;
    }
    if (first->link.delay_fs != NOT_GIVEN) {
        return drop_own_delays(frame, counts);
    }
    bool is_marker = !counts->diagonal_varies && counts->diagonal_count == draft->node_count;
    for (size_t i = 0; is_marker && i < draft->link_count; i++) {
        is_marker = measure_of(&draft->links[i].link) <= measure_of(&first->link);
    }
    const char *advice = "";
    if (is_marker) {
        advice = pool_format(draft->pool, ", or if this means no link, give --no-link %s",
                             counts->diagonal_text);
    } else if (draft->unit_assumed) {
        advice = ", or if these are measured delays, give their unit, such as --unit ms";
    }
    const char *name = draft->nodes[first->link.source].id;
    return error_new("%s (%s to %s): a node is %s from itself; make the diagonal 0 or blank, check "
                     "that the row is not shifted%s",
                     draft_place(draft, first->place), name, name, counts->diagonal_text, advice);
}

/* Those that could hold a link. */
static size_t cell_count(const Frame *frame) {
    const size_t cells = frame->draft->node_count * (frame->draft->node_count - 1);
    return frame->matrix.both_ways || frame->matrix.mirrored ? cells : cells / 2;
}

/* The largest value probably means no link where it fills half of the cells, or a quarter if it is
 * like 999 and no 0 does that job. */
static void warn_of_filler(const Frame *frame, const MatrixCounts *counts) {
    if (counts->largest_count == 0 || counts->largest_count == counts->links) {
        return;
    }
    const size_t cells = cell_count(frame);
    const bool like_marker = counts->zeros == 0 && starts_with(counts->largest_text, "999");
    if (2 * counts->largest_count > cells || (like_marker && 4 * counts->largest_count >= cells)) {
        DRAFT_WARN(frame->draft, "filler-as-length",
                   "%s fills %zu of %zu cells and was read as a length; if it means no link, give "
                   "--no-link %s",
                   counts->largest_text, counts->largest_count, cells, counts->largest_text);
    }
}

static Error *lie_together(const Draft *draft, const uint32_t pair[2], bool *together) {
    double(*away)[2] = pool_alloc(draft->pool, draft->node_count, sizeof *away);
    TRY(pool_check(draft->pool));
    for (size_t i = 0; i < draft->link_count; i++) {
        const Link *link = &draft->links[i].link;
        for (size_t side = 0; side < 2; side++) {
            if (link->source == pair[side]) {
                away[link->target][side] = (double)measure_of(link);
            } else if (link->target == pair[side]) {
                away[link->source][side] = (double)measure_of(link);
            }
        }
    }
    *together = true;
    for (uint32_t node = 0; node < draft->node_count; node++) {
        if (node != pair[0] && node != pair[1]) {
            *together &= fabs(away[node][0] - away[node][1]) <= SAME_PLACE * away[node][0];
        }
    }
    return NULL;
}

/* Beside NA, or where all other pairs have a value, a 0 may be a distance. */
static Error *warn_of_zeros(const Frame *frame, const MatrixCounts *counts) {
    Draft *draft = frame->draft;
    if (counts->zeros == 0 || draft->options->no_link || zero_is_link(frame)) {
        return NULL;
    }
    if (counts->worded_gaps > 0) {
        DRAFT_WARN(draft, "zeros-as-gaps",
                   "%zu cells of 0 were read as no link; if they are links of length 0, name the "
                   "file's marker with --no-link",
                   counts->zeros);
    }
    if (counts->links + counts->zeros != cell_count(frame) || 2 * counts->zeros > counts->links ||
        counts->ones == counts->links) {
        return NULL;
    }
    bool doubtful = FEW_ZEROS * counts->zeros <= counts->links + counts->zeros;
    if (!doubtful) {
        TRY(lie_together(draft, counts->first_zero, &doubtful));
    }
    if (doubtful) {
        DRAFT_WARN(draft, "zeros-as-gaps",
                   "the 0 from %s to %s was read as no link, though all cells but %zu have a "
                   "value; if such sites are in one place, --no-link NA makes 0 a link, and if "
                   "not, give --no-link 0",
                   draft->nodes[counts->first_zero[0]].id, draft->nodes[counts->first_zero[1]].id,
                   counts->zeros);
    }
    return NULL;
}

Error *matrix_review(const Frame *frame, const MatrixCounts *counts) {
    Draft *draft = frame->draft;
    const bool diagonal_is_ones =
        counts->diagonal_count == 0 ||
        (!counts->diagonal_varies && word_in(counts->diagonal_text, "1|1.0"));
    const bool all_ones = counts->links > 0 && counts->ones == counts->links && diagonal_is_ones;
    if (all_ones && !(frame->fields[FIELD_VALUE].unit_stated && zero_is_link(frame))) {
        forget_lengths(draft);
    } else {
        TRY(settle_diagonal(frame, counts));
    }
    warn_of_filler(frame, counts);
    draft->pairs = frame->matrix.both_ways ? PAIRS_REQUIRED : PAIRS_MIRRORED;
    return warn_of_zeros(frame, counts);
}

/* Any triangle is a full list of pairs, so it takes more nodes, or both directions, to tell. */
enum { LEAST_NODES = 3, LEAST_NODES_ONE_WAY = 4 };

static bool is_zero(const Link *link) {
    return link_measured(link) && link->length_nm <= 0 && link->delay_fs <= 0;
}

static void drop_gaps(Draft *draft, const ListCounts *rows) {
    const bool zero_is_gap = !draft->options->no_link;
    size_t kept = 0;
    for (size_t i = 0; i < draft->link_count; i++) {
        const Link *link = &draft->links[i].link;
        if (link->source != link->target && link_measured(link) &&
            !(zero_is_gap && is_zero(link))) {
            draft->links[kept++] = draft->links[i];
        }
    }
    draft->link_count = kept;
    DRAFT_EXPLAIN(draft, "layout", "a melted matrix: each pair has a row, and so has the diagonal");
    DRAFT_NOTE(draft, "melted-matrix", "read as a melted matrix, without its diagonal%s",
               rows->unknown > 0 ? "; a blank or NA is no link" : "");
    if (zero_is_gap && rows->zeros > 0) {
        DRAFT_WARN(draft, "melted-zeros",
                   "every pair is listed, so 0 was read as no link in %zu row%s; --no-link 0 "
                   "confirms that, and --no-link NA keeps them as links of length 0",
                   rows->zeros, plural(rows->zeros));
    }
}

static void warn_of_gaps(Draft *draft, const ListCounts *rows) {
    if (rows->zeros > 0) {
        DRAFT_WARN(draft, "full-list-zeros",
                   "every pair is listed, and 0 was read as a link of length 0 in %zu row%s; if it "
                   "means no link, give --no-link 0",
                   rows->zeros, plural(rows->zeros));
    }
    if (rows->missing) {
        DRAFT_WARN(draft, "full-list-gaps",
                   "every pair is listed, and '%s' was read as a link of unknown length; if it "
                   "means no link, give --no-link=%s",
                   rows->missing, rows->missing);
    } else if (rows->unknown > 0) {
        DRAFT_WARN(draft, "full-list-gaps",
                   "every pair is listed, and a blank was read as a link of unknown length; if it "
                   "means no link, remove those rows");
    }
}

/* A matrix melted into a list has a row for every pair of nodes, linked or not. */
static void settle_melted(Draft *draft, const ListCounts *rows) {
    const size_t nodes = draft->node_count;
    const size_t listed = rows->links - rows->loops;
    const bool both_ways = listed == nodes * (nodes - 1);
    const bool one_way = 2 * listed == nodes * (nodes - 1);
    if (nodes < LEAST_NODES || !(both_ways || one_way) || rows->measured == 0) {
        return;
    }
    if (rows->loops == nodes && !draft->options->literal) {
        drop_gaps(draft, rows);
    } else if (!draft->options->no_link && !draft->options->literal &&
               (both_ways || nodes >= LEAST_NODES_ONE_WAY)) {
        warn_of_gaps(draft, rows);
    }
}

/* A log lists a pair again and again, as samples of one link and not as parallel links. Without
 * times or round trips to say so, every pair must be listed several times. */
static Error *settle_log(Draft *draft, const ListCounts *counts, bool *is_log) {
    enum { LEAST_SAMPLES = 3 };
    const ImportOptions *options = draft->options;
    if (options->literal || options->parallel != PARALLEL_UNSTATED || draft->link_count < 2 ||
        (counts->has_fields && !counts->is_log)) {
        return NULL;
    }
    const Link *first = &draft->links[0].link;
    size_t listings = 0;
    bool has_delays = false;
    for (size_t i = 0; i < draft->link_count; i++) {
        const Link *link = &draft->links[i].link;
        if (link->length_nm != NOT_GIVEN) {
            return NULL;
        }
        has_delays |= link->delay_fs != NOT_GIVEN;
        listings += link->source == first->source && link->target == first->target;
    }
    /* This much spares an ordinary list the sorting. */
    if (!has_delays ||
        (!counts->is_log && (listings < LEAST_SAMPLES || listings == draft->link_count))) {
        return NULL;
    }
    Listings found;
    TRY(draft_count_listings(draft, &found));
    *is_log = counts->is_log ? found.most > 1 : found.least >= LEAST_SAMPLES;
    if (*is_log && counts->zeros > 0 && !options->no_link) {
        DRAFT_WARN(
            draft, "log-zeros",
            "samples of 0 count towards the medians; if they are lost ones, give --no-link 0");
    }
    if (*is_log && counts->has_fields) {
        DRAFT_WARN(draft, "log-or-parallel",
                   "rows of one pair were read as samples of one link, though they have more than "
                   "a delay; say what they are with --parallel " PARALLEL_CHOICES);
    }
    return *is_log ? draft_keep_medians(draft) : NULL;
}

/* A section's heading looks like a node: one name, which no link uses, above some links. */
static Error *warn_of_headings(Draft *draft, const ListCounts *rows) {
    bool *linked = POOL_ARRAY(draft->pool, bool, draft->node_count);
    TRY(pool_check(draft->pool));
    for (size_t i = 0; i < draft->link_count; i++) {
        linked[draft->links[i].link.source] = true;
        linked[draft->links[i].link.target] = true;
    }
    size_t unlinked = 0;
    const char *first = NULL;
    for (size_t i = 0; i < draft->node_count; i++) {
        if (!linked[i] && unlinked++ == 0) {
            first = draft->nodes[i].id;
        }
    }
    if (first && unlinked >= rows->lone_nodes) {
        DRAFT_WARN(draft, "heading-as-node",
                   "'%.60s' was read as a node with no links; if such rows are headings, start "
                   "them with #, and if they are nodes, give --literal",
                   first);
    }
    return NULL;
}

/* Counts are of nodes and then links, or the other way round; a lone one may be of either. Each
 * link may be listed in both directions. */
static Error *check_counts(Draft *draft, const Layout *layout, size_t link_rows) {
    const double nodes = (double)draft->node_count;
    const double rows = (double)link_rows;
    const double *counts = layout->counts;
    const bool lone = layout->count_total == 1;
    const bool links_first = counts[0] == rows && (lone || counts[1] == nodes);
    if (links_first) {
        return NULL;
    }
    if (!lone && counts[1] != rows && 2 * counts[1] != rows) {
        return error_new("the count line says %.0f links, but %zu follow; is the file cut short? "
                         "Correct or remove the count",
                         counts[1], link_rows);
    }
    if (counts[0] != nodes) {
        DRAFT_WARN(draft, "count-line-differs",
                   "the count line says %.0f, but %zu links name %zu nodes", counts[0], link_rows,
                   draft->node_count);
    }
    return NULL;
}

static void warn_of_count_line(const Frame *frame, size_t link_rows) {
    Draft *draft = frame->draft;
    double nodes = 0;
    double links = 0;
    if (!number_parse(grid_cell(&frame->body, 0, 0), &nodes) ||
        !number_parse(grid_cell(&frame->body, 0, 1), &links)) {
        return;
    }
    /* Read as a link, the line may itself have added two nodes. */
    if (nodes > 2 && fabs(nodes - (double)draft->node_count) <= 2 &&
        links == (double)link_rows - 1) {
        DRAFT_WARN(
            draft, "link-or-counts",
            "the first line was read as a link, but could be the counts of nodes and links; if so, "
            "remove it%s",
            draft->table_kind == TABLE_ANY
                ? ", or for one of OR-Library's p-median files give --input-format or-library"
                : "");
    }
}

Error *list_review(const Frame *frame, const ListCounts *counts) {
    Draft *draft = frame->draft;
    bool is_log = false;
    draft->pairs = PAIRS_MIRRORED;
    TRY(settle_log(draft, counts, &is_log));
    if (!is_log) {
        settle_melted(draft, counts);
    }
    if (counts->no_link > 0) {
        DRAFT_NOTE(draft, "no-link-rows", "%zu row%s marked as no link skipped", counts->no_link,
                   plural(counts->no_link));
    }
    if (counts->lone_nodes > 0) {
        DRAFT_NOTE(draft, "lone-node-rows", "%zu row%s with one name and no link read as a node",
                   counts->lone_nodes, plural(counts->lone_nodes));
    }
    if (counts->lone_above_links > 0 && !frame->body.exported && !draft->options->literal) {
        TRY(warn_of_headings(draft, counts));
    }
    if (frame->layout.count_total > 0) {
        return check_counts(draft, &frame->layout, counts->links);
    }
    if (!frame_has_header(frame) && !draft->options->literal) {
        warn_of_count_line(frame, counts->links);
    }
    return NULL;
}
