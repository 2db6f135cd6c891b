/* What a terminal can show, and text broken into lines that fit it. Widths are in columns. */
#ifndef SDNSCOPE_REPORT_SCREEN_H
#define SDNSCOPE_REPORT_SCREEN_H

#include <stdbool.h>
#include <stdio.h>

/* 0 unless `stream` is a terminal that has a size. The one that mpirun puts between a rank and a
 * file has none. */
size_t screen_width(FILE *stream);
/* Whether TERM says that the terminal knows no escape sequences. */
bool screen_is_dumb(void);
bool screen_has_colour(FILE *stream);

typedef struct {
    const char *start;
    size_t length; /* in bytes */
    size_t width;
    const char *rest; /* where the next line starts */
    bool splits_word;
} ScreenLine;

/* The first line of `text` within `room`. It ends at a space or after one of the characters in
 * `joints` where it can, and otherwise within a word. */
ScreenLine screen_line(const char *text, size_t room, const char *joints);
/* As text_show writes it. */
void screen_show_line(FILE *out, ScreenLine line);
/* Writes `text` and a newline, from `column` on, with further lines at `indent`. It stays one line
 * where `out` is no terminal. */
void screen_paragraph(FILE *out, size_t column, size_t indent, const char *text);

#endif
