#include "cli/terminal.h"

#include "base/parallel.h"
#include "base/text.h"
#include "cli/client.h"
#include "cli/routine_notes.h"
#include "formats/graphs/attributes.h"
#include "report/screen.h"

#include <pthread.h>
#include <signal.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

#define SILENT_START_S 0.7 /* quick runs show no progress */
#define SILENT_GAP_S 1.0   /* nor do short pauses between two loops */
#define BOLD_RED "1;31"
#define BOLD_YELLOW "1;33"
enum { REDRAW_EVERY_NS = 100000000, LINE_SIZE = 128 };

typedef enum { SHOW_NOTHING, SHOW_NAMED_WORK, SHOW_ALL_WORK } Showing;

/* Guards standard error and the three that follow. */
static pthread_mutex_t screen = PTHREAD_MUTEX_INITIALIZER;
static Showing showing;
static char shown[LINE_SIZE];
static double watched_from_s;

static volatile sig_atomic_t deferred_signal;
static size_t warnings_shown;
static FoldedNotes folded; /* and not yet told of */

/* Replaces the progress line; "" clears it. A line that wrapped could not be replaced. */
static void draw(const char *line) {
    if (same_text(line, shown)) {
        return;
    }
    const size_t width = screen_width(stderr);
    const int room = width > 0 ? (int)width - 1 : LINE_SIZE;
    if (screen_is_dumb()) {
        fprintf(stderr, "\r%*s\r%.*s", (int)strnlen(shown, (size_t)room), "", room, line);
    } else {
        fprintf(stderr, "\r\033[K%.*s", room, line);
    }
    (void)fflush(stderr);
    snprintf(shown, sizeof shown, "%s", line);
}

/* `colour` is the parameters of an SGR sequence, or NULL. */
static void say(const char *label, const char *colour, const char *text) {
    const size_t indent = 2;
    (void)pthread_mutex_lock(&screen);
    draw("");
    if (colour && screen_has_colour(stderr)) {
        fprintf(stderr, "\033[%sm%s:\033[0m ", colour, label);
    } else {
        fprintf(stderr, "%s: ", label);
    }
    screen_paragraph(stderr, strlen(label) + strlen(": "), indent, text);
    (void)pthread_mutex_unlock(&screen);
}

void terminal_say_note(const char *text) {
    say("note", NULL, text);
}

static void tell_of_folded_notes(void) {
    if (folded.count > 0) {
        char line[LINE_SIZE];
        routine_notes_describe(folded, line, sizeof line);
        terminal_say_note(line);
        folded = (FoldedNotes){0};
    }
}

void terminal_say_error(const char *text) {
    tell_of_folded_notes();
    say("sdnscope: error", BOLD_RED, text);
}

static void draw_view(ProgressView view) {
    char line[LINE_SIZE];
    char duration[DURATION_TEXT_SIZE];
    const char *whole = view.part_of ? view.part_of : "";
    const char *comma = view.part_of ? ", " : "";
    const double least_basis_s = 0.1; /* for a forecast */
    if (view.share > 0 && view.elapsed_s >= least_basis_s) {
        snprintf(line, sizeof line, "%s%s%s: %.0f %%, %s left", whole, comma, view.label,
                 floor(100 * view.share),
                 duration_text(duration, view.elapsed_s * (1 - view.share) / view.share));
    } else {
        snprintf(line, sizeof line, "%s%s%s: %s so far", whole, comma, view.label,
                 duration_text(duration, view.elapsed_s));
    }
    draw(line);
}

static void redraw(void) {
    static double named_work_seen_s;
    const double now = clock_seconds();
    const double elapsed_s = now - watched_from_s;
    if (elapsed_s < SILENT_START_S) {
        return;
    }
    const ProgressView view = progress_view(now);
    if (view.label) {
        named_work_seen_s = now;
        draw_view(view);
    } else if (showing == SHOW_ALL_WORK && now - named_work_seen_s > SILENT_GAP_S) {
        draw_view((ProgressView){.label = "working", .elapsed_s = elapsed_s});
    } else {
        draw("");
    }
}

static void *keep_drawing(void *unused) {
    (void)unused;
    for (bool wanted = true; wanted;) {
        (void)nanosleep(&(struct timespec){.tv_nsec = REDRAW_EVERY_NS}, NULL);
        (void)pthread_mutex_lock(&screen);
        wanted = showing != SHOW_NOTHING;
        if (wanted) {
            redraw();
        }
        (void)pthread_mutex_unlock(&screen);
    }
    return NULL;
}

