#include "formats/graphs/record.h"

#include "formats/draft/dpids.h"
#include "formats/draft/roles.h"
#include "formats/draft/two_ways.h"
#include "formats/draft/values.h"

#include <assert.h>
#include <math.h>

Record record_make(Draft *draft) {
    return (Record){.draft = draft,
                    .pairs = {.pool = draft->pool},
                    .attributes = attributes_make(draft),
                    .naming = {.draft = draft},
                    .directions = {.draft = draft}};
}

void record_set(Record *record, const char *key, const char *value) {
    size_t length = strlen(value);
    text_trim(&value, &length);
    text_append(&record->pairs, key, strlen(key) + 1);
    text_append(&record->pairs, value, length);
    text_append(&record->pairs, "", 1);
}

static const char *after(const char *string) {
    return string + strlen(string) + 1;
}

/* Steps to the next attribute, or from a zeroed one to the first. False where there is none. */
static bool next_attribute(const Record *record, Attribute *attribute) {
    const Text *pairs = &record->pairs;
    if (pairs->length == 0 || pairs->pool->failed) {
        return false;
    }
    const char *key = attribute->key ? after(attribute->value) : pairs->data;
    if (key == pairs->data + pairs->length) {
        return false;
    }
    *attribute = (Attribute){key, after(key)};
    return true;
}

const char *record_get(const Record *record, const char *key) {
    assert(key);
    for (Attribute held = {0}; next_attribute(record, &held);) {
        if (same_text(held.key, key)) {
            return held.value;
        }
    }
    return NULL;
}

void record_set_position(Record *record, const char *x, const char *y) {
    if (!record_get(record, "latitude") && !record_get(record, "Latitude") &&
        !record_get(record, "lat")) {
        record_set(record, "longitude", x);
        record_set(record, "latitude", y);
        record->draft->bare_positions = true;
    }
}

void record_clear(Record *record) {
    text_clear(&record->pairs);
}

void record_skip_group(Record *record) {
    record->groups++;
    record_clear(record);
}

static Error *kind_of(Record *record, Owner owner, Attribute attribute, AttributeKind **kind) {
    return attributes_meet(&record->attributes, owner, attribute.key, attribute.value, kind);
}

/* Python's "no limit". */
static bool is_unlimited(Record *record, const AttributeKind *kind, const char *text) {
    const int limit = kind->owner == OF_LINK ? LINK_BANDWIDTH : NODE_CAPACITY;
    const bool is_limit = kind->meaning.field == limit ||
                          (kind->owner == OF_LINK && kind->meaning.field == LINK_REVERSE_BANDWIDTH);
    if (!is_limit || is_digit(*text) || value_read(text, '.').kind != VALUE_INFINITE) {
        return false;
    }
    DRAFT_NOTE(record->draft, "infinite-rate", "an infinite '%s' was read as not given", kind->key);
    return true;
}

/* Also takes back what earlier nodes were given. */
static void leave_unused(Draft *draft, AttributeKind *kind) {
    for (size_t i = 0; i < draft->node_count; i++) {
        draft->nodes[i].node.field[kind->meaning.field] = NAN;
    }
    kind->meaning = (Meaning){.role = ROLE_NONE};
    kind->use = NULL;
}

static Error *set_node_value(Record *record, DraftNode *listed, AttributeKind *kind,
                             const char *text) {
    Node *node = &listed->node;
    if (kind->meaning.role == ROLE_DOMAIN && *text) {
        kind->use = "the domain";
        return draft_clean_name(record->draft, text, &node->domain);
    }
    if (load_column_rejects(record->draft, kind->meaning, text)) {
        leave_unused(record->draft, kind);
    }
    if (kind->meaning.role == ROLE_FIELD) {
        kind->use = NODE_FIELD_NAMES[kind->meaning.field];
        if (!is_unlimited(record, kind, text)) {
            return value_set_node_field(node, kind->meaning, text, '.');
        }
    } else if (same_text(kind->key, "id")) {
        kind->use = "the id";
    } else if (same_text(kind->key, DPID_COLUMN) && *text) {
        kind->use = "the datapath id";
        listed->dpid = pool_string(record->draft->pool, text);
    } else if (role_set_from_zoo(kind->key, text, node)) {
        kind->use = "the role";
    } else if (role_column_named(kind->key) != ROLE_COLUMN_COUNT) {
        listed->role_words[role_column_named(kind->key)] = pool_string(record->draft->pool, text);
    }
    return NULL;
}

Error *record_add_node(Record *record, uint32_t line) {
    Draft *draft = record->draft;
    TRY(pool_check(draft->pool));
    const char *id = record_get(record, "id");
    if (!id) {
        return error_new("a node has no id; give it one");
    }
    uint32_t index = 0;
    TRY(draft_declare_node(draft, id, line, &index));
    Names names = {0};
    for (Attribute attribute = {0}; next_attribute(record, &attribute);) {
        AttributeKind *kind = NULL;
        TRY(kind_of(record, OF_NODE, attribute, &kind));
        names_take(&names, attribute);
        TRY(error_wrap(set_node_value(record, &draft->nodes[index], kind, attribute.value),
                       "node %s", id));
    }
    TRY(naming_apply(&record->naming, &record->attributes, index, names));
    record_clear(record);
    return NULL;
}

