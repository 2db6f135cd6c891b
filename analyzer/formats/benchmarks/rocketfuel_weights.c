/* Rocketfuel's weights.intra (Mahajan, Spring, Wetherall and Anderson): "router router weight".
 * Its lines look just like those of latencies.intra, so the file's name must tell them apart. */
#include "base/text.h"
#include "formats/benchmarks/entries.h"
#include "formats/draft/input_format.h"
#include "formats/table/network.h"
#include "formats/text/decode.h"

enum { ENTRY_WORDS = 3, OPENING_BYTES = 256 };

static Error *read_router(Draft *draft, const WordLine *line, Word word, uint32_t *index) {
    const char *name = pool_substring(draft->pool, word.start, word.length);
    return entry_at(line, draft_node(draft, name, line->number, index));
}

static Error *weights_read(Draft *draft, const InputFile *file) {
    char *text = NULL;
    import_use(draft->options, USE_ENCODING);
    TRY(decode_text(draft->pool, file, draft->options->encoding, &draft->notes, &text));
    for (WordLine line = {.rest = text}; line_advance(&line);) {
        if (line.count != ENTRY_WORDS) {
            return error_new("line %u: expected two routers and a weight; if these are not "
                             "Rocketfuel's weights, give --input-format edges",
                             line.number);
        }
        Link link = link_blank(0, 0);
        TRY(read_router(draft, &line, line.word[0], &link.source));
        TRY(read_router(draft, &line, line.word[1], &link.target));
        TRY(entry_field(&line, line.word[2], LINK_COST, 1, &link));
        TRY(draft_add_link(draft, &link, (Place){line.number, 0}));
    }
    draft->pairs = PAIRS_MIRRORED;
    DRAFT_WARN(draft, "weights-are-costs",
               "Rocketfuel's weights are routing costs, not delays, and were read as the cost "
               "column; the delays are in the same network's latencies.intra");
    return NULL;
}

/* Routers are named like "San+Jose,+CA4062". */
static bool names_a_router(const char *bytes, size_t size) {
    const char *mark = memmem(bytes, size, ",+", 2);
    return mark && mark + 2 < bytes + size && is_letter(mark[2]);
}

static bool is_weights_file(const InputFile *file) {
    const char *slash = strrchr(file->path, '/');
    const char *name = slash ? slash + 1 : file->path;
    const size_t opening = file->size < OPENING_BYTES ? file->size : OPENING_BYTES;
    return strcasestr(name, "weight") &&
           (strcasestr(name, ".intra") || names_a_router(file->bytes, opening));
}

/* The published latencies are whole numbers, and the weights go in halves. */
static bool has_halves(const char *text) {
    bool halves = false;
    for (WordLine line = {.rest = text}; line_advance(&line);) {
        double value = 0;
        const bool first_has_no_router =
            line.number == 1 && !names_a_router(text, (size_t)(line.rest - text));
        if (first_has_no_router || line.count != ENTRY_WORDS ||
            !word_number(line.word[2], &value) || 2 * value != floor(2 * value)) {
            return false;
        }
        halves |= value != floor(value) && names_a_router(line.word[0].start, line.word[0].length);
    }
    return halves;
}

static Error *read_with_doubt(Draft *draft, const char *text) {
    DRAFT_WARN(draft, "weights-or-delays",
               "the values go in halves, as Rocketfuel's weights do, which are costs; give "
               "--input-format rocketfuel-weights, or --input-format rocketfuel for delays");
    return table_read_text(draft, text);
}

const InputFormat ROCKETFUEL_WEIGHTS_FORMAT = {
    .name = "rocketfuel-weights",
    .overruled_by = "matrix|edges",
    .recognise_bytes = is_weights_file,
    .read_bytes = weights_read,
};

const InputFormat TABLE_LIKE_WEIGHTS = {
    .name = "table-like-weights",
    .detected_only = true,
    .overruled_by = "matrix|edges|rocketfuel",
    .recognise = has_halves,
    .read = read_with_doubt,
    .tabular = true,
};
