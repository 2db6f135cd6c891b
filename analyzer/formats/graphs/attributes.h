/* The kinds of attribute that a graph file gives its nodes and links: what each means, and whether
 * it was used. */
#ifndef SDNSCOPE_FORMATS_GRAPHS_ATTRIBUTES_H
#define SDNSCOPE_FORMATS_GRAPHS_ATTRIBUTES_H

#include "formats/draft/columns.h"
#include "formats/draft/draft.h"

#define NOTE_WEIGHT_UNUSED "weight-unused"

typedef struct {
    const char *key;
    const char *value;
} Attribute;

typedef enum { OF_NODE, OF_LINK, OWNER_COUNT } Owner;

typedef struct {
    const char *key;
    Owner owner;
    /* Of a link, ROLE_LENGTH is a length or a delay, as the unit says. ROLE_WEIGHT counts as one
     * only where it has a unit and the link has no other. */
    Meaning meaning;
    const char *use; /* such as "the name"; NULL until a value is used */
    bool has_value;
    bool starts_with_number; /* its first value does */
} AttributeKind;

typedef struct {
    Draft *draft;
    NameMap index_of_key[OWNER_COUNT];
    NameMap skipped[OWNER_COUNT];
    AttributeKind *kinds;
    size_t count;
    size_t capacity;
} Attributes;

Attributes attributes_make(Draft *draft);
/* Finds the kind of this key, or adds it. `*kind` lasts until another is added. */
MUST_CHECK Error *attributes_meet(Attributes *attributes, Owner owner, const char *key,
                                  const char *value, AttributeKind **kind);
/* For a key whose value is a list or an object, which is never read. */
MUST_CHECK Error *attributes_skip(Attributes *attributes, Owner owner, const char *key);
/* Explains each kind and names the unused. Fails where --length-column names none of them. */
MUST_CHECK Error *attributes_report(const Attributes *attributes);

#endif
