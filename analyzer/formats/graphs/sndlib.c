/* SNDlib's native format (Orlowski et al.): sections in brackets, with one entry a line.
 *
 *     NODES (
 *       A ( 10.5 53.0 )
 *     )
 *     LINKS (
 *       L1 ( A B ) 1000.00 0.00 0.00 0.00 ( 40.00 3290.00 )
 *     )
 *
 * A link's bandwidth is its pre-installed capacity, the first number. The modules in the
 * last brackets are offers, not equipment. Both directions may be listed.
 *
 * A demand, "D1 ( A B ) 1 40.00 UNLIMITED", asks for its value, 40, of its routing unit, 1. */
#include "formats/graphs/sndlib.h"

#include "formats/draft/demands.h"
#include "formats/draft/input_format.h"
#include "formats/draft/signature.h"
#include "formats/graphs/record.h"

typedef enum { SECTION_NONE, SECTION_NODES, SECTION_LINKS, SECTION_DEMANDS, SECTION_OTHER } Section;

/* The words of "name ( first second ) capacity". Later ones are only counted. */
enum { WORD_NAME, WORD_OPEN, WORD_FIRST, WORD_SECOND, WORD_CLOSE, WORD_CAPACITY };
/* A demand ends in "routing_unit value". */
enum { WORD_ROUTING_UNIT = WORD_CAPACITY, WORD_VALUE, WORDS_KEPT };

typedef struct {
    const char *word[WORDS_KEPT];
    size_t count;
    int depth_change;
} Line;

static void add_word(Line *line, const char *word) {
    if (line->count < WORDS_KEPT) {
        line->word[line->count] = word;
    }
    line->count++;
}

/* Splits in place; brackets are words of their own. */
static Line split_line(char *text) {
    Line line = {.word = {"", "", "", "", "", "", ""}};
    for (bool in_word = false; *text; text++) {
        const char c = *text;
        if (c == '#' && !in_word) {
            break;
        }
        const bool separates = c == '(' || c == ')' || is_space(c);
        if (c == '(') {
            add_word(&line, "(");
            line.depth_change++;
        } else if (c == ')') {
            add_word(&line, ")");
            line.depth_change--;
        } else if (!separates && !in_word) {
            add_word(&line, text);
        }
        if (separates) {
            *text = '\0';
        }
        in_word = !separates;
    }
    return line;
}

typedef struct {
    SndlibFile *file;
    Record record;
    Section section;
    bool has_demands;
} Reader;

static bool has_pair(const Line *line) {
    return same_text(line->word[WORD_OPEN], "(") && same_text(line->word[WORD_CLOSE], ")") &&
           line->depth_change == 0;
}

static Error *read_demand(const SndlibFile *file, const Line *line, uint32_t number) {
    const char *const *word = line->word;
    double unit = 0;
    double value = 0;
    const bool has_rate =
        number_parse(word[WORD_ROUTING_UNIT], &unit) && number_parse(word[WORD_VALUE], &value);
    if (file->demands_only && (!has_pair(line) || !has_rate)) {
        return error_new("a demand should read: id ( source target ) routing_unit value ...");
    }
    return draft_add_demand(file->draft, (DraftDemand){word[WORD_FIRST], word[WORD_SECOND],
                                                       has_rate ? unit * value : NAN, number});
}

static Error *read_entry(Record *record, Section section, const Line *line, uint32_t number) {
    const char *const *word = line->word;
    if (section == SECTION_NODES) {
        if (line->count > 1 && !has_pair(line)) {
            return error_new("a node should read: name ( longitude latitude )");
        }
        record_set(record, "id", word[WORD_NAME]);
        if (has_pair(line)) {
            record_set_position(record, word[WORD_FIRST], word[WORD_SECOND]);
        }
        return record_add_node(record, number);
    }
    if (!has_pair(line)) {
        return error_new("a link should read: id ( source target ) capacity ...");
    }
    record_set(record, "source", word[WORD_FIRST]);
    record_set(record, "target", word[WORD_SECOND]);
    record_set(record, "bandwidth_mbps", word[WORD_CAPACITY]);
    return record_add_link(record, number);
}

static Section section_named(const char *name) {
    if (same_text(name, "NODES")) {
        return SECTION_NODES;
    }
    if (same_text(name, "LINKS")) {
        return SECTION_LINKS;
    }
    return same_text(name, "DEMANDS") ? SECTION_DEMANDS : SECTION_OTHER;
}

