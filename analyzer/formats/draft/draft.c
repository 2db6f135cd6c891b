#include "formats/draft/draft.h"

#include "base/huge_pages.h"
#include "base/text.h"

#include <stdlib.h>

#define BYTE_ORDER_MARK "\xEF\xBB\xBF"
enum { COLUMN_LETTERS = 26 };

const char *place_address(Pool *pool, Place place) {
    char letters[8] = "";
    size_t start = sizeof letters - 1;
    for (uint32_t rest = place.column; rest > 0; rest = (rest - 1) / COLUMN_LETTERS) {
        letters[--start] = (char)('A' + (rest - 1) % COLUMN_LETTERS);
    }
    return pool_format(pool, "%s%u", letters + start, place.line);
}

const char *draft_place(const Draft *draft, Place place) {
    Pool *pool = draft->pool;
    const bool sheet = draft->sheet;
    if (place.column == 0) {
        return pool_format(pool, "%s %u", sheet ? "row" : "line", place.line);
    }
    if (!sheet) {
        return pool_format(pool, "line %u, column %u", place.line, place.column);
    }
    return pool_format(pool, "cell %s", place_address(pool, place));
}

Error *draft_at(const Draft *draft, Place place, Error *error) {
    if (!error || place.line == 0) {
        return error;
    }
    return error_wrap(error, "%s", draft_place(draft, place));
}

Error *draft_error(const Draft *draft, Place place, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    const char *message = pool_vformat(draft->pool, format, arguments);
    va_end(arguments);
    if (place.line == 0) {
        return error_new("%s", message);
    }
    return error_new("%s: %s", draft_place(draft, place), message);
}

static bool is_control(char c) {
    return (unsigned char)c < ' ' || c == '\x7F';
}

Error *draft_clean_name(Draft *draft, const char *text, const char **name) {
    size_t length = strlen(text);
    text_trim(&text, &length);
    if (length > MAX_NAME_BYTES) {
        return error_new("the name '%.40s...' is longer than the limit of %d bytes", text,
                         MAX_NAME_BYTES);
    }
    char clean[MAX_NAME_BYTES];
    size_t kept = 0;
    for (size_t i = 0; i < length; i++) {
        if (is_space(text[i])) {
            clean[kept++] = ' ';
        } else if (is_control(text[i])) {
            return error_new("the name '%.60s' holds a control character; remove it", text);
        } else if (text[i] == BYTE_ORDER_MARK[0] && starts_with(text + i, BYTE_ORDER_MARK)) {
            i += strlen(BYTE_ORDER_MARK) - 1;
        } else {
            clean[kept++] = text[i];
        }
    }
    if (utf8_valid_length(text, length) < length) {
        return error_new("the name '%.60s' is not valid text; retype it", text);
    }
    *name = text_composed(draft->pool, pool_substring(draft->pool, clean, kept));
    return pool_check(draft->pool);
}

Error *draft_node(Draft *draft, const char *id, uint32_t line, uint32_t *index) {
    *index = name_map_get(&draft->node_of_id, id);
    if (*index != NO_INDEX) {
        return NULL;
    }
    TRY(draft_clean_name(draft, id, &id));
    if (*id == '\0') {
        return error_new("a node has no name; give it one");
    }
    *index = name_map_get(&draft->node_of_id, id);
    if (*index != NO_INDEX) {
        return NULL;
    }
    if (draft->node_count == MAX_NODES) {
        return error_new("the network has more nodes than the limit of %d", MAX_NODES);
    }
    TRY(POOL_RESERVE(draft->pool, draft->nodes, draft->node_capacity, draft->node_count + 1));
    *index = (uint32_t)draft->node_count++;
    draft->nodes[*index] = (DraftNode){.node = node_blank(NULL), .id = id, .line = line};
    return name_map_put(&draft->node_of_id, id, *index);
}

Error *draft_declare_node(Draft *draft, const char *id, uint32_t line, uint32_t *index) {
    TRY(draft_node(draft, id, line, index));
    DraftNode *node = &draft->nodes[*index];
    if (node->declared) {
        return error_new("the node '%s' is repeated; give each node its own name or id", node->id);
    }
    node->declared = true;
    node->line = line;
    return NULL;
}

Error *draft_too_many_links(void) {
    return error_new("the network has more links than the limit of %d; if one value stands "
                     "for no link, name it with --no-link",
                     MAX_LINKS);
}

Error *draft_check_link_count(size_t listed) {
    if (listed > 2 * (size_t)MAX_LINKS) {
        return draft_too_many_links();
    }
    return NULL;
}

void draft_forget_lengths(Draft *draft) {
    draft->notes = notes_without(&draft->notes, draft->pool, NOTE_TABLE_UNIT);
    draft->notes = notes_without(&draft->notes, draft->pool, NOTE_COLUMN_AS_VALUE);
    draft->reading = notes_without(&draft->reading, draft->pool, "unit");
    draft->unit_assumed = false;
}

Error *draft_add_listing(Draft *draft, const DraftLink *listed) {
    TRY(draft_check_link_count(draft->link_count + 1));
    if (draft->link_count >= draft->link_capacity) {
        TRY(POOL_RESERVE(draft->pool, draft->links, draft->link_capacity, draft->link_count + 1));
        huge_pages_advise(draft->links, draft->link_capacity * sizeof *draft->links);
    }
    draft->links[draft->link_count++] = *listed;
    return NULL;
}

Error *draft_add_link(Draft *draft, const Link *link, Place place) {
    return draft_add_listing(draft, &(DraftLink){.link = *link, .place = place});
}

static int by_id(const void *a, const void *b) {
    return strcmp((*(const DraftNode *const *)a)->id, (*(const DraftNode *const *)b)->id);
}

Error *draft_settle_names(Draft *draft) {
    enum { USED_ONCE = 1, USED_AGAIN };
    NameMap uses = {.pool = draft->pool};
    DraftNode **repeated = POOL_ARRAY(draft->pool, DraftNode *, draft->node_count);
    TRY(pool_check(draft->pool));
    for (size_t i = 0; i < draft->node_count; i++) {
        Node *node = &draft->nodes[i].node;
        if (!node->name || *node->name == '\0') {
            node->name = draft->nodes[i].id;
        }
        const bool first_use = name_map_get(&uses, node->name) == NO_INDEX;
        TRY(name_map_put(&uses, node->name, first_use ? USED_ONCE : USED_AGAIN));
    }
    size_t count = 0;
    for (size_t i = 0; i < draft->node_count; i++) {
        if (name_map_get(&uses, draft->nodes[i].node.name) == USED_AGAIN) {
            repeated[count++] = &draft->nodes[i];
        }
    }
    /* By id, so that even a clash among the new names is settled the same way in any file order. */
    qsort(repeated, count, sizeof(DraftNode *), by_id);
    for (size_t i = 0; i < count; i++) {
        Node *node = &repeated[i]->node;
        do {
            node->name = pool_format(draft->pool, "%s#%s", node->name, repeated[i]->id);
            TRY(pool_check(draft->pool));
        } while (name_map_get(&uses, node->name) != NO_INDEX);
        TRY(name_map_put(&uses, node->name, USED_ONCE));
    }
    if (count > 0) {
        DRAFT_NOTE(draft, "repeated-labels",
                   "%zu nodes with repeated labels got their id added, as in '%s'", count,
                   repeated[0]->node.name);
    }
    return NULL;
}
