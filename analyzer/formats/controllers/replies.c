#include "formats/controllers/replies.h"

#include "formats/controllers/cabling.h"
#include "formats/draft/signature.h"
#include "formats/graphs/python_json.h"
#include "formats/refused/texts.h"

#include <string.h>

const char *reply_text(const Inventory *inventory, const json_t *object, const char *key) {
    const json_t *value = json_object_get(object, key);
    Pool *pool = inventory->draft->pool;
    if (json_is_integer(value)) {
        return pool_format(pool, "%" JSON_INTEGER_FORMAT, json_integer_value(value));
    }
    if (json_is_real(value)) {
        char buffer[NUMBER_TEXT_SIZE];
        return pool_string(pool, number_format_exact(buffer, json_real_value(value)));
    }
    return json_string_value(value);
}

Error *reply_require(const Inventory *inventory, const json_t *object, const char *key,
                     const char **text) {
    *text = reply_text(inventory, object, key);
    if (!*text) {
        return error_new("\"%s\" is missing; save the controller's reply as it came", key);
    }
    return NULL;
}

Error *reply_each(Inventory *inventory, const json_t *list, const char *name, ReplyReader read) {
    if (list && !json_is_array(list)) {
        return error_new("\"%s\" is not a list; save the controller's reply as it came", name);
    }
    for (size_t i = 0; i < json_array_size(list); i++) {
        TRY(error_wrap(read(inventory, json_array_get(list, i)), "%s[%zu]", name, i));
    }
    return NULL;
}

bool replies_open_with(const char *text, char bracket) {
    return *past_blanks(text) == bracket && !has_json_key(text, "nodes");
}

static int line_of(const char *text, const char *at) {
    int line = 1;
    for (; text < at; text++) {
        line += *text == '\n';
    }
    return line;
}

static Error *read_all(Inventory *inventory, const char *text, ReplyReader read) {
    TRY(memory_require((double)strlen(text) * BYTES_PER_JSON_BYTE, "reading this JSON",
                       "write the network as an edge list"));
    TRY(json_make_strict(inventory->draft->pool, text, &text));
    const char *at = past_blanks(text);
    for (size_t number = 1; *at; number++) {
        json_error_t fault;
        json_t *reply = json_loads(at, JSON_REJECT_DUPLICATES | JSON_DISABLE_EOF_CHECK, &fault);
        const InputFormat *refused = reply ? NULL : refused_text(at);
        if (refused) {
            return error_new("reply %zu, line %d: %s", number, line_of(text, at), refused->refusal);
        }
        if (!reply) {
            return error_new("reply %zu, line %d: the JSON is broken (%s); save the reply again",
                             number, line_of(text, at) + fault.line - 1, fault.text);
        }
        Error *error = read(inventory, reply);
        json_decref(reply);
        TRY(error_wrap(error, "reply %zu", number));
        /* After a success, jansson leaves here the number of bytes that it read. */
        at = past_blanks(at + fault.position);
    }
    return NULL;
}

Error *replies_read(Draft *draft, const char *text, ReplyReader read) {
    Inventory inventory = inventory_make(draft);
    TRY(read_all(&inventory, text, read));
    if (draft->more_replies) {
        TRY(error_wrap(read_all(&inventory, draft->more_replies, read), "--nodes"));
    }
    return cabling_settle(&inventory);
}