void terminal_show_progress(void) {
    if (!isatty(STDERR_FILENO)) {
        return;
    }
    progress_watch();
    showing = SHOW_ALL_WORK;
    watched_from_s = clock_seconds();
    /* The thread inherits the mask, which leaves signals to those that do the work. */
    sigset_t all;
    sigset_t before;
    (void)sigfillset(&all);
    (void)pthread_sigmask(SIG_SETMASK, &all, &before);
    pthread_t thread = {0};
    if (pthread_create(&thread, NULL, keep_drawing, NULL) == 0) {
        (void)pthread_detach(thread);
    }
    (void)pthread_sigmask(SIG_SETMASK, &before, NULL);
}

static void show_at_most(Showing most) {
    (void)pthread_mutex_lock(&screen);
    draw("");
    if (most < showing) {
        showing = most;
    }
    (void)pthread_mutex_unlock(&screen);
}

void terminal_begin_output(void) {
    tell_of_folded_notes();
    struct stat output;
    if (isatty(STDOUT_FILENO)) {
        /* Rows that stream to the same terminal are their own sign of life. */
        show_at_most(SHOW_NOTHING);
    } else if (fstat(STDOUT_FILENO, &output) != 0 || !S_ISREG(output.st_mode)) {
        /* Waiting for a pager is not work. */
        show_at_most(SHOW_NAMED_WORK);
    }
}

static void on_signal(int number) {
    deferred_signal = number;
    interruption_request();
}

void terminal_defer_interrupts(void) {
    static const int signals[] = {SIGINT, SIGTERM, SIGHUP};
    /* A second Ctrl-C ends the program at once. */
    const struct sigaction action = {.sa_handler = on_signal, .sa_flags = (int)SA_RESETHAND};
    for (size_t i = 0; i < COUNT_OF(signals); i++) {
        struct sigaction before;
        if (sigaction(signals[i], NULL, &before) == 0 && before.sa_handler != SIG_IGN) {
            (void)sigaction(signals[i], &action, NULL);
        }
    }
    /* A file-size limit must fail a write, not kill the program among its staged files. */
    (void)signal(SIGXFSZ, SIG_IGN);
}

void terminal_finish(void) {
    tell_of_folded_notes();
    show_at_most(SHOW_NOTHING);
    if (deferred_signal) {
        (void)raise(deferred_signal);
    }
}

static bool shows_notes(const Session *session) {
    return session->rank == 0 && !option_given(session, OPT_QUIET);
}

void terminal_note(const Session *session, const char *line) {
    if (shows_notes(session)) {
        terminal_say_note(line);
    }
}

void terminal_warn(const Session *session, const char *line) {
    if (session->rank == 0) {
        say("warning", BOLD_YELLOW, line);
        warnings_shown++;
    }
}

size_t terminal_warning_count(void) {
    return warnings_shown;
}

bool terminal_warns_of(const Note *note) {
    /* NetworkX's own functions take `weight` for the length, so Python's users must see this. */
    const bool surprises = client_is_listening() && same_text(note->id, NOTE_WEIGHT_UNUSED);
    return note->severity == SEVERITY_WARNING || surprises;
}

static bool folds_notes(const Session *session) {
    return shows_notes(session) && !option_given(session, OPT_VERBOSE) && screen_width(stderr) > 0;
}

void terminal_show(const Session *session, const Note *note) {
    if (terminal_warns_of(note)) {
        terminal_warn(session, note->text);
    } else if (!folds_notes(session) ||
               !routine_notes_fold(&folded, session->arguments.command, note->id)) {
        terminal_note(session, note->text);
    }
}

void terminal_notes(const Session *session, const Notes *notes) {
    for (size_t i = 0; i < notes->count; i++) {
        terminal_show(session, &notes->items[i]);
    }
}

void session_show_notes(Session *session) {
    for (const Results *part = session->run_results.parts;
         part < session->run_results.parts + session->run_results.count; part++) {
        notes_add_all(&session->notes, &session->pool, &part->notes);
    }
    for (; session->notes_shown < session->notes.count; session->notes_shown++) {
        terminal_show(session, &session->notes.items[session->notes_shown]);
    }
}
