#include "formats/text/quoting.h"

#include "base/text.h"

#include <csv.h>
#include <stdlib.h>

/* It holds a delimiter, or starts as a comment or another format does. */
static bool needs_csv_quotes(const char *text) {
    return strpbrk(text, ",\"\n\r;\t") || (*text && strchr("#%/ [{<", *text));
}

void write_csv_text(FILE *out, const char *text) {
    if (text_is_formula(text)) {
        /* libcsv cannot put a prefix inside the quotes. */
        fputs("\"'", out);
        for (; *text; text++) {
            if (*text == '"') {
                fputc('"', out);
            }
            fputc(*text, out);
        }
        fputc('"', out);
    } else if (needs_csv_quotes(text)) {
        (void)csv_fwrite(out, text, strlen(text));
    } else {
        fputs_unlocked(text, out);
    }
}

static void write_json_byte(FILE *out, unsigned char c) {
    if (c < ' ' || c == '<' || c == '\x7F') {
        fprintf(out, "\\u%04x", c);
        return;
    }
    if (c == '"' || c == '\\') {
        fputc('\\', out);
    }
    fputc(c, out);
}

void write_json_text(FILE *out, const char *text) {
    const char *const end = text + strlen(text);
    fputc('"', out);
    while (text < end) {
        const char *const valid_end = text + utf8_valid_length(text, (size_t)(end - text));
        for (; text < valid_end; text++) {
            write_json_byte(out, (unsigned char)*text);
        }
        if (text < end) {
            fputs("\\ufffd", out);
            text++;
        }
    }
    fputc('"', out);
}

void write_xml_text(FILE *out, const char *text) {
    for (; *text; text++) {
        const bool is_control = (unsigned char)*text < ' ' && *text != '\n';
        if (strchr("&<>\"'", *text)) {
            fprintf(out, "&#%d;", *text);
        } else {
            fputc(is_control ? ' ' : *text, out);
        }
    }
}