static Error *find_end_key(Record *record, Role role, const char *usual, const char **key) {
    *key = NULL;
    for (Attribute attribute = {0}; next_attribute(record, &attribute);) {
        AttributeKind *kind = NULL;
        TRY(kind_of(record, OF_LINK, attribute, &kind));
        if (kind->meaning.role != role || kind->key == *key) {
            continue;
        }
        if (*key) {
            return error_new("both '%s' and '%s' could be a link's %s; name its ends 'source' and "
                             "'target'",
                             *key, kind->key, usual);
        }
        *key = kind->key;
    }
    if (!*key) {
        return error_new("a link has no %s; give it both ends", usual);
    }
    return NULL;
}

Error *record_end_keys(Record *record, EndKeys *keys) {
    *keys = (EndKeys){"source", "target"};
    if (record_get(record, keys->source) && record_get(record, keys->target)) {
        return NULL;
    }
    TRY(find_end_key(record, ROLE_SOURCE, "source", &keys->source));
    return find_end_key(record, ROLE_TARGET, "target", &keys->target);
}

/* A link while its attributes are read. */
typedef struct {
    Link link;
    EndKeys ends;
    Direction direction;
    const char *length_key;
    const char *delay_key;
    bool absent;
    Attribute weight;
} NewLink;

static bool means_no_link(const Record *record, const char *text, Value value) {
    if (!record->is_edge_list || !record->draft->options->no_link) {
        return false;
    }
    const Marker marker = marker_of(record->draft->options);
    return marker_matches(&marker, text, value);
}

static Error *set_measure(Record *record, NewLink *made, AttributeKind *kind, const char *text) {
    const Value value = value_read(text, '.');
    const Unit unit = value.unit != UNIT_NONE ? value.unit : kind->meaning.unit;
    const bool is_delay = unit_is_time(unit);
    kind->use = is_delay ? "the delay" : "the length";
    if (value.kind == VALUE_INFINITE || means_no_link(record, text, value)) {
        made->absent = true;
        return NULL;
    }
    if (value.kind == VALUE_BLANK || value.kind == VALUE_MISSING) {
        return NULL;
    }
    const int64_t *measure = is_delay ? &made->link.delay_fs : &made->link.length_nm;
    const char **key = is_delay ? &made->delay_key : &made->length_key;
    const int64_t earlier = *measure;
    TRY(value_set_measure(&made->link, text, value, unit, record->draft->options->round_trip));
    if (*key && earlier != *measure && !notes_find(&record->draft->notes, "rival-measures")) {
        DRAFT_WARN(record->draft, "rival-measures",
                   "the links' '%s' and '%s' both give %s and differ, and the later was used; "
                   "choose with --length-column",
                   *key, kind->key, kind->use);
    }
    *key = kind->key;
    return NULL;
}

/* Whether a negative `field` closes a direction: only beside a reverse cost or bandwidth. */
static bool may_close(const Record *record, LinkField field) {
    const LinkField reverse = field <= LINK_COST ? link_reverse_field(field) : field;
    if (reverse != LINK_REVERSE_COST && reverse != LINK_REVERSE_BANDWIDTH) {
        return false;
    }
    for (Attribute attribute = {0}; next_attribute(record, &attribute);) {
        const Meaning meaning = link_column_meaning(attribute.key);
        if (meaning.role == ROLE_FIELD && meaning.field == (int)reverse) {
            return true;
        }
    }
    return false;
}

static Error *set_link_value(Record *record, NewLink *made, Attribute attribute) {
    AttributeKind *kind = NULL;
    TRY(kind_of(record, OF_LINK, attribute, &kind));
    const Meaning meaning = kind->meaning;
    if (meaning.role == ROLE_LENGTH) {
        return set_measure(record, made, kind, attribute.value);
    }
    if (meaning.role == ROLE_FIELD) {
        kind->use = LINK_FIELD_NAMES[meaning.field];
        if (value_is_negative(attribute.value, '.') &&
            may_close(record, (LinkField)meaning.field)) {
            made->link.field[meaning.field] = -1;
        } else if (!is_unlimited(record, kind, attribute.value)) {
            return value_set_link_field(&made->link, meaning, attribute.value, '.');
        }
    } else if (meaning.role == ROLE_WEIGHT) {
        if (!made->weight.key && *attribute.value) {
            made->weight = attribute;
        }
    } else if (same_text(kind->key, made->ends.source) || same_text(kind->key, made->ends.target)) {
        kind->use = "an end";
    } else if (!record->is_edge_list && same_text(kind->key, "directed")) {
        kind->use = "the direction";
        made->direction = direction_named(attribute.value);
    }
    return NULL;
}

