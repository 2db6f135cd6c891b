#include "formats/text/decode.h"

#include "base/huge_pages.h"
#include "base/text.h"
#include "formats/text/lines.h"

#include <iconv.h>
#include <stdint.h>

enum { UTF16_SAMPLE_BYTES = 4096, XML_DECLARATION_BYTES = 120, UTF8_FIRST_LEAD_BYTE = 0xC0 };

static bool begins(const InputFile *file, const char *magic, size_t size) {
    return file->size >= size && memcmp(file->bytes, magic, size) == 0;
}

bool input_is_zip(const InputFile *file) {
    return begins(file, "PK\x03\x04", 4);
}

static const char *marked_encoding(const InputFile *file) {
    static const struct {
        const char *mark;
        size_t size;
        const char *encoding;
    } marks[] = {{"\xEF\xBB\xBF", 3, "UTF-8"},
                 {"\xFF\xFE\0\0", 4, "UTF-32LE"},
                 {"\0\0\xFE\xFF", 4, "UTF-32BE"},
                 {"\xFF\xFE", 2, "UTF-16LE"},
                 {"\xFE\xFF", 2, "UTF-16BE"}};
    for (size_t i = 0; i < COUNT_OF(marks); i++) {
        if (begins(file, marks[i].mark, marks[i].size)) {
            return marks[i].encoding;
        }
    }
    return NULL;
}

static size_t head_size(const InputFile *file, size_t most) {
    return file->size < most ? file->size : most;
}

static bool zeros_stand_out(size_t zeros, size_t other_zeros, size_t sample) {
    return zeros > sample / 16 && zeros > 4 * other_zeros;
}

/* Digits and separators put a zero in every other byte of UTF-16. */
static const char *unmarked_utf16(const InputFile *file) {
    const size_t sample = head_size(file, UTF16_SAMPLE_BYTES);
    size_t zeros[2] = {0, 0}; /* at even and at odd offsets */
    for (size_t i = 0; i < sample; i++) {
        if (file->bytes[i] == '\0') {
            zeros[i % 2]++;
        }
    }
    if (zeros_stand_out(zeros[1], zeros[0], sample)) {
        return "UTF-16LE";
    }
    if (zeros_stand_out(zeros[0], zeros[1], sample)) {
        return "UTF-16BE";
    }
    return NULL;
}

static const char *declared_encoding(Pool *pool, const InputFile *file) {
    if (!begins(file, "<?xml", 5)) {
        return NULL;
    }
    const char *head = pool_substring(pool, file->bytes, head_size(file, XML_DECLARATION_BYTES));
    const char *name = strstr(head, "encoding");
    if (!name || name > head + strcspn(head, ">")) {
        return NULL;
    }
    name += strlen("encoding");
    name += strspn(name, " =\"'");
    name = pool_substring(pool, name, strcspn(name, "\"'/"));
    return word_in(name, "utf-8|utf8|utf-16|us-ascii|ascii|") ? NULL : name;
}

static Error *convert(Pool *pool, const InputFile *file, const char *encoding, char **text,
                      size_t *size) {
    const size_t capacity = 4 * file->size;
    *text = POOL_ARRAY(pool, char, capacity + 1);
    TRY(pool_check(pool));
    iconv_t converter = iconv_open("UTF-8", encoding);
    if ((intptr_t)converter == -1) {
        return error_new("the encoding '%s' is unknown; `iconv -l` lists the names for --encoding",
                         encoding);
    }
    char *from = (char *)file->bytes;
    char *to = *text;
    size_t from_left = file->size;
    size_t to_left = capacity;
    /* The second call gives up a last letter that was held back in case an accent followed. */
    const bool failed = iconv(converter, &from, &from_left, &to, &to_left) == (size_t)-1 ||
                        iconv(converter, NULL, NULL, &to, &to_left) == (size_t)-1;
    (void)iconv_close(converter);
    *size = capacity - to_left;
    if (failed) {
        return error_new("line %zu: this is not %s text; save the file as UTF-8, or name its "
                         "encoding with --encoding",
                         text_line_at(*text, *size), encoding);
    }
    return NULL;
}

