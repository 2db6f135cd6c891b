/* Near the top, each line at the margin must be a key or an item, something must be nested, and
 * most values must not be rows of numbers. */
#include "formats/refused/yaml.h"

#include "base/text.h"
#include "formats/draft/signature.h"
#include "formats/draft/words.h"

typedef struct {
    size_t indent;
    bool is_item; /* "- ..." */
    bool has_key;
    Word value;
} YamlLine;

/* The length of "key:" or of "'key':", or 0. */
static size_t key_length(const char *text) {
    size_t length = 0;
    if (*text == '"' || *text == '\'') {
        length = 1 + strcspn(text + 1, *text == '"' ? "\"\n" : "'\n");
    }
    for (; text[length] && !strchr(",;|\t\n[{", text[length]); length++) {
        if (length > 0 && text[length] == ':' && strchr(" \n", text[length + 1])) {
            return length + 1;
        }
    }
    return 0;
}

static YamlLine split_line(const char *text, const char *start) {
    YamlLine line = {0};
    while (start - line.indent > text && *(start - line.indent - 1) != '\n') {
        line.indent++;
    }
    while (start[0] == '-' && strchr(" \n", start[1])) {
        line.is_item = true;
        start += 1 + strspn(start + 1, " ");
    }
    const size_t key = key_length(start);
    line.has_key = key > 0;
    line.value = (Word){start + key, strcspn(start + key, "#\n")};
    text_trim(&line.value.start, &line.value.length);
    return line;
}

static bool is_bracketed(Word value) {
    return value.length > 0 && (*value.start == '[' || *value.start == '{');
}

/* Several cells, of which one after the first starts as a number does. */
static bool is_row(Word value) {
    for (size_t i = 1; i < value.length && !is_bracketed(value); i++) {
        if (strchr(" \t,;|", value.start[i - 1]) && is_digit(value.start[i])) {
            return true;
        }
    }
    return false;
}

static bool is_nested(const YamlLine *line, const YamlLine *above) {
    const bool opened = above->has_key && above->value.length == 0;
    if (line->is_item) {
        return opened || line->has_key || is_bracketed(line->value);
    }
    return opened && line->has_key && line->indent > above->indent;
}

bool text_is_yaml(const char *text) {
    YamlLine above = {0};
    bool nested = false;
    size_t inner_values = 0;
    size_t rows = 0;
    for (WordLine at = {.rest = text}; at.number < LINES_NEAR_THE_TOP && line_advance(&at);) {
        if (word_is(at.word[0], "---|...|%YAML|%TAG|]|}")) {
            continue;
        }
        const YamlLine line = split_line(text, at.word[0].start);
        if (line.indent == 0 && !line.has_key && !line.is_item) {
            return false;
        }
        nested |= is_nested(&line, &above);
        if (line.value.length > 0 && (line.indent > 0 || line.is_item)) {
            inner_values++;
            rows += is_row(line.value);
        }
        above = line;
    }
    return nested && (rows == 0 || 2 * rows < inner_values);
}