/* A weight stands in for a missing measure. One with no unit can still say that there is no link.
 */
static Error *use_weight(Record *record, NewLink *made) {
    if (!made->weight.key || made->absent || link_measured(&made->link)) {
        return NULL;
    }
    const char *text = made->weight.value;
    AttributeKind *kind = NULL;
    TRY(kind_of(record, OF_LINK, made->weight, &kind));
    if (kind->meaning.unit != UNIT_NONE) {
        return set_measure(record, made, kind, text);
    }
    made->absent = means_no_link(record, text, value_read(text, '.'));
    return NULL;
}

Error *record_add_link(Record *record, uint32_t line) {
    Draft *draft = record->draft;
    TRY(pool_check(draft->pool));
    NewLink made = {.link = link_blank(0, 0)};
    TRY(record_end_keys(record, &made.ends));
    const char *source = record_get(record, made.ends.source);
    const char *target = record_get(record, made.ends.target);
    TRY(pool_check(draft->pool));
    TRY(draft_node(draft, source, line, &made.link.source));
    TRY(draft_node(draft, target, line, &made.link.target));
    for (Attribute attribute = {0}; next_attribute(record, &attribute);) {
        TRY(error_wrap(set_link_value(record, &made, attribute), "'%s' of the link from %s to %s",
                       attribute.key, source, target));
    }
    TRY(error_wrap(use_weight(record, &made), "the weight of the link from %s to %s", source,
                   target));
    record_clear(record);
    if (made.absent) {
        record->absent_links++;
        return NULL;
    }
    DraftLink listed = {.link = made.link, .place = {line, 0}};
    if (!two_ways_open(draft, &listed)) {
        return NULL;
    }
    TRY(directions_keep(&record->directions, made.direction));
    return draft_add_listing(draft, &listed);
}

static Error *check_declared(const Draft *draft) {
    for (size_t i = 0; i < draft->node_count; i++) {
        const DraftNode *node = &draft->nodes[i];
        if (!node->declared) {
            return draft_error(
                draft, (Place){node->line, 0},
                "a link ends at '%s', which is no node's id; add the node or correct the link",
                node->id);
        }
    }
    return NULL;
}

static void note_skipped(const Record *record) {
    Draft *draft = record->draft;
    if (record->absent_links > 0) {
        const char *text =
            pool_format(draft->pool, "%zu link%s of infinite length or marked as no link",
                        record->absent_links, plural(record->absent_links));
        DRAFT_NOTE(draft, "no-link-rows", "%s skipped", text);
        DRAFT_EXPLAIN(draft, "skipped", "%s", text);
    } else if (record->is_edge_list && draft->options->no_link) {
        DRAFT_NOTE(draft, "no-link-unused", "no length, delay or weight is --no-link's '%s'",
                   draft->options->no_link);
    }
    if (record->groups > 0) {
        DRAFT_NOTE(draft, "groups", "%zu group%s of nodes skipped, and the nodes inside read",
                   record->groups, plural(record->groups));
        DRAFT_EXPLAIN(draft, "skipped", "%zu group%s of nodes", record->groups,
                      plural(record->groups));
    }
}

static void settle_role_column(Record *record, RoleColumn column) {
    Draft *draft = record->draft;
    RoleSurvey survey = {.column = column};
    for (size_t i = 0; i < draft->node_count; i++) {
        if (draft->nodes[i].role_words[column]) {
            role_survey_add(&survey, draft->nodes[i].role_words[column]);
        }
    }
    if (!role_survey_accepts(&survey, draft)) {
        return;
    }
    for (size_t i = 0; i < draft->node_count; i++) {
        DraftNode *listed = &draft->nodes[i];
        if (listed->role_words[column]) {
            role_column_set(column, listed->role_words[column], &listed->node);
        }
    }
    for (size_t i = 0; i < record->attributes.count; i++) {
        AttributeKind *kind = &record->attributes.kinds[i];
        if (kind->owner == OF_NODE && role_column_named(kind->key) == column) {
            kind->use = role_column_name(column);
        }
    }
}

Error *record_finish(Record *record) {
    Draft *draft = record->draft;
    if (!record->is_edge_list) {
        TRY(check_declared(draft));
    }
    naming_settle(&record->naming, &record->attributes);
    settle_role_column(record, ROLE_COLUMN_ROLE);
    settle_role_column(record, ROLE_COLUMN_CANDIDATE);
    TRY(directions_settle(&record->directions));
    DRAFT_EXPLAIN(draft, "layout", "a graph in which A-B and B-A are %s",
                  draft->pairs == PAIRS_PARALLEL ? "parallel links" : "the directions of one link");
    note_skipped(record);
    return attributes_report(&record->attributes);
}
