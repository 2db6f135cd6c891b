/* What a column or an attribute holds, going by its name. Every reader shares these synonyms. */
#ifndef SDNSCOPE_FORMATS_DRAFT_COLUMNS_H
#define SDNSCOPE_FORMATS_DRAFT_COLUMNS_H

#include "graph/topology.h"

typedef enum {
    ROLE_NONE,
    ROLE_SOURCE,
    ROLE_TARGET,
    ROLE_LENGTH,
    ROLE_DELAY,
    ROLE_WEIGHT, /* a link's number with no stated meaning */
    ROLE_ID,
    ROLE_NAME,
    ROLE_DOMAIN,
    ROLE_FIELD, /* a NodeField or a LinkField */
} Role;

typedef struct {
    Role role;
    Unit unit; /* that the name states */
    int field;
    double mbps;     /* in one of the unit that a rate's name states; 0 where it states none */
    bool round_trip; /* the name speaks of round trips */
} Meaning;

Meaning link_column_meaning(const char *text);
/* ROLE_SOURCE or ROLE_TARGET where the key names that end of a link, else ROLE_NONE. */
Role link_end_named(const char *key);
/* The same for the first of a text's words that can mean nothing else. */
Role text_first_end(const char *text);
Meaning node_column_meaning(const char *text);
enum { MAX_WORDS = 24, WORD_SIZE = 36 };

typedef struct {
    char word[MAX_WORDS][WORD_SIZE];
    size_t count;
} Words;

/* Lower-case words, split at punctuation and in camelCase. */
Words split_words(const char *text);
/* The words of a name without its unit, in lower case and run together. */
const char *column_base_name(Pool *pool, const char *text);

/* Whether one of its words is among "a|b|c", which are in lower case. */
bool text_has_word(const char *text, const char *choices);
bool text_ends_in_word(const char *text, const char *choices);

#endif
