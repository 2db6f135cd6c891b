#include "formats/graphs/attributes.h"

#include "base/text.h"
#include "formats/draft/two_ways.h"
#include "formats/draft/values.h"

enum { MAX_KINDS = 2000, KINDS_NAMED = 12, SQUASHED_SIZE = 48, LEAST_STEM = 2 };

static const char *const OWNER_NAMES[OWNER_COUNT] = {"nodes", "links"};

Attributes attributes_make(Draft *draft) {
    return (Attributes){.draft = draft,
                        .index_of_key = {{.pool = draft->pool}, {.pool = draft->pool}},
                        .skipped = {{.pool = draft->pool}, {.pool = draft->pool}}};
}

static bool is_measure(Meaning meaning) {
    return meaning.role == ROLE_LENGTH || meaning.role == ROLE_DELAY;
}

static bool speaks_of_measure(const char *key) {
    return strcasestr(key, "length") || strcasestr(key, "distan") || strcasestr(key, "delay") ||
           strcasestr(key, "latency");
}

static Meaning column_meaning(Owner owner, const char *name) {
    return owner == OF_LINK ? link_column_meaning(name) : node_column_meaning(name);
}

/* The meaning of `key` with a break before `unit`, which points into it. */
static Meaning meaning_when_split(Owner owner, const char *key, const char *unit) {
    const Meaning none = {.role = ROLE_NONE};
    const char *word = strncasecmp(unit, "in", strlen("in")) == 0 ? unit + strlen("in") : unit;
    /* "distances" is a plural, not seconds. */
    if (word_in(word, "s") || (unit_named(word) == UNIT_NONE && rate_unit_bps(word) <= 0)) {
        return none;
    }
    char stem[SQUASHED_SIZE];
    char name[2 * SQUASHED_SIZE];
    snprintf(stem, sizeof stem, "%.*s", (int)(unit - key), key);
    snprintf(name, sizeof name, "%s_%s", stem, word);
    const Meaning meaning = column_meaning(owner, name);
    if (meaning.role == ROLE_LENGTH) {
        /* Any name in miles is a length, but "miami" is none. */
        const Role role = column_meaning(owner, stem).role;
        const bool known = role == ROLE_LENGTH || role == ROLE_WEIGHT || speaks_of_measure(stem);
        return known ? meaning : none;
    }
    const bool is_rate = meaning.role == ROLE_FIELD && meaning.mbps > 0;
    return is_rate || meaning.role == ROLE_DELAY ? meaning : none;
}

/* GML's keys are letters and digits, so igraph writes "length_km" as "lengthkm". */
static Meaning key_meaning(Owner owner, const char *key) {
    Meaning meaning = column_meaning(owner, key);
    const size_t length = strlen(key);
    if (length >= SQUASHED_SIZE) {
        return meaning;
    }
    for (size_t stem = LEAST_STEM; stem < length && meaning.role == ROLE_NONE; stem++) {
        meaning = meaning_when_split(owner, key, key + stem);
    }
    return meaning;
}

/* A weight could be anything, so it is a length only when the user gives it a unit or names it. */
static bool measures_links(const ImportOptions *options, const char *key, Meaning meaning) {
    if (options->value_column) {
        return strcasecmp(key, options->value_column) == 0;
    }
    return is_measure(meaning) || (meaning.role == ROLE_WEIGHT && options->unit != UNIT_NONE);
}

/* The unit in the key's name; else --unit, unless it is a time for a length or the reverse. */
static Unit unit_of_measure(Draft *draft, Meaning meaning, const char *first_value,
                            const char **origin) {
    const ImportOptions *options = draft->options;
    if (meaning.unit != UNIT_NONE) {
        *origin = "as its name says";
        return meaning.unit;
    }
    const bool is_delay = meaning.role == ROLE_DELAY;
    if (options->unit != UNIT_NONE &&
        (!is_measure(meaning) || unit_is_time(options->unit) == is_delay)) {
        import_use(options, USE_UNIT);
        *origin = "as --unit says";
        return options->unit;
    }
    *origin = "as is usual in graph files";
    if (is_delay && value_read(first_value, '.').unit == UNIT_NONE) {
        draft->assumed_delay_unit = UNIT_MS;
    }
    return is_delay ? UNIT_MS : UNIT_KM;
}

