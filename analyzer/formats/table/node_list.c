#include "formats/table/node_list.h"

#include "base/sort.h"
#include "base/text.h"

/* A name is not looked for across more separators than this. */
enum { MOST_PIECES = 8 };

typedef struct {
    Pool *pool;
    const Topology *topology;
    const NameIndex *names;
    uint32_t *nodes; /* with room for all that the cell can hold */
    uint32_t count;
} NodeList;

static const char *trimmed(Pool *pool, const char *text, size_t length) {
    text_trim(&text, &length);
    return pool_substring(pool, text, length);
}

static Error *add_name(NodeList *list, const char *name) {
    if (!*name) {
        return NULL;
    }
    uint32_t *node = &list->nodes[list->count++];
    *node = name_index_find(list->names, name);
    return *node == NO_INDEX ? topology_find_node(list->topology, name, node) : NULL;
}

static Error *add_barred(NodeList *list, const char *text) {
    while (*text) {
        const size_t length = text_node_length(text);
        const char *name = text_node_name(list->pool, text, length);
        TRY(add_name(list, trimmed(list->pool, name, strlen(name))));
        text += length + (text[length] != '\0');
    }
    return NULL;
}

/* Whatever is between the quoted names, such as commas or "np.str_(", is passed over. */
static Error *add_quoted(NodeList *list, const char *text) {
    for (const char *at = strpbrk(text, "'\""); at; at = strpbrk(at + 1, "'\"")) {
        const char quote = *at++;
        Text name = {.pool = list->pool};
        for (; *at && *at != quote; at++) {
            at += *at == '\\' && at[1];
            text_append(&name, at, 1);
        }
        if (!*at) {
            return error_new("a quote in %.60s is never closed; close it", text);
        }
        TRY(add_name(list, text_string(&name)));
        const char *next = at + 1 + strspn(at + 1, ",;|) \n");
        if (*next && !strchr("'\"", *next) && !starts_with(next, "np.str_(")) {
            return error_new("only some of the names in %.60s have quotes; quote all or none",
                             text);
        }
    }
    return NULL;
}

/* NumPy prints 3 as np.int64(3). */
static const char *piece_name(Pool *pool, const char *text, size_t length) {
    const char *name = trimmed(pool, text, length);
    const char *open = strchr(name, '(');
    if (starts_with(name, "np.") && open && name[strlen(name) - 1] == ')') {
        return pool_substring(pool, open + 1, strlen(open) - strlen("()"));
    }
    return name;
}

/* The length of the fewest pieces that make a node's name, as "Washington, DC" takes two; else 0.
 */
static size_t known_length(const NodeList *list, const char *text, const char *separators) {
    size_t length = 0;
    for (int pieces = 0; pieces < MOST_PIECES && text[length]; pieces++) {
        length += 1 + strcspn(text + length + 1, separators);
        if (name_index_find(list->names, piece_name(list->pool, text, length)) != NO_INDEX) {
            return length;
        }
    }
    return 0;
}

static Error *add_separated(NodeList *list, const char *text) {
    const bool is_spaced = !strpbrk(text, ",;\n");
    const char *separators = is_spaced ? " \t" : ",;\n";
    for (text += strspn(text, ",;\n \t"); *text; text += strspn(text, ",;\n \t")) {
        size_t length = known_length(list, text, separators);
        if (length == 0) {
            length = is_spaced ? strlen(text) : strcspn(text, separators);
        }
        TRY(add_name(list, piece_name(list->pool, text, length)));
        text += length;
    }
    return NULL;
}

/* What a list, a tuple, a set or an array holds; other text as it is. */
static const char *unwrapped(Pool *pool, const char *text) {
    static const struct {
        const char *open;
        const char *close;
    } wrappers[] = {{"[", "]"}, {"(", ")"}, {"{", "}"}, {"array([", "])"}, {"frozenset({", "})"},
                    {"c(", ")"}};
    const size_t length = strlen(text);
    for (size_t i = 0; i < COUNT_OF(wrappers); i++) {
        const size_t open = strlen(wrappers[i].open);
        const size_t close = strlen(wrappers[i].close);
        if (length >= open + close && starts_with(text, wrappers[i].open) &&
            same_text(text + length - close, wrappers[i].close)) {
            return trimmed(pool, text + open, length - open - close);
        }
    }
    return text;
}

static Error *add_all(NodeList *list, const char *cell) {
    const bool has_bars = strchr(cell, '|');
    if (name_map_get(&list->names->exact, cell) != NO_INDEX) {
        return add_name(list, cell);
    }
    const char *first = text_node_name(list->pool, cell, text_node_length(cell));
    if (name_index_find(list->names, first) != NO_INDEX) {
        return add_barred(list, cell);
    }
    const char *inner = unwrapped(list->pool, cell);
    if (*inner == '\'' || *inner == '"' || starts_with(inner, "np.str_(")) {
        return add_quoted(list, inner);
    }
    return has_bars ? add_barred(list, inner) : add_separated(list, inner);
}

Error *node_list_read(Pool *pool, const Topology *topology, const NameIndex *names,
                      const char *cell, NodeSet *sites) {
    NodeList list = {pool, topology, names, POOL_ARRAY(pool, uint32_t, strlen(cell) / 2 + 1), 0};
    TRY(pool_check(pool));
    TRY(add_all(&list, cell));
    if (list.count == 0) {
        return error_new("the row names no controllers; list them as A|B|C, or remove the row");
    }
    sort_indices(list.nodes, list.count);
    for (uint32_t i = 1; i < list.count; i++) {
        if (list.nodes[i] == list.nodes[i - 1]) {
            return error_new("the site '%s' is listed twice; a node holds one controller",
                             topology->nodes[list.nodes[i]].name);
        }
    }
    *sites = (NodeSet){list.nodes, list.count};
    return pool_check(pool);
}
