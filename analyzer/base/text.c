#include "base/text.h"

#include <stdlib.h>
#include <strings.h>
#include <utf8proc.h>

void text_append(Text *text, const char *bytes, size_t length) {
    const size_t needed = text->length + length + 1;
    if (!text->data || needed > text->capacity) {
        text->data = pool_grow(text->pool, text->data, &text->capacity, needed, 1);
        if (!text->data || needed > text->capacity) {
            return;
        }
    }
    memcpy(text->data + text->length, bytes, length);
    text->length += length;
    text->data[text->length] = '\0';
}

void text_add(Text *text, const char *string) {
    text_append(text, string, strlen(string));
}

void text_format(Text *text, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    char *formatted = NULL;
    if (vasprintf(&formatted, format, arguments) < 0) {
        text->pool->failed = true;
    } else {
        text_add(text, formatted);
        free(formatted);
    }
    va_end(arguments);
}

void text_join(Text *text, const char *separator, const char *item) {
    if (text->length > 0) {
        text_add(text, separator);
    }
    text_add(text, item);
}

static void double_last_backslashes(Text *text) {
    size_t count = 0;
    while (count < text->length && text->data[text->length - 1 - count] == '\\') {
        count++;
    }
    for (; count > 0; count--) {
        text_add(text, "\\");
    }
}

void text_join_node(Text *text, const char *name) {
    double_last_backslashes(text);
    text_join(text, "|", "");
    for (const char *bar = strchr(name, '|'); bar; bar = strchr(name, '|')) {
        text_append(text, name, (size_t)(bar - name));
        double_last_backslashes(text);
        text_add(text, "\\|");
        name = bar + 1;
    }
    text_add(text, name);
}

size_t text_node_length(const char *list) {
    size_t length = 0;
    for (bool escaped = false; list[length] && (list[length] != '|' || escaped); length++) {
        escaped = list[length] == '\\' && !escaped;
    }
    return length;
}

const char *text_node_name(Pool *pool, const char *list, size_t length) {
    Text name = {.pool = pool};
    for (size_t at = 0; at < length;) {
        const size_t backslashes = strspn(list + at, "\\");
        const size_t span = backslashes > 0 ? backslashes : 1;
        const bool doubled = backslashes > 0 && list[at + span] == '|';
        text_append(&name, list + at, doubled ? span / 2 : span);
        at += span;
    }
    return text_string(&name);
}

void text_clear(Text *text) {
    text->length = 0;
    if (text->data) {
        text->data[0] = '\0';
    }
}

const char *text_string(const Text *text) {
    return text->data ? text->data : "";
}

int word_index(const char *word, const char *choices) {
    const size_t length = strlen(word);
    for (int index = 0;; index++) {
        const size_t span = strcspn(choices, "|");
        if (span == length && strncasecmp(word, choices, span) == 0) {
            return index;
        }
        if (choices[span] == '\0') {
            return -1;
        }
        choices += span + 1;
    }
}

const char *word_at(Pool *pool, const char *choices, int index) {
    for (; index > 0 && strchr(choices, '|'); index--) {
        choices += strcspn(choices, "|") + 1;
    }
    return pool_substring(pool, choices, strcspn(choices, "|"));
}

/* The bytes of white space at the start, or the end, of a span. */
static size_t space_at(const char *start, size_t length, bool at_end) {
    static const char *const wide_spaces[] = {"\xC2\xA0",     "\xE2\x80\xAF", "\xE2\x80\x89",
                                              "\xE2\x80\x8B", "\xEF\xBB\xBF", "\xE3\x80\x80"};
    if (length == 0) {
        return 0;
    }
    const char edge = start[at_end ? length - 1 : 0];
    if ((unsigned char)edge < 0x80) {
        return is_space(edge) ? 1 : 0;
    }
    for (size_t i = 0; i < COUNT_OF(wide_spaces); i++) {
        const size_t size = strlen(wide_spaces[i]);
        if (size <= length &&
            memcmp(at_end ? start + length - size : start, wide_spaces[i], size) == 0) {
            return size;
        }
    }
    return 0;
}

