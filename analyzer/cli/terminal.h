/* Standard error and signals. */
#ifndef SDNSCOPE_CLI_TERMINAL_H
#define SDNSCOPE_CLI_TERMINAL_H

#include "cli/session.h"

/* Lines that are shown but not kept with the run. --quiet hides all but warnings. */
void terminal_note(const Session *session, const char *line);
void terminal_warn(const Session *session, const char *line);
/* On a terminal, a routine note is only counted, unless --verbose is given. */
void terminal_show(const Session *session, const Note *note);
void terminal_notes(const Session *session, const Notes *notes);
/* Whether terminal_show makes a warning of it. */
bool terminal_warns_of(const Note *note);
/* How many warnings this process has shown. */
size_t terminal_warning_count(void);
/* Prints the notes not yet shown. */
void session_show_notes(Session *session);

/* These speak whatever the rank and the options. */
void terminal_say_note(const char *text);
void terminal_say_error(const char *text);
/* Where standard error is a terminal, starts a thread that keeps a line of progress on it. */
void terminal_show_progress(void);
/* Call it before writing to standard output, so that the line does not run into the rows. */
void terminal_begin_output(void);
/* Until now Ctrl-C ends the program at once, which is safe. From here on it makes loops fail, so
 * that staged files are cleared away first. */
void terminal_defer_interrupts(void);
/* Ends the program by the deferred signal, if one came. */
void terminal_finish(void);

#endif
