/* A line is "provider|customer|-1" or "peer|peer|0", to which serial-2 adds a source such as
 * "|bgp". The oldest files list each pair from both ends, with 1 for the reverse of -1 and 2 for
 * siblings. No table of lengths has only such values and a negative one among them. */
#include "formats/refused/caida.h"

#include "base/text.h"
#include "formats/draft/words.h"

typedef enum { KIND_PROVIDER, KIND_PEER, KIND_CUSTOMER, KIND_SIBLING, KIND_COUNT } Kind;
#define KINDS "-1|0|1|2"

typedef struct {
    Word first;
    Word second;
    Kind kind;
    Word source;
} Relationship;

static Word take_cell(const char **at) {
    const Word cell = {*at, strcspn(*at, "| \t\n")};
    *at += cell.length;
    if (**at == '|') {
        ++*at;
    }
    return cell;
}

static bool is_as_number(Word cell) {
    return cell.length > 0 && *cell.start != '0' && strspn(cell.start, "0123456789") == cell.length;
}

static bool read_relationship(const WordLine *line, Relationship *found) {
    const char *at = line->word[0].start;
    char text[SHORT_WORD_SIZE];
    found->first = take_cell(&at);
    found->second = take_cell(&at);
    const int kind = word_index(word_copy(text, take_cell(&at)), KINDS);
    found->source = take_cell(&at);
    if (kind < 0 || !is_as_number(found->first) || !is_as_number(found->second)) {
        return false;
    }
    found->kind = (Kind)kind;
    return found->source.length == 0 || is_letter(*found->source.start);
}

static bool same_word(Word a, Word b) {
    return a.length == b.length && memcmp(a.start, b.start, a.length) == 0;
}

static bool lists_reverse(const char *text, const Relationship *customer) {
    for (WordLine line = {.rest = text}; line_advance(&line);) {
        Relationship found;
        if (read_relationship(&line, &found) && found.kind == KIND_PROVIDER &&
            same_word(found.first, customer->second) && same_word(found.second, customer->first)) {
            return true;
        }
    }
    return false;
}

bool text_is_as_relationships(const char *text) {
    size_t count[KIND_COUNT] = {0};
    Relationship customer = {0};
    bool names_source = false;
    bool may_be_header = true;
    for (WordLine line = {.rest = text}; line_advance(&line); may_be_header = false) {
        Relationship found;
        if (read_relationship(&line, &found)) {
            count[found.kind]++;
            names_source |= word_is(found.source, "bgp|mlp");
            if (found.kind == KIND_CUSTOMER) {
                customer = found;
            }
        } else if (!may_be_header || is_as_number(found.first)) {
            return false;
        }
    }
    if (count[KIND_CUSTOMER] > 0) {
        return lists_reverse(text, &customer);
    }
    const bool has_caida_comment = strstr(text, "clique:") || strstr(text, "# source:topology|");
    const bool only_peers = count[KIND_PEER] > 0 && (names_source || has_caida_comment);
    return count[KIND_SIBLING] == 0 && (count[KIND_PROVIDER] > 0 || only_peers);
}