void text_trim(const char **start, size_t *length) {
    size_t size = space_at(*start, *length, false);
    while (size > 0) {
        *start += size;
        *length -= size;
        size = space_at(*start, *length, false);
    }
    size = space_at(*start, *length, true);
    while (size > 0) {
        *length -= size;
        size = space_at(*start, *length, true);
    }
}

const char *text_composed(Pool *pool, const char *text) {
    const char *at = text;
    while (*at && (unsigned char)*at < 0x80) {
        at++;
    }
    if (*at == '\0') {
        return text;
    }
    char *composed = (char *)utf8proc_NFC((const utf8proc_uint8_t *)text);
    if (composed && !same_text(composed, text)) {
        text = pool_string(pool, composed);
    }
    free(composed);
    return text;
}

const char *text_fold(Pool *pool, const char *name) {
    utf8proc_uint8_t *folded = utf8proc_NFKC_Casefold((const utf8proc_uint8_t *)name);
    if (!folded) {
        return pool_string(pool, name);
    }
    size_t kept = 0;
    for (size_t i = 0; folded[i]; i++) {
        if (!is_space((char)folded[i])) {
            folded[kept++] = folded[i];
        }
    }
    const char *key = pool_substring(pool, (const char *)folded, kept);
    free(folded);
    return key;
}

/* Levenshtein's table, a row at a time: row[j] is the edits from i bytes of `a` to j of `b`. */
size_t text_distance(const char *a, const char *b) {
    enum { COMPARED = 64 };
    const size_t a_length = strnlen(a, COMPARED);
    const size_t b_length = strnlen(b, COMPARED);
    size_t row[COMPARED + 1];
    for (size_t j = 0; j <= COMPARED; j++) {
        row[j] = j;
    }
    for (size_t i = 1; i <= a_length; i++) {
        size_t diagonal = row[0];
        row[0] = i;
        for (size_t j = 1; j <= b_length; j++) {
            const size_t replaced = diagonal + (a[i - 1] != b[j - 1]);
            const size_t shifted = (row[j] < row[j - 1] ? row[j] : row[j - 1]) + 1;
            diagonal = row[j];
            row[j] = replaced < shifted ? replaced : shifted;
        }
    }
    return row[b_length];
}

static bool is_ascii_word(const char *bytes) {
    uint64_t word = 0;
    memcpy(&word, bytes, sizeof word);
    return (word & 0x8080808080808080U) == 0;
}

size_t utf8_valid_length(const char *bytes, size_t length) {
    size_t at = 0;
    while (at < length) {
        if (length - at >= sizeof(uint64_t) && is_ascii_word(bytes + at)) {
            at += sizeof(uint64_t);
            continue;
        }
        if ((unsigned char)bytes[at] < 0x80) {
            at++;
            continue;
        }
        utf8proc_int32_t point = 0;
        const utf8proc_ssize_t size = utf8proc_iterate((const utf8proc_uint8_t *)bytes + at,
                                                       (utf8proc_ssize_t)(length - at), &point);
        if (size <= 0) {
            break;
        }
        at += (size_t)size;
    }
    return at;
}

static bool drives_terminal(utf8proc_int32_t point) {
    const bool reorders_text =
        (point >= 0x202A && point <= 0x202E) || (point >= 0x2066 && point <= 0x2069);
    return point < 0x20 || (point >= 0x7F && point < 0xA0) || reorders_text;
}

size_t text_show(FILE *out, const char *text) {
    size_t width = 0;
    while (*text) {
        utf8proc_int32_t point = 0;
        const utf8proc_ssize_t size = utf8proc_iterate((const utf8proc_uint8_t *)text,
                                                       (utf8proc_ssize_t)strnlen(text, 4), &point);
        if (size <= 0 || drives_terminal(point)) {
            if (out) {
                fprintf(out, "\\x%02X", (unsigned char)*text);
            }
            width += 4;
            text++;
        } else {
            if (out) {
                fwrite(text, 1, (size_t)size, out);
            }
            width += (size_t)utf8proc_charwidth(point);
            text += size;
        }
    }
    return width;
}
