#include "formats/benchmarks/entries.h"

#include "base/text.h"
#include "formats/draft/values.h"
#include "formats/table/frame/frame.h"

static const double MAX_AMOUNT = 1e15;

Error *entry_at(const WordLine *line, Error *error) {
    return error_wrap(error, "line %u", line->number);
}

Error *entry_expected(const WordLine *line, const char *shape) {
    if (line->count == 0) {
        return error_new("line %u: the file ends where %s is due; is it cut short?", line->number,
                         shape);
    }
    return error_new("line %u: expected %s; correct the line, or the count above it", line->number,
                     shape);
}

Error *entries_end(WordLine *line) {
    if (line_advance(line)) {
        return error_new("line %u: the file has more lines than it counts; correct the count",
                         line->number);
    }
    return NULL;
}

Error *entry_declare(Draft *draft, uint32_t id, const WordLine *line, uint32_t *index) {
    return entry_at(
        line, draft_declare_node(draft, pool_format(draft->pool, "%u", id), line->number, index));
}

static Error *find_end(const Draft *draft, Word word, uint32_t *index) {
    char id[SHORT_WORD_SIZE];
    *index = name_map_get(&draft->node_of_id, word_copy(id, word));
    if (*index == NO_INDEX) {
        return error_new("there is no node numbered '%s'; correct the link", id);
    }
    return NULL;
}

Error *entry_link(const Draft *draft, const WordLine *line, size_t first, Link *link) {
    *link = link_blank(0, 0);
    TRY(entry_at(line, find_end(draft, line->word[first], &link->source)));
    return entry_at(line, find_end(draft, line->word[first + 1], &link->target));
}

Error *entry_amount(const WordLine *line, Word word, double *amount) {
    if (!word_number(word, amount) || *amount < 0 || *amount > MAX_AMOUNT) {
        char text[SHORT_WORD_SIZE];
        return error_new("line %u: '%s' is not a number from 0 to 1e15; correct it", line->number,
                         word_copy(text, word));
    }
    return NULL;
}

Error *entry_measure(const Draft *draft, const WordLine *line, Word word, Unit unit, Link *link) {
    double amount = 0;
    TRY(entry_amount(line, word, &amount));
    char text[SHORT_WORD_SIZE];
    word_copy(text, word);
    if (amount * unit_fine(unit) > MAX_FINE) {
        return error_new("line %u: %s %s is past the limit of a million km or ms a link",
                         line->number, text, unit_name(unit));
    }
    return entry_at(line, value_set_measure(link, text, value_read(text, '.'), unit,
                                            draft->options->round_trip));
}

Error *entry_field(const WordLine *line, Word word, LinkField field, double divisor, Link *link) {
    double amount = 0;
    TRY(entry_amount(line, word, &amount));
    const bool unknown = field == LINK_BANDWIDTH && amount == 0;
    link->field[field] = unknown ? NAN : amount / divisor;
    return NULL;
}

Error *entries_unit(Draft *draft, const char *text, Unit *unit) {
    WordLine first = {.rest = text};
    const size_t length = line_advance(&first) ? (size_t)(first.word[0].start - text) : 0;
    return unit_of_comments(draft, pool_substring(draft->pool, text, length), unit);
}