/* BRITE's C++ generator writes the zero that ends each model's description, above its nodes. */
static void blank_brite_zeros(char *text, size_t size) {
    static const char nodes[] = "\nNodes:";
    if (!starts_with(text, "Topology: (")) {
        return;
    }
    const char *end = memmem(text, size, nodes, strlen(nodes));
    for (char *at = text; end && at < end; at++) {
        if (*at == '\0') {
            *at = ' ';
        }
    }
}

/* Joined files carry byte-order marks inside, and DOS tools leave a Ctrl-Z at the end. */
static Error *normalise(char *text, size_t size) {
    while (size > 0 && (text[size - 1] == '\x1A' || text[size - 1] == '\0')) {
        size--;
    }
    text[size] = '\0';
    blank_brite_zeros(text, size);
    size_t kept = strcspn(text, "\r\xEF"); /* nothing changes before these or a zero */
    for (size_t i = kept; i < size; i++) {
        if (text[i] == '\0') {
            return error_new(
                "line %zu: a zero byte, so this is not a text file; save it as CSV or .xlsx",
                text_line_at(text, kept));
        }
        if (text[i] == '\xEF' && starts_with(text + i, "\xEF\xBB\xBF")) {
            i += 2;
        } else if (text[i] != '\r') {
            text[kept++] = text[i];
        } else if (text[i + 1] != '\n') {
            text[kept++] = '\n';
        }
    }
    text[kept] = '\0';
    return NULL;
}

/* Whole multi-byte characters seldom arise by chance in a code page. */
static bool mostly_utf8(const InputFile *file) {
    long balance = 0;
    for (size_t at = 0; at < file->size; at++) {
        const size_t end = at + utf8_valid_length(file->bytes + at, file->size - at);
        for (; at < end; at++) {
            if ((unsigned char)file->bytes[at] >= UTF8_FIRST_LEAD_BYTE) {
                balance++;
            }
        }
        const bool stopped_at_bad_byte = at < file->size;
        if (stopped_at_bad_byte) {
            balance--;
        }
    }
    return balance >= 0;
}

/* NULL where the bytes are UTF-8 already. */
static const char *choose_encoding(Pool *pool, const InputFile *file, const char *given,
                                   Notes *notes) {
    const char *encoding = marked_encoding(file);
    if (!encoding) {
        encoding = given;
    }
    if (!encoding) {
        encoding = unmarked_utf16(file);
    }
    if (!encoding) {
        encoding = declared_encoding(pool, file);
    }
    if (encoding || utf8_valid_length(file->bytes, file->size) == file->size) {
        return encoding;
    }
    if (mostly_utf8(file)) {
        return "UTF-8"; /* so that converting it finds the line at fault */
    }
    notes_add(notes, pool, SEVERITY_NOTE, "encoding-guessed",
              "the text is not UTF-8 and was read as Windows-1252; if names look wrong, give "
              "--encoding");
    return "WINDOWS-1252";
}

static Error *refuse_known_binary(const InputFile *file) {
    if (begins(file, "\xD0\xCF\x11\xE0", 4)) {
        return error_new(
            "this is an old (.xls) or password-protected workbook; save it as .xlsx or CSV");
    }
    if (begins(file, "\x1F\x8B", 2)) {
        return error_new("this file is compressed; unpack it with gunzip");
    }
    if (begins(file, "SQLite format 3", 15)) {
        return error_new("this is a database; give it with --db, and name a topology in it");
    }
    return NULL;
}

Error *decode_text(Pool *pool, const InputFile *file, const char *encoding, Notes *notes,
                   char **text) {
    TRY(refuse_known_binary(file));
    encoding = choose_encoding(pool, file, encoding, notes);
    size_t size = file->size;
    if (encoding) {
        TRY(convert(pool, file, encoding, text, &size));
    } else {
        *text = POOL_ARRAY(pool, char, size + 1);
        TRY(pool_check(pool));
        huge_pages_advise(*text, size);
        memcpy(*text, file->bytes, size);
    }
    return normalise(*text, size);
}
