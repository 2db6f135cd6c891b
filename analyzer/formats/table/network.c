#include "formats/table/network.h"

#include "formats/table/links.h"
#include "formats/table/nodes.h"

/* A link has two names, and perhaps a remark. */
enum { MOST_WORDS_IN_A_LINK = 3 };

typedef struct {
    size_t rows;
    size_t wordy; /* rows with more words than a link has, and than they have numbers */
    size_t coded;
    size_t timed;
} Likeness;

/* As in 12:30:05, but not in a longer hardware address. */
static bool has_clock_time(const char *cell) {
    const char *colon = strchr(cell, ':');
    if (!colon || colon == cell || !is_digit(colon[-1])) {
        return false;
    }
    const size_t length = strspn(colon, "0123456789:");
    const bool after_date = strchr(cell, '/') != NULL;
    return length == strlen(":30:05") || (after_date && length == strlen(":12:30:05"));
}

static size_t words_in(const char *cell) {
    size_t spaces = 0;
    for (const char *at = strchr(cell, ' '); at; at = strchr(at + 1, ' ')) {
        spaces++;
    }
    /* A name such as "Salt Lake City" is one word. */
    return spaces > MOST_WORDS_IN_A_LINK ? spaces + 1 : 1;
}

static void observe_row(Likeness *likeness, const Cells *cells) {
    size_t words = 0;
    size_t values = 0;
    bool coded = false;
    bool timed = false;
    for (uint32_t i = 0; i < cells->count && i < SAMPLE_ROWS; i++) {
        const char *cell = cells->cells[i];
        if (cell_is_name(cell)) {
            words += words_in(cell);
            coded |= strpbrk(cell, "={};") || strstr(cell, "()") || strstr(cell, "):");
            timed |= has_clock_time(cell);
        } else if (*cell) {
            values++;
        }
    }
    likeness->rows++;
    likeness->wordy += words > MOST_WORDS_IN_A_LINK && words > 2 * values;
    likeness->coded += coded;
    likeness->timed += timed;
}

/* Rows such as "x = 5" would pass for links to a node named "=". */
static bool holds_assignments(const Grid *grid) {
    for (size_t row = 0; row < grid->row_count && row < SAMPLE_ROWS; row++) {
        if (!grid->rows[row].comment && !word_in(grid_cell(grid, row, 1), "=|:=|<-")) {
            return false;
        }
    }
    return grid_is_spaced(grid);
}

/* Fails, saying what the text looks like, where a complaint about one cell would mislead. */
static Error *check_likeness(const Grid *grid) {
    Cells cells = cells_make(grid->text.pool);
    TRY(pool_check(grid->text.pool));
    Likeness likeness = {0};
    for (size_t row = 0; row < grid->row_count && likeness.rows < SAMPLE_ROWS; row++) {
        if (!grid->rows[row].comment) {
            cells_load(&cells, grid, row);
            observe_row(&likeness, &cells);
        }
    }
    const char *kind = NULL;
    if (2 * likeness.timed > likeness.rows) {
        kind = "a log";
    } else if (likeness.coded > 1 && 3 * likeness.coded > likeness.rows) {
        kind = "code, settings or a program's output";
    } else if (2 * likeness.wordy > likeness.rows && (likeness.rows > 1 || grid_is_spaced(grid))) {
        kind = "prose";
    }
    if (!kind) {
        return NULL;
    }
    return error_new("found no matrix or edge list here: this looks like %s; write the links as a "
                     "table with the header source,target,length_km",
                     kind);
}

static Fit network_fit(Frame *frame) {
    const bool wants_sites = frame->draft->options->connect != CONNECT_NONE;
    if (is_site_list(frame)) {
        return wants_sites ? FIT_LIKELY : FIT_OTHER_KIND;
    }
    const Fit fit = pairs_fit(frame);
    if (fit != FIT_LIKELY) {
        return fit;
    }
    const char *wording = frame_wording(frame);
    const bool is_other = frame->layout.is_matrix
                              ? text_speaks_of_other_quantity(wording)
                              : text_speaks_of_traffic(wording) && !text_speaks_of_measure(wording);
    return is_other || wants_sites ? FIT_OTHER_QUANTITY : FIT_LIKELY;
}

static Error *read_links(Frame *frame) {
    const Grid *grid = &frame->block.grid;
    const bool is_guessed = frame->draft->table_kind == TABLE_ANY;
    if (holds_assignments(grid)) {
        TRY(check_likeness(grid));
    }
    Error *error = links_read(frame);
    if (error && frame->layout.by_shape && is_guessed) {
        return error_first(check_likeness(grid), error);
    }
    return error;
}

static Error *read_document(Document *document) {
    Frame frame;
    TRY(document_choose(document, network_fit, &frame));
    if (is_site_list(&frame)) {
        return document_finish(document, &frame, site_list_read(&frame));
    }
    TRY(document_finish(document, &frame, read_links(&frame)));
    return nodes_join_from(document);
}

Error *table_read_text(Draft *draft, const char *text) {
    Document document = {.draft = draft, .schema = &LINKS_SCHEMA};
    TRY(document_open_text(&document, text));
    return read_document(&document);
}

Error *workbook_read(Draft *draft, const InputFile *file) {
    Document document = {.draft = draft, .schema = &LINKS_SCHEMA};
    TRY(document_open(&document, file));
    return read_document(&document);
}