/* Takes a line outside any section, which need not open one. */
static Error *open_section(Reader *reader, const Line *line) {
    const char *name = line->word[WORD_NAME];
    const Section section = section_named(name);
    const bool is_empty = line->count == 3 && same_text(line->word[WORD_FIRST], ")");
    const bool demands_only = reader->file->demands_only;
    if (is_empty) {
        return NULL;
    }
    if (section == SECTION_OTHER || (section == SECTION_DEMANDS && !demands_only)) {
        reader->section = line->depth_change > 0 ? section : SECTION_NONE;
        return NULL;
    }
    if (line->count != 2 || line->depth_change != 1) {
        return error_new("a section should open with '%s (' on a line of its own", name);
    }
    if (section == SECTION_DEMANDS && reader->has_demands) {
        return error_new("a second matrix of demands starts here; give each a file of its own");
    }
    reader->has_demands |= section == SECTION_DEMANDS;
    reader->section = section;
    return NULL;
}

/* "unit = MBITPERSEC", which may share a line with the brackets of META. */
static void read_unit(SndlibFile *file, const char *text, uint32_t number) {
    text = past_blanks(text);
    if (starts_with(text, "META")) {
        text += strlen("META");
        text += strspn(text, " \t(");
    }
    if (!starts_with_any_case(text, "unit")) {
        return;
    }
    text = past_blanks(text + strlen("unit"));
    if (*text == '=') {
        sndlib_state_unit(file, text + 1, strcspn(text + 1, ")#"), number);
    }
}

static Error *read_line(Reader *reader, char *text, uint32_t number) {
    const char first = *text;
    const Section section = reader->section;
    if (section == SECTION_NONE || section == SECTION_OTHER) {
        read_unit(reader->file, text, number);
    }
    const Line line = split_line(text);
    if (line.count == 0 || first == '?') {
        return NULL;
    }
    if (section == SECTION_NONE) {
        return open_section(reader, &line);
    }
    if (same_text(line.word[WORD_NAME], ")")) {
        /* Other sections hold free text and nested lists, so their own ')' must not be indented. */
        if (line.count == 1 && (section != SECTION_OTHER || first == ')')) {
            reader->section = SECTION_NONE;
        }
        return NULL;
    }
    if (section == SECTION_DEMANDS) {
        return read_demand(reader->file, &line, number);
    }
    if (section == SECTION_OTHER || reader->file->demands_only) {
        return NULL;
    }
    return read_entry(&reader->record, section, &line, number);
}

Error *sndlib_parse(SndlibFile *file, const char *text) {
    Draft *draft = file->draft;
    Reader reader = {.file = file, .record = record_make(draft)};
    Text copy = {.pool = draft->pool};
    uint32_t number = 0;
    while (*text) {
        number++;
        const size_t length = strcspn(text, "\n");
        text_clear(&copy);
        text_append(&copy, text, length);
        TRY(pool_check(draft->pool));
        TRY(error_wrap(read_line(&reader, copy.data, number), "line %u", number));
        text += length;
        if (*text == '\n') {
            text++;
        }
    }
    if (reader.section == SECTION_DEMANDS && !file->demands_only) {
        draft->demand_count = 0;
        DRAFT_WARN(draft, "demands-unread",
                   "the file's demands were left out, as their section is never closed; is the "
                   "file cut short?");
    } else if (reader.section != SECTION_NONE && reader.section != SECTION_OTHER) {
        return error_new("line %u: the section is never closed; is the file cut short?", number);
    }
    return file->demands_only ? NULL : record_finish(&reader.record);
}

static Error *sndlib_read(Draft *draft, const char *text) {
    SndlibFile file = {.draft = draft};
    draft->pairs = PAIRS_MIRRORED;
    TRY(sndlib_parse(&file, text));
    return sndlib_finish_network(&file);
}

bool text_is_sndlib(const char *text) {
    return starts_with(past_blanks(text), "?SNDlib") ||
           (opens_section(text, "NODES", '(') && strstr(text, "LINKS"));
}

const InputFormat SNDLIB_FORMAT = {
    .name = "sndlib", .recognise = text_is_sndlib, .read = sndlib_read};
