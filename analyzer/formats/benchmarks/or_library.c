/* The p-median problems of Beasley's OR-Library: "nodes links p", then "from to length" for each
 * link. A link may be listed again, in either direction, and then its last length counts.
 *
 * The first line is as wide as a link. It is taken for counts only where they fit the rest, and
 * the second of them is too high to be a node. */
#include "base/text.h"
#include "formats/benchmarks/entries.h"
#include "formats/draft/input_format.h"
#include "formats/table/network.h"

enum { ENTRY_WORDS = 3 };

typedef struct {
    uint32_t nodes;
    uint32_t links;
    uint32_t medians;
} Counts;

static bool take_counts(WordLine *line, Counts *counts) {
    return line_advance(line) && line->count == ENTRY_WORDS &&
           word_whole(line->word[0], &counts->nodes) && word_whole(line->word[1], &counts->links) &&
           word_whole(line->word[2], &counts->medians);
}

static bool is_link(const WordLine *line, uint32_t nodes, uint32_t ends[2]) {
    for (size_t i = 0; i < 2; i++) {
        if (!word_whole(line->word[i], &ends[i]) || ends[i] == 0 || ends[i] > nodes) {
            return false;
        }
    }
    return line_is_numbers(line, ENTRY_WORDS);
}

typedef struct {
    Draft *draft;
    Unit unit;
    NameMap link_of_ends;
    size_t changed; /* listings that gave a link another length */
} Listing;

static Error *list_link(Listing *listing, const WordLine *line, const uint32_t ends[2]) {
    Draft *draft = listing->draft;
    Link link = link_blank(0, 0);
    TRY(draft_node(draft, pool_format(draft->pool, "%u", ends[0]), line->number, &link.source));
    TRY(draft_node(draft, pool_format(draft->pool, "%u", ends[1]), line->number, &link.target));
    TRY(entry_measure(draft, line, line->word[2], listing->unit, &link));
    link_orient(&link);
    const Place place = {line->number, 0};
    const char *key = pool_format(draft->pool, "%u %u", link.source, link.target);
    const uint32_t earlier = name_map_get(&listing->link_of_ends, key);
    if (earlier == NO_INDEX) {
        TRY(name_map_put(&listing->link_of_ends, key, (uint32_t)draft->link_count));
        return draft_add_link(draft, &link, place);
    }
    DraftLink *kept = &draft->links[earlier];
    if (kept->link.length_nm != link.length_nm || kept->link.delay_fs != link.delay_fs) {
        listing->changed++;
    }
    *kept = (DraftLink){.link = link, .place = place};
    return NULL;
}

static void report(const Listing *listing, Counts counts) {
    Draft *draft = listing->draft;
    const ImportOptions *options = draft->options;
    DRAFT_NOTE(draft, "or-library",
               "read as an OR-Library p-median problem: its first line counts %u nodes and %u "
               "links, and asks for -k %u; the last listing of a link counts",
               counts.nodes, counts.links, counts.medians);
    const bool chosen = options->asymmetric == ASYMMETRIC_LAST ||
                        (options->format_name && word_in(options->format_name, "or-library"));
    const bool overruled =
        options->asymmetric != ASYMMETRIC_ERROR && options->asymmetric != ASYMMETRIC_LAST;
    if (!overruled) {
        import_use(options, USE_ASYMMETRIC);
    }
    if (overruled) {
        DRAFT_WARN(draft, "asymmetric-unused",
                   "--asymmetric was not used, as the last listing of a link counts in "
                   "OR-Library's files; if this is an ordinary list, give --input-format edges");
    } else if (listing->changed > 0 && !chosen) {
        DRAFT_WARN(draft, "last-listing",
                   "%zu later listing%s replaced a link's length, as in OR-Library's files; "
                   "confirm that with --input-format or-library, or give --input-format edges",
                   listing->changed, plural(listing->changed));
    }
    if (draft->node_count != counts.nodes) {
        DRAFT_WARN(draft, "node-count", "the first line counts %u nodes, but the links name %zu",
                   counts.nodes, draft->node_count);
    }
}

static Error *or_library_read(Draft *draft, const char *text) {
    WordLine line = {.rest = text};
    Counts counts;
    if (!take_counts(&line, &counts)) {
        return entry_expected(&line, "the counts of nodes, links and medians");
    }
    Listing listing = {.draft = draft, .link_of_ends = {.pool = draft->pool}};
    TRY(entries_unit(draft, text, &listing.unit));
    for (uint32_t i = 0; i < counts.links; i++) {
        uint32_t ends[2];
        if (!line_advance(&line) || !is_link(&line, counts.nodes, ends)) {
            return entry_expected(&line, "a link (two of the counted nodes, from 1, and a length)");
        }
        TRY(list_link(&listing, &line, ends));
    }
    report(&listing, counts);
    return entries_end(&line);
}

typedef enum { UNLIKE, DOUBTFUL, ALIKE } Likeness;

static Likeness likeness(const char *text) {
    WordLine line = {.rest = text};
    Counts counts;
    if (!take_counts(&line, &counts) || counts.medians == 0 || counts.medians > counts.nodes ||
        counts.links + 1 < counts.nodes) {
        return UNLIKE;
    }
    size_t rows = 0;
    for (uint32_t ends[2]; line_advance(&line); rows++) {
        if (!is_link(&line, counts.nodes, ends)) {
            return UNLIKE;
        }
    }
    const bool counts_fit = rows == counts.links;
    const bool is_no_node = counts.links > counts.nodes + 1;
    if (counts_fit && is_no_node) {
        return ALIKE;
    }
    return rows > 1 && (counts_fit || is_no_node) ? DOUBTFUL : UNLIKE;
}

static bool is_or_library(const char *text) {
    return likeness(text) == ALIKE;
}

static bool may_be_or_library(const char *text) {
    return likeness(text) == DOUBTFUL;
}

static Error *read_with_doubt(Draft *draft, const char *text) {
    DRAFT_WARN(draft, "first-line-doubtful",
               "the first line was read as data, but may be OR-Library's counts of nodes, links "
               "and medians; settle it with --input-format or-library or --input-format edges");
    return table_read_text(draft, text);
}

const InputFormat OR_LIBRARY_FORMAT = {
    .name = "or-library", .recognise = is_or_library, .read = or_library_read};

const InputFormat TABLE_LIKE_OR_LIBRARY = {
    .name = "table-like-or-library",
    .detected_only = true,
    .overruled_by = "matrix|edges|rocketfuel",
    .recognise = may_be_or_library,
    .read = read_with_doubt,
    .tabular = true,
};