static Meaning link_key_meaning(Draft *draft, const char *key, const char *first_value) {
    const ImportOptions *options = draft->options;
    Meaning meaning = key_meaning(OF_LINK, key);
    if (measures_links(options, key, meaning)) {
        const char *origin = NULL;
        meaning.unit = unit_of_measure(draft, meaning, first_value, &origin);
        const bool certain = is_measure(meaning) || options->value_column;
        if (!certain) {
            import_use(options, USE_UNIT);
        }
        meaning.role = certain ? ROLE_LENGTH : ROLE_WEIGHT;
        const char *unit = unit_name(meaning.unit);
        if (value_read(first_value, '.').unit != UNIT_NONE) {
            unit = pool_format(draft->pool, "the units written in its values, or else in %s", unit);
        }
        DRAFT_NOTE(draft, "attribute-unit", "the links' '%s' is in %s", key, unit);
        DRAFT_EXPLAIN(draft, "unit", "the links' '%s' is in %s, %s", key, unit, origin);
        if (meaning.round_trip && !options->round_trip) {
            DRAFT_WARN(
                draft, "round-trips-as-one-way",
                "'%s' sounds like round trips, but was taken as one-way; --round-trip halves it",
                key);
        }
        return meaning;
    }
    if (meaning.role == ROLE_FIELD) {
        const bool is_rate = strstr(LINK_FIELD_NAMES[meaning.field], "_mbps") != NULL;
        if (is_rate && meaning.mbps == 0) {
            DRAFT_NOTE(draft, "bare-rates", "bare numbers under '%s' are in Mbit/s", key);
        }
        return meaning;
    }
    if (meaning.role == ROLE_WEIGHT && !options->value_column) {
        DRAFT_NOTE(draft, NOTE_WEIGHT_UNUSED,
                   "the links' '%s' was not used; if it is a length or a delay, give its --unit",
                   key);
        return meaning;
    }
    const bool is_end = meaning.role == ROLE_SOURCE || meaning.role == ROLE_TARGET;
    return is_end ? meaning : (Meaning){.role = ROLE_NONE};
}

/* Adds a kind with no meaning yet, and enters it in `map`. */
static Error *add_kind(Attributes *attributes, NameMap *map, Owner owner, const char *key) {
    Draft *draft = attributes->draft;
    if (attributes->count == MAX_KINDS) {
        return error_new("nodes and links have more kinds of attribute than the limit of %d",
                         MAX_KINDS);
    }
    TRY(POOL_RESERVE(draft->pool, attributes->kinds, attributes->capacity, attributes->count + 1));
    AttributeKind *kind = &attributes->kinds[attributes->count];
    *kind = (AttributeKind){.key = pool_string(draft->pool, key), .owner = owner};
    return name_map_put(map, kind->key, (uint32_t)attributes->count++);
}

Error *attributes_meet(Attributes *attributes, Owner owner, const char *key, const char *value,
                       AttributeKind **kind) {
    uint32_t index = name_map_get(&attributes->index_of_key[owner], key);
    if (index == NO_INDEX) {
        index = (uint32_t)attributes->count;
        TRY(add_kind(attributes, &attributes->index_of_key[owner], owner, key));
        attributes->kinds[index].meaning = owner == OF_LINK
                                               ? link_key_meaning(attributes->draft, key, value)
                                               : key_meaning(OF_NODE, key);
    }
    *kind = &attributes->kinds[index];
    if (!(*kind)->has_value && *value) {
        (*kind)->has_value = true;
        (*kind)->starts_with_number = is_digit(*value);
    }
    return NULL;
}

Error *attributes_skip(Attributes *attributes, Owner owner, const char *key) {
    if (name_map_get(&attributes->skipped[owner], key) == NO_INDEX) {
        TRY(add_kind(attributes, &attributes->skipped[owner], owner, key));
        attributes->kinds[attributes->count - 1].has_value = true;
    }
    return NULL;
}

