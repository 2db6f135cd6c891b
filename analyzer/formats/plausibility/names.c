#include "formats/plausibility/names.h"

#include "base/text.h"
#include "graph/geography.h"

#include <stdlib.h>
#include <utf8proc.h>

enum {
    MOST_DEGREES = 180,
    FEWEST_COORDINATES = 2,
    COORDINATES_ONE_IN = 3, /* of a name, a latitude and a longitude, at least one becomes a node */
    FEWEST_LONE_LINKS = 3,
};
static const char DIGITS[] = "0123456789";
/* What a slip of the hand or a footnote adds to a name. A prime or a plus makes another name. */
static const char PUNCTUATION[] = " .,;:_-*\"";

static bool is_coordinate(const char *name) {
    double number = 0;
    if (is_digit(*name) && strstr(name, "°")) {
        return true;
    }
    return strchr(name, '.') && number_parse(name, &number) && fabs(number) <= MOST_DEGREES &&
           number != round(number);
}

static bool is_number(const char *name) {
    double number = 0;
    return number_parse(name, &number);
}

/* Switches may be called 1.1 and 1.2, but they are linked to each other. A coordinate that is read
 * as a name belongs to one row, so it has one link, and most often that link joins no other. */
Error *check_coordinate_names(Draft *draft, const Topology *topology) {
    const Node *nodes = topology->nodes;
    uint32_t *degree = POOL_ARRAY(draft->pool, uint32_t, topology->node_count);
    TRY(pool_check(draft->pool));
    for (uint32_t i = 0; i < topology->link_count; i++) {
        degree[topology->links[i].source]++;
        degree[topology->links[i].target]++;
    }
    size_t lone_links = 0;
    size_t coordinates = 0;
    const char *example = "";
    for (uint32_t i = topology->link_count; i-- > 0;) {
        const Link *link = &topology->links[i];
        if (degree[link->source] > 1 || degree[link->target] > 1) {
            continue;
        }
        const char *source = nodes[link->source].name;
        const char *target = nodes[link->target].name;
        if (is_coordinate(source) || is_coordinate(target)) {
            coordinates++;
            example = is_coordinate(source) ? source : target;
        } else if (is_number(source) || is_number(target)) {
            lone_links++;
            example = is_number(target) ? target : source;
        }
    }
    const bool in_degrees = coordinates >= FEWEST_COORDINATES &&
                            COORDINATES_ONE_IN * coordinates >= topology->link_count;
    const bool on_a_plane =
        lone_links >= FEWEST_LONE_LINKS && 2 * lone_links >= topology->link_count;
    if (in_degrees || on_a_plane) {
        DRAFT_WARN(draft, "coordinate-names",
                   "names such as '%s' look like coordinates, and their links join no others; if "
                   "this is a list of sites, head its columns name, latitude and longitude, and "
                   "give it as --nodes or with --connect",
                   example);
    }
    return NULL;
}

/* 007 and 7.0 become 7. This goes by the text, as long ids are equal as doubles. NULL for a name
 * that is no whole number. */
static const char *whole_number_key(Pool *pool, const char *name) {
    const size_t digits = strspn(name, DIGITS);
    const char *rest = name + digits;
    if (*rest == '.') {
        rest += 1 + strspn(rest + 1, "0");
    }
    if (digits == 0 || *rest != '\0') {
        return NULL;
    }
    size_t zeros = strspn(name, "0");
    if (zeros == digits) {
        zeros--;
    }
    return pool_substring(pool, name + zeros, digits - zeros);
}

/* The plain letter for one with a stroke, which Unicode does not take apart; else `letter`. */
static utf8proc_int32_t without_stroke(utf8proc_int32_t letter) {
    static const utf8proc_int32_t pairs[][2] = {{U'ø', 'o'}, {U'ł', 'l'}, {U'đ', 'd'}, {U'ı', 'i'}};
    for (size_t i = 0; i < COUNT_OF(pairs); i++) {
        if (pairs[i][0] == letter) {
            return pairs[i][1];
        }
    }
    return letter;
}

/* Other marks, such as those of Japanese and Hindi, make other words and are kept. */
static bool is_accent(utf8proc_int32_t letter) {
    enum { FIRST_ACCENT = 0x300, LAST_ACCENT = 0x36F };
    return letter >= FIRST_ACCENT && letter <= LAST_ACCENT;
}

static const char *without_accents(Pool *pool, const char *name) {
    const char *at = name;
    while (*at && (unsigned char)*at < 0x80) {
        at++;
    }
    if (*at == '\0') {
        return name;
    }
    utf8proc_uint8_t *apart = NULL;
    if (utf8proc_map((const utf8proc_uint8_t *)name, 0, &apart,
                     UTF8PROC_NULLTERM | UTF8PROC_DECOMPOSE | UTF8PROC_COMPAT | UTF8PROC_CASEFOLD |
                         UTF8PROC_IGNORE) < 0) {
        return name;
    }
    /* No letter grows, so the text is rewritten where it lies. */
    utf8proc_uint8_t *end = apart;
    for (const utf8proc_uint8_t *next = apart; *next;) {
        utf8proc_int32_t letter = 0;
        next += utf8proc_iterate(next, -1, &letter);
        if (!is_accent(letter)) {
            end += utf8proc_encode_char(without_stroke(letter), end);
        }
    }
    const char *plain = pool_substring(pool, (const char *)apart, (size_t)(end - apart));
    free(apart);
    return plain;
}

/* Equal for twins. `key` is room to work in. */
static const char *twin_key(Text *key, const char *name) {
    const char *number = whole_number_key(key->pool, name);
    if (number) {
        return number;
    }
    const char *plain = without_accents(key->pool, name);
    text_clear(key);
    for (const char *at = plain; *at; at++) {
        /* 1-11 is not 11-1, and -1 is not 1. */
        const bool after_letter = key->length > 0 && !is_digit(key->data[key->length - 1]);
        const bool part_of_number = is_digit(at[1]) && !after_letter;
        if (part_of_number || !strchr(PUNCTUATION, *at)) {
            const char lower = (char)(is_letter(*at) ? *at | ('a' - 'A') : *at);
            text_append(key, &lower, 1);
        }
    }
    return key->length > 0 ? pool_string(key->pool, text_string(key)) : name;
}

/* A file that gives each its own position means two nodes, however alike their names. */
static bool lie_apart(const Node *a, const Node *b) {
    return node_located(a) && node_located(b) && great_circle_km(a, b) > 0;
}

Error *check_twin_names(Draft *draft, const Topology *topology) {
    const Node *nodes = topology->nodes;
    NameMap seen = {.pool = draft->pool};
    Text room = {.pool = draft->pool};
    Text example = {.pool = draft->pool};
    size_t twins = 0;
    for (uint32_t i = 0; i < topology->node_count; i++) {
        const char *key = twin_key(&room, nodes[i].name);
        const uint32_t other = name_map_get(&seen, key);
        if (other == NO_INDEX) {
            TRY(name_map_put(&seen, key, i));
        } else if (!lie_apart(&nodes[other], &nodes[i]) && twins++ == 0) {
            text_format(&example, "'%s' and '%s'", nodes[other].name, nodes[i].name);
        }
    }
    if (twins > 1) {
        text_format(&example, ", like %zu more pair%s,", twins - 1, plural(twins - 1));
    }
    if (twins > 0) {
        DRAFT_WARN(draft, "near-names",
                   "%s differ only in case, accents, spaces, punctuation or zeros, and were kept "
                   "as two nodes; if they are one site, spell them alike",
                   text_string(&example));
    }
    return NULL;
}
