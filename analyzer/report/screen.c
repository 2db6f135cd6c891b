#include "report/screen.h"

#include "base/text.h"

#include <stdlib.h>
#include <sys/ioctl.h>

/* A narrower terminal is treated as this wide, which leaves room beside every indent. */
enum { NARROWEST = 40, LONGEST_CHARACTER = 4 };

size_t screen_width(FILE *stream) {
    struct winsize size = {0};
    if (ioctl(fileno(stream), TIOCGWINSZ, &size) != 0 || size.ws_col == 0) {
        return 0;
    }
    return size.ws_col < NARROWEST ? NARROWEST : size.ws_col;
}

bool screen_is_dumb(void) {
    const char *term = getenv("TERM");
    return term && same_text(term, "dumb");
}

bool screen_has_colour(FILE *stream) {
    const char *no_color = getenv("NO_COLOR");
    return screen_width(stream) > 0 && !screen_is_dumb() && !(no_color && *no_color);
}

typedef struct {
    char bytes[LONGEST_CHARACTER + 1];
    size_t length;
} Character;

static bool continues_character(char byte) {
    return ((unsigned char)byte & 0xC0) == 0x80;
}

static Character character_at(const char *text) {
    Character character = {.bytes = {text[0]}, .length = 1};
    while (character.length < LONGEST_CHARACTER && continues_character(text[character.length])) {
        character.bytes[character.length] = text[character.length];
        character.length++;
    }
    return character;
}

ScreenLine screen_line(const char *text, size_t room, const char *joints) {
    ScreenLine line = {.start = text, .rest = text};
    ScreenLine at_break = line;
    while (*line.rest) {
        const bool follows_joint = line.length > 0 && strchr(joints, line.rest[-1]);
        if (*line.rest == ' ' || follows_joint) {
            at_break = line;
        }
        const Character next = character_at(line.rest);
        const size_t width = line.width + text_show(NULL, next.bytes);
        if (width > room && at_break.length > 0) {
            at_break.rest += strspn(at_break.rest, " ");
            return at_break;
        }
        if (width > room && line.length > 0) {
            line.splits_word = true;
            return line;
        }
        line.width = width;
        line.length += next.length;
        line.rest += next.length;
    }
    return line;
}

/* A no-break space has done its work once the lines are chosen, and is a nuisance when copied. */
static void show_characters(FILE *out, ScreenLine line, bool plain_spaces) {
    for (size_t at = 0; at < line.length;) {
        const Character next = character_at(line.start + at);
        const bool becomes_space = plain_spaces && same_text(next.bytes, "\xC2\xA0");
        text_show(out, becomes_space ? " " : next.bytes);
        at += next.length;
    }
}

void screen_show_line(FILE *out, ScreenLine line) {
    show_characters(out, line, false);
}

void screen_paragraph(FILE *out, size_t column, size_t indent, const char *text) {
    const size_t width = screen_width(out);
    if (width == 0) {
        text_show(out, text);
        fputc('\n', out);
        return;
    }
    for (;; column = indent) {
        const ScreenLine line = screen_line(text, width - column, "|");
        show_characters(out, line, true);
        text = line.rest;
        /* A path that is longer than a line runs on, so that it can be copied whole. */
        if (line.splits_word) {
            const size_t length = strcspn(text, " ");
            show_characters(out, (ScreenLine){.start = text, .length = length}, true);
            text += length + strspn(text + length, " ");
        }
        fputc('\n', out);
        if (!*text) {
            return;
        }
        fprintf(out, "%*s", (int)indent, "");
    }
}