static bool has_measure(const Attributes *attributes) {
    for (size_t i = 0; i < attributes->count; i++) {
        if (attributes->kinds[i].owner == OF_LINK &&
            attributes->kinds[i].meaning.role == ROLE_LENGTH) {
            return true;
        }
    }
    return false;
}

/* A link's own id carries no data, and a weight with no unit has a note of its own. */
static bool is_worth_naming(const AttributeKind *kind) {
    if (kind->use || !kind->has_value) {
        return false;
    }
    const bool bare_weight = kind->meaning.role == ROLE_WEIGHT && kind->meaning.unit == UNIT_NONE;
    return !bare_weight && !word_in(kind->key, "id|key|index");
}

static void name_unused(const Attributes *attributes, Owner owner) {
    Draft *draft = attributes->draft;
    const bool lacks_measure = owner == OF_LINK && !has_measure(attributes);
    Text names = {.pool = draft->pool};
    size_t count = 0;
    for (size_t i = 0; i < attributes->count; i++) {
        const AttributeKind *kind = &attributes->kinds[i];
        if (kind->owner != owner || !is_worth_naming(kind)) {
            continue;
        }
        if (lacks_measure && kind->starts_with_number && speaks_of_measure(kind->key)) {
            DRAFT_WARN(draft, "measure-unused",
                       "the links' '%s' was not used; if it is their length or delay, give "
                       "--length-column '%s' and its --unit",
                       kind->key, kind->key);
        } else if (++count <= KINDS_NAMED) {
            text_join(&names, ", ", pool_format(draft->pool, "'%s'", kind->key));
        }
    }
    if (count > KINDS_NAMED) {
        text_format(&names, " and %zu more", count - KINDS_NAMED);
    }
    if (count > 0) {
        DRAFT_NOTE(draft, "attributes-unused", "the %s' %s %s not used", OWNER_NAMES[owner],
                   text_string(&names), count == 1 ? "was" : "were");
    }
}

static const AttributeKind *kind_of_field(const Attributes *attributes, LinkField field) {
    for (size_t i = 0; i < attributes->count; i++) {
        const AttributeKind *kind = &attributes->kinds[i];
        if (kind->owner == OF_LINK && kind->has_value && kind->meaning.role == ROLE_FIELD &&
            kind->meaning.field == (int)field) {
            return kind;
        }
    }
    return NULL;
}

static Error *check_units_of_directions(const Attributes *attributes) {
    for (LinkField field = LINK_BANDWIDTH; field <= LINK_LOAD; field++) {
        const AttributeKind *there = kind_of_field(attributes, field);
        const AttributeKind *back = kind_of_field(attributes, link_reverse_field(field));
        if (!there || !back) {
            continue;
        }
        const AttributeKind *stated = there->meaning.mbps > 0 ? there : back;
        const AttributeKind *other = there->meaning.mbps > 0 ? back : there;
        if (other->meaning.mbps == 0 && stated->meaning.mbps > 0 && stated->meaning.mbps != 1) {
            return two_ways_unit_missing(stated->key, other->key);
        }
    }
    return NULL;
}

Error *attributes_report(const Attributes *attributes) {
    Draft *draft = attributes->draft;
    const char *wanted = draft->options->value_column;
    import_use(draft->options, USE_VALUE_COLUMN);
    if (wanted && !has_measure(attributes)) {
        return error_new("--length-column: no link has '%s'", wanted);
    }
    TRY(check_units_of_directions(attributes));
    for (size_t i = 0; i < attributes->count; i++) {
        const AttributeKind *kind = &attributes->kinds[i];
        const char *owner = OWNER_NAMES[kind->owner];
        if (kind->use) {
            DRAFT_EXPLAIN(draft, "column", "the %s' '%s' gives %s", owner, kind->key, kind->use);
        } else if (kind->has_value) {
            DRAFT_EXPLAIN(draft, "skipped", "the %s' '%s'", owner, kind->key);
        }
    }
    name_unused(attributes, OF_NODE);
    name_unused(attributes, OF_LINK);
    return pool_check(draft->pool);
}
